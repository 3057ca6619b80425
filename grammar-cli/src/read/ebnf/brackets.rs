//! Whether square brackets hold a class of characters, as for the W3C, or an optional part.

use super::lexer::{Kind, Token};
use crate::read::spelling;
use grammar_core::util::FastSet;

pub(super) enum Bracket<'t> {
    Optional,
    /// With the text between the brackets.
    Class(&'t str),
    /// The same, where it could also be an optional name.
    LikelyClass(&'t str),
}

/// What a file shows when only its unmistakable classes are taken for such.
#[derive(Default)]
pub(super) struct Evidence<'t> {
    /// Whether it writes `x?` and `x*`, or classes, and has no braces.
    is_w3c: bool,
    /// The names that stand somewhere other than alone in square brackets.
    names: FastSet<&'t str>,
}

impl<'t> Evidence<'t> {
    pub(super) fn new(tokens: &[Token<'t>]) -> Self {
        let pairs = || tokens.iter().zip(tokens.iter().skip(1));
        let has_braces = pairs().any(|(brace, next)| brace.is("{") && next.kind != Kind::Number);
        let has_classes = tokens.iter().any(|token| matches!(token.kind, Kind::Class(_)));
        let has_postfix = pairs().any(|(operand, sign)| {
            operand.ends_operand() && sign.is_joined && sign.is_any(&["?", "*", "+"])
        });
        // Python's grammar has both `x*` and `[x]`, and `:` for its arrow.
        let has_arrows = tokens.iter().any(|token| token.is("::="));
        let has_options = pairs().any(|(bracket, next)| {
            bracket.is("[") && (!next.is_joined || matches!(next.kind, Kind::Text(_)))
        });
        let free = pairs().filter(|(before, token)| token.kind == Kind::Name && !before.is("["));
        Self {
            is_w3c: !has_braces && (has_classes || has_postfix && has_arrows && !has_options),
            names: free.map(|(_, name)| name.text).collect(),
        }
    }

    /// `line` is what follows a `[` on its line.
    pub(super) fn judge<'l>(&self, line: &'l str, rules: &FastSet<&str>) -> Bracket<'l> {
        let Some(inside) = inside(line) else { return Bracket::Optional };
        if inside.starts_with('^') || inside.starts_with("#x") && !inside.contains(' ') {
            Bracket::Class(inside)
        } else if self.holds_symbols(line, inside, rules) {
            Bracket::Optional
        } else if self.is_class(inside) {
            Bracket::Class(inside)
        } else if self.is_w3c && is_letters(inside) {
            Bracket::LikelyClass(inside)
        } else {
            Bracket::Optional
        }
    }

    fn holds_symbols(&self, line: &str, inside: &str, rules: &FastSet<&str>) -> bool {
        let start = line.trim_start();
        let angled = spelling::angled_len(start).map(|len| &start[..len]);
        // The quote in `["']` is never closed, or only beyond the bracket.
        let quoted = spelling::quoted_len(start).map(|len| &start[..len]);
        let is_literal = |text: &str| {
            text.len() > 2 && text.len() <= inside.len() || spelling::inside(text) == "]"
        };
        let mut words = inside.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c));
        angled.is_some_and(|name| name.len() > 3 || rules.contains(name))
            || quoted.is_some_and(is_literal)
            || inside.is_empty()
            || rules.contains(inside)
            || self.names.contains(inside)
            || words.any(|word| word.len() > 1 && rules.contains(word))
    }

    fn is_class(&self, inside: &str) -> bool {
        let has_blanks = inside.contains(char::is_whitespace);
        // In `[ [0-9]+ ]` the range belongs to the inner brackets.
        let has_own_range = has_range(inside) && !inside.contains('[');
        let has_escape = inside.contains('\\') || inside.contains("#x") && !has_blanks;
        let is_punctuation = !has_blanks && !inside.contains(char::is_alphabetic);
        let is_no_symbol =
            self.is_w3c && !inside.contains('|') || inside.contains(spelling::is_quote);
        let is_both_cases = matches!(inside.as_bytes(), [one, other] if one != other && one.eq_ignore_ascii_case(other));
        has_own_range
            || has_escape
            || is_punctuation && is_no_symbol
            || is_both_cases
            || ["+-", "-+"].contains(&inside)
    }
}

/// Whether `inside` may be a list of letters such as `xyz`, rather than a token such as `NEWLINE`.
fn is_letters(inside: &str) -> bool {
    let is_expression = inside.contains(|c: char| c.is_whitespace() || "({-".contains(c));
    !is_expression
        && inside.contains(char::is_alphabetic)
        && (inside.len() < 3 || inside.contains(char::is_lowercase))
}

/// The text before the `]` that would close a class. The W3C has no escapes, and writes `[^"\]`.
fn inside(line: &str) -> Option<&str> {
    let end = line.find(']')?;
    let backslashes = line[..end].len() - line[..end].trim_end_matches('\\').len();
    let further = line[end + 1..].split(char::is_whitespace).next().and_then(|word| {
        word.find(']').filter(|&len| !word[..len].contains('[') && backslashes % 2 == 1)
    });
    Some(&line[..further.map_or(end, |len| end + 1 + len)])
}

/// Whether `text` has a range such as `a-z`, rather than a hyphen as in `type-name`.
fn has_range(text: &str) -> bool {
    let chars: Vec<char> = text.chars().collect();
    chars.windows(3).enumerate().any(|(at, three)| {
        let &[from, '-', to] = three else { return false };
        let is_word = |index: Option<usize>| {
            index.and_then(|index| chars.get(index)).is_some_and(char::is_ascii_lowercase)
        };
        let is_within_word = from.is_ascii_lowercase()
            && is_word(at.checked_sub(1))
            && (from != 'a' || is_word(Some(at + 3)) && chars.get(at + 4) != Some(&'-'));
        let is_same_kind = [char::is_lowercase, char::is_uppercase, char::is_numeric]
            .iter()
            .any(|test| test(from) && test(to));
        is_same_kind && !is_within_word && (from < to || chars.len() == 3)
            || chars.len() == 3 && from < to && from != ' '
    })
}
