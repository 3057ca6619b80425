//! An automaton with one action in each cell.

use super::settle::{Action, Decision, Referee, Settled};
use super::{Automaton, StateId};
use crate::cfg::{Cfg, RuleKind, Sets, Symbol, TerminalId};
use crate::options::ConflictCounts;
use crate::util::{CollectVec, Id, IdSet, IdVec, graph};

/// The action and goto table.
#[derive(Clone, Debug)]
pub struct Table {
    /// The states with everything that they could do.
    pub automaton: Automaton,
    /// The states that are left once the shifts that lost are gone.
    pub live: IdSet<StateId>,
    /// The contested cells of each state, by terminal.
    decisions: IdVec<StateId, Vec<Decision>>,
    forks_everywhere: bool,
}

impl Table {
    /// Settles every contested cell of `automaton`.
    pub fn new(cfg: &Cfg, sets: &Sets, automaton: Automaton) -> Self {
        let referee = Referee::new(cfg, sets, &automaton);
        let decisions: IdVec<StateId, Vec<Decision>> = (automaton.states.entries())
            .map(|(id, state)| {
                let contested = state.contested(cfg);
                contested
                    .iter()
                    .map(|t| referee.settle(id, t, state.reductions_on(t)))
                    .collect_vec()
            })
            .collect();
        let live = graph::reach(automaton.states.len(), automaton.starts.clone(), |id| {
            let state = &automaton.states[id];
            let mut lost = cfg.no_terminals();
            for decision in decisions[id].iter().filter(|d| !matches!(d.action, Action::Shift(_))) {
                lost.insert(decision.terminal);
            }
            let shifts = state.shifts.iter().filter(move |shift| !lost.contains(shift.0));
            shifts.map(|shift| shift.1).chain(state.gotos.iter().map(|goto| goto.1))
        });
        Self { automaton, live, decisions, forks_everywhere: cfg.forks_everywhere() }
    }

    /// The contested cells of all live states.
    pub fn decisions(&self) -> impl Iterator<Item = &Decision> {
        self.live.iter().flat_map(|state| &self.decisions[state])
    }

    /// The contested cells of one state.
    pub fn decisions_in(&self, state: StateId) -> &[Decision] {
        &self.decisions[state]
    }

    /// The decision in one cell, if that is contested.
    pub fn decision_at(&self, state: StateId, terminal: TerminalId) -> Option<&Decision> {
        let decisions = &self.decisions[state];
        Some(&decisions[decisions.binary_search_by_key(&terminal, |each| each.terminal).ok()?])
    }

    /// The cells that nothing in the grammar settles.
    pub fn conflicts(&self) -> impl Iterator<Item = &Decision> {
        self.decisions().filter(|decision| decision.is_conflict())
    }

    /// The cells at which the parser forks.
    pub fn forks(&self) -> impl Iterator<Item = &Decision> {
        self.decisions().filter(|decision| decision.settled == Settled::Fork)
    }

    /// The numbers of conflicts. Under `glr` its forks count, as in Bison, since nobody chose them.
    pub fn counts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for conflict in self.conflicts().chain(self.forks().filter(|_| self.forks_everywhere)) {
            counts.shift_reduce += usize::from(conflict.shifts);
            counts.reduce_reduce += conflict.reductions.len() - 1;
        }
        counts
    }

    /// Whether `state` comes after the end of input, so that a parser never enters it.
    pub fn is_final(&self, cfg: &Cfg, state: StateId) -> bool {
        let mut reductions = self.automaton.states[state].reductions.iter();
        reductions.any(|reduction| cfg.kind_of(reduction.production) == RuleKind::Accept)
    }

    /// The states that a parser can be in.
    pub fn states(&self, cfg: &Cfg) -> impl Iterator<Item = StateId> {
        self.live.iter().filter(move |&state| !self.is_final(cfg, state))
    }

    /// The action in one cell, if it has any.
    pub fn action(&self, id: StateId, terminal: TerminalId) -> Option<Action> {
        let state = &self.automaton.states[id];
        let decided = self.decisions[id]
            .iter()
            .find(|decision| decision.terminal == terminal)
            .map(|decision| decision.action);
        let shift = || state.target(Symbol::Terminal(terminal)).map(Action::Shift);
        decided.or_else(shift).or_else(|| state.reductions_on(terminal).pop().map(Action::Reduce))
    }

    /// The action of `state` on each terminal that has one. `Error` is one that `nonassoc` made.
    pub fn actions(&self, cfg: &Cfg, id: StateId) -> Vec<(TerminalId, Action)> {
        let state = &self.automaton.states[id];
        let mut row = IdVec::<TerminalId, _>::filled(cfg.terminals.len(), None);
        for &(terminal, target) in &state.shifts {
            row[terminal] = Some(Action::Shift(target));
        }
        for reduction in &state.reductions {
            for terminal in reduction.lookahead.iter() {
                row[terminal] = Some(Action::Reduce(reduction.production));
            }
        }
        for decision in &self.decisions[id] {
            row[decision.terminal] = Some(decision.action);
        }
        let (mut actions, mut index) = (Vec::new(), 0);
        while index < cfg.terminals.len() {
            if let Some(action) = row[TerminalId::new(index)] {
                actions.push((TerminalId::new(index), action));
            }
            index += 1;
        }
        actions
    }
}
