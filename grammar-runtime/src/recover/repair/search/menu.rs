//! Which single edits are offered at a place. The further from the error it lies, the fewer.

use super::state::{Effort, Search};
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::recover::repair::looks::Looks;
use crate::recover::repair::offers::Site;

/// How many tokens before the error any token may be replaced, or swapped with the next.
const CLOSE: usize = 2;
/// How many before it a quick search looks for a slip of the pen in every token.
const SLIPS_CLOSE: usize = 2;
/// And how many before it a glance tries every kind of edit.
const GLANCE_CLOSE: usize = 1;

impl<'a, A: Automaton, S: Source + Clone> Search<'_, 'a, A, S> {
    /// Makes the offers at a `site` of the unedited reading, `distance` tokens before the error.
    pub(super) fn offer_first(&self, site: &mut Site<'_, 'a, A, S>, distance: usize) {
        let (scene, habits, survey, unedited) =
            (self.scene, &*self.habits, self.survey, site.reading);
        let (here, is_thorough) =
            (self.position(unedited), matches!(self.effort, Effort::Thorough));
        let admits_insertion = is_thorough || survey.scope.admits_insertion(distance);
        let is_missing_opener = |terminal| {
            scene.looks(terminal) == Looks::Opener
                && habits.balance.has_spare_closer(scene, terminal)
        };
        if self.next_for_any_edit(here) > here {
            site.insertions(is_missing_opener);
        } else if self.effort.is_glance() && distance > GLANCE_CLOSE && !site.may_start_phrase() {
            // The parser would soon have noticed most mistakes here, but not one of nesting.
            let is_in_mode = unedited.reader.source.modes().0 != 0;
            if admits_insertion {
                site.insertions(|new| {
                    is_in_mode || scene.syntax.is_closer(new) || is_missing_opener(new)
                });
            }
            match scene.looks(site.next.terminal) {
                Looks::Value | Looks::Other => site.cuts(),
                Looks::Sign(_) | Looks::Dot | Looks::Comma => {}
                _ => site.deletion(),
            }
        } else {
            if admits_insertion {
                site.insertions(|_| true);
            }
            self.offer_changes(site, distance);
        }
    }

    /// Makes those among them that do not just insert.
    pub(super) fn offer_changes(&self, site: &mut Site<'_, 'a, A, S>, distance: usize) {
        let (scene, swaps, fault) = (self.scene, self.problem.swaps, self.problem.token);
        let is_near = self.position(site.reading) >= self.survey.near;
        let is_thorough = matches!(self.effort, Effort::Thorough);
        site.deletion();
        // To replace any token with any other seldom beats an insertion or a deletion.
        if is_thorough || distance <= SLIPS_CLOSE || site.may_be_far_slip() {
            site.replacements(is_thorough && distance < CLOSE);
        }
        if swaps && distance < CLOSE {
            site.swap();
        }
        let between = site.next.span.end.min(fault.span.start)..fault.span.start;
        if is_near && (is_thorough || !scene.text_at(between.into()).contains(&b'\n')) {
            site.cuts();
        }
    }
}
