//! An LR table by rows, before its cells are numbers.

use super::states::{Entry, States};
use crate::cfg::{RuleId, TerminalId};
use crate::lr::{Action, Decision, Settled, Table};
use crate::util::CollectVec;

pub(super) struct Grid {
    pub(super) rows: Vec<GridRow>,
}

/// The cells of a row that are not blank. Moves and gotos are sorted.
pub(super) struct GridRow {
    pub(super) moves: Vec<(TerminalId, Entry)>,
    pub(super) gotos: Vec<(RuleId, Entry)>,
    /// Where its forks can shift to.
    pub(super) forking_shifts: Vec<Entry>,
}

impl Grid {
    pub(super) fn new(table: &Table, states: &States) -> Self {
        let rows = states.rows.iter().map(|&state| {
            let targets = table.automaton.states[state].gotos.iter();
            let gotos = targets.map(|&(rule, target)| (rule, states.entries[target])).collect_vec();
            let forks =
                table.decisions_in(state).iter().filter(|each| each.settled == Settled::Fork);
            let shifts =
                forks.flat_map(Decision::actions).filter(|each| matches!(each, Action::Shift(_)));
            let forking_shifts = shifts.map(|shift| states.entry(shift)).collect_vec();
            GridRow { moves: states.moves(state), gotos, forking_shifts }
        });
        Self { rows: rows.collect_vec() }
    }
}

impl GridRow {
    pub(super) fn goto(&self, rule: RuleId) -> Option<Entry> {
        self.find(rule).ok().map(|index| self.gotos[index].1)
    }

    /// Gives `rule` a goto, if it has none.
    pub(super) fn fill(&mut self, rule: RuleId, entry: Entry) {
        if let Err(index) = self.find(rule) {
            self.gotos.insert(index, (rule, entry));
        }
    }

    fn find(&self, rule: RuleId) -> Result<usize, usize> {
        self.gotos.binary_search_by_key(&rule, |goto| goto.0)
    }
}
