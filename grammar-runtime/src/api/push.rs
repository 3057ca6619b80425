//! Parsers that are fed one token at a time.

use super::generated::{Evaluator, External, Lexicon, Shift};
use crate::automaton::Automaton;
use crate::bits::Bits;
use crate::drive::{OperandStorage, Operands, Settings, Stepper, Text};
use crate::error::{Cause, DescribeFn, Fault};
use crate::stack::Capacity;
use crate::vocabulary::{END, TerminalIndex};
use crate::{Error, Expected, Span, TerminalKind};
use core::convert::Infallible;

/// A parser that is fed terminals with their text, from [`Parser::push`](crate::Parser::push).
///
/// To keep one in a struct, write `Push<'input, Grammar, T, E, C>`: `T` is the rule's type, `E`
/// the grammar's `type Error`, and `C` the type of its one context parameter or a tuple of several.
///
/// A token that cannot come next leaves the parser as it was, so you may try another. After any
/// other error it takes nothing more.
///
/// ```
/// grammar_macro::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let mut parser = Grammar::list().push();
/// parser.feed(Terminal::literal("(").unwrap(), "(", 0..1).unwrap();
/// assert!(parser.expected().any(|terminal| terminal == Terminal::NAME));
/// parser.feed(Terminal::literal(")").unwrap(), ")", 1..2).unwrap();
/// assert!(parser.finish().unwrap().is_empty());
/// ```
pub struct Push<'input, G, T, E = Infallible, C = ()>(
    Feeding<'input, G, Text<'input, G::Input>, T, E, C>,
)
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>;

impl<'input, G, T, E, C> Push<'input, G, T, E, C>
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>,
{
    pub(super) fn new(settings: Settings, context: C, result: ResultFn<G::Value, T>) -> Self {
        Self(Feeding::new(settings, context, result))
    }

    /// Takes one token, and runs every action that needs no look-ahead.
    ///
    /// `Terminal::EOF` is only checked; it is [`finish`](Self::finish) that ends the input.
    ///
    /// # Errors
    /// If the token cannot come next, the input nests too deeply, or an action fails.
    pub fn feed(
        &mut self,
        terminal: G::Terminal,
        text: &'input G::Input,
        span: impl Into<Span>,
    ) -> Result<(), Error<G::Terminal, E>> {
        self.0.feed(Some(terminal.index()), Text::whole(text), span.into())
    }

    /// Exactly the terminals that can come next.
    pub fn expected(&self) -> Expected<G::Terminal> {
        self.0.expected()
    }

    /// Ends the input, and gives the rule's value.
    ///
    /// # Errors
    /// If the input is not complete, or an action fails.
    pub fn finish(self) -> Result<T, Error<G::Terminal, E>> {
        self.0.finish()
    }
}

/// What [`Push`] is for text, for a grammar with an `extern` block and tokens of type `K`.
///
/// ```
/// enum Token { Minus, Number(i32) }
///
/// grammar_macro::grammar! {
///     extern Token { "-" = Token::Minus, NUMBER -> i32 = Token::Number(_) }
///     pub rule signed -> i32 { NUMBER, "-" n:NUMBER => -n }
/// }
///
/// let mut parser = Grammar::signed().push();
/// parser.feed(Token::Number(7), 0..1).unwrap();
/// assert_eq!(parser.finish().unwrap(), 7);
/// ```
pub struct TokenPush<'input, G, K, T, E = Infallible, C = ()>(Feeding<'input, G, K, T, E, C>)
where
    G: External<'input, K, E, C>;

impl<'input, G: External<'input, K, E, C>, K, T, E, C> TokenPush<'input, G, K, T, E, C> {
    pub(super) fn new(settings: Settings, context: C, result: ResultFn<G::Value, T>) -> Self {
        Self(Feeding::new(settings, context, result))
    }

    /// Takes one token, and runs every action that needs no look-ahead.
    ///
    /// # Errors
    /// If the token cannot come next, the input nests too deeply, or an action fails.
    pub fn feed(&mut self, token: K, span: impl Into<Span>) -> Result<(), Error<G::Terminal, E>> {
        self.0.feed(G::terminal(&token), token, span.into())
    }

    /// Exactly the terminals that can come next.
    pub fn expected(&self) -> Expected<G::Terminal> {
        self.0.expected()
    }

    /// Ends the input, and gives the rule's value.
    ///
    /// # Errors
    /// If the input is not complete, or an action fails.
    pub fn finish(self) -> Result<T, Error<G::Terminal, E>> {
        self.0.finish()
    }
}

type ResultFn<V, T> = fn(&mut Operands<'_, V>) -> T;

/// What the two push parsers share.
struct Feeding<'input, G: Shift<'input, K, E, C>, K, T, E, C> {
    stepper: Stepper<'static, G::Automaton, G::Capacity, K>,
    operands: OperandStorage<G::Value, G::Capacity>,
    last_shifted: Span,
    end: usize,
    context: C,
    result: ResultFn<G::Value, T>,
}

impl<'input, G: Shift<'input, K, E, C>, K, T, E, C> Feeding<'input, G, K, T, E, C> {
    fn new(settings: Settings, context: C, result: ResultFn<G::Value, T>) -> Self {
        let (stepper, operands) = (Stepper::new(G::SYNTAX, settings), OperandStorage::new());
        Self { stepper, operands, last_shifted: Span::default(), end: 0, context, result }
    }

    fn feed(
        &mut self,
        terminal: Option<TerminalIndex>,
        token: K,
        span: Span,
    ) -> Result<(), Error<G::Terminal, E>> {
        let operands = self.operands.open(self.last_shifted);
        let mut evaluator = Evaluator::<G, E, C>::new(operands, &mut self.context);
        let fed = match terminal {
            Some(END) if self.stepper.takes(END) => Ok(()),
            Some(terminal) => self.stepper.feed(terminal, token, span, &mut evaluator),
            None => Err(Fault::new(Cause::Undeclared, span)),
        };
        self.last_shifted = evaluator.operands.last();
        fed.map_err(|fault| complete(&self.stepper, fault, G::describe))?;
        self.end = span.end;
        Ok(())
    }

    fn expected(&self) -> Expected<G::Terminal> {
        let mut set = <G::Terminal as TerminalKind>::Set::EMPTY;
        self.stepper.expected(set.bytes_mut());
        Expected::new(set)
    }

    fn finish(mut self) -> Result<T, Error<G::Terminal, E>> {
        let operands = self.operands.open(self.last_shifted);
        let mut evaluator = Evaluator::<G, E, C>::new(operands, &mut self.context);
        let finished = self.stepper.finish(Span::at(self.end), &mut evaluator);
        finished.map_err(|fault| complete(&self.stepper, fault, G::describe))?;
        Ok((self.result)(&mut evaluator.operands))
    }
}

/// The error for a fault at which `stepper` stands.
#[cold]
pub(super) fn complete<T: TerminalKind, E, L, K>(
    stepper: &Stepper<'_, impl Automaton, impl Capacity, K>,
    fault: Fault<E, L>,
    describe: DescribeFn<E>,
) -> Error<T, E, L> {
    let mut expected = T::Set::EMPTY;
    let context = stepper.context(fault.found, core::iter::empty(), expected.bytes_mut());
    Error::new(fault, expected, context, describe)
}

impl<'input, G, T, E, C> core::fmt::Debug for Push<'input, G, T, E, C>
where
    G: Lexicon + Shift<'input, Text<'input, G::Input>, E, C>,
{
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Push").finish_non_exhaustive()
    }
}

impl<'input, G: External<'input, K, E, C>, K, T, E, C> core::fmt::Debug
    for TokenPush<'input, G, K, T, E, C>
{
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("TokenPush").finish_non_exhaustive()
    }
}
