//! What lossless trees have in common, whether they were built from text or from `extern` tokens.

use grammar_runtime::{Event, NodeKind, Span, Tree};

#[derive(PartialEq)]
pub enum Part {
    Enter(String),
    Token(Span),
    Leave,
}

/// The rules and tokens of `tree` in order, without the skipped text.
pub fn outline<Terminal: Copy>(tree: &Tree<'_, Terminal>) -> Vec<Part> {
    let parts = tree.root().walk().filter_map(|event| match event {
        Event::Enter(node) => match node.kind() {
            NodeKind::Rule(name) => Some(Part::Enter(name.into())),
            NodeKind::Token(_) => Some(Part::Token(node.span())),
            _ => None,
        },
        Event::Leave(node) => matches!(node.kind(), NodeKind::Rule(_)).then_some(Part::Leave),
    });
    parts.collect()
}
