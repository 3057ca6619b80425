//! The parser for a grammar with an `extern` lexer.

use super::TokenPush;
use super::generated::{Entry, Evaluator, External, Tables};
use super::push::complete;
use crate::automaton::Semantics;
use crate::drive::{OperandStorage, Settings, Stepper, Syntax};
use crate::error::{Cause, Fault};
use crate::{Error, Span};
use core::convert::Infallible;
use core::marker::PhantomData;
use core::ops::Range;

/// An item from your own lexer: `(Token, Range<usize>)` or `(Result<Token, L>, Range<usize>)`.
#[diagnostic::on_unimplemented(
    message = "the lexer's items must be `({K}, Range<usize>)` or `(Result<{K}, _>, Range<usize>)`",
    label = "its items are `{Self}`",
    note = "with logos, pass `Token::lexer(text).spanned()`"
)]
pub trait SpannedToken<K> {
    /// The lexer's error.
    type Error;

    /// The token or error, and where it lies.
    fn into_parts(self) -> (Result<K, Self::Error>, Span);
}

impl<K> SpannedToken<K> for (K, Range<usize>) {
    type Error = Infallible;

    fn into_parts(self) -> (Result<K, Infallible>, Span) {
        (Ok(self.0), self.1.into())
    }
}

impl<K, L> SpannedToken<K> for (Result<K, L>, Range<usize>) {
    type Error = L;

    fn into_parts(self) -> (Result<K, L>, Span) {
        (self.0, self.1.into())
    }
}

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
pub struct TokenParser<G, const N: usize, C = ()> {
    pub(super) context: C,
    pub(super) settings: Settings,
    grammar: PhantomData<fn() -> G>,
}

impl<G: Tables, const N: usize, C> TokenParser<G, N, C> {
    #[doc(hidden)]
    pub fn new(context: C) -> Self {
        Self { context, settings: Settings::new(N), grammar: PhantomData }
    }

    /// As [`Parser::max_depth`](crate::Parser::max_depth).
    pub fn max_depth(mut self, entries: usize) -> Self {
        self.settings.max_depth = entries;
        self
    }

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
        let mut storage = OperandStorage::<_, G::Capacity>::new();
        let mut evaluator =
            Evaluator::<G, E, C>::new(storage.open(Span::default()), &mut self.context);
        Self::run(G::SYNTAX, self.settings, tokens, &mut evaluator)?;
        Ok(G::result(&mut evaluator.operands))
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
    ) -> Result<crate::Tree<'static, G::Terminal>, Error<G::Terminal, E, I::Error>>
    where
        G: External<'input, K, E, C>,
    {
        use crate::TerminalKind;
        let mut builder = crate::tree::TreeBuilder::new(G::Terminal::VOCABULARY);
        Self::run(G::FULL_SYNTAX, self.settings, tokens, &mut builder)?;
        Ok(builder.finish(None, G::Terminal::from_index))
    }

    /// A parser to which you feed tokens one by one.
    pub fn push<'input, K, T, E>(self) -> TokenPush<'input, G, K, T, E, C>
    where
        G: Entry<'input, N, T, E, C> + External<'input, K, E, C>,
    {
        TokenPush::new(self.settings, self.context, G::result)
    }

    fn run<'input, K, E, I: SpannedToken<K>>(
        syntax: &'static Syntax<'static, G::Automaton>,
        settings: Settings,
        tokens: impl IntoIterator<Item = I>,
        semantics: &mut impl Semantics<(K, Span), Error = E>,
    ) -> Result<(), Error<G::Terminal, E, I::Error>>
    where
        G: External<'input, K, E, C>,
    {
        let mut stepper = Stepper::<_, G::Capacity, K>::new(syntax, settings);
        let feed_all = || {
            let mut end = Span::default();
            stepper.settle(semantics).map_err(|halt| Fault::halted(halt, end))?;
            for item in tokens {
                let (token, span) = item.into_parts();
                let token = token.map_err(|error| Fault::new(Cause::Lexer(error), span))?;
                let terminal = G::terminal(&token).ok_or(Fault::new(Cause::Undeclared, span))?;
                stepper.feed(terminal, token, span, semantics)?;
                end = Span::at(span.end);
            }
            stepper.finish(end, semantics)
        };
        feed_all().map_err(|fault| complete(&stepper, fault, G::describe))
    }
}

impl<G, const N: usize, C: Clone> Clone for TokenParser<G, N, C> {
    fn clone(&self) -> Self {
        Self { context: self.context.clone(), ..*self }
    }
}

impl<G, const N: usize, C: Copy> Copy for TokenParser<G, N, C> {}

impl<G, const N: usize, C> core::fmt::Debug for TokenParser<G, N, C> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("TokenParser").finish_non_exhaustive()
    }
}
