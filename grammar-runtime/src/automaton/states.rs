//! An automaton's stack, which may share its bottom with another, and may be able to undo.
//!
//! Default reductions and merged states make an automaton notice a wrong token late, when the stack
//! no longer shows what could have come instead. But a pop leaves its states in memory, and before
//! a shift there is seldom a push: only for an empty production, or a call in LL. So to undo a
//! token, it is enough to save the few states that such a push overwrites.
//!
//! Each use is inlined with the parts that it lacks as constants, so they cost it nothing.
//! For that it must own nothing that needs dropping.

use crate::stack::{Full, Stack};

/// An LR state, or a place in an LL program.
pub type State = u16;

/// The states that a parser will come back to. Its present state is not among them.
#[derive(Default)]
pub struct States<'a, 's> {
    /// What is left of the bottom, which is another parser's and is only read.
    pub(crate) shared: Option<&'a [State]>,
    /// The states over that. With none, every push fails.
    pub(crate) own: Option<&'a mut Stack<'s, State>>,
    /// For a stack that can undo: the states that were above its mark at `begin`, from the top down.
    pub(crate) saved: Option<&'a mut Stack<'s, State>>,
    /// The state at `begin`, until the token is known to fit.
    pub(crate) start: Option<State>,
}

impl<'a, 's> States<'a, 's> {
    #[inline(always)]
    pub(crate) fn new(own: &'a mut Stack<'s, State>) -> Self {
        Self { shared: None, own: Some(own), saved: None, start: None }
    }

    #[inline(always)]
    pub(crate) fn over(shared: &'a [State], own: &'a mut Stack<'s, State>) -> Self {
        Self { shared: Some(shared), ..Self::new(own) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, state: State) -> Result<(), Full> {
        self.save_popped()?;
        self.own.as_mut().ok_or(Full)?.push(state)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pop(&mut self) -> State {
        let own = self.own.as_mut().and_then(|own| own.pop());
        own.or_else(|| self.shared.as_mut()?.split_off_last().copied())
            .unwrap_or_else(|| underflow())
    }

    /// Removes `count` states, and gives the one that is then on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn uncover(&mut self, mut count: usize) -> State {
        if let Some(own) = &mut self.own {
            if let Some(top) = own.uncover(count) {
                return top;
            }
            count -= own.len();
            own.clear();
        }
        let Some(shared) = &mut self.shared else { underflow() };
        *shared = shared.get(..shared.len().wrapping_sub(count)).unwrap_or_default();
        *shared.last().unwrap_or_else(|| underflow())
    }

    /// The states from the bottom up, in two parts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn parts(&self) -> [&[State]; 2] {
        let own = self.own.as_ref().map_or(&[][..], |own| own.as_slice());
        match self.shared {
            None | Some([]) => [own, &[]],
            Some(shared) => [shared, own],
        }
    }

    /// Notes that a parser in `state` starts on a new token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn begin(&mut self, state: State) {
        if let (Some(own), Some(saved)) = (&mut self.own, &mut self.saved) {
            self.start = Some(state);
            own.mark();
            saved.clear();
        }
    }

    /// Notes that the token fits.
    #[inline(always)]
    pub(crate) fn commit(&mut self) {
        self.start = None;
    }

    /// Puts the stack back and gives the state to go with it, unless the last token was taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn undo(&mut self) -> Option<State> {
        self.save_popped().ok()?;
        let (state, own, saved) = (self.start.take()?, self.own.as_mut()?, self.saved.as_mut()?);
        own.truncate_to_mark();
        saved.as_slice().iter().rev().try_for_each(|&each| own.push(each)).ok().map(|()| state)
    }

    #[inline(always)]
    fn save_popped(&mut self) -> Result<(), Full> {
        if let (Some(own), Some(saved), Some(_)) = (&mut self.own, &mut self.saved, self.start) {
            own.lower_mark().iter().rev().try_for_each(|&state| saved.push(state))?;
        }
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn underflow() -> ! {
    panic!("the parser's tables do not match its stack")
}
