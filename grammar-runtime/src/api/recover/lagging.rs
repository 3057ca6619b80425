//! Running actions some tokens behind the parser, so that valid input is read only once.
//!
//! A repair may change a token shortly before its error, and no action may have seen that token.
//! So shifts and reductions are noted down, and carried out once no repair can reach them.

use super::text::Progress;
use crate::api::generated::{Actions, Evaluator, Lexicon, Shift};
use crate::automaton::{Halt, MAX_LOOKAHEAD, Semantics};
use crate::drive::{OperandStorage, Settings, Text, TextParse};
use crate::error::Fault;
use crate::recover::LOOK_BACK;
use crate::stack::{Full, Inline, Stack, Storage};
use crate::vocabulary::TerminalIndex;
use crate::{Input, Span};
use core::convert::Infallible;

/// The tokens in a batch. One batch is carried out when the next is complete.
const BATCH: usize = 64;
const _: () = assert!(BATCH > LOOK_BACK + MAX_LOOKAHEAD);

#[derive(Clone, Copy)]
enum Event {
    Reduce(u16),
    /// Only of a token that some action wants.
    Shift(TerminalIndex, Span),
    /// The span of the last token before the next event.
    Passed(Span),
}

/// Parses for as long as the input is valid, and leaves the actions' values in `operands`.
#[inline(never)]
pub(super) fn run<'input, G, E, C>(
    settings: Settings,
    input: &'input G::Input,
    operands: &mut OperandStorage<G::Value, G::Capacity>,
    context: &mut C,
) -> Progress<E>
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>,
{
    let parse = TextParse::<_, G> { syntax: G::SYNTAX, lexer: G::LEXER, settings, input };
    let [first, second] = &mut [(); 2].map(|()| Storage::<_, Inline<128>>::new(usize::MAX));
    let held = second.open();
    let behind = &mut Behind::<G, E, C> { operands, context, input, held, batches: 0, fault: None };
    let last = Span::at(input.first_offset());
    let mut notes = Notes { events: first.open(), last, left: BATCH + 1, behind };
    let is_valid = parse.run::<G::Capacity, _>(&mut notes).is_ok();
    if is_valid {
        _ = notes.end_batch().and_then(|()| notes.behind.carry_out());
    }
    match (notes.behind.fault.take(), notes.behind.batches) {
        (Some(fault), _) => Progress::Failed(fault),
        _ if is_valid => Progress::Done,
        (_, 0 | 1) => Progress::Before(0),
        (_, batches) => Progress::Before((batches - 1) * BATCH + 1),
    }
}

/// The batch that is being noted down.
struct Notes<'a, 's, B> {
    events: Stack<'s, Event>,
    last: Span,
    /// The shifts until the first of the next batch.
    left: usize,
    behind: &'a mut B,
}

/// The batch before it, and what carries that out. Apart from this, [`Notes`] fits in registers.
struct Behind<'s, 'input, G: Lexicon + Actions<'input, E, C>, E, C> {
    operands: &'s mut OperandStorage<G::Value, G::Capacity>,
    context: &'s mut C,
    input: &'input G::Input,
    held: Stack<'s, Event>,
    /// How many batches are complete.
    batches: usize,
    fault: Option<Fault<E, Infallible>>,
}

impl<'input, G, E, C> Behind<'_, 'input, G, E, C>
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>,
{
    /// A failure only stops the parser. Its cause is kept in `fault`.
    #[cold]
    #[inline(never)]
    fn carry_out(&mut self) -> Result<(), Full> {
        let operands = self.operands.open(Span::default());
        let mut evaluator = Evaluator::<G, E, C>::new(operands, self.context);
        for &event in self.held.as_slice() {
            let done = match event {
                Event::Reduce(production) => evaluator.reduce(production, drop),
                Event::Shift(terminal, span) => evaluator
                    .shift(terminal, (Text::new(self.input, span), span))
                    .map_err(Halt::from),
                Event::Passed(span) => {
                    evaluator.operands.last = span;
                    Ok(())
                }
            };
            if let Err(halt) = done {
                self.fault = Some(Fault::halted(halt, evaluator.operands.last));
                return Err(Full);
            }
        }
        self.held.clear();
        Ok(())
    }
}

impl<'s, 'input, G, E, C> Notes<'_, 's, Behind<'s, 'input, G, E, C>>
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>,
{
    #[inline(always)]
    fn end_batch(&mut self) -> Result<(), Full> {
        self.behind.carry_out()?;
        core::mem::swap(&mut self.events, &mut self.behind.held);
        (self.left, self.behind.batches) = (BATCH, self.behind.batches + 1);
        Ok(())
    }

    #[inline(always)]
    fn note(&mut self, event: Event) -> Result<(), Full> {
        if G::READS_SPANS {
            self.events.push(Event::Passed(self.last))?;
        }
        self.events.push(event)
    }
}

impl<'s, 'input, G, E, C> Semantics<(Text<'input, G::Input>, Span)>
    for Notes<'_, 's, Behind<'s, 'input, G, E, C>>
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>,
{
    type Error = Infallible;

    #[inline(always)]
    fn shift(
        &mut self,
        terminal: TerminalIndex,
        (_, span): (Text<'input, G::Input>, Span),
    ) -> Result<(), Full> {
        self.left -= 1;
        if self.left == 0 {
            self.end_batch()?;
        }
        if G::is_kept(terminal) {
            self.note(Event::Shift(terminal, span))?;
        }
        self.last = span;
        Ok(())
    }

    #[inline(always)]
    fn reduce<T>(
        &mut self,
        production: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<Infallible>> {
        self.note(Event::Reduce(production))?;
        Ok(G::as_constant(production, then))
    }
}
