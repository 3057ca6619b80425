//! The lexer: longest match over one DFA, in two gears.
//!
//! The macro writes the common paths of the DFA as code ([`Scanner::scan`]). That code never backs
//! up, decodes no UTF-8 and does not handle the end of input: where it would have to, it gives up,
//! and the token is matched again from its start by the complete [`LexerTable`].

mod dead_ends;
mod fault;
mod keywords;
mod lexer;
mod quoted;
mod run;
mod table;

pub use fault::{LexFault, Unit};
pub use keywords::{Keyword, Keywords};
pub(crate) use lexer::{Cursor, Memory};
pub use lexer::{Lexer, MAX_MODE_DEPTH, Token};
pub use run::Run;
pub use table::{LexerTable, ModeChange, Outcome};

use crate::bits::Bits;
use crate::{Input, Span};

/// The part of a lexer that is code.
pub trait Scanner {
    /// What is lexed.
    type Input: Input + ?Sized;
    /// A set with room for every state of the DFA.
    type StateSet: Bits;
    /// Whether [`Outcome::has_effects`] holds for any. If not, the code for those is left out.
    const HAS_EFFECTS: bool = true;

    /// Passes over plain skipped text from `offset`, and matches the token after it.
    #[inline(always)]
    fn scan(_bytes: &[u8], offset: usize, _mode: u8) -> Scanned {
        Scanned::Unsure(offset)
    }

    /// Calls a `with` function.
    fn extend(function: u16, matched: &Self::Input, rest: &Self::Input) -> Option<usize>;
}

/// What [`Scanner::scan`] found.
#[derive(Clone, Copy, Debug)]
pub enum Scanned {
    /// A token that needs nothing more done.
    Token(Token),
    /// A match whose [`Outcome`], given by number, calls a function or changes the mode.
    Special(u16, Span),
    /// The tables must decide what starts at this offset.
    Unsure(usize),
}
