//! `grammar graph`.

use crate::Failure;
use crate::output::{Output, harmless};
use crate::read::Source;
use crate::views::{LrView, Move};
use std::fmt::Write;
use std::path::Path;

/// Under LL, it is the LALR(1) automaton whose choices the parser follows.
pub(super) fn run(
    source: &Source,
    path: Option<&Path>,
    output: &mut Output,
) -> Result<(), Failure> {
    let tables = source.tables()?;
    let (view, cfg) = (LrView::new(&tables), &tables.cfg);
    let mut dot = String::from(
        "digraph automaton {\n  rankdir=LR;\n  node [shape=box, fontname=\"monospace\"];\n  edge [fontname=\"monospace\"];\n",
    );
    for (number, &state) in view.states.iter().enumerate() {
        let moves = view.moves(state);
        let items: String =
            view.items(state, false).iter().map(|item| format!("{}\\l", escaped(item))).collect();
        let conflict =
            if moves.iter().any(|(_, moves)| moves.len() > 1) { ", color=red" } else { "" };
        let accepting = if moves.iter().any(|(_, moves)| moves[0] == Move::Accept) {
            ", peripheries=2"
        } else {
            ""
        };
        _ = writeln!(dot, "  {number} [label=\"state {number}\\n{items}\"{conflict}{accepting}];");
        for (terminal, moves) in moves {
            if let Move::Shift(target) = moves[0] {
                _ = writeln!(
                    dot,
                    "  {number} -> {target} [label=\"{}\"];",
                    escaped(&cfg.terminals[terminal].name)
                );
            }
        }
        for (rule, target) in view.gotos(state) {
            _ = writeln!(
                dot,
                "  {number} -> {target} [label=\"{}\", style=dashed];",
                escaped(&cfg.rules[rule].name)
            );
        }
    }
    output.document("dot", &(dot + "}\n"), path)
}

/// Graphviz reads backslashes and HTML entities in a label.
fn escaped(text: &str) -> String {
    harmless(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace('\n', "\\\\n")
}
