//! The tokens that wait at a choice, of an LL(k) parser or at a fork, until later ones settle it.

use crate::automaton::{Automaton, MAX_LOOKAHEAD, Ties};
use crate::error::Fault;
use crate::span::Span;
use crate::stack::mismatch;
use crate::token::{END, TerminalIndex, Token};

#[cfg(feature = "alloc")]
use {
    super::fork_memory::ForkMemory,
    crate::error::Cause,
    crate::fork::{Graph, Region},
};

/// Under LL(k), between two tokens, it holds fewer than k, and the parser is known to be able to take them.
#[derive(Clone)]
pub(crate) struct Queue<V> {
    len: usize,
    terminals: [TerminalIndex; MAX_LOOKAHEAD],
    rest: [Option<(Span, Option<V>)>; MAX_LOOKAHEAD],
    #[cfg(feature = "alloc")]
    pub(super) forks: ForkMemory<V>,
}

/// A look at a queue.
#[derive(Clone, Copy)]
pub(crate) struct Waiting<'a> {
    pub(crate) terminals: &'a [TerminalIndex],
    /// The readings, if a fork is open, and the terminals that they have yet to be given.
    #[cfg(feature = "alloc")]
    pub(crate) graph: Option<(&'a Graph, &'a [TerminalIndex])>,
}

impl<V> Queue<V> {
    #[inline(always)]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(crate) fn new(ties: Ties) -> Self {
        Self {
            len: 0,
            terminals: [END; MAX_LOOKAHEAD],
            rest: [const { None }; MAX_LOOKAHEAD],
            #[cfg(feature = "alloc")]
            forks: ForkMemory::new(ties),
        }
    }

    /// The same tokens, for a parser that only recognises.
    #[cfg_attr(not(feature = "alloc"), allow(clippy::extra_unused_type_parameters))]
    pub(crate) fn without_values<A: Automaton>(&self) -> Queue<()> {
        let mut copy = Queue::new(Ties::Ignored);
        for (index, &terminal) in self.terminals().iter().enumerate() {
            copy.insert(index, Token::nowhere(terminal), None);
        }
        #[cfg(feature = "alloc")]
        if A::MAY_FORK {
            copy.forks.prepare();
            copy.forks.heap.region =
                self.open_region().map(|region| region.without_values().into());
            copy.forks.update();
        }
        copy
    }

    #[inline(always)]
    pub(crate) fn view<A: Automaton>(&self, automaton: &A) -> Waiting<'_> {
        Waiting {
            terminals: if automaton.lookahead() > 1 { self.terminals() } else { &[] },
            #[cfg(feature = "alloc")]
            graph: self
                .open_region()
                .filter(|_| A::MAY_FORK)
                .map(|region| (&region.graph, &region.in_lanes[..])),
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn open_region(&self) -> Option<&Region<V>> {
        self.forks.heap.region.as_deref().filter(|region| region.is_open)
    }

    /// The fault, after [`Step::Ambiguous`](crate::automaton::Step::Ambiguous).
    #[cold]
    pub(crate) fn ambiguity<E, L>(&self) -> Fault<E, L> {
        #[cfg(feature = "alloc")]
        if let Some((span, productions)) =
            self.forks.heap.region.as_ref().and_then(|region| region.ambiguity)
        {
            return Fault::no_token(Cause::Ambiguous(productions), span);
        }
        mismatch()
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
