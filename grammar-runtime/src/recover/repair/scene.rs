//! What all readings of one repair share.

use super::context::{Context, Seen};
use super::cost::Cost;
use super::forced::Forced;
use super::habits::Habits;
use super::spelling;
use crate::automaton::Automaton;
use crate::bits;
use crate::drive::{Configuration, Syntax};
use crate::recover::patch::{Patch, Reader};
use crate::span::Span;
use crate::token::{TerminalIndex, Token};

pub(super) struct Scene<'a, A> {
    pub(super) syntax: &'a Syntax<'a, A>,
    pub(super) text: &'a [u8],
    /// The patches for earlier errors.
    pub(super) patches: &'a [Patch],
    forced: Forced,
}

impl<'a, A> Scene<'a, A> {
    pub(super) fn new(syntax: &'a Syntax<'a, A>, text: &'a [u8], patches: &'a [Patch]) -> Self {
        Self { syntax, text, patches, forced: Forced::new() }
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

    /// Whether `terminal` can make an operand longer.
    pub(super) fn is_operator(&self, terminal: TerminalIndex) -> bool {
        let vocabulary = self.syntax.vocabulary;
        let sets = vocabulary.operators.chunks(vocabulary.terminals.len().div_ceil(8));
        sets.skip(1).step_by(2).any(|set| bits::contains(set, terminal))
    }

    /// The text of `terminal`, if it is a literal.
    pub(super) fn literal(&self, terminal: TerminalIndex) -> Option<&'a [u8]> {
        spelling::literal(self.syntax.vocabulary.terminals[usize::from(terminal)])
    }

    pub(super) fn text_at(&self, span: Span) -> &[u8] {
        self.text.get(span.range()).unwrap_or_default()
    }
}
