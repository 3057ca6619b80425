//! Ruling out edits with no lexer.
//!
//! Most edits fail within a few tokens, and most leave those tokens as they are. So the terminals up
//! to the error are listed once, and each such edit is tried on the list.

use super::candidate::Candidate;
use super::scene::Scene;
use crate::automaton::Automaton;
use crate::bits;
use crate::drive::{Read, Source};
use crate::error::{Cause, Edit};
use crate::recover::patch::Patch;
use crate::stack::Entries;
use crate::token::{CanTake, NONE, TerminalIndex, Token};
use alloc::vec::Vec;
use core::cell::Cell;
use core::convert::Infallible;

/// The most states that those few tokens may push.
const MAX_PUSHED: usize = 1 << 16;

pub(super) struct Foresight {
    /// The index of the first of the `terminals`.
    first: usize,
    terminals: Vec<TerminalIndex>,
}

impl Foresight {
    /// Lists what `reading` has ahead, up to the index `goal` or a token that depends on the parser.
    pub(super) fn new<A, S: Source + Clone>(reading: &Candidate<'_, A, S>, goal: usize) -> Self {
        let (first, mut source) = (reading.reader.place.index, reading.reader.source.clone());
        let has_asked = Cell::new(false);
        let next = |_| {
            let read = source.next(|_| has_asked.replace(true))?;
            (!has_asked.get()).then_some(read.token.terminal)
        };
        Self { first, terminals: (first..goal).map_while(next).collect() }
    }

    /// As [`Candidate::survives`], if the list can tell.
    pub(super) fn survives<A: Automaton, S>(
        &self,
        scene: &Scene<'_, A>,
        reading: &Candidate<'_, A, S>,
        patch: Patch,
        goal: usize,
    ) -> Option<bool> {
        let (old, new) = match patch.edit {
            Edit::Insert { terminal, .. } => (None, Some(terminal)),
            Edit::Delete { terminal: old @ Some(_), .. } => (old, None),
            Edit::Replace { old: old @ Some(_), new, .. } => (old, Some(new)),
            _ => return None,
        };
        let steers = |terminal| bits::contains(scene.syntax.followers.steering, terminal);
        if patch.is_cut
            || scene.syntax.followers.steering.is_empty()
            || old.into_iter().chain(new).any(steers)
        {
            return None;
        }
        let from = (patch.index + patch.count).checked_sub(self.first)?;
        let rest = self.terminals.get(from..goal.checked_sub(self.first)?)?;
        let mut parser = reading.parser.branch::<Entries<32>>(MAX_PUSHED);
        Some(parser.recognise(Terminals { new, rest }).is_ok())
    }
}

/// Tokens with no place, and then a pause.
struct Terminals<'a> {
    new: Option<TerminalIndex>,
    rest: &'a [TerminalIndex],
}

impl Source for Terminals<'_> {
    type Value = ();
    type Error = Infallible;

    #[inline]
    fn next(&mut self, _: impl CanTake) -> Option<Read<(), Infallible>> {
        let terminal = self.new.take().or_else(|| self.rest.split_off_first().copied())?;
        let value = if terminal == NONE { Err(Cause::Unexpected) } else { Ok(None) };
        Some(Read { token: Token::nowhere(terminal), value })
    }
}
