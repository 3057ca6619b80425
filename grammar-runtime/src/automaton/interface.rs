//! What both families of parser do.

use super::forks::ForkTable;
use super::sink::{Halt, Sink};
use super::states::{State, States};
use crate::token::{TerminalIndex, Token};

/// The most terminals that an LL(k) parser may look ahead.
pub const MAX_LOOKAHEAD: usize = 8;

/// A parsing algorithm with its tables.
pub trait Automaton: Clone {
    /// Whether tables of this type can have forks. If not, a program holds no code for them.
    const MAY_FORK: bool = false;

    /// The tables as a parser reads them after a fork, if they have any.
    #[inline(always)]
    fn forks(&self) -> Option<ForkTable<'_>> {
        None
    }

    /// The number of terminals. As a terminal, it stands for "no token has been read yet".
    fn terminals(&self) -> TerminalIndex;

    /// The most terminals that a choice may depend on.
    fn lookahead(&self) -> usize;

    /// The state in which an entry point starts, with an empty stack.
    fn start(&self, entry: usize) -> State;

    /// Whether there may be something to do in `state` before the next token is known.
    fn is_eager(&self, state: State) -> bool;

    /// Reduces until the token can be shifted, shifts it, and makes the reductions fused with that.
    fn feed<V, S: Sink<V>>(
        &self,
        state: &mut State,
        stack: &mut States<'_, '_>,
        next: Next<'_, '_, V>,
        sink: &mut S,
    ) -> Result<Step, Halt<S::Error>>;
}

/// The input to one [`Automaton::feed`].
pub struct Next<'a, 'c, V> {
    /// The token to take.
    pub token: Token,
    /// Its value, which moves to the sink when it is shifted.
    pub value: &'a mut Option<V>,
    /// The terminals after it, once as many are known as will be.
    pub ahead: Option<&'a [TerminalIndex]>,
    /// The cells to take at the next forks, the last first. Each is removed when it is used.
    pub choices: &'a mut &'c [u16],
    /// Whether to go on after the shift with every reduction that needs no look-ahead.
    pub is_eager: bool,
}

/// What became of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// It was taken.
    Shifted,
    /// It was the end of a complete input.
    Accepted,
    /// It cannot come here. Some reductions may have run before that showed.
    Rejected,
    /// The next move depends on the terminals after it. Feed it again when they are known.
    Undecided,
    /// The input has two readings, or too many. Only a driver finds that.
    Ambiguous,
}
