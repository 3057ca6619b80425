//! Running an automaton ahead without changing its stack.

use super::interface::{Automaton, Next, Step};
use super::sink::{Silent, Sink};
use super::states::{State, States};
use crate::stack::{Entries, Full, Stack, Storage};
use crate::token::{TerminalIndex, Token};

/// A trial pushes no more than this. Only settled conflicts can make it push without end.
const TRIAL_LIMIT: usize = 1 << 16;

/// A stack of its own over a bottom that it shares, and only reads.
pub(crate) struct Overlay<'a> {
    /// What is left of the shared states.
    pub(crate) shared: &'a [State],
    pub(crate) own: Stack<'a, State>,
}

impl States for Overlay<'_> {
    #[inline(always)]
    fn push(&mut self, state: State) -> Result<(), Full> {
        self.own.push(state)
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<State> {
        self.own.pop().or_else(|| self.shared.split_off_last().copied())
    }

    #[inline(always)]
    fn uncover(&mut self, count: u16) -> State {
        let Some(from_shared) = usize::from(count).checked_sub(self.own.len()) else {
            return self.own.uncover(count);
        };
        self.own.clear();
        uncover(&mut self.shared, from_shared)
    }

    #[inline(always)]
    fn parts(&self) -> [&[State]; 2] {
        [self.shared, self.own.as_slice()]
    }
}

/// Whether a parser in `state` with `stack` would take all of `terminals`.
///
/// A trial that runs out of stack counts as taken, so that the real parser reports the depth.
#[inline(never)]
pub(crate) fn trial(
    automaton: &impl Automaton,
    mut state: State,
    [shared, copied]: [&[State]; 2],
    terminals: &[TerminalIndex],
    sink: &mut impl Sink<()>,
) -> bool {
    let mut storage = Storage::<_, Entries<128>>::new(TRIAL_LIMIT);
    let mut stack = Overlay { shared, own: storage.open() };
    if stack.own.extend(copied).is_err() {
        return true;
    }
    for (index, &terminal) in terminals.iter().enumerate() {
        let (token, ahead) = (Token::nowhere(terminal), Some(&terminals[index + 1..]));
        let next = Next { token, value: &mut None, ahead, is_eager: false };
        match automaton.feed(&mut state, &mut stack, next, sink) {
            Ok(Step::Shifted) => {}
            Ok(Step::Rejected) => return false,
            _ => break,
        }
    }
    true
}

/// As [`trial`] for one terminal and a stack in one part, unless that takes a push to find out.
///
/// Most terminals need none. Without memory of its own, this is small enough to inline.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn quick_trial(
    automaton: &impl Automaton,
    mut state: State,
    shared: &[State],
    terminal: TerminalIndex,
) -> Option<bool> {
    let mut stack = ReadOnly { shared, is_shifted: false };
    let next = Next {
        token: Token::nowhere(terminal),
        value: &mut None::<()>,
        ahead: None,
        is_eager: false,
    };
    match automaton.feed(&mut state, &mut stack, next, &mut Silent) {
        Ok(Step::Undecided) | Err(_) => stack.is_shifted.then_some(true),
        Ok(step) => Some(step != Step::Rejected),
    }
}

/// A stack that is always full.
struct ReadOnly<'a> {
    shared: &'a [State],
    is_shifted: bool,
}

impl States for ReadOnly<'_> {
    #[inline]
    fn push(&mut self, _: State) -> Result<(), Full> {
        Err(Full)
    }

    #[inline]
    fn pop(&mut self) -> Option<State> {
        self.shared.split_off_last().copied()
    }

    #[inline]
    fn uncover(&mut self, count: u16) -> State {
        uncover(&mut self.shared, count.into())
    }

    #[inline]
    fn parts(&self) -> [&[State]; 2] {
        [self.shared, &[]]
    }

    #[inline]
    fn commit(&mut self) {
        self.is_shifted = true;
    }
}

#[inline(always)]
fn uncover(states: &mut &[State], count: usize) -> State {
    *states = states.get(..states.len() - count).unwrap_or_default();
    *states.last().expect("a reduction leaves a state below it")
}
