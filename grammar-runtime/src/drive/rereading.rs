//! Reading a text again, to explain its error.
//!
//! It is lexed by the tables alone, so a program that only parses has one scanner. And the type of
//! the lexer is forgotten, so what works out the error is compiled once for many grammars.

use super::source::{Read, Source};
use super::text::read;
use crate::lex::{Lexer, Scanner};
use crate::span::Span;
use crate::token::{CanTake, TerminalIndex, Token};
use core::convert::Infallible;

/// A lexer of any grammar.
pub(super) trait AnyLexer {
    fn restart(&mut self);
    fn read(&mut self, can_take: &dyn Fn(TerminalIndex) -> bool) -> Read<Span, Infallible>;
    fn open_comment(&self, offset: usize) -> Option<Span>;
}

impl<S: Scanner> AnyLexer for Lexer<'_, '_, S> {
    fn restart(&mut self) {
        *self = self.restarted();
    }

    fn read(&mut self, can_take: &dyn Fn(TerminalIndex) -> bool) -> Read<Span, Infallible> {
        let token = self.lex::<false>(can_take, drop);
        read(token, self.fault(token))
    }

    fn open_comment(&self, offset: usize) -> Option<Span> {
        self.open_comment(offset)
    }
}

pub(super) struct Rereading<'a> {
    lexer: &'a mut dyn AnyLexer,
    /// The token after which to pause.
    last: Option<Token>,
    is_paused: bool,
}

impl<'a> Rereading<'a> {
    /// The tokens of `lexer` from the start of its text, with a pause after the `last`.
    #[inline]
    pub(super) fn new(lexer: &'a mut dyn AnyLexer, last: Option<Token>) -> Self {
        lexer.restart();
        Self { lexer, last, is_paused: false }
    }
}

impl Source for Rereading<'_> {
    type Value = Span;
    type Error = Infallible;

    #[inline]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Span, Infallible>> {
        if core::mem::take(&mut self.is_paused) {
            return None;
        }
        let read = self.lexer.read(&can_take);
        self.is_paused = self.last == Some(read.token);
        Some(read)
    }

    #[inline]
    fn open_comment(&self, offset: usize) -> Option<Span> {
        self.lexer.open_comment(offset)
    }
}
