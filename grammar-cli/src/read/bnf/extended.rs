//! Telling EBNF from a plain grammar whose terminals include brackets, `*` and `+`.

use super::pieces::{Kind, MAX_PARTS, Names, Piece, Rule, is_short};
use crate::read::spelling;
use std::ops::Range;

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];
const REPEATS: [&str; 3] = ["*", "+", "?"];

/// How the whole file writes its terminals.
struct Style<'a> {
    names: &'a Names,
    quotes_brackets: bool,
    /// Whether all bare punctuation has a meaning in EBNF.
    quotes_punctuation: bool,
}

/// The first place that makes sense only as EBNF.
pub(super) fn evidence(rules: &[Rule<'_>], names: &Names) -> Option<Range<usize>> {
    let marks: Vec<Vec<_>> = rules
        .iter()
        .map(|rule| rule.pieces().flat_map(|piece| marks(piece, names)).collect())
        .collect();
    let all = || marks.iter().flatten();
    let quoted =
        || all().filter(|mark| mark.kind == Kind::Quoted).map(|mark| spelling::inside(mark.text));
    let is_stray = |mark: &Piece<'_>| {
        mark.kind == Kind::Bare
            && !mark.text.contains(char::is_alphanumeric)
            && !"()[]{}*+?,".contains(mark.text)
    };
    let style = Style {
        names,
        quotes_brackets: quoted().any(|text| OPENERS.contains(&text)),
        quotes_punctuation: quoted().any(|text| text != "|") && !all().any(is_stray),
    };
    rules.iter().zip(&marks).find_map(|(rule, marks)| {
        let comma = marks.iter().find(|mark| mark.text == ",");
        let iso = comma.filter(|_| rule.arrow.text == "=" && style.quotes_punctuation);
        style
            .in_brackets(rule, marks)
            .or_else(|| style.repeat(rule, marks))
            .or(iso.map(Piece::bytes))
    })
}

/// `piece`, cut into names and single marks of punctuation.
fn marks<'t>(piece: &Piece<'t>, names: &Names) -> Vec<Piece<'t>> {
    if !piece.is_divisible() {
        return vec![*piece];
    }
    // As in `(+|-)`.
    let has_choice = piece.text.contains(['(', '[', '{']) && piece.text.contains([')', ']', '}']);
    let (mut marks, mut rest) = (Vec::new(), piece.text);
    while let Some(first) = rest.chars().next().filter(|_| marks.len() < MAX_PARTS) {
        let text = match first.is_alphanumeric() {
            true => spelling::leading_name(rest),
            false => &rest[..first.len_utf8()],
        };
        let kind = match text {
            "|" if has_choice => Kind::Bar,
            _ if names.contains(text) => Kind::Rule,
            _ => Kind::Bare,
        };
        marks.push(piece.part(text, kind));
        rest = &rest[text.len()..];
    }
    marks
}

/// The indices of each pair of bare brackets among `marks`, the inner ones first.
pub(super) fn pairs(marks: &[Piece<'_>]) -> Vec<(usize, usize)> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (index, mark) in marks.iter().enumerate().filter(|(_, mark)| mark.kind == Kind::Bare) {
        if OPENERS.contains(&mark.text) {
            open.push(index);
        } else if let Some(shape) = CLOSERS.iter().position(|&closer| closer == mark.text)
            && let Some(opener) = open.pop().filter(|&opener| marks[opener].text == OPENERS[shape])
        {
            pairs.push((opener, index));
        }
    }
    pairs
}

/// Whether a `*`, `+` or `?` at `index` touches what is before it, and nothing that could be an operand.
fn is_postfix(marks: &[Piece<'_>], index: usize) -> bool {
    let is_end = |next: &Piece<'_>| {
        !next.is_joined || next.kind == Kind::Bar || CLOSERS.contains(&next.text)
    };
    marks.get(index).is_some_and(|mark| mark.is_joined && REPEATS.contains(&mark.text))
        && marks.get(index + 1).is_none_or(is_end)
}

impl Style<'_> {
    fn in_brackets(&self, rule: &Rule<'_>, marks: &[Piece<'_>]) -> Option<Range<usize>> {
        let is_extended = |&(opener, closer): &(usize, usize)| {
            // This keeps deep nesting linear, and no group is so long.
            let inside = &marks[opener + 1..closer.min(opener + 200)];
            let has = |kind| inside.iter().any(|mark| mark.kind == kind);
            let is_round = marks[opener].text == "(";
            // `bracket -> ( | )` has two alternatives, and so may `S -> ( S | S )`.
            let is_edge = |mark: Option<&Piece<'_>>| mark.is_none_or(|mark| mark.kind == Kind::Bar);
            let is_unbalanced = is_edge(marks[..opener].last())
                && is_edge(marks.get(closer + 1))
                && inside.iter().any(|mark| mark.text == rule.name.text);
            let has_choice = has(Kind::Bar) && !is_edge(inside.first()) && !is_edge(inside.last());
            // `R -> (R)*` is a grammar of regular expressions.
            let is_operand =
                matches!(inside, [only] if only.text == rule.name.text || is_short(only.text));
            let is_repeated = is_postfix(marks, closer + 1) && !is_operand && !inside.is_empty();
            let is_among_quotes =
                self.quotes_punctuation && (has(Kind::Quoted) || self.quotes_brackets);
            // As in `term { + term }`, `{ , item }` and `[ else stmt ]`.
            let repeats_previous = marks[opener].text == "{"
                && marks[..opener]
                    .last()
                    .zip(inside.last())
                    .is_some_and(|(before, last)| before.text == last.text);
            let goes_on = !is_round
                && inside.len() > 1
                && (repeats_previous && inside[0].kind != Kind::Rule
                    || matches!(inside[0].text, "," | "else"));
            goes_on
                || has_choice && !is_unbalanced
                || is_repeated
                || is_among_quotes && !is_round && !inside.is_empty()
        };
        let (opener, closer) = pairs(marks).into_iter().find(is_extended)?;
        Some(marks[opener].start..marks[closer].bytes().end)
    }

    /// As in `<digit>+`. But `type -> type*` is a pointer, and `T -> F*` a regular expression.
    fn repeat(&self, rule: &Rule<'_>, marks: &[Piece<'_>]) -> Option<Range<usize>> {
        let is_own = |mark: &Piece<'_>| mark.text == rule.name.text;
        let index = (1..marks.len()).find(|&index| {
            let operand = &marks[index - 1];
            let is_symbol = match operand.kind {
                Kind::Rule => !self.names.are_short && !is_own(operand),
                Kind::Quoted | Kind::Angled => true,
                Kind::Bar | Kind::Bare => false,
            };
            is_symbol && is_postfix(marks, index) && !marks.get(index + 1).is_some_and(is_own)
        })?;
        Some(marks[index - 1].start..marks[index].bytes().end)
    }
}
