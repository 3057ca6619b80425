//! Choosing the author's hint for an error.

use super::report::Report;
use crate::vocabulary::{Hint, Vocabulary};
use crate::{bits, token::END};

impl<E, L> Report<'_, E, L> {
    /// The hint whose example fails on the same thing in the most similar place.
    ///
    /// A place is similar if all that the example expects is expected, after the same terminal or
    /// after any complete phrase: a missing `;` is the same mistake after a number and after a name.
    ///
    /// `vocabulary` is the report's own, but may live longer.
    pub(super) fn hint<'v>(&self, vocabulary: &Vocabulary<'v>) -> Option<&'v str> {
        let (found, mut best) = (self.fault.found_for_hints()?, (0, None));
        for hint in vocabulary.hints.iter().filter(|hint| hint.found == found) {
            let likeness = self.likeness(hint, vocabulary.rule_ends);
            if likeness > best.0 {
                best = (likeness, Some(hint.message));
            }
        }
        best.1
    }

    /// How like this place that of the hint's example is. Zero means not at all.
    #[inline(never)]
    fn likeness(&self, hint: &Hint<'_>, rule_ends: &[u8]) -> u8 {
        let previous = self.previous;
        let is_same_set = bits::is_subset(hint.expected, self.expected)
            && bits::is_subset(self.expected, hint.expected);
        let is_same_place = hint.previous == previous;
        // Where only the end is expected, that is all there is to go by.
        let mut expects_alike = is_same_set;
        for terminal in bits::members(hint.expected) {
            if terminal != END && !bits::contains(self.expected, terminal) {
                return 0;
            }
            expects_alike |= terminal != END;
        }
        let follows_alike = is_same_place
            || (bits::contains(rule_ends, hint.previous) && bits::contains(rule_ends, previous));
        if expects_alike && follows_alike {
            1 + 2 * u8::from(is_same_set) + u8::from(is_same_place)
        } else {
            0
        }
    }
}
