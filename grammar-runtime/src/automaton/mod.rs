//! The table formats of both parser families, and the one loop that interprets each.
//!
//! An [`Automaton`] takes one terminal at a time and knows nothing of where terminals come from
//! or what a reduction computes. Parsing, trees, expected sets and push parsers all run it, each
//! with its own [`States`] and [`Semantics`].

mod cells;
mod ll;
mod lr;
mod trial;

pub use cells::{Cells, PackedCells};
pub use ll::{LlTable, Opcode};
pub use lr::LrTable;
pub(crate) use trial::{TrialStorage, can_take};

use crate::Span;
use crate::stack::{Full, Stack};
use crate::vocabulary::TerminalIndex;
use core::convert::Infallible;

/// A stack entry: an LR state, or the state that an LL parser returns to.
pub type State = u16;

/// The cell for a terminal that cannot come next.
pub const REJECT: u16 = u16::MAX;
/// The LR cell that ends a successful parse.
pub const ACCEPT: u16 = u16::MAX - 1;
/// The most terminals that a parser may look ahead.
pub const MAX_LOOKAHEAD: usize = 8;

/// A parsing algorithm with its tables.
pub trait Automaton {
    /// The number of terminals. One past the last stands for "no terminal has been read".
    fn terminals(&self) -> TerminalIndex;

    /// How many terminals `feed` must be shown, unless the input ends before.
    fn lookahead(&self) -> usize;

    /// Prepares an empty stack to parse from an entry point, and gives the first state.
    fn start(&self, entry: usize, stack: &mut impl States) -> Result<State, Full>;

    /// Gives up the innermost thing in progress: the state and the part of `stack` that are left.
    fn retreat<'s>(&self, stack: &'s [State]) -> Option<(State, &'s [State])>;

    /// Reduces until `terminal` can be shifted, shifts it, then reduces as far as is certain.
    fn feed<K, S: Semantics<K>>(
        &self,
        state: &mut State,
        stack: &mut impl States,
        next: Next<'_, K>,
        semantics: &mut S,
    ) -> Result<Step, Halt<S::Error>>;
}

/// The input to one [`Automaton::feed`].
pub struct Next<'a, K> {
    /// The terminal to take.
    pub terminal: TerminalIndex,
    /// The terminals after it, for LL(k).
    pub ahead: &'a [TerminalIndex],
    /// What [`Semantics::shift`] is given. Without it, the terminal is not to be shifted.
    pub token: Option<K>,
}

impl<K> Next<'_, K> {
    #[inline(always)]
    pub(crate) fn new(terminal: TerminalIndex, token: K) -> Self {
        Self { terminal, ahead: &[], token: Some(token) }
    }
}

/// What became of a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// It was taken.
    Shifted,
    /// It was the end of a complete input.
    Accepted,
    /// It cannot come here. Some reductions may have run before that showed.
    Rejected,
}

/// Why a parse cannot go on, whatever the input.
#[derive(Debug)]
pub enum Halt<E> {
    /// A stack is at its limit.
    TooDeep,
    /// The action of the alternative at this span failed.
    Action(E, Span),
}

impl<E> From<Full> for Halt<E> {
    #[inline]
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

/// What shifting a token `K` and reducing compute. Both families make the same calls.
pub trait Semantics<K> {
    /// How an action fails.
    type Error;

    /// Takes a token.
    fn shift(&mut self, terminal: TerminalIndex, token: K) -> Result<(), Full>;

    /// Runs the action of `production`, and then calls `then` with the same number.
    ///
    /// Generated code passes `then` a constant, so the table look-ups in it are made at compile
    /// time and leave the chain of loads that limits the parser's speed.
    fn reduce<T>(
        &mut self,
        production: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<Self::Error>>;
}

/// Computes nothing: for recognising only.
pub struct Silent;

impl<K> Semantics<K> for Silent {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self, _: TerminalIndex, _: K) -> Result<(), Full> {
        Ok(())
    }

    #[inline(always)]
    fn reduce<T>(
        &mut self,
        production: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<Infallible>> {
        Ok(then(production))
    }
}

/// A stack of states, real or on trial.
pub trait States {
    /// Adds a state.
    fn push(&mut self, state: State) -> Result<(), Full>;
    /// Removes the top state.
    fn pop(&mut self) -> State;
    /// Removes `count` states, and gives the one that is then on top.
    fn uncover(&mut self, count: u16) -> State;
    /// The states from the bottom up, in two parts.
    fn parts(&self) -> [&[State]; 2];
}

impl States for Stack<'_, State> {
    #[inline(always)]
    fn push(&mut self, state: State) -> Result<(), Full> {
        Stack::push(self, state)
    }

    #[inline(always)]
    fn pop(&mut self) -> State {
        Stack::pop(self)
    }

    #[inline(always)]
    fn uncover(&mut self, count: u16) -> State {
        Stack::uncover(self, count)
    }

    #[inline(always)]
    fn parts(&self) -> [&[State]; 2] {
        [self.as_slice(), &[]]
    }
}
