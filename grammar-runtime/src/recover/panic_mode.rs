//! Panic mode: skip tokens and give up phrases until parsing can go on.
//!
//! With `sync` terminals it resumes only at or just after one. Without, any token will do that can
//! follow what is left on the stack, which is what FOLLOW sets approximate.

use super::patch::Change;
use super::scout::Scout;
use super::{Lexeme, Survey};
use crate::automaton::{Automaton, MAX_LOOKAHEAD, State, can_take};
use crate::bits;
use crate::drive::Syntax;
use crate::stack::Capacity;
use crate::vocabulary::{END, NONE, TerminalIndex};

/// The tokens that must parse from the place at which it resumes, unless the input ends before.
const CONFIRMING: usize = 3;
/// The most stack entries given up for one error, which keeps the work linear in the input.
const MAX_RETREATS: usize = 64;

impl<'t, A: Automaton, C: Capacity, K, L, I: Iterator<Item = Lexeme<K, L>> + Clone>
    Survey<'t, A, C, I>
{
    /// Resumes after the error at which `scout` stands, unless the input ends first.
    pub(super) fn panic(&mut self, mut scout: Scout<'t, A, C, I>) -> bool {
        let (from, sync) = (scout.index, scout.syntax.recovery.sync);
        let (has_sync, mut previous) = (bits::members(sync).next().is_some(), NONE);
        loop {
            let mut ahead = scout.ahead();
            let window = [(); CONFIRMING].map(|()| ahead.next().unwrap_or(END));
            let may_resume = !has_sync
                || window[0] == END
                || [previous, window[0]].iter().any(|&each| bits::contains(sync, each));
            let longest = window
                .iter()
                .position(|&terminal| terminal == END)
                .map_or(CONFIRMING, |end| end + 1);
            // At a `sync` terminal fewer will do, so that a second error soon after it is found.
            let windows =
                (if has_sync { 1 } else { longest }..=longest).rev().map(|len| &window[..len]);
            for window in windows.filter(|window| may_resume && !window.contains(&NONE)) {
                if scout.index > from && takes_all(&scout, window) {
                    self.patches.push(from, Change::Delete(scout.index - from));
                    scout.passed_patches(&self.patches);
                    self.checkpoint = scout;
                    return true;
                } else if let Some((state, depth)) = retreat(&scout, window) {
                    self.patches.lose(from);
                    scout.stepper.retreat_to(state, depth);
                    scout.forget_marks();
                    (self.origin, self.checkpoint) = (scout.clone(), scout);
                    return true;
                }
            }
            previous = scout.skip();
            if previous == END {
                self.patches.lose(from);
                return false;
            }
        }
    }
}

fn takes_all<A: Automaton, C: Capacity, I>(
    scout: &Scout<'_, A, C, I>,
    window: &[TerminalIndex],
) -> bool {
    let configuration = scout.stepper.configuration();
    configuration.is_some_and(|(state, stack, waiting)| {
        can_resume(scout.syntax, state, stack, waiting, window)
    })
}

/// Whether `window` can follow the terminals that are `waiting`, with soft keywords as names where
/// they must be.
fn can_resume<A: Automaton>(
    syntax: &Syntax<'_, A>,
    state: State,
    stack: &[State],
    waiting: &[TerminalIndex],
    window: &[TerminalIndex],
) -> bool {
    let takes = |terminals: &[_]| can_take(&syntax.automaton, state, [stack, &[]], terminals);
    let mut all = [END; MAX_LOOKAHEAD + CONFIRMING];
    all[..waiting.len()].copy_from_slice(waiting);
    for (index, &terminal) in (waiting.len()..).zip(window) {
        all[index] = terminal;
        if let Some(name) = syntax.fallback(terminal)
            && !takes(&all[..=index])
        {
            all[index] = name;
        }
    }
    takes(&all[..waiting.len() + window.len()])
}

/// The state and depth after giving up as little as lets the parser take `window`.
fn retreat<A: Automaton, C: Capacity, I>(
    scout: &Scout<'_, A, C, I>,
    window: &[TerminalIndex],
) -> Option<(State, usize)> {
    let automaton = &scout.syntax.automaton;
    let (state, stack, _) = scout.stepper.configuration()?;
    let mut places =
        core::iter::successors(Some((state, stack)), |(_, stack)| automaton.retreat(stack))
            .take(MAX_RETREATS);
    places
        .find(|&(state, stack)| can_resume(scout.syntax, state, stack, &[], window))
        .map(|(state, stack)| (state, stack.len()))
}
