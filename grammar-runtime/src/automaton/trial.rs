//! Running an automaton ahead without changing its stack.

use super::{Automaton, Next, Silent, State, States, Step};
use crate::stack::{Full, Inline, Stack, Storage};
use crate::vocabulary::TerminalIndex;

/// A trial pushes no more than this. Only settled conflicts can make it push without end.
const TRIAL_LIMIT: usize = 1 << 16;

/// Whether a parser in `state` with `stack` would take all of `terminals`.
///
/// A trial that runs out of stack counts as taken, so that the real parser reports the depth.
#[inline(never)]
pub(crate) fn can_take(
    automaton: &impl Automaton,
    mut state: State,
    [shared, copied]: [&[State]; 2],
    terminals: &[TerminalIndex],
) -> bool {
    let mut storage = TrialStorage::new();
    let mut trial = storage.over(shared);
    if copied.iter().any(|&state| trial.push(state).is_err()) {
        return true;
    }
    for (index, &terminal) in terminals.iter().enumerate() {
        let next = Next { terminal, ahead: &terminals[index + 1..], token: Some(()) };
        match automaton.feed(&mut state, &mut trial, next, &mut Silent) {
            Ok(Step::Shifted) => {}
            Ok(Step::Rejected) => return false,
            Ok(Step::Accepted) | Err(_) => break,
        }
    }
    true
}

/// The memory for the states that a [`Trial`] pushes.
pub(crate) struct TrialStorage(Storage<State, Inline<128>>);

impl TrialStorage {
    #[inline]
    pub(crate) fn new() -> Self {
        Self(Storage::new(TRIAL_LIMIT))
    }

    #[inline]
    pub(crate) fn over<'s>(&'s mut self, shared: &'s [State]) -> Trial<'s> {
        Trial { shared, own: self.0.open() }
    }
}

/// What is left of a real stack, and the states pushed over it.
pub(crate) struct Trial<'s> {
    shared: &'s [State],
    own: Stack<'s, State>,
}

impl States for Trial<'_> {
    #[inline]
    fn push(&mut self, state: State) -> Result<(), Full> {
        self.own.push(state)
    }

    #[inline]
    fn pop(&mut self) -> State {
        if !self.own.as_slice().is_empty() {
            return self.own.pop();
        }
        *self.shared.split_off_last().expect("the bottom state is never popped")
    }

    #[inline]
    fn uncover(&mut self, count: u16) -> State {
        for _ in 0..count {
            self.pop();
        }
        let top = self.own.as_slice().last().or(self.shared.last());
        *top.expect("the bottom state is never popped")
    }

    #[inline]
    fn parts(&self) -> [&[State]; 2] {
        [self.shared, self.own.as_slice()]
    }
}
