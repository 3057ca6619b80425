//! How far a reading can be trusted, and so whether a longer search is called for.

use super::candidate::{Candidate, Progress};
use super::context::is_fixed;
use super::cost;
use super::habits::Habits;
use super::scene::Scene;
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::error::{Edit, Fault};
use crate::recover::patch::{Patch, Place};
use crate::token::{END, Token};

/// How many tokens after a repair must parse for it to be taken without a look at longer ones.
const CONVINCING: usize = 20_000;
/// A later error within so many tokens may be due to a wrong repair. So may one at a closer.
const SOON: usize = 40;
/// A reading is [settled](Candidate::is_settled) by those tokens and so many lines.
const SETTLING_LINES: usize = 2;
/// In the hope of that, it reads so many hops of so many tokens.
const SETTLING_HOPS: usize = 16;
const HOP: usize = 12;

impl<A: Automaton, S: Source + Clone> Candidate<'_, A, S> {
    /// Notes that it has beaten `rival`, which has read as far.
    pub(super) fn beat(&mut self, scene: &Scene<'_, A>, rival: &Self) {
        let is_same = match (&self.patches[..], &rival.patches[..]) {
            ([own], [other]) => come_to_the_same(own, other),
            _ => false,
        };
        let allowance = match rival.patches.first().map(|patch| patch.edit) {
            Some(Edit::Insert { terminal, .. }) if is_fixed(scene.syntax, terminal) => 0,
            _ => cost::WEAK_RIVAL,
        };
        let margin = if is_same { rival.margin } else { rival.cost - self.cost + allowance };
        self.margin = self.margin.min(margin);
    }

    /// Whether the lines after its last edit are indented as they should be.
    ///
    /// Had it opened or closed too much, the parser might tell only at the end of input. But the very
    /// next lines would stand wrong.
    pub(super) fn is_settled(&self) -> bool {
        self.taken >= SOON && self.calm_lines >= Some(SETTLING_LINES)
    }

    /// Whether it has run lines of a layout together that do not look like one.
    ///
    /// That gets it past many a mistake. But if it then fails, all later lines would be errors too.
    pub(super) fn has_joined_wrongly(&self, scene: &Scene<'_, A>) -> bool {
        scene.syntax.has_blocks() && self.calm_lines.is_none()
    }

    /// Whether nothing about it is odd, and it cannot be the cause of the next error.
    pub(super) fn is_convincing(&self, scene: &Scene<'_, A>, habits: &Habits) -> bool {
        if self.is_doubtful || self.has_accepted || self.is_settled() {
            return !self.is_doubtful;
        }
        let mut ahead = self.clone();
        for _ in 0..SETTLING_HOPS {
            match ahead.hop(scene, habits, HOP) {
                Progress::GoesOn if ahead.is_settled() => return true,
                Progress::GoesOn if ahead.calm_lines.is_some() => {}
                _ => break,
            }
        }
        let (mut parser, mut reader) = (self.parser.clone(), self.reader.clone());
        let start = reader.place.index;
        let outcome =
            parser.recognise(reader.patched(scene.patches, Place::before(start + CONVINCING)));
        let Err(Fault { token: Token { terminal, .. }, .. }) = outcome else { return true };
        let [_, _, dedent] = scene.syntax.recovery.layout;
        let is_nesting = terminal == END || terminal == dedent || scene.syntax.is_closer(terminal);
        reader.place.index > start + SOON && !is_nesting
    }
}

/// It makes no difference at which end a row of equal tokens gains or loses one.
fn come_to_the_same(one: &Patch, other: &Patch) -> bool {
    one.index.abs_diff(other.index) <= 1
        && match (one.edit, other.edit) {
            (Edit::Insert { terminal, .. }, Edit::Insert { terminal: other, .. }) => {
                terminal == other
            }
            (Edit::Delete { terminal, .. }, Edit::Delete { terminal: other, .. }) => {
                terminal == other
            }
            _ => false,
        }
}
