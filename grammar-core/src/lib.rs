//! The passes that lead from a `grammar!` block to packed tables.
//!
//! **Nothing here is part of the interface of `grammar`**, and any release may change any of it. This
//! crate serves `grammar-macro` and `grammar-cli`, which pin its exact version.
//!
//! Most of them come from other crates, which it re-exports. Its own are those that run the parser.
//! [`pipeline`] shows the passes in order:
//!
//! ```text
//! tokens -dsl-> surface -lower-> cfg -+- lr ------------+-> tables -pack-> the runtime's formats
//!                          |          +- transform - ll +      \-explain-> diagnostics
//!                          +-> lexer
//! ```

pub mod explain;
mod hints;
pub mod interpreter;
pub mod pipeline;

pub use grammar_front::*;
