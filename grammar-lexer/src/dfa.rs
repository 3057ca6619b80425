//! The deterministic automaton.

use super::{Alphabet, ClassId, OutcomeId};
use grammar_theory::util::{CollectVec, Id, IdVec, PutInOrder, define_id, graph};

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

    /// Whether a match can be followed by a loop through states that match nothing.
    pub fn can_overrun(&self) -> bool {
        let unmatched = |state| {
            let mut next = self.successors(state);
            next.retain(|&next| self.accepts[next].is_none());
            next
        };
        let graph: IdVec<DfaState, _> = self.accepts.ids().map(unmatched).collect();
        let matches = self.accepts.ids().filter(|&state| self.accepts[state].is_some());
        let after = graph::reach(graph.len(), matches, |state| graph[state].iter().copied());
        graph::cycles(&graph).iter().any(|cycle| after.contains(cycle[0]))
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
