//! Recovery with an `extern` lexer.

use super::passes::{Mending, find_patches};
use super::recovery_settings;
use crate::api::generated::{Entry, Evaluator, External, Tables};
use crate::api::{SpannedToken, TokenParser};
use crate::drive::{Lexeme, OperandStorage};
use crate::error::Cause;
use crate::recover::Patches;
use crate::vocabulary::END;
use crate::{Error, Span};
use core::convert::identity;
#[cfg(feature = "alloc")]
use {
    super::{Recovered, passes::build_tree},
    crate::{Tree, drive::Settings, error::Fault},
    alloc::vec::Vec,
};

impl<G: Tables, const N: usize, C> TokenParser<G, N, C> {
    recovery_settings!();

    /// As [`Parser::recover`](crate::Parser::recover). It reads all of `tokens` before any action runs, and never invents a
    /// token that has a value.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    pub fn recover<'input, K, T, E, I: SpannedToken<K>>(
        mut self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Recovered<T, Error<G::Terminal, E, I::Error>>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        Recovered::collect(|mut report| {
            let (patches, lexemes) = Self::survey_stored(self.settings, tokens, &mut report);
            self.evaluate_patched(&patches, lexemes, report)
        })
    }

    /// As `recover`, but gives each error to `report`, and so needs no allocator. Instead of storing
    /// the tokens it clones their iterator, and reads them more than once.
    pub fn recover_with<'input, K, T, E, I: SpannedToken<K>>(
        mut self,
        tokens: impl IntoIterator<Item = I, IntoIter: Clone>,
        mut report: impl FnMut(Error<G::Terminal, E, I::Error>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        let lexemes = ended(tokens.into_iter().map(lexeme::<G, K, E, C, I>));
        let patches =
            find_patches::<G, _, _, _, _, _>(self.settings, lexemes.clone(), identity, &mut report);
        self.evaluate_patched(&patches, lexemes, report)
    }

    /// As `recover`, for a tree. There always is one.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    pub fn recover_tree<'input, K, E, I: SpannedToken<K>>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> (Tree<'static, G::Terminal>, Vec<Error<G::Terminal, E, I::Error>>)
    where
        G: External<'input, K, E, C>,
    {
        let (settings, mut errors) = (Settings { swaps: false, ..self.settings }, Vec::new());
        let (patches, lexemes) =
            Self::survey_stored(settings, tokens, &mut |error| errors.push(error));
        (build_tree::<G, _, _, _>(&patches, settings, lexemes, None), errors)
    }

    fn evaluate_patched<'input, K, T, E, L>(
        &mut self,
        patches: &Patches<G::Capacity>,
        lexemes: impl Iterator<Item = Lexeme<K, impl Sized>>,
        report: impl FnMut(Error<G::Terminal, E, L>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        let mut storage = OperandStorage::<_, G::Capacity>::new();
        let evaluator = Evaluator::<G, E, C>::new(storage.open(Span::default()), &mut self.context);
        Mending { evaluator, invent: |_| None, first: 0, invented: None }.run::<N, _, _, _>(
            patches,
            self.settings,
            lexemes,
            report,
        )
    }

    /// The first pass over tokens that cannot be cloned. The lexer's errors wait, by their index.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    fn survey_stored<'input, K, E, I: SpannedToken<K>>(
        settings: Settings,
        tokens: impl IntoIterator<Item = I>,
        report: &mut dyn FnMut(Error<G::Terminal, E, I::Error>),
    ) -> (Patches<G::Capacity>, Ended<alloc::vec::IntoIter<Lexeme<K, usize>>>)
    where
        G: External<'input, K, E, C>,
    {
        let mut errors = Vec::new();
        let stored =
            tokens.into_iter().map(lexeme::<G, K, E, C, I>).map(|Lexeme { read, span }| {
                let mut store = |error| {
                    errors.push(Some(error));
                    errors.len() - 1
                };
                Lexeme {
                    read: read.map_err(|cause| {
                        Fault::new(cause, span).map(|never| never, &mut store).cause
                    }),
                    span,
                }
            });
        let stored: Vec<_> = stored.collect();
        let outlines = stored.iter().map(|Lexeme { read, span }| Lexeme {
            read: read.as_ref().map(|read| (read.0, None::<()>)).map_err(Cause::clone),
            span: *span,
        });
        let take = |index: usize| errors[index].take().expect("each place has one error at most");
        (
            find_patches::<G, _, _, _, _, _>(settings, ended(outlines), take, report),
            ended(stored.into_iter()),
        )
    }
}

fn lexeme<'input, G: External<'input, K, E, C>, K, E, C, I: SpannedToken<K>>(
    item: I,
) -> Lexeme<K, I::Error> {
    let (token, span) = item.into_parts();
    let read = token
        .map_err(Cause::Lexer)
        .and_then(|token| Ok((G::terminal(&token).ok_or(Cause::Undeclared)?, Some(token))));
    Lexeme { read, span }
}

/// Some lexemes, and then the end of input for ever.
#[derive(Clone)]
struct Ended<I>(core::iter::Fuse<I>, usize);

fn ended<I: Iterator>(lexemes: I) -> Ended<I> {
    Ended(lexemes.fuse(), 0)
}

impl<K, L, I: Iterator<Item = Lexeme<K, L>>> Iterator for Ended<I> {
    type Item = Lexeme<K, L>;

    fn next(&mut self) -> Option<Lexeme<K, L>> {
        let lexeme =
            self.0.next().unwrap_or(Lexeme { read: Ok((END, None)), span: Span::at(self.1) });
        self.1 = lexeme.span.end;
        Some(lexeme)
    }
}
