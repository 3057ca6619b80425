//! Which terminals can be neighbours.
//!
//! Most edits put a terminal where it can never stand. This rules those out with no parsing.

use crate::{bits, token::TerminalIndex};

/// If it is [`Self::UNKNOWN`], any terminal may follow any other.
#[derive(Clone, Copy, Debug)]
pub struct Followers<'t> {
    /// For each terminal, the set of those that can come right after it. Each is as long as `steering`.
    pub sets: &'t [u8],
    /// The set of terminals that can change how the text after them is lexed.
    pub steering: &'t [u8],
    /// The size of each of the `sets`, up to 255.
    pub sizes: &'t [u8],
}

impl Followers<'_> {
    /// For a parser that never repairs, and for a grammar with too many terminals.
    pub const UNKNOWN: Self = Self { sets: &[], steering: &[], sizes: &[] };

    #[inline]
    fn of(&self, terminal: TerminalIndex) -> Option<&[u8]> {
        let (len, start) = (self.steering.len(), self.steering.len() * usize::from(terminal));
        self.sets.get(start..start + len).filter(|_| len > 0)
    }

    /// Whether some input has `second` right after `first`.
    #[inline]
    pub(crate) fn may_follow(&self, first: TerminalIndex, second: TerminalIndex) -> bool {
        self.of(first).is_none_or(|set| bits::contains(set, second))
    }

    /// Whether `new` might be put in before some text that is now lexed as `next`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn may_go_before(&self, new: TerminalIndex, next: TerminalIndex) -> bool {
        self.may_follow(new, next) || bits::contains(self.steering, new)
    }
}
