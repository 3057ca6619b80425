//! LL tables.

use super::MAX_GRID_SYMBOLS;
use super::deeper::{self, Cell};
use crate::Failure;
use crate::commands::{classify, counted};
use crate::output::Output;
use crate::read::Source;
use crate::views::{self, Grid};
use grammar_core::cfg::{Cfg, RuleKind, Sets, Symbol, TerminalId};
use grammar_core::ll;
use grammar_core::tables::Tables;
use serde_json::{Map, Value, json};

/// Whether `cfg` has no conflict with `most` terminals of look-ahead, though it is not rewritten.
pub(in crate::commands) fn fits_as_written(cfg: &Cfg, most: usize) -> bool {
    classify::least_lookahead(cfg).is_some_and(|needed| needed <= most)
}

pub(super) fn show(
    source: &Source,
    most: usize,
    is_transformed: bool,
    output: &mut Output,
) -> Result<(), Failure> {
    let (cfg, table) = if is_transformed {
        let parser = source.tables()?.ll.expect("an LL algorithm gives an LL parser");
        (parser.cfg, parser.table)
    } else {
        let written = source.written()?;
        let cfg = classify::with_loops(written).unwrap_or_else(|| written.clone());
        let table = ll::Table::new(&cfg, &Sets::new(&cfg));
        (cfg, table)
    };
    let mut cells = deeper::cells(&cfg, &table, most);
    cells.retain(|cell| cfg.rules[cell.rule].kind != RuleKind::Accept);
    let view = View { cfg: &cfg, cells: &cells };
    let conflicts = view.conflicts().count();
    // `check` judges the rewritten grammar, which is what the parser runs.
    let rewritten = source.buildable().filter(|_| conflicts > 0 && !is_transformed);
    let rewritten = rewritten.and_then(|cfg| Tables::new(cfg, &source.options).ok());
    let fits_once_transformed = rewritten.is_some_and(|tables| tables.is_free_of_conflicts());
    if output.is_json {
        let mut value = view.json();
        value["fits_once_transformed"] = (fits_once_transformed || conflicts == 0).into();
        return output.json(&value);
    }
    output.table(&view.grid().unwrap_or_else(|| view.list()))?;
    let remark = if fits_once_transformed {
        " as written, and none once transformed: see --transformed"
    } else {
        ""
    };
    output.line(format!("\n{}{remark}", counted(conflicts, "conflict")))?;
    for cell in cells.iter().filter(|cell| cell.productions.len() > 1) {
        let remark = if cell.is_conflict {
            ""
        } else {
            " (no conflict, as the parser knows where the rule is used)"
        };
        let (row, column) = (&cfg.rules[cell.rule].name, view.column(&cell.lookahead));
        output.line(format!("  in row {row}, column {column}: {}{remark}", view.text(cell)))?;
    }
    Ok(())
}

struct View<'a> {
    cfg: &'a Cfg,
    cells: &'a [Cell],
}

impl View<'_> {
    fn conflicts(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| cell.is_conflict)
    }

    fn rows(&self) -> impl Iterator<Item = (&str, &[Cell])> {
        let rows = self.cells.chunk_by(|a, b| a.rule == b.rule);
        rows.map(|row| (&*self.cfg.rules[row[0].rule].name, row))
    }

    fn column(&self, lookahead: &[TerminalId]) -> String {
        self.cfg.spell(&lookahead.iter().copied().map(Symbol::Terminal).collect::<Vec<_>>())
    }

    fn text(&self, cell: &Cell) -> String {
        views::ll_cell(self.cfg, &cell.productions)
    }

    /// The grid, unless it is too wide.
    fn grid(&self) -> Option<Grid> {
        let mut columns: Vec<_> = self.cells.iter().map(|cell| &cell.lookahead[..]).collect();
        let place = |&terminal: &TerminalId| {
            (terminal == TerminalId::END, terminal == TerminalId::ERROR, terminal)
        };
        columns.sort_by_cached_key(|column| column.iter().map(place).collect::<Vec<_>>());
        columns.dedup();
        if columns.len().max(self.cfg.terminals.len()) > MAX_GRID_SYMBOLS / 2 {
            return None;
        }
        let heading =
            [String::new()].into_iter().chain(columns.iter().map(|column| self.column(column)));
        let rows = self.rows().map(|(name, row)| {
            let texts = columns.iter().map(|&column| {
                row.iter()
                    .find(|cell| cell.lookahead == column)
                    .map(|cell| self.text(cell))
                    .unwrap_or_default()
            });
            [name.into()].into_iter().chain(texts).collect()
        });
        Some([heading.collect()].into_iter().chain(rows).collect())
    }

    fn list(&self) -> Grid {
        let line = |cell: &Cell| {
            vec![
                self.cfg.rules[cell.rule].name.clone(),
                self.column(&cell.lookahead),
                self.text(cell),
            ]
        };
        self.cells.iter().map(line).collect()
    }

    fn json(&self) -> Value {
        let bodies = |cell: &Cell| {
            cell.productions
                .iter()
                .map(|&production| views::body(self.cfg, production))
                .collect::<Value>()
        };
        let rows = self.rows().map(|(name, row)| {
            let cells = row.iter().map(|cell| (self.column(&cell.lookahead), bodies(cell)));
            (name.into(), cells.collect::<Map<_, _>>().into())
        });
        let conflicts = self.conflicts().map(|cell| {
            let (rule, lookahead) = (&self.cfg.rules[cell.rule].name, self.column(&cell.lookahead));
            json!({"rule": rule, "lookahead": lookahead, "productions": bodies(cell)})
        });
        json!({"table": rows.collect::<Map<_, _>>(), "conflicts": conflicts.collect::<Value>()})
    }
}
