//! The lexer: longest match over one DFA, in two gears.
//!
//! The macro writes the common paths of the DFA as code ([`Scanner::scan`]). That code never backs
//! up, decodes no UTF-8 and does not handle the end of input: where it would have to, it gives up,
//! and the token is matched again from its start by the complete [`LexerTable`].

mod conditions;
mod dead_ends;
mod fault;
mod keywords;
mod layout;
mod lexer;
mod longest;
mod memory;
mod quoted;
mod run;
#[cfg(feature = "alloc")]
mod saved;
mod scanner;
mod steering;
mod table;

pub use fault::{LexFault, Unit};
pub use keywords::{Keyword, Keywords};
pub use layout::{MAX_LEVELS, Width};
pub use lexer::Lexer;
pub(crate) use memory::Memory;
pub use run::Run;
#[cfg(feature = "alloc")]
pub(crate) use saved::Saved;
pub use scanner::{Scanned, Scanner, byte_at, token};
pub use steering::Steer;
pub use table::{Anchor, Assertion, Condition, Conditions, Indentation, Layout};
pub use table::{LexerTable, ModeChange, Outcome};
