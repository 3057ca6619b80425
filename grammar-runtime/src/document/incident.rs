//! One error, with all that its handling depends on.

use super::watch::Call;
use crate::indentation::FURTHEST_BACK;
use crate::lex::Scanner;
use crate::recover::Handling;
use crate::{bits::Bits, span::Span, token::Token};
use alloc::{boxed::Box, vec::Vec};

#[derive(Clone)]
pub(super) struct Incident<User, Set> {
    pub(super) handling: Handling<Set>,
    /// The start of the segment from which recovery read.
    pub(super) start: usize,
    /// The brackets that were open there.
    pub(super) openers: Vec<Token>,
    /// How many bytes from `start` on it depends on.
    pub(super) looked: usize,
    pub(super) calls: Box<[Call<User>]>,
    /// Whether something before it has been parsed again since it was last found to hold.
    pub(super) is_in_doubt: bool,
}

impl<User: Clone + PartialEq, Set: Bits> Incident<User, Set> {
    /// Whether it may depend on what was at `old` before `text` was edited there.
    pub(super) fn is_touched_by<S: Scanner<State = User>>(
        &self,
        old: Span,
        text: &S::Input,
    ) -> bool {
        // Recovery measures the indentation of the lines that tokens lie on.
        let is_near =
            |start: usize, end: usize| start <= old.end + FURTHEST_BACK && old.start <= end;
        let end = self.start.saturating_add(self.looked);
        is_near(self.start, end)
            || self.openers.iter().any(|opener| is_near(opener.span.start, opener.span.end))
            || (end < old.start && !self.calls.iter().all(|call| call.holds::<S>(text, self.start)))
    }

    /// Moves each of its offsets to where `moved` says.
    pub(super) fn move_offsets(&mut self, moved: impl Fn(usize) -> usize) {
        self.start = moved(self.start);
        for Token { span, .. } in &mut self.openers {
            *span = Span::new(moved(span.start), moved(span.end));
        }
        self.handling.move_offsets(moved);
    }
}
