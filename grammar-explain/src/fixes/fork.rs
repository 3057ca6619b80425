//! The fix that follows every reading. It loses nothing, so it needs no trial.

use super::{Case, Fix, Fixer, MOST_EDITS};
use crate::cfg::{AlternativeId, RuleId};
use crate::lr::Decision;
use crate::options::{Algorithm, Notation};
use crate::tree::Tree;
use crate::util::{CollectVec, IdSet, join_with};

impl Fixer<'_> {
    pub(super) fn fork(&self, case: Case<'_>) -> Option<Fix> {
        if self.options.notation != Notation::Macro
            || matches!(self.options.algorithm, Algorithm::Ll(_))
        {
            return None;
        }
        let places = self.places_to_fork(case);
        let help = if case.example.is_unifying {
            let [first, second] = self.rivals(case)?.map(|rival| self.place_of(rival));
            format!(
                "to follow both readings, put `#[fork]` before {places}\n\
                 and `#[rank(1)]` before {first}, to take the first where both fit\n\
                 (or before {second}, to take the second)"
            )
        } else {
            format!("to follow both readings until one is left, put `#[fork]` before {places}")
        };
        Some(Fix { help, lost: None })
    }

    /// An alternative of each conflict, or their rules if they are many.
    fn places_to_fork(&self, case: Case<'_>) -> String {
        let (cfg, items) = (&self.tables.cfg, &self.tables.lr.automaton.items);
        let mut marked = IdSet::<AlternativeId>::new(cfg.alternatives.len());
        for conflict in &case.cause.conflicts {
            let reduced = conflict.reductions.iter().map(|&each| items.last(cfg, each));
            let owners = self.owners.productions(conflict.state, reduced);
            let owners = owners.into_iter().map(|id| cfg.alternative_of(id)).collect_vec();
            if let Some(&first) = owners.first()
                && !owners.iter().any(|&owner| marked.contains(owner))
            {
                marked.insert(first);
            }
        }
        if marked.len() <= MOST_EDITS {
            return join_with("and", marked.iter().map(|id| self.place_of(id)));
        }
        let rules = marked.iter().map(|id| cfg.alternatives[id].rule);
        let rules = IdSet::<RuleId>::of(cfg.rules.len(), rules);
        join_with("and", rules.iter().map(|rule| format!("`rule {}`", cfg.rules[rule].name)))
    }

    /// The alternatives whose ranks would decide between the readings. A rank cannot decide
    /// between an alternative and itself, as in `e "+" e "+" e`.
    fn rivals(&self, case: Case<'_>) -> Option<[AlternativeId; 2]> {
        if case.cause.conflicts.iter().any(|conflict| self.overlaps_itself(conflict)) {
            return None;
        }
        let readings = case.example.readings.each_ref();
        let [first, second] = readings.map(|each| Tree::new(&self.tables.cfg, &each.derivation));
        first.topmost_difference(&second)
    }

    /// Whether a production that `conflict` could reduce could also go on.
    fn overlaps_itself(&self, conflict: &Decision) -> bool {
        let (cfg, automaton) = (&self.tables.cfg, &self.tables.lr.automaton);
        automaton.states[conflict.state].kernel.iter().any(|&item| {
            conflict.reductions.contains(&automaton.items.sites[item].production)
                && self.tables.sets.can_start(automaton.items.rest(cfg, item), conflict.terminal)
        })
    }
}
