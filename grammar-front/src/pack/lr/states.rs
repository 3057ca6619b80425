//! Which states get a row, and what it means to enter those that do not.

use crate::cfg::{Cfg, ProductionId, TerminalId};
use crate::lr::{Action, StateId, Table};
use crate::util::{IdVec, Interner};

/// What a cell says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    Enter(usize),
    Fused(ProductionId),
    Reduce(ProductionId),
    /// A reduction of one symbol that need only take its goto.
    Unit(ProductionId),
    /// The fork at this offset.
    Fork(usize),
    Accept,
    Reject,
}

pub(super) struct States {
    /// The distinct forks, the offset of each, and the words that they take in all.
    pub(super) forks: Interner<usize, Vec<Action>>,
    fork_offsets: Vec<usize>,
    pub(super) fork_words: usize,
    /// The terminals at which each state forks, and the offsets of those forks.
    forking: IdVec<StateId, Vec<(TerminalId, usize)>>,
    actions: IdVec<StateId, Vec<(TerminalId, Action)>>,
    /// What it means to enter each state.
    pub(super) entries: IdVec<StateId, Entry>,
    /// The states that have rows.
    pub(super) rows: Vec<StateId>,
    /// The index of the first of those that reduce whatever comes next. They come last.
    pub(super) first_eager: usize,
}

impl States {
    pub(super) fn new(cfg: &Cfg, table: &Table) -> Self {
        let all = &table.automaton.states;
        let mut states = Self {
            forks: Interner::default(),
            fork_offsets: Vec::new(),
            fork_words: 0,
            forking: all.map(|_| Vec::new()),
            actions: all.map(|_| Vec::new()),
            entries: all.map(|_| Entry::Accept),
            rows: Vec::new(),
            first_eager: 0,
        };
        for decision in table.forks() {
            let number = states.forks.intern(decision.actions());
            if number == states.fork_offsets.len() {
                states.fork_offsets.push(states.fork_words);
                states.fork_words += states.forks.values[number].len() + 1;
            }
            states.forking[decision.state].push((decision.terminal, states.fork_offsets[number]));
        }
        let mut eager = Vec::new();
        for state in table.states(cfg) {
            states.actions[state] = table.actions(cfg, state);
            match states.only_reduction(state) {
                Some(production) if cfg.productions[production].symbols.is_empty() => {
                    eager.push(state)
                }
                Some(production) => states.entries[state] = Entry::Fused(production),
                None => states.rows.push(state),
            }
        }
        states.first_eager = states.rows.len();
        states.rows.append(&mut eager);
        for (row, &state) in states.rows.iter().enumerate() {
            states.entries[state] = Entry::Enter(row);
        }
        states
    }

    pub(super) fn entry(&self, action: Action) -> Entry {
        match action {
            Action::Shift(target) => self.entries[target],
            Action::Reduce(production) => Entry::Reduce(production),
            Action::Error => Entry::Reject,
        }
    }

    /// What `state` does on each terminal that it does anything on, in order.
    pub(super) fn moves(&self, state: StateId) -> Vec<(TerminalId, Entry)> {
        let mut moves = Vec::with_capacity(self.actions[state].len());
        for &(terminal, action) in &self.actions[state] {
            moves.push((terminal, self.entry(action)));
        }
        for &(terminal, offset) in &self.forking[state] {
            if let Ok(index) = moves.binary_search_by_key(&terminal, |each| each.0) {
                moves[index].1 = Entry::Fork(offset);
            }
        }
        moves
    }

    /// The production that is reduced whatever comes next, if nothing else can be done.
    pub(super) fn only_reduction(&self, state: StateId) -> Option<ProductionId> {
        let actions = Some(&self.actions[state]).filter(|_| self.forking[state].is_empty())?;
        let (_, first @ Action::Reduce(production)) = *actions.first()? else { return None };
        actions.iter().all(|&(_, action)| action == first).then_some(production)
    }
}
