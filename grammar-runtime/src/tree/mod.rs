//! Lossless syntax trees.

mod build;
mod display;
mod node;
mod walk;

pub use build::TreeBuilder;
pub use node::{Node, NodeKind, Tree};
pub use walk::{Children, Event, Walk};
