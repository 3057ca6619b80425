//! The parser for a grammar with an `extern` lexer.

use super::evaluator::{Evaluator, Values};
use super::generated::{Entry, External, Tables};
use super::options::parser;
use super::push::{Feeding, TokenPush};
use super::recovery::Recovery;
use super::spanned_token::{SpannedToken, read};
#[cfg(feature = "alloc")]
use super::{recovered::Recovered, store::Store};
use crate::drive::{Listed, Parse, Prefix, Progress, Settings, Source};
use crate::error::Error;
use crate::span::Span;

parser! {
    /// What [`Parser`](crate::Parser) is for text, for a grammar with an `extern` block.
    ///
    /// Every reduction that needs no look-ahead runs before the next token is pulled, so actions can
    /// steer the lexer.
    ///
    /// ```
    /// enum Token { Minus, Number(i32) }
    ///
    /// grammar::grammar! {
    ///     extern Token { "-" = Token::Minus, NUMBER -> i32 = Token::Number(_) }
    ///     pub rule signed -> i32 { NUMBER, "-" n:NUMBER => -n }
    /// }
    ///
    /// let tokens = [(Token::Minus, 0..1), (Token::Number(7), 1..2)];
    /// assert_eq!(Grammar::signed().parse(tokens).unwrap(), -7);
    /// ```
    TokenParser: Tables
}

impl<G: Tables, const N: usize, C> TokenParser<G, N, C> {
    /// Parses all of `tokens` and runs the actions.
    ///
    /// ```
    /// grammar::grammar! {
    ///     extern char { "a" = 'a', "." = '.' }
    ///     pub rule count -> usize { all:"a"* "." => all.len() }
    /// }
    ///
    /// assert_eq!(Grammar::count().parse([('a', 0..1), ('.', 1..2)]).unwrap(), 1);
    /// ```
    ///
    /// # Errors
    /// The first error in the tokens, or from the lexer or an action.
    pub fn parse<'input, K, T, E, I: SpannedToken<K>>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Result<T, Error<G::Terminal, E, I::Error>>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        self.evaluate(Listed::new(tokens.into_iter().map(read::<G, K, E, C, I>)))
    }

    /// As [`Parser::parse_prefix`](crate::Parser::parse_prefix). The item that it stops before has
    /// been pulled from `tokens`, and is dropped.
    ///
    /// ```
    /// grammar::grammar! {
    ///     extern char { "a" = 'a' }
    ///     pub rule letters -> usize { all:"a"* => all.len() }
    /// }
    ///
    /// let tokens = [('a', 0..1), ('a', 2..3), ('!', 4..5)];
    /// assert_eq!(Grammar::letters().parse_prefix(tokens).unwrap(), (2, 3));
    /// ```
    ///
    /// # Errors
    /// The one that [`parse`](Self::parse) gives, if the input cannot end there; or an action's.
    #[allow(clippy::type_complexity)]
    pub fn parse_prefix<'input, K, T, E, I: SpannedToken<K>>(
        self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Result<(T, usize), Error<G::Terminal, E, I::Error>>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        let source = Listed::new(tokens.into_iter().map(read::<G, K, E, C, I>));
        let progress = &mut Progress::default();
        let prefix = Prefix { syntax: G::SYNTAX, layout: None, source, blank: |_| None, progress };
        Ok((self.evaluate(prefix)?, progress.end))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn evaluate<'input, K, T, E, L>(
        mut self,
        source: impl Source<Value = K, Error = L>,
    ) -> Result<T, Error<G::Terminal, E, L>>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        let mut values = Values::<G, E, C>::new();
        let evaluator = &mut Evaluator::<G, E, C>::new(values.open(Span::at(0)), &mut self.context);
        let parse = Parse::<_, G::Capacity>::new(G::SYNTAX, self.settings);
        match parse.run_and_diagnose(source, evaluator, false) {
            Ok(()) => Ok(G::result(&mut evaluator.operands)),
            Err(diagnosis) => Err(Error::new(diagnosis, G::wording)),
        }
    }

    /// As `recover`, but gives each error to `report`, and so needs no allocator. Instead of storing
    /// the tokens it clones their iterator, and may read them more than once.
    ///
    /// ```
    /// grammar::grammar! {
    ///     extern char { "a" = 'a', "." = '.' }
    ///     pub rule count -> usize { all:"a"* "." => all.len() }
    /// }
    ///
    /// let mut errors = 0;
    /// let value = Grammar::count().recover_with([('a', 0..1)], |_| errors += 1);
    /// assert_eq!((value, errors), (Some(1), 1));
    /// ```
    pub fn recover_with<'input, K, T, E, I: SpannedToken<K>>(
        mut self,
        tokens: impl IntoIterator<Item = I, IntoIter: Clone>,
        mut report: impl FnMut(Error<G::Terminal, E, I::Error>),
    ) -> Option<T>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        let source = Listed::new(tokens.into_iter().map(read::<G, K, E, C, I>));
        let recovery =
            Recovery { settings: self.settings, source: source.clone(), lexer_error: Some };
        let same = |token| token;
        recovery.evaluate::<G, N, K, T, E, C>(source, same, &mut self.context, &mut report)
    }

    /// A parser to which you feed tokens one by one.
    ///
    /// ```
    /// grammar::grammar! { extern char { "." = '.' } pub rule dot { "." } }
    ///
    /// let mut parser = Grammar::dot().push();
    /// parser.feed('.', 0..1).unwrap();
    /// assert!(parser.finish().is_ok());
    /// ```
    pub fn push<'input, K, T, E>(self) -> TokenPush<'input, G, K, T, E, C>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        TokenPush(Feeding::new(self.settings, self.context, G::result))
    }
}

#[cfg(feature = "alloc")]
#[allow(clippy::type_complexity)]
impl<G: Tables, const N: usize, C> TokenParser<G, N, C> {
    /// As [`Parser::recover`](crate::Parser::recover). It has read `tokens` before any action runs,
    /// and never invents a token that has a value.
    ///
    /// ```
    /// grammar::grammar! {
    ///     extern char { "a" = 'a', "." = '.' }
    ///     pub rule count -> usize { all:"a"* "." => all.len() }
    /// }
    ///
    /// let recovered = Grammar::count().recover([('a', 0..1)]);
    /// assert_eq!((recovered.value, recovered.errors.len()), (Some(1), 1));
    /// ```
    pub fn recover<'input, K, T, E, I: SpannedToken<K>>(
        mut self,
        tokens: impl IntoIterator<Item = I>,
    ) -> Recovered<T, Error<G::Terminal, E, I::Error>>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        let store = Store::new(tokens.into_iter().map(read::<G, K, E, C, I>));
        let (value, lexer_error) = (|at| store.take_value(at), |at| store.take_error(at));
        let recovery = Recovery { settings: self.settings, source: store.source(), lexer_error };
        Recovered::collect(|report| {
            recovery.evaluate::<G, N, K, T, E, C>(store.source(), value, &mut self.context, report)
        })
    }
}
