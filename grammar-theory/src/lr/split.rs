//! Splitting LR(0) states by their look-aheads: wholly for canonical LR(1), sparingly for IELR(1).

use super::flow::Flows;
use super::{Automaton, MAX_STATES, State, StateId};
use crate::cfg::{Cfg, Sets, TerminalSet};
use crate::util::{CollectVec, FastMap, Id, IdVec};
use std::collections::VecDeque;

/// A look-ahead for each item of a kernel.
pub(super) type Lookaheads = Vec<TerminalSet>;

/// A copy of an LR(0) state.
pub(super) struct Split {
    pub(super) core: StateId,
    pub(super) lookaheads: Lookaheads,
    /// Where each of the core's transitions leads from this copy.
    targets: Vec<StateId>,
}

/// When two copies of a state can be one.
pub(super) trait Policy {
    /// The look-aheads with which `to` is entered from a copy of `from`, as far as they matter.
    fn carried(&self, from: StateId, lookaheads: &[TerminalSet], to: StateId) -> Lookaheads;

    /// The copy of `core` that can take `lookaheads`, best of all `current`, or else the next id.
    fn place(
        &mut self,
        splits: &IdVec<StateId, Split>,
        core: StateId,
        lookaheads: &Lookaheads,
        current: Option<StateId>,
    ) -> StateId;
}

/// The copies that `policy` asks for, unless they are too many. The starts come first.
pub(super) fn split(
    cfg: &Cfg,
    cores: &Automaton,
    policy: &mut impl Policy,
) -> Option<IdVec<StateId, Split>> {
    let start =
        |&core: &StateId| Split { core, lookaheads: vec![cfg.no_terminals()], targets: vec![] };
    let mut splits: IdVec<StateId, Split> = cores.starts.iter().map(start).collect();
    let mut pending: VecDeque<StateId> = splits.ids().collect();
    let mut is_pending = splits.map(|_| true);
    while let Some(from) = pending.pop_front() {
        is_pending[from] = false;
        let from_core = splits[from].core;
        let mut targets = Vec::new();
        for (index, (_, core)) in cores.states[from_core].transitions().enumerate() {
            let lookaheads = policy.carried(from_core, &splits[from].lookaheads, core);
            let to =
                policy.place(&splits, core, &lookaheads, splits[from].targets.get(index).copied());
            let changed = if to == splits.next_id() {
                splits.push(Split { core, lookaheads, targets: Vec::new() });
                is_pending.push(false);
                true
            } else {
                let pairs = splits[to].lookaheads.iter_mut().zip(&lookaheads);
                pairs.fold(false, |changed, (known, new)| known.add_all(new) | changed)
            };
            if changed && !std::mem::replace(&mut is_pending[to], true) {
                pending.push_back(to);
            }
            targets.push(to);
        }
        splits[from].targets = targets;
        if splits.len() > MAX_STATES {
            return None;
        }
    }
    Some(splits)
}

/// The automaton of those `splits` that can still be reached, and the split behind each state.
pub(super) fn assemble(
    cores: &Automaton,
    splits: &IdVec<StateId, Split>,
) -> (Automaton, Vec<StateId>) {
    let starts = (0..cores.starts.len()).map(StateId::new).collect_vec();
    let kept =
        crate::util::graph::reach(splits.len(), starts.clone(), |id| splits[id].targets.clone());
    let kept: Vec<StateId> = kept.iter().collect_vec();
    let mut renumbered = splits.map(|_| StateId::new(0));
    kept.iter().enumerate().for_each(|(new, &old)| renumbered[old] = StateId::new(new));
    let copy = |&id: &StateId| {
        let mut state: State = cores.states[splits[id].core].clone();
        let shifts = state.shifts.iter_mut().map(|shift| &mut shift.1);
        let targets = shifts.chain(state.gotos.iter_mut().map(|goto| &mut goto.1));
        targets.zip(&splits[id].targets).for_each(|(target, &to)| *target = renumbered[to]);
        state
    };
    (
        Automaton { items: cores.items.clone(), states: kept.iter().map(copy).collect(), starts },
        kept,
    )
}

/// The canonical LR(1) automaton (Knuth), unless it is too large.
pub(super) fn canonical(cfg: &Cfg, sets: &Sets, cores: &Automaton) -> Option<Automaton> {
    let mut policy = Canonical { flows: Flows::new(cfg, sets, cores), known: FastMap::default() };
    let splits = split(cfg, cores, &mut policy)?;
    let (mut automaton, kept) = assemble(cores, &splits);
    for (state, id) in automaton.states.iter_mut().zip(kept) {
        for reduction in &mut state.reductions {
            let item = cores.items.last(cfg, reduction.production);
            reduction.lookahead =
                policy.flows.lookahead(splits[id].core, item, &splits[id].lookaheads);
        }
    }
    Some(automaton)
}

struct Canonical<'a> {
    flows: Flows<'a>,
    known: FastMap<StateId, FastMap<Lookaheads, StateId>>,
}

impl Policy for Canonical<'_> {
    fn carried(&self, from: StateId, lookaheads: &[TerminalSet], to: StateId) -> Lookaheads {
        let kernel = self.flows.automaton.states[to].kernel.iter();
        kernel.map(|item| self.flows.lookahead(from, item.retreated(), lookaheads)).collect_vec()
    }

    fn place(
        &mut self,
        splits: &IdVec<StateId, Split>,
        core: StateId,
        lookaheads: &Lookaheads,
        _: Option<StateId>,
    ) -> StateId {
        let copies = self.known.entry(core).or_default();
        let known = copies.get(lookaheads).copied();
        known.unwrap_or_else(|| *copies.entry(lookaheads.clone()).or_insert(splits.next_id()))
    }
}
