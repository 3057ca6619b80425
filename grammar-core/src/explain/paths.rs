//! The shortest input that leads a parser to one choice of a conflict.
//!
//! The search goes outwards from the conflict: back over the symbols of a production, then up to an
//! item that waits for its rule. For a reduction it also makes sure that the look-ahead can follow.

use super::derivation::{Derivation, Fillers};
use crate::cfg::{Cfg, ProductionId, RuleId, RuleKind, Sets, Symbol, TerminalId};
use crate::lr::{Item, StateId, Table};
use crate::util::{FastMap, FastSet, IdVec};
use std::cell::OnceCell;
use std::collections::VecDeque;

/// One of the things that a parser could do in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Shift, to go on with this item.
    Shift(Item),
    /// Reduce this production.
    Reduce(ProductionId),
}

/// An automaton, read backwards.
pub(super) struct Backwards<'a> {
    pub(super) cfg: &'a Cfg,
    pub(super) sets: &'a Sets,
    pub(super) table: &'a Table,
    pub(super) fillers: Fillers<'a>,
    pub(super) predecessors: IdVec<StateId, Vec<StateId>>,
    waiting: IdVec<StateId, OnceCell<Vec<(RuleId, Item)>>>,
}

/// A way from an entry point to a choice.
pub(super) struct Path {
    pub(super) derivation: Derivation,
    /// The states passed, from the conflict's back to the first.
    pub(super) states: Vec<StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    item: Item,
    /// Whether the look-ahead is yet to be found.
    is_seeking: bool,
    /// How far back this is, if the states are prescribed.
    depth: usize,
}

impl<'a> Backwards<'a> {
    pub(super) fn new(cfg: &'a Cfg, sets: &'a Sets, table: &'a Table) -> Self {
        let mut predecessors = table.automaton.predecessors();
        predecessors
            .iter_mut()
            .for_each(|states| states.retain(|&state| table.live.contains(state)));
        let waiting = table.automaton.states.map(|_| OnceCell::new());
        Self { cfg, sets, table, fillers: Fillers::new(cfg, sets), predecessors, waiting }
    }

    pub(super) fn item(&self, choice: Choice) -> Item {
        match choice {
            Choice::Shift(item) => item,
            Choice::Reduce(production) => self.table.automaton.items.last(self.cfg, production),
        }
    }

    /// The items of `state` with the dot before `rule`.
    pub(super) fn waiting_for(&self, state: StateId, rule: RuleId) -> impl Iterator<Item = Item> {
        let automaton = &self.table.automaton;
        let all = self.waiting[state].get_or_init(|| {
            let items = automaton.closure(self.cfg, state).into_iter();
            let mut all: Vec<_> = items
                .filter_map(|item| Some((automaton.items.next[item].and_then(Symbol::rule)?, item)))
                .collect();
            all.sort_unstable();
            all
        });
        all[all.partition_point(|entry| entry.0 < rule)..]
            .iter()
            .take_while(move |entry| entry.0 == rule)
            .map(|entry| entry.1)
    }

    /// The way to `choice` with the fewest symbols before it, through `along` if that is given.
    /// With a `lookahead`, only a way on which that can come next will do.
    pub(super) fn path(
        &self,
        state: StateId,
        choice: Choice,
        lookahead: Option<TerminalId>,
        along: Option<&[StateId]>,
    ) -> Option<Path> {
        let (cfg, items) = (self.cfg, &self.table.automaton.items);
        let sought = lookahead.filter(|_| matches!(choice, Choice::Reduce(_)));
        let first =
            Place { state, item: self.item(choice), is_seeking: sought.is_some(), depth: 0 };
        let (mut came_from, mut done) = (FastMap::default(), FastSet::default());
        let (mut level, mut next_level) = (VecDeque::from([(first, None)]), VecDeque::new());
        let last = loop {
            if level.is_empty() {
                std::mem::swap(&mut level, &mut next_level);
            }
            let (place, before) = level.pop_front()?;
            if !done.insert(place) {
                continue;
            }
            came_from.extend(before.map(|before| (place, before)));
            let rule = items.rule(cfg, place.item);
            if items.sites[place.item].position > 0 {
                let depth = place.depth + usize::from(along.is_some());
                let earlier = self.predecessors[place.state]
                    .iter()
                    .filter(|&state| along.is_none_or(|along| along.get(depth) == Some(state)));
                next_level.extend(earlier.map(|&state| {
                    (Place { state, item: place.item.retreated(), depth, ..place }, Some(place))
                }));
            } else if cfg.rules[rule].kind == RuleKind::Accept {
                break place;
            } else {
                for item in self.waiting_for(place.state, rule) {
                    let rest = items.rest(cfg, item.advanced());
                    let is_seeking = place.is_seeking
                        && !sought.is_some_and(|terminal| self.sets.can_start(rest, terminal));
                    if !is_seeking || self.sets.all_nullable(rest) {
                        level.push_back((Place { item, is_seeking, ..place }, Some(place)));
                    }
                }
            }
        };
        let mut places: Vec<Place> =
            std::iter::successors(Some(last), |place| came_from.get(place).copied()).collect();
        places.reverse();
        let mut path =
            Path { derivation: Derivation::new(cfg, items, first.item), states: vec![state] };
        for pair in places.windows(2) {
            match items.sites[pair[0].item].position {
                0 => path.derivation.ascend(cfg, items, pair[1].item),
                _ => path.states.push(pair[1].state),
            }
        }
        sought.inspect(|&terminal| path.derivation.lead_with(&self.fillers, terminal));
        Some(path)
    }
}
