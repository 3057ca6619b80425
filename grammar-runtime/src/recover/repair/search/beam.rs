//! Moving all readings on together, and dropping those that cannot win.

use super::state::{Effort, Reading, Search};
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::recover::repair::candidate::{Candidate, Progress};
use crate::recover::repair::cost::{self, Cost};
use alloc::vec::Vec;

/// The most readings at one position; and the most over a long stretch without edits.
const WIDTH: usize = 96;
const NARROW: usize = 6;
/// Such a stretch starts this many tokens after the last edit.
const CALM: usize = 4;
/// Strides through it start at this length, and double.
const FIRST_STRIDE: usize = 16;
/// How far past the error readings are compared, as a difference of positions.
const HORIZON: usize = 200_000;

impl<'a, A: Automaton, S: Source + Clone> Search<'_, 'a, A, S> {
    /// The best repair. If it has come to another error, it is not [convincing](Candidate::is_convincing).
    ///
    /// If there is none, `weak` may become one that at least gets past the error.
    pub(in crate::recover::repair) fn run(
        mut self,
        weak: &mut Option<Reading<'a, A, S>>,
    ) -> Option<Reading<'a, A, S>> {
        let (mut calm_for, mut stride) = (CALM, FIRST_STRIDE);
        while let Some(here) = self.hindmost().filter(|&here| !self.is_decided(here)) {
            let is_together = self.readings().all(|reading| self.position(reading) == here);
            let next_place = self.unedited.as_ref().map_or(usize::MAX, |_| self.next_place(here));
            if calm_for >= CALM && is_together && next_place > here {
                stride *= 2;
                self.advance(here, Some(next_place.min(here + stride)));
                self.narrow(stride);
                continue;
            }
            self.habits.hide(here);
            let count = self.live.len();
            self.branch(here, next_place == here);
            (calm_for, stride) =
                (if self.live.len() > count { 0 } else { calm_for + 1 }, FIRST_STRIDE);
            self.advance(here, None);
        }
        *weak = self.weak.take().or(weak.take());
        let confirmed = self.live.iter().position(|reading| self.is_confirmed(reading));
        let Some(mut best) = confirmed.map(|index| self.live.swap_remove(index)) else {
            return self.fallen;
        };
        self.live.iter().for_each(|rival| best.beat(self.scene, rival));
        Some(best)
    }

    /// Keeps fewer readings, the longer the `stride` that they have all just made.
    fn narrow(&mut self, stride: usize) {
        self.live.truncate(if stride > 16 * FIRST_STRIDE { NARROW } else { WIDTH });
        let doublings = Cost::from((stride / FIRST_STRIDE).ilog2());
        let beam = (cost::LATER_ERROR - doublings * cost::TWICE_AS_FAR).max(cost::LEAST_BEAM);
        let least = self.live.iter().map(|reading| reading.cost).min();
        if let (None, Some(least)) = (&self.unedited, least) {
            self.live.retain(|reading| reading.cost <= least + beam);
        }
    }

    fn is_decided(&self, here: usize) -> bool {
        match &self.live[..] {
            _ if here == usize::MAX => true,
            _ if self.unedited.is_some() => false,
            [only] => self.is_confirmed(only) && self.lead <= 0,
            all => {
                let is_together = all.iter().all(|each| self.position(each) == here);
                let is_far = here > self.survey.error + HORIZON;
                (is_together
                    && all.first().is_some_and(|best| best.is_settled() && self.is_confirmed(best)))
                    || (is_far && all.iter().all(|each| self.is_confirmed(each)))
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
        let first_here = self.live.iter().find(|reading| self.position(reading) == here);
        let here_ends = first_here.map_or(usize::MAX, |reading| reading.reader.end);
        let [mut fallen, mut weak]: [Option<Reading<'a, A, S>>; 2] = [None, None];
        let mut tokens = 1;
        for mut reading in core::mem::take(&mut self.live) {
            if self.position(&reading) != here {
                self.live.push(reading);
                continue;
            }
            let was_confirmed = self.is_confirmed(&reading);
            let was_editing = reading.is_editing || here == self.survey.error;
            let index = reading.reader.place.index;
            let progress = go_on(&mut reading);
            tokens = tokens.max(reading.reader.place.index - index);
            if here < self.survey.error {
                reading.taken = 0;
            }
            let rank =
                |reading: &Candidate<'a, A, S>| (scene.position(&reading.reader), -reading.cost);
            match progress {
                Progress::GoesOn | Progress::Accepted => self.live.push(reading),
                Progress::Failed
                    if was_confirmed
                        && !reading.has_joined_wrongly(scene)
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
        if let Some(fallen) = fallen.as_ref().filter(|_| goal.is_none()) {
            // One that gets past this token by a further edit has met the same error. So it is no
            // better than the fallen one for going on, unless it had cost less up to here.
            self.live.retain(|reading| {
                let has_met_it = reading.patches.last().is_some_and(|last| last.after >= here_ends);
                let allowance = if has_met_it { cost::SECOND_MISTAKE } else { cost::LATER_ERROR };
                // One that has taken a long string has paid for text that the fallen one never came to.
                let ahead =
                    scene.text.get(fallen.reader.end..reading.reader.end).unwrap_or_default();
                reading.cost <= fallen.cost + allowance + cost::of_spelling(ahead.len())
            });
        }
        self.weak = weak.or(self.weak.take());
        self.prune();
        self.lead -= tokens as Cost * cost::PROGRESS;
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
        let beam = match self.effort {
            Effort::Glance if all.iter().all(|reading| self.is_confirmed(reading)) => {
                cost::GLANCE_BEAM
            }
            Effort::Glance | Effort::Quick => cost::QUICK_BEAM,
            Effort::Thorough | Effort::Hinted(_) => cost::BEAM,
        };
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
            let first_here = self.live.len() - keys.len();
            let mut kept = keys.iter().zip(&mut self.live[first_here..]);
            if let Some((_, twin)) =
                kept.find(|(other_key, other)| **other_key == key && lexes_like(other))
            {
                twin.beat(self.scene, &reading);
            } else if !is_idle
                && keys.len() < WIDTH
                && reading.cost.saturating_sub(least.max(usual)) <= beam
            {
                least = least.min(reading.cost);
                keys.push(key);
                self.live.push(reading);
            }
        }
    }
}
