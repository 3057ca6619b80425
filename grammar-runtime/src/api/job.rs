//! What the parsers for text and for tokens share: the steps that each way to parse is made of.

use super::evaluator::Evaluator;
use super::generated::{Actions, Entry, Shift, Tables};
use crate::drive::{OperandStorage, Parse, Settings, Source};
use crate::error::{Diagnosis, Error, ErrorKind};
use crate::recover::{Patches, find_patches};
use crate::span::Span;
use crate::stack::Capacity;
use core::marker::PhantomData;
#[cfg(feature = "alloc")]
use {
    super::tape::Tape,
    crate::error::Fault,
    crate::input::Input,
    crate::tree::{Tree, TreeBuilder},
    crate::vocabulary::TerminalKind,
    alloc::vec::Vec,
};

/// A parse of entry point `N` of the grammar `G`, with the context `C`, that has no input yet.
pub(super) struct Job<G, const N: usize, C> {
    pub(super) context: C,
    pub(super) settings: Settings,
    pub(super) grammar: PhantomData<fn() -> G>,
}

type Small<G> = <<G as Tables>::Capacity as Capacity>::Small;
type Reporter<'a, G, E, L> = &'a mut dyn FnMut(Error<<G as Tables>::Terminal, E, L>);

impl<G: Tables, const N: usize, C> Job<G, N, C> {
    /// With the tables that may leave out reductions which compute nothing.
    #[inline(always)]
    pub(super) fn fast(&self) -> Parse<'static, G::Automaton, G::Capacity> {
        Parse::new(G::SYNTAX, self.settings)
    }

    /// With the tables that make every reduction.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn full(&self) -> Parse<'static, G::Automaton, G::Capacity> {
        Parse::new(G::FULL_SYNTAX, self.settings)
    }

    /// Lets `parse` run the actions, and gives the value. The input starts at the offset `start`.
    #[inline(always)]
    pub(super) fn evaluate<'input, T, E, F>(
        &mut self,
        start: usize,
        parse: impl FnOnce(&mut Evaluator<'_, 'input, G, E, C>) -> Result<(), F>,
    ) -> Result<T, F>
    where
        G: Entry<'input, N, T, E, C>,
    {
        let mut storage = OperandStorage::<_, <G::Capacity as Capacity>::Large>::new();
        let mut evaluator = Evaluator::new(storage.open(Span::at(start)), &mut self.context);
        parse(&mut evaluator)?;
        Ok(G::result(&mut evaluator.operands))
    }

    /// Parses onto a tape, and says whether the input is valid.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn record<'input, S: Source, K, E>(
        &self,
        source: S,
        start: usize,
        tape: &mut Tape<S::Value>,
    ) -> bool
    where
        G: Shift<'input, K, E, C>,
    {
        self.fast().run(source, &mut tape.recorder::<G, K, E, C>(start)).is_ok()
    }

    /// Runs the actions of a valid input from its tape.
    #[cfg(feature = "alloc")]
    #[inline(never)]
    pub(super) fn play<'input, V, K, T, E, L>(
        &mut self,
        tape: &mut Tape<V>,
        start: usize,
        convert: impl FnMut(V, Span) -> K,
        report: Reporter<'_, G, E, L>,
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, K, E, C>,
    {
        let played = self.evaluate(
            start,
            #[inline(always)]
            |evaluator| {
                let failed = |fault: Fault<E, _>| Diagnosis::plain(fault.without_lexer_error());
                tape.play(evaluator, convert)
                    .map_err(|fault| report(Error::new(failed(fault), G::describe)))
            },
        );
        played.ok()
    }

    /// Reports the errors of `source`, and gives the patches with which it parses.
    pub(super) fn find_patches<'input, S: Source + Clone, E, L>(
        &self,
        source: S,
        mut lexer_error: impl FnMut(S::Error) -> Option<L>,
        report: Reporter<'_, G, E, L>,
    ) -> Patches<Small<G>>
    where
        G: Actions<'input, E, C>,
    {
        find_patches(G::FULL_SYNTAX, self.settings, source, &mut |diagnosis| {
            report(Error::recovered(
                diagnosis.map(|never| match never {}, &mut lexer_error),
                G::describe,
            ));
        })
    }

    /// Runs the actions as far as the patches reach, and gives the value if that is to the end.
    #[inline(never)]
    pub(super) fn evaluate_patched<'input, S: Source, T, E, L>(
        &mut self,
        patches: &Patches<Small<G>>,
        source: S,
        start: usize,
        report: Reporter<'_, G, E, L>,
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, S::Value, E, C>,
    {
        let parse = self.fast();
        let evaluated =
            self.evaluate(start, |evaluator| match patches.apply(&parse, source, evaluator) {
                Ok(()) if patches.is_complete() => Ok(()),
                // To refuse a token that was made up is to complain of text that is not in the input.
                Err(fault)
                    if fault.kind() != ErrorKind::Action
                        || evaluator.made_up != Some(fault.span()) =>
                {
                    report(Error::new(Diagnosis::plain(fault.without_lexer_error()), G::describe));
                    Err(())
                }
                _ => Err(()),
            });
        evaluated.ok()
    }

    /// The tree and the errors of a `source` that is not valid.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    pub(super) fn patched_tree<'input, 't, S: Source + Clone, I: Input + ?Sized, E, L>(
        mut self,
        source: S,
        text: Option<&'t I>,
        lexer_error: impl FnMut(S::Error) -> Option<L>,
    ) -> (Tree<'t, G::Terminal, I>, Vec<Error<G::Terminal, E, L>>)
    where
        G: Actions<'input, E, C>,
    {
        // The leaves must stay in the order of the input.
        self.settings.swaps = false;
        let mut errors = Vec::new();
        let patches =
            self.find_patches(source.clone(), lexer_error, &mut |error| errors.push(error));
        let mut builder = TreeBuilder::new(G::Terminal::VOCABULARY);
        if let Err(fault) = patches.build_tree(&self.full(), source, &mut builder) {
            errors.push(Error::new(Diagnosis::plain(fault.without_lexer_error()), G::describe));
        }
        (builder.finish(text, G::Terminal::from_index), errors)
    }
}

impl<G, const N: usize, C: Clone> Clone for Job<G, N, C> {
    fn clone(&self) -> Self {
        Self { context: self.context.clone(), ..*self }
    }
}

impl<G, const N: usize, C: Copy> Copy for Job<G, N, C> {}

/// The methods and traits of a parser that wraps a [`Job`].
macro_rules! common_methods {
    ($parser:ident: $bound:ident) => {
        impl<G: $bound, const N: usize, C> $parser<G, N, C> {
            #[doc(hidden)]
            pub fn new(context: C) -> Self {
                let settings = crate::drive::Settings::new(N);
                Self(Job { context, settings, grammar: core::marker::PhantomData })
            }

            /// Fails with [`TooDeep`](crate::ErrorKind::TooDeep) past this many stack entries.
            ///
            /// The default is 10,000. How many entries one level of nesting takes depends on the
            /// grammar and the algorithm.
            pub fn max_depth(mut self, entries: usize) -> Self {
                self.0.settings.max_depth = entries;
                self
            }

            /// Makes recovery stop after this many errors. The default is 100.
            pub fn max_errors(mut self, errors: usize) -> Self {
                self.0.settings.max_errors = errors.max(1);
                self
            }

            /// Makes recovery use only `error` alternatives and panic mode, as it does without `alloc`.
            pub fn without_repair(mut self) -> Self {
                self.0.settings.repairs = false;
                self
            }
        }

        impl<G, const N: usize, C: Clone> Clone for $parser<G, N, C> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<G, const N: usize, C: Copy> Copy for $parser<G, N, C> {}

        impl<G, const N: usize, C> core::fmt::Debug for $parser<G, N, C> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($parser)).finish_non_exhaustive()
            }
        }
    };
}
pub(super) use common_methods;
