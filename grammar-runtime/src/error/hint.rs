//! Choosing the author's hint for an error.

use super::fault::Fault;
use crate::bits;
use crate::token::{END, TerminalIndex};
use crate::vocabulary::{Found, Hint, Vocabulary};

/// The hint for `fault`, after the terminal `previous`.
#[inline]
pub(crate) fn hint_for<'v, E, L>(
    vocabulary: &Vocabulary<'v>,
    fault: &Fault<E, L>,
    previous: TerminalIndex,
    expected: &[u8],
) -> Option<&'v Hint<'v>> {
    vocabulary.choose_hint?(vocabulary, fault.found_for_hints()?, previous, expected)
}

/// The hint whose example fails on the same thing in the most similar place.
///
/// A place is similar if all that the example lacks is expected, after the same terminal or after
/// any complete phrase: a missing `;` is the same mistake after a number and after a call.
pub fn closest_hint<'v>(
    vocabulary: &Vocabulary<'v>,
    found: Found,
    previous: TerminalIndex,
    expected: &[u8],
) -> Option<&'v Hint<'v>> {
    let mut best = (0, None);
    for hint in vocabulary.hints.iter().filter(|hint| hint.found == found) {
        let likeness = likeness(hint, previous, expected, vocabulary.rule_ends);
        if likeness > best.0 {
            best = (likeness, Some(hint));
        }
    }
    best.1
}

/// How like this place that of the hint's example is. Zero means not at all.
#[inline(never)]
fn likeness(hint: &Hint<'_>, previous: TerminalIndex, expected: &[u8], rule_ends: &[u8]) -> u8 {
    let is_same_set =
        bits::is_subset(hint.expected, expected) && bits::is_subset(expected, hint.expected);
    let is_same_place = hint.previous == previous;
    // Whether the input could end does not matter, unless that is all there is to go by.
    let is_expected = |set: &[u8]| {
        let mut is_any = false;
        for terminal in bits::members(set).filter(|&terminal| terminal != END) {
            if !bits::contains(expected, terminal) {
                return false;
            }
            is_any = true;
        }
        is_any
    };
    let expects_alike = is_same_set || is_expected(hint.essential) || is_expected(hint.expected);
    let follows_alike = is_same_place
        || (bits::contains(rule_ends, hint.previous) && bits::contains(rule_ends, previous));
    if expects_alike && follows_alike {
        1 + 2 * u8::from(is_same_set) + u8::from(is_same_place)
    } else {
        0
    }
}
