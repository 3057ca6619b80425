//! Where tokens come from.

use crate::error::Fault;
use crate::span::Span;
use crate::token::{END, TerminalIndex, Token};
use core::convert::Infallible;

/// A token with its value, or text that is no token. The end of input has no value.
pub type Read<V, L> = Result<(Token, Option<V>), Fault<Infallible, L>>;

/// A stream of tokens. At the end of input it gives `END` for ever.
///
/// A source holds its whole state. So to save a place in the input is to clone the source.
pub trait Source: Sized {
    /// What a token carries besides its terminal and span.
    type Value;
    /// The error of the user's lexer.
    type Error;

    /// Whether actions may steer the source, so that all which can run must run before each read.
    const IS_STEERED: bool = false;

    /// Reads on, or gives none to pause the parse. `can_take` asks the parser about a terminal.
    fn next(
        &mut self,
        can_take: impl Fn(TerminalIndex) -> bool,
    ) -> Option<Read<Self::Value, Self::Error>>;

    /// The next token alone, whose terminal is `NONE` for text that is no token.
    fn next_token(&mut self, can_take: impl Fn(TerminalIndex) -> bool) -> Option<Token> {
        Some(self.next(can_take)?.map_or_else(|fault| fault.token, |(token, _)| token))
    }

    /// The same tokens with other values.
    #[inline(always)]
    fn map<V, F: FnMut(Self::Value, Span) -> V>(self, convert: F) -> Map<Self, F> {
        Map { source: self, convert }
    }
}

impl<S: Source> Source for &mut S {
    type Value = S::Value;
    type Error = S::Error;

    const IS_STEERED: bool = S::IS_STEERED;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(
        &mut self,
        can_take: impl Fn(TerminalIndex) -> bool,
    ) -> Option<Read<S::Value, S::Error>> {
        S::next(self, can_take)
    }
}

/// See [`Source::map`].
#[derive(Clone)]
pub struct Map<S, F> {
    source: S,
    convert: F,
}

impl<S: Source, V, F: FnMut(S::Value, Span) -> V> Source for Map<S, F> {
    type Value = V;
    type Error = S::Error;

    const IS_STEERED: bool = S::IS_STEERED;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, can_take: impl Fn(TerminalIndex) -> bool) -> Option<Read<V, S::Error>> {
        Some(match self.source.next(can_take)? {
            Ok((token, value)) => Ok((token, value.map(|value| (self.convert)(value, token.span)))),
            Err(fault) => Err(fault),
        })
    }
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
    fn next(&mut self, _: impl Fn(TerminalIndex) -> bool) -> Option<Read<V, L>> {
        let Some(read) = self.items.next() else {
            return Some(Ok((Token { terminal: END, span: Span::at(self.end) }, None)));
        };
        self.end = match &read {
            Ok((token, _)) | Err(Fault { token, .. }) => token.span.end,
        };
        Some(read)
    }
}

/// One token, and then a pause.
impl<V> Source for Option<(Token, Option<V>)> {
    type Value = V;
    type Error = Infallible;

    fn next(&mut self, _: impl Fn(TerminalIndex) -> bool) -> Option<Read<V, Infallible>> {
        self.take().map(Ok)
    }
}
