//! The LR table format and its interpreter.

use super::{ACCEPT, Automaton, Cells, Halt, Next, Semantics, State, States, Step};
use crate::stack::Full;
use crate::vocabulary::{NONE, TerminalIndex};
use crate::words::Words;

/// The actions and gotos of any LR construction.
///
/// There is a row for each state. The columns are the terminals, then one for "no terminal has
/// been read", then the rules. With `P` productions, a cell holds:
///
/// | Value | Meaning |
/// |---|---|
/// | below `first_fused` | take the symbol and enter that row |
/// | `first_fused + p` | take the symbol and reduce `p`; the state between has no row |
/// | `first_fused + P + p` | reduce `p` and look at the terminal again |
/// | [`ACCEPT`], [`REJECT`](super::REJECT) | |
#[derive(Clone, Copy, Debug)]
pub struct LrTable<'t> {
    /// The actions and gotos.
    pub cells: Cells<'t>,
    /// The number of terminals.
    pub terminals: TerminalIndex,
    /// One more than the last row's name.
    pub first_fused: u16,
    /// Three words for each production: its length, its rule's column, and the cell that this
    /// column holds wherever it is read, or [`NONE`] if that varies.
    pub productions: Words<'t>,
    /// The first row for each entry point.
    pub starts: Words<'t>,
}

impl LrTable<'_> {
    /// Pops a production's states, of which the last is not on the stack, and gives its goto.
    #[inline(always)]
    fn goto(&self, stack: &mut impl States, production: u16) -> u16 {
        let record = 3 * usize::from(production);
        let below = stack.uncover(self.productions.at(record).saturating_sub(1));
        match self.productions.at(record + 2) {
            NONE => self.cells.at(below, self.productions.at(record + 1)),
            constant => constant,
        }
    }
}

impl Automaton for LrTable<'_> {
    #[inline(always)]
    fn terminals(&self) -> TerminalIndex {
        self.terminals
    }

    #[inline(always)]
    fn lookahead(&self) -> usize {
        1
    }

    #[inline(always)]
    fn start(&self, entry: usize, stack: &mut impl States) -> Result<State, Full> {
        let state = self.starts.at(entry);
        stack.push(state).map(|()| state)
    }

    fn retreat<'s>(&self, stack: &'s [State]) -> Option<(State, &'s [State])> {
        let (_, below) = stack.split_last()?;
        Some((*below.last()?, below))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed<K, S: Semantics<K>>(
        &self,
        state: &mut State,
        stack: &mut impl States,
        Next { terminal, mut token, .. }: Next<'_, K>,
        semantics: &mut S,
    ) -> Result<Step, Halt<S::Error>> {
        let productions = (self.productions.len() / 3) as u16;
        let (first_reduce, may_shift) = (self.first_fused + productions, token.is_some());
        loop {
            let mut cell = self.cells.at(*state, terminal);
            if cell < first_reduce {
                let Some(token) = token.take() else { return Ok(Step::Rejected) };
                semantics.shift(terminal, token)?;
                if cell < self.first_fused {
                    stack.push(cell)?;
                    *state = cell;
                    return Ok(Step::Shifted);
                }
                cell -= self.first_fused;
            } else if cell < ACCEPT {
                cell -= first_reduce;
                stack.uncover(self.productions.at(3 * usize::from(cell)).min(1));
            } else {
                return Ok(if cell == ACCEPT { Step::Accepted } else { Step::Rejected });
            }
            let mut production = cell;
            loop {
                cell = semantics.reduce(
                    production,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |production| self.goto(stack, production),
                )?;
                let Some(next) = cell.checked_sub(self.first_fused) else { break };
                production = next;
            }
            stack.push(cell)?;
            *state = cell;
            if may_shift && token.is_none() {
                return Ok(Step::Shifted);
            }
        }
    }
}
