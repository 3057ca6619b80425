//! The table and the states.

use super::{Page, escaped, grid};
use crate::views::{self, LrView, Move};
use grammar_core::cfg::TerminalId;
use grammar_core::tables::Tables;
use grammar_core::util::{FastMap, Id, IdVec};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The most cells in a grid.
const MAX_CELLS: usize = 30_000;

/// The section for the table, that for the states, and the data that the script draws actions from.
pub(super) fn sections(page: &mut Page<'_>, tables: &Tables) -> (String, String, Value) {
    if let Some(parser) = &tables.ll {
        let fits = views::ll_rows(&parser.cfg, &parser.table).count() * parser.cfg.terminals.len()
            <= MAX_CELLS;
        let table = if fits {
            grid(&views::ll_grid(&parser.cfg, &parser.table))
        } else {
            "<p>It is too large to show here; <code>grammar table</code> lists it.</p>".into()
        };
        return (table, String::new(), Value::Null);
    }
    let (view, cfg) = (LrView::new(tables), &tables.cfg);
    let table = if view.states.len() * cfg.symbol_count() <= MAX_CELLS {
        let productions: String = view
            .productions()
            .map(|(number, text)| format!("<li value=\"{number}\">{}</li>", escaped(&text)))
            .collect();
        format!(
            "{}<details><summary>The productions by number</summary><ol>{productions}</ol></details>",
            grid(&view.grid())
        )
    } else {
        "<p>It is too large for a grid. Open a state below to see its row.</p>".into()
    };
    let states = view.states.iter().enumerate().map(|(number, &state)| {
        let conflict = if tables.lr.decisions_in(state).iter().any(|decision| decision.is_conflict()) { " conflicted" } else { "" };
        let items = escaped(&view.items(state, false).join("\n"));
        format!("<details id=\"state-{number}\" class=\"entry state{conflict}\" data-state=\"{number}\"><summary><b>{number}</b><pre>{items}</pre></summary></details>\n")
    });
    (table, states.collect(), data(page, &view))
}

/// For each state: sets of terminals, each with its moves; and the gotos. A set without moves holds
/// the terminals that are shifted to their usual state, which makes most rows share their sets.
fn data(page: &mut Page<'_>, view: &LrView<'_>) -> Value {
    let cfg = &view.tables.cfg;
    let rows: Vec<_> = view.states.iter().map(|&state| view.moves(state)).collect();
    let mut counts: IdVec<TerminalId, FastMap<usize, usize>> =
        cfg.terminals.map(|_| FastMap::default());
    for (terminal, moves) in rows.iter().flatten() {
        if let [Move::Shift(target)] = moves[..] {
            *counts[*terminal].entry(target).or_default() += 1;
        }
    }
    let usual = counts.map(|counts| {
        counts.iter().map(|(&target, &count)| (count, target)).max().map(|best| best.1)
    });
    let states = rows.iter().zip(&view.states).map(|(row, &state)| {
        let mut groups = BTreeMap::<&[Move], Vec<usize>>::new();
        for (terminal, moves) in row {
            let is_usual =
                usual[*terminal].is_some_and(|target| moves[..] == [Move::Shift(target)]);
            groups.entry(if is_usual { &[] } else { moves }).or_default().push(terminal.index());
        }
        let groups = groups.into_iter().map(|(moves, terminals)| {
            json!([
                page.sets.intern(terminals),
                moves.iter().map(|each| each.short()).collect::<Value>()
            ])
        });
        json!([
            groups.collect::<Value>(),
            view.gotos(state)
                .map(|(rule, target)| json!([rule.index(), target]))
                .collect::<Value>()
        ])
    });
    let productions = cfg.productions.ids().map(|production| views::production(cfg, production));
    json!({"states": states.collect::<Value>(), "usual": *usual, "rules": cfg.rules.iter().map(|rule| &*rule.name).collect::<Value>(), "productions": productions.collect::<Value>()})
}
