//! The LL table format and its interpreter.

use super::cells::{Cells, REJECT};
use super::interface::{Automaton, MAX_LOOKAHEAD, Next, Step};
use super::sink::{Halt, Silent, Sink};
use super::states::{State, States};
use super::trial::trial;
use crate::token::{END, TerminalIndex};
use crate::words::Words;

/// A predictive parser, as a program whose call stack is the parser's stack.
///
/// The first states are the instructions. The others are the rows of the cells, where the parser
/// chooses by the next terminal.
#[derive(Clone, Copy, Debug)]
pub struct LlTable<'t> {
    /// For each row and terminal, and for "no terminal has been read". With `S` states:
    ///
    /// | Value | Meaning |
    /// |---|---|
    /// | `s` | take the terminal and go to `s` |
    /// | `S + s` | go to `s` and look at the terminal again |
    /// | [`REJECT`] | |
    pub cells: Cells<'t>,
    /// The number of terminals.
    pub terminals: TerminalIndex,
    /// The k of LL(k), or less if no cell needs that much.
    pub lookahead: usize,
    /// One more than the last state.
    pub states: State,
    /// Four words for each instruction: its [`Opcode`], its operand, the state that comes next,
    /// and padding.
    pub program: Words<'t>,
    /// The first state for each entry point.
    pub starts: Words<'t>,
}

/// What an instruction does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Opcode(pub u16);

impl Opcode {
    /// Run the action of the operand, a production as the user wrote it.
    pub const ACT: Self = Self(0);
    /// Push the next state, and go to the operand. A rule at the end of another needs no call, so
    /// lists run in constant space.
    pub const CALL: Self = Self(1);
    /// Go on with the state on top of the stack.
    pub const RETURN: Self = Self(2);
    /// Take the operand, a terminal.
    pub const MATCH: Self = Self(3);
    /// Go to the operand if that fits the further look-ahead, else to the next state.
    pub const FORK: Self = Self(4);
    /// The input must end here.
    pub const ACCEPT: Self = Self(5);
}

impl LlTable<'_> {
    #[inline(always)]
    fn first_row(&self) -> State {
        (self.program.len() / 4) as State
    }

    /// The opcode, the operand and the next state, unless `state` is a row.
    #[inline(always)]
    fn instruction(&self, state: State) -> Option<(Opcode, u16, State)> {
        let [opcode, operand, next, _] = self.program.record(state.into())?;
        Some((Opcode(opcode), operand, next))
    }

    /// Runs the instructions from `state` on that need no terminal, and gives the state after them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V, S: Sink<V>>(
        &self,
        mut state: State,
        stack: &mut States<'_, '_>,
        sink: &mut S,
    ) -> Result<State, Halt<S::Error>> {
        while let Some((opcode, operand, next)) = self.instruction(state) {
            state = if opcode == Opcode::ACT {
                sink.reduce(operand, |_| next)?
            } else if opcode > Opcode::RETURN {
                break;
            } else if opcode == Opcode::CALL {
                stack.push(next)?;
                operand
            } else {
                stack.pop()
            };
        }
        Ok(state)
    }

    /// Tries a fork's branch on the real stack, which makes this full LL(k), not strong.
    #[inline(never)]
    fn fits(
        &self,
        branch: State,
        stack: [&[State]; 2],
        terminal: TerminalIndex,
        ahead: &[TerminalIndex],
    ) -> bool {
        let mut window = [terminal; MAX_LOOKAHEAD];
        let ahead = &ahead[..ahead.len().min(self.lookahead - 1)];
        window[1..=ahead.len()].copy_from_slice(ahead);
        trial(self, branch, stack, &window[..=ahead.len()], &mut Silent).unwrap_or(true)
    }
}

impl Automaton for LlTable<'_> {
    #[inline(always)]
    fn terminals(&self) -> TerminalIndex {
        self.terminals
    }

    #[inline(always)]
    fn lookahead(&self) -> usize {
        self.lookahead
    }

    #[inline(always)]
    fn start(&self, entry: usize) -> State {
        self.starts.at(entry)
    }

    #[inline(always)]
    fn is_eager(&self, _: State) -> bool {
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed<V, S: Sink<V>>(
        &self,
        state: &mut State,
        stack: &mut States<'_, '_>,
        Next { token, value, ahead, is_eager, .. }: Next<'_, '_, V>,
        sink: &mut S,
    ) -> Result<Step, Halt<S::Error>> {
        let (mut terminal, mut unshifted) = (token.terminal, Some(value.take()));
        loop {
            // As in a cell, this says both where to go and whether the terminal is taken.
            let mut cell = match self.instruction(*state) {
                None => self.cells.at(*state - self.first_row(), terminal),
                Some((Opcode::MATCH, wanted, next)) if terminal == wanted => next,
                Some((Opcode::ACCEPT, ..)) if terminal == END => return Ok(Step::Accepted),
                Some((Opcode::MATCH | Opcode::ACCEPT, ..)) => REJECT,
                Some((Opcode::FORK, branch, next)) if self.lookahead > 1 => {
                    let Some(ahead) = ahead else {
                        *value = unshifted.flatten();
                        return Ok(Step::Undecided);
                    };
                    let fits = self.fits(branch, stack.parts(), terminal, ahead);
                    self.states + if fits { branch } else { next }
                }
                Some(_) => self.states + *state,
            };
            if cell < self.states {
                let Some(value) = unshifted.take() else { return Ok(Step::Shifted) };
                stack.commit();
                sink.shift(token, value)?;
                if is_eager {
                    terminal = self.terminals;
                } else if cell >= self.first_row() {
                    *state = cell;
                    return Ok(Step::Shifted);
                }
            } else if cell == REJECT {
                return Ok(if unshifted.is_none() { Step::Shifted } else { Step::Rejected });
            } else {
                cell -= self.states;
            }
            *state = self.run(cell, stack, sink)?;
            if unshifted.is_none() && !is_eager {
                return Ok(Step::Shifted);
            }
        }
    }
}
