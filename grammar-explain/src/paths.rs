//! The smallest phrase in which a parser comes to one choice of a conflict.
//!
//! The search goes outwards from the conflict: back over the symbols of a production, then up to an
//! item that waits for its rule. For a reduction it also makes sure that the look-ahead can follow.

use super::derivation::{Derivation, Fillers};
use crate::cfg::{Cfg, ProductionId, RuleId, RuleKind, Sets, Symbol, TerminalId};
use crate::lr::{Item, StateId, Table};
use crate::util::{CollectVec, FastMap, IdVec, PutInOrder};
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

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

/// A way outwards from a choice.
pub(super) struct Path {
    /// The item of the choice, then each item that waits for the rule of the one before.
    items: Vec<Item>,
    /// The terminal that must come after the dot.
    sought: Option<TerminalId>,
    /// The states passed, from the conflict's backwards.
    pub(super) states: Vec<StateId>,
    /// The phrases that hold both the choice and its look-ahead, from the smallest.
    pub(super) phrases: Vec<Phrase>,
}

/// A rule that is derived on a [`Path`].
#[derive(Clone, Copy)]
pub(super) struct Phrase {
    pub(super) rule: RuleId,
    /// How many symbols before the conflict it starts.
    depth: usize,
    /// How many of the path's items it is made of.
    height: usize,
}

/// Where a path must go.
#[derive(Clone, Copy, Default)]
pub(super) struct Course<'a> {
    /// The states that it passes first, from the conflict's backwards.
    pub(super) states: &'a [StateId],
    /// It ends at the first of these that it meets, or else at an entry point.
    pub(super) ends: &'a [Phrase],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    state: StateId,
    item: Item,
    /// Whether the look-ahead is yet to be found.
    is_seeking: bool,
    /// How far back this is. It stops counting where the prescribed states end.
    depth: usize,
}

/// The symbols on a path. A small phrase matters more than a small context.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    phrase: usize,
    context: usize,
}

impl Phrase {
    /// Whether both are the same rule, and start at the same place.
    pub(super) fn coincides_with(self, other: Self) -> bool {
        (self.rule, self.depth) == (other.rule, other.depth)
    }
}

impl Path {
    /// The course for a path that has the same past as this one, and ends where the two meet.
    pub(super) fn course(&self) -> Course<'_> {
        Course { states: &self.states, ends: &self.phrases }
    }

    /// The phrase at which it ends.
    pub(super) fn outermost(&self) -> Phrase {
        *self.phrases.last().expect("a path ends at a phrase")
    }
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
            let mut all = items
                .filter_map(|item| Some((automaton.items.next[item].and_then(Symbol::rule)?, item)))
                .collect_vec();
            all.put_in_order();
            all
        });
        all[all.partition_point(|entry| entry.0 < rule)..]
            .iter()
            .take_while(move |entry| entry.0 == rule)
            .map(|entry| entry.1)
    }

    /// The way to `choice` on `course` with the fewest symbols.
    /// With a `lookahead`, only a way on which that can come next will do.
    pub(super) fn path(
        &self,
        state: StateId,
        choice: Choice,
        lookahead: Option<TerminalId>,
        course: Course<'_>,
    ) -> Option<Path> {
        let (cfg, items) = (self.cfg, &self.table.automaton.items);
        let sought = lookahead.filter(|_| matches!(choice, Choice::Reduce(_)));
        let first =
            Place { state, item: self.item(choice), is_seeking: sought.is_some(), depth: 0 };
        let mut came_from = FastMap::default();
        let mut queue = BinaryHeap::from([Reverse((Size::default(), first, None))]);
        let last = loop {
            let Reverse((size, place, before)) = queue.pop()?;
            if came_from.contains_key(&place) {
                continue;
            }
            came_from.insert(place, before);
            let mut offer = |next: Place, added: usize, is_in_phrase: bool| {
                let size = match is_in_phrase || !course.ends.is_empty() {
                    true => Size { phrase: size.phrase + added, ..size },
                    false => Size { context: size.context + added, ..size },
                };
                if !came_from.contains_key(&next) {
                    queue.push(Reverse((size, next, Some(place))));
                }
            };
            let rule = items.rule(cfg, place.item);
            let is_end = |end: &Phrase| (end.rule, end.depth) == (rule, place.depth);
            if items.sites[place.item].position > 0 {
                let depth = course.states.len().min(place.depth + 1);
                for &state in &self.predecessors[place.state] {
                    if course.states.get(depth).is_none_or(|&prescribed| prescribed == state) {
                        let item = place.item.retreated();
                        offer(Place { state, item, depth, ..place }, 1, place.is_seeking);
                    }
                }
            } else if cfg.rules[rule].kind == RuleKind::Accept
                || (!place.is_seeking && course.ends.iter().any(is_end))
            {
                break place;
            } else {
                for item in self.waiting_for(place.state, rule) {
                    let rest = items.rest(cfg, item.advanced());
                    let is_seeking = place.is_seeking
                        && !sought.is_some_and(|terminal| self.sets.can_start(rest, terminal));
                    if !is_seeking || self.sets.all_nullable(rest) {
                        // The production that has the look-ahead is in the phrase from its start.
                        let is_found = place.is_seeking && !is_seeking;
                        let before = if is_found { items.sites[item].position } else { 0 };
                        let next = Place { item, is_seeking, ..place };
                        offer(next, before + rest.len(), place.is_seeking);
                    }
                }
            }
        };
        let mut places: Vec<Place> =
            std::iter::successors(Some(last), |place| came_from[place]).collect_vec();
        places.reverse();
        Some(self.path_through(&places, sought))
    }

    fn path_through(&self, places: &[Place], sought: Option<TerminalId>) -> Path {
        let items = &self.table.automaton.items;
        let Place { state, item, .. } = places[0];
        let mut path = Path { items: vec![item], sought, states: vec![state], phrases: Vec::new() };
        for (index, place) in places.iter().enumerate() {
            let next = places.get(index + 1);
            if items.sites[place.item].position > 0 {
                path.states.extend(next.map(|next| next.state));
                continue;
            }
            if !place.is_seeking || next.is_none() {
                path.phrases.push(Phrase {
                    rule: items.rule(self.cfg, place.item),
                    depth: path.states.len() - 1,
                    height: path.items.len(),
                });
            }
            path.items.extend(next.map(|next| next.item));
        }
        path
    }

    /// The derivation of `phrase`, which is one of those of `path`.
    pub(super) fn derivation(&self, path: &Path, phrase: Phrase) -> Derivation {
        let items = &self.table.automaton.items;
        let mut derivation = Derivation::new(self.cfg, items, path.items[0]);
        for &caller in &path.items[1..phrase.height] {
            derivation.ascend(self.cfg, items, caller);
        }
        if let Some(terminal) = path.sought {
            derivation.lead_with(&self.fillers, terminal);
        }
        derivation
    }
}
