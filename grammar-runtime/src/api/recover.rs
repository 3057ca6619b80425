//! The methods that go on after errors.

use super::generated::{Actions, Entry, Evaluator, External, Lexicon, Shift, Tables};
use super::{Parser, SpannedToken, TokenParser};
use crate::automaton::{Halt, Semantics, Silent};
use crate::bits::Bits;
use crate::drive::Lexeme;
use crate::drive::{OperandStorage, Settings, Text};
use crate::error::{Cause, Context, Fault};
use crate::recover::{Patches, Replay, survey};
use crate::stack::Full;
use crate::vocabulary::{END, TerminalIndex};
use crate::{Error, Span};
use core::convert::Infallible;
#[cfg(feature = "alloc")]
use {
    crate::tree::TreeBuilder,
    crate::{Input, TerminalKind, Tree},
    alloc::vec::Vec,
};

/// What `recover` gives.
///
/// ```
/// grammar_macro::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let recovered = Grammar::list().recover("(a, b");
/// assert_eq!(recovered.value.unwrap(), ["a", "b"]);
/// assert_eq!(recovered.errors.len(), 1);
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recovered<T, E> {
    /// The value of the input as it was repaired. There is none if an action failed, the input nests
    /// too deeply, there are too many errors, or panic mode had to give up a phrase.
    pub value: Option<T>,
    /// The errors, in order of place. There are none just if `parse` would succeed.
    pub errors: Vec<E>,
}

#[cfg(feature = "alloc")]
impl<V, T: TerminalKind, E, L> Recovered<V, Error<T, E, L>> {
    fn collect(run: impl FnOnce(&mut dyn FnMut(Error<T, E, L>)) -> Option<V>) -> Self {
        let mut errors = Vec::new();
        let value = run(&mut |error| errors.push(error));
        errors.sort_by_key(|error| error.span().start);
        Self { value, errors }
    }
}

macro_rules! recovery_settings {
    () => {
        /// Makes recovery stop after this many errors. The default is 100.
        pub fn max_errors(mut self, errors: usize) -> Self {
            self.settings.max_errors = errors.max(1);
            self
        }

        /// Makes recovery use only `error` alternatives and panic mode, as it does without `alloc`.
        pub fn without_repair(mut self) -> Self {
            self.settings.repairs = false;
            self
        }
    };
}

impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    recovery_settings!();

    /// Parses all of `input`, going on after errors, and gives a value wherever it can.
    ///
    /// It tries the grammar's `error` alternatives, then the least edits that repair the input, then
    /// panic mode. The actions run afterwards, once, on the input as it was repaired.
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
        if self.recognises(input) {
            return self
                .evaluate(input)
                .map_err(|stop| report(self.diagnose(G::SYNTAX, input, stop)))
                .ok();
        }
        let lexemes = self.of(G::SYNTAX, input).lexemes();
        let patches = find_patches::<G, _, _, _, _, _>(
            self.settings,
            lexemes.clone(),
            |never| never,
            &mut report,
        );
        let invent = |terminal: TerminalIndex| Some(Text::whole(G::SAMPLES[usize::from(terminal)]));
        evaluate::<G, N, _, _, _, _, _>(
            &patches,
            self.settings,
            &mut self.context,
            lexemes,
            invent,
            report,
        )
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
        let (lexemes, settings, mut errors) = (
            self.of(G::FULL_SYNTAX, input).lexemes(),
            Settings { swaps: false, ..self.settings },
            Vec::new(),
        );
        let patches = find_patches::<G, _, _, _, _, _>(
            settings,
            lexemes.clone(),
            |never| never,
            &mut |error| errors.push(error),
        );
        (build_tree::<G, _, _, _>(&patches, settings, lexemes, Some(input)), errors)
    }

    #[inline(never)]
    fn recognises(&self, input: &G::Input) -> bool {
        self.of(G::SYNTAX, input).run::<G::Capacity, _>(&mut Silent).is_ok()
    }
}

impl<G: Tables, const N: usize, C> TokenParser<G, N, C> {
    recovery_settings!();

    /// As [`Parser::recover`]. It reads all of `tokens` before any action runs, and never invents a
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
            evaluate::<G, N, _, _, _, _, _>(
                &patches,
                self.settings,
                &mut self.context,
                lexemes,
                |_| None,
                report,
            )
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
        let patches = find_patches::<G, _, _, _, _, _>(
            self.settings,
            lexemes.clone(),
            |error| error,
            &mut report,
        );
        evaluate::<G, N, _, _, _, _, _>(
            &patches,
            self.settings,
            &mut self.context,
            lexemes,
            |_| None,
            report,
        )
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

fn find_patches<'input, G: Actions<'input, E, C>, E, C, K, L, M>(
    settings: Settings,
    lexemes: impl Iterator<Item = Lexeme<K, L>> + Clone,
    mut lexer_error: impl FnMut(L) -> M,
    report: &mut dyn FnMut(Error<G::Terminal, E, M>),
) -> Patches<G::Capacity> {
    survey(G::FULL_SYNTAX, settings, lexemes, |finding| {
        let fault = finding.fault.map(|never| match never {}, &mut lexer_error);
        report(
            Error::new(fault, finding.expected, finding.context, G::describe)
                .repaired_by(finding.edits),
        );
    })
}

/// The second pass, with actions. `invent` gives the token for a terminal that was put in.
fn evaluate<'input, G, const N: usize, K, T, E, C, M>(
    patches: &Patches<G::Capacity>,
    settings: Settings,
    context: &mut C,
    lexemes: impl Iterator<Item = Lexeme<K, impl Sized>>,
    invent: impl Fn(TerminalIndex) -> Option<K>,
    mut report: impl FnMut(Error<G::Terminal, E, M>),
) -> Option<T>
where
    G: Entry<'input, N, T, E, C> + Shift<'input, K, E, C>,
{
    let mut storage = patches.is_complete().then(OperandStorage::<_, G::Capacity>::new)?;
    let mut semantics =
        Inventing(Evaluator::<G, E, C>::new(storage.open(Span::default()), context), invent);
    let replayed = patches.replay(G::SYNTAX, settings, lexemes, &mut semantics);
    let error = |fault: Fault<E, Infallible>| {
        Error::new(
            fault.map(|error| error, |never| match never {}),
            Bits::EMPTY,
            Context::NONE,
            G::describe,
        )
    };
    replayed
        .map_err(|fault| report(error(fault)))
        .ok()
        .map(|()| G::result(&mut semantics.0.operands))
}

#[cfg(feature = "alloc")]
fn build_tree<'t, G: Tables, I: Input + ?Sized, K, L>(
    patches: &Patches<G::Capacity>,
    settings: Settings,
    lexemes: impl Iterator<Item = Lexeme<K, L>>,
    source: Option<&'t I>,
) -> Tree<'t, G::Terminal, I> {
    let mut builder = TreeBuilder::<Infallible>::new(G::Terminal::VOCABULARY);
    if patches.replay(G::FULL_SYNTAX, settings, lexemes, &mut builder).is_err()
        || !patches.is_complete()
    {
        builder.wrap_up(G::FULL_SYNTAX.recovery.roots[settings.entry]);
    }
    builder.finish(source, G::Terminal::from_index)
}

struct Inventing<'s, 'input, G: Actions<'input, E, C>, E, C, F>(Evaluator<'s, 'input, G, E, C>, F);

impl<'input, G: Shift<'input, K, E, C>, K, E, C, F: Fn(TerminalIndex) -> Option<K>> Replay<K>
    for Inventing<'_, 'input, G, E, C, F>
{
}

impl<'input, G: Shift<'input, K, E, C>, K, E, C, F: Fn(TerminalIndex) -> Option<K>>
    Semantics<(Option<K>, Span)> for Inventing<'_, 'input, G, E, C, F>
{
    type Error = E;

    fn shift(
        &mut self,
        terminal: TerminalIndex,
        (token, span): (Option<K>, Span),
    ) -> Result<(), Full> {
        match token.or_else(|| self.1(terminal)) {
            Some(token) => self.0.shift(terminal, (token, span)),
            None => self.0.shift_without_value(terminal, span),
        }
    }

    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        self.0.reduce(production, then)
    }
}
