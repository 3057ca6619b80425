//! The grammar language of `grammar!`, and the passes that lead from it to packed tables.
//!
//! **Nothing here is part of the interface of `grammar`**, and any release may change any of it. This
//! crate serves `grammar-macro` and `grammar-cli`, which pin its exact version.
//!
//! The constructions themselves come from `grammar-theory` and `grammar-lexer`.
//! [`pipeline`] shows the passes in order:
//!
//! ```text
//! tokens -dsl-> surface -lower-> cfg -+- lr ------------+-> tables -pack-> the runtime's formats
//!                          |          +- transform - ll +      \-explain-> diagnostics
//!                          +-> lexer
//! ```

mod block;
pub mod dsl;
pub mod explain;
pub mod generics;
pub mod guide;
mod hints;
pub mod interpreter;
pub mod lower;
pub mod meaning;
pub mod pack;
pub mod pipeline;
pub mod plan;
pub mod surface;
pub mod views;

pub use block::{Block, Hint};
pub use grammar_lexer as lexer;
pub use grammar_theory::{cfg, diagnostic, ll, lr, options, tables, transform, util};
