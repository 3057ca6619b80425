//! An automaton's stack.

use crate::stack::{Full, Stack};

/// An LR state, or a place in an LL program.
pub type State = u16;

/// The states that a parser will come back to. Its present state is not among them.
pub trait States {
    /// Adds a state.
    fn push(&mut self, state: State) -> Result<(), Full>;
    /// Removes the top state.
    fn pop(&mut self) -> Option<State>;
    /// Removes `count` states, and gives the one that is then on top.
    fn uncover(&mut self, count: u16) -> State;
    /// The states from the bottom up, in two parts.
    fn parts(&self) -> [&[State]; 2];

    /// Tells a stack that can undo that a parser in this state starts on a new token.
    #[inline(always)]
    fn begin(&mut self, _state: State) {}
    /// Tells it that the token fits.
    #[inline(always)]
    fn commit(&mut self) {}
}

impl States for Stack<'_, State> {
    #[inline(always)]
    fn push(&mut self, state: State) -> Result<(), Full> {
        Stack::push(self, state)
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<State> {
        Stack::pop(self)
    }

    #[inline(always)]
    fn uncover(&mut self, count: u16) -> State {
        Stack::uncover(self, count)
    }

    #[inline(always)]
    fn parts(&self) -> [&[State]; 2] {
        [self.as_slice(), &[]]
    }
}
