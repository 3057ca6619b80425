//! Where the parser leaves few choices.
//!
//! Habits know nothing of a phrase that the text has only once, but many of its tokens are forced. So
//! a terminal costs no more than its share of the choices.

use super::context::mix;
use super::cost::{self, Cost};
use crate::automaton::Automaton;
use crate::drive::Configuration;
use crate::token::TerminalIndex;
use core::cell::Cell;

/// So many choices are not counted to their end.
const MANY: usize = 6;

/// Counts that have been made. The top of a stack nearly always decides them, so that is their key.
pub(super) struct Forced([Cell<(u32, u8)>; 128]);

impl Forced {
    pub(super) fn new() -> Self {
        Self([const { Cell::new((0, 0)) }; 128])
    }

    /// The most that a terminal should cost, if `parser` can take few after the `last`.
    pub(super) fn limit<A: Automaton>(
        &self,
        parser: &Configuration<'_, A>,
        last: TerminalIndex,
    ) -> Option<Cost> {
        let top = parser.stack[0].last().into_iter().chain(parser.waiting.terminals);
        let key = top.fold(mix(1, parser.state.into()), |key, &state| mix(key, state.into()));
        let known = &self.0[key as usize % self.0.len()];
        if known.get().0 != key {
            let all = parser.syntax.followers.after(last, parser.syntax.automaton.terminals());
            let count = all.filter(|&terminal| parser.can_take(terminal)).take(MANY).count();
            known.set((key, count as u8));
        }
        let (_, count) = known.get();
        (usize::from(count) < MANY).then(|| cost::of_choice(count))
    }
}
