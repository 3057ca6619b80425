//! The tokens that wait at a choice of an LL(k) parser, until enough later ones are known.

use crate::automaton::MAX_LOOKAHEAD;
use crate::span::Span;
use crate::token::{END, TerminalIndex, Token};

/// Between two tokens, it holds fewer than k, and the parser is known to be able to take them.
#[derive(Clone)]
pub(crate) struct Queue<V> {
    len: usize,
    terminals: [TerminalIndex; MAX_LOOKAHEAD],
    spans: [Span; MAX_LOOKAHEAD],
    values: [Option<V>; MAX_LOOKAHEAD],
}

impl<V> Queue<V> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let (terminals, spans) = ([END; MAX_LOOKAHEAD], Default::default());
        Self { len: 0, terminals, spans, values: [const { None }; MAX_LOOKAHEAD] }
    }

    #[inline(always)]
    pub(crate) fn terminals(&self) -> &[TerminalIndex] {
        &self.terminals[..self.len]
    }

    /// Puts a token at `index`, before those that are there.
    #[inline]
    pub(crate) fn insert(&mut self, index: usize, token: Token, value: Option<V>) {
        (index..self.len).rev().for_each(|from| self.shift(from, from + 1));
        self.terminals[index] = token.terminal;
        self.spans[index] = token.span;
        self.values[index] = value;
        self.len += 1;
    }

    #[inline]
    pub(crate) fn pop_front(&mut self) -> Option<(Token, Option<V>)> {
        self.len = self.len.checked_sub(1)?;
        let token = Token { terminal: self.terminals[0], span: self.spans[0] };
        let value = self.values[0].take();
        (0..self.len).for_each(|to| self.shift(to + 1, to));
        Some((token, value))
    }

    #[inline]
    fn shift(&mut self, from: usize, to: usize) {
        self.terminals[to] = self.terminals[from];
        self.spans[to] = self.spans[from];
        self.values[to] = self.values[from].take();
    }
}
