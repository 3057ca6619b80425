//! What a document is parsed with.

use super::watch::{Log, Watched, WithLog};
use crate::automaton::Automaton;
use crate::drive::{Settings, Syntax};
use crate::input::Input;
use crate::lex::{Lexer, LexerTable, Saved, Scanner};
use alloc::rc::Rc;
use core::marker::PhantomData;

/// How far before a token the lexer may look, for `^` and for a byte-order mark.
pub(super) const LOOK_BEHIND: usize = 4;

/// A grammar with the scanner `S`, and one entry point of it.
pub struct Language<'t, S, A> {
    /// Tables that make every reduction.
    pub syntax: &'t Syntax<'t, A>,
    /// The lexer's.
    pub table: &'t LexerTable<'t>,
    /// They allow no swaps.
    pub settings: Settings,
    /// The tokens in a segment. It may have twice as many, if that takes it to a clean one.
    pub(super) segment_tokens: usize,
    scanner: PhantomData<fn() -> S>,
}

impl<'t, S: Scanner, A: Automaton> Language<'t, S, A> {
    /// A language whose documents have segments of about so many tokens.
    pub fn new(
        syntax: &'t Syntax<'t, A>,
        table: &'t LexerTable<'t>,
        settings: Settings,
        segment_tokens: usize,
    ) -> Self {
        // The leaves of a tree stay in the order of the input.
        let settings = Settings { swaps: false, ..settings };
        Self {
            syntax,
            table,
            settings,
            segment_tokens: segment_tokens.max(1),
            scanner: PhantomData,
        }
    }

    /// A lexer for `text` that writes to `log`. It is at the start, or goes on `from` an offset.
    pub(super) fn lexer<'a>(
        &self,
        text: &'a S::Input,
        from: Option<(usize, &Saved, &S::State)>,
        log: Option<&Rc<Log<S::State>>>,
    ) -> Lexer<'t, 'a, Watched<S>> {
        let state = from.map(|(_, _, state)| state.clone()).unwrap_or_default();
        let place = from.map(|(offset, saved, _)| (offset, saved));
        Lexer::resumed(self.table, text, place, WithLog { state, log: log.cloned() })
    }

    /// The offset before which all the text lies that was looked at by a lexer which came to `offset`.
    pub(super) fn horizon(&self, text: &S::Input, offset: usize) -> usize {
        // A layout passes empty lines and measures the next indentation before it takes any token.
        let rest = text.as_bytes().get(offset..).filter(|_| self.table.layout.is_some());
        let blanks = rest.into_iter().flatten().take_while(|byte| b" \t\x0c\n".contains(byte));
        offset.saturating_add(blanks.count() + self.table.look_ahead())
    }
}
