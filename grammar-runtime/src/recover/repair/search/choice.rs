//! Which of the single edits at one place are worth following.
//!
//! Between two operands, dozens of operators fit. To follow each costs far more than to estimate it.

use super::state::{Effort, Reading};
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::error::Edit;
use crate::recover::patch::Patch;
use crate::recover::repair::candidate::Offer;
use crate::recover::repair::context::{Gap, Seen};
use crate::recover::repair::cost::{BIT, Cost};
use crate::recover::repair::offers::Site;
use crate::recover::repair::runs::{Steps, steps_to_copy};
use alloc::{boxed::Box, vec::Vec};
use core::cmp::Reverse;

/// Limits on the edits that are followed. Those of brackets and cuts are not subject to them, as the
/// next token cannot tell which bracket is missing, or where a string ends.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// How many are estimated, the commonest terminals first.
    shortlist: usize,
    /// How many of those are followed, and how much more than the best they may cost.
    room: usize,
    slack: Cost,
    /// Whether it leaves out those that are [far-fetched](is_far_fetched).
    is_hasty: bool,
}

impl Choice {
    pub(super) fn of(effort: Effort<'_>) -> Self {
        let quick = Self { shortlist: usize::MAX, room: 6, slack: 10 * BIT, is_hasty: false };
        match effort {
            Effort::Glance => Self { shortlist: 10, room: 4, slack: 6 * BIT, is_hasty: true },
            Effort::Quick => quick,
            Effort::Thorough | Effort::Hinted(_) => Self { room: 32, slack: 32 * BIT, ..quick },
        }
    }

    /// Adds to `born` the best offers of `site` with which the reading `survives` up to the index `goal`.
    pub(super) fn make<'a, A: Automaton, S: Source + Clone>(
        self,
        site: &Site<'_, 'a, A, S>,
        goal: usize,
        survives: &dyn Fn(Patch, usize) -> bool,
        steps: &mut Steps,
        born: &mut Vec<Reading<'a, A, S>>,
    ) {
        let Site { scene, habits, reading, next, .. } = *site;
        // Whether the parse goes on after an offer.
        let mut follow = |offer: Offer| {
            let is_cut = offer.patch.is_cut;
            *steps -= steps_to_copy(reading) + next.span.len() / 64;
            // A cut changes which tokens there are, so their indices say nothing.
            let goal = if is_cut { 0 } else { goal };
            if (steps.0 == 0 && !is_cut) || !survives(offer.patch, goal) {
                return false;
            }
            let mut edited = Box::new(reading.clone());
            edited.edit(scene, habits, offer, next).map(|()| born.push(edited)).is_some()
        };
        let mut others = Vec::new();
        for offer in &site.offers {
            // Away from the error, the parse soon tells which few insertions fit.
            let is_one_of_many = !site.is_early || offer.patch.count > 0;
            if is_one_of_many && !offer.patch.is_cut && !moves_bracket(site, offer) {
                others.push(offer);
            } else if !(self.is_hasty && is_far_fetched(site, offer)) && reading.allows(offer) {
                follow(*offer);
            }
        }
        if others.len() > self.shortlist {
            let frequency = |offer: &Offer| match offer.patch.edit {
                Edit::Insert { terminal, .. } => habits.frequencies.count(terminal),
                _ => u32::MAX,
            };
            others.sort_by_key(|offer| Reverse(frequency(offer)));
        }
        let allowed = others.into_iter().filter(|offer| reading.allows(offer)).take(self.shortlist);
        let mut ranked = Vec::from_iter(allowed.map(|offer| (0, offer)));
        if ranked.len() > 2 {
            ranked.iter_mut().for_each(|(cost, offer)| *cost = estimate(site, offer));
            ranked.sort_by_key(|&(cost, _)| cost);
        }
        let (mut room, mut ceiling) = (self.room, Cost::MAX);
        for (cost, &offer) in ranked {
            if room > 0 && cost <= ceiling && follow(offer) {
                (room, ceiling) = (room - 1, ceiling.min(cost + self.slack));
            }
        }
    }
}

/// About what `offer` costs together with the next token.
fn estimate<A, S>(site: &Site<'_, '_, A, S>, offer: &Offer) -> Cost {
    let Site { scene, habits, reading, next, seen, .. } = *site;
    let (mut context, mut gaps) = (reading.context, reading.gaps);
    let tokens = match offer.patch.edit {
        Edit::Insert { terminal, .. } => {
            let own = habits.terminal(&context, terminal).max(0)
                + habits.hide_gap(&context, &mut gaps, terminal, offer.starts_line);
            context.add(scene.syntax, Seen::inserted(terminal, seen.gap, offer.starts_line));
            own + habits.terminal(&context, seen.terminal)
                + habits.appearance(&context, gaps, seen, next.span.len())
        }
        Edit::Replace { new, .. } => habits.terminal(&context, new),
        Edit::Delete { .. } | Edit::Swap { .. } => 0,
    };
    offer.price + tokens
}

fn moves_bracket<A, S>(site: &Site<'_, '_, A, S>, offer: &Offer) -> bool {
    let is_bracket = |terminal| site.scene.syntax.closer(terminal).is_some();
    match offer.patch.edit {
        Edit::Insert { terminal, .. } => is_bracket(terminal),
        Edit::Delete { .. } => is_bracket(site.next.terminal),
        Edit::Replace { new, .. } => is_bracket(new) && is_bracket(site.next.terminal),
        Edit::Swap { .. } => false,
    }
}

/// Whether `offer` inserts an opener that nothing closes, or within a line a terminal that the text does not use.
fn is_far_fetched<A: Automaton, S: Source + Clone>(
    site: &Site<'_, '_, A, S>,
    offer: &Offer,
) -> bool {
    let Edit::Insert { terminal, .. } = offer.patch.edit else { return false };
    match moves_bracket(site, offer) {
        true => site.is_unmatched_opener(terminal),
        false => site.seen.gap != Gap::LineBreak && site.habits.frequencies.is_unheard_of(terminal),
    }
}
