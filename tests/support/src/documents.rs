//! Checking a document against a fresh parse, after each of many random edits.

use crate::trees::{Dice, Outline, outline};
use grammar_runtime::__private::{Actions, Lexicon};
use grammar_runtime::{Document, Error, Parser, Span, TerminalKind};
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

/// `$EFFORT`, which multiplies the number of edits and changes the seed.
pub fn effort() -> usize {
    std::env::var("EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

/// Makes random edits, and takes them back often enough that the text stays much as it was.
pub struct Typist<'a> {
    pub dice: Dice,
    /// What it likes to type.
    pub pieces: &'a [&'a str],
    /// The edits that undo those so far, the last first.
    pub undo: Vec<(Range<usize>, String)>,
}

impl<'a> Typist<'a> {
    pub fn new(seed: usize, pieces: &'a [&'a str]) -> Self {
        Self { dice: Dice((seed * effort()) as u64), pieces, undo: Vec::new() }
    }

    pub fn next(&mut self, text: &str) -> (Range<usize>, String) {
        let dice = &mut self.dice;
        if dice.below(5) < self.undo.len() {
            return self.undo.pop().unwrap();
        }
        let longest = dice.pick(&[0, 0, 0, 1, 1, 3, 12, 200]);
        let mut range = dice.range(text, longest);
        let new = match dice.below(8) {
            0 => String::new(),
            1 => text[dice.range(text, 300)].to_owned(),
            // Whole lines, or the indentation of one.
            choice @ (2 | 3) => {
                let line_start = |at: usize| text[..at].rfind('\n').map_or(0, |before| before + 1);
                range = line_start(range.start)..line_start(range.end);
                let copied = dice.range(text, 100);
                let lines = &text[line_start(copied.start)..line_start(copied.end)];
                if choice == 2 { lines } else { dice.pick(&[" ", "    ", "\t", "\n"]) }.to_owned()
            }
            _ => dice.pick(self.pieces).to_owned(),
        };
        self.undo.push((range.start..range.start + new.len(), text[range.clone()].to_owned()));
        (range, new)
    }
}

/// Checks that each node of `new` which lies outside `changed` is in `old`, but for having moved.
pub(crate) fn check_changed<T: Copy + Eq + Hash + Debug>(
    old: &Outline<'_, T>,
    new: &Outline<'_, T>,
    changed: Span,
) {
    let [old_len, new_len] = [old, new].map(|outline| outline[0].2.end);
    let known: std::collections::HashSet<_> =
        old.iter().map(|&(_, kind, span)| (kind, span)).collect();
    let back = |offset: usize| (offset + old_len).wrapping_sub(new_len);
    for &(_, kind, span) in &new[1..] {
        // What is empty at an end of the text has no character beside it to take in.
        let is_before = span.end <= changed.start && changed.start > 0;
        let is_after = span.start >= changed.end && changed.end < new_len;
        let old_span = if is_before { span } else { Span::new(back(span.start), back(span.end)) };
        assert!(
            !(is_before || is_after) || known.contains(&(kind, old_span)),
            "{kind:?} at {span} is outside {changed}"
        );
    }
}

/// All that an error tells.
fn told<T: TerminalKind, E>(error: &Error<T, E>) -> impl PartialEq + Debug + use<T, E> {
    let edits = error.repair().map(|repair| repair.edits().collect::<Vec<_>>());
    (
        error.to_string(),
        error.span(),
        error.expected().collect::<Vec<_>>(),
        error.unclosed(),
        error.hint(),
        edits,
    )
}

/// Makes an edit, and checks the document and the span that it gives.
pub fn check_edit<G, const N: usize, E>(
    parser: Parser<G, N>,
    document: &mut Document<G, E>,
    (range, new): (Range<usize>, String),
) -> Span
where
    G: Lexicon<Input = str, Terminal: Hash> + for<'input> Actions<'input, E, ()>,
    E: Clone,
{
    let before = document.clone();
    let changed = document.edit(range.clone(), &new);
    let (tree, errors) = parser.recover_tree(document.text());
    let case = || format!("{range:?} to {new:?} in {:.3000?}", before.text());
    let (found, wanted) = (outline(document.root()), outline(tree.root()));
    assert!(
        document.errors().iter().map(told).eq(errors.iter().map(told)),
        "{:?} is not {errors:?}: {}",
        document.errors(),
        case()
    );
    assert!(
        found == wanted,
        "{:?}: {}",
        found.iter().zip(&wanted).find(|(one, other)| one != other),
        case()
    );
    assert!(changed.start <= range.start && range.start + new.len() <= changed.end, "{}", case());
    check_changed(&outline(before.root()), &found, changed);
    changed
}
