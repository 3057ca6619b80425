//! A record of what a parse does, so that its actions can run once the input is known to be valid.

use super::evaluator::Evaluator;
use super::generated::Shift;
use crate::automaton::{Halt, Sink};
use crate::bits;
use crate::error::Fault;
use crate::span::Span;
use crate::stack::{Entries, Full, Stack, Storage, mismatch};
use crate::token::Token;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

/// An event from this number on shifts a terminal, and one below it reduces a production.
const FIRST_SHIFT: u16 = 1 << 15;

/// The shifts and reductions that some action can observe.
pub(super) struct Tape<V> {
    events: Storage<u16, Entries<256>>,
    /// For each event: the span of the last token before it, if actions read spans; then its own.
    spans: Storage<Span, Entries<128>>,
    /// The value of each token that is shifted.
    values: Vec<V>,
}

impl<V> Tape<V> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self {
            events: Storage::new(usize::MAX),
            spans: Storage::new(usize::MAX),
            values: Vec::new(),
        }
    }

    /// The sink that writes on this tape. The input starts at the offset `start`.
    #[inline(always)]
    pub(super) fn recorder<G, K, E, C>(&mut self, start: usize) -> Recorder<'_, G, K, E, C, V> {
        let (events, spans, values) = (self.events.open(), self.spans.open(), &mut self.values);
        Recorder { events, spans, values, last: Span::at(start), grammar: PhantomData }
    }

    /// Runs the actions. `convert` turns a recorded value into the grammar's token.
    #[inline(always)]
    pub(super) fn play<'input, G: Shift<'input, K, E, C>, K, E, C>(
        &mut self,
        evaluator: &mut Evaluator<'_, 'input, G, E, C>,
        mut convert: impl FnMut(V, Span) -> K,
    ) -> Result<(), Fault<E, Infallible>> {
        let (mut spans, mut values) = (self.spans.as_slice().iter(), self.values.drain(..));
        let mut next_span = || *spans.next().unwrap_or_else(|| mismatch());
        for &event in self.events.as_slice() {
            if G::READS_SPANS {
                evaluator.operands.last = next_span();
            }
            let outcome = match event.checked_sub(FIRST_SHIFT) {
                None => evaluator.reduce(event, drop),
                Some(terminal) => {
                    let span = next_span();
                    let value = convert(values.next().unwrap_or_else(|| mismatch()), span);
                    evaluator.shift(Token { terminal, span }, Some(value)).map_err(Halt::from)
                }
            };
            if let Err(halt) = outcome {
                return Err(Fault::no_token(halt.into(), evaluator.operands.last));
            }
        }
        Ok(())
    }
}

pub(super) struct Recorder<'a, G, K, E, C, V> {
    events: Stack<'a, u16>,
    spans: Stack<'a, Span>,
    values: &'a mut Vec<V>,
    last: Span,
    grammar: PhantomData<fn(G, K, E, C)>,
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C, V> Recorder<'_, G, K, E, C, V> {
    #[inline(always)]
    fn record(&mut self, event: u16) -> Result<(), Full> {
        if G::READS_SPANS {
            self.spans.push(self.last)?;
        }
        self.events.push(event)
    }
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C, V> Sink<V> for Recorder<'_, G, K, E, C, V> {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self, token: Token, value: Option<V>) -> Result<(), Full> {
        if G::is_kept(token.terminal) {
            self.record(FIRST_SHIFT + token.terminal)?;
            self.spans.push(token.span)?;
            self.values.extend(value);
        }
        self.last = token.span;
        Ok(())
    }

    #[inline(always)]
    fn reduce<T>(
        &mut self,
        production: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<Infallible>> {
        G::as_constant(
            production,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |production| {
                if !bits::contains(G::IDLE, production) {
                    self.record(production)?;
                }
                Ok(then(production))
            },
        )
    }
}
