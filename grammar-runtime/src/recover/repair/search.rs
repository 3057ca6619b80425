//! A beam search for the cheapest reading.
//!
//! The unedited reading goes from the first place to the error, and at each place that the survey has
//! listed, edited readings branch from it. All move on together, so that they have paid for the same
//! text when they are compared. One drops out when it fails, falls far behind, or comes to the same
//! configuration as a cheaper one. That usually leaves one within a statement; two that differ in
//! nesting may need the rest of the input.

use super::Problem;
use super::candidate::{ACCEPTED, Candidate, Progress, Scene};
use super::context::is_closer;
use super::cost::{self, Cost};
use super::habits::Habits;
use super::offers::Site;
use super::runs::{Runs, Steps, steps_to_copy};
use super::survey::Survey;
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::error::Edit;
use crate::token::{END, NONE};
use crate::vocabulary::{Hint, Meant};
use alloc::{boxed::Box, vec::Vec};
use core::num::Saturating;

/// The most steps in which one search makes edits.
const MAX_STEPS: usize = 300_000;
/// The tokens that must parse after the last edit and from the error on, unless the input ends.
const CONFIRMING: usize = 3;
/// The most tokens between two edits that a hint means.
const LONGEST_MEANT: usize = 64;
/// The most readings at one position; and the most over a long stretch without edits.
const WIDTH: usize = 96;
const NARROW: usize = 6;
/// Such a stretch starts this many tokens after the last edit.
const CALM: usize = 12;
/// How far past the error readings are compared, as a difference of positions.
const HORIZON: usize = 200_000;
/// How many tokens before the error any token may be replaced, and runs of edits may start.
const CLOSE: usize = 2;
const RUNS_CLOSE: usize = 4;
/// How many readings that are edited already may be edited again at one position.
const SECOND_CHANCES: usize = 6;
/// How many runs are tried for a first mistake, for each terminal and at most; and for a second.
const TRIES_PER_TERMINAL: usize = 3;
const MOST_TRIES: usize = 160;
const SECOND_TRIES: usize = 16;
/// How many tokens an edit far from the error must let through to be followed.
const FAR_PROBE: usize = 3;

/// Which edits a search tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// One edit, on the line of the error or at a suspect.
    Quick,
    /// Runs of edits too, and more edits for a reading that fails soon.
    Thorough,
    /// What the hint means, and more edits for a reading that fails soon.
    Hinted,
}

type Reading<'a, A, S> = Box<Candidate<'a, A, S>>;

pub(super) struct Search<'s, 'a, A, S> {
    scene: &'s Scene<'s, A>,
    problem: &'s Problem<'s>,
    survey: &'s Survey<'a, A, S>,
    habits: &'s mut Habits,
    effort: Effort,
    steps: Steps,
    /// The text as it is, until that fails at the error.
    unedited: Option<Reading<'a, A, S>>,
    /// In order of position, and then of cost.
    live: Vec<Reading<'a, A, S>>,
    /// The best of the repairs that got furthest before they came to another error.
    fallen: Option<Reading<'a, A, S>>,
    /// How much cheaper that was than the best that went on, less what those have gained since.
    lead: Cost,
    /// The same among those that came to it too soon to count as a repair.
    weak: Option<Reading<'a, A, S>>,
}

impl<'s, 'a, A: Automaton, S: Source + Clone> Search<'s, 'a, A, S> {
    pub(super) fn new(
        scene: &'s Scene<'s, A>,
        problem: &'s Problem<'s>,
        survey: &'s Survey<'a, A, S>,
        habits: &'s mut Habits,
        effort: Effort,
    ) -> Self {
        let (steps, unedited) = (Saturating(MAX_STEPS), Some(Box::new(survey.unedited.clone())));
        Self {
            scene,
            problem,
            survey,
            habits,
            effort,
            steps,
            unedited,
            live: Vec::new(),
            fallen: None,
            lead: 0,
            weak: None,
        }
    }

    /// The best repair. If it has come to another error, it is not [convincing](Candidate::is_convincing).
    ///
    /// If there is none, `weak` may become one that at least gets past the error.
    pub(super) fn run(mut self, weak: &mut Option<Reading<'a, A, S>>) -> Option<Reading<'a, A, S>> {
        let (mut calm_for, mut stride) = (CALM, 16);
        while let Some(here) = self.hindmost().filter(|&here| !self.is_decided(here)) {
            let is_together = self.readings().all(|reading| self.position(reading) == here);
            let next_place = self
                .unedited
                .as_ref()
                .map_or(usize::MAX, |_| self.survey.next_place(here, self.near()));
            if calm_for >= CALM && is_together && next_place > here {
                stride *= 2;
                self.advance(here, Some(next_place.min(here + stride)));
                self.live.truncate(if stride > 256 { NARROW } else { WIDTH });
                continue;
            }
            self.habits.hide(here);
            let count = self.live.len();
            self.branch(here, next_place == here);
            (calm_for, stride) = (if self.live.len() > count { 0 } else { calm_for + 1 }, 16);
            self.advance(here, None);
        }
        *weak = self.weak.take().or(weak.take());
        let confirmed = self.live.iter().position(|reading| self.is_confirmed(reading));
        confirmed.map(|index| self.live.swap_remove(index)).or(self.fallen)
    }

    /// The position from which every place is tried.
    fn near(&self) -> usize {
        if self.effort == Effort::Quick { self.survey.last_line } else { self.survey.near }
    }

    fn readings(&self) -> impl Iterator<Item = &Reading<'a, A, S>> {
        self.unedited.iter().chain(&self.live)
    }

    /// A reading that has accepted the input is past all others.
    fn position(&self, reading: &Candidate<'a, A, S>) -> usize {
        if reading.taken == ACCEPTED { usize::MAX } else { self.scene.position(&reading.reader) }
    }

    fn hindmost(&self) -> Option<usize> {
        self.readings().map(|reading| self.position(reading)).min()
    }

    fn is_confirmed(&self, reading: &Candidate<'a, A, S>) -> bool {
        let edits =
            |hint: &Hint<'_>| hint.meant.iter().filter(|&&step| step != Meant::Keep).count();
        let is_half_done = self.effort == Effort::Hinted
            && self.problem.hint.is_some_and(|hint| reading.patches.len() < edits(hint));
        reading.taken >= if is_half_done { LONGEST_MEANT } else { CONFIRMING }
            && self.position(reading) > self.survey.past_error
    }

    fn is_decided(&self, here: usize) -> bool {
        match &self.live[..] {
            _ if here == usize::MAX => true,
            _ if self.unedited.is_some() => false,
            [only] => self.is_confirmed(only),
            all => {
                here > self.survey.error + HORIZON && all.iter().all(|each| self.is_confirmed(each))
            }
        }
    }

    /// Adds the readings that branch off at the position `here`.
    fn branch(&mut self, here: usize, is_place: bool) {
        let mut born = Vec::new();
        if self.effort != Effort::Quick && self.steps.0 > 0 {
            self.edit_again(here, &mut born);
        }
        if let Some(unedited) = self.unedited.take() {
            // An older patch that is due here must keep its place.
            let next_patch = self.scene.patches.get(unedited.reader.place.patches);
            let is_free = next_patch.is_none_or(|patch| patch.index > unedited.reader.place.index);
            if is_place && is_free && self.position(&unedited) == here && self.steps.0 > 0 {
                let distance = self.problem.place.index - unedited.reader.place.index;
                let first = born.len();
                match self.problem.hint {
                    Some(hint) if self.effort == Effort::Hinted && distance == hint.meant_from => {
                        self.edit_as_meant(&unedited, hint, &mut born);
                    }
                    _ if self.effort == Effort::Hinted => {}
                    _ => self.edit_first(&unedited, distance, &mut born),
                }
                let price = (distance.min(1_000) as Cost * cost::DISTANCE).min(cost::MOST_DISTANCE);
                born[first..].iter_mut().for_each(|reading| reading.cost += price);
            }
            self.unedited = Some(unedited);
        }
        self.live.append(&mut born);
    }

    /// Edits the `unedited` reading, which is `distance` tokens before the error.
    fn edit_first(
        &mut self,
        unedited: &Candidate<'a, A, S>,
        distance: usize,
        born: &mut Vec<Reading<'a, A, S>>,
    ) {
        let (scene, habits, survey) = (self.scene, &*self.habits, self.survey);
        let (here, index) = (self.position(unedited), unedited.reader.place.index);
        let is_near = here >= survey.near;
        let is_thorough = self.effort == Effort::Thorough;
        let (swaps, fault) = (self.problem.swaps, self.problem.token);
        let extras = |site: &mut Site<'_, 'a, A, S>| {
            site.deletion();
            site.replacements(distance < CLOSE);
            if swaps && distance < CLOSE {
                site.swap();
            }
            let between = site.next.span.end.min(fault.span.start)..fault.span.start;
            if is_near && (is_thorough || !scene.text_at(between.into()).contains(&b'\n')) {
                site.cuts();
            }
        };
        let mut site = Site::new(scene, habits, unedited);
        site.is_early = distance > 0;
        site.insertions();
        extras(&mut site);
        self.steps -= usize::from(scene.syntax.automaton.terminals());
        let next_patch = scene.patches.get(unedited.reader.place.patches);
        let goal = if is_near { self.problem.place.index + 1 } else { index + FAR_PROBE };
        let goal = next_patch.map_or(goal, |patch| patch.index.min(goal));
        for &offer in &site.offers {
            // A cut changes which tokens there are, so their indices say nothing.
            let goal = if offer.patch.is_cut { 0 } else { goal };
            self.steps -= steps_to_copy(unedited) + site.next.span.len() / 64;
            if self.steps.0 > 0 && unedited.fails_before(offer.patch, goal).is_none() {
                let mut edited = Box::new(unedited.clone());
                born.extend(edited.edit(scene, habits, offer, site.next).map(|()| edited));
            }
        }
        let ends_line = survey.line_ends.contains(&here) || survey.is_before_suspect(here);
        let has_cut =
            site.offers.iter().any(|offer| offer.patch.is_cut) && site.next.terminal == NONE;
        if is_thorough && (distance <= RUNS_CLOSE || ends_line || has_cut) {
            let tries = TRIES_PER_TERMINAL * usize::from(scene.syntax.automaton.terminals());
            let is_at_line_end = site.is_at_line_end();
            let mut runs =
                Runs { scene, habits, steps: &mut self.steps, is_early: distance > 0, found: born };
            if is_at_line_end && is_near {
                runs.closing(unedited);
            }
            let share = if distance == 0 || is_at_line_end { 1 } else { 2 };
            runs.cheapest(unedited, tries.min(MOST_TRIES) / share, &extras);
        }
    }

    /// Adds a reading for each edit of a hint, which has made all up to that one.
    fn edit_as_meant(
        &mut self,
        unedited: &Candidate<'a, A, S>,
        hint: &Hint<'_>,
        born: &mut Vec<Reading<'a, A, S>>,
    ) {
        let mut reading = Box::new(unedited.clone());
        for &step in hint.meant {
            if step == Meant::Keep {
                // A phrase may stand for this token of the example, so the search can finish it.
                born.push(reading.clone());
                if reading.step(self.scene, self.habits) != Progress::GoesOn {
                    return;
                }
                continue;
            }
            let mut site = Site::new(self.scene, self.habits, &reading);
            site.meant(step);
            let (next, Some(mut offer)) = (site.next, site.offers.pop()) else { return };
            offer.price = 0;
            if reading.edit(self.scene, self.habits, offer, next).is_none() {
                return;
            }
        }
        born.push(reading);
    }

    /// Gives the best readings that are about to fail, or are still badly indented, another edit.
    fn edit_again(&mut self, here: usize, born: &mut Vec<Reading<'a, A, S>>) {
        let (scene, habits) = (self.scene, &*self.habits);
        let is_before_suspect = self.survey.is_before_suspect(here);
        let mut chances = SECOND_CHANCES;
        for reading in &self.live {
            let is_free = reading.reader.place.patches == scene.patches.len();
            if self.position(reading) != here || chances == 0 {
                continue;
            } else if here >= self.survey.error && is_free && !self.is_confirmed(reading) {
                let next = reading.peek();
                if !reading.fits(next) {
                    chances -= 1;
                    let mut runs = Runs {
                        scene,
                        habits,
                        steps: &mut self.steps,
                        is_early: false,
                        found: born,
                    };
                    // An edit that lies far back and has not helped is for another error, unless this
                    // one is about nesting too.
                    let is_far =
                        reading.patches.last().is_some_and(|last| last.after < self.survey.near);
                    if !is_far || scene.text.is_empty() {
                        runs.cheapest(reading, SECOND_TRIES, &|site| {
                            site.deletion();
                            site.replacements(false);
                            site.cuts();
                        });
                    }
                    if next.terminal == END || (is_far && is_closer(scene.syntax, next.terminal)) {
                        runs.closing(reading);
                    }
                }
            } else if is_before_suspect
                && scene
                    .patches
                    .get(reading.reader.place.patches)
                    .is_none_or(|patch| patch.index > reading.reader.place.index)
            {
                chances -= 1;
                let mut site = Site::new(scene, habits, reading);
                site.insertions();
                for &offer in site.offers.iter().filter(|offer| !offer.starts_line) {
                    if let Edit::Insert { terminal, .. } = offer.patch.edit
                        && is_closer(scene.syntax, terminal)
                    {
                        let mut edited = reading.clone();
                        born.extend(edited.edit(scene, habits, offer, site.next).map(|()| edited));
                    }
                }
            }
        }
    }

    /// Moves the readings at `here` on by one token, or to the position `goal`.
    fn advance(&mut self, here: usize, goal: Option<usize>) {
        let (scene, habits) = (self.scene, &*self.habits);
        let go_on = |reading: &mut Candidate<'a, A, S>| match goal {
            Some(goal) => reading.stride(scene, habits, goal),
            None => reading.step(scene, habits),
        };
        if self.unedited.as_ref().is_some_and(|unedited| self.position(unedited) == here) {
            self.unedited.take_if(|unedited| go_on(unedited) != Progress::GoesOn);
        }
        let [mut fallen, mut weak]: [Option<Reading<'a, A, S>>; 2] = [None, None];
        for mut reading in core::mem::take(&mut self.live) {
            if self.position(&reading) != here {
                self.live.push(reading);
                continue;
            }
            let (was_confirmed, index) = (self.is_confirmed(&reading), reading.reader.place.index);
            let was_editing = reading.is_editing || here == self.survey.error;
            let progress = go_on(&mut reading);
            if here >= self.survey.error {
                reading.taken += reading.reader.place.index - index;
            }
            let rank =
                |reading: &Candidate<'a, A, S>| (scene.position(&reading.reader), -reading.cost);
            match progress {
                Progress::GoesOn => self.live.push(reading),
                Progress::Accepted => {
                    reading.taken = ACCEPTED;
                    self.live.push(reading);
                }
                Progress::Failed
                    if was_confirmed
                        && fallen.as_ref().is_none_or(|best| rank(&reading) > rank(best)) =>
                {
                    reading.is_doubtful = true;
                    fallen = Some(reading);
                }
                Progress::Failed if here >= self.survey.past_error && !was_editing => {
                    weak = weak.take().filter(|best| best.cost <= reading.cost).or(Some(reading));
                }
                Progress::Failed => {}
            }
        }
        self.weak = weak.or(self.weak.take());
        self.prune();
        self.lead = if goal.is_some() { 0 } else { self.lead - cost::PROGRESS };
        if let Some(fallen) = fallen.filter(|_| self.lead <= 0) {
            self.lead = self.live.first().map_or(0, |best| best.cost - fallen.cost).min(cost::BEAM);
            self.fallen = Some(fallen);
        }
    }

    /// Drops each reading that cannot become the best.
    fn prune(&mut self) {
        let mut all = core::mem::take(&mut self.live);
        all.sort_by_key(|reading| (self.position(reading), reading.cost));
        let unedited =
            self.unedited.as_ref().map(|each| (self.position(each), each.syntactic_key()));
        // Before the error, the best may yet fail there. So none is dropped for being far behind that.
        let usual = self.unedited.as_ref().map_or(Cost::MIN, |each| each.cost + cost::BEAM / 2);
        // The position in hand, the least cost there, and the keys of the readings that are kept.
        let (mut position, mut least, mut keys) = (None, 0, Vec::new());
        for reading in all {
            if position.replace(self.position(&reading)) != Some(self.position(&reading)) {
                least = Cost::MAX;
                keys.clear();
            }
            let key = (reading.syntactic_key(), reading.costing_key());
            // One that is like the unedited reading again will fail as that does.
            let lexes_like =
                |other: &Reading<'a, A, S>| reading.reader.source.is_like(&other.reader.source);
            let is_idle = unedited == position.zip(Some(key.0))
                && reading.taken == 0
                && self.unedited.as_ref().is_some_and(lexes_like);
            let mut kept = keys.iter().zip(&self.live[self.live.len() - keys.len()..]);
            let is_twin = kept.any(|(other_key, other)| *other_key == key && lexes_like(other));
            if !is_idle
                && !is_twin
                && keys.len() < WIDTH
                && reading.cost.saturating_sub(least.max(usual)) <= cost::BEAM
            {
                least = least.min(reading.cost);
                keys.push(key);
                self.live.push(reading);
            }
        }
    }
}
