//! The part of a lexer that few tokens need: modes, functions, the user's state, and the tables.

use super::conditions::Judge;
use super::dead_ends::DeadEnds;
use super::fault::{Complaint, LexFault};
use super::layout::Lines;
use super::longest::{Match, Search};
use super::scanner::Scanner;
use super::table::{LexerTable, ModeChange, Outcome};
use crate::token::{END, NONE, TerminalIndex};
use crate::{input::Input, span::Span};

/// The most modes that may be entered and not yet left.
const MAX_MODE_DEPTH: usize = 255;
/// How often `scan` functions may decline at one place. Each time, the text is matched again.
const MAX_DECLINED: usize = 64;

const MODES_TOO_DEEP: Complaint = Complaint::too_deep("the input nests more than 255 lexer modes");
const NOTHING_TO_POP: Complaint = Complaint::new("this closes something that is not open");
const BAD_LENGTH: Complaint = Complaint::new(
    "the grammar's `with` function ends this token past the input or inside a character",
);

/// All the state of a lexer but its offset.
pub struct Memory<S: Scanner> {
    pub(super) mode: u8,
    pub(super) depth: u8,
    pub(super) outer_modes: [u8; MAX_MODE_DEPTH],
    pub(super) dead_ends: Option<DeadEnds<S::StateSet>>,
    pub(super) lines: Lines<S::Levels>,
    pub(super) state: S::State,
    /// How many bytes the tables have gone over.
    pub(super) steps: usize,
    /// The last fault.
    pub(super) fault: LexFault,
}

/// What some text has turned out to be.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    /// This terminal, which is [`NONE`] at a fault.
    Token(TerminalIndex),
    /// Skipped text, with its terminal if it has a name.
    Skipped(Option<TerminalIndex>),
}

impl<S: Scanner> Memory<S> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            mode: 0,
            depth: 0,
            outer_modes: [0; MAX_MODE_DEPTH],
            dead_ends: None,
            lines: Lines::new(),
            state: S::State::default(),
            steps: 0,
            fault: LexFault::Refused { terminal: None },
        }
    }

    /// Does whatever the scanner has left undone for the text at `start`, and says where that ends.
    ///
    /// If the scanner has `matched` it, that is the outcome and its end.
    #[cold]
    #[inline(never)]
    pub(super) fn finish(
        &mut self,
        table: &LexerTable<'_>,
        input: &S::Input,
        start: usize,
        matched: Option<(u16, usize)>,
        can_take: &dyn Fn(TerminalIndex) -> bool,
    ) -> (Piece, usize) {
        if start == input.as_bytes().len() {
            return (Piece::Token(END), start);
        } else if S::HAS_EFFECTS
            && let Some((outcome, end)) = matched
            && let Some(done) = self.apply(table, input, outcome, Span::new(start, end))
        {
            return done;
        }
        let conditions = table.conditions.filter(|_| S::HAS_CONDITIONS);
        let judge = conditions.map(|conditions| Judge::new(conditions, can_take, input, start));
        let search = &mut Search::<S> { table, input, start, mode: self.mode, judge, stop: (0, 0) };
        let known = self.dead_ends;
        let mut found = search.longest(known, usize::MAX);
        // A dead end says that nothing matches, but not where the faulty text ends.
        if S::HAS_DEAD_ENDS
            && found.is_none()
            && known.is_some_and(|known| !known.is_refused)
            && search.shut_gates() == 0
        {
            self.steps += search.stop.1 - start;
            found = search.longest(None, usize::MAX);
        }
        self.steps += search.stop.1 - start;
        S::look_at(&self.state, Span::new(start, search.stop.1));
        let mut declined = 0;
        while let Some(Match { outcome, end, state }) = found {
            self.cross(table, input, Span::new(start, end));
            if S::HAS_DEAD_ENDS && declined == 0 && search.has_overrun(end) {
                self.dead_ends = Some(DeadEnds::of(self.dead_ends, state, search.shut_gates()));
            }
            if let Some(done) = self.apply(table, input, outcome, Span::new(start, end)) {
                return done;
            }
            // Its `scan` function has declined: next comes what it beat, and then a shorter match.
            (self.dead_ends, declined) = (known, declined + 1);
            search.decline(declined >= MAX_DECLINED);
            found = match search.first_allowed(table.outcomes[usize::from(outcome)].otherwise, end)
            {
                Some(outcome) => Some(Match { outcome, end, state }),
                None => search.longest(None, end - 1),
            };
        }
        let (fault, end) = search.fault();
        // Of text that an assertion has refused, only the first unit is the fault.
        if S::HAS_CONDITIONS && declined == 0 && search.has_overrun(end) {
            let state = table.starts.at(self.mode.into());
            self.dead_ends = Some(DeadEnds::of(known, state, search.shut_gates()).refused());
        }
        self.cross(table, input, Span::new(start, end));
        self.fail(fault, end)
    }

    /// Does what a match at `span` asks for, unless its `scan` function declines it.
    #[inline]
    fn apply(
        &mut self,
        table: &LexerTable<'_>,
        input: &S::Input,
        outcome: u16,
        mut span: Span,
    ) -> Option<(Piece, usize)> {
        let outcome = &table.outcomes[usize::from(outcome)];
        if !S::HAS_EFFECTS {
            return Some((outcome.terminal.map_or(Piece::Skipped(None), Piece::Token), span.end));
        }
        if let Some(function) = outcome.function {
            let matched_end = span.end;
            match self.call(function, outcome, input, span) {
                Ok(end) => span.end = end,
                Err(LexFault::Refused { .. }) if outcome.may_decline => return None,
                Err(fault) => return Some(self.fail(fault, span.end)),
            }
            self.cross(table, input, Span::new(matched_end, span.end));
        }
        let piece = match outcome.terminal {
            Some(name) if outcome.has_keywords => Piece::Token(
                table.keywords[usize::from(self.mode)].find(input.as_bytes(), span, name),
            ),
            terminal => terminal.map_or(Piece::Skipped(outcome.trivia), Piece::Token),
        };
        Some(match self.change_mode(outcome.mode) {
            Ok(()) => (piece, span.end),
            Err(complaint) => self.fail(LexFault::Other(complaint), span.end),
        })
    }

    /// Where the match at `span` ends once its function has taken it further.
    fn call(
        &mut self,
        function: u16,
        outcome: &Outcome,
        input: &S::Input,
        span: Span,
    ) -> Result<usize, LexFault> {
        let rest = input.slice(Span::new(span.end, input.as_bytes().len()));
        let before = outcome.may_decline.then(|| self.state.clone());
        let Some(more) = S::extend(function, &mut self.state, input.slice(span), rest) else {
            before.into_iter().for_each(|before| self.state = before);
            return Err(LexFault::Refused { terminal: outcome.terminal.or(outcome.trivia) });
        };
        if rest.is_boundary(more) { Ok(span.end + more) } else { Err(LexFault::Other(&BAD_LENGTH)) }
    }

    pub(super) fn fail(&mut self, fault: LexFault, end: usize) -> (Piece, usize) {
        self.fault = fault;
        (Piece::Token(NONE), end)
    }

    /// Whether any dead ends are known.
    #[inline(always)]
    pub(super) fn has_dead_ends(&self) -> bool {
        S::HAS_DEAD_ENDS && self.dead_ends.is_some()
    }

    /// Moves the dead ends on, over `span`.
    #[inline]
    pub(super) fn cross(&mut self, table: &LexerTable<'_>, input: &S::Input, span: Span) {
        if S::HAS_DEAD_ENDS
            && let Some(known) = self.dead_ends
        {
            self.dead_ends = known.cross(table, input, span);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn change_mode(&mut self, change: ModeChange) -> Result<(), &'static Complaint> {
        match change {
            ModeChange::Stay => {}
            ModeChange::Switch(mode) => self.mode = mode,
            ModeChange::Push(mode) => {
                *self.outer_modes.get_mut(usize::from(self.depth)).ok_or(&MODES_TOO_DEEP)? =
                    self.mode;
                self.depth += 1;
                self.mode = mode;
            }
            ModeChange::Pop => {
                self.depth = self.depth.checked_sub(1).ok_or(&NOTHING_TO_POP)?;
                self.mode = self.outer_modes[usize::from(self.depth)];
            }
        }
        Ok(())
    }
}

impl<S: Scanner> Clone for Memory<S> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }
}
