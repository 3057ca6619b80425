//! Checking a fix against the precedence and preferences that the user declared.
//!
//! A table weighs a production against a *terminal*. In `left APP; e: #[prec(APP)] e e, ID`, the
//! terminal `ID` has no level, so `e e • ID` is a conflict. But to shift `ID` is to go on with
//! `e • e`, which has one. The user has said how these group, and a fix must agree.

use crate::cfg::{Associativity, LevelId, Symbol};
use crate::lr::{Action, Decision, StateId};
use crate::tables::Tables;
use crate::util::IdVec;
use std::cmp::Ordering;

/// The level of the operator that a shift in `conflict` goes on with, if the terminal has none.
pub(super) fn level_of_shift(tables: &Tables, conflict: &Decision) -> Option<LevelId> {
    let Tables { cfg, sets, lr, .. } = tables;
    if !conflict.shifts || cfg.terminals[conflict.terminal].level.is_some() {
        return None;
    }
    let items = &lr.automaton.items;
    let mut levels = lr.automaton.states[conflict.state].kernel.iter().filter_map(|&item| {
        let site = items.sites[item];
        let production = &cfg.productions[site.production];
        let is_after_operand = matches!(production.symbols[..site.position], [Symbol::Rule(_)]);
        // A closing bracket may have a level for the sake of some other alternative.
        let is_meant = production.symbols.last()?.rule().is_some()
            || (production.alternatives())
                .any(|id| cfg.alternatives[id].attributes.precedence.is_some());
        let goes_on = sets.can_start(items.rest(cfg, item), conflict.terminal);
        if is_after_operand && is_meant && goes_on { cfg.precedence(site.production) } else { None }
    });
    let first = levels.next()?;
    levels.all(|level| level == first).then_some(first)
}

/// The table of a grammar with a fix, beside that without it.
pub(super) struct Comparison<'a> {
    pub(super) before: &'a Tables,
    pub(super) after: &'a Tables,
    pub(super) counterparts: IdVec<StateId, Option<StateId>>,
}

impl Comparison<'_> {
    /// How the fix settles the cell of `old`, if that is still contested.
    pub(super) fn settled(&self, old: &Decision) -> Option<&Decision> {
        let new = self.after.lr.decision_at(self.counterparts[old.state]?, old.terminal)?;
        (!new.is_conflict()).then_some(new)
    }

    /// Whether the fix overrules a declaration, in a cell that was settled or in one that was open.
    pub(super) fn breaks_a_declaration(&self) -> bool {
        self.before.lr.decisions().any(|old| {
            self.settled(old).is_some_and(|new| match old.is_conflict() {
                true => self.groups_wrongly(old, new.action),
                false => self.overturns(old, new),
            })
        })
    }

    fn overturns(&self, old: &Decision, new: &Decision) -> bool {
        match (old.action, new.action) {
            (Action::Shift(_), Action::Shift(_)) | (Action::Error, Action::Error) => false,
            // Productions are numbered afresh in each table, but their origins last.
            (Action::Reduce(winner), Action::Reduce(new_winner)) => {
                let origin = &self.before.cfg.productions[winner].origin;
                let is_old_winner = |id| self.after.cfg.productions[id].origin == *origin;
                !is_old_winner(new_winner) && new.candidates.iter().any(|&id| is_old_winner(id))
            }
            _ => true,
        }
    }

    fn groups_wrongly(&self, conflict: &Decision, action: Action) -> bool {
        let cfg = &self.before.cfg;
        let [production] = conflict.reductions[..] else { return false };
        let Some(reduced) = cfg.precedence(production) else { return false };
        let Some(shifted) = level_of_shift(self.before, conflict) else { return false };
        match (reduced.cmp(&shifted), cfg.levels[shifted].associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
                !matches!(action, Action::Reduce(_))
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                !matches!(action, Action::Shift(_))
            }
            (Ordering::Equal, Associativity::Nonassoc) => action != Action::Error,
            (Ordering::Equal, Associativity::Precedence) => false,
        }
    }
}
