//! The tokens that wait at a choice of an LL(k) parser, until enough later ones are known.

use crate::automaton::MAX_LOOKAHEAD;
use crate::span::Span;
use crate::token::{END, TerminalIndex, Token};

/// Between two tokens, it holds fewer than k, and the parser is known to be able to take them.
#[derive(Clone)]
pub(crate) struct Queue<V> {
    len: usize,
    terminals: [TerminalIndex; MAX_LOOKAHEAD],
    rest: [Option<(Span, Option<V>)>; MAX_LOOKAHEAD],
}

impl<V> Queue<V> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { len: 0, terminals: [END; MAX_LOOKAHEAD], rest: [const { None }; MAX_LOOKAHEAD] }
    }

    #[inline(always)]
    pub(crate) fn terminals(&self) -> &[TerminalIndex] {
        self.terminals.get(..self.len).unwrap_or_default()
    }

    /// Puts a token at `index`, before those that are there.
    pub(crate) fn insert(&mut self, index: usize, token: Token, value: Option<V>) {
        (self.terminals[self.len], self.rest[self.len]) =
            (token.terminal, Some((token.span, value)));
        (index..self.len).rev().for_each(|earlier| self.swap_with_next(earlier));
        self.len += 1;
    }

    pub(crate) fn pop_front(&mut self) -> Option<(Token, Option<V>)> {
        let (terminal, (span, value)) = (self.terminals[0], self.rest[0].take()?);
        self.len -= 1;
        (0..self.len).for_each(|earlier| self.swap_with_next(earlier));
        Some((Token { terminal, span }, value))
    }

    fn swap_with_next(&mut self, index: usize) {
        self.terminals.swap(index, index + 1);
        self.rest.swap(index, index + 1);
    }
}
