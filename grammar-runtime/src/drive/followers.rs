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

    /// Those of so many `terminals` that may follow `last`, in order.
    #[cfg(feature = "alloc")]
    pub(crate) fn after(
        &self,
        last: TerminalIndex,
        terminals: TerminalIndex,
    ) -> impl Iterator<Item = TerminalIndex> {
        let set = self.of(last);
        let (mut first, mut members) = (0, 0u8);
        let mut bytes = (0..terminals).step_by(8);
        core::iter::from_fn(move || {
            while members == 0 {
                first = bytes.next()?;
                members = set.map_or(u8::MAX, |set| set[usize::from(first / 8)]);
            }
            let member = first + members.trailing_zeros() as TerminalIndex;
            members &= members - 1;
            (member < terminals).then_some(member)
        })
    }

    /// Whether `new` might be put in before some text that is now lexed as `next`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn may_go_before(&self, new: TerminalIndex, next: TerminalIndex) -> bool {
        self.may_follow(new, next) || bits::contains(self.steering, new)
    }
}
