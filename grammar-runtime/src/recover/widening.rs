//! Looking for a repair in ever more of the text: at a glance, in a window, and from the origin.

use super::checkpoint::Checkpoint;
use super::find::Finder;
use super::mistakes::{Mistake, mistakes};
use super::patch::{Patch, Place};
use super::repair::{self, Problem};
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::stack::Capacity;
use crate::token::{END, Token};
use alloc::vec::Vec;

impl<'a, A: Automaton, Cap: Capacity, S: Source + Clone> Finder<'a, A, Cap, S> {
    /// Patches the error at the token `fault` by a repair, and gives the mistakes that this undoes.
    pub(super) fn repair(
        &mut self,
        problem: Problem<'_>,
        fault: Token,
        saved: &[Checkpoint<'a, A, Cap, S>],
    ) -> Option<Vec<Mistake>> {
        let (found, told) = match self.repair_at_a_glance(problem, fault, saved) {
            Some(repair) => repair,
            None => {
                self.follow(problem.place)?;
                self.repair_in_full(problem, fault, saved)
            }
        };
        let last = found.last()?;
        let index = self.tally.patched_until.index.max(last.index + last.count);
        found.iter().for_each(|&patch| self.patches.insert(patch));
        self.tally.patched_until = Place { index, patches: self.patches.as_slice().len() };
        Some(told)
    }

    /// A repair that needs little of the text before the error, if there is a convincing one.
    fn repair_at_a_glance(
        &self,
        problem: Problem<'_>,
        fault: Token,
        saved: &[Checkpoint<'a, A, Cap, S>],
    ) -> Option<(Vec<Patch>, Vec<Mistake>)> {
        let (earlier, index) =
            (self.patches.as_slice(), problem.place.index.checked_sub(repair::GLANCE)?);
        if index <= self.checkpoint.reader.place.index {
            return None;
        }
        let start = self.last_before(index, saved).advanced(earlier, Place::before(index))?;
        let found = repair::at_a_glance(&start, earlier, problem)?;
        let told = mistakes(self.last_before(found.first()?.index, saved), earlier, &found, fault);
        (!told.iter().any(|mistake| mistake.opens_before(start.reader.end)))
            .then_some((found, told))
    }

    /// The best repair, if any. Only now does it read far back, and at times from the origin.
    fn repair_in_full(
        &mut self,
        problem: Problem<'_>,
        fault: Token,
        saved: &[Checkpoint<'a, A, Cap, S>],
    ) -> (Vec<Patch>, Vec<Mistake>) {
        let earlier = self.patches.as_slice();
        let mut found = repair::find(&self.checkpoint, earlier, problem);
        let first_index = found.first().map_or(0, |first| first.index);
        let mut told = mistakes(self.last_before(first_index, saved), earlier, &found, fault);
        // A closer belongs anywhere after its opener, however long ago that was.
        let seen_from = &self.checkpoint.reader;
        let is_unseen = told.iter().any(|mistake| mistake.opens_before(seen_from.end));
        let has_blocks = self.origin.parser.syntax.has_blocks();
        if self.origin.reader.place < seen_from.place
            && (is_unseen || (fault.terminal == END && !has_blocks))
            && let further @ [first, ..] = &repair::find(&self.origin, earlier, problem)[..]
        {
            if first.index <= seen_from.place.index {
                self.checkpoint = self.origin.clone();
            }
            found = further.into();
            told = mistakes(&self.checkpoint, earlier, &found, fault);
        }
        (found, told)
    }
}
