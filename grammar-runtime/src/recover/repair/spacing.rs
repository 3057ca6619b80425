//! Where the text around an error has blanks and line breaks.
//!
//! Each terminal has its habits on either side: `,` has a blank after it and none before, `=` has
//! both, and `.` has neither. So `a "b"` and `a"b"` lack different things.

use super::context::{Context, Gap, Seen};
use super::cost::{self, Cost};
use super::looks::Looks;
use crate::token::TerminalIndex;
use alloc::vec::Vec;

/// The chance of each [`Gap`] at some place.
pub(super) type Odds = [f32; 3];

/// Those in a text of which nothing is known.
const GUESS: Odds = [0.45, 0.45, 0.1];
/// The weight of that guess, against the gaps that have been counted.
const DOUBT: f32 = 4.9;
/// The chance that a forgotten token leaves a blank, though it would have had none beside it.
const LEFT_BLANK: f32 = 0.017;
/// The same between two words, which nobody would run together.
const LEFT_BETWEEN_WORDS: f32 = 0.28;
/// The chance of a gap that is there for no reason.
const SLIP: f32 = 0.0056;

/// Those beside a terminal that mostly touches its neighbour, that nearly always does, and that seldom does.
const TIGHT: Odds = [0.8, 0.1, 0.1];
const TOUCHING: Odds = [0.94, 0.05, 0.01];
const LOOSE: Odds = [0.1, 0.7, 0.2];
/// The weight of all the gaps outside brackets within them, and the reverse. It is small, as `=` may
/// have blanks only outside.
const ELSEWHERE: f32 = 1.3;

/// The gaps before some terminal, or those after it.
#[derive(Clone, Copy)]
struct Side {
    guess: &'static Odds,
    /// How often each has come: outside brackets, and within.
    counts: [[u16; 3]; 2],
}

impl Side {
    fn weights(&self, is_in_signs: bool) -> Odds {
        let [here, elsewhere] = [is_in_signs, !is_in_signs].map(|at| self.counts[usize::from(at)]);
        let share = ELSEWHERE / (5.0 * ELSEWHERE).max(elsewhere.iter().sum::<u16>().into());
        [0, 1, 2].map(|gap| {
            f32::from(here[gap]) + share * f32::from(elsewhere[gap]) + DOUBT * self.guess[gap]
        })
    }
}

/// For each terminal, the side before it and that after it.
pub(super) struct Spacing(Vec<[Side; 2]>);

impl Spacing {
    pub(super) fn new(looks: &[Looks]) -> Self {
        let sides = |looks: &Looks| {
            let guesses = match looks {
                Looks::Comma => [&TOUCHING, &LOOSE],
                Looks::Dot => [&TIGHT, &TIGHT],
                Looks::Opener => [&GUESS, &TIGHT],
                Looks::Closer => [&TIGHT, &GUESS],
                Looks::Keyword(2..) => [&LOOSE, &LOOSE],
                _ => [&GUESS, &GUESS],
            };
            guesses.map(|guess| Side { guess, counts: [[0; 3]; 2] })
        };
        Self(looks.iter().map(sides).collect())
    }

    #[inline]
    pub(super) fn count(&mut self, context: &Context, seen: Seen, change: i16) {
        for (side, terminal) in [seen.terminal, context.last.terminal].into_iter().enumerate() {
            if let Some(sides) = self.0.get_mut(usize::from(terminal)) {
                let counts = &mut sides[side].counts[usize::from(context.is_in_signs())];
                counts[seen.gap as usize] = counts[seen.gap as usize].wrapping_add_signed(change);
            }
        }
    }

    /// The odds before the terminal `next`. It and the last each correct the guess as if the other had no say.
    pub(super) fn between(&self, context: &Context, next: TerminalIndex) -> Odds {
        let weights = |terminal: TerminalIndex, side: usize| {
            let sides = self.0.get(usize::from(terminal));
            sides.map_or(GUESS, |sides| sides[side].weights(context.is_in_signs()))
        };
        let (before, after) = (weights(next, 0), weights(context.last.terminal, 1));
        let weights = [0, 1, 2].map(|gap| before[gap] * after[gap] / GUESS[gap]);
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
    pub(super) fn cost(self, [nothing, blank, line_break]: Odds, token: Seen) -> Cost {
        let seen = token.gap;
        let left_blank = if token.is_gap_needed { LEFT_BETWEEN_WORDS } else { LEFT_BLANK };
        let (all_nothing, all_in_line) =
            (self.are_nothing * nothing, self.are_in_line * (nothing + blank));
        let chance = |gap| match gap {
            _ if self.has_started_line => all_in_line,
            Gap::Nothing => all_nothing,
            Gap::Blank => all_in_line - (1.0 - left_blank) * all_nothing,
            Gap::LineBreak => line_break,
        };
        let chance = match self.left {
            Some(left) if left.max(seen) != Gap::LineBreak => (chance(left) + chance(seen)) / 2.0,
            _ => chance(self.mended(seen)),
        };
        cost::of(chance + SLIP)
    }
}
