//! Whether some text looks like a slip for a literal.

/// How one text resembles another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    /// Words that differ by a letter or two, or by case.
    Misspelt,
    /// Signs that differ only in how often they repeat.
    Doubled,
    /// Signs that differ by one of several.
    Similar,
}

/// The text of a literal, from the way that messages write it.
pub(super) fn literal(name: &str) -> Option<&[u8]> {
    Some(name.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?.as_bytes())
}

pub(super) fn likeness(written: &[u8], literal: &[u8]) -> Option<Likeness> {
    let (first, shorter) = (*literal.first()?, written.len().min(literal.len()));
    if written.first()?.is_ascii_alphabetic() && first.is_ascii_alphabetic() {
        // Any short word is one letter away from some keyword.
        let slips = match literal.len() {
            ..3 => usize::from(written.iter().rev().eq(literal)),
            3..6 => usize::from(shorter >= 3),
            _ => 2,
        };
        is_within(written, literal, slips).then_some(Likeness::Misspelt)
    } else if written.iter().chain(literal).all(|&byte| byte == first) {
        Some(Likeness::Doubled)
    } else {
        let shares_a_sign = written.iter().any(|byte| literal.contains(byte));
        (shares_a_sign && is_within(written, literal, 1)).then_some(Likeness::Similar)
    }
}

/// Whether so many `slips` make one text the other: a byte added, lost, changed or swapped.
fn is_within(one: &[u8], other: &[u8], slips: usize) -> bool {
    if one.len().abs_diff(other.len()) > slips {
        return false;
    }
    let same = one.iter().zip(other).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    match (&one[same..], &other[same..], slips.checked_sub(1)) {
        ([], _, _) | (_, [], _) => true,
        (_, _, None) => false,
        ([a, b, one @ ..], [c, d, other @ ..], Some(left))
            if (a, b) == (d, c) && is_within(one, other, left) =>
        {
            true
        }
        (one, other, Some(left)) => [(1, 1), (1, 0), (0, 1)]
            .into_iter()
            .any(|(here, there)| is_within(&one[here..], &other[there..], left)),
    }
}
