//! Parsing only as much of an input as fits.
//!
//! With `sum: NUM ++ "+"`, the tokens of `1 + 2 ) 3` become `1 + 2 END`: the `)` cannot come, and the
//! end can. Those of `1 + ) 3` stay as they are, so the parser finds the error that it always would.

use super::parse::Parse;
use super::source::{Read, Source};
use super::syntax::Syntax;
use crate::automaton::{Automaton, Silent};
use crate::bits::Bits;
use crate::error::{Cause, Diagnosis, ErrorKind, Fault};
use crate::lex::{Layout, LexFault, Lexer, Scanner};
use crate::span::Span;
use crate::stack::Capacity;
use crate::token::{CanTake, END, TerminalIndex, Token};
use core::convert::Infallible;

/// How far a [`Prefix`] has come.
#[derive(Default)]
pub(crate) struct Progress {
    /// The end of the last token that it gave.
    pub(crate) end: usize,
    /// Whether it has ended the input early.
    is_cut: bool,
    /// Under a layout: whether the line has a token, and how many blocks are open.
    is_within_line: bool,
    open_blocks: usize,
}

/// A source that ends before the first token that cannot come, if the input could end there.
pub(crate) struct Prefix<'a, A, S: Source> {
    pub(crate) syntax: &'a Syntax<'a, A>,
    pub(crate) layout: Option<&'a Layout<'a>>,
    pub(crate) source: S,
    /// The value of a token that has no text, at this span.
    pub(crate) blank: fn(Span) -> Option<S::Value>,
    pub(crate) progress: &'a mut Progress,
}

impl<A, S: Source> Prefix<'_, A, S> {
    /// Whether the parser is to see `read`, be it to take it or to fail.
    #[inline(always)]
    fn is_wanted(&self, read: &Read<S::Value, S::Error>, can_take: impl CanTake) -> bool {
        let terminal = read.token.terminal;
        match &read.value {
            Ok(_) => {
                terminal == END
                    || can_take(terminal)
                    || self.syntax.fallback(terminal).is_some_and(can_take)
            }
            Err(Cause::Lexical(LexFault::Other(complaint))) => complaint.is_too_deep,
            Err(_) => false,
        }
    }

    /// What the end of input would give next, if the parser can take it. A layout ends its line and
    /// its blocks first, but only for a rule that wants it to.
    #[cold]
    fn closing_terminal(&self, can_take: &dyn Fn(TerminalIndex) -> bool) -> Option<TerminalIndex> {
        let due = self.layout.and_then(|layout| match layout.indentation {
            _ if self.progress.is_within_line => Some(layout.newline),
            Some(indentation) if self.progress.open_blocks > 0 => Some(indentation.dedent),
            _ => None,
        });
        due.into_iter().chain([END]).find(|&terminal| can_take(terminal))
    }

    #[inline(always)]
    fn note(&mut self, Token { terminal, span }: Token) {
        if terminal == END {
            return;
        }
        let progress = &mut *self.progress;
        progress.end = span.end;
        match self.layout.map(|layout| (layout.newline, layout.indentation)) {
            Some((_, Some(blocks))) if terminal == blocks.indent => progress.open_blocks += 1,
            Some((_, Some(blocks))) if terminal == blocks.dedent => progress.open_blocks -= 1,
            Some((newline, _)) => progress.is_within_line = terminal != newline,
            None => {}
        }
    }
}

impl<A, S: Source> Source for Prefix<'_, A, S> {
    type Value = S::Value;
    type Error = S::Error;

    const IS_STEERED: bool = S::IS_STEERED;
    const ASKS_ALWAYS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<S::Value, S::Error>> {
        let mut unwanted = None;
        if !self.progress.is_cut {
            let read = self.source.next(can_take)?;
            if self.is_wanted(&read, can_take) {
                self.note(read.token);
                return Some(read);
            }
            unwanted = Some(read);
        }
        let copy = can_take;
        let terminal = match self.closing_terminal(&copy) {
            None if unwanted.is_some() => return unwanted,
            closing => closing.unwrap_or(END),
        };
        let token = Token { terminal, span: Span::at(self.progress.end) };
        self.progress.is_cut = true;
        self.note(token);
        Some(Read { token, value: Ok((self.blank)(token.span)) })
    }
}

impl<A: Automaton, Cap: Capacity> Parse<'_, A, Cap> {
    /// As [`Self::diagnose`], for a fault of a parse of a prefix that made this `progress`.
    pub(crate) fn diagnose_prefix<S: Scanner, E, Set: Bits>(
        &self,
        mut fault: Fault<E, Infallible>,
        progress: &Progress,
        layout: Option<&Layout<'_>>,
        lexer: Lexer<'_, '_, S>,
    ) -> Diagnosis<E, Infallible, Set> {
        if progress.is_cut {
            let progress = &mut Progress::default();
            let source = Prefix {
                syntax: self.syntax,
                layout,
                source: lexer.clone(),
                blank: Some,
                progress,
            };
            match self.run_and_diagnose::<_, _, Set>(source, &mut Silent, false) {
                Ok(()) => return Diagnosis::plain(fault),
                Err(found)
                    if matches!(found.fault.kind(), ErrorKind::Ambiguous | ErrorKind::TooDeep) =>
                {
                    return found.map(|never| match never {}, Some);
                }
                // The input could not end there after all, so the token at the cut is the error.
                Err(_) => fault.cause = Cause::Unexpected,
            }
        }
        self.diagnose(fault, lexer)
    }
}
