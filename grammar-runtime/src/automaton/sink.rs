//! Where an automaton's shifts and reductions go.

use crate::stack::Full;
use crate::{span::Span, token::Token};
use core::convert::Infallible;

/// What a parse computes from tokens with values `V`. Both families make the same calls.
pub trait Sink<V> {
    /// How an action fails.
    type Error;

    /// Takes a token. It has no value if it is not in the input, as when recovery made it up.
    fn shift(&mut self, token: Token, value: Option<V>) -> Result<(), Full>;

    /// Reduces `production`, and calls `then` with the same number.
    ///
    /// Generated code passes `then` a constant, so the table look-ups in it are made at compile
    /// time and leave the chain of loads that limits the parser's speed.
    #[inline(always)]
    fn reduce<T>(
        &mut self,
        production: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Reduced<T, Self::Error> {
        Ok(then(production))
    }
}

/// What a reduction gives: the result of its `then`, unless it halts.
pub type Reduced<T, E = Infallible> = Result<T, Halt<E>>;

/// Why a parse cannot go on, whatever token comes next.
#[derive(Debug)]
pub enum Halt<E> {
    /// A stack is at its limit.
    TooDeep,
    /// The action of the alternative at this span failed.
    Action(E, Span),
}

impl<E> From<Full> for Halt<E> {
    #[inline]
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

/// Computes nothing: for recognising only.
pub struct Silent;

impl<V> Sink<V> for Silent {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self, _: Token, _: Option<V>) -> Result<(), Full> {
        Ok(())
    }
}
