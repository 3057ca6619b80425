//! The deterministic automaton.

use super::{Alphabet, ClassId, OutcomeId};
use grammar_theory::util::{CollectVec, Id, IdVec, PutInOrder, define_id};

define_id! {
    /// A state of a [`Dfa`].
    pub struct DfaState;
}

impl DfaState {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}

/// A DFA with one start for each mode.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// The classes that it steps by.
    pub alphabet: Alphabet,
    /// The next state for each state and class.
    pub transitions: IdVec<DfaState, IdVec<ClassId, DfaState>>,
    /// The match that ends in each state.
    pub accepts: IdVec<DfaState, Option<OutcomeId>>,
    /// For each state that only patterns with gates pass, those gates as bits; else 0.
    pub gates: IdVec<DfaState, u64>,
    /// The first state of each mode.
    pub starts: Vec<DfaState>,
}

impl Dfa {
    /// The state after `unit`.
    pub fn step(&self, state: DfaState, unit: u32) -> DfaState {
        self.transitions[state][self.alphabet.class_of(unit)]
    }

    /// The states that `state` leads to, the dead one apart.
    pub fn successors(&self, state: DfaState) -> Vec<DfaState> {
        let mut next =
            self.transitions[state].iter().copied().filter(|next| next.index() != 0).collect_vec();
        next.put_in_order();
        next.dedup();
        next
    }
}
