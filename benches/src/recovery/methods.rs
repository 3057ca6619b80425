//! Each parser's recovery, with what it did in common terms.

use super::judge::Outcome;
use grammar::{Edit, Error, Recovered, TerminalKind};

/// Some text that lexes as `terminal`, for all but the rarest.
pub fn spelling(terminal: impl TerminalKind) -> String {
    match &*terminal.to_string() {
        "a string" => "''",
        "a name" => "x",
        "a number" | "an integer" => "0",
        literal => literal.trim_matches('"'),
    }
    .into()
}

pub fn ours<V, T: TerminalKind, E>(recovered: Recovered<V, Error<T, E>>) -> Outcome {
    let mut outcome = Outcome { has_value: recovered.value.is_some(), ..Outcome::default() };
    for error in &recovered.errors {
        let edits = error.repair().into_iter().flat_map(|repair| repair.edits());
        let places = edits.clone().map(|edit| edit.span().start);
        outcome.errors.push(places.chain([error.span().start]).collect());
        outcome.edits.extend(edits.map(|edit| match edit {
            Edit::Insert { terminal, at } => Edit::Insert { terminal: spelling(terminal), at },
            Edit::Replace { new, span, .. } => {
                Edit::Replace { old: None, new: spelling(new), span }
            }
            Edit::Swap { first, second } => {
                Edit::Swap { first: (String::new(), first.1), second: (String::new(), second.1) }
            }
            other => Edit::Delete { terminal: None, span: other.span() },
        }));
    }
    outcome
}

/// An outermost `ERROR` node is an error that deletes its text, and a `MISSING` node one that inserts.
pub fn tree_sitter(parser: &mut tree_sitter::Parser, text: &str) -> Outcome {
    let tree = parser.parse(text, None).expect("it has a language and no timeout");
    let mut outcome = Outcome { has_value: true, ..Outcome::default() };
    let mut pending = vec![tree.root_node()];
    while let Some(node) = pending.pop() {
        let span = grammar::Span::from(node.byte_range());
        if node.is_error() || node.is_missing() {
            outcome.errors.push(vec![span.start, span.end]);
            outcome.edits.push(match node.is_missing() {
                true => Edit::Insert { terminal: node.kind().into(), at: span.start },
                false => Edit::Delete { terminal: None, span },
            });
        } else if node.has_error() {
            pending.extend(node.children(&mut node.walk()));
        }
    }
    outcome
}

/// ruff always gives a tree, and does not say what it took the text to be.
pub fn ruff(text: &str) -> Outcome {
    let parsed = ruff_python_parser::parse_unchecked(text, ruff_python_parser::Mode::Module.into());
    let errors = parsed.errors().iter().map(|error| vec![error.location.start().to_usize()]);
    Outcome { has_value: true, errors: errors.collect(), edits: Vec::new() }
}
