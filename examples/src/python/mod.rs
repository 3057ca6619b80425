//! Python 3.13, parsed into a typed syntax tree with spans.
//!
//! It refuses what CPython's `ast.parse` refuses. Like that, it resolves no names and knows no
//! scopes, so it takes a `return` outside a function. The input is text already, so a `coding`
//! comment means nothing.
//!
//! Its limits are its own: about 250 open brackets, 128 open blocks, and [`MAX_HEIGHT`].

pub mod ast;
mod build;
mod checks;
mod children;
mod literals;
pub mod nodes;
mod strings;
mod syntax;

pub use build::MAX_HEIGHT;
pub use checks::Invalid;
pub use syntax::{Grammar, Terminal, parse};
