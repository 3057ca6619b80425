//! How often each terminal comes, anywhere in the text around an error.
//!
//! A short text tells little. So each terminal starts with a count that follows from its [`Looks`].

use super::looks::Looks;
use crate::token::TerminalIndex;
use alloc::vec::Vec;

/// The count of one token.
const ONCE: u32 = 16;
/// What a terminal starts with: one with text of its own, or of a layout; `,` or `=`; a keyword of two
/// letters; a bracket or `.`; any other; and one of several signs.
const ABUNDANT: u32 = 25;
const COMMON: u32 = 26;
const SHORT: u32 = 13;
const FREQUENT: u32 = 9;
const ORDINARY: u32 = 6;
const RARE: u32 = 3;

pub(super) struct Frequencies {
    counts: Vec<u32>,
    total: u32,
}

impl Frequencies {
    pub(super) fn new(looks: &[Looks]) -> Self {
        let guess = |looks: &Looks| match looks {
            Looks::Value | Looks::Layout => ABUNDANT,
            Looks::Comma | Looks::Equals => COMMON,
            Looks::Keyword(2) => SHORT,
            Looks::Opener | Looks::Closer | Looks::Dot | Looks::Keyword(3) => FREQUENT,
            Looks::Sign(2..) => RARE,
            _ => ORDINARY,
        };
        let counts: Vec<_> = looks.iter().map(guess).collect();
        Self { total: counts.iter().sum(), counts }
    }

    /// Counts `terminal` once more, or with a `change` of -1, once less.
    #[inline]
    pub(super) fn add(&mut self, terminal: TerminalIndex, change: i16) {
        let change = i32::from(change) * ONCE as i32;
        for count in [&mut self.counts[usize::from(terminal)], &mut self.total] {
            *count = count.wrapping_add_signed(change);
        }
    }

    /// A number that is greater for a commoner terminal.
    pub(super) fn count(&self, terminal: TerminalIndex) -> u32 {
        self.counts.get(usize::from(terminal)).copied().unwrap_or(ORDINARY)
    }

    /// Whether `terminal` has not come, and is of no common kind.
    pub(super) fn is_unheard_of(&self, terminal: TerminalIndex) -> bool {
        self.count(terminal) < ONCE
    }

    pub(super) fn chance(&self, terminal: TerminalIndex) -> f32 {
        self.count(terminal) as f32 / self.total as f32
    }
}
