//! Which readings branch off at a place.

use super::choice::Choice;
use super::state::{CONFIRMING, Effort, Reading, Search};
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::recover::repair::candidate::{Candidate, Progress};
use crate::recover::repair::cost::{self, Cost};
use crate::recover::repair::foresight::Foresight;
use crate::recover::repair::offers::Site;
use crate::recover::repair::runs::Runs;
use crate::token::{END, NONE};
use crate::vocabulary::{Hint, Meant};
use alloc::{boxed::Box, vec::Vec};

/// How many tokens before the error runs of edits may start.
const RUNS_CLOSE: usize = 4;
/// How many readings that are edited already may be edited again at one position.
const SECOND_CHANCES: usize = 6;
/// How many runs are tried at the error, for each terminal and at most; in the middle of a line before
/// it; and for a second mistake.
const TRIES_PER_TERMINAL: usize = 3;
const MOST_TRIES: usize = 128;
const EARLY_TRIES: usize = 16;
const SECOND_TRIES: usize = 32;
/// How many tokens an edit far from the error must let through to be followed.
const FAR_PROBE: usize = 3;

impl<'a, A: Automaton, S: Source + Clone> Search<'_, 'a, A, S> {
    /// Adds the readings that branch off at the position `here`.
    pub(super) fn branch(&mut self, here: usize, is_place: bool) {
        let mut born = Vec::new();
        if !self.effort.is_quick() && self.steps.0 > 0 {
            self.edit_again(here, &mut born);
        }
        if let Effort::Hinted(_) = self.effort {
            // A second edit is nothing unusual where the hint has one.
            born.iter_mut().for_each(|reading| reading.is_doubtful = false);
        }
        if let Some(unedited) = self.unedited.take() {
            let is_free = unedited.may_be_edited(self.scene);
            if is_place && is_free && self.position(&unedited) == here && self.steps.0 > 0 {
                let distance = self.problem.place.index.saturating_sub(unedited.reader.place.index);
                let first = born.len();
                match self.effort {
                    Effort::Hinted(hint) if distance == hint.meant_from => {
                        self.edit_as_meant(&unedited, hint, &mut born);
                    }
                    Effort::Hinted(_) => {}
                    _ => self.edit_first(&unedited, distance, &mut born),
                }
                let price = if distance > 0 { cost::EARLY } else { 0 };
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
        let is_thorough = matches!(self.effort, Effort::Thorough);
        let mut site = Site::for_one_edit(scene, habits, unedited);
        site.is_early = distance > 0;
        self.offer_first(&mut site, distance);
        self.steps -= usize::from(scene.syntax.automaton.terminals());
        let goal = match (is_near, is_thorough) {
            (true, true) => self.problem.place.index + 1,
            (true, false) => self.problem.place.index + CONFIRMING,
            (false, _) => index + FAR_PROBE,
        };
        let next_patch = scene.patches.get(unedited.reader.place.patches);
        let goal = next_patch.map_or(goal, |patch| patch.index.min(goal));
        let first = born.len();
        if is_near && self.foresight.is_none() {
            self.foresight = Some(Foresight::new(unedited, self.problem.place.index + CONFIRMING));
        }
        let survives = |patch, goal| {
            let foreseen =
                self.foresight.as_ref().and_then(|it| it.survives(scene, unedited, patch, goal));
            foreseen.unwrap_or_else(|| unedited.survives(patch, goal))
        };
        Choice::of(self.effort).make(&site, goal, &survives, &mut self.steps, born);
        if is_near {
            site.splits(born);
        }
        // Only at the end of a line is an unusual edit a sign that much more is missing.
        if survey.scope.is_mid_line && !unedited.is_doubtful {
            born[first..].iter_mut().for_each(|reading| reading.is_doubtful = false);
        }
        let ends_line = survey.line_ends.contains(&here) || survey.is_before_suspect(here);
        let has_cut =
            site.offers.iter().any(|offer| offer.patch.is_cut) && site.next.terminal == NONE;
        if is_thorough && (distance <= RUNS_CLOSE || ends_line || has_cut) {
            let tries = TRIES_PER_TERMINAL * usize::from(scene.syntax.automaton.terminals());
            let is_at_line_end = site.is_at_line_end();
            let mut steps = self.steps;
            let mut runs =
                Runs { scene, habits, steps: &mut steps, is_early: distance > 0, found: born };
            if is_at_line_end && is_near {
                runs.closing(unedited);
            }
            let tries = match distance {
                0 => tries.min(MOST_TRIES),
                _ if is_at_line_end => tries.min(MOST_TRIES / 2),
                _ => EARLY_TRIES,
            };
            runs.cheapest(unedited, tries, &|site| self.offer_changes(site, distance));
            self.steps = steps;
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
        // The least cost of those that need no further edit here.
        let is_sound = |reading: &&Reading<'a, A, S>| {
            self.position(reading) == here && self.is_confirmed(reading)
        };
        let mut least = self.live.iter().find(is_sound).map_or(Cost::MAX, |reading| reading.cost);
        for reading in &self.live {
            let is_free = reading.reader.place.patches == scene.patches.len();
            if self.position(reading) != here || chances == 0 {
                continue;
            } else if here >= self.survey.error && is_free && !self.is_confirmed(reading) {
                let next = reading.peek();
                if reading.fits(next) {
                    least = least.min(reading.cost);
                } else if reading.cost <= least.saturating_add(cost::SECOND_CHANCE) {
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
                    let is_far = reading
                        .patches
                        .last()
                        .is_some_and(|last| scene.position_of(last) < self.survey.near);
                    if !is_far || scene.text.is_empty() {
                        runs.cheapest(reading, SECOND_TRIES, &|site| {
                            site.deletion();
                            site.replacements(false);
                            site.cuts();
                        });
                    }
                    if next.terminal == END || (is_far && scene.syntax.is_closer(next.terminal)) {
                        runs.closing(reading);
                    }
                }
            } else if is_before_suspect && reading.may_be_edited(scene) {
                chances -= 1;
                let mut site = Site::new(scene, habits, reading);
                site.insertions(|terminal| scene.syntax.is_closer(terminal));
                for &offer in site.offers.iter().filter(|offer| !offer.starts_line) {
                    if reading.allows(&offer) {
                        let mut edited = reading.clone();
                        born.extend(edited.edit(scene, habits, offer, site.next).map(|()| edited));
                    }
                }
            }
        }
    }
}
