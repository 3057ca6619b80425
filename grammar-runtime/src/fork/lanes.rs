//! The short way through a fork: a few small stacks side by side.
//!
//! At most forks, all readings but one fail within a few tokens, and then no graph is needed. Lanes
//! give up at anything else, and the graph takes the same tokens from the fork on.

use super::graph::Frozen;
use crate::automaton::{ForkTable, Move, REJECT, State};
use crate::token::TerminalIndex;

/// The most readings, the most states and choices of each, and the most moves for one token.
const MAX_LANES: usize = 4;
const MAX_STATES: usize = 12;
const MAX_CHOICES: usize = 4;
const MAX_MOVES: usize = 64;

/// One reading.
#[derive(Clone, Copy, Default)]
struct Lane {
    /// How many of the frozen states it has not popped.
    kept: usize,
    /// The states over those, up to its present one.
    own: [State; MAX_STATES],
    len: usize,
    choices: [u16; MAX_CHOICES],
    chosen: usize,
}

#[derive(Clone, Default)]
pub(super) struct Lanes {
    all: [Lane; MAX_LANES],
    count: usize,
}

impl Lanes {
    /// Starts again, for a parser in `state` over so many frozen states.
    #[inline]
    pub(super) fn reset(&mut self, state: State, depth: usize) {
        self.all[0] = Lane { kept: depth, own: [state; MAX_STATES], len: 1, ..Lane::default() };
        self.count = 1;
    }

    /// The choices of the only reading, if one is left.
    #[inline]
    pub(super) fn survivor(&self) -> Option<&[u16]> {
        (self.count == 1).then(|| &self.all[0].choices[..self.all[0].chosen])
    }

    /// Takes a token, or gives up.
    #[inline]
    pub(super) fn advance(
        &mut self,
        table: &ForkTable<'_>,
        frozen: Frozen<'_>,
        terminal: TerminalIndex,
    ) -> Option<()> {
        // The lanes before `index` have taken the token, and so has each that is marked.
        let (mut index, mut has_shifted) = (0, [false; MAX_LANES]);
        for _ in 0..MAX_MOVES {
            if index == self.count {
                // Readings in one state may never part.
                let tops = &self.all[..self.count];
                let is_twin = |(at, lane): (usize, &Lane)| {
                    tops[..at].iter().any(|other| other.top() == lane.top())
                };
                return (self.count > 0 && !tops.iter().enumerate().any(is_twin)).then_some(());
            } else if has_shifted[index] {
                index += 1;
                continue;
            }
            let mut moves = table.moves(self.all[index].top(), terminal);
            let Some(first) = moves.next() else {
                self.count -= 1;
                (self.all[index], has_shifted[index]) =
                    (self.all[self.count], has_shifted[self.count]);
                continue;
            };
            for other in moves {
                *self.all.get_mut(self.count)? = self.all[index];
                has_shifted[self.count] = self.all[self.count].make(table, frozen, other)?;
                self.count += 1;
            }
            has_shifted[index] = self.all[index].make(table, frozen, first)?;
        }
        None
    }
}

impl Lane {
    #[inline]
    fn top(&self) -> State {
        self.own[self.len - 1]
    }

    /// Makes a move, and says whether it was a shift.
    #[inline(always)]
    fn make(
        &mut self,
        table: &ForkTable<'_>,
        [lower, upper]: Frozen<'_>,
        (choice, step): (u16, Move),
    ) -> Option<bool> {
        if choice != REJECT {
            *self.choices.get_mut(self.chosen)? = choice;
            self.chosen += 1;
        }
        let state = match step {
            Move::Accept => return None,
            Move::Shift(state) => state,
            Move::Reduce(production) => {
                let length = table.length(production);
                self.kept -= length.saturating_sub(self.len);
                self.len = self.len.saturating_sub(length);
                let frozen = |at| lower.get(at).copied().unwrap_or_else(|| upper[at - lower.len()]);
                table
                    .goto(if self.len > 0 { self.top() } else { frozen(self.kept - 1) }, production)
            }
        };
        *self.own.get_mut(self.len)? = state;
        self.len += 1;
        Some(matches!(step, Move::Shift(_)))
    }
}
