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

    /// A parser that goes on from here. This one must have shared nothing itself.
    pub(crate) fn branch<Other: Capacity>(&self, limit: usize) -> Speculation<'_, A, Other> {
        let queue = self.queue.without_values::<A>();
        Speculation {
            queue,
            ..Speculation::new(self.syntax, self.state, self.own.as_slice(), limit)
        }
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
        let stack = States::new(&self.shared[..self.kept], own);
        let mut machine =
            Machine { syntax: self.syntax, state: self.state, stack, queue: &mut self.queue };
        let outcome = machine.run(source, convert, sink, on_taken);
        (self.state, self.kept) = (machine.state, machine.stack.shared.len());
        outcome
    }

    /// A look at it.
    pub fn configuration(&self) -> Configuration<'_, A> {
        let stack = [&self.shared[..self.kept], self.own.as_slice()];
        let waiting = self.queue.view::<A>();
        Configuration { syntax: self.syntax, state: self.state, stack, waiting }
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

    /// A key that is equal for two branches of one parser just if their configurations are.
    #[cfg(feature = "alloc")]
    pub(crate) fn key(&self) -> (usize, alloc::vec::Vec<u16>) {
        let own = self.own.as_slice();
        // States that were popped and pushed again count as shared.
        let same = own.iter().zip(&self.shared[self.kept..]).take_while(|(a, b)| a == b).count();
        let rest = [&own[same..], &[self.state, crate::token::NONE], self.queue.terminals()];
        let mut rest = rest.concat();
        rest.extend(self.queue.view::<A>().graph.into_iter().flat_map(|(graph, _)| graph.key()));
        (self.kept + same, rest)
    }
}
