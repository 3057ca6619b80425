//! Packing an LR table, with the shortcuts that make it fast.
//!
//! - A state that can only reduce gets no row: the way into it says what to reduce (`states`).
//! - Reductions of one symbol that compute nothing are passed over (`chains`).
//! - A rule whose gotos all lead to one place gets no column, and other rules share one (`gotos`).

mod chains;
mod gotos;
mod grid;
mod ranks;
mod states;

use super::cells::{Layout, REJECT, Row, commonest};
use super::{Cells, NONE, Purpose, Words};
use crate::cfg::ProductionId;
use crate::lr::StateId;
use crate::tables::Tables;
use crate::util::{CollectVec, Id, IdSet};
use gotos::{Goto, Gotos};
use grammar_runtime::__private as runtime;
use grid::{Grid, GridRow};
use states::{Entry, States};

/// An LR table, as the runtime's type of this name describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct LrTable {
    pub cells: Cells,
    pub terminals: u16,
    pub first_eager: u16,
    pub first_fused: u16,
    pub first_fork: u16,
    pub productions: Words,
    pub starts: Words,
    pub forks: Option<Forks>,
}

/// The forks of a table, as the runtime's type of this name describes them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct Forks {
    pub cells: Words,
    pub ranks: Words,
    pub longest: u16,
}

impl LrTable {
    /// As the runtime reads it.
    pub fn view(&self) -> runtime::LrTable<'_, true> {
        let Self {
            cells,
            terminals,
            first_eager,
            first_fused,
            first_fork,
            productions,
            starts,
            forks,
        } = self;
        runtime::LrTable {
            cells: cells.view(),
            terminals: *terminals,
            first_eager: *first_eager,
            first_fused: *first_fused,
            first_fork: *first_fork,
            productions: runtime::Productions(productions.view()),
            starts: starts.view(),
            forks: forks.as_ref().map(|Forks { cells, ranks, longest }| runtime::Forks {
                cells: cells.view(),
                ranks: ranks.view(),
                longest: *longest,
            }),
        }
    }
}

/// The table, unless it has too many rows and productions for the format.
pub(super) fn pack(tables: &Tables, purpose: Purpose<'_>) -> Option<LrTable> {
    let (cfg, table) = (&tables.cfg, &tables.lr);
    let states = States::new(cfg, table);
    let checked_columns = cfg.terminals.len() + 1;
    let count = cfg.productions.len();
    let density = |goto_columns| {
        let other_values = 3 * count + states.fork_words;
        Layout::dense(cfg, purpose, states.rows.len(), checked_columns + goto_columns, other_values)
    };
    let passable = ranks::passable(tables);
    // Shortcuts make rows differ that were equal, which a packed table would pay for.
    let dense = density(0).and_then(|_| {
        let mut grid = Grid::new(table, &states);
        if let Purpose::Fast(idle) = purpose {
            let units = IdSet::of(count, idle.iter().filter(|&id| passable.contains(id)));
            chains::pass_over(&mut grid, cfg, &units);
        }
        let gotos = Gotos::sharing_columns(cfg, &grid);
        Some((Some(density(gotos.columns)?), grid, gotos))
    });
    let (dense, grid, gotos) = dense.unwrap_or_else(|| {
        let grid = Grid::new(table, &states);
        let gotos = Gotos::in_own_columns(cfg, &grid);
        (None, grid, gotos)
    });
    let layout = Layout { dense, columns: checked_columns + gotos.columns, checked_columns };
    let first_fused = layout.row_name(states.rows.len());
    let is_unit = |each: &(_, Entry)| matches!(each.1, Entry::Unit(_));
    let has_units = dense.is_some() && grid.rows.iter().any(|row| row.moves.iter().any(is_unit));
    let first_fork = first_fused + (2 + usize::from(has_units)) * count;
    if first_fork + states.fork_words >= runtime::ACCEPT.into() || layout.columns >= NONE {
        return None;
    }
    let encode = |entry| match entry {
        Entry::Enter(row) => layout.row_name(row),
        Entry::Fused(production) => first_fused + production.index(),
        Entry::Reduce(production) => first_fused + count + production.index(),
        Entry::Unit(production) => first_fused + 2 * count + production.index(),
        Entry::Fork(offset) => first_fork + offset,
        Entry::Accept => runtime::ACCEPT.into(),
        Entry::Reject => REJECT,
    };
    let row = |(&state, row): (&StateId, &GridRow)| {
        let mut cells = Vec::with_capacity(row.moves.len() + 1 + row.gotos.len());
        for &(terminal, entry) in &row.moves {
            cells.push((terminal.index(), encode(entry)));
        }
        let unread = states.only_reduction(state).map_or(Entry::Reject, Entry::Reduce);
        cells.push((cfg.terminals.len(), encode(unread)));
        for &(rule, entry) in &row.gotos {
            if let Goto::Column(column) = gotos.of_rule[rule] {
                cells.push((checked_columns + column, encode(entry)));
            }
        }
        let default = default_reduction(tables, state).map_or(Entry::Reject, Entry::Reduce);
        Row { cells, default: encode(default) }
    };
    let rows: Vec<Row> = states.rows.iter().zip(&grid.rows).map(row).collect_vec();
    let productions = cfg.productions.iter().flat_map(|production| {
        let (column, constant) = match gotos.of_rule[production.rule] {
            Goto::Column(column) => (checked_columns + column, NONE),
            Goto::Constant(entry) => (0, encode(entry)),
            Goto::Never => (0, 0),
        };
        let length = production.symbols.len();
        [length, length.saturating_sub(1), column, constant]
    });
    let forks = tables.has_forks().then(|| {
        let cells = states.forks.values.iter().flat_map(|actions| {
            actions.iter().map(|&action| encode(states.entry(action))).chain([REJECT])
        });
        let longest = cfg.productions.iter().map(|production| production.symbols.len()).max();
        let ranks = ranks::words(cfg, &passable);
        Forks { cells: cells.collect(), ranks, longest: longest.unwrap_or(0) as u16 }
    });
    Some(LrTable {
        forks,
        cells: layout.lay_out(&rows),
        terminals: cfg.terminals.len() as u16,
        first_eager: layout.row_name(states.first_eager) as u16,
        first_fused: first_fused as u16,
        first_fork: first_fork as u16,
        productions: productions.collect(),
        starts: table.automaton.starts.iter().map(|&start| encode(states.entries[start])).collect(),
    })
}

/// The reduction that the blank cells of `state` may hold.
fn default_reduction(tables: &Tables, state: StateId) -> Option<ProductionId> {
    let reductions = tables.lr.automaton.states[state].reductions.iter();
    // An empty production as the default could be reduced without end on a wrong terminal.
    let harmless = reductions.filter(|each| {
        !tables.cfg.productions[each.production].symbols.is_empty()
            || tables.lr.decisions_in(state).is_empty()
    });
    commonest(harmless.map(|each| (each.production.index(), each.lookahead.len())))
        .map(ProductionId::new)
}
