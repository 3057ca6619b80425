//! The sink that runs a grammar's actions.

use super::errors::Errors;
use super::generated::{Actions, Shift, Tables};
use crate::automaton::{Halt, Sink};
use crate::drive::{OperandStorage, Operands};
use crate::rarely::rarely;
use crate::span::Span;
use crate::stack::{Capacity, Full};
use crate::token::{END, ERROR, Token};
use core::marker::PhantomData;

/// The memory for the operands of a grammar's actions.
pub(super) type Values<'input, G, E, C> = OperandStorage<
    <G as Actions<'input, E, C>>::Value,
    <<G as Tables>::Capacity as Capacity>::Large,
>;

pub(super) struct Evaluator<'s, 'input, G: Actions<'input, E, C>, E, C> {
    pub(super) operands: Operands<'s, G::Value>,
    context: &'s mut C,
    grammar: PhantomData<fn(&'input ()) -> E>,
}

impl<'s, 'input, G: Actions<'input, E, C>, E, C> Evaluator<'s, 'input, G, E, C> {
    #[inline(always)]
    pub(super) fn new(operands: Operands<'s, G::Value>, context: &'s mut C) -> Self {
        Self { operands, context, grammar: PhantomData }
    }

    /// Reduces `production`, for a parse that goes on after what actions report to `errors`.
    #[inline(always)]
    pub(super) fn reduce_recovering(
        &mut self,
        production: u16,
        errors: &mut Errors<'_, E>,
    ) -> Result<(), Halt<E>> {
        if G::reduce_recovering(production, &mut self.operands, self.context, errors)? {
            return Ok(());
        }
        G::reduce(production, &mut self.operands, self.context, drop)
    }
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C> Sink<K> for Evaluator<'_, 'input, G, E, C> {
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(
        &mut self,
        Token { terminal, mut span }: Token,
        mut value: Option<K>,
    ) -> Result<(), Full> {
        if G::SHIFTS_END && terminal == END {
            // It takes no text, and so no skipped text before it either.
            span = Span::at(self.operands.last.end);
        } else if value.is_none() {
            rarely();
            if terminal != ERROR {
                // Or else the look-up would be hoisted, and made for every token.
                value = G::sample(core::hint::black_box(terminal));
            }
        }
        if let Some(value) = value {
            G::keep_value(terminal, value, &mut self.operands)?;
        }
        G::keep_extent(terminal, span, &mut self.operands)?;
        self.operands.last = span;
        Ok(())
    }

    #[inline(always)]
    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        G::reduce(production, &mut self.operands, self.context, then)
    }
}
