//! Telling of a repair.
//!
//! One repair may undo several mistakes, as when two blocks far apart each lack their `end` and both
//! show only at the end of input. Each is an error of its own, with the bracket that it left open.

use super::checkpoint::Checkpoint;
use super::find::Finder;
use super::patch::{Patch, Place};
use crate::automaton::Automaton;
use crate::bits::Bits;
use crate::drive::Source;
use crate::error::{Cause, Diagnosis, Edit, Edits, Fault};
use crate::span::Span;
use crate::stack::Capacity;
use crate::token::{NONE, Token};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem;

/// Edits that lie close together.
pub(super) struct Mistake {
    first: Patch,
    edits: Edits,
    /// The bracket or string that they close first.
    unclosed: Option<Token>,
}

impl Mistake {
    /// Whether it has left something open that lies before `offset`.
    pub(super) fn opens_before(&self, offset: usize) -> bool {
        self.unclosed.is_some_and(|opener| opener.span.end <= offset)
    }
}

/// The mistakes that the patches `found` undo, which lie after `start`, among the `earlier` ones.
pub(super) fn mistakes<A: Automaton, Cap: Capacity, S: Source + Clone>(
    start: &Checkpoint<'_, A, Cap, S>,
    earlier: &[Patch],
    found: &[Patch],
    fault: Token,
) -> Vec<Mistake> {
    let (syntax, text) = (start.parser.syntax, start.reader.source.text());
    let mut all = [earlier, found].concat();
    all.sort_by_key(|patch| patch.index);
    let opener = |patch: &Patch| match patch.edit {
        Edit::Replace { old: None, new, span } if patch.is_cut => {
            let is_continuation = |byte: &&u8| (0x80..0xc0).contains(*byte);
            let more = text[span.start + 1..span.end].iter().take_while(is_continuation).count();
            let quote = Span::new(span.start, span.start + 1 + more);
            (span.start != fault.span.start).then_some(Token { terminal: new, span: quote })
        }
        Edit::Insert { terminal, .. } | Edit::Replace { new: terminal, .. }
            if syntax.is_closer(terminal) =>
        {
            let patches =
                all.iter().position(|each| (each.index, each.edit) == (patch.index, patch.edit))?;
            let there = start.advanced(&all, Place { index: patch.index, patches })?;
            there.history.innermost().filter(|opener| !opener.span.is_empty())
        }
        _ => None,
    };
    let are_close = |one: &Patch, next: &Patch| {
        let between = text.get(one.edit.span().end..next.edit.span().start).unwrap_or_default();
        let mut whole_lines = between.split(|&byte| byte == b'\n');
        _ = (whole_lines.next(), whole_lines.next_back());
        // Text that is no token is one mistake, whatever else it has upset.
        fault.terminal == NONE || whole_lines.all(|line| line.trim_ascii().is_empty())
    };
    let mistake = |patches: &[Patch]| Mistake {
        first: patches[0],
        edits: patches
            .iter()
            .filter(|patch| !patch.is_shortening())
            .map(|patch| patch.edit)
            .collect(),
        unclosed: patches.iter().take(4).find_map(opener),
    };
    found.chunk_by(are_close).map(mistake).collect()
}

impl<'a, A: Automaton, Cap: Capacity, S: Source + Clone> Finder<'a, A, Cap, S> {
    /// Reports `mistakes`, which have been patched. The first showed at `place`, as `diagnosis` says.
    /// Each of the others shows where the one before it does, unless it has a place of its own.
    pub(super) fn tell<Set: Bits>(
        &self,
        (place, diagnosis): (Place, Diagnosis<Infallible, S::Error, Set>),
        mistakes: Vec<Mistake>,
        saved: &[Checkpoint<'a, A, Cap, S>],
        report: &mut dyn FnMut(Diagnosis<Infallible, S::Error, Set>),
    ) {
        let Some(earliest) = mistakes.first().map(|mistake| mistake.first.index) else { return };
        let mut shown = diagnosis;
        for (count, Mistake { first, edits, unclosed }) in mistakes.into_iter().enumerate() {
            if count > 0 && first.index > place.index {
                let start = self.last_before(earliest, saved);
                shown = self.error_without(first, start).unwrap_or(shown);
            }
            let Diagnosis { fault: Fault { token, .. }, previous, expected, .. } = shown;
            let cause = mem::replace(&mut shown.fault.cause, Cause::Unexpected);
            report(Diagnosis {
                fault: Fault { cause, token },
                previous,
                unclosed,
                edits,
                expected,
            });
        }
    }

    /// The error at `patch` or at the token after it, if only the patches before it are made.
    fn error_without<Set: Bits>(
        &self,
        patch: Patch,
        start: &Checkpoint<'a, A, Cap, S>,
    ) -> Option<Diagnosis<Infallible, S::Error, Set>> {
        let all = self.patches.as_slice();
        let earlier = &all[..all.iter().position(|each| *each == patch)?];
        let until = Place::before(patch.index + patch.count + 1);
        let (place, fault) = start.fault_before(until, earlier, self.settings.max_depth)?;
        if place.index < patch.index || matches!(fault.cause, Cause::TooDeep | Cause::Ambiguous(_))
        {
            return None;
        }
        let there = start.advanced(earlier, place)?;
        Some(there.history.explain(fault, &there.parser.configuration(), None::<&S>))
    }
}
