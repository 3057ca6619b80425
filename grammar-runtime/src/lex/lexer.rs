//! Turning input into tokens.

use super::fault::LexFault;
use super::layout::Width;
use super::memory::{Memory, Piece};
use super::scanner::{Scanned, Scanner};
use super::table::{Indentation, Layout, LexerTable};
use crate::token::{CanTake, END, NONE, TerminalIndex, Token};
use crate::{input::Input, rarely::rarely, span::Span};
use core::borrow::BorrowMut;

/// A lexer. After a fault it goes on behind the faulty text.
///
/// If it only borrows its [`Memory`], the rest of it fits in registers.
pub struct Lexer<'t, 'input, S: Scanner, M = Memory<S>> {
    pub(super) table: &'t LexerTable<'t>,
    pub(super) input: &'input S::Input,
    /// The input, or nothing while there are dead ends: only the tables heed those, and the
    /// scanner gives up at the end of its bytes, so it needs no test of its own for them.
    pub(super) scannable: &'input [u8],
    pub(super) offset: usize,
    pub(super) memory: M,
}

/// What is known of a token's part in a layout.
#[derive(Clone, Copy)]
enum Role {
    Plain,
    /// It may be a bracket, and is no line break.
    Bracket,
    LineBreak,
    Unknown,
}

impl<'t, 'input, S: Scanner, M: BorrowMut<Memory<S>>> Lexer<'t, 'input, S, M> {
    #[inline(always)]
    pub(crate) fn with(table: &'t LexerTable<'t>, input: &'input S::Input, mut memory: M) -> Self {
        let mut offset = input.first_offset();
        if S::HAS_LAYOUT
            && let Some(layout) = S::layout(table)
        {
            offset = memory.borrow_mut().lines.begin(layout, input.as_bytes(), offset);
        }
        Self { table, input, scannable: input.as_bytes(), offset, memory }
    }

    /// The next token, which is [`END`] from the end of input on, and [`NONE`] at a [`Self::fault`].
    ///
    /// A `Result` here would keep the compiler from holding the token in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self, can_take: impl CanTake) -> Token {
        self.lex::<true>(can_take, drop)
    }

    /// Why `token`, which this lexer has just given, is none.
    #[inline(always)]
    pub fn fault(&self, token: Token) -> Option<LexFault> {
        (token.terminal == NONE).then(|| self.memory.borrow().fault)
    }

    /// The next token, from the tables alone unless it `SCANS`. Named skips go to `on_trivia`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn lex<const SCANS: bool>(
        &mut self,
        can_take: impl CanTake,
        mut on_trivia: impl FnMut(Token),
    ) -> Token {
        // The constant spares an unoptimised build the code.
        if S::HAS_LAYOUT
            && let Some(layout) = S::layout(self.table)
        {
            return self.lay_out::<SCANS>(layout, can_take, &mut on_trivia);
        }
        self.match_token::<SCANS>(can_take, &mut on_trivia).0
    }

    /// The same under a `layout`.
    ///
    /// On each path the offset is stored last. Stores to the memory might alias it, so it would
    /// otherwise be loaded again for every token, which takes a sixth longer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lay_out<const SCANS: bool>(
        &mut self,
        layout: &Layout<'_>,
        can_take: impl CanTake,
        on_trivia: &mut impl FnMut(Token),
    ) -> Token {
        let mut resumed_at = self.offset;
        loop {
            if let Some(indentation) = &layout.indentation
                && let Some(width) = self.memory.borrow().lines.pending
                && let Some(token) =
                    self.indentation::<SCANS>(indentation, layout.newline, width, on_trivia)
            {
                return token;
            }
            let (token, role) = self.match_token::<SCANS>(can_take, on_trivia);
            match role {
                Role::Plain => return token,
                Role::LineBreak => {}
                Role::Unknown if token.terminal == layout.newline => {}
                Role::Unknown if token.terminal == END => {
                    return self.end_input(layout, token, resumed_at);
                }
                Role::Bracket | Role::Unknown => {
                    self.count_bracket(token.terminal, 1);
                    return token;
                }
            }
            let memory = self.memory.borrow_mut();
            if memory.lines.brackets > 0 {
                resumed_at = self.offset;
                continue;
            }
            let has_token = resumed_at != memory.lines.line_start;
            memory.lines.brackets = 0;
            let start = memory.lines.begin(layout, self.input.as_bytes(), self.offset);
            if memory.has_dead_ends() {
                rarely();
                memory.cross(self.table, self.input, Span::new(token.span.end, start));
            }
            self.offset = start;
            if has_token {
                return token;
            }
            resumed_at = self.offset;
        }
    }

    /// The next token that the DFA finds, and what it is to a layout.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn match_token<const SCANS: bool>(
        &mut self,
        can_take: impl CanTake,
        on_trivia: &mut impl FnMut(Token),
    ) -> (Token, Role) {
        let memory = self.memory.borrow_mut();
        loop {
            let scanned = match SCANS {
                true => S::scan(self.input, self.scannable, self.offset, memory.mode, can_take),
                false => Scanned::Unsure(self.offset),
            };
            let (start, matched) = match scanned {
                Scanned::Token(token) => {
                    self.offset = token.span.end;
                    return (token, Role::Plain);
                }
                Scanned::Bracket(token) => {
                    self.offset = token.span.end;
                    return (token, Role::Bracket);
                }
                Scanned::LineBreak(token, next) => {
                    self.offset = next;
                    return (token, Role::LineBreak);
                }
                // Moved whole, a token would have the loop keep its padding.
                Scanned::Trivia(Token { terminal, span }) => {
                    self.offset = span.end;
                    on_trivia(Token { terminal, span });
                    continue;
                }
                Scanned::Moving(token, change) if memory.change_mode(change).is_ok() => {
                    self.offset = token.span.end;
                    return (token, Role::Unknown);
                }
                // The tables find it again, and report it.
                Scanned::Moving(token, _) => (token.span.start, None),
                Scanned::Special(outcome, span) => (span.start, Some((outcome, span.end))),
                Scanned::Unsure(start) => (start, None),
            };
            // Only a copy is lent, and only if it is needed, so the parser stays in registers.
            let copy = can_take;
            let ask: &dyn Fn(_) -> bool = if S::HAS_CONTEXTUAL { &copy } else { &|_| true };
            let (piece, end) = memory.finish(self.table, self.input, start, matched, ask);
            let bytes = self.input.as_bytes();
            self.scannable = if memory.has_dead_ends() { &bytes[..0] } else { bytes };
            self.offset = end;
            let span = Span::new(start, end);
            match piece {
                Piece::Token(terminal) => return (Token { terminal, span }, Role::Unknown),
                Piece::Skipped(Some(terminal)) => on_trivia(Token { terminal, span }),
                Piece::Skipped(None) => {}
            }
        }
    }

    /// Counts a token `times` times, if it is a bracket between which lines are joined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn count_bracket(&mut self, terminal: TerminalIndex, times: isize) {
        let joins = S::layout(self.table).map_or(&[][..], |layout| layout.joins);
        if let Some(&change) = joins.get(usize::from(terminal)) {
            self.memory.borrow_mut().lines.brackets += times * isize::from(change);
        }
    }

    /// What the `end` of input gives, which was reached from `resumed_at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_input(&mut self, layout: &Layout<'_>, end: Token, resumed_at: usize) -> Token {
        let lines = &mut self.memory.borrow_mut().lines;
        let has_token = resumed_at != core::mem::replace(&mut lines.line_start, self.offset);
        let terminal = match &layout.indentation {
            _ if has_token => layout.newline,
            Some(indentation) if lines.close_block() => indentation.dedent,
            _ => END,
        };
        self.offset = end.span.end;
        Token { terminal, ..end }
    }

    /// The `INDENT`, `DEDENT` or fault that is due on a line of this `width`, if the line has a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn indentation<const SCANS: bool>(
        &mut self,
        indentation: &Indentation<'_>,
        newline: TerminalIndex,
        width: Width,
        on_trivia: &mut impl FnMut(Token),
    ) -> Option<Token> {
        let (memory, mut start) = (self.memory.borrow_mut(), self.offset);
        if indentation.skip_starts[usize::from(self.input.as_bytes()[start])] != 0 {
            rarely();
            let terminal;
            (terminal, start) =
                pass_skips::<S, SCANS>(memory, self.table, self.input, start, on_trivia);
            self.offset = start;
            if memory.has_dead_ends() {
                self.scannable = &[];
            }
            if terminal == newline || terminal == END {
                memory.lines.pending = None;
                return None;
            }
        }
        let terminal = memory.lines.settle(indentation, width).unwrap_or_else(|complaint| {
            memory.fault = LexFault::Other(complaint);
            Some(NONE)
        });
        self.offset = start;
        Some(Token { terminal: terminal?, span: Span::at(start) })
    }
}

/// Passes over skipped text from `start`, and gives the terminal after it with its offset.
///
/// That token is left as if it had not been seen, for the parser may yet change what it is.
#[inline(never)]
fn pass_skips<S: Scanner, const SCANS: bool>(
    memory: &mut Memory<S>,
    table: &LexerTable<'_>,
    input: &S::Input,
    mut start: usize,
    on_trivia: &mut impl FnMut(Token),
) -> (TerminalIndex, usize) {
    loop {
        if SCANS && !memory.has_dead_ends() {
            match S::scan(input, input.as_bytes(), start, memory.mode, |_| true) {
                Scanned::Token(token)
                | Scanned::Bracket(token)
                | Scanned::LineBreak(token, _)
                | Scanned::Moving(token, _) => {
                    S::look_at(&memory.state, token.span);
                    return (token.terminal, token.span.start);
                }
                Scanned::Trivia(token) => {
                    start = token.span.end;
                    on_trivia(token);
                    continue;
                }
                Scanned::Special(_, Span { start: at, .. }) | Scanned::Unsure(at) => start = at,
            }
        }
        let mut after = memory.clone();
        let (piece, end) = after.finish(table, input, start, None, &|_| true);
        match piece {
            Piece::Token(terminal) => return (terminal, start),
            Piece::Skipped(Some(terminal)) => {
                on_trivia(Token { terminal, span: Span::new(start, end) })
            }
            Piece::Skipped(None) => {}
        }
        (*memory, start) = (after, end);
    }
}

impl<'t, 'input, S: Scanner> Lexer<'t, 'input, S> {
    /// A lexer at the start of `input`.
    pub fn new(table: &'t LexerTable<'t>, input: &'input S::Input) -> Self {
        Self::with(table, input, Memory::new())
    }

    /// Another lexer, at the start of the same input.
    #[inline(never)]
    pub(crate) fn restarted(&self) -> Self {
        Self::new(self.table, self.input)
    }

    /// How many bytes the tables have gone over so far: a measure of work that needs no clock.
    pub fn table_steps(&self) -> usize {
        self.memory.steps
    }
}

impl<S: Scanner> Clone for Lexer<'_, '_, S> {
    fn clone(&self) -> Self {
        Self { memory: self.memory.clone(), ..*self }
    }
}
