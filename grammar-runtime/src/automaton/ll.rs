//! The LL table format and its interpreter.

use super::trial::can_take;
use super::{ACCEPT, Automaton, Cells, Halt, MAX_LOOKAHEAD, Next, REJECT};
use super::{Semantics, State, States, Step};
use crate::stack::Full;
use crate::vocabulary::{END, TerminalIndex};
use crate::words::Words;

/// A predictive parser, as a program whose call stack is the parser's stack.
///
/// An instruction is two words, an operand and the instruction that follows. Its kind shows in
/// its number, so that the interpreter can branch before it has loaded anything:
///
/// | Number | Kind | Operand |
/// |---|---|---|
/// | from 0 | match | the terminal |
/// | from `first_call` | call | the rule's row in `cells` |
/// | from `first_action` | action | the production, as the user wrote it |
/// | from `first_fork` | fork | an instruction to try against more look-ahead, before the next |
/// | [`Self::RETURN`], [`ACCEPT`], [`REJECT`] | | |
///
/// A call that is followed by a return pushes nothing, so lists run in constant space.
#[derive(Clone, Copy, Debug)]
pub struct LlTable<'t> {
    /// For each rule and terminal, and for "no terminal has been read": the first instruction.
    pub cells: Cells<'t>,
    /// The number of terminals.
    pub terminals: TerminalIndex,
    /// The k of LL(k), or less if no cell needs that much.
    pub lookahead: usize,
    /// The instructions.
    pub program: Words<'t>,
    /// The number of the first call.
    pub first_call: u16,
    /// The number of the first action.
    pub first_action: u16,
    /// The number of the first fork.
    pub first_fork: u16,
    /// The first instruction for each entry point.
    pub starts: Words<'t>,
}

impl LlTable<'_> {
    /// The instruction that goes on with the one on top of the stack.
    pub const RETURN: u16 = ACCEPT - 1;

    #[inline(always)]
    fn instruction(&self, number: State) -> (u16, State) {
        let both = self.program.wide_at(number.into());
        (both as u16, (both >> 16) as u16)
    }

    /// Tries a fork's first branch on the real stack, which makes this full LL(k), not strong.
    #[inline(never)]
    fn choose(
        &self,
        fork: State,
        stack: [&[State]; 2],
        terminal: TerminalIndex,
        ahead: &[TerminalIndex],
    ) -> State {
        let (mut window, ahead) =
            ([terminal; MAX_LOOKAHEAD], &ahead[..ahead.len().min(self.lookahead - 1)]);
        window[1..=ahead.len()].copy_from_slice(ahead);
        let (branch, otherwise) = self.instruction(fork);
        if can_take(self, branch, stack, &window[..=ahead.len()]) { branch } else { otherwise }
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
        stack.push(ACCEPT).map(|()| self.starts.at(entry))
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
        let mut at = *state;
        loop {
            while (self.first_call..self.first_action).contains(&at) {
                let (row, next) = self.instruction(at);
                let first = self.cells.at(row, terminal);
                if first == REJECT {
                    *state = at;
                    return Ok(Step::Rejected);
                }
                if next != Self::RETURN {
                    stack.push(next)?;
                }
                at = first;
            }
            let shifts = at < self.first_call;
            if shifts {
                let (wanted, next) = self.instruction(at);
                let Some(token) = token.take_if(|_| wanted == terminal) else {
                    *state = at;
                    return Ok(Step::Rejected);
                };
                semantics.shift(terminal, token)?;
                at = next;
            } else if at == ACCEPT {
                *state = at;
                return Ok(if terminal == END { Step::Accepted } else { Step::Rejected });
            } else if self.lookahead > 1 && (self.first_fork..Self::RETURN).contains(&at) {
                at = self.choose(at, stack.parts(), terminal, ahead);
            }
            while at >= self.first_action {
                if at < self.first_fork {
                    let (production, next) = self.instruction(at);
                    at = semantics.reduce(production, |_| next)?;
                } else if at == Self::RETURN {
                    at = stack.pop();
                } else {
                    break;
                }
            }
            if shifts {
                *state = at;
                return Ok(Step::Shifted);
            }
        }
    }
}
