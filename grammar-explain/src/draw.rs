//! Drawing derivations as brackets under their example.
//!
//! ```text
//! expr "+" expr • "*" expr
//! └─── expr ──┘
//! └──────── expr ────────┘
//! ```

use super::{Derivation, Shape};
use crate::cfg::{Cfg, RuleKind, Symbol, TerminalId};
use crate::util::CollectVec;
use std::ops::Range;

/// The most rows of brackets that are drawn, from the innermost.
const MAX_ROWS: usize = 12;
/// The most columns of a line of text. The compiler's margin takes it to 100.
const MAX_WIDTH: usize = 93;

/// A rule over some words.
#[derive(Clone, PartialEq, Eq)]
pub struct Bracket {
    /// The words.
    pub words: Range<usize>,
    /// The rules that cover just these words, innermost first.
    rules: Vec<String>,
    /// How many brackets lie between it and the words.
    pub row: usize,
}

/// An example with its brackets.
#[derive(Clone, PartialEq, Eq)]
pub struct Drawing {
    /// The symbols, the dot, and an `ε` for each empty rule.
    pub words: Vec<String>,
    /// The brackets, each after those inside it.
    pub brackets: Vec<Bracket>,
}

/// Which of the rules that stand for repetitions, options and groups get a bracket.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Helpers {
    None,
    /// Of those over the same words, only the outermost.
    Outermost,
    All,
}

impl Drawing {
    /// Draws both, with no more helpers than it takes to tell the readings apart.
    pub fn pair(cfg: &Cfg, derivations: [&Derivation; 2]) -> [Self; 2] {
        let draw = |helpers| derivations.map(|derivation| Self::new(cfg, derivation, helpers));
        let mut plainest = [Helpers::None, Helpers::Outermost].into_iter().map(draw);
        plainest.find(|[first, second]| first != second).unwrap_or_else(|| draw(Helpers::All))
    }

    fn new(cfg: &Cfg, derivation: &Derivation, helpers: Helpers) -> Self {
        let mut drawing = Self { words: Vec::new(), brackets: Vec::new() };
        // For each symbol so far: its words, if it has any, and the rows that it takes.
        let mut stack: Vec<(Option<Range<usize>>, usize)> = Vec::new();
        let mut last_was_helper = false;
        for shape in derivation.shapes(cfg) {
            match shape {
                Shape::Dot => _ = drawing.word("•"),
                Shape::Leaf(Symbol::Terminal(TerminalId::END)) => stack.push((None, 0)),
                Shape::Leaf(symbol) => stack.push((Some(drawing.word(cfg.name(symbol))), 0)),
                Shape::Complete(alternative) => {
                    let alternative = &cfg.alternatives[alternative];
                    let parts = stack.split_off(stack.len() - alternative.symbols.len());
                    let rows = parts.iter().map(|part| part.1).max().unwrap_or(0);
                    let words = parts
                        .into_iter()
                        .filter_map(|part| part.0)
                        .reduce(|first, last| first.start..last.end);
                    let rule = &cfg.rules[alternative.rule];
                    let is_helper = rule.kind.helper().is_some();
                    if rule.kind == RuleKind::Written || (is_helper && helpers != Helpers::None) {
                        let words = words.unwrap_or_else(|| drawing.word("ε"));
                        let is_outermost = is_helper && helpers == Helpers::Outermost;
                        if is_outermost
                            && last_was_helper
                            && let Some(inner) = drawing.bracket_over(&words)
                        {
                            inner.rules.pop();
                        }
                        last_was_helper = is_helper;
                        stack.push((Some(words.clone()), drawing.bracket(words, &rule.name, rows)));
                    } else {
                        stack.push((words, rows));
                    }
                }
            }
        }
        drawing
    }

    fn word(&mut self, word: &str) -> Range<usize> {
        self.words.push(word.into());
        self.words.len() - 1..self.words.len()
    }

    /// The last bracket, if it lies over just these words.
    fn bracket_over(&mut self, words: &Range<usize>) -> Option<&mut Bracket> {
        self.brackets.last_mut().filter(|inner| inner.words == *words)
    }

    /// Adds a bracket over `words`, which already have `rows` of them, and gives the rows then.
    fn bracket(&mut self, words: Range<usize>, rule: &str, rows: usize) -> usize {
        if let Some(inner) = self.bracket_over(&words) {
            inner.rules.push(rule.into());
            return rows;
        }
        self.brackets.push(Bracket { words, rules: vec![rule.into()], row: rows });
        rows + 1
    }

    /// The lines, each indented by `indent` spaces. What is too wide goes on below.
    pub(super) fn text(&self, indent: usize) -> String {
        let brackets = self.brackets.iter().filter(|bracket| bracket.row < MAX_ROWS);
        let mut widths: Vec<usize> =
            self.words.iter().map(|word| word.chars().count()).collect_vec();
        let extent = |widths: &[usize], words: &Range<usize>| {
            widths[words.clone()].iter().sum::<usize>() + words.len() - 1
        };
        for bracket in brackets.clone() {
            let lacking = (bracket.label().chars().count() + 2)
                .saturating_sub(extent(&widths, &bracket.words));
            widths[bracket.words.end - 1] += lacking;
        }
        let words = self.words.iter().zip(&widths).map(|(word, &width)| centred(word, width, " "));
        let mut lines = vec![words.collect_vec().join(" ")];
        for bracket in brackets {
            lines.resize(lines.len().max(bracket.row + 2), String::new());
            let start = widths[..bracket.words.start].iter().map(|width| width + 1).sum::<usize>();
            let inside = extent(&widths, &bracket.words) - 2;
            let line = &mut lines[bracket.row + 1];
            *line += &" ".repeat(start.saturating_sub(line.chars().count()));
            *line += &format!("└{}┘", centred(&bracket.label(), inside, "─"));
        }
        let lines: Vec<Vec<char>> =
            lines.iter().map(|line| line.chars().collect_vec()).collect_vec();
        let mut text = Vec::new();
        for columns in wrapped(&widths, MAX_WIDTH - indent) {
            for line in &lines {
                let part: String = line.iter().take(columns.end).skip(columns.start).collect();
                if !part.trim().is_empty() {
                    text.push(format!("{:indent$}{}", "", part.trim_end()));
                }
            }
        }
        text.join("\n")
    }
}

/// Divides words of these `widths` into runs that fit in `room`, and gives the columns of each.
fn wrapped(widths: &[usize], room: usize) -> Vec<Range<usize>> {
    let (mut runs, mut start) = (Vec::<Range<usize>>::new(), 0);
    for width in widths {
        match runs.last_mut() {
            Some(run) if start + width - run.start <= room => run.end = start + width,
            _ => runs.push(start..start + width),
        }
        start += width + 1;
    }
    runs
}

/// `format!` would do this, but panics on a width past 65,535.
fn centred(text: &str, width: usize, filler: &str) -> String {
    let room = width.saturating_sub(text.chars().count());
    [&filler.repeat(room / 2), text, &filler.repeat(room.div_ceil(2))].concat()
}

impl Bracket {
    /// Its rules, outermost first. The middle of a long chain is left out.
    pub fn label(&self) -> String {
        let mut rules: Vec<&str> = self.rules.iter().rev().map(|rule| &**rule).collect_vec();
        if rules.len() > 3 {
            rules.splice(1..rules.len() - 1, ["…"]);
        }
        format!(" {} ", rules.join(" › "))
    }
}
