//! Input in one form, whichever lexer it comes from.

use crate::Span;
use crate::error::Cause;
use crate::vocabulary::{NONE, TerminalIndex};
use core::convert::Infallible;

/// One item of input. Iterators of them give `END` for ever once they are through.
pub struct Lexeme<K, L> {
    /// The terminal and what `shift` is given, or why this is no token.
    pub read: Result<(TerminalIndex, Option<K>), Cause<Infallible, L>>,
    /// Where it is.
    pub span: Span,
}

impl<K, L> Lexeme<K, L> {
    /// Its terminal, or [`NONE`].
    pub(crate) fn terminal(&self) -> TerminalIndex {
        self.read.as_ref().map_or(NONE, |read| read.0)
    }
}
