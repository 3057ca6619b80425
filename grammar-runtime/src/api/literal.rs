//! Finding a terminal by its text, also at compile time.

use crate::token::TerminalIndex;

/// Characters beyond ASCII, each with its lower case.
type Folds<'a> = &'a [(&'a [u8], &'a [u8])];

/// The terminal of `text`, if exactly one of `literals` is that.
///
/// With `folds`, case is ignored, and the literals are in lower case. They need hold only those
/// characters that lead to a literal, since `char::to_lowercase` cannot run at compile time.
pub const fn find_literal(
    mut literals: &[(&[u8], TerminalIndex)],
    text: &[u8],
    folds: Option<Folds<'_>>,
) -> Option<TerminalIndex> {
    let mut found = None;
    while let [(literal, terminal), later @ ..] = literals {
        if is_match(literal, text, folds) && found.replace(*terminal).is_some() {
            return None;
        }
        literals = later;
    }
    found
}

const fn is_match<'a>(mut literal: &[u8], mut text: &'a [u8], folds: Option<Folds<'a>>) -> bool {
    while let [first, rest @ ..] = text {
        let byte = [if folds.is_some() { first.to_ascii_lowercase() } else { *first }];
        let (lower, rest) = match fold(text, folds) {
            Some(folded) => folded,
            None => (byte.as_slice(), rest),
        };
        let Some(after) = strip_prefix(literal, lower) else { return false };
        (literal, text) = (after, rest);
    }
    literal.is_empty()
}

/// The lower case of the character that starts `text`, if `folds` has it, and the text after that.
const fn fold<'a>(text: &'a [u8], folds: Option<Folds<'a>>) -> Option<(&'a [u8], &'a [u8])> {
    let Some(mut folds) = folds else { return None };
    while let [(upper, lower), later @ ..] = folds {
        if let Some(rest) = strip_prefix(text, upper) {
            return Some((lower, rest));
        }
        folds = later;
    }
    None
}

const fn strip_prefix<'a>(mut text: &'a [u8], mut prefix: &[u8]) -> Option<&'a [u8]> {
    while let ([byte, rest @ ..], [wanted, later @ ..]) = (text, prefix)
        && *byte == *wanted
    {
        (text, prefix) = (rest, later);
    }
    if prefix.is_empty() { Some(text) } else { None }
}
