//! The one driver: a [`Source`] of tokens, a [`Machine`] that feeds them to an automaton, and a sink.
//!
//! Every way into the parser is a choice of the three. Whatever must know what the parser *would*
//! do asks its [`Configuration`].

#[cfg(feature = "alloc")]
mod any_source;
mod blame;
mod configuration;
mod followers;
#[cfg(feature = "alloc")]
mod fork_memory;
mod history;
mod machine;
mod operands;
mod parse;
mod prefix;
mod queue;
mod rereading;
mod source;
mod speculation;
mod syntax;
mod text;

#[cfg(feature = "alloc")]
pub(crate) use any_source::AnySource;
pub use configuration::Configuration;
pub use followers::Followers;
pub(crate) use history::History;
pub(crate) use machine::{Machine, Outcome};
pub(crate) use operands::OperandStorage;
pub use operands::{Extent, Operands};
pub use parse::Parse;
pub(crate) use prefix::{Prefix, Progress};
pub(crate) use queue::Queue;
pub use source::{Listed, Read, Source};
pub use speculation::Speculation;
pub use syntax::{FORKS, RecoveryTable, Settings, Syntax};
pub use syntax::{KEYWORD_WEIGHT, PUNCTUATION_WEIGHT, VALUE_WEIGHT};
pub use text::Text;
#[cfg(feature = "alloc")]
pub use text::WithTrivia;
