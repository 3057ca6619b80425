//! Whether canonical LR(1) has a reduce/reduce conflict too, without building its automaton.
//!
//! It does if one input leads to both reductions with the look-ahead really next. So the two are
//! followed backwards through the same states, until each has found a caller with that terminal.

use super::paths::Backwards;
use crate::cfg::{ProductionId, TerminalId};
use crate::lr::{Decision, Item, StateId};
use crate::util::{CollectVec, FastMap};
use std::collections::VecDeque;

/// The most places that are tried for one conflict, or for all those of one cause.
const MAX_STEPS: usize = 100_000;

/// How the actions of a conflict came to be in one cell.
#[derive(PartialEq, Eq)]
pub(super) enum Origin {
    /// One is a shift, which every input that leads to the state allows.
    Shift,
    /// Both `reductions` are right after passing `states`, given from the conflict's backwards.
    Shared { reductions: [ProductionId; 2], states: Vec<StateId> },
    /// No input leads to two of them.
    Merging,
    /// The search ran out of steps.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    /// Where each reduction has got to, until it has found the look-ahead.
    items: [Option<Item>; 2],
}

impl Place {
    fn is_stepping_back(self, backwards: &Backwards<'_>) -> bool {
        self.at_start(backwards).is_none()
    }

    /// A side whose item has its dot at the start, and that item.
    fn at_start(self, backwards: &Backwards<'_>) -> Option<(usize, Item)> {
        let sites = &backwards.table.automaton.items.sites;
        let mut items = (0..2).filter_map(|side| Some((side, self.items[side]?)));
        items.find(|&(_, item)| sites[item].position == 0)
    }
}

impl Backwards<'_> {
    pub(super) fn origin(&self, conflict: &Decision) -> Origin {
        let mut steps = MAX_STEPS;
        self.origin_within(conflict, &mut steps)
    }

    /// The first of `conflicts` that merging is not known to explain.
    pub(super) fn first_not_from_merging<'c>(
        &self,
        conflicts: &[&'c Decision],
    ) -> Option<&'c Decision> {
        let mut steps = MAX_STEPS;
        let mut conflicts = conflicts.iter().copied();
        conflicts.find(|conflict| self.origin_within(conflict, &mut steps) != Origin::Merging)
    }

    fn origin_within(&self, conflict: &Decision, steps: &mut usize) -> Origin {
        if conflict.shifts {
            return Origin::Shift;
        }
        for (index, &second) in conflict.reductions.iter().enumerate() {
            for &first in &conflict.reductions[..index] {
                let reductions = [first, second];
                if let Some(states) = self.shared_past(conflict, reductions, steps) {
                    return Origin::Shared { reductions, states };
                }
                if *steps == 0 {
                    return Origin::Unknown;
                }
            }
        }
        Origin::Merging
    }

    fn shared_past(
        &self,
        conflict: &Decision,
        reductions: [ProductionId; 2],
        steps: &mut usize,
    ) -> Option<Vec<StateId>> {
        let items = reductions.map(|each| Some(self.table.automaton.items.last(self.cfg, each)));
        let first = Place { state: conflict.state, items };
        let mut came_from = FastMap::from_iter([(first, None)]);
        let mut pending = VecDeque::from([first]);
        let last = loop {
            let place = pending.pop_front()?;
            *steps = steps.checked_sub(1)?;
            if place.items == [None; 2] {
                break place;
            }
            let is_stepping_back = place.is_stepping_back(self);
            for next in self.earlier(place, conflict.terminal) {
                came_from.entry(next).or_insert_with(|| {
                    // Going up adds no symbol, so it comes first and the past found is short.
                    if is_stepping_back {
                        pending.push_back(next);
                    } else {
                        pending.push_front(next);
                    }
                    Some(place)
                });
            }
        };
        let later = std::iter::successors(came_from[&last], |place| came_from[place]);
        let mut states = vec![last.state];
        states.extend(later.filter(|place| place.is_stepping_back(self)).map(|place| place.state));
        states.reverse();
        Some(states)
    }

    /// The places one move further out: up to a caller, or else back over a symbol.
    fn earlier(&self, place: Place, lookahead: TerminalId) -> Vec<Place> {
        let Some((side, item)) = place.at_start(self) else {
            let items = place.items.map(|item| item.map(Item::retreated));
            let states = self.predecessors[place.state].iter();
            return states.map(|&state| Place { state, items }).collect_vec();
        };
        let items = &self.table.automaton.items;
        let callers = self.waiting_for(place.state, items.rule(self.cfg, item));
        let places = callers.filter_map(|caller| {
            let rest = items.rest(self.cfg, caller.advanced());
            let is_found = self.sets.can_start(rest, lookahead);
            let mut next = place;
            next.items[side] = (!is_found).then_some(caller);
            (is_found || self.sets.all_nullable(rest)).then_some(next)
        });
        places.collect_vec()
    }
}
