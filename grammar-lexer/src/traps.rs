//! Literals that are valid, but almost surely do not do what their author means.

use super::{Lexer, LexerSpec, PatternSpec};
use grammar_theory::diagnostic::{Diagnostic, Problem};
use grammar_theory::util::CollectVec;

pub(super) fn find(spec: &LexerSpec, lexer: &Lexer) -> Vec<Diagnostic> {
    let literals = spec.patterns.iter().filter(|pattern| !pattern.is_regex);
    let each = literals.filter_map(|literal| {
        let problem = if looks_like_pattern(&literal.text) {
            Problem::LiteralLikePattern
        } else if is_swallowed(literal, lexer) {
            Problem::BlankSkipped { name: spec.owners[literal.owner].0.clone() }
        } else {
            return None;
        };
        Some(problem.at(literal.location))
    });
    each.collect_vec()
}

/// Whether `text` repeats a class, as in `[0-9]+` or `\w*`.
fn looks_like_pattern(text: &[u8]) -> bool {
    (0..text.len()).any(|end| match &text[..=end] {
        [before @ .., _, b']', b'+' | b'*'] => before.contains(&b'['),
        [.., b'\\', b'd' | b's' | b'w', b'+' | b'*'] => true,
        _ => false,
    })
}

/// Whether `literal` is a token of blanks, which a `skip` takes when a space comes before it.
fn is_swallowed(literal: &PatternSpec, Lexer { dfa, outcomes, .. }: &Lexer) -> bool {
    let end = b" "
        .iter()
        .chain(&literal.text)
        .fold(dfa.starts[usize::from(literal.mode)], |state, &byte| dfa.step(state, byte.into()));
    literal.outcome.terminal.is_some()
        && !literal.text.is_empty()
        && literal.text.iter().all(u8::is_ascii_whitespace)
        && dfa.accepts[end].is_some_and(|outcome| outcomes[outcome].terminal.is_none())
}
