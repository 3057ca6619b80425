//! What users call: the driver, joined to the types and actions of one generated grammar.

mod blameless;
mod collect;
#[cfg(feature = "alloc")]
mod document;
mod errors;
mod evaluator;
mod generated;
mod literal;
mod options;
mod parser;
mod push;
#[cfg(feature = "alloc")]
mod recovered;
mod recovery;
mod spanned_token;
#[cfg(feature = "alloc")]
mod store;
mod support;
#[cfg(feature = "alloc")]
mod tape;
mod token_parser;
mod tokens;
#[cfg(feature = "alloc")]
mod trees;

pub use collect::{List, Vec, extend};
#[cfg(feature = "alloc")]
pub use document::Document;
pub use errors::Errors;
pub use generated::{Actions, Entry, External, Lexicon, Shift, Tables};
pub use literal::find_literal;
pub use parser::Parser;
pub use push::{Push, TokenPush};
#[cfg(feature = "alloc")]
pub use recovered::Recovered;
pub use spanned_token::SpannedToken;
pub use support::{DeclareTypeErrorInTheGrammar, FromKeyword, Shared, Untyped};
pub use support::{Reducer, failed, is_flagged, proceed, reduce_by, reducers};
pub use token_parser::TokenParser;
pub use tokens::Tokens;
