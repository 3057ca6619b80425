//! A lexer's state between two tokens, in a form that holds no offset.

use super::layout::SavedLines;
use super::lexer::Lexer;
use super::scanner::Scanner;
use super::table::LexerTable;
use alloc::boxed::Box;

/// All of it but what `scan` functions remember. Lexers whose states are equal go on alike.
#[derive(Clone, PartialEq)]
pub(crate) struct Saved {
    mode: u8,
    outer_modes: Box<[u8]>,
    lines: SavedLines,
}

impl<'t, 'input, S: Scanner> Lexer<'t, 'input, S> {
    /// A lexer with this `state`, at the start of `input` or at an offset with what was saved there.
    pub(crate) fn resumed(
        table: &'t LexerTable<'t>,
        input: &'input S::Input,
        place: Option<(usize, &Saved)>,
        state: S::State,
    ) -> Self {
        let mut lexer = Self::new(table, input);
        let memory = &mut lexer.memory;
        memory.state = state;
        if let Some((offset, Saved { mode, outer_modes, lines })) = place {
            (memory.mode, memory.depth) = (*mode, outer_modes.len() as u8);
            memory.outer_modes[..outer_modes.len()].copy_from_slice(outer_modes);
            memory.lines.restore(lines, offset);
            lexer.offset = offset;
        }
        lexer
    }

    /// Its state, if it is at `offset` and knows nothing of the text from there on.
    pub(crate) fn saved_at(&self, offset: usize) -> Option<(Saved, &S::State)> {
        let memory = &self.memory;
        if self.offset != offset || memory.dead_ends.is_some() {
            return None;
        }
        let outer_modes = memory.outer_modes[..memory.depth.into()].into();
        Some((
            Saved { mode: memory.mode, outer_modes, lines: memory.lines.saved(offset) },
            &memory.state,
        ))
    }
}

impl LexerTable<'_> {
    /// More bytes than a lexer looks at after those that it tells [`Scanner::look_at`] of.
    pub(crate) fn look_ahead(&self) -> usize {
        const LONGEST_CHARACTER: usize = 4;
        let asserted =
            self.conditions.map_or(0, |conditions| conditions.ahead.longest_without_loop());
        asserted + 2 * LONGEST_CHARACTER
    }
}
