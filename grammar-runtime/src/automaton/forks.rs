//! The cells of an LR table that hold several moves, and what ranks the readings that they lead to.

use super::cells::{ACCEPT, Cells, REJECT};
use super::productions::Productions;
use super::states::State;
use crate::token::{NONE, TerminalIndex};
use crate::words::Words;

/// What an LR table needs for its forks.
#[derive(Clone, Copy, Debug)]
pub struct Forks<'t> {
    /// For each fork, its cells and then [`REJECT`]. A fork is named by its offset here.
    pub cells: Words<'t>,
    /// Three words for each production: a [`Rank`].
    pub ranks: Words<'t>,
    /// The most symbols in a production.
    pub longest: u16,
}

/// What to do about two readings of which neither is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    /// Take either: the question is only whether the input is valid.
    Ignored,
    /// Fail. The fault may not know where the text starts.
    Refused,
    /// Fail, with the whole span. That costs a little for every symbol.
    Located,
}

/// What decides between a production and another for the same text.
#[derive(Clone, Copy, Default)]
pub struct Rank {
    /// The user's alternative that it comes from, or [`NONE`] for a repetition or group.
    pub alternative: u16,
    /// The `#[rank]` of that, and the highest among those that are inlined into it.
    pub own: i16,
    /// See `own`.
    pub inlined: i16,
}

/// One thing that a parser can do.
#[derive(Clone, Copy)]
pub enum Move {
    /// Take the token, and go on with this row, or with a cell that says what to reduce.
    Shift(State),
    /// Reduce this production.
    Reduce(u16),
    /// End a successful parse.
    Accept,
}

/// An LR table, read one move at a time. A cell that is fused with a reduction counts as a state.
#[derive(Clone, Copy, Debug)]
pub struct ForkTable<'t> {
    pub(super) cells: Cells<'t>,
    pub(super) first_fused: u16,
    pub(super) first_fork: u16,
    pub(super) productions: Productions<'t>,
    pub(super) forks: Forks<'t>,
}

impl<'t> ForkTable<'t> {
    /// The moves of `state`. At a fork each comes with its cell, and elsewhere with [`REJECT`].
    #[inline(always)]
    pub fn moves(
        &self,
        state: State,
        terminal: TerminalIndex,
    ) -> impl Iterator<Item = (u16, Move)> + use<'t> {
        let (count, forks) = (self.productions.count() as u16, self.forks.cells);
        let first_reduce = self.first_fused + count;
        let mut cell =
            if state < self.first_fused { self.cells.at(state, terminal) } else { state + count };
        let mut fork = cell.checked_sub(self.first_fork).filter(|_| cell < ACCEPT).map(usize::from);
        core::iter::from_fn(move || {
            let own = match &mut fork {
                Some(offset) => forks.at(core::mem::replace(offset, *offset + 1)),
                None => core::mem::replace(&mut cell, REJECT),
            };
            let each = match own {
                REJECT => return None,
                ACCEPT => Move::Accept,
                _ if own < first_reduce => Move::Shift(own),
                _ if own < first_reduce + count => Move::Reduce(own - first_reduce),
                _ => Move::Reduce(own - first_reduce - count),
            };
            Some((if fork.is_some() { own } else { REJECT }, each))
        })
    }

    /// The number of symbols in a production.
    #[inline]
    pub fn length(&self, production: u16) -> usize {
        self.productions.length(production.into())
    }

    /// The most that any has.
    #[inline]
    pub fn longest(&self) -> usize {
        self.forks.longest.into()
    }

    /// The state after the rule of `production`, which began in `below`.
    #[inline]
    pub fn goto(&self, below: State, production: u16) -> State {
        match self.productions.goto(production.into()) {
            (column, NONE) => self.cells.at(below, column),
            (_, constant) => constant,
        }
    }

    /// The rank of a production.
    #[inline]
    pub fn rank(&self, production: u16) -> Rank {
        let [alternative, own, inlined] =
            self.forks.ranks.record(production.into()).unwrap_or([NONE, 0, 0]);
        Rank { alternative, own: own as i16, inlined: inlined as i16 }
    }
}
