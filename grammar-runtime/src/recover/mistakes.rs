//! Telling of a repair.
//!
//! One repair may undo several mistakes, as when two blocks far apart each lack their `end` and both
//! show only at the end of input. Each is an error of its own, with the bracket that it left open.

use super::checkpoint::Checkpoint;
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

/// Edits that lie close together.
pub(super) struct Mistake {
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
        edits: patches
            .iter()
            .filter(|patch| !patch.is_shortening())
            .map(|patch| patch.edit)
            .collect(),
        unclosed: patches.iter().take(4).find_map(opener),
    };
    found.chunk_by(are_close).map(mistake).collect()
}

/// The error for each of `mistakes`, which all showed as `diagnosis` says.
pub(super) fn tell<L, Set: Bits>(
    diagnosis: Diagnosis<Infallible, L, Set>,
    mistakes: Vec<Mistake>,
) -> impl Iterator<Item = Diagnosis<Infallible, L, Set>> {
    let Diagnosis { fault: Fault { cause, token }, previous, expected, .. } = diagnosis;
    let mut cause = Some(cause);
    mistakes.into_iter().map(move |Mistake { edits, unclosed }| {
        let fault = Fault { cause: cause.take().unwrap_or(Cause::Unexpected), token };
        Diagnosis { fault, previous, unclosed, edits, expected }
    })
}
