//! `grammar table`.

use super::counted;
use crate::Failure;
use crate::output::Output;
use crate::read::Source;
use crate::views::{self, LrView};
use grammar_core::cfg::{Cfg, Sets};
use grammar_core::ll;
use grammar_core::options::Algorithm;
use serde_json::{Map, Value, json};

/// With more symbols than this, a grid is too wide to read, and cells are listed instead.
const MAX_GRID_SYMBOLS: usize = 32;
/// With more productions than this, only the items that set a state apart are shown.
const MAX_CLOSED: usize = 100;

pub(super) fn run(
    source: &Source,
    is_transformed: bool,
    output: &mut Output,
) -> Result<(), Failure> {
    if let (Algorithm::Ll(_), false) = (source.options.algorithm, is_transformed) {
        let cfg = source.written()?;
        return show_ll(cfg, &ll::Table::new(cfg, &Sets::new(cfg)), output);
    }
    let tables = source.tables()?;
    match &tables.ll {
        Some(parser) => show_ll(&parser.cfg, &parser.table, output),
        None if output.is_json => output.json(&lr_json(&LrView::new(&tables))),
        None => {
            show_lr(&LrView::new(&tables), output)?;
            output.line(format!("\n{}", super::check::summary(source, &tables, None)))
        }
    }
}

fn show_ll(cfg: &Cfg, table: &ll::Table, output: &mut Output) -> Result<(), Failure> {
    let name = |cell: &ll::Cell| cfg.terminals[cell.terminal].name.clone();
    if output.is_json {
        let bodies = |cell: &ll::Cell| {
            cell.productions
                .iter()
                .map(|&production| views::body(cfg, production))
                .collect::<Value>()
        };
        let row = |cells: &[ll::Cell]| {
            cells.iter().map(|cell| (name(cell), bodies(cell))).collect::<Map<_, _>>()
        };
        let rows: Map<_, _> = views::ll_rows(cfg, table)
            .map(|(rule, cells)| (rule.into(), row(cells).into()))
            .collect();
        let conflicts = table.conflicts().map(|cell| json!({"rule": cfg.rules[cell.rule].name, "lookahead": name(cell), "productions": bodies(cell)}));
        return output.json(&json!({"table": rows, "conflicts": conflicts.collect::<Value>()}));
    }
    if cfg.terminals.len() <= MAX_GRID_SYMBOLS / 2 {
        output.table(&views::ll_grid(cfg, table))?;
    } else {
        let cells = views::ll_rows(cfg, table).flat_map(|(rule, cells)| {
            cells.iter().map(move |cell| vec![rule.into(), name(cell), views::ll_cell(cfg, cell)])
        });
        output.table(&cells.collect::<Vec<_>>())?;
    }
    output.line(format!("\n{}", counted(table.conflicts().count(), "conflict")))?;
    table.conflicts().try_for_each(|cell| {
        output.line(format!(
            "  in row {}, column {}: {}",
            cfg.rules[cell.rule].name,
            name(cell),
            views::ll_cell(cfg, cell)
        ))
    })
}

fn show_lr(view: &LrView<'_>, output: &mut Output) -> Result<(), Failure> {
    let cfg = &view.tables.cfg;
    let has_grid = cfg.symbol_count() <= MAX_GRID_SYMBOLS;
    output.table(
        &view
            .productions()
            .map(|(number, text)| vec![number.to_string(), text])
            .collect::<Vec<_>>(),
    )?;
    for (number, &state) in view.states.iter().enumerate() {
        output.line(format!("\nstate {number}"))?;
        view.items(state, cfg.productions.len() <= MAX_CLOSED)
            .iter()
            .try_for_each(|item| output.line(format!("  {item}")))?;
        if !has_grid {
            let moves = view.moves(state).into_iter().map(|(terminal, moves)| {
                (
                    &cfg.terminals[terminal].name,
                    moves.iter().map(|each| each.long(cfg)).collect::<Vec<_>>().join(", or "),
                )
            });
            let gotos = view
                .gotos(state)
                .map(|(rule, target)| (&cfg.rules[rule].name, format!("go to {target}")));
            output.table(
                &moves
                    .chain(gotos)
                    .map(|(symbol, text)| vec![format!("    {symbol}"), text])
                    .collect::<Vec<_>>(),
            )?;
        }
    }
    if has_grid {
        output.line("")?;
        output.table(&view.grid())?;
    }
    Ok(())
}

fn lr_json(view: &LrView<'_>) -> Value {
    let (cfg, counts) = (&view.tables.cfg, view.tables.lr.counts());
    let states = view.states.iter().map(|&state| {
        let moves = view.moves(state).into_iter().map(|(terminal, moves)| (cfg.terminals[terminal].name.clone(), moves.iter().map(|each| each.short()).collect()));
        let gotos = view.gotos(state).map(|(rule, target)| (cfg.rules[rule].name.clone(), target.into()));
        json!({"items": view.items(state, cfg.productions.len() <= MAX_CLOSED), "actions": moves.collect::<Map<_, _>>(), "gotos": gotos.collect::<Map<_, _>>()})
    });
    let productions: Map<_, _> =
        view.productions().map(|(number, text)| (number.to_string(), text.into())).collect();
    json!({"productions": productions, "states": states.collect::<Value>(), "shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce})
}
