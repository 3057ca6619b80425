//! What a search holds, and what it can tell of a reading.

use crate::automaton::Automaton;
use crate::drive::Source;
use crate::recover::repair::candidate::Candidate;
use crate::recover::repair::foresight::Foresight;
use crate::recover::repair::problem::Problem;
use crate::recover::repair::scene::Scene;
use crate::recover::repair::{cost::Cost, habits::Habits, runs::Steps, survey::Survey};
use crate::vocabulary::Hint;
use alloc::{boxed::Box, vec::Vec};
use core::num::Saturating;

/// The most steps in which one search makes edits.
const MAX_STEPS: usize = 300_000;
/// Each edit before a fault of more bytes than this would have it lexed again, so none is tried.
const LONG_TOKEN: usize = 1 << 16;
/// The tokens that must parse after the last edit and from the error on, unless the input ends.
pub(super) const CONFIRMING: usize = 3;
/// The most tokens between two edits that a hint means.
const LONGEST_MEANT: usize = 64;

/// Which edits a search tries.
#[derive(Clone, Copy)]
pub(in crate::recover::repair) enum Effort<'s> {
    /// As the next, but of many terminals that could be inserted only the commonest are tried.
    Glance,
    /// One edit, in the statement of the error or at a suspect. Only the likeliest are followed.
    Quick,
    /// Runs of edits too, and more edits for a reading that fails soon.
    Thorough,
    /// What the hint means, and more edits for a reading that fails soon.
    Hinted(&'s Hint<'s>),
}

impl Effort<'_> {
    pub(super) fn is_glance(self) -> bool {
        matches!(self, Self::Glance)
    }

    /// Whether it makes no more than one edit.
    pub(super) fn is_quick(self) -> bool {
        matches!(self, Self::Glance | Self::Quick)
    }
}

pub(super) type Reading<'a, A, S> = Box<Candidate<'a, A, S>>;

pub(in crate::recover::repair) struct Search<'s, 'a, A, S> {
    pub(super) scene: &'s Scene<'s, A>,
    pub(super) problem: &'s Problem<'s>,
    pub(super) survey: &'s Survey<'a, A, S>,
    pub(super) habits: &'s mut Habits,
    pub(super) effort: Effort<'s>,
    pub(super) steps: Steps,
    /// It is filled when the unedited reading comes near the error.
    pub(super) foresight: Option<Foresight>,
    /// The text as it is, until that fails at the error.
    pub(super) unedited: Option<Reading<'a, A, S>>,
    /// In order of position, and then of cost.
    pub(super) live: Vec<Reading<'a, A, S>>,
    /// The best of the repairs that got furthest before they came to another error.
    pub(super) fallen: Option<Reading<'a, A, S>>,
    /// How much cheaper that was than the best that went on, less what those have gained since.
    pub(super) lead: Cost,
    /// The same among those that came to it too soon to count as a repair.
    pub(super) weak: Option<Reading<'a, A, S>>,
}

impl<'s, 'a, A: Automaton, S: Source + Clone> Search<'s, 'a, A, S> {
    pub(in crate::recover::repair) fn new(
        scene: &'s Scene<'s, A>,
        problem: &'s Problem<'s>,
        survey: &'s Survey<'a, A, S>,
        habits: &'s mut Habits,
        effort: Effort<'s>,
    ) -> Self {
        let mut search = Self {
            scene,
            problem,
            survey,
            habits,
            effort,
            steps: Saturating(MAX_STEPS),
            foresight: None,
            unedited: None,
            live: Vec::new(),
            fallen: None,
            lead: 0,
            weak: None,
        };
        search.unedited = Some(survey.unedited(scene, problem.place, search.next_place(0)).into());
        search
    }

    /// The first position from `from` on at which edits are tried.
    pub(super) fn next_place(&self, from: usize) -> usize {
        let for_opener = self.survey.statement.filter(|_| self.survey.lacks_opener);
        self.next_for_any_edit(from).min(for_opener.map_or(usize::MAX, |start| start.max(from)))
    }

    /// The same, without the places at which only an opener is tried.
    pub(super) fn next_for_any_edit(&self, from: usize) -> usize {
        let (survey, is_quick) = (self.survey, self.effort.is_quick());
        let everywhere = match is_quick {
            _ if self.problem.token.span.len() > LONG_TOKEN => survey.error,
            true => survey.likely,
            false => survey.near,
        };
        let suspect = survey.next_suspect(from).filter(|_| !(is_quick && survey.scope.is_local));
        let statement = survey.statement.filter(|&start| start >= from && !is_quick);
        suspect.into_iter().chain(statement).fold(everywhere.max(from), usize::min)
    }

    pub(super) fn readings(&self) -> impl Iterator<Item = &Reading<'a, A, S>> {
        self.unedited.iter().chain(&self.live)
    }

    /// A reading that has accepted the input is past all others.
    pub(super) fn position(&self, reading: &Candidate<'a, A, S>) -> usize {
        if reading.has_accepted { usize::MAX } else { self.scene.position(&reading.reader) }
    }

    pub(super) fn hindmost(&self) -> Option<usize> {
        self.readings().map(|reading| self.position(reading)).min()
    }

    pub(super) fn is_confirmed(&self, reading: &Candidate<'a, A, S>) -> bool {
        let is_half_done =
            matches!(self.effort, Effort::Hinted(hint) if reading.patches.len() < hint.edits());
        let needed = if is_half_done { LONGEST_MEANT } else { CONFIRMING };
        reading.has_accepted
            || (reading.taken >= needed && self.position(reading) > self.survey.past_error)
    }
}
