//! Parsing up to the first error, and finding out all about that error.

use super::blame;
use super::history::History;
use super::machine::Machine;
use super::queue::Queue;
use super::rereading::{AnyLexer, Rereading};
use super::source::Source;
use super::syntax::{Settings, Syntax};
use crate::automaton::{Automaton, Silent, Sink, States, Ties};
use crate::bits::Bits;
use crate::error::{Cause, Diagnosis, ErrorKind, Fault};
use crate::lex::{Lexer, Scanner};
use crate::stack::{Capacity, Storage};
use crate::token::Token;
use core::convert::Infallible;
use core::marker::PhantomData;

/// One parse, with `Cap` states inline.
pub struct Parse<'a, A, Cap> {
    pub(crate) syntax: &'a Syntax<'a, A>,
    pub(crate) settings: Settings,
    capacity: PhantomData<Cap>,
}

impl<'a, A: Automaton, Cap: Capacity> Parse<'a, A, Cap> {
    /// A parse of `syntax`.
    #[inline(always)]
    pub fn new(syntax: &'a Syntax<'a, A>, settings: Settings) -> Self {
        Self { syntax, settings, capacity: PhantomData }
    }

    /// The fastest way, for input that can be read again: it keeps nothing for the sake of errors.
    ///
    /// # Errors
    /// A fault that is only half known until it has been through [`Self::diagnose`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<S: Source, V, K: Sink<V>>(
        &self,
        mut source: S,
        convert: impl FnMut(S::Value) -> V,
        sink: &mut K,
    ) -> Result<(), Fault<K::Error, S::Error>> {
        let mut states = Storage::<_, Cap>::new(self.settings.max_depth);
        let (syntax, state) = (self.syntax, self.syntax.automaton.start(self.settings.entry));
        let (own, queue) = (&mut states.open(), &mut Queue::new(self.settings.ties));
        let mut machine = Machine { syntax, state, stack: States::new(own), queue };
        machine.run(&mut source, convert, sink, drop).map(drop)
    }

    /// The way for input that is read once: it keeps a history, and can undo a wrong token.
    ///
    /// # Errors
    /// The first. To judge its open bracket, the source is read on if `may_read_on`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_and_diagnose<S: Source, K: Sink<S::Value>, Set: Bits>(
        &self,
        mut source: S,
        sink: &mut K,
        may_read_on: bool,
    ) -> Result<(), Diagnosis<K::Error, S::Error, Set>> {
        let mut states = Storage::<_, Cap>::new(self.settings.max_depth);
        let mut saved = Storage::<_, Cap>::new(usize::MAX);
        let mut history = History::<Cap::Large>::new();
        let (syntax, state) = (self.syntax, self.syntax.automaton.start(self.settings.entry));
        let (own, saved) = (&mut states.open(), &mut saved.open());
        let stack = States { saved: Some(saved), ..States::new(own) };
        let mut machine = Machine { syntax, state, stack, queue: &mut Queue::new(Ties::Located) };
        let Err(mut fault) = machine.run(&mut source, |value| value, sink, history.noting(syntax))
        else {
            return Ok(());
        };
        if let Some(state) = machine.stack.undo() {
            machine.state = state;
            // An action may have run only because a default reduction overlooked a wrong token.
            let is_read = fault.token.terminal < syntax.automaton.terminals();
            if is_read && !machine.configuration().fits(fault.token.terminal) {
                fault.cause = Cause::Unexpected;
            }
        }
        Err(history.diagnose(fault, &machine.configuration(), may_read_on.then_some(source)))
    }

    /// Completes a fault from [`Self::run`], by reading the text again from its start with `lexer`.
    #[inline]
    pub fn diagnose<S: Scanner, E, Set: Bits>(
        &self,
        fault: Fault<E, Infallible>,
        mut lexer: Lexer<'_, '_, S>,
    ) -> Diagnosis<E, Infallible, Set> {
        // If an action failed, the question is only whether the token in hand was wrong as well.
        let last = (fault.kind() == ErrorKind::Action).then_some(fault.token);
        if fault.kind() != ErrorKind::TooDeep
            && let Some(diagnosis) = self.first_error(lexer.text(), &mut lexer, last)
        {
            return diagnosis.map(|never| match never {}, Some);
        }
        Diagnosis::plain(fault)
    }

    /// The first error in `text`, up to its `last` token.
    fn first_error<Set: Bits>(
        &self,
        text: &[u8],
        lexer: &mut dyn AnyLexer,
        last: Option<Token>,
    ) -> Option<Diagnosis<Infallible, Infallible, Set>> {
        let source = Rereading::new(lexer, last);
        let mut diagnosis = self.run_and_diagnose(source, &mut Silent, true).err()?;
        if let Some(opener) = &mut diagnosis.unclosed {
            let end = diagnosis.fault.token.span.start;
            *opener = blame::by_indentation(self.syntax, (text, lexer), *opener, end);
        }
        Some(diagnosis)
    }
}
