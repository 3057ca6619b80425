//! Parser configurations that are cheap to copy and compare.

use crate::automaton::{Automaton, Next, Silent, State, States, Step, can_take};
use crate::drive::Syntax;
use crate::stack::Full;
use crate::vocabulary::{END, NONE, TerminalIndex};
use alloc::vec::Vec;

/// A probe's own stack is no deeper than this, which bounds the cost of copying it.
const MAX_OWN: usize = 1_024;

/// A parser that shares the bottom of its stack with all others of one search.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Probe {
    state: State,
    /// How much of the shared stack it still has.
    shared: usize,
    own: Vec<State>,
    /// Under LL(k), the terminals taken but not yet fed.
    waiting: Vec<TerminalIndex>,
}

impl Probe {
    pub(super) fn new(state: State, shared: &[State], waiting: &[TerminalIndex]) -> Self {
        Self { state, shared: shared.len(), own: Vec::new(), waiting: waiting.into() }
    }

    pub(super) fn depth(&self) -> usize {
        self.shared + self.own.len()
    }
}

/// Feeds probes, and counts the work.
pub(super) struct Prober<'a, A> {
    pub(super) syntax: &'a Syntax<'a, A>,
    pub(super) shared: &'a [State],
    pub(super) steps_left: usize,
}

impl<A: Automaton> Prober<'_, A> {
    /// Whether `probe` can take `terminal` as it is.
    pub(super) fn takes(&mut self, probe: &Probe, terminal: TerminalIndex) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1 + probe.own.len() / 32);
        let stack = [&self.shared[..probe.shared], &probe.own];
        match probe.waiting[..] {
            [] => can_take(&self.syntax.automaton, probe.state, stack, &[terminal]),
            _ => can_take(
                &self.syntax.automaton,
                probe.state,
                stack,
                &[&probe.waiting[..], &[terminal]].concat(),
            ),
        }
    }

    /// Has `probe` take a token of the input, and says whether it could. If not, it is spoilt.
    pub(super) fn advance(&mut self, probe: &mut Probe, mut terminal: TerminalIndex) -> bool {
        let automaton = &self.syntax.automaton;
        if terminal == NONE || terminal == END {
            return terminal == END && self.takes(probe, END);
        } else if let Some(name) =
            self.syntax.fallback(terminal).filter(|_| !self.takes(probe, terminal))
        {
            terminal = name;
        }
        if automaton.lookahead() > 1 {
            if !self.takes(probe, terminal) {
                return false;
            }
            probe.waiting.push(terminal);
            if probe.waiting.len() < automaton.lookahead() {
                return true;
            }
            terminal = probe.waiting.remove(0);
        }
        self.steps_left = self.steps_left.saturating_sub(1);
        let Probe { state, shared, own, waiting } = probe;
        let next = Next { terminal, ahead: waiting, token: Some(()) };
        matches!(
            automaton.feed(
                state,
                &mut Overlay { all: self.shared, shared, own },
                next,
                &mut Silent
            ),
            Ok(Step::Shifted)
        )
    }
}

struct Overlay<'a> {
    all: &'a [State],
    shared: &'a mut usize,
    own: &'a mut Vec<State>,
}

impl States for Overlay<'_> {
    fn push(&mut self, state: State) -> Result<(), Full> {
        // Taking a state back from the shared stack makes equal stacks compare equal.
        if self.own.is_empty() && self.all.get(*self.shared) == Some(&state) {
            *self.shared += 1;
        } else if self.own.len() < MAX_OWN {
            self.own.push(state);
        } else {
            return Err(Full);
        }
        Ok(())
    }

    fn pop(&mut self) -> State {
        self.own.pop().unwrap_or_else(|| {
            *self.shared -= 1;
            self.all[*self.shared]
        })
    }

    fn uncover(&mut self, count: u16) -> State {
        (0..count).for_each(|_| _ = self.pop());
        self.own.last().copied().unwrap_or_else(|| self.all[*self.shared - 1])
    }

    fn parts(&self) -> [&[State]; 2] {
        [&self.all[..*self.shared], self.own]
    }
}
