//! A stack that can go back to where it was before the present token.
//!
//! Default reductions and merged states make an automaton notice a wrong token late, when the stack
//! no longer shows what could have come instead. But a pop leaves its states in memory, and before
//! a shift there is seldom a push: only for an empty production, or a call in LL. So it is enough
//! to save the few states that such a push overwrites.

use super::states::{State, States};
use crate::stack::{Full, Stack};

pub(crate) struct Undo<'a> {
    stack: Stack<'a, State>,
    /// The states that were above the stack's mark at `begin`, from the top down.
    saved: Stack<'a, State>,
    /// The state at `begin`, until the token is known to fit.
    start: Option<State>,
}

impl<'a> Undo<'a> {
    #[inline(always)]
    pub(crate) fn new(stack: Stack<'a, State>, saved: Stack<'a, State>) -> Self {
        Self { stack, saved, start: None }
    }

    /// Puts the stack back and gives the state to go with it, unless the last token was taken.
    #[inline(always)]
    pub(crate) fn undo(&mut self) -> Option<State> {
        let state = self.start.take()?;
        self.save_popped().ok()?;
        self.stack.truncate_to_mark();
        while let Some(saved) = self.saved.pop() {
            self.stack.push(saved).ok()?;
        }
        Some(state)
    }

    #[inline(always)]
    fn save_popped(&mut self) -> Result<(), Full> {
        for &state in self.stack.lower_mark().iter().rev() {
            self.saved.push(state)?;
        }
        Ok(())
    }
}

impl States for Undo<'_> {
    #[inline(always)]
    fn push(&mut self, state: State) -> Result<(), Full> {
        if self.start.is_some() {
            self.save_popped()?;
        }
        self.stack.push(state)
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<State> {
        self.stack.pop()
    }

    #[inline(always)]
    fn uncover(&mut self, count: u16) -> State {
        self.stack.uncover(count)
    }

    #[inline(always)]
    fn parts(&self) -> [&[State]; 2] {
        self.stack.parts()
    }

    #[inline(always)]
    fn begin(&mut self, state: State) {
        self.start = Some(state);
        self.stack.mark();
        self.saved.clear();
    }

    #[inline(always)]
    fn commit(&mut self) {
        self.start = None;
    }
}
