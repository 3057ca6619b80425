//! Trying a fix on a copy of the grammar, and saying what it does.

use super::declared::Comparison;
use super::{Case, Fix, Fixer};
use crate::Choice;
use crate::causes::Cause;
use crate::cfg::{AlternativeId, Cfg, Symbol, TerminalId};
use crate::lr::{Action, Decision};
use crate::options::{Algorithm, TableOptions};
use crate::routes::Input;
use crate::tables::Tables;
use crate::tree::Tree;
use crate::util::{CollectVec, FastSet, PutInOrder};

/// The most columns of an example that is repeated with brackets. A longer one reads better drawn.
const MAX_GROUPING: usize = 60;

/// What identifies a conflict across builds: its look-ahead and the alternatives that it reduces.
pub(super) type Signature = (TerminalId, Vec<AlternativeId>);

fn signature(tables: &Tables, conflict: &Decision) -> Signature {
    let reductions = conflict.reductions.iter();
    let mut alternatives = reductions.map(|&id| tables.cfg.alternative_of(id)).collect_vec();
    alternatives.put_in_order();
    (conflict.terminal, alternatives)
}

pub(super) fn signatures(tables: &Tables) -> FastSet<Signature> {
    tables.lr.conflicts().map(|conflict| signature(tables, conflict)).collect()
}

/// What came of a change that works.
pub(super) struct Trial {
    pub(super) tables: Tables,
    /// The index of the example's reading that the parser then takes.
    pub(super) reading: Option<usize>,
    /// For each conflict of the cause, what the parser then does, if the cell is still contested.
    pub(super) actions: Vec<Option<Action>>,
    pub(super) lost: Option<Input>,
}

impl Fixer<'_> {
    pub(super) fn build(&mut self, cfg: &Cfg, algorithm: Algorithm) -> Option<Tables> {
        self.builds_left = self.builds_left.checked_sub(1)?;
        Tables::new(cfg, &TableOptions { algorithm, ..self.options }).ok()
    }

    /// Whether no conflict of `cause` is among those that are `left`.
    pub(super) fn is_gone(&self, cause: &Cause<'_>, left: &FastSet<Signature>) -> bool {
        cause.conflicts.iter().all(|conflict| !left.contains(&signature(self.tables, conflict)))
    }

    /// Tries `changed`. It works if it lacks the conflicts of `case`, has no new one, and keeps
    /// what the user declared.
    pub(super) fn trial(&mut self, changed: &Cfg, case: Case<'_>) -> Option<Trial> {
        let tables = self.build(changed, self.options.algorithm)?;
        let left = signatures(&tables);
        if !left.is_subset(&self.known)
            || !self.is_gone(case.cause, &left)
            || tables.ll_conflicts.len() >= self.tables.ll_conflicts.len().max(1)
        {
            return None;
        }
        let counterparts = self.routes.counterparts(&tables);
        let comparison = Comparison { before: self.tables, after: &tables, counterparts };
        if comparison.breaks_a_declaration() {
            return None;
        }
        let reading = reading_taken(&comparison, case);
        let conflicts = case.cause.conflicts.iter();
        let actions = conflicts.map(|each| Some(comparison.settled(each)?.action)).collect_vec();
        let lost = self.losses.find(&self.routes, &case.cause.conflicts, &tables);
        Some(Trial { tables, reading, actions, lost })
    }

    /// The fix that `help` describes, with what it gives on the example.
    pub(super) fn offer(&self, mut help: String, case: Case<'_>, trial: Trial) -> Fix {
        if let Some(reading) = trial.reading {
            help += &format!("\nthis gives {}", self.name_reading(case, reading));
        }
        Fix { help, lost: trial.lost }
    }

    /// Which reading of the example has this index, and how it groups if that tells them apart.
    pub(super) fn name_reading(&self, case: Case<'_>, index: usize) -> String {
        let readings = case.example.readings.each_ref();
        let groupings =
            readings.map(|each| Tree::new(&self.tables.cfg, &each.derivation).grouping());
        let name = ["the first reading", "the second reading"][index];
        if groupings[0] == groupings[1] || groupings[index].chars().count() > MAX_GROUPING {
            name.into()
        } else {
            format!("{name}, `{}`", groupings[index])
        }
    }

    /// The line that says that a fix loses `sentence`.
    pub(super) fn name_loss(&self, sentence: &Input) -> String {
        let cfg = self.cfg;
        let symbols = sentence.terminals.iter().copied().map(Symbol::Terminal).collect_vec();
        let input = match symbols[..] {
            [] => "the empty input".into(),
            _ => format!("`{}`", cfg.spell(&symbols)),
        };
        let entry = match cfg.entries.len() {
            1 => String::new(),
            _ => format!(" by `{}`", cfg.rules[cfg.entries[sentence.entry].rule].name),
        };
        format!("but it loses valid input: {input} would be refused{entry}")
    }
}

/// The index of the reading of an ambiguous example that the fixed table takes.
fn reading_taken(comparison: &Comparison<'_>, case: Case<'_>) -> Option<usize> {
    if !case.example.is_unifying {
        return None;
    }
    let action = comparison.settled(case.conflict)?.action;
    let is_only_reduction = case.conflict.reductions.len() == 1;
    case.example.readings.iter().position(|reading| match (reading.choice, action) {
        (Choice::Shift(_), Action::Shift(_)) => true,
        (Choice::Reduce(old), Action::Reduce(new)) => {
            is_only_reduction
                || comparison.before.cfg.productions[old].origin
                    == comparison.after.cfg.productions[new].origin
        }
        _ => false,
    })
}
