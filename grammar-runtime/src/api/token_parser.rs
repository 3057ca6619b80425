//! The parser for a grammar with an `extern` lexer.

use super::generated::{Entry, External, Tables};
use super::job::{Job, common_methods};
use super::push::TokenPush;
use super::token_sources::{SpannedToken, read};
use crate::drive::{Listed, Read};
use crate::error::Error;
#[cfg(feature = "alloc")]
use {
    super::{recovered::Recovered, tape::Tape, token_sources::Store},
    crate::drive::Source,
    crate::tree::{Tree, TreeBuilder},
    crate::vocabulary::TerminalKind,
    alloc::vec::Vec,
};

/// What [`Parser`](crate::Parser) is for text, for a grammar with an `extern` block.
///
/// Every reduction that needs no look-ahead runs before the next token is pulled, so actions can
/// steer the lexer.
///
/// ```
/// enum Token { Minus, Number(i32) }
///
/// grammar_macro::grammar! {
///     extern Token { "-" = Token::Minus, NUMBER -> i32 = Token::Number(_) }
///     pub rule signed -> i32 { NUMBER, "-" n:NUMBER => -n }
/// }
///
/// let tokens = [(Token::Minus, 0..1), (Token::Number(7), 1..2)];
/// assert_eq!(Grammar::signed().parse(tokens).unwrap(), -7);
/// ```
#[must_use]
pub struct TokenParser<G, const N: usize, C = ()>(Job<G, N, C>);

common_methods!(TokenParser: Tables);

impl<G: Tables, const N: usize, C> TokenParser<G, N, C> {
    /// Parses all of `tokens` and runs the actions.
    ///
    /// # Errors
    /// The first error in the tokens, or from the lexer or an action.
    pub fn parse<'input, K, T, E, I: SpannedToken<K>>(
        mut self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Result<T, Error<G::Terminal, E, I::Error>>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        let (parse, source) = (self.0.fast(), Listed::new(tokens.into_iter().map(Self::read)));
        self.0.evaluate(
            0,
            #[inline(always)]
            |evaluator| {
                let outcome = parse.run_and_diagnose(source, evaluator, false);
                outcome.map_err(|diagnosis| Error::new(diagnosis, G::describe))
            },
        )
    }

    /// As [`Parser::recover`](crate::Parser::recover). It reads all of `tokens` before any action
    /// runs, and never invents a token that has a value.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    pub fn recover<'input, K, T, E, I: SpannedToken<K>>(
        mut self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Recovered<T, Error<G::Terminal, E, I::Error>>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        Recovered::collect(|report| {
            let (mut store, tape) = (Store::new(), &mut Tape::new());
            let mut items = tokens.into_iter().fuse().map(Self::read);
            if self.0.record(Listed::new(items.by_ref().map(|item| store.keep(item))), 0, tape) {
                return self.0.play(tape, 0, |index, _| store.take_value(index), report);
            }
            items.for_each(|item| _ = store.keep(item));
            let source = Listed::new(store.again());
            let patches =
                self.0.find_patches(source.clone(), |index| store.take_error(index), report);
            self.0.evaluate_patched(
                &patches,
                source.map(|index, _| store.take_value(index)),
                0,
                report,
            )
        })
    }

    /// As `recover`, but gives each error to `report`, and so needs no allocator. Instead of storing
    /// the tokens it clones their iterator, and may read them more than once.
    pub fn recover_with<'input, K, T, E, I: SpannedToken<K>>(
        mut self,
        tokens: impl IntoIterator<Item = I, IntoIter: Clone>,
        mut report: impl FnMut(Error<G::Terminal, E, I::Error>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        let source = Listed::new(tokens.into_iter().map(Self::read));
        #[cfg(feature = "alloc")]
        if let tape = &mut Tape::new()
            && self.0.record(source.clone(), 0, tape)
        {
            return self.0.play(tape, 0, |value, _| value, &mut report);
        }
        let patches = self.0.find_patches(source.clone(), Some, &mut report);
        self.0.evaluate_patched(&patches, source, 0, &mut report)
    }

    /// Parses all of `tokens` into a tree that holds spans but no text. No action runs.
    ///
    /// # Errors
    /// The first error in the tokens, or from the lexer.
    #[cfg(feature = "alloc")]
    #[allow(clippy::type_complexity)]
    pub fn tree<'input, K, E, I: SpannedToken<K>>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Result<Tree<'static, G::Terminal>, Error<G::Terminal, E, I::Error>>
    where
        G: External<'input, K, E, C>,
    {
        let source = Listed::new(tokens.into_iter().map(Self::read));
        let mut builder = TreeBuilder::new(G::Terminal::VOCABULARY);
        match self.0.full().run_and_diagnose(source, &mut builder, false) {
            Ok(()) => Ok(builder.finish(None, G::Terminal::from_index)),
            Err(diagnosis) => Err(Error::new(diagnosis, G::describe)),
        }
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
        let mut store = Store::new();
        // A tree needs no values, so none is kept.
        let mut items = tokens
            .into_iter()
            .fuse()
            .map(|item| Self::read(item).map(|(token, _)| (token, Some(()))));
        let mut builder = TreeBuilder::<E>::new(G::Terminal::VOCABULARY);
        if self
            .0
            .full()
            .run(Listed::new(items.by_ref().map(|item| store.keep(item))), &mut builder)
            .is_ok()
        {
            return (builder.finish(None, G::Terminal::from_index), Vec::new());
        }
        items.for_each(|item| _ = store.keep(item));
        self.0.patched_tree(Listed::new(store.again()), None, |index| store.take_error(index))
    }

    /// A parser to which you feed tokens one by one.
    pub fn push<'input, K, T, E>(self) -> TokenPush<'input, G, K, T, E, C>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        TokenPush::new(self.0.settings, self.0.context, G::result)
    }

    #[inline(always)]
    fn read<'input, K, E, I: SpannedToken<K>>(item: I) -> Read<K, I::Error>
    where
        G: External<'input, K, E, C>,
    {
        read::<G, K, E, C, _>(item.into_parts())
    }
}
