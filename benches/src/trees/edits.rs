//! The time of one edit. Both parsers get the same edits, in turn, and each is then undone.
//!
//! Our time includes moving the text after the edit. tree-sitter is given the new text and the rows
//! and columns for nothing.

use super::{Dice, Language};
use crate::timing::timed;
use grammar::{LineIndex, Span};
use std::time::Duration;
use tree_sitter::{InputEdit, Point};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A letter is added to a name.
    Valid,
    /// A token is deleted or inserted, which gives an error.
    Breaking,
    /// That is undone.
    Mending,
    /// A letter is added to a name while there is such an error at some other place.
    BesideAnError,
}

/// Our time and tree-sitter's.
pub type Times = [Duration; 2];

/// The `count` files whose sizes are nearest to `bytes`.
pub fn files_of_about<L: Language>(files: &[String], bytes: usize, count: usize) -> Vec<String> {
    let mut nearest = files.to_vec();
    nearest.sort_by_key(|text| text.len().abs_diff(bytes));
    super::taken_by_both::<L>(&nearest).take(count).map(String::from).collect()
}

/// One file of so many `bytes`, made of `files` one after another.
pub fn joined<L: Language>(files: &[String], bytes: usize) -> String {
    let (mut whole, mut parts) = (String::new(), Vec::new());
    for text in super::taken_by_both::<L>(files) {
        parts.push(L::as_part(text));
        whole += &parts[parts.len() - 1];
        if whole.len() >= bytes {
            break;
        }
    }
    for part in parts.iter().cycle() {
        if whole.len() >= bytes {
            break;
        }
        whole += part;
    }
    whole
}

/// Times `count` edits of each kind in `text`.
pub fn measure<L: Language>(text: &str, count: usize) -> Vec<(Kind, Times)> {
    let mut parser = L::peer();
    let tree = parser.parse(text, None).expect("it has a language");
    let mut both = Both { text: text.to_owned(), ours: L::document(text.to_owned()), parser, tree };
    let (tokens, lines) = (L::tokens(text), LineIndex::new(text));
    let names: Vec<_> =
        tokens.iter().filter(|(_, is_name)| *is_name).map(|(span, _)| *span).collect();
    let point = |offset: usize| {
        let row = lines.position(offset).line;
        Point { row, column: offset - lines.line(row).map_or(0, |line| line.start) }
    };
    let (mut dice, mut times) = (Dice(text.len() as u64), Vec::new());
    while times.len() < 4 * count {
        let ((span, new), name) = (dice.damage(text, &tokens), dice.pick(&names));
        let letter = Span::new(name.end, name.end);
        let (breaking, errors) = both.edit(span, point(span.start), &new);
        let mut beside = None;
        if errors > 0 && name.end != span.start && name.end != span.end {
            let shift = |at: usize| if at > span.start { at + new.len() - span.len() } else { at };
            let (at, place) = (shift(name.end), point_in(&both.text, shift(name.end)));
            beside = Some(both.edit(Span::new(at, at), place, "x").0);
            both.edit(Span::new(at, at + 1), place, "");
        }
        let damaged = Span::new(span.start, span.start + new.len());
        let (mending, errors) = both.edit(damaged, point(span.start), &text[span.range()]);
        assert_eq!(errors, 0);
        let Some(beside) = beside else { continue };
        let (valid, errors) = both.edit(letter, point(name.end), "x");
        both.edit(Span::new(name.end, name.end + 1), point(name.end), "");
        if errors == 0 {
            times.extend([
                (Kind::Valid, valid),
                (Kind::Breaking, breaking),
                (Kind::Mending, mending),
                (Kind::BesideAnError, beside),
            ]);
        }
    }
    times
}

struct Both<F> {
    text: String,
    ours: F,
    parser: tree_sitter::Parser,
    tree: tree_sitter::Tree,
}

impl<F: FnMut(Span, &str) -> usize> Both<F> {
    /// Makes an edit that starts at `point`, and gives the times and the number of our errors.
    fn edit(&mut self, old: Span, point: Point, new: &str) -> (Times, usize) {
        let edit = InputEdit {
            start_byte: old.start,
            old_end_byte: old.end,
            new_end_byte: old.start + new.len(),
            start_position: point,
            old_end_position: after(point, &self.text[old.range()]),
            new_end_position: after(point, new),
        };
        self.text.replace_range(old.range(), new);
        let (errors, ours) = timed(|| (self.ours)(old, new));
        let ((), theirs) = timed(|| {
            self.tree.edit(&edit);
            self.tree = self.parser.parse(&self.text, Some(&self.tree)).expect("it has a language");
        });
        // glibc tidies freed blocks at the next large allocation, which is not to be a timed one.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(1 << 14)));
        ([ours, theirs], errors)
    }
}

fn point_in(text: &str, offset: usize) -> Point {
    after(Point::default(), &text[..offset])
}

/// Where `text` ends if it starts at `point`.
fn after(point: Point, text: &str) -> Point {
    match text.rfind('\n') {
        Some(last) => {
            Point { row: point.row + text.matches('\n').count(), column: text.len() - last - 1 }
        }
        None => Point { column: point.column + text.len(), ..point },
    }
}
