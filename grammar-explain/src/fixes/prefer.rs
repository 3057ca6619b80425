//! The fixes that let one side of a conflict always win.

use super::{Case, Fix, Fixer, MOST_EDITS};
use crate::cfg::AlternativeId;
use crate::lr::{Action, Decision};
use crate::util::{IdSet, join_with};
use crate::warnings::never_reduced;

/// The most reductions of one conflict that are each offered as its winner.
const MOST_REDUCTIONS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Shift,
    /// The reduction with this index.
    Reduce(usize),
}

impl Fixer<'_> {
    /// A fix for each side that `#[prefer]` can make win.
    pub(super) fn preferences(&mut self, case: Case<'_>) -> Vec<Fix> {
        let conflict = case.conflict;
        let reductions = (0..conflict.reductions.len().min(MOST_REDUCTIONS)).map(Side::Reduce);
        let sides = conflict.shifts.then_some(Side::Shift).into_iter().chain(reductions);
        let (mut tried, mut fixes) = (Vec::new(), Vec::new());
        for side in sides {
            let winners = case.cause.conflicts.iter().flat_map(|each| self.winners(each, side));
            let winners = IdSet::<AlternativeId>::of(self.cfg.alternatives.len(), winners);
            if (1..=MOST_EDITS).contains(&winners.len()) && !tried.contains(&winners) {
                fixes.extend(self.preference(case, side, &winners));
                tried.push(winners);
            }
        }
        fixes
    }

    /// The alternatives to prefer so that `side` wins `conflict`.
    fn winners(&self, conflict: &Decision, side: Side) -> Vec<AlternativeId> {
        let (cfg, automaton) = (&self.tables.cfg, &self.tables.lr.automaton);
        let (owners, state) = (&self.owners, conflict.state);
        if let Side::Reduce(index) = side {
            let item = conflict.reductions.get(index).map(|&id| automaton.items.last(cfg, id));
            return owners.alternatives(state, item);
        }
        // Where the rule to reduce could shift itself, that is the plainest place.
        let reduced = cfg.productions[conflict.reductions[0]].rule;
        let mut items = owners.shifting(state, conflict.terminal);
        items.retain(|&item| automaton.items.rule(cfg, item) == reduced);
        if items.is_empty() {
            items = owners.continuing(&self.tables.sets, state, conflict.terminal);
            items.retain(|item| automaton.states[state].kernel.contains(item));
        }
        owners.alternatives(state, items)
    }

    fn preference(
        &mut self,
        case: Case<'_>,
        side: Side,
        winners: &IdSet<AlternativeId>,
    ) -> Option<Fix> {
        let is_on_side = |side| {
            self.winners(case.conflict, side).into_iter().any(|winner| winners.contains(winner))
        };
        let is_against_shift = case.conflict.shifts && side != Side::Shift;
        let effect = match side {
            Side::Shift => "to always shift".into(),
            // An alternative that is on both sides is greedy, so it would shift.
            Side::Reduce(_) if is_against_shift && is_on_side(Side::Shift) => return None,
            Side::Reduce(_) if is_against_shift && case.conflict.reductions.len() == 1 => {
                "to always reduce".into()
            }
            // Both readings are of one alternative, so its greed decides and not their order.
            Side::Reduce(index) if is_on_side(Side::Reduce(usize::from(index == 0))) => {
                "to let the earlier part take all that it can".into()
            }
            Side::Reduce(index) => {
                let cfg = &self.tables.cfg;
                let rule = cfg.productions[case.conflict.reductions[index]].rule;
                format!("to always reduce to `{}`", cfg.rules[rule].name)
            }
        };
        let mut changed = self.cfg.clone();
        winners.iter().for_each(|winner| changed.alternatives[winner].attributes.preferred = true);
        let trial = self.trial(&changed, case)?;
        // A winner of one conflict may be on the other side of the next, and "always" be untrue.
        let is_on_other_side = |action: &Action| match action {
            Action::Shift(_) => side != Side::Shift,
            Action::Reduce(_) | Action::Error => side == Side::Shift,
        };
        if trial.actions.iter().flatten().any(is_on_other_side) {
            return None;
        }
        // Nobody means every `else` to be refused.
        if is_against_shift
            && trial.lost.is_some()
            && never_reduced(&trial.tables).len() > never_reduced(self.tables).len()
        {
            return None;
        }
        let places = join_with("and", winners.iter().map(|winner| self.place_of(winner)));
        Some(self.offer(format!("{effect}, put `#[prefer]` before {places}"), case, trial))
    }
}
