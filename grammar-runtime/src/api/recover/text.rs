//! Recovery with the built-in lexer.

use super::passes::{Mending, find_patches};
use super::recovery_settings;
use crate::api::Parser;
use crate::api::generated::{Entry, Evaluator, Lexicon, Shift};
use crate::automaton::Silent;
use crate::drive::{OperandStorage, Text};
use crate::error::Fault;
use crate::vocabulary::TerminalIndex;
use crate::{Error, Input, Span};
use core::convert::{Infallible, identity};
#[cfg(feature = "alloc")]
use {
    super::{Recovered, lagging, passes::build_tree},
    crate::api::generated::Actions,
    crate::{Tree, drive::Settings},
    alloc::vec::Vec,
};

/// How far the fast driver got with the actions.
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only repair makes actions lag"))]
pub(super) enum Progress<E> {
    /// All have run, on valid input.
    Done,
    /// Those have run that come before the token with this number, counted from 1.
    Before(usize),
    /// One has failed.
    Failed(Fault<E, Infallible>),
}

impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    recovery_settings!();

    /// Parses all of `input`, going on after errors, and gives a value wherever it can.
    ///
    /// It tries the grammar's `error` alternatives, then the least edits that repair the input, then
    /// panic mode. Each action runs once, on the input as it was repaired.
    #[cfg(feature = "alloc")]
    pub fn recover<'input, T, E>(
        self,
        input: &'input G::Input,
    ) -> Recovered<T, Error<G::Terminal, E>>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        Recovered::collect(|report| self.recover_with(input, report))
    }

    /// As `recover`, but gives each error to `report`, and so needs no allocator.
    pub fn recover_with<'input, T, E>(
        mut self,
        input: &'input G::Input,
        mut report: impl FnMut(Error<G::Terminal, E>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        if Self::LAGS || !self.recognises(input) {
            return self.mend(input, report);
        }
        self.evaluate(input).map_err(|stop| report(self.diagnose(G::SYNTAX, input, stop))).ok()
    }

    /// Whether actions may start before all input is known to be valid. An `error` alternative can
    /// reach back any distance, and without an allocator there is no room to note them down.
    const LAGS: bool = cfg!(feature = "alloc") && !G::SYNTAX.recovery.has_error_symbol;

    #[inline(never)]
    fn recognises(&self, input: &G::Input) -> bool {
        self.of(G::SYNTAX, input).run::<G::Capacity, _>(&mut Silent).is_ok()
    }

    #[inline(never)]
    fn mend<'input, T, E>(
        mut self,
        input: &'input G::Input,
        mut report: impl FnMut(Error<G::Terminal, E>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + Shift<'input, Text<'input, G::Input>, E, C>,
    {
        let (parse, settings) = (self.of(G::SYNTAX, input), self.settings);
        let mut storage = OperandStorage::<_, G::Capacity>::new();
        let progress = match Self::LAGS {
            #[cfg(feature = "alloc")]
            true => lagging::run::<G, E, C>(settings, input, &mut storage, &mut self.context),
            _ => Progress::Before(0),
        };
        let operands = storage.open(Span::at(input.first_offset()));
        let mut evaluator = Evaluator::<G, E, C>::new(operands, &mut self.context);
        let mut patches =
            || find_patches::<G, _, _, _, _, _>(settings, parse.lexemes(), identity, &mut report);
        match progress {
            Progress::Done => Some(G::result(&mut evaluator.operands)),
            Progress::Before(first) => {
                let invent =
                    |terminal: TerminalIndex| Some(Text::whole(G::SAMPLES[usize::from(terminal)]));
                Mending { evaluator, invent, first, invented: None }.run::<N, _, _, _>(
                    &patches(),
                    settings,
                    parse.lexemes(),
                    report,
                )
            }
            Progress::Failed(fault) => {
                patches();
                report(Error::plain(fault, G::describe));
                None
            }
        }
    }

    /// As `recover`, for a tree. There always is one, and it holds all of the input.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    pub fn recover_tree<'input, E>(
        self,
        input: &'input G::Input,
    ) -> (Tree<'input, G::Terminal, G::Input>, Vec<Error<G::Terminal, E>>)
    where
        G: Actions<'input, E, C>,
    {
        let (lexemes, mut errors) = (self.of(G::FULL_SYNTAX, input).lexemes(), Vec::new());
        let settings = Settings { swaps: false, ..self.settings };
        let report = &mut |error| errors.push(error);
        let patches = find_patches::<G, _, _, _, _, _>(settings, lexemes.clone(), identity, report);
        (build_tree::<G, _, _, _>(&patches, settings, lexemes, Some(input)), errors)
    }
}
