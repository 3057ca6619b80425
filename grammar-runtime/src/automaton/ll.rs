//! The LL table format and its interpreter.

use super::trial::can_take;
use super::{Automaton, Cells, Halt, MAX_LOOKAHEAD, Next, REJECT};
use super::{Semantics, State, States, Step};
use crate::stack::Full;
use crate::vocabulary::{END, TerminalIndex};
use crate::words::Words;

/// A predictive parser, as a program whose call stack is the parser's stack.
///
/// A state is the number of an instruction, and an instruction is two words: its [`Opcode`] and
/// its operand. They run in order, so finding the next one does not wait for a load.
#[derive(Clone, Copy, Debug)]
pub struct LlTable<'t> {
    /// For each rule and terminal, and for "no terminal has been read". With `N` instructions:
    ///
    /// | Value | Meaning |
    /// |---|---|
    /// | `i` | go to instruction `i` |
    /// | `N + i` | take the terminal and go to `i`, which needs the next terminal |
    /// | `2 * N + i` | take the terminal and go to `i`, which does not |
    /// | [`REJECT`] | |
    pub cells: Cells<'t>,
    /// The number of terminals.
    pub terminals: TerminalIndex,
    /// The k of LL(k), or less if no cell needs that much.
    pub lookahead: usize,
    /// The instructions. The first is [`Opcode::ACCEPT`].
    pub program: Words<'t>,
    /// The first instruction for each entry point.
    pub starts: Words<'t>,
}

/// What an instruction does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Opcode(pub u16);

impl Opcode {
    /// Take the operand, a terminal.
    pub const MATCH: Self = Self(0);
    /// Enter the rule whose row in the cells is the operand.
    pub const CALL: Self = Self(1);
    /// The same with nothing left to return to, so that lists run in constant space.
    pub const TAIL_CALL: Self = Self(2);
    /// Go to the operand if that fits the further look-ahead, else to the next instruction.
    pub const FORK: Self = Self(3);
    /// The input must end here.
    pub const ACCEPT: Self = Self(4);
    /// Run the action of the operand, a production as the user wrote it.
    pub const ACT: Self = Self(5);
    /// [`Self::ACT`], then [`Self::RETURN`].
    pub const ACT_AND_RETURN: Self = Self(6);
    /// Go on with the instruction on top of the stack.
    pub const RETURN: Self = Self(7);

    /// Whether the instruction cannot run before the next terminal is known.
    #[inline(always)]
    pub fn needs_terminal(self) -> bool {
        self < Self::ACT
    }
}

impl LlTable<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.program.len() / 2
    }

    #[inline(always)]
    fn instruction(&self, number: State) -> (Opcode, u16) {
        let both = self.program.wide_at(number.into());
        (Opcode(both as u16), (both >> 16) as u16)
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
        let (mut window, ahead) =
            ([terminal; MAX_LOOKAHEAD], &ahead[..ahead.len().min(self.lookahead - 1)]);
        window[1..=ahead.len()].copy_from_slice(ahead);
        can_take(self, branch, stack, &window[..=ahead.len()])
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
    fn start(&self, entry: usize, stack: &mut impl States) -> Result<State, Full> {
        stack.push(0).map(|()| self.starts.at(entry))
    }

    fn retreat<'s>(&self, stack: &'s [State]) -> Option<(State, &'s [State])> {
        stack.split_last().map(|(&caller, below)| (caller, below))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed<K, S: Semantics<K>>(
        &self,
        state: &mut State,
        stack: &mut impl States,
        Next { terminal, ahead, mut token }: Next<'_, K>,
        semantics: &mut S,
    ) -> Result<Step, Halt<S::Error>> {
        let (mut at, may_shift) = (*state, token.is_some());
        let (mut opcode, mut operand) = self.instruction(at);
        loop {
            // Whether the terminal is taken, and if so whether the parser is known to wait then.
            let mut takes = None;
            if let Opcode::CALL | Opcode::TAIL_CALL = opcode {
                let cell = self.cells.at(operand, terminal);
                if cell == REJECT {
                    break;
                } else if opcode == Opcode::CALL {
                    stack.push(at + 1)?;
                }
                (takes, at) = match usize::from(cell) {
                    cell if cell >= 2 * self.len() => {
                        (Some(false), (cell - 2 * self.len()) as State)
                    }
                    cell if cell >= self.len() => (Some(true), (cell - self.len()) as State),
                    _ => (None, cell),
                };
            } else if opcode == Opcode::MATCH {
                if operand != terminal {
                    break;
                }
                (takes, at) = (Some(false), at + 1);
            } else if opcode == Opcode::ACCEPT {
                *state = at;
                return Ok(if terminal == END { Step::Accepted } else { Step::Rejected });
            } else if self.lookahead > 1 && opcode == Opcode::FORK {
                let fits = self.fits(operand, stack.parts(), terminal, ahead);
                at = if fits { operand } else { at + 1 };
            }
            if let Some(waits) = takes {
                let Some(token) = token.take() else { break };
                semantics.shift(terminal, token)?;
                if waits {
                    *state = at;
                    return Ok(Step::Shifted);
                }
            }
            (opcode, operand) = self.instruction(at);
            while !opcode.needs_terminal() {
                if opcode != Opcode::RETURN {
                    semantics.reduce(operand, |_| ())?;
                }
                at = if opcode == Opcode::ACT { at + 1 } else { stack.pop() };
                (opcode, operand) = self.instruction(at);
            }
            if may_shift && token.is_none() {
                *state = at;
                return Ok(Step::Shifted);
            }
        }
        *state = at;
        Ok(Step::Rejected)
    }
}
