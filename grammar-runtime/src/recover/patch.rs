//! Changes to the tokens, and the second pass, which parses with them.

use super::Lexeme;
use crate::Span;
use crate::automaton::{Automaton, Semantics};
use crate::drive::{Settings, Stepper, Syntax};
use crate::error::Fault;
use crate::stack::{Capacity, Storage};
use crate::vocabulary::{END, ERROR, TerminalIndex};
use core::convert::Infallible;

/// A change that starts at one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only a repair makes some of them"))]
pub(super) enum Change {
    /// Put this before it.
    Insert(TerminalIndex),
    /// Take it as this.
    Replace(TerminalIndex),
    /// Exchange it with the next.
    Swap,
    /// Leave this many out.
    Delete(usize),
    /// Take this many as one `error`.
    Error(usize),
}

/// The changes that make an input parse, each with the index of its token, in order.
pub struct Patches<C: Capacity> {
    changes: Storage<(usize, Change), C>,
    /// The index of the token from which no change helps.
    lost: Option<usize>,
}

/// The [`Semantics`] of a second pass, in which a token that was not in the input is `None`.
pub trait Replay<K>: Semantics<(Option<K>, Span)> {
    /// Notes text that is left out, and gives the span of a token that takes its place.
    fn leave_out(&mut self, span: Span) -> Span {
        span
    }
}

impl<C: Capacity> Patches<C> {
    pub(super) fn new() -> Self {
        Self { changes: Storage::new(usize::MAX), lost: None }
    }

    pub(super) fn as_slice(&self) -> &[(usize, Change)] {
        self.changes.as_slice()
    }

    pub(super) fn push(&mut self, index: usize, change: Change) {
        if self.changes.open().push((index, change)).is_err() {
            self.lose(index);
        }
    }

    /// Keeps only the first `count` changes.
    pub(super) fn truncate(&mut self, count: usize) {
        self.changes.open().truncate(count);
    }

    pub(super) fn lose(&mut self, index: usize) {
        self.lost = self.lost.or(Some(index));
    }

    pub(super) fn lost_from(mut self, index: usize) -> Self {
        self.lose(index);
        self
    }

    /// Whether the whole input parses with them.
    pub fn is_complete(&self) -> bool {
        self.lost.is_none()
    }

    /// Parses `lexemes` with the changes. If those are not complete, the rest is left out.
    ///
    /// # Errors
    /// If an action fails, or a stack reaches its limit.
    pub fn replay<A: Automaton, K, L, M: Replay<K>>(
        &self,
        syntax: &Syntax<'_, A>,
        settings: Settings,
        lexemes: impl Iterator<Item = Lexeme<K, L>>,
        semantics: &mut M,
    ) -> Result<(), Fault<M::Error, Infallible>> {
        let mut stepper = Stepper::<_, C, Option<K>>::new(syntax, settings);
        let (mut lexemes, mut changes) = (lexemes.enumerate().peekable(), self.as_slice());
        let mut end = 0;
        while let Some(&(index, ref next)) = lexemes.peek() {
            let (terminal, span) = (next.terminal(), next.span);
            let mut take = |count| {
                lexemes
                    .by_ref()
                    .take(count)
                    .map(|(_, lexeme)| lexeme.span)
                    .reduce(Span::to)
                    .unwrap_or(Span::at(end))
            };
            if self.lost.is_some_and(|lost| index >= lost) {
                let rest =
                    lexemes.map(|(_, lexeme)| lexeme).take_while(|lexeme| lexeme.terminal() != END);
                rest.for_each(|lexeme| _ = semantics.leave_out(lexeme.span));
                break;
            }
            let change = changes
                .first()
                .filter(|change| change.0 == index)
                .and_then(|_| changes.split_off_first());
            let (terminal, token, span) = match change.map(|change| change.1) {
                Some(Change::Insert(terminal)) => (terminal, None, Span::at(end)),
                Some(Change::Replace(terminal)) => (terminal, None, semantics.leave_out(take(1))),
                Some(Change::Error(count)) => (ERROR, None, take(count)),
                Some(Change::Delete(count)) => {
                    semantics.leave_out(take(count));
                    continue;
                }
                Some(Change::Swap) => {
                    // The spans stay in order, so that those of rules do.
                    let (Some((_, first)), Some((_, second))) = (lexemes.next(), lexemes.next())
                    else {
                        break;
                    };
                    stepper.feed(
                        second.terminal(),
                        second.read.ok().and_then(|read| read.1),
                        span,
                        semantics,
                    )?;
                    (terminal, first.read.ok().and_then(|read| read.1), second.span)
                }
                None if terminal == END => return stepper.finish(span, semantics),
                None => (
                    terminal,
                    lexemes.next().and_then(|(_, lexeme)| lexeme.read.ok()).and_then(|read| read.1),
                    span,
                ),
            };
            stepper.feed(terminal, token, span, semantics)?;
            end = span.end;
        }
        Ok(())
    }
}
