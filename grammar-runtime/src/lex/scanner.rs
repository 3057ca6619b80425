//! The part of a lexer that the macro writes as code.

use crate::{bits::Bits, input::Input, span::Span, token::Token};

/// The part of a lexer that is code.
pub trait Scanner {
    /// What is lexed.
    type Input: Input + ?Sized;
    /// A set with room for every state of the DFA.
    type StateSet: Bits;
    /// Whether `Outcome::has_effects` holds for any. If not, the code for those is left out.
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
    /// A match whose outcome, given by number, calls a function or changes the mode.
    Special(u16, Span),
    /// The tables must decide what starts at this offset.
    Unsure(usize),
}
