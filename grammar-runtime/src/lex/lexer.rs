//! Turning input into tokens.

use super::dead_ends::DeadEnds;
use super::fault::{LexFault, Unit};
use super::quoted::end_of_quoted;
use super::scanner::{Scanned, Scanner};
use super::table::{DEAD, LexerTable, ModeChange};
use crate::token::{END, NONE, TerminalIndex, Token};
use crate::{input::Input, span::Span};
use core::borrow::BorrowMut;

/// The most modes that may be entered and not yet left.
pub const MAX_MODE_DEPTH: usize = 255;

/// A lexer. After a fault it goes on behind the faulty text.
///
/// If it only borrows its [`Memory`], the rest of it fits in registers.
pub struct Lexer<'t, 'input, S: Scanner, M = Memory<S>> {
    table: &'t LexerTable<'t>,
    input: &'input S::Input,
    /// The input, or nothing while there are dead ends: only the tables heed those, and the
    /// scanner gives up at the end of its bytes, so it needs no test of its own for them.
    scannable: &'input [u8],
    offset: usize,
    memory: M,
}

impl<'t, 'input, S: Scanner, M: BorrowMut<Memory<S>>> Lexer<'t, 'input, S, M> {
    #[inline(always)]
    pub(crate) fn with(table: &'t LexerTable<'t>, input: &'input S::Input, memory: M) -> Self {
        Self { table, input, scannable: input.as_bytes(), offset: input.first_offset(), memory }
    }

    /// The next token, which is [`END`] from the end of input on, and [`NONE`] at a [`Self::fault`].
    ///
    /// A `Result` here would keep the compiler from holding the token in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self) -> Token {
        let memory = self.memory.borrow_mut();
        loop {
            let (start, matched) = match S::scan(self.scannable, self.offset, memory.mode) {
                Scanned::Token(token) => {
                    self.offset = token.span.end;
                    return token;
                }
                Scanned::Special(outcome, span) => (span.start, Some((outcome, span.end))),
                Scanned::Unsure(start) => (start, None),
            };
            let (terminal, end) = memory.finish(self.table, self.input, start, matched);
            let bytes = self.input.as_bytes();
            self.scannable = if memory.dead_ends.is_some() { &bytes[..0] } else { bytes };
            self.offset = end;
            if let Some(terminal) = terminal {
                return Token { terminal, span: Span::new(start, end) };
            }
        }
    }

    /// Why `token`, which this lexer has just given, is none.
    #[inline(always)]
    pub fn fault(&self, token: Token) -> Option<LexFault> {
        (token.terminal == NONE).then(|| self.memory.borrow().fault)
    }
}

impl<'t, 'input, S: Scanner> Lexer<'t, 'input, S> {
    /// A lexer at the start of `input`.
    pub fn new(table: &'t LexerTable<'t>, input: &'input S::Input) -> Self {
        Self::with(table, input, Memory::new())
    }

    /// As `next_token`, but a fault inside something like a string reaches to its end, so that what
    /// comes after it is not read inside out.
    #[inline(never)]
    pub fn next_token_past_faults(&mut self) -> Token {
        let mut token = self.next_token();
        if let Some(LexFault::Incomplete { stop: Some(_), .. }) = self.fault(token)
            && let Some(end) = end_of_quoted(self.table, self.memory.mode, self.input, token.span)
        {
            self.memory.cross(self.table, self.input, Span::new(token.span.end, end));
            (token.span.end, self.offset) = (end, end);
        }
        token
    }

    /// As `next_token` from the tables alone, so that a program which only parses holds one scanner.
    #[inline(never)]
    pub(crate) fn next_token_by_table(&mut self) -> Token {
        loop {
            let start = self.offset;
            let (terminal, end) = self.memory.finish(self.table, self.input, start, None);
            self.offset = end;
            if let Some(terminal) = terminal {
                return Token { terminal, span: Span::new(start, end) };
            }
        }
    }

    /// How many transitions the tables have made so far: a measure of work that needs no clock.
    pub fn table_steps(&self) -> usize {
        self.memory.steps
    }
}

impl<S: Scanner> Clone for Lexer<'_, '_, S> {
    fn clone(&self) -> Self {
        Self { memory: Memory { ..self.memory }, ..*self }
    }
}

/// The state that few tokens need.
pub struct Memory<S: Scanner> {
    mode: u8,
    depth: u8,
    outer_modes: [u8; MAX_MODE_DEPTH],
    dead_ends: Option<DeadEnds<S::StateSet>>,
    steps: usize,
    /// The last fault.
    fault: LexFault,
}

/// A terminal, or none for skipped text, and the offset at which it ends.
type Piece = (Option<TerminalIndex>, usize);

impl<S: Scanner> Memory<S> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            mode: 0,
            depth: 0,
            outer_modes: [0; MAX_MODE_DEPTH],
            dead_ends: None,
            steps: 0,
            fault: LexFault::BadLength,
        }
    }

    /// Does whatever the scanner has left undone for the text at `start`.
    #[cold]
    #[inline(never)]
    fn finish(
        &mut self,
        table: &LexerTable<'_>,
        input: &S::Input,
        start: usize,
        matched: Option<(u16, usize)>,
    ) -> Piece {
        if start == input.as_bytes().len() {
            return (Some(END), start);
        }
        let (outcome, end) = match matched.map_or_else(|| self.longest(table, input, start), Ok) {
            Ok((outcome, end)) => (table.outcomes[usize::from(outcome)], end),
            Err((fault, end)) => return self.fail(fault, end),
        };
        if !S::HAS_EFFECTS {
            return (outcome.terminal, end);
        }
        let mut span = Span::new(start, end);
        if let Some(function) = outcome.function {
            match extend::<S>(function, outcome.terminal, input, span) {
                Ok(further) => span.end = further,
                Err(fault) => return self.fail(fault, end),
            }
            self.cross(table, input, Span::new(end, span.end));
        }
        let mut terminal = outcome.terminal;
        if outcome.has_keywords {
            let keywords = &table.keywords[usize::from(self.mode)];
            terminal = terminal.map(|name| keywords.find(input.as_bytes(), span, name));
        }
        self.change_mode(outcome.mode)
            .map_or_else(|fault| self.fail(fault, span.end), |()| (terminal, span.end))
    }

    fn fail(&mut self, fault: LexFault, end: usize) -> Piece {
        self.fault = fault;
        (Some(NONE), end)
    }

    /// The outcome and end of the longest match at `start`, or the fault and where it ends.
    fn longest(
        &mut self,
        table: &LexerTable<'_>,
        input: &S::Input,
        start: usize,
    ) -> Result<(u16, usize), (LexFault, usize)> {
        let mut state = table.starts.at(self.mode.into());
        let mut offset = start;
        let mut dead_ends = self.dead_ends;
        let mut last_match = None;
        while let Some((unit, len)) = input.unit_at(offset) {
            let class = table.class_of(unit);
            self.steps += 1;
            state = match table.step(state, class) {
                DEAD => break,
                next => next,
            };
            offset += len;
            if let Some(outcome) = table.outcome_at(state) {
                last_match = Some((outcome, offset, state));
            }
            if let Some(known) = &dead_ends {
                dead_ends = known.step(table, class);
                if dead_ends.as_ref().is_some_and(|known| known.contains(state)) {
                    break;
                }
            }
        }
        let Some((outcome, end, last_state)) = last_match else {
            let (fault, end) = match Unit::at(input, offset) {
                Some((unit, len)) if offset == start => (LexFault::NoToken(unit), start + len),
                stop => {
                    let stop = stop.map(|(unit, _)| unit);
                    (LexFault::Incomplete { terminal: table.heading_at(state), stop }, offset)
                }
            };
            self.cross(table, input, Span::new(start, end));
            return Err((fault, end));
        };
        self.cross(table, input, Span::new(start, end));
        // A shorter overrun may not have met a loop. It is bounded, and cheaper to repeat.
        if offset - end > 4 * table.accepts.len() {
            self.dead_ends = Some(DeadEnds::of(self.dead_ends, last_state));
        }
        Ok((outcome, end))
    }

    #[inline(never)]
    fn cross(&mut self, table: &LexerTable<'_>, input: &S::Input, span: Span) {
        if let Some(known) = self.dead_ends {
            self.dead_ends = known.cross(table, input, span);
        }
    }

    fn change_mode(&mut self, change: ModeChange) -> Result<(), LexFault> {
        match change {
            ModeChange::Stay => {}
            ModeChange::Push(mode) => {
                let slot = self.outer_modes.get_mut(usize::from(self.depth));
                *slot.ok_or(LexFault::ModesTooDeep)? = self.mode;
                self.depth += 1;
                self.mode = mode;
            }
            ModeChange::Pop => {
                self.depth = self.depth.checked_sub(1).ok_or(LexFault::NothingToPop)?;
                self.mode = self.outer_modes[usize::from(self.depth)];
            }
        }
        Ok(())
    }
}

/// Where the match at `span` ends once its `with` function has taken it further.
fn extend<S: Scanner>(
    function: u16,
    terminal: Option<TerminalIndex>,
    input: &S::Input,
    span: Span,
) -> Result<usize, LexFault> {
    let rest = input.slice(Span::new(span.end, input.as_bytes().len()));
    let more =
        S::extend(function, input.slice(span), rest).ok_or(LexFault::Refused { terminal })?;
    if rest.is_boundary(more) { Ok(span.end + more) } else { Err(LexFault::BadLength) }
}
