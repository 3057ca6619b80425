//! What all readings of one repair share.

use super::context::{Context, Seen};
use super::cost::{self, Cost};
use super::forced::Forced;
use super::habits::Habits;
use super::looks::Looks;
use super::spelling;
use crate::automaton::Automaton;
use crate::bits;
use crate::drive::{Configuration, Syntax};
use crate::recover::patch::{Patch, Reader};
use crate::span::Span;
use crate::token::{NONE, TerminalIndex, Token};
use alloc::vec::Vec;
use core::cell::OnceCell;

pub(super) struct Scene<'a, A> {
    pub(super) syntax: &'a Syntax<'a, A>,
    pub(super) text: &'a [u8],
    /// The patches for earlier errors.
    pub(super) patches: &'a [Patch],
    /// For each terminal.
    pub(super) looks: Vec<Looks>,
    /// The set of terminals that are operators. Only runs of edits ask.
    operators: OnceCell<Vec<u8>>,
    forced: Option<Forced>,
}

impl<'a, A> Scene<'a, A> {
    pub(super) fn new(syntax: &'a Syntax<'a, A>, text: &'a [u8], patches: &'a [Patch]) -> Self {
        let terminals = 0..syntax.vocabulary.terminals.len() as TerminalIndex;
        let looks = terminals.map(|terminal| Looks::of(syntax, terminal)).collect();
        Self { syntax, text, patches, looks, operators: OnceCell::new(), forced: None }
    }

    /// The same for a search that takes more time, and so counts the parser's choices.
    pub(super) fn counting_choices(self) -> Self {
        Self { forced: Some(Forced::new()), ..self }
    }

    pub(super) fn counts_choices(&self) -> bool {
        self.forced.is_some()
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
        let (usual, last) = (habits.terminal(context, terminal), context.last.terminal);
        let forced = self.forced.as_ref().filter(|_| usual >= cost::UNUSUAL);
        let limit = forced.and_then(|forced| forced.limit(parser, last));
        limit.map_or(usual, |limit| habits.softly_at_most(usual, limit))
    }

    /// Whether `terminal` can make an operand longer.
    pub(super) fn is_operator(&self, terminal: TerminalIndex) -> bool {
        let all = self.operators.get_or_init(|| {
            let mut all = alloc::vec![0; self.looks.len().div_ceil(8)];
            for set in self.syntax.vocabulary.operators.chunks(all.len()).skip(1).step_by(2) {
                all.iter_mut().zip(set).for_each(|(all, more)| *all |= more);
            }
            all
        });
        bits::contains(all, terminal)
    }

    #[inline]
    pub(super) fn looks(&self, terminal: TerminalIndex) -> Looks {
        self.looks.get(usize::from(terminal)).copied().unwrap_or(Looks::Other)
    }

    /// The terminal of `token`. A lexer refuses a closer that has no mode to leave, but it is one still.
    #[inline]
    pub(super) fn as_written(&self, token: Token) -> TerminalIndex {
        if token.terminal != NONE {
            return token.terminal;
        }
        let text = Some(self.text_at(token.span));
        let is_it = |&each: &_| self.looks(each) == Looks::Closer && self.literal(each) == text;
        (0..self.looks.len() as TerminalIndex).find(is_it).unwrap_or(NONE)
    }

    /// The text of `terminal`, if it is a literal.
    pub(super) fn literal(&self, terminal: TerminalIndex) -> Option<&'a [u8]> {
        spelling::literal(self.syntax.vocabulary.terminals[usize::from(terminal)])
    }

    pub(super) fn text_at(&self, span: Span) -> &[u8] {
        self.text.get(span.range()).unwrap_or_default()
    }
}
