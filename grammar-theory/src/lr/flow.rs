//! How look-aheads pass through one LR(0) state, from its kernel to its other items.
//!
//! With this, an LR(1) state is just an LR(0) state and a look-ahead for each kernel item.

use super::{Automaton, Item, StateId};
use crate::cfg::{Cfg, Sets, Symbol, TerminalSet};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, IdSet, IdVec};

/// The look-aheads that the items of one state get.
pub(super) struct Flow {
    /// For the items of each rule, by its place among the gotos: what they always get.
    always: IdVec<usize, TerminalSet>,
    /// Likewise, the kernel items whose look-aheads they get too.
    inherited: IdVec<usize, IdSet<usize>>,
}

/// Where one item's look-ahead comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// It is this item of the kernel.
    Kernel(usize),
    /// It starts the rule of this goto.
    Goto(usize),
}

impl Source {
    pub(super) fn of(cfg: &Cfg, automaton: &Automaton, state: StateId, item: Item) -> Self {
        let state = &automaton.states[state];
        match state.kernel.binary_search(&item) {
            Ok(index) => Self::Kernel(index),
            Err(_) => Self::Goto(state.goto_index(automaton.items.rule(cfg, item))),
        }
    }
}

impl Flow {
    pub(super) fn new(cfg: &Cfg, sets: &Sets, automaton: &Automaton, id: StateId) -> Self {
        let state = &automaton.states[id];
        let mut always = IdVec::filled(state.gotos.len(), cfg.no_terminals());
        let mut inherited = IdVec::filled(state.gotos.len(), IdSet::new(state.kernel.len()));
        let mut ends: Graph<usize> = IdVec::filled(state.gotos.len(), Vec::new());
        for item in automaton.closure(cfg, id) {
            let Some(Symbol::Rule(rule)) = automaton.items.next[item] else { continue };
            let (goto, rest) = (state.goto_index(rule), automaton.items.rest(cfg, item.advanced()));
            sets.add_first(rest, &mut always[goto]);
            if sets.all_nullable(rest) {
                match Source::of(cfg, automaton, id, item) {
                    Source::Kernel(index) => _ = inherited[goto].insert(index),
                    Source::Goto(outer) => ends[goto].push(outer),
                }
            }
        }
        graph::close(&ends, &mut always);
        graph::close(&ends, &mut inherited);
        Self { always, inherited }
    }

    /// What items from `source` get whatever the kernel's look-aheads are.
    pub(super) fn always(&self, source: Source) -> Option<&TerminalSet> {
        if let Source::Goto(goto) = source { Some(&self.always[goto]) } else { None }
    }

    /// The kernel items whose look-aheads reach items from `source`.
    pub(super) fn inherited(&self, source: Source) -> Vec<usize> {
        match source {
            Source::Kernel(index) => vec![index],
            Source::Goto(goto) => self.inherited[goto].iter().collect_vec(),
        }
    }

    /// The look-ahead of items from `source`, given those of the kernel.
    pub(super) fn lookahead(&self, source: Source, kernel: &[TerminalSet]) -> TerminalSet {
        match source {
            Source::Kernel(index) => kernel[index].clone(),
            Source::Goto(goto) => {
                let mut set = self.always[goto].clone();
                self.inherited[goto].iter().for_each(|index| _ = set.add_all(&kernel[index]));
                set
            }
        }
    }
}

/// The flows of an automaton, each computed when first needed.
pub(super) struct Flows<'a> {
    pub(super) cfg: &'a Cfg,
    pub(super) automaton: &'a Automaton,
    sets: &'a Sets,
    known: IdVec<StateId, std::cell::OnceCell<Flow>>,
}

impl<'a> Flows<'a> {
    pub(super) fn new(cfg: &'a Cfg, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        Self { cfg, automaton, sets, known: automaton.states.map(|_| Default::default()) }
    }

    pub(super) fn of(&self, state: StateId) -> &Flow {
        self.known[state].get_or_init(|| Flow::new(self.cfg, self.sets, self.automaton, state))
    }

    pub(super) fn source(&self, state: StateId, item: Item) -> Source {
        Source::of(self.cfg, self.automaton, state, item)
    }

    /// The look-ahead of `item` in `state`, given those of the state's kernel.
    pub(super) fn lookahead(
        &self,
        state: StateId,
        item: Item,
        kernel: &[TerminalSet],
    ) -> TerminalSet {
        self.of(state).lookahead(self.source(state, item), kernel)
    }
}
