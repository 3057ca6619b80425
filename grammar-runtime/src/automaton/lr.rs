//! The LR table format and its interpreter.

use super::cells::{ACCEPT, Cells};
use super::forks::{ForkTable, Forks};
use super::interface::{Automaton, Next, Step};
use super::productions::Productions;
use super::sink::{Halt, Sink};
use super::states::{State, States};
use crate::rarely::rarely;
use crate::token::{NONE, TerminalIndex};
use crate::words::Words;
use core::hint::select_unpredictable;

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
    /// How each production is reduced.
    pub productions: Productions<'t>,
    /// The first row for each entry point.
    pub starts: Words<'t>,
    /// The forks, which only a table that `MAY_FORK` can have.
    pub forks: Option<Forks<'t>>,
}

impl<const MAY_FORK: bool> LrTable<'_, MAY_FORK> {
    /// Pops the states of a production that is reduced, and gives its goto.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn goto(&self, stack: &mut States<'_, '_>, production: usize) -> usize {
        self.goto_over(stack.uncover(self.productions.pops(production)), production)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn goto_over(&self, below: State, production: usize) -> usize {
        let (column, constant) = self.productions.goto(production);
        let is_large = self.productions.count() > MAX_SPECIALISED;
        usize::from(match self.cells {
            Cells::Dense(..) if is_large => self.cells.at(below, column),
            // A branch would often be mispredicted. With a constant, the look-up is dead code.
            Cells::Dense(cells, shift) => {
                let cell = cells.get((usize::from(below) << shift) + usize::from(column));
                select_unpredictable(constant == NONE, cell.unwrap_or(NONE), constant)
            }
            Cells::Packed(_) if constant == NONE => self.cells.at(below, column),
            Cells::Packed(_) => constant,
        })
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
        // Cells are widened once, or else each use would widen them again.
        let (first_fused, count) = (usize::from(self.first_fused), self.productions.count());
        let (first_reduce, first_unit) = (first_fused + count, first_fused + 2 * count);
        let first_fork = usize::from(self.first_fork);
        let (mut terminal, mut unshifted) = (token.terminal, Some(value.take()));
        loop {
            let mut cell = usize::from(self.cells.at(*state, terminal));
            if MAY_FORK && cell >= first_fork {
                rarely();
                if cell < ACCEPT.into() {
                    let Some(&choice) = choices.split_off_last() else {
                        *value = unshifted.flatten();
                        return Ok(Step::Undecided);
                    };
                    cell = choice.into();
                }
            }
            if cell < first_reduce {
                let Some(value) = unshifted.take() else { return Ok(Step::Shifted) };
                stack.commit();
                sink.shift(token, value)?;
                stack.push(*state)?;
                if cell < if is_eager { self.first_eager.into() } else { first_fused } {
                    *state = cell as State;
                    return Ok(Step::Shifted);
                }
            } else if cell < first_unit {
                if self.productions.length(cell - first_reduce) == 0 {
                    stack.push(*state)?;
                }
                cell -= count;
            } else if cell < first_fork {
                cell = self.goto_over(stack.uncover(0), cell - first_unit);
            } else {
                return Ok(if cell == ACCEPT.into() { Step::Accepted } else { Step::Rejected });
            }
            // One test serves both for this and for the range of the sink's jump table.
            while cell.wrapping_sub(first_fused) < count {
                cell = sink.reduce(
                    (cell - first_fused) as u16,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |production| self.goto(stack, production.into()),
                )?;
            }
            *state = cell as State;
            if unshifted.is_none() {
                if !(is_eager && self.is_eager(*state)) {
                    return Ok(Step::Shifted);
                }
                terminal = self.terminals;
            }
        }
    }
}
