//! Where tokens come from.

use crate::error::Fault;
use crate::span::Span;
use crate::token::{CanTake, END, Token};
use core::convert::Infallible;

/// A token with its value, or text that is no token. The end of input has no value.
pub type Read<V, L> = Result<(Token, Option<V>), Fault<Infallible, L>>;

/// A stream of tokens. At the end of input it gives `END` for ever.
///
/// A source holds its whole state. So to save a place in the input is to clone the source.
pub trait Source {
    /// What a token carries besides its terminal and span.
    type Value;
    /// The error of the user's lexer.
    type Error;

    /// Whether actions may steer the source, so that all which can run must run before each read.
    const IS_STEERED: bool = false;

    /// Reads on, or gives none to pause the parse. `can_take` asks the parser about a terminal.
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Self::Value, Self::Error>>;
}

/// The token that was read, whose terminal is `NONE` for text that is no token.
#[inline(always)]
pub(crate) fn token_of<V, L>(read: &Read<V, L>) -> Token {
    let (Ok((token, _)) | Err(Fault { token, .. })) = read;
    *token
}

/// The source for an iterator of tokens. The input ends where its last item does.
#[derive(Clone)]
pub struct Listed<I> {
    items: core::iter::Fuse<I>,
    end: usize,
}

impl<I: Iterator> Listed<I> {
    /// The source that gives `items`.
    #[inline(always)]
    pub fn new(items: I) -> Self {
        Self { items: items.fuse(), end: 0 }
    }
}

impl<V, L, I: Iterator<Item = Read<V, L>>> Source for Listed<I> {
    type Value = V;
    type Error = L;

    const IS_STEERED: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, _: impl CanTake) -> Option<Read<V, L>> {
        let end = Token { terminal: END, span: Span::at(self.end) };
        let read = self.items.next().unwrap_or(Ok((end, None)));
        self.end = token_of(&read).span.end;
        Some(read)
    }
}

/// One token, and then a pause.
impl<V> Source for Option<(Token, Option<V>)> {
    type Value = V;
    type Error = Infallible;

    fn next(&mut self, _: impl CanTake) -> Option<Read<V, Infallible>> {
        self.take().map(Ok)
    }
}
