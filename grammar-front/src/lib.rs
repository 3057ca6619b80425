//! The grammar language of `grammar!`, and all that is worked out from a block for the code that is written.
//!
//! **Nothing here is part of the interface of `grammar`**, and any release may change any of it.
//!
//! It never runs a parser or explains a conflict. So `grammar-emit` need not wait for the crates that do.

mod block;
mod compiled;
pub mod dsl;
pub mod generics;
pub mod guide;
pub mod lower;
pub mod meaning;
pub mod pack;
pub mod plan;
pub mod surface;
pub mod views;

pub use block::{Block, Hint};
pub use compiled::{Compiled, Parser};
pub use grammar_lexer as lexer;
pub use grammar_theory::{cfg, diagnostic, ll, lr, options, tables, transform, util};
