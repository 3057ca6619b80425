//! A record of what a parse does, so that its actions can run once the input is known to be valid.

use super::errors::Errors;
use super::evaluator::Evaluator;
use super::generated::Shift;
use crate::automaton::{Halt, Reduced, Sink};
use crate::drive::{Parse, Settings, Source};
use crate::stack::{Full, mismatch};
use crate::{bits, span::Span, token::END, token::Token};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

/// An event from this number on shifts a terminal, and one below it reduces a production.
const FIRST_SHIFT: u16 = 1 << 15;

/// The sink that records the shifts and reductions which some action can observe.
pub(super) struct Tape<G, K, E, C, V> {
    events: Vec<u16>,
    /// For each event: the span of the last token before it, if actions read spans; then its own.
    spans: Vec<Span>,
    /// The value of each token that is shifted.
    values: Vec<V>,
    last: Span,
    grammar: PhantomData<fn(G, K, E, C)>,
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C, V> Tape<G, K, E, C, V> {
    /// The tape of `source`, if that is valid.
    #[inline(never)]
    pub(super) fn record(settings: Settings, source: impl Source<Value = V>) -> Option<Self> {
        let (events, spans, values) = (Vec::with_capacity(1024), Vec::new(), Vec::new());
        let last = Span::at(settings.offset);
        let mut tape = Self { events, spans, values, last, grammar: PhantomData };
        let parse = Parse::<_, G::Capacity>::new(G::SYNTAX, settings);
        parse.run(source, |value| value, &mut tape).ok().map(|()| tape)
    }

    #[inline(always)]
    fn add(&mut self, event: u16) {
        if G::READS_SPANS {
            self.spans.push(self.last);
        }
        self.events.push(event);
    }

    /// Runs the actions. `convert` turns a recorded value into the grammar's token.
    #[inline(never)]
    pub(super) fn play(
        self,
        mut convert: impl FnMut(V) -> K,
        evaluator: &mut Evaluator<'_, 'input, G, E, C>,
        errors: &mut Errors<'_, E>,
    ) -> Result<(), Halt<E>> {
        let (mut spans, mut values) = (self.spans.into_iter(), self.values.into_iter());
        for event in self.events {
            if G::READS_SPANS {
                evaluator.operands.last = spans.next().unwrap_or_else(|| mismatch());
            }
            if let Some(terminal) = event.checked_sub(FIRST_SHIFT) {
                let span = spans.next().unwrap_or_else(|| mismatch());
                let value = values.next().map(&mut convert);
                evaluator.shift(Token { terminal, span }, value)?;
            } else {
                evaluator.reduce_recovering(event, errors)?;
            }
        }
        Ok(())
    }
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C, V> Sink<V> for Tape<G, K, E, C, V> {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self, mut token: Token, value: Option<V>) -> Result<(), Full> {
        if G::SHIFTS_END && token.terminal == END {
            token.span = Span::at(self.last.end);
        }
        if G::is_kept(token.terminal) {
            self.add(FIRST_SHIFT + token.terminal);
            self.spans.push(token.span);
            self.values.extend(value);
        }
        self.last = token.span;
        Ok(())
    }

    #[inline(always)]
    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Reduced<T> {
        if !bits::contains(G::IDLE, production) {
            self.add(production);
        }
        Ok(G::as_constant(production, then))
    }
}
