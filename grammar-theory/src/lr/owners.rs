//! From an automaton's items back to the alternatives that the user wrote.
//!
//! A helper rule is shared by all alternatives with the same optional part or repetition, so whose
//! it is depends on the state.

use super::{Automaton, Item, StateId};
use crate::cfg::{AlternativeId, Cfg, ProductionId, RuleKind, Sets, Symbol, TerminalId};
use crate::util::{CollectVec, FastMap, FastSet, IdVec, PutInOrder};
use std::cell::{OnceCell, RefCell};

/// Finds the alternatives behind shifts and reductions.
pub struct Owners<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    predecessors: OnceCell<IdVec<StateId, Vec<StateId>>>,
    /// The answers of `callers`, which each terminal of a contested state asks for again.
    callers: RefCell<FastMap<(StateId, Item), Callers>>,
    closures: RefCell<FastMap<StateId, Vec<Item>>>,
}

type Callers = Vec<(StateId, Item)>;

impl<'a> Owners<'a> {
    /// Costs nothing until it is asked.
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        Self {
            cfg,
            automaton,
            predecessors: OnceCell::new(),
            callers: RefCell::default(),
            closures: RefCell::default(),
        }
    }

    /// The items that wait for the rule of `item`, in the states where its production began.
    pub fn callers(&self, state: StateId, item: Item) -> Callers {
        let mut known = self.callers.borrow_mut();
        known.entry((state, item)).or_insert_with(|| self.find_callers(state, item)).clone()
    }

    fn find_callers(&self, state: StateId, item: Item) -> Callers {
        let items = &self.automaton.items;
        let predecessors = self.predecessors.get_or_init(|| self.automaton.predecessors());
        let mut origins = vec![state];
        for _ in 0..items.sites[item].position {
            origins = origins.iter().flat_map(|&state| &predecessors[state]).copied().collect_vec();
            origins.put_in_order();
            origins.dedup();
        }
        let rule = Some(Symbol::Rule(items.rule(self.cfg, item)));
        let (mut closures, mut waiting) = (self.closures.borrow_mut(), Vec::new());
        for origin in origins {
            let closure =
                closures.entry(origin).or_insert_with(|| self.automaton.closure(self.cfg, origin));
            let callers = closure.iter().filter(|&&caller| items.next[caller] == rule);
            waiting.extend(callers.map(|&caller| (origin, caller)));
        }
        waiting
    }

    /// The items that wait for `item`, or for a rule that starts with its rule, and so on.
    pub fn ancestors(&self, state: StateId, item: Item) -> Vec<Item> {
        self.climb(self.callers(state, item), |_| false)
    }

    /// The same for several items, and on through every helper to the user's own rules.
    pub fn waiting_for(&self, state: StateId, items: &[Item]) -> Vec<Item> {
        let callers = items.iter().flat_map(|&item| self.callers(state, item));
        self.climb(callers.collect_vec(), |production| {
            self.cfg.kind_of(production).helper().is_some()
        })
    }

    /// `pending`, and the callers of those that are at their start or whose production `is_passed`.
    fn climb(&self, mut pending: Callers, is_passed: impl Fn(ProductionId) -> bool) -> Vec<Item> {
        let mut seen = FastSet::default();
        while let Some((state, item)) = pending.pop() {
            let site = self.automaton.items.sites[item];
            if seen.insert((state, item)) && (site.position == 0 || is_passed(site.production)) {
                pending.extend(self.callers(state, item));
            }
        }
        let mut items = seen.into_iter().map(|(_, item)| item).collect_vec();
        items.put_in_order();
        items.dedup();
        items
    }

    /// The productions of the user's own rules that `items` of `state` are part of.
    pub fn productions(
        &self,
        state: StateId,
        items: impl IntoIterator<Item = Item>,
    ) -> Vec<ProductionId> {
        let mut pending = items.into_iter().map(|item| (state, item)).collect_vec();
        let mut seen: FastSet<_> = pending.iter().copied().collect();
        let mut found = Vec::new();
        while let Some((state, item)) = pending.pop() {
            let production = self.automaton.items.sites[item].production;
            if self.cfg.kind_of(production).helper().is_some() {
                pending.extend(self.callers(state, item).into_iter().filter(|&c| seen.insert(c)));
            } else {
                found.push(production);
            }
        }
        found.put_in_order();
        found.dedup();
        found
    }

    /// The user's alternatives that `items` of `state` are part of, those of inlined rules too.
    pub fn alternatives(
        &self,
        state: StateId,
        items: impl IntoIterator<Item = Item>,
    ) -> Vec<AlternativeId> {
        let cfg = self.cfg;
        let items: Vec<Item> = items.into_iter().collect_vec();
        let own = items.iter().map(|&item| self.automaton.items.sites[item].production);
        let productions = own.chain(self.productions(state, items.iter().copied()));
        let mut found = productions.flat_map(|id| cfg.productions[id].alternatives()).collect_vec();
        found.retain(|&id| cfg.rules[cfg.alternatives[id].rule].kind == RuleKind::Written);
        found.put_in_order();
        found.dedup();
        found
    }

    /// The items of `state` that shift `terminal` themselves.
    pub fn shifting(&self, state: StateId, terminal: TerminalId) -> Vec<Item> {
        let mut items = self.automaton.closure(self.cfg, state);
        items.retain(|&item| self.automaton.items.next[item] == Some(Symbol::Terminal(terminal)));
        items
    }

    /// The items of `state` that go on if `terminal` is shifted, by them or by a rule they wait for.
    pub fn continuing(&self, sets: &Sets, state: StateId, terminal: TerminalId) -> Vec<Item> {
        let mut items = self.automaton.closure(self.cfg, state);
        items.retain(|&item| {
            self.automaton.items.next[item].is_some_and(|s| sets.can_start(&[s], terminal))
        });
        items
    }
}
