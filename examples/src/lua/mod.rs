//! Lua 5.4, parsed into a typed syntax tree with spans.
//!
//! It checks what `luac -p` checks while it reads tokens and phrases. It does not resolve names, so
//! it takes a `goto` without a label, a `break` outside a loop, and an assignment to a constant.

pub mod ast;
mod format;
mod literals;
mod syntax;

pub use format::format;
pub use literals::{Invalid, long_bracket, without_shebang};
pub use syntax::{Grammar, Terminal, parse, view};
