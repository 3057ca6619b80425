//! Telling what an input lacks from what could merely go on.
//!
//! After `if x > 0`, twenty operators could come, and so could the `:` that is missing. All that can
//! make one kind of operand longer is a *group*. Where such an operand has just ended, its group is
//! left out, the tightest first, for as long as some terminal remains.

use crate::bits;
use crate::token::TerminalIndex;
use crate::vocabulary::Vocabulary;

/// The part of an expected set that is worth telling.
#[derive(Clone, Copy)]
pub struct Essentials<'a> {
    operators: &'a [u8],
    previous: TerminalIndex,
    expected: &'a [u8],
    /// The number of groups that are left out.
    groups: usize,
}

impl<'a> Essentials<'a> {
    /// The essential part of what is `expected` after the terminal `previous`.
    #[inline(never)]
    pub fn new(vocabulary: &Vocabulary<'a>, previous: TerminalIndex, expected: &'a [u8]) -> Self {
        let expected = expected.get(..vocabulary.terminals.len().div_ceil(8)).unwrap_or(expected);
        let mut this = Self { operators: vocabulary.operators, previous, expected, groups: 0 };
        for terminal in bits::members(expected) {
            this.groups = this.groups.max(this.group_of(terminal));
        }
        this
    }

    /// All of `expected`.
    pub(super) fn all(expected: &'a [u8]) -> Self {
        Self { operators: &[], previous: 0, expected, groups: 0 }
    }

    /// Whether `terminal` is expected, and not left out.
    #[inline(never)]
    pub fn contains(&self, terminal: TerminalIndex) -> bool {
        bits::contains(self.expected, terminal) && self.group_of(terminal) >= self.groups
    }

    /// The number of the first group that applies here and has `terminal`, or the greatest number.
    #[inline(never)]
    fn group_of(&self, terminal: TerminalIndex) -> usize {
        let (mut rest, mut number) = (self.operators, 0);
        while let Some(ends) = rest.split_off(..self.expected.len())
            && let Some(operators) = rest.split_off(..self.expected.len())
        {
            if bits::contains(operators, terminal) && bits::contains(ends, self.previous) {
                // Not all need be expected: precedence bars a few, as after `a < b`.
                let vote = |each| if bits::contains(self.expected, each) { 1 } else { -1 };
                if bits::members(operators).map(vote).sum::<isize>() > 0 {
                    return number;
                }
            }
            number += 1;
        }
        usize::MAX
    }
}
