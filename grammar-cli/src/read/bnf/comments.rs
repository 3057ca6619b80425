//! Comments. Each of their marks is also a terminal of some language, such as Python's `//`.

use super::offset;
use super::pieces::{Kind, Piece, Rule};
use crate::read::Source;
use crate::read::heading::Heading;
use grammar_core::diagnostic::Problem;
use grammar_core::util::FastSet;

const LINE_MARKS: [&str; 5] = ["//", "#", "--", ";", "%"];
const BLOCK_MARKS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];
/// The most bytes in a comment that starts within a rule.
const MAX_WITHIN_RULE: usize = 1_000;

/// The mark of the comment that `line` is.
pub(super) fn line_mark(line: &str) -> Option<&'static str> {
    let line = line.trim();
    let is_notation = line == ";" || line.starts_with("-->") || line.starts_with("%empty");
    LINE_MARKS.into_iter().find(|&mark| line.starts_with(mark) && !is_notation)
}

/// The file's text, with blanks for `/* ... */`, `(* ... *)` and characters of no width.
pub(super) fn without_blocks(source: &mut Source) -> String {
    let text = source.text.replace(['\u{200b}', '\u{feff}'], "   ");
    let names: FastSet<_> = text.lines().filter_map(Heading::of).map(|rule| rule.name).collect();
    let mut kept = String::with_capacity(text.len());
    for line in text.lines().filter(|line| line_mark(line).is_none()) {
        let is_about_comments =
            Heading::of(line).is_some_and(|rule| rule.name.to_lowercase().contains("comment"));
        let first = offset(&text, line.trim_start());
        for (start, _) in line.match_indices(['/', '(']) {
            let start = offset(&text, line) + start;
            let marks =
                BLOCK_MARKS.into_iter().find(|(opener, _)| text[start..].starts_with(opener));
            let Some((opener, closer)) = marks.filter(|_| start >= kept.len()) else { continue };
            let rest = &text[start + opener.len()..];
            let len = if start == first {
                rest.find(closer).or_else(|| {
                    source.report(Problem::Unclosed { what: "comment" }, start..start + 2);
                    None
                })
            } else if text[..start].ends_with(char::is_whitespace) && !is_about_comments {
                len_within_rule(rest, closer, &names)
            } else {
                None
            };
            let end = match len {
                Some(len) => start + opener.len() + len + closer.len(),
                None if start == first => text.len(),
                None => continue,
            };
            kept += &text[kept.len()..start];
            kept.extend(
                text[start..end].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            );
        }
    }
    let rest = &text[kept.len()..];
    kept + rest
}

/// The length of a comment's text, unless that looks like part of the grammar.
fn len_within_rule(rest: &str, closer: &str, names: &FastSet<&str>) -> Option<usize> {
    let mut pairs = rest.as_bytes().windows(2).take(MAX_WITHIN_RULE);
    let comment = &rest[..pairs.position(|pair| pair == closer.as_bytes())?];
    let is_symbols = names.contains(comment.trim()) || comment.trim_start().starts_with(['|', ')']);
    let is_pointer = closer == "*)" && !comment.starts_with(' ') && comment.contains(')');
    let holds_rule = comment.lines().skip(1).any(|line| Heading::of(line).is_some());
    (!is_symbols && !is_pointer && !holds_rule).then_some(comment.len())
}

/// Removes the comments that follow rules on their lines.
pub(super) fn remove_trailing(source: &mut Source, text: &str, rules: &mut [Rule<'_>]) {
    let in_use: FastSet<_> = text.lines().filter_map(line_mark).collect();
    let before_marks = rules
        .iter()
        .flat_map(|rule| &rule.lines)
        .flat_map(|line| line.iter().take_while(|piece| mark(piece).is_none()));
    let known: FastSet<&str> = before_marks.map(|piece| piece.text).collect();
    for rule in rules {
        for line in &mut rule.lines {
            // Few lines have several marks, and this keeps a long one linear.
            let marks = (0..line.len()).filter_map(|index| Some((index, mark(&line[index])?)));
            let comment = marks.take(8).find(|&(index, mark)| {
                let (before, after) = line.split_at(index);
                let place = Place { name: rule.name.text, before, after, mark };
                place.is_comment(source, &known, in_use.contains(mark))
            });
            line.truncate(comment.map_or(line.len(), |(index, _)| index));
        }
    }
}

fn mark(piece: &Piece<'_>) -> Option<&'static str> {
    let mark = line_mark(piece.text).or((piece.text == ";").then_some(";"))?;
    let is_alone = piece.text.trim_start_matches(mark).is_empty();
    let is_spaced = piece.kind == Kind::Bare && !piece.is_joined;
    (is_spaced && (is_alone || mark == "//")).then_some(mark)
}

/// A mark within a line.
struct Place<'a, 't> {
    /// The name of the rule.
    name: &'t str,
    before: &'a [Piece<'t>],
    /// The mark's piece, and those after it.
    after: &'a [Piece<'t>],
    mark: &'static str,
}

impl Place<'_, '_> {
    /// A comment has words that the grammar has nowhere else. Warns if it cannot be sure.
    fn is_comment(&self, source: &mut Source, known: &FastSet<&str>, is_in_use: bool) -> bool {
        let mark = self.after[0];
        let joined = Some(mark.text.trim_start_matches(self.mark)).filter(|rest| !rest.is_empty());
        let following = || self.after[1..].iter().take_while(|piece| piece.kind != Kind::Bar);
        let bare = following().filter(|piece| piece.kind == Kind::Bare).map(|piece| piece.text);
        let is_prose = |word: &&str| {
            !known.contains(word) && word.chars().filter(|c| c.is_alphanumeric()).count() > 1
        };
        let prose = joined.into_iter().chain(bare).filter(is_prose).count();
        let words = following().count() + usize::from(joined.is_some());
        let is_first = self.before.last().is_none_or(|last| last.kind == Kind::Bar);
        let mut alternative = self.before.iter().rev().take_while(|piece| piece.kind != Kind::Bar);
        let is_after_own_name = alternative.next().is_some_and(|last| last.text == self.name);
        let is_operator = words == 1 && is_after_own_name && alternative.next().is_none();
        let is_usual = matches!(self.mark, "//" | "#");
        let (is_comment, is_sure) = match self.mark {
            // As in `E -> E // T` and `op -> // | %`.
            _ if words == 0 || words == 1 && following().any(|piece| piece.kind == Kind::Rule) => {
                (false, true)
            }
            // Statements have `;` between words that stand nowhere else, but punctuation too.
            ";" if prose < 2
                || !following().all(|piece| piece.text.starts_with(char::is_alphanumeric)) =>
            {
                (false, true)
            }
            _ if prose == 0 => (false, self.mark != "//"),
            _ if is_in_use && !is_first && !is_operator => (true, true),
            _ if !is_usual => (false, prose < 2),
            _ if is_first && words < 4 || is_operator && joined.is_none() => (false, false),
            _ => (true, words > 2),
        };
        let quoted = format!("the terminal is written `\"{}\"`", self.mark);
        match (is_comment, is_sure) {
            (_, true) => {}
            (true, false) => source.read_as(mark.bytes(), "the start of a comment", quoted),
            (false, false) => {
                let help = format!("put a comment on a line of its own; {quoted}");
                source.read_as(mark.bytes(), "a terminal", help);
            }
        }
        is_comment
    }
}
