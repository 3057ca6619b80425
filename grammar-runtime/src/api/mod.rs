//! What users call: the drivers, joined to the types and actions of one generated grammar.

pub(crate) mod collect;
pub(crate) mod generated;
mod parser;
mod push;
mod recover;
mod token_parser;
mod tokens;

pub use parser::Parser;
pub use push::{Push, TokenPush};
#[cfg(feature = "alloc")]
pub use recover::Recovered;
pub use token_parser::{SpannedToken, TokenParser};
pub use tokens::Tokens;
