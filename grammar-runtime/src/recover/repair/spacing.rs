//! Where the text around an error has blanks and line breaks.
//!
//! Each terminal has its habits on either side: `,` has a blank after it and none before, `=` has
//! both, and `.` has neither. So `a "b"` and `a"b"` lack different things.

use super::context::{Gap, Seen};
use super::cost::{self, Cost};
use crate::token::TerminalIndex;
use alloc::vec::Vec;

/// The chance of each [`Gap`] at some place.
pub(super) type Odds = [f32; 3];

/// Those in a text of which nothing is known.
const GUESS: Odds = [0.45, 0.45, 0.1];
/// The weight of that guess, against the gaps that have been counted.
const DOUBT: f32 = 3.0;
/// The chance that a forgotten token leaves a blank, though it would have had none beside it.
const LEFT_BLANK: f32 = 0.1;
/// The chance of a gap that is there for no reason.
const SLIP: f32 = 0.002;

/// For each terminal, how often each gap comes before it and after it.
pub(super) struct Spacing(Vec<[[u16; 3]; 2]>);

impl Spacing {
    pub(super) fn new(terminals: TerminalIndex) -> Self {
        Self(alloc::vec![[[0; 3]; 2]; terminals.into()])
    }

    #[inline]
    pub(super) fn count(&mut self, last: TerminalIndex, seen: Seen, change: i16) {
        for (side, terminal) in [seen.terminal, last].into_iter().enumerate() {
            if let Some(counts) = self.0.get_mut(usize::from(terminal)) {
                let count = &mut counts[side][seen.gap as usize];
                *count = count.wrapping_add_signed(change);
            }
        }
    }

    /// The odds between two terminals. Each corrects the guess as if the other had no say.
    pub(super) fn between(&self, last: TerminalIndex, next: TerminalIndex) -> Odds {
        let counts = |terminal: TerminalIndex, side: usize| {
            self.0.get(usize::from(terminal)).map_or([0; 3], |counts| counts[side])
        };
        let (before, after) = (counts(next, 0), counts(last, 1));
        let weights = [0, 1, 2].map(|gap| {
            let smoothed = |counts: [u16; 3]| f32::from(counts[gap]) + DOUBT * GUESS[gap];
            smoothed(before) * smoothed(after) / GUESS[gap]
        });
        let total: f32 = weights.iter().sum();
        weights.map(|weight| weight / total)
    }
}

/// The gaps before the tokens that have just been made up or deleted. Where tokens are missing, the
/// text has only the widest of their gaps and the next.
#[derive(Clone, Copy)]
pub(super) struct HiddenGaps {
    /// The chances that all are nothing, and that none is a line break.
    are_nothing: f32,
    are_in_line: f32,
    /// Whether one of the tokens has taken the line break before the next token for its own.
    pub(super) has_started_line: bool,
    /// The widest gap before a deleted token, which may be the one that was meant for the next.
    left: Option<Gap>,
}

impl HiddenGaps {
    pub(super) const NONE: Self =
        Self { are_nothing: 1.0, are_in_line: 1.0, has_started_line: false, left: None };

    /// Adds a gap with these odds, and gives what must be paid for it at once.
    pub(super) fn add(&mut self, [nothing, blank, line_break]: Odds, starts_line: bool) -> Cost {
        if starts_line {
            *self = Self { has_started_line: true, ..Self::NONE };
            return cost::of(line_break + SLIP);
        }
        self.are_nothing *= nothing;
        self.are_in_line *= nothing + blank;
        0
    }

    /// Adds the gap before a deleted token.
    pub(super) fn leave(&mut self, gap: Gap) {
        self.left = self.left.max(Some(gap));
    }

    /// The gap that a token has in the mended text, if that before it now is `seen`.
    pub(super) fn mended(self, seen: Gap) -> Gap {
        match self.left {
            _ if self.has_started_line => Gap::Blank,
            Some(Gap::LineBreak) => Gap::LineBreak,
            _ => seen,
        }
    }

    /// The cost of the gap that is `seen` before the next token, whose own gap has these odds.
    pub(super) fn cost(self, [nothing, blank, line_break]: Odds, seen: Gap) -> Cost {
        let (all_nothing, all_in_line) =
            (self.are_nothing * nothing, self.are_in_line * (nothing + blank));
        let chance = |gap| match gap {
            _ if self.has_started_line => all_in_line,
            Gap::Nothing => all_nothing,
            Gap::Blank => all_in_line - (1.0 - LEFT_BLANK) * all_nothing,
            Gap::LineBreak => line_break,
        };
        let chance = match self.left {
            Some(left) if left.max(seen) != Gap::LineBreak => (chance(left) + chance(seen)) / 2.0,
            _ => chance(self.mended(seen)),
        };
        cost::of(chance + SLIP)
    }
}
