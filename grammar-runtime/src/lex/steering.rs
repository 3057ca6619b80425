//! How the lexer goes on after a fault, and follows a repair as if the text had been mended.

use super::fault::LexFault;
use super::lexer::Lexer;
use super::quoted::{HORIZON, end_of_quoted, open_comment};
use super::scanner::Scanner;
use super::table::{ModeChange, Outcome};
use crate::token::{TerminalIndex, Token};
use crate::{input::Input, span::Span};

/// What recovery tells a lexer.
#[derive(Clone, Copy, Debug)]
pub enum Steer {
    /// The parser has been given this terminal, which is not in the text.
    Inserted(TerminalIndex),
    /// The token just passed over ends at this offset instead.
    ResumeAt(usize),
    /// Forget all modes and brackets that are open.
    Unwind,
}

impl<'input, S: Scanner> Lexer<'_, 'input, S> {
    /// As `next_token`, but a fault inside something like a string reaches to its end, so that what
    /// comes after it is not read inside out.
    #[inline(never)]
    pub(crate) fn next_token_past_faults(
        &mut self,
        can_take: &dyn Fn(TerminalIndex) -> bool,
        on_trivia: &mut dyn FnMut(Token),
    ) -> Token {
        let mut token = loop {
            let token = self.lex::<true>(can_take, &mut *on_trivia);
            let is_dedent = self.blocks().is_some_and(|(_, dedent)| token.terminal == dedent);
            if !(is_dedent && self.memory.lines.was_muted()) {
                break token;
            }
        };
        if let Some(LexFault::Incomplete { stop: Some(_), .. }) = self.fault(token)
            && let Some(end) = end_of_quoted(self.table, self.memory.mode, self.input, token.span)
        {
            self.memory.cross(self.table, self.input, Span::new(token.span.end, end));
            (token.span.end, self.offset) = (end, end);
        }
        let furthest = match self.fault(token) {
            Some(LexFault::Incomplete { .. }) => token.span.end + HORIZON,
            // A repair may look for the end of such a token in all the rest of the input.
            Some(LexFault::Refused { .. }) => usize::MAX,
            _ => token.span.end,
        };
        S::look_at(&self.memory.state, Span::new(token.span.start, furthest));
        token
    }

    /// Passes over the next token, and undoes all that it did.
    pub(crate) fn skip_token(
        &mut self,
        can_take: &dyn Fn(TerminalIndex) -> bool,
        on_trivia: &mut dyn FnMut(Token),
    ) -> Token {
        let memory = &self.memory;
        let before = (memory.mode, memory.depth, memory.state.clone());
        let token = self.next_token_past_faults(can_take, on_trivia);
        self.count_bracket(token.terminal, -1);
        if self.effect_of(token.terminal).is_some() {
            (self.memory.mode, self.memory.depth, self.memory.state) = before;
        } else if self.blocks().is_some_and(|(indent, _)| token.terminal == indent) {
            self.memory.lines.mute_block();
        }
        token
    }

    pub(crate) fn steer(&mut self, steer: Steer) {
        match steer {
            Steer::Inserted(terminal) => {
                self.count_bracket(terminal, 1);
                if let Some(outcome) = self.effect_of(terminal) {
                    // With no mode to leave, there is nothing to follow.
                    _ = self.memory.change_mode(outcome.mode);
                }
                match self.blocks() {
                    Some((indent, _)) if terminal == indent => self.memory.lines.imagine_block(),
                    Some((_, dedent)) if terminal == dedent => self.memory.lines.leave_block(),
                    _ => {}
                }
            }
            Steer::ResumeAt(offset) => {
                self.offset = offset;
                self.memory.dead_ends = None;
                self.scannable = self.input.as_bytes();
            }
            Steer::Unwind => {
                (self.memory.mode, self.memory.depth) = (0, 0);
                self.memory.lines.brackets = 0;
            }
        }
    }

    pub(crate) fn text(&self) -> &'input [u8] {
        self.input.as_bytes()
    }

    pub(crate) fn modes(&self) -> (u8, u8) {
        (self.memory.mode, self.memory.depth)
    }

    pub(crate) fn user_state(&self) -> &S::State {
        &self.memory.state
    }

    /// The opener of a comment that is never closed, if the text at `offset` is part of it.
    #[inline]
    pub(crate) fn open_comment(&self, offset: usize) -> Option<Span> {
        if !S::HAS_BLOCK_COMMENTS {
            return None;
        }
        open_comment(self.table, self.memory.mode, self.input, offset, |end| {
            S::look_at(&self.memory.state, Span::new(offset, end));
        })
    }

    /// The terminals that open and close a block of the layout.
    #[inline(always)]
    fn blocks(&self) -> Option<(TerminalIndex, TerminalIndex)> {
        let indentation = S::layout(self.table)?.indentation.as_ref()?;
        Some((indentation.indent, indentation.dedent))
    }

    /// What a match of `terminal` does, if it changes the mode or the user's state.
    fn effect_of(&self, terminal: TerminalIndex) -> Option<Outcome> {
        let outcomes = if S::HAS_EFFECTS { self.table.outcomes } else { &[] };
        outcomes.iter().copied().find(|outcome| {
            outcome.terminal == Some(terminal)
                && (outcome.mode != ModeChange::Stay || outcome.may_decline)
        })
    }
}
