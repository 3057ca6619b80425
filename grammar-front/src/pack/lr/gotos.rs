//! Where the gotos of each rule are kept.

use super::grid::Grid;
use super::states::Entry;
use crate::cfg::{Cfg, RuleId};
use crate::util::{CollectVec, IdVec, PutInOrder};
use grammar_runtime::__private::MAX_SPECIALISED;
use std::cmp::Reverse;

/// Where the gotos of one rule are found.
#[derive(Clone, Copy)]
pub(super) enum Goto {
    Never,
    Constant(Entry),
    /// In this of the columns for rules.
    Column(usize),
}

pub(super) struct Gotos {
    pub(super) of_rule: IdVec<RuleId, Goto>,
    /// The number of columns for rules.
    pub(super) columns: usize,
}

impl Gotos {
    /// For a packed table, which gains from columns that mostly hold one value.
    pub(super) fn in_own_columns(cfg: &Cfg, grid: &Grid) -> Self {
        let mut of_rule = cfg.rules.map(|_| Goto::Never);
        for &(rule, entry) in grid.rows.iter().flat_map(|row| &row.gotos) {
            of_rule[rule] = match of_rule[rule] {
                Goto::Never => Goto::Constant(entry),
                Goto::Constant(same) if same == entry => continue,
                _ => Goto::Column(0),
            };
        }
        let mut columns = 0;
        for goto in of_rule.iter_mut().filter(|goto| matches!(goto, Goto::Column(_))) {
            *goto = Goto::Column(columns);
            columns += 1;
        }
        Self { of_rule, columns }
    }

    /// For a dense table. A blank goto is never read, so rules that differ in no row can have one
    /// column. Each rule, the fullest first, takes the first column that it fits.
    pub(super) fn sharing_columns(cfg: &Cfg, grid: &Grid) -> Self {
        let Self { mut of_rule, .. } = Self::in_own_columns(cfg, grid);
        let mut cells = cfg.rules.map(|_| Vec::new());
        for (index, row) in grid.rows.iter().enumerate() {
            row.gotos.iter().for_each(|&(rule, entry)| cells[rule].push((index, entry)));
        }
        let needs_column = |&rule: &RuleId| match of_rule[rule] {
            Goto::Never => false,
            Goto::Constant(_) => cfg.productions.len() > MAX_SPECIALISED,
            Goto::Column(_) => true,
        };
        let mut rules: Vec<RuleId> = cfg.rules.ids().filter(needs_column).collect_vec();
        rules.put_in_order_by(|&rule| Reverse(cells[rule].len()));
        let mut columns: Vec<Vec<Option<Entry>>> = Vec::new();
        for rule in rules {
            let fits = |column: &Vec<Option<Entry>>| {
                cells[rule].iter().all(|&(row, entry)| column[row].is_none_or(|own| own == entry))
            };
            let column = columns.iter().position(fits).unwrap_or(columns.len());
            if column == columns.len() {
                columns.push(vec![None; grid.rows.len()]);
            }
            cells[rule].iter().for_each(|&(row, entry)| columns[column][row] = Some(entry));
            of_rule[rule] = Goto::Column(column);
        }
        Self { of_rule, columns: columns.len() }
    }
}
