//! The LR table format and its interpreter.

use super::cells::{ACCEPT, Cells};
use super::forks::{ForkTable, Forks};
use super::interface::{Automaton, Next, Step};
use super::sink::{Halt, Sink};
use super::states::{State, States};
use crate::rarely::rarely;
use crate::stack::Full;
use crate::token::{NONE, TerminalIndex};
use crate::words::Words;

/// Up to this many productions, generated code gives each its own copy of the way to its goto. For
/// more, that costs more in build time than it gains. A test for a constant goto would then be
/// made at run time, so a dense table has none.
pub const MAX_SPECIALISED: usize = 300;

/// The actions and gotos of any LR construction.
///
/// There is a row for each state. The columns are the terminals, then one for "no terminal has
/// been read", then those for the gotos of rules. A goto that no parse reads may hold anything, so
/// several rules may have one column. With `P` productions, a cell holds:
///
/// | Value | Meaning |
/// |---|---|
/// | below `first_fused` | take the symbol and enter that row |
/// | `first_fused + p` | take the symbol and reduce `p`; the state between has no row |
/// | `first_fused + P + p` | reduce `p` and look at the terminal again |
/// | `first_fused + 2 P + p`, below `first_fork` | the same, where `p` has one symbol and no sink need know |
/// | `first_fork + f` | do all that the fork `f` lists |
/// | [`ACCEPT`], [`REJECT`](super::cells::REJECT) | |
#[derive(Clone, Copy, Debug)]
pub struct LrTable<'t, const MAY_FORK: bool = false> {
    /// The actions and gotos.
    pub cells: Cells<'t>,
    /// The number of terminals.
    pub terminals: TerminalIndex,
    /// The first of the rows that reduce an empty production whatever comes next.
    pub first_eager: u16,
    /// One more than the last row's name.
    pub first_fused: u16,
    /// One more than the last cell that reduces.
    pub first_fork: u16,
    /// Three words for each production: its length, its rule's column, and the cell that this
    /// column holds wherever it is read, or [`NONE`] if that varies.
    pub productions: Words<'t>,
    /// The first row for each entry point.
    pub starts: Words<'t>,
    /// The forks, which only a table that `MAY_FORK` can have.
    pub forks: Option<Forks<'t>>,
}

impl<const MAY_FORK: bool> LrTable<'_, MAY_FORK> {
    /// Pops the states of a production that is reduced in `state`, and gives its goto.
    ///
    /// The state after its last symbol is not on the stack, so there is one less to pop than it has
    /// symbols. If it has none, `state` itself is what the goto lies over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn goto(&self, state: State, stack: &mut States<'_, '_>, production: u16) -> Result<u16, Full> {
        let length = usize::from(self.productions.at(3 * usize::from(production)));
        let below = match length.checked_sub(1) {
            Some(count) => stack.uncover(count),
            None => stack.push(state).map(|()| state)?,
        };
        Ok(self.goto_over(below, production))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn goto_over(&self, below: State, production: u16) -> u16 {
        let record = 3 * usize::from(production);
        let is_large = self.productions.len() > 3 * MAX_SPECIALISED;
        let constant = match self.cells {
            Cells::Dense(..) if is_large => NONE,
            _ => self.productions.at(record + 2),
        };
        match constant {
            NONE => self.cells.at(below, self.productions.at(record + 1)),
            constant => constant,
        }
    }
}

impl<const MAY_FORK: bool> Automaton for LrTable<'_, MAY_FORK> {
    const MAY_FORK: bool = MAY_FORK;

    #[inline(always)]
    fn forks(&self) -> Option<ForkTable<'_>> {
        let Self { cells, first_fused, first_fork, productions, .. } = *self;
        Some(ForkTable {
            cells,
            first_fused,
            first_fork,
            productions,
            forks: self.forks.filter(|_| MAY_FORK)?,
        })
    }

    #[inline(always)]
    fn terminals(&self) -> TerminalIndex {
        self.terminals
    }

    #[inline(always)]
    fn lookahead(&self) -> usize {
        1
    }

    #[inline(always)]
    fn start(&self, entry: usize) -> State {
        self.starts.at(entry)
    }

    #[inline(always)]
    fn is_eager(&self, state: State) -> bool {
        self.first_eager < self.first_fused && state >= self.first_eager
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed<V, S: Sink<V>>(
        &self,
        state: &mut State,
        stack: &mut States<'_, '_>,
        Next { token, value, choices, is_eager, .. }: Next<'_, '_, V>,
        sink: &mut S,
    ) -> Result<Step, Halt<S::Error>> {
        let (first_fused, count) = (self.first_fused, (self.productions.len() / 3) as u16);
        let (first_reduce, first_unit) = (first_fused + count, first_fused + 2 * count);
        let mut unshifted = Some(value.take());
        loop {
            let mut cell = self.cells.at(*state, token.terminal);
            if MAY_FORK && cell >= self.first_fork {
                rarely();
                if cell < ACCEPT {
                    let Some(&choice) = choices.split_off_last() else {
                        *value = unshifted.flatten();
                        return Ok(Step::Undecided);
                    };
                    cell = choice;
                }
            }
            if cell < first_reduce {
                let Some(value) = unshifted.take() else { return Ok(Step::Shifted) };
                stack.commit();
                sink.shift(token, value)?;
                stack.push(*state)?;
                if cell < if is_eager { self.first_eager } else { first_fused } {
                    *state = cell;
                    return Ok(Step::Shifted);
                }
            } else if cell < first_unit {
                cell -= count;
            } else if cell < self.first_fork {
                cell = self.goto_over(stack.uncover(0), cell - first_unit);
            } else {
                return Ok(if cell == ACCEPT { Step::Accepted } else { Step::Rejected });
            }
            loop {
                while let Some(production) = cell.checked_sub(first_fused) {
                    cell = sink.reduce(
                        production,
                        #[cfg_attr(not(debug_assertions), inline(always))]
                        |production| self.goto(*state, stack, production),
                    )??;
                }
                *state = cell;
                if unshifted.is_some() {
                    break;
                } else if !(is_eager && self.is_eager(*state)) {
                    return Ok(Step::Shifted);
                }
                cell = self.cells.at(*state, self.terminals) - count;
            }
        }
    }
}
