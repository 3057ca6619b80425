//! The sink that runs actions under recovery, and blames the user for nothing that a repair made up.

use super::errors::{Errors, Repaired};
use super::evaluator::Evaluator;
use super::generated::Shift;
use crate::automaton::{Halt, Sink};
use crate::span::Span;
use crate::stack::{Capacity, Full, Storage};
use crate::token::{END, ERROR, Token};

pub(super) struct Blameless<'a, 's, 'input, G: Shift<'input, K, E, C>, K, E, C> {
    evaluator: &'a mut Evaluator<'s, 'input, G, E, C>,
    /// Takes what actions report.
    note: &'a mut dyn FnMut(Span, E),
    /// Whether a span holds or touches a token that was made up.
    is_made_up: &'a dyn Fn(Span) -> bool,
    /// The number of symbols, as they would lie on an LR parser's stack.
    depth: usize,
    /// For each of them that holds such a token, the number below it.
    repaired: Storage<usize, <G::Capacity as Capacity>::Small>,
    /// Whether an action has failed on such a token.
    pub(super) is_own_fault: bool,
    token: core::marker::PhantomData<fn(K)>,
}

impl<'a, 's, 'input, G: Shift<'input, K, E, C>, K, E, C> Blameless<'a, 's, 'input, G, K, E, C> {
    pub(super) fn new(
        evaluator: &'a mut Evaluator<'s, 'input, G, E, C>,
        note: &'a mut dyn FnMut(Span, E),
        is_made_up: &'a dyn Fn(Span) -> bool,
    ) -> Self {
        let (repaired, token) = (Storage::new(usize::MAX), core::marker::PhantomData);
        Self { evaluator, note, is_made_up, depth: 0, repaired, is_own_fault: false, token }
    }

    /// Counts the reduction of `production`, and gives those of its symbols that were repaired.
    fn count(&mut self, production: u16) -> Repaired {
        let (len, _) = G::FULL_SYNTAX.vocabulary.production(production);
        let (bottom, mut symbols) = (self.depth.saturating_sub(len), Repaired::NONE);
        self.depth = bottom + 1;
        let parts = self.repaired.as_slice().iter().rev().take_while(|&&below| below >= bottom);
        parts.for_each(|below| symbols.add(below - bottom));
        if symbols != Repaired::NONE {
            let mut repaired = self.repaired.open();
            repaired.pop_while(|&below| below >= bottom);
            // It has just popped.
            _ = repaired.push(bottom);
        }
        symbols
    }
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C> Sink<K> for Blameless<'_, '_, 'input, G, K, E, C> {
    type Error = E;

    fn shift(&mut self, token: Token, value: Option<K>) -> Result<(), Full> {
        if value.is_none() && ![END, ERROR].contains(&token.terminal) {
            self.repaired.open().push(self.depth)?;
        }
        self.depth += 1;
        self.evaluator.shift(token, value)
    }

    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        let repaired = self.count(production);
        let is_excused = |span| repaired != Repaired::NONE && (self.is_made_up)(span);
        let note = &mut |span, error| {
            if !is_excused(span) {
                (self.note)(span, error);
            }
        };
        let outcome =
            self.evaluator.reduce_recovering(production, &mut Errors::noting(note, repaired));
        self.is_own_fault = matches!(outcome, Err(Halt::Action(_, span)) if is_excused(span));
        outcome.map(|()| then(production))
    }
}
