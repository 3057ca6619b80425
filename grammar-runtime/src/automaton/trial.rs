//! Running an automaton ahead without changing its stack.

use super::interface::{Automaton, Next, Step};
use super::sink::{Silent, Sink};
use super::states::{State, States};
use crate::stack::{Entries, Storage};
use crate::token::{TerminalIndex, Token};

/// A trial pushes no more than this. Only settled conflicts can make it push without end.
const TRIAL_LIMIT: usize = 1 << 16;

/// Whether a parser in `state` with `stack` would take all of `terminals`, of
/// which there are no more than it looks ahead.
///
/// A trial that runs out of stack counts as taken, so that the real parser reports the depth.
/// There is no answer if it comes to a choice that the terminals do not settle.
#[inline(never)]
pub(crate) fn trial(
    automaton: &impl Automaton,
    mut state: State,
    [shared, copied]: [&[State]; 2],
    terminals: &[TerminalIndex],
    sink: &mut impl Sink<()>,
) -> Option<bool> {
    let mut storage = Storage::<_, Entries<128>>::new(TRIAL_LIMIT);
    let own = &mut storage.open();
    if own.extend(copied).is_err() {
        return Some(true);
    }
    let mut stack = States::over(shared, own);
    for (index, &terminal) in terminals.iter().enumerate().take(automaton.lookahead()) {
        let (token, ahead) = (Token::nowhere(terminal), Some(&terminals[index + 1..]));
        let next = Next { token, value: &mut None, ahead, choices: &mut &[][..], is_eager: false };
        match automaton.feed(&mut state, &mut stack, next, sink) {
            Ok(Step::Shifted) => {}
            Ok(Step::Rejected) => return Some(false),
            Ok(Step::Undecided) => return None,
            _ => break,
        }
    }
    Some(true)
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
    let mut stack = States { shared: Some(shared), start: Some(state), ..States::default() };
    let next = Next {
        token: Token::nowhere(terminal),
        value: &mut None::<()>,
        ahead: None,
        choices: &mut &[][..],
        is_eager: false,
    };
    match automaton.feed(&mut state, &mut stack, next, &mut Silent) {
        Ok(Step::Undecided) | Err(_) => stack.start.is_none().then_some(true),
        Ok(step) => Some(step != Step::Rejected),
    }
}
