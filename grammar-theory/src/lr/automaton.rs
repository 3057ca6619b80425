//! The states of an LR parser, before any conflict is settled.

use super::{Item, Items};
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::util::{CollectVec, IdVec, define_id};

/// The most states that an automaton may have.
pub const MAX_STATES: usize = 25_000;

define_id! {
    /// A state of an [`Automaton`].
    pub struct StateId;
}

/// An LR automaton of any construction.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The items that kernels consist of.
    pub items: Items,
    /// The states.
    pub states: IdVec<StateId, State>,
    /// The first state for each entry point.
    pub starts: Vec<StateId>,
}

/// A state. Each of its lists is sorted.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The items that are not there only because a rule may start.
    pub kernel: Vec<Item>,
    /// Where each terminal leads.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Where each rule leads.
    pub gotos: Vec<(RuleId, StateId)>,
    /// The productions that are complete.
    pub reductions: Vec<Reduction>,
}

/// A complete production, and when to reduce it.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The production.
    pub production: ProductionId,
    /// The terminals that may come next.
    pub lookahead: TerminalSet,
}

impl State {
    /// Where `symbol` leads.
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => find(&self.shifts, terminal).map(|at| self.shifts[at].1),
            Symbol::Rule(rule) => find(&self.gotos, rule).map(|at| self.gotos[at].1),
        }
    }

    /// The place of `rule` in `gotos`.
    pub(super) fn goto_index(&self, rule: RuleId) -> usize {
        find(&self.gotos, rule).expect("a rule after a dot has a goto")
    }

    /// Every symbol with where it leads: the shifts, then the gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(terminal, to)| (Symbol::Terminal(terminal), to));
        shifts.chain(self.gotos.iter().map(|&(rule, to)| (Symbol::Rule(rule), to)))
    }

    /// The terminals on which there is more than one thing to do.
    pub fn contested(&self, cfg: &Cfg) -> TerminalSet {
        let mut contested = cfg.no_terminals();
        if self.reductions.len() + self.shifts.len().min(1) > 1 {
            let mut taken = TerminalSet::of(cfg.terminals.len(), self.shifts.iter().map(|s| s.0));
            for reduction in &self.reductions {
                contested.add_all(&taken.intersection(&reduction.lookahead));
                taken.add_all(&reduction.lookahead);
            }
        }
        contested
    }

    /// The productions that may be reduced when `terminal` is next.
    pub fn reductions_on(&self, terminal: TerminalId) -> Vec<ProductionId> {
        let possible = self.reductions.iter().filter(|each| each.lookahead.contains(terminal));
        possible.map(|reduction| reduction.production).collect_vec()
    }
}

/// A binary search, written out because the library's is slow unoptimised.
#[inline(always)]
fn find<K: crate::util::Id>(sorted: &[(K, StateId)], key: K) -> Option<usize> {
    let (mut low, mut high, key) = (0, sorted.len(), key.index());
    while low < high {
        let middle = (low + high) / 2;
        let found = sorted[middle].0.index();
        if found == key {
            return Some(middle);
        }
        (low, high) = if found < key { (middle + 1, high) } else { (low, middle) };
    }
    None
}

impl Automaton {
    pub(super) fn set_lookaheads(&mut self, lookahead: impl Fn(ProductionId) -> TerminalSet) {
        for reduction in self.states.iter_mut().flat_map(|state| &mut state.reductions) {
            reduction.lookahead = lookahead(reduction.production);
        }
    }

    /// All items of a state.
    pub fn closure(&self, cfg: &Cfg, state: StateId) -> Vec<Item> {
        self.items.closure(cfg, &self.states[state].kernel)
    }

    /// The states that lead to each state.
    pub fn predecessors(&self) -> IdVec<StateId, Vec<StateId>> {
        let mut predecessors = self.states.map(|_| Vec::new());
        for (from, state) in self.states.entries() {
            state.transitions().for_each(|(_, to)| predecessors[to].push(from));
        }
        predecessors
    }
}
