//! How many terminals the grammar allows at a place.
//!
//! Habits know nothing of a phrase that the text has only once, but most of its tokens are forced. So
//! a terminal costs no more than its share of the choices.

use super::context::mix;
use super::cost::{self, Cost};
use crate::automaton::Automaton;
use crate::drive::Configuration;
use core::cell::Cell;

/// So many choices are not counted to their end.
const MANY: usize = 64;

/// Counts that have been made. The top of a stack nearly always decides them, so that is their key.
pub(super) struct Choices([Cell<(u32, u16)>; 256]);

impl Choices {
    pub(super) fn new() -> Self {
        Self([const { Cell::new((0, 0)) }; 256])
    }

    /// The `usual` cost of the next terminal, or less if `parser` can take few.
    pub(super) fn at_most<A: Automaton>(&self, usual: Cost, parser: &Configuration<'_, A>) -> Cost {
        if usual < cost::UNUSUAL {
            return usual;
        }
        let top = parser.stack[0].last().into_iter().chain(parser.waiting.terminals);
        let key = top.fold(mix(1, parser.state.into()), |key, &state| mix(key, state.into()));
        let known = &self.0[key as usize % self.0.len()];
        if known.get().0 != key {
            let all = 0..parser.syntax.automaton.terminals();
            let count = all.filter(|&terminal| parser.can_take(terminal)).take(MANY).count();
            known.set((key, count as u16));
        }
        match usize::from(known.get().1) {
            MANY => usual,
            count => usual.min(cost::of_choice(count)),
        }
    }
}
