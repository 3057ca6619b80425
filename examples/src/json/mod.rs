//! JSON as RFC 8259 defines it, parsed into a tree that borrows from the input.

mod lexical;
mod syntax;
mod value;

pub use lexical::tokens;
pub use syntax::{Grammar, Terminal, parse};
pub use value::{Invalid, Value, number, string};
