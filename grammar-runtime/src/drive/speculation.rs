//! A parser that runs no action, and so can be copied and thrown away.

use super::configuration::Configuration;
use super::machine::{Machine, Outcome};
use super::queue::Queue;
use super::source::Source;
use super::syntax::Syntax;
use crate::automaton::{Automaton, Silent, Sink, State, States, Ties};
use crate::stack::{Capacity, Storage};
use crate::token::Token;
use core::convert::Infallible;

/// States alone, over the stack of the parser that it branched from, which all branches share.
#[derive(Clone)]
pub struct Speculation<'a, A, Cap: Capacity, V = ()> {
    pub(crate) syntax: &'a Syntax<'a, A>,
    state: State,
    shared: &'a [State],
    /// How many of the shared states it has not popped.
    kept: usize,
    own: Storage<State, Cap>,
    queue: Queue<V>,
}

impl<'a, A: Automaton, Cap: Capacity, V> Speculation<'a, A, Cap, V> {
    /// A parser in `state` over `shared`, which pushes at most `limit` states of its own.
    pub fn new(syntax: &'a Syntax<'a, A>, state: State, shared: &'a [State], limit: usize) -> Self {
        let (own, queue) = (Storage::new(limit), Queue::new(Ties::Ignored));
        Self { syntax, state, shared, kept: shared.len(), own, queue }
    }

    /// A parser in `state` that has a copy of `stack`, which is within the `limit`.
    #[cfg(feature = "alloc")]
    pub(crate) fn resumed(
        syntax: &'a Syntax<'a, A>,
        state: State,
        stack: &[State],
        limit: usize,
        ties: Ties,
    ) -> Self {
        let mut parser = Self { queue: Queue::new(ties), ..Self::new(syntax, state, &[], limit) };
        _ = parser.own.open().extend(stack);
        parser
    }

    /// A parser that goes on from here. This one must have shared nothing itself.
    pub(crate) fn branch<Other: Capacity>(&self, limit: usize) -> Speculation<'_, A, Other> {
        let queue = self.queue.without_values::<A>();
        Speculation {
            queue,
            ..Speculation::new(self.syntax, self.state, self.own.as_slice(), limit)
        }
    }

    /// The same with a stack of its own, which makes it quicker to ask.
    #[cfg(feature = "alloc")]
    pub(crate) fn copied<Other: Capacity>(&self) -> Speculation<'a, A, Other> {
        let mut copy = Speculation::new(self.syntax, self.state, &[], self.own.limit());
        // It has the same limit, so this succeeds.
        _ = copy.own.open().extend(self.own.as_slice());
        Speculation { queue: self.queue.without_values::<A>(), ..copy }
    }

    /// As [`Machine::run`].
    ///
    /// # Errors
    /// The first fault. This parser is of no use after it.
    pub fn run<S: Source, K: Sink<V>>(
        &mut self,
        source: &mut S,
        convert: impl FnMut(S::Value) -> V,
        sink: &mut K,
        on_taken: impl FnMut(Token),
    ) -> Outcome<K::Error, S> {
        let own = &mut self.own.open();
        let stack = States::over(&self.shared[..self.kept], own);
        let mut machine =
            Machine { syntax: self.syntax, state: self.state, stack, queue: &mut self.queue };
        let outcome = machine.run(source, convert, sink, on_taken);
        (self.state, self.kept) = (machine.state, machine.stack.shared.map_or(0, <[_]>::len));
        outcome
    }

    /// A look at it.
    pub fn configuration(&self) -> Configuration<'_, A> {
        let own = self.own.as_slice();
        let stack = if self.kept == 0 { [own, &[]] } else { [&self.shared[..self.kept], own] };
        let waiting = self.queue.view(&self.syntax.automaton);
        Configuration { syntax: self.syntax, state: self.state, stack, waiting }
    }

    /// About how many words there are to copy.
    #[cfg(feature = "alloc")]
    pub(crate) fn size(&self) -> usize {
        self.own.as_slice().len()
            + self.queue.view(&self.syntax.automaton).graph.map_or(0, |(graph, _)| 2 * graph.size())
    }

    /// Gives up all but `depth` of its own states, and what is in the queue, and goes on in `state`.
    pub(crate) fn retreat(&mut self, state: State, depth: usize) {
        self.own.open().truncate(depth);
        (self.state, self.queue) = (state, Queue::new(Ties::Ignored));
    }
}

impl<A: Automaton, Cap: Capacity> Speculation<'_, A, Cap> {
    /// As `run`, with nothing computed.
    pub(crate) fn recognise<S: Source>(&mut self, mut source: S) -> Outcome<Infallible, S> {
        self.run(&mut source, drop, &mut Silent, drop)
    }

    /// A hash of its configuration. Of a deep stack, only the top and the depth go into it.
    #[cfg(feature = "alloc")]
    pub(crate) fn fingerprint(&self) -> u64 {
        let add = |hash: u64, state: u16| {
            (hash.rotate_left(5) ^ u64::from(state)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let own = self.own.as_slice();
        let states = own.iter().rev().take(64).chain([&self.state]).chain(self.queue.terminals());
        let hash = states.copied().fold(own.len() as u64, add);
        self.queue
            .view(&self.syntax.automaton)
            .graph
            .map_or(hash, |(graph, _)| graph.key().fold(hash, add))
    }
}
