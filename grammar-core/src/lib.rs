//! The grammar language of `grammar!`, and every analysis and construction behind it.
//!
//! This crate serves `grammar-macro` and `grammar-cli`, which pin its exact version. Its interface
//! is not stable. [`pipeline`] shows the passes in order:
//!
//! ```text
//! tokens -dsl-> surface -lower-> cfg -+- lr ------------+-> tables -pack-> the runtime's formats
//!                          |          +- transform - ll +      \-explain-> diagnostics
//!                          +-> lexer
//! ```

mod block;
pub mod cfg;
pub mod diagnostic;
pub mod dsl;
pub mod explain;
pub mod guide;
mod hints;
pub mod interpreter;
pub mod lexer;
pub mod ll;
pub mod lower;
pub mod lr;
pub mod meaning;
pub mod options;
pub mod pack;
pub mod pipeline;
pub mod plan;
pub mod surface;
pub mod tables;
pub mod transform;
pub mod util;
pub mod views;

pub use block::{Block, Hint};
