//! What all readings of one repair share.

use super::context::{Context, Seen};
use super::cost::Cost;
use super::forced::Forced;
use super::habits::Habits;
use crate::automaton::Automaton;
use crate::bits;
use crate::drive::{Configuration, Syntax};
use crate::recover::patch::{Patch, Reader};
use crate::span::Span;
use crate::token::{TerminalIndex, Token};
use alloc::vec::Vec;

pub(super) struct Scene<'a, A> {
    pub(super) syntax: &'a Syntax<'a, A>,
    pub(super) text: &'a [u8],
    /// The patches for earlier errors.
    pub(super) patches: &'a [Patch],
    forced: Forced,
    /// The set of terminals that can make an operand longer.
    operators: Vec<u8>,
}

impl<'a, A> Scene<'a, A> {
    pub(super) fn new(syntax: &'a Syntax<'a, A>, text: &'a [u8], patches: &'a [Patch]) -> Self {
        let mut operators = alloc::vec![0; syntax.vocabulary.terminals.len().div_ceil(8)];
        for group in syntax.vocabulary.operators.chunks(operators.len()).skip(1).step_by(2) {
            operators.iter_mut().zip(group).for_each(|(all, own)| *all |= own);
        }
        Self { syntax, text, patches, forced: Forced::new(), operators }
    }

    /// How far `reader` has come. Readings may cut text into different tokens, so this is an offset.
    /// But the spans of the user's tokens need not grow, so for those it is an index.
    #[inline]
    pub(super) fn position<S>(&self, reader: &Reader<S>) -> usize {
        if self.text.is_empty() { reader.place.index } else { reader.end }
    }

    /// The position before `patch`.
    pub(super) fn position_of(&self, patch: &Patch) -> usize {
        if self.text.is_empty() { patch.index } else { patch.after }
    }

    #[inline]
    pub(super) fn see(&self, token: Token) -> Seen {
        Seen::new(self.syntax, self.text, token)
    }

    /// The cost of `terminal` by the `habits`, or less where `parser` leaves few choices.
    pub(super) fn cost_of(
        &self,
        habits: &Habits,
        context: &Context,
        terminal: TerminalIndex,
        parser: &Configuration<'_, A>,
    ) -> Cost
    where
        A: Automaton,
    {
        self.forced.at_most(habits.terminal(context, terminal), parser, context.last.terminal)
    }

    pub(super) fn is_operator(&self, terminal: TerminalIndex) -> bool {
        bits::contains(&self.operators, terminal)
    }

    pub(super) fn text_at(&self, span: Span) -> &[u8] {
        self.text.get(span.range()).unwrap_or_default()
    }
}
