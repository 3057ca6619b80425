//! Keeps longest match linear.
//!
//! With the tokens `<` and `<[^>]*>`, each `<` of a long run sends the DFA to the end of the run
//! before it falls back. Reps ("Maximal-munch tokenization in linear time") remembers every state
//! and position that failed. Here only the states that fail from the current position are kept,
//! and stepped along with the input, which needs no heap.

use super::table::{DEAD, LexerTable};
use crate::bits::{self, Bits};
use crate::{input::Input, span::Span};

/// The states from which no match ends anywhere after the current position.
#[derive(Clone, Copy)]
pub(super) struct DeadEnds<B> {
    states: B,
    /// The gates that were shut when they were found. With one of them open, a match may end.
    pub(super) shut: u64,
    /// Whether one of them leads to text that an assertion refused. That is no token cut short, so
    /// a search that meets them need not go on to find where its fault ends.
    pub(super) is_refused: bool,
}

impl<B: Bits> DeadEnds<B> {
    pub(super) fn of(known: Option<Self>, state: u16, shut: u64) -> Self {
        // What was found with more gates shut did not stop this search, and gives way.
        let known = known.filter(|known| known.shut & !shut == 0);
        let mut states = known.map_or(B::EMPTY, |known| known.states);
        bits::insert(states.bytes_mut(), state);
        Self { states, shut, is_refused: known.is_some_and(|known| known.is_refused) }
    }

    pub(super) fn refused(self) -> Self {
        Self { is_refused: true, ..self }
    }

    pub(super) fn contains(&self, state: u16) -> bool {
        bits::contains(self.states.bytes(), state)
    }

    /// The dead ends one unit further on, if any are left.
    pub(super) fn step(&self, table: &LexerTable<'_>, class: u16) -> Option<Self> {
        let next = bits::members(self.states.bytes()).map(|state| table.step(state, class));
        let mut states = B::EMPTY;
        next.filter(|&state| state != DEAD)
            .for_each(|state| bits::insert(states.bytes_mut(), state));
        (states != B::EMPTY).then_some(Self { states, ..*self })
    }

    /// The dead ends at the end of `span`, given these at its start.
    #[inline(never)]
    pub(super) fn cross<I: Input + ?Sized>(
        mut self,
        table: &LexerTable<'_>,
        input: &I,
        span: Span,
    ) -> Option<Self> {
        let mut offset = span.start;
        while offset < span.end {
            let (unit, len) = input.unit_at(offset)?;
            self = self.step(table, table.class_of(unit))?;
            offset += len;
        }
        Some(self)
    }
}
