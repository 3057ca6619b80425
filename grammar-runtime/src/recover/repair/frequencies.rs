//! How often each terminal comes, anywhere in the text around an error.
//!
//! A short text tells little. So each terminal starts with a count that follows from how it is
//! written, by what holds of most languages: names and commas abound, and a longer sign is rarer.

use super::context::is_fixed;
use super::spelling;
use crate::drive::{PUNCTUATION_WEIGHT, Syntax};
use crate::token::TerminalIndex;
use alloc::vec::Vec;

/// The count of one token.
const ONCE: u32 = 16;
/// What a terminal starts with: one with text of its own, or of a layout; `,` or `=`; any other; and
/// one of several signs.
const ABUNDANT: u32 = 32;
const COMMON: u32 = 24;
const ORDINARY: u32 = 6;
const RARE: u32 = 3;

pub(super) struct Frequencies {
    counts: Vec<u32>,
    total: u32,
}

impl Frequencies {
    pub(super) fn new<A>(syntax: &Syntax<'_, A>) -> Self {
        let guess = |(terminal, name): (TerminalIndex, &&str)| {
            let weight = syntax.recovery.weights[usize::from(terminal)];
            match spelling::literal(name) {
                Some(b"," | b"=") => COMMON,
                Some([_, _, ..]) if weight == PUNCTUATION_WEIGHT => RARE,
                _ if weight > 0 && !is_fixed(syntax, terminal) => ABUNDANT,
                _ if syntax.recovery.layout.contains(&terminal) => ABUNDANT,
                _ => ORDINARY,
            }
        };
        let counts: Vec<_> = (0..).zip(syntax.vocabulary.terminals).map(guess).collect();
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
