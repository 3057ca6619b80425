//! A formatter, on the lossless tree and its typed views.
//!
//! It sets the indentation of each line and the spaces within it, and leaves at most one blank line
//! in a row. Line breaks and comments stay where they are, and so do the spaces round a syntax error.

use super::literals::{Invalid, without_shebang};
use super::syntax::view::{Arguments, Attribute, Index, Label, Rule, UnaryOperator};
use super::syntax::{Grammar, Terminal};
use grammar::{Error, Event, NodeKind};

type Node<'a> = grammar::Node<'a, 'a, Terminal>;

const INDENT: &str = "  ";

/// `source` formatted, and its syntax errors.
pub fn format(source: &str) -> (String, Vec<Error<Terminal, Invalid>>) {
    let code = without_shebang(source);
    let (tree, errors) = Grammar::block().recover_tree(&code);
    let line_break = if source.contains("\r\n") { "\r\n" } else { "\n" };
    let mut formatter = Formatter { source, line_break, ..Formatter::default() };
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => formatter.enter(node),
            Event::Leave(node) if Rule::of(node).is_some() => _ = formatter.open.pop(),
            Event::Leave(_) => {}
        }
    }
    (formatter.finish(), errors)
}

#[derive(Default)]
struct Formatter<'a> {
    source: &'a str,
    line_break: &'a str,
    output: String,
    /// The last leaf written, and whether recovery has changed anything from there on.
    previous: Option<Node<'a>>,
    is_at_error: bool,
    /// The indentation of the line that is being written.
    level: usize,
    /// The rules round the next leaf. One that has begun has the indentation of its first line.
    open: Vec<(Node<'a>, Option<usize>)>,
}

impl<'a> Formatter<'a> {
    fn enter(&mut self, node: Node<'a>) {
        match node.kind() {
            NodeKind::Rule(_) => self.open.push((node, self.open.is_empty().then_some(0))),
            NodeKind::Skipped => {}
            // A repair has made this token up.
            NodeKind::Token(_) if node.span().is_empty() => self.is_at_error = true,
            kind => {
                self.is_at_error |= kind == NodeKind::Stray;
                self.write(node);
                self.is_at_error = kind == NodeKind::Stray;
            }
        }
    }

    fn write(&mut self, leaf: Node<'a>) {
        let gap = self.gap_before(leaf.span().start);
        let breaks = gap.matches('\n').count().max(gap.matches('\r').count());
        match self.previous {
            // A byte-order mark or a `#!` line stays.
            None if !gap.trim().is_empty() => self.output += gap,
            None => {}
            Some(_) if breaks > 0 => {
                self.level = self.level_for(leaf);
                self.output += &self.line_break.repeat(breaks.min(2));
                self.output += &INDENT.repeat(self.level);
            }
            Some(_) if self.is_at_error => self.output += gap,
            Some(previous) if touches(previous, leaf) => {}
            Some(_) => self.output.push(' '),
        }
        self.output += text(leaf);
        self.previous = Some(leaf);
        let beginning = self.open.iter_mut().rev().take_while(|(_, level)| level.is_none());
        beginning.for_each(|(_, level)| *level = Some(self.level));
    }

    /// The indentation of a line that starts with `leaf`, from the innermost rule that it continues.
    fn level_for(&self, leaf: Node<'a>) -> usize {
        let mut begun = self.open.iter().rev().filter_map(|&(node, level)| Some((node, level?)));
        let Some((node, level)) = begun.next() else { return 0 };
        if Rule::of(node) == Some(Rule::Block) {
            return begun.next().map_or(0, |(_, outer)| outer + 1);
        }
        let closers = ["end", "else", "elseif", "until", "then", "do", ")", "]", "}"];
        if closers.contains(&text(leaf)) && leaf.parent() == Some(node) { level } else { level + 1 }
    }

    fn gap_before(&self, offset: usize) -> &'a str {
        &self.source[self.previous.map_or(0, |previous| previous.span().end)..offset]
    }

    fn finish(mut self) -> String {
        self.output += self.gap_before(self.source.len()).trim_end();
        if !self.output.is_empty() && !self.output.ends_with(['\n', '\r']) {
            self.output += self.line_break;
        }
        self.output
    }
}

/// Whether two leaves on one line go without a space between them.
fn touches(left: Node<'_>, right: Node<'_>) -> bool {
    let (Some(left_parent), Some(right_parent)) = (left.parent(), right.parent()) else {
        return false;
    };
    match (text(left), text(right)) {
        _ if [left, right]
            .iter()
            .any(|leaf| leaf.kind() == NodeKind::Trivia(Terminal::COMMENT)) =>
        {
            false
        }
        // These would become a comment, and a long bracket.
        ("-", "-") => false,
        ("[", next) if next.starts_with('[') => false,
        ("(" | "[" | "." | ":", _) | (_, ")" | "]" | "." | ":" | "," | ";") => true,
        ("::", _) => Label::cast(left_parent).is_some_and(|label| label.name().text() == right),
        (_, "::") => Label::cast(right_parent).is_some_and(|label| label.name().text() == left),
        (word, _) if UnaryOperator::cast(left_parent).is_some() => word != "not",
        ("<", _) => Attribute::cast(left_parent).is_some(),
        (_, ">") => Attribute::cast(right_parent).is_some(),
        (_, "[") => Index::cast(right_parent).is_some(),
        (_, "(") => {
            Arguments::cast(right_parent).is_some()
                || Rule::of(right_parent) == Some(Rule::FunctionBody)
        }
        ("{", "}") => true,
        _ => false,
    }
}

fn text(node: Node<'_>) -> &str {
    node.text().unwrap_or_default()
}
