//! Recovery, joined to a grammar's actions. This is where a repair reaches them.

use super::blameless::Blameless;
use super::evaluator::{Evaluator, Values};
use super::generated::{Actions, Entry, Shift};
use crate::automaton::Ties;
use crate::drive::{Parse, Settings, Source};
use crate::error::{Cause, Diagnosis, Error, Fault};
use crate::recover::{Patches, Reader, find_patches};
use crate::span::Span;
use crate::stack::Capacity;

/// An input that recovery can read as often as it needs.
pub(super) struct Recovery<S, M> {
    pub(super) settings: Settings,
    pub(super) source: S,
    /// Turns an error of the source into that of the user's lexer, if it is one.
    pub(super) lexer_error: M,
}

impl<S: Source + Clone, L, M: FnMut(S::Error) -> Option<L>> Recovery<S, M> {
    /// Runs the actions on the input as it is repaired.
    ///
    /// `first` is the same source in its fastest form, and `convert` makes its values tokens.
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(super) fn evaluate<'input, G, const N: usize, K, T, E, C>(
        mut self,
        first: impl Source<Value = S::Value>,
        convert: impl FnMut(S::Value) -> K,
        context: &mut C,
        report: &mut dyn FnMut(Error<G::Terminal, E, L>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, K, E, C>,
    {
        let mut values = Values::<G, E, C>::new();
        let evaluator =
            &mut Evaluator::<G, E, C>::new(values.open(Span::at(self.settings.offset)), context);
        let plain = |fault: Fault<E, _>| Error::new(Diagnosis::plain(fault), G::wording);
        let of_action = |span, error| plain(Fault::no_token(Cause::Action(error, span), span));
        let mut room = self.settings.max_errors;
        #[cfg(feature = "alloc")]
        if let Some(tape) = super::tape::Tape::record(self.settings, first) {
            let note = &mut |span, error| limited(&mut room, report, of_action(span, error));
            let errors = &mut super::errors::Errors::noting(note, super::errors::Repaired::NONE);
            if let Err(halt) = tape.play(convert, evaluator, errors) {
                report(plain(Fault::no_token(halt.into(), evaluator.operands.last)));
                return None;
            }
            return Some(G::result(&mut evaluator.operands));
        }
        let patches = self.find_patches::<G, E, C>(&mut |error| limited(&mut room, report, error));
        let note = &mut |span, error| limited(&mut room, report, of_action(span, error));
        let is_made_up = &|span| patches.make_up_any_at(span);
        let mut sink = Blameless::new(evaluator, note, is_made_up);
        // To tell which symbols were repaired takes every reduction.
        let parse = Parse::<_, G::Capacity>::new(G::FULL_SYNTAX, self.last_settings());
        let outcome = parse.run(patches.over(&mut Reader::new(self.source)), convert, &mut sink);
        let is_own_fault = sink.is_own_fault;
        drop(sink);
        let Err(fault) = outcome else {
            return patches.is_complete().then(|| G::result(&mut evaluator.operands));
        };
        if !is_own_fault {
            report(plain(fault.map(|error| error, self.lexer_error)));
        }
        None
    }

    /// Builds the tree of an input that is not valid, and gives the errors.
    ///
    /// `last` is the same source, for the reading that the tree is built from.
    #[cfg(feature = "alloc")]
    pub(super) fn build_tree<'input, G: Actions<'input, E, C>, E, C>(
        mut self,
        last: impl Source<Error = S::Error>,
        builder: &mut crate::tree::TreeBuilder<'_, E>,
    ) -> alloc::vec::Vec<Error<G::Terminal, E, L>> {
        // The leaves must stay in the order of the input.
        self.settings.swaps = false;
        let mut errors = alloc::vec::Vec::new();
        let patches = self.find_patches::<G, E, C>(&mut |error| errors.push(error));
        let parse = Parse::<_, G::Capacity>::new(G::FULL_SYNTAX, self.last_settings());
        if let Err(fault) = patches.build_tree(&parse, last, builder) {
            let fault = fault.map(|error| error, self.lexer_error);
            errors.push(Error::new(Diagnosis::plain(fault), G::wording));
        }
        errors
    }

    /// The settings for the last reading of the input, whose fault is not worked out again.
    fn last_settings(&self) -> Settings {
        Settings { ties: Ties::Located, ..self.settings }
    }

    fn find_patches<'input, G: Actions<'input, E, C>, E, C>(
        &mut self,
        report: &mut dyn FnMut(Error<G::Terminal, E, L>),
    ) -> Patches<<G::Capacity as Capacity>::Small> {
        find_patches(G::FULL_SYNTAX, self.settings, self.source.clone(), &mut |diagnosis| {
            let diagnosis = diagnosis.map(|never| match never {}, &mut self.lexer_error);
            report(Error::recovered(diagnosis, G::wording));
        })
    }
}

/// Reports `error`, if there is `room` for one more.
fn limited<T>(room: &mut usize, report: &mut dyn FnMut(T), error: T) {
    if let Some(left) = room.checked_sub(1) {
        *room = left;
        report(error);
    }
}
