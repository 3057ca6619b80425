//! `grammar table`.

mod deeper;
mod predictive;

pub(super) use predictive::fits_as_written;

use crate::Failure;
use crate::output::Output;
use crate::read::Source;
use crate::views::LrView;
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
    if let Algorithm::Ll(most) = source.options.algorithm {
        return predictive::show(source, most, is_transformed, output);
    }
    let tables = source.tables()?;
    if output.is_json {
        return output.json(&lr_json(&LrView::new(&tables)));
    }
    show_lr(&LrView::new(&tables), output)?;
    output.line(format!("\n{}", super::check::summary(source, &tables, None)))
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
