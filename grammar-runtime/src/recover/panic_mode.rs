//! Panic mode: skip tokens and give up phrases until parsing can go on.
//!
//! With `sync` terminals it resumes only at or just after one. Without, any token will do that can
//! follow what is left on the stack, which is what FOLLOW sets approximate.

use super::checkpoint::Checkpoint;
use super::marks::Marks;
use super::patch::{Patch, Place, Reader};
use crate::automaton::{Automaton, State};
use crate::drive::{History, Source, Speculation};
use crate::error::Edit;
use crate::stack::Capacity;
use crate::token::{END, NONE};
use crate::{bits, span::Span};

/// The tokens that must parse from the place at which it resumes, unless the input ends before.
const CONFIRMING: usize = 3;
/// The most stack entries given up for one error, which keeps the work linear in the input.
const MAX_RETREATS: usize = 64;
/// The most states that those few tokens may push.
const MAX_PUSHED: usize = 1 << 16;

/// How panic mode went on.
pub(super) enum Resumed {
    /// By skipping tokens alone, as this patch does.
    Skipping(Patch),
    /// By giving up phrases, which no patch can express.
    Retreating,
}

impl<A: Automaton, Cap: Capacity, S: Source + Clone> Checkpoint<'_, A, Cap, S> {
    /// Moves from an error to where parsing can resume, unless the input ends first.
    pub(super) fn panic(&mut self) -> Option<Resumed> {
        let (start, sync) = (self.reader.clone(), self.parser.syntax.recovery.sync);
        let has_sync = bits::members(sync).next().is_some();
        // At a `sync` terminal one token will do, so that a second error soon after it is found.
        let least = if has_sync { 1 } else { CONFIRMING };
        let mut previous = NONE;
        let mut skipped: Option<Span> = None;
        loop {
            let mut after = self.reader.clone();
            let next = self.skip(&mut after);
            let is_at_sync = bits::contains(sync, previous) || bits::contains(sync, next.terminal);
            if next.terminal != NONE && (!has_sync || is_at_sync || next.terminal == END) {
                let (taken, state, depth) = self.best_retreat();
                if let Some(span) = skipped
                    && progress(self.parser.branch::<Cap>(MAX_PUSHED), &self.reader)
                        >= taken.max(least)
                {
                    let count = self.reader.place.index - start.place.index;
                    let edit = Edit::Delete { terminal: None, span };
                    return Some(Resumed::Skipping(Patch::new(&start, count, edit)));
                } else if taken >= least {
                    self.parser.retreat(state, depth);
                    self.history = History::new();
                    self.marks = Marks::new(self.parser.syntax.vocabulary.productions);
                    return Some(Resumed::Retreating);
                }
            }
            if next.terminal == END {
                return None;
            }
            skipped = Some(skipped.map_or(next.span, |first| first.to(next.span)));
            (previous, self.reader) = (next.terminal, after);
        }
    }

    /// The most tokens that parse after giving up phrases, and the innermost state and depth for it.
    fn best_retreat(&self) -> (usize, State, usize) {
        let parser = self.parser.configuration();
        let (mut state, [mut stack, _]) = (parser.state, parser.stack);
        let mut best = (0, state, stack.len());
        for _ in 0..MAX_RETREATS {
            let retreated =
                Speculation::<_, Cap>::new(self.parser.syntax, state, stack, MAX_PUSHED);
            let taken = progress(retreated, &self.reader);
            if taken > best.0 {
                best = (taken, state, stack.len());
            }
            match stack.split_off_last() {
                Some(&outer) if taken < CONFIRMING => state = outer,
                _ => break,
            }
        }
        best
    }
}

/// How many of the next few tokens `parser` takes. The end of a complete input counts as all.
fn progress<S: Source + Clone>(
    mut parser: Speculation<'_, impl Automaton, impl Capacity>,
    from: &Reader<S>,
) -> usize {
    let mut reader = from.clone();
    match parser.recognise(reader.patched(&[], Place::before(from.place.index + CONFIRMING))) {
        Ok(_) => CONFIRMING,
        Err(_) => reader.place.index - from.place.index - 1,
    }
}
