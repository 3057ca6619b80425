//! Where tokens come from.

use crate::error::Cause;
use crate::lex::Steer;
use crate::span::Span;
use crate::token::{CanTake, END, NONE, TerminalIndex, Token};
use core::any::Any;
use core::convert::Infallible;

/// One item of input.
pub struct Read<V, L> {
    /// Its terminal is [`NONE`] if the text is no token.
    pub token: Token,
    /// Its value, of which the end of input has none; or why it is no token.
    pub value: Result<Option<V>, Cause<Infallible, L>>,
}

impl<V, L> Read<V, L> {
    /// The token or fault at `span`.
    #[inline(always)]
    pub fn new(found: Result<(TerminalIndex, V), Cause<Infallible, L>>, span: Span) -> Self {
        match found {
            Ok((terminal, value)) => {
                Self { token: Token { terminal, span }, value: Ok(Some(value)) }
            }
            Err(cause) => Self { token: Token { terminal: NONE, span }, value: Err(cause) },
        }
    }
}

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
    /// Whether it asks the parser about every token, so that the answer is worth inlining.
    const ASKS_ALWAYS: bool = false;

    /// Reads on, or gives none to pause the parse. `can_take` asks the parser about a terminal.
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Self::Value, Self::Error>>;

    // The rest is for errors and repairs. Only the built-in lexer can do more than the defaults.

    /// Leaves out the next token, and goes on as if it were not in the input.
    fn skip(&mut self, can_take: impl CanTake) -> Token {
        self.next(can_take).expect("a source under recovery does not pause").token
    }

    /// Makes the tokens to come follow a repair.
    fn steer(&mut self, _: Steer) {}

    /// The text that spans point into. It is empty if that is not known.
    fn text(&self) -> &[u8] {
        &[]
    }

    /// The lexer's mode, and how many modes are open around that.
    fn modes(&self) -> (u8, u8) {
        (0, 0)
    }

    /// What the lexer's `scan` functions remember.
    fn user_state(&self) -> &dyn UserState {
        &()
    }

    /// Whether it would give the same tokens as `other` from the same place on.
    fn is_like(&self, other: &Self) -> bool {
        self.modes() == other.modes() && self.user_state().equals(other.user_state())
    }

    /// The opener of a comment that is never closed, if the text at this offset is part of it.
    fn open_comment(&self, _offset: usize) -> Option<Span> {
        None
    }
}

/// A value that can be compared, whatever its type.
pub trait UserState: Any {
    /// Whether `other` is of the same type, and equal.
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Any + PartialEq> UserState for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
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
    fn next(&mut self, _: impl CanTake) -> Option<Read<V, L>> {
        let end = Token { terminal: END, span: Span::at(self.end) };
        let read = self.items.next().unwrap_or(Read { token: end, value: Ok(None) });
        self.end = read.token.span.end;
        Some(read)
    }
}

/// One token, and then a pause.
impl<V> Source for Option<(Token, Option<V>)> {
    type Value = V;
    type Error = Infallible;

    fn next(&mut self, _: impl CanTake) -> Option<Read<V, Infallible>> {
        self.take().map(|(token, value)| Read { token, value: Ok(value) })
    }
}
