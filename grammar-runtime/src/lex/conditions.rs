//! What must hold, besides its text, for a pattern to match: assertions, and being expected.
//!
//! An assertion at the end of a pattern depends only on the text there, so it is tested wherever the
//! pattern ends. `^` and `#[contextual]` are known at the start. Where they fail for a pattern of
//! unbounded length, the DFA must not run on for its sake, or lexing would not be linear. Such a
//! condition is a *gate*, and a state that only gated patterns pass counts as dead if all are shut.

use super::table::{Anchor, Assertion, Condition, Conditions, DEAD, LexerTable};
use crate::{input::Input, span::Span, token::TerminalIndex};

impl Anchor {
    /// Whether it holds at `offset`.
    #[inline]
    pub fn holds<I: Input + ?Sized>(self, input: &I, offset: usize) -> bool {
        let bytes = input.as_bytes();
        match self {
            _ if offset == input.first_offset() => true,
            Self::Text => false,
            Self::Line => bytes[offset - 1] == b'\n',
            Self::CrlfLine => {
                matches!(bytes[offset - 1], b'\n' | b'\r') && !is_in_crlf(bytes, offset)
            }
        }
    }
}

fn is_in_crlf(bytes: &[u8], offset: usize) -> bool {
    bytes.get(offset - 1..=offset) == Some(b"\r\n")
}

impl Assertion {
    /// Whether it holds at the end of a match. `ahead` is [`Conditions::ahead`].
    pub fn holds<I: Input + ?Sized>(self, ahead: &LexerTable<'_>, input: &I, span: Span) -> bool {
        let bytes = input.as_bytes();
        match self {
            Self::Ahead { mode, is_negated } => {
                matches_at(ahead, mode, input, span.end) != is_negated
            }
            Self::CrlfLineEnd => {
                matches!(bytes.get(span.end), None | Some(b'\n' | b'\r'))
                    && !is_in_crlf(bytes, span.end)
            }
            Self::Boundary { word, is_unicode, is_negated } => {
                let is_first_byte =
                    |&at: &usize| !(is_unicode && (0x80..0xc0).contains(&bytes[at]));
                let mut back = (span.end.saturating_sub(4)..span.end).rev();
                let is_word = |at| matches_at(ahead, word, input, at);
                let last = back.find(|at| is_first_byte(at) && input.is_boundary(*at));
                (last.is_some_and(is_word) != is_word(span.end)) != is_negated
            }
        }
    }
}

/// Whether the look-ahead with this `mode` matches from `offset` on. Its length is bounded.
fn matches_at<I: Input + ?Sized>(
    table: &LexerTable<'_>,
    mode: u16,
    input: &I,
    mut offset: usize,
) -> bool {
    let mut state = table.starts.at(mode.into());
    while state != DEAD {
        let outcome = table.outcome_at(state).map(|outcome| table.outcomes[usize::from(outcome)]);
        match (outcome, input.unit_at(offset)) {
            (Some(outcome), _) if outcome.terminal.is_some() => return true,
            (_, None) => return outcome.is_some(),
            (_, Some((unit, len))) => {
                state = table.step(state, table.class_of(unit));
                offset += len;
            }
        }
    }
    false
}

/// The conditions, as they stand for one token.
pub(super) struct Judge<'a, I: ?Sized> {
    conditions: &'a Conditions<'a>,
    can_take: &'a dyn Fn(TerminalIndex) -> bool,
    input: &'a I,
    start: usize,
    /// The gates that have been found open, and shut. Each is asked once.
    open: u64,
    pub(super) shut: u64,
    /// Whether any condition has failed.
    pub(super) has_refused: bool,
    /// Whether `scan` functions have declined so often that their patterns no longer count.
    pub(super) has_given_up: bool,
}

impl<'a, I: Input + ?Sized> Judge<'a, I> {
    pub(super) fn new(
        conditions: &'a Conditions<'a>,
        can_take: &'a dyn Fn(TerminalIndex) -> bool,
        input: &'a I,
        start: usize,
    ) -> Self {
        Self {
            conditions,
            can_take,
            input,
            start,
            open: 0,
            shut: 0,
            has_refused: false,
            has_given_up: false,
        }
    }

    /// Whether the condition with this number holds for the match that ends at `end`.
    pub(super) fn allows(&mut self, condition: u16, end: usize) -> bool {
        let condition = &self.conditions.each[usize::from(condition)];
        let span = Span::new(self.start, end);
        let holds =
            |assertion: &Assertion| assertion.holds(self.conditions.ahead, self.input, span);
        let allows = condition.assertions.iter().flatten().all(holds)
            && match condition.gate {
                Some(gate) => self.is_any_open(1 << gate),
                None => self.holds_at_start(condition),
            };
        self.has_refused |= !allows;
        allows
    }

    /// Whether only patterns whose gates are shut pass through `state`.
    pub(super) fn bars(&mut self, state: u16) -> bool {
        let gates = self.conditions.gated.get(usize::from(state)).copied().unwrap_or(0);
        let is_barred = gates != 0 && !self.is_any_open(gates);
        self.has_refused |= is_barred;
        is_barred
    }

    pub(super) fn is_any_open(&mut self, gates: u64) -> bool {
        while gates & self.open == 0 && gates & !self.shut != 0 {
            let gate = (gates & !self.shut).trailing_zeros();
            let mut conditions = self.conditions.each.iter();
            let condition = conditions.find(|each| each.gate == Some(gate as u8));
            match condition.is_some_and(|condition| self.holds_at_start(condition)) {
                true => self.open |= 1 << gate,
                false => self.shut |= 1 << gate,
            }
        }
        gates & self.open != 0
    }

    /// Whether `terminal` is contextual, and does not exist here.
    pub(super) fn hides(&self, terminal: TerminalIndex) -> bool {
        self.conditions.each.iter().any(|each| each.contextual == Some(terminal))
            && !(self.can_take)(terminal)
    }

    fn holds_at_start(&self, condition: &Condition) -> bool {
        condition.anchor.is_none_or(|anchor| anchor.holds(self.input, self.start))
            && condition.contextual.is_none_or(self.can_take)
    }
}
