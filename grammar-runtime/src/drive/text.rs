//! The built-in lexer as a source. Its forms differ in the code that they bring along.
//!
//! A token's value is the span of its text, which stays with it if a repair moves it.

use super::source::{Read, Source, UserState};
use crate::error::Cause;
use crate::lex::{LexFault, Lexer, Memory, Scanner, Steer};
use crate::token::{CanTake, Token};
use crate::{input::Input, span::Span};
use core::convert::Infallible;

/// A token's text, not yet cut out of its source because few actions want it.
pub struct Text<'input, I: ?Sized> {
    source: &'input I,
    span: Span,
}

impl<'input, I: Input + ?Sized> Text<'input, I> {
    #[inline(always)]
    pub(crate) fn new(source: &'input I, span: Span) -> Self {
        Self { source, span }
    }

    /// All of `source`.
    #[inline(always)]
    pub fn whole(source: &'input I) -> Self {
        Self { source, span: Span::new(0, source.as_bytes().len()) }
    }

    /// The text.
    #[inline(always)]
    pub fn get(self) -> &'input I {
        self.source.slice(self.span)
    }
}

#[inline(always)]
pub(super) fn read(token: Token, fault: Option<LexFault>) -> Read<Span, Infallible> {
    let value = match fault {
        Some(fault) => Err(Cause::Lexical(fault)),
        None => Ok(Some(token.span)),
    };
    Read { token, value }
}

/// For speed: the scanner is inlined into the parser's loop.
impl<S: Scanner> Source for Lexer<'_, '_, S, &mut Memory<S>> {
    type Value = Span;
    type Error = Infallible;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Span, Infallible>> {
        let token = self.next_token(can_take);
        Some(read(token, self.fault(token)))
    }
}

/// For recovery: it can be cloned, and goes on after a faulty string and not inside it.
impl<S: Scanner> Source for Lexer<'_, '_, S> {
    type Value = Span;
    type Error = Infallible;

    #[inline]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Span, Infallible>> {
        let token = self.next_token_past_faults(&can_take, &mut drop);
        Some(read(token, self.fault(token)))
    }

    fn skip(&mut self, can_take: impl CanTake) -> Token {
        self.skip_token(&can_take, &mut drop)
    }

    fn steer(&mut self, steer: Steer) {
        self.steer(steer);
    }

    fn text(&self) -> &[u8] {
        self.text()
    }

    fn modes(&self) -> (u8, u8) {
        self.modes()
    }

    fn user_state(&self) -> &dyn UserState {
        self.user_state()
    }

    fn open_comment(&self, offset: usize) -> Option<Span> {
        self.open_comment(offset)
    }
}

/// For trees: either of those, and it collects the skipped text that has a name.
#[cfg(feature = "alloc")]
pub struct WithTrivia<'a, 'input, S: Scanner, M = Memory<S>>(
    pub Lexer<'a, 'input, S, M>,
    pub &'a mut alloc::vec::Vec<Token>,
);

#[cfg(feature = "alloc")]
impl<S: Scanner> Source for WithTrivia<'_, '_, S, &mut Memory<S>> {
    type Value = Span;
    type Error = Infallible;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Span, Infallible>> {
        let token = self.0.lex::<true>(can_take, |trivia| self.1.push(trivia));
        Some(read(token, self.0.fault(token)))
    }
}

#[cfg(feature = "alloc")]
impl<S: Scanner> Source for WithTrivia<'_, '_, S> {
    type Value = Span;
    type Error = Infallible;

    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Span, Infallible>> {
        let token = self.0.next_token_past_faults(&can_take, &mut |trivia| self.1.push(trivia));
        Some(read(token, self.0.fault(token)))
    }

    fn skip(&mut self, can_take: impl CanTake) -> Token {
        self.0.skip_token(&can_take, &mut |trivia| self.1.push(trivia))
    }

    fn steer(&mut self, steer: Steer) {
        self.0.steer(steer);
    }
}
