//! Panic mode: skip tokens and give up phrases until parsing can go on.
//!
//! With `sync` terminals it resumes only at or just after one. Without, any token will do that can
//! follow what is left on the stack, which is what FOLLOW sets approximate.

use super::checkpoint::Checkpoint;
use super::marks::Marks;
use super::patch::{Patch, Place, Reader};
use super::refused::Refused;
use crate::automaton::{Automaton, Reduced, Sink, State};
use crate::drive::{History, Source, Speculation};
use crate::error::Edit;
use crate::stack::{Capacity, Full};
use crate::token::{END, NONE, Token};
use crate::{bits, span::Span};
use core::convert::Infallible;

/// The tokens that must parse from the place at which it resumes, unless the input ends before.
const CONFIRMING: usize = 3;
/// The most stack entries given up for one error.
const MAX_RETREATS: usize = 64;
/// The most states that those few tokens may push.
const MAX_PUSHED: usize = 1 << 16;
/// The [`Allowance`] at an error, and what each trial adds to it.
const REDUCTIONS: usize = 4_000_000;
const REDUCTIONS_PER_TRIAL: usize = 16;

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
        let (mut allowance, mut refused) = (Allowance(REDUCTIONS), Refused::new());
        loop {
            let mut after = self.reader.clone();
            let next = self.skip(&mut after);
            if next.terminal == END {
                // It comes only once, and must finish all that is open.
                allowance = Allowance(usize::MAX);
            }
            let is_at_sync = bits::contains(sync, previous) || bits::contains(sync, next.terminal);
            if !refused.contains(next.terminal) && (!has_sync || is_at_sync || next.terminal == END)
            {
                let (taken, state, depth) = self.best_retreat(&mut allowance);
                if let Some(span) = skipped
                    && allowance.progress(self.parser.branch::<Cap>(MAX_PUSHED), &self.reader)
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
                } else if taken == 0 && !self.parser.configuration().fits(next.terminal) {
                    refused.insert(next.terminal);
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
    fn best_retreat(&self, allowance: &mut Allowance) -> (usize, State, usize) {
        let parser = self.parser.configuration();
        let (mut state, [mut stack, _]) = (parser.state, parser.stack);
        let mut best = (0, state, stack.len());
        for _ in 0..MAX_RETREATS {
            let retreated =
                Speculation::<_, Cap>::new(self.parser.syntax, state, stack, MAX_PUSHED);
            let taken = allowance.progress(retreated, &self.reader);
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

/// The reductions that the trials for one error may still make.
///
/// A trial may reduce a whole right-recursive list before it fails, and there are some for every
/// token that is skipped.
struct Allowance(usize);

impl Allowance {
    /// How many of the next few tokens `parser` takes. The end of a complete input counts as all.
    fn progress<S: Source + Clone>(
        &mut self,
        mut parser: Speculation<'_, impl Automaton, impl Capacity>,
        from: &Reader<S>,
    ) -> usize {
        self.0 = self.0.saturating_add(REDUCTIONS_PER_TRIAL);
        let mut reader = from.clone();
        let tokens = &mut reader.patched(&[], Place::before(from.place.index + CONFIRMING));
        match parser.run(tokens, drop, self, drop) {
            Ok(_) => CONFIRMING,
            Err(_) => reader.place.index - from.place.index - 1,
        }
    }
}

impl Sink<()> for Allowance {
    type Error = Infallible;

    fn shift(&mut self, _: Token, _: Option<()>) -> Result<(), Full> {
        Ok(())
    }

    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Reduced<T> {
        self.0 = self.0.checked_sub(1).ok_or(Full)?;
        Ok(then(production))
    }
}
