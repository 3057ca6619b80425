//! Recovery by the grammar's `error` alternatives.

use super::checkpoint::Checkpoint;
use super::patch::{Patch, Place};
use super::refused::Refused;
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::error::Edit;
use crate::span::Span;
use crate::stack::Capacity;
use crate::token::{END, ERROR, Token};

impl<A: Automaton, Cap: Capacity, S: Source + Clone> Checkpoint<'_, A, Cap, S> {
    /// The last place at which `error` can stand, in a phrase that is still open.
    pub(super) fn place_for_error(&self) -> Option<Place> {
        if self.is_marking && self.parser.configuration().can_take(ERROR) {
            return Some(self.reader.place);
        }
        self.marks.innermost()
    }

    /// The patch that puts `error` here, for all tokens up to the first from `failed` on that can
    /// follow it. With it comes the checkpoint after it.
    pub(super) fn replace_with_error(&self, failed: usize) -> Option<(Patch, Self)> {
        let Place { index, patches } = self.reader.place;
        let mut after = self.clone();
        after.take(Token::nowhere(ERROR), Some(self.reader.place))?;
        let mut covered: Option<Span> = None;
        let mut refused = Refused::new();
        loop {
            let next = after.skip(&mut after.reader.clone()).terminal;
            if after.reader.place.index >= failed && !refused.contains(next) {
                if after.parser.configuration().fits(next) {
                    break;
                }
                refused.insert(next);
            }
            let Token { terminal, span } = self.skip(&mut after.reader);
            if terminal == END {
                return None;
            }
            covered = Some(covered.map_or(span, |first| first.to(span)));
        }
        after.reader.place.patches = patches + 1;
        let span = covered.unwrap_or(Span::at(self.reader.end));
        let edit = Edit::Replace { old: None, new: ERROR, span };
        Some((Patch::new(&self.reader, after.reader.place.index - index, edit), after))
    }
}
