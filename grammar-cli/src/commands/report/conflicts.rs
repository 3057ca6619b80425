//! Each conflict with its two trees side by side, and the other diagnostics.

use super::escaped;
use crate::progress::with_bar;
use crate::read::Source;
use crate::views::LrView;
use grammar_core::cfg::Cfg;
use grammar_core::diagnostic::Problem;
use grammar_core::explain::{Choice, Drawing, Explainer};
use grammar_core::lr::Decision;
use grammar_core::tables::Tables;
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

const MAX_DRAWN: usize = 200;
// In pixels.
const LETTER: usize = 8;
const GAP: usize = 18;
const ROW: usize = 44;

pub(super) fn section(source: &Source, tables: &Tables) -> String {
    let (mut explainer, view) = (Explainer::new(tables), LrView::new(tables));
    let conflicts: Vec<&Decision> =
        tables.lr.conflicts().filter(|_| !tables.is_free_of_conflicts()).collect();
    let mut html = String::new();
    for conflict in with_bar("finding examples", conflicts.iter().take(MAX_DRAWN)) {
        let (cfg, example) = (&tables.cfg, explainer.explain(conflict));
        let lookahead = escaped(cfg.terminal_name(conflict.terminal));
        let state = view
            .number(conflict.state)
            .filter(|_| tables.ll.is_none())
            .map(|number| format!(" in <a href=\"#state-{number}\">state {number}</a>"));
        let verdict = if example.is_unifying {
            "The grammar is ambiguous: this input has both trees."
        } else {
            "The parser must choose at the dot, before it can tell these inputs apart."
        };
        _ = write!(
            html,
            "<article class=\"entry conflict\"><h3>{} on {lookahead}{}</h3><p>{verdict}</p><div class=\"readings\">",
            conflict.kind(),
            state.unwrap_or_default()
        );
        let drawings =
            Drawing::pair(cfg, example.readings.each_ref().map(|reading| &reading.derivation));
        for (reading, drawing) in example.readings.iter().zip(drawings) {
            _ = write!(
                html,
                "<figure><figcaption>{}</figcaption><div class=\"scroll\">{}</div></figure>",
                caption(cfg, reading.choice, &lookahead),
                tree(&drawing)
            );
        }
        html += "</div></article>\n";
    }
    if conflicts.len() > MAX_DRAWN {
        _ = write!(html, "<p>{} more conflicts are not drawn.</p>", conflicts.len() - MAX_DRAWN);
    }
    for found in source
        .diagnostics
        .iter()
        .filter(|found| found.is_error() || matches!(found.problem, Problem::ReadAs { .. }))
    {
        let is_drawn = tables.ll.is_none() && matches!(found.problem, Problem::Conflict { .. });
        let details = if is_drawn { &[][..] } else { &found.details };
        let text = escaped(&[details, &found.help].concat().join("\n\n"));
        _ = writeln!(
            html,
            "<article class=\"entry\"><h3>Line {}: {}</h3><pre>{text}</pre></article>",
            source.position(found.location).0,
            escaped(&found.problem.to_string())
        );
    }
    html
}

fn caption(cfg: &Cfg, choice: Choice, lookahead: &str) -> String {
    match choice {
        Choice::Shift(_) => format!("shift <code>{lookahead}</code>"),
        Choice::Reduce(production) => {
            format!("reduce <code>{}</code>", escaped(&crate::views::production(cfg, production)))
        }
    }
}

/// The words in a row, and each rule above the middle of its words.
fn tree(drawing: &Drawing) -> String {
    let mut widths: Vec<usize> =
        drawing.words.iter().map(|word| word.width() * LETTER + GAP).collect();
    for bracket in &drawing.brackets {
        widths[bracket.words.end - 1] += (bracket.label().width() * LETTER + GAP)
            .saturating_sub(widths[bracket.words.clone()].iter().sum());
    }
    let edge = |word: usize| widths[..word].iter().sum::<usize>();
    let rows = drawing.brackets.iter().map(|bracket| bracket.row + 1).max().unwrap_or(0);
    let label = |class: &str, text: &str, (x, y): (usize, usize)| {
        format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{}</text>", escaped(text.trim()))
    };
    // For each word, the highest thing drawn over it so far.
    let mut tops: Vec<_> = (0..widths.len())
        .map(|word| ((edge(word) + edge(word + 1)) / 2, rows * ROW + 18))
        .collect();
    let mut svg: String = drawing
        .words
        .iter()
        .zip(&tops)
        .map(|(word, &place)| label(if word == "•" { "dot" } else { "word" }, word, place))
        .collect();
    for bracket in &drawing.brackets {
        let (x, y) = (
            (edge(bracket.words.start) + edge(bracket.words.end)) / 2,
            (rows - 1 - bracket.row) * ROW + 18,
        );
        let mut children: Vec<_> = bracket
            .words
            .clone()
            .filter(|&word| drawing.words[word] != "•")
            .map(|word| tops[word])
            .collect();
        children.dedup();
        children.iter().for_each(|(to_x, to_y)| {
            _ = write!(svg, "<path d=\"M{x} {}L{to_x} {}\"/>", y + 6, to_y - 15)
        });
        svg += &label("node", &bracket.label(), (x, y));
        tops[bracket.words.clone()].fill((x, y));
    }
    let (width, height) = (edge(widths.len()), rows * ROW + 28);
    format!(
        "<svg class=\"tree\" viewBox=\"0 0 {width} {height}\" style=\"max-width:{width}px;min-width:{}px\">{svg}</svg>",
        width * 2 / 3
    )
}
