//! The traits that a generated `Grammar` implements.
//!
//! Users' types may be private, and a private type cannot be an associated type of a public
//! type's impl. So they are all parameters: `T` an entry point's value, `E` the grammar's error,
//! `C` its context and `K` a token. Each trait has one impl, from which the compiler infers them.

use crate::automaton::{Automaton, Halt, Semantics};
use crate::drive::{Operands, Syntax};
use crate::lex::{LexerTable, Scanner};
use crate::stack::{Capacity, Full};
use crate::vocabulary::TerminalIndex;
use crate::{Span, TerminalKind};
use core::fmt;
use core::marker::PhantomData;

/// The parser's tables.
pub trait Tables: 'static {
    /// The generated `Terminal`.
    type Terminal: TerminalKind;
    /// The family of parser.
    type Automaton: Automaton + 'static;
    /// The entries that each stack holds inline.
    type Capacity: Capacity;

    /// The tables that `parse` runs, which may leave out reductions that compute nothing.
    const SYNTAX: &'static Syntax<'static, Self::Automaton>;
    /// Tables that make every reduction, for trees.
    const FULL_SYNTAX: &'static Syntax<'static, Self::Automaton>;
}

/// The built-in lexer.
pub trait Lexicon: Tables + Scanner {
    /// Its tables.
    const LEXER: &'static LexerTable<'static>;
    /// For each terminal, the text that it has when a repair inserts it.
    const SAMPLES: &'static [&'static Self::Input];
}

/// The actions.
pub trait Actions<'input, E, C>: Tables {
    /// An enum of all types of value.
    type Value;

    /// Whether any reduction needs to know where the last token lies.
    const READS_SPANS: bool;

    /// Calls `then` as [`Self::reduce`] does, but runs no action.
    fn as_constant<T>(production: u16, then: impl FnOnce(u16) -> T) -> T;

    /// See [`Semantics::reduce`].
    fn reduce<T>(
        production: u16,
        operands: &mut Operands<'_, Self::Value>,
        context: &mut C,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<E>>;

    /// Writes an action's error.
    fn describe(error: &E, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// What is kept of a token.
pub trait Shift<'input, K, E, C>: Actions<'input, E, C> {
    /// Whether any action wants the value or extent of `terminal`.
    fn is_kept(terminal: TerminalIndex) -> bool;

    /// Pushes the token's extent, if any action wants it.
    fn keep_extent(
        terminal: TerminalIndex,
        span: Span,
        operands: &mut Operands<'_, Self::Value>,
    ) -> Result<(), Full>;

    /// Pushes the token's value, if any action wants it.
    fn keep_value(
        terminal: TerminalIndex,
        token: K,
        operands: &mut Operands<'_, Self::Value>,
    ) -> Result<(), Full>;
}

/// The `extern` block.
pub trait External<'input, K, E, C>: Shift<'input, K, E, C> {
    /// The terminal that `token` is listed as.
    fn terminal(token: &K) -> Option<TerminalIndex>;
}

/// Entry point number `N`.
pub trait Entry<'input, const N: usize, T, E, C>: Actions<'input, E, C> {
    /// Pops the value of a finished parse.
    fn result(operands: &mut Operands<'_, Self::Value>) -> T;
}

/// The [`Semantics`] that runs a grammar's actions.
pub(crate) struct Evaluator<'s, 'input, G: Actions<'input, E, C>, E, C> {
    pub(crate) operands: Operands<'s, G::Value>,
    context: &'s mut C,
    grammar: PhantomData<fn(&'input ()) -> E>,
}

impl<'s, 'input, G: Actions<'input, E, C>, E, C> Evaluator<'s, 'input, G, E, C> {
    #[inline(always)]
    pub(crate) fn new(operands: Operands<'s, G::Value>, context: &'s mut C) -> Self {
        Self { operands, context, grammar: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn shift_without_value<K>(
        &mut self,
        terminal: TerminalIndex,
        span: Span,
    ) -> Result<(), Full>
    where
        G: Shift<'input, K, E, C>,
    {
        G::keep_extent(terminal, span, &mut self.operands)?;
        self.operands.last = span;
        Ok(())
    }
}

impl<'input, G, K, E, C> Semantics<(K, Span)> for Evaluator<'_, 'input, G, E, C>
where
    G: Shift<'input, K, E, C>,
{
    type Error = E;

    #[inline(always)]
    fn shift(&mut self, terminal: TerminalIndex, (token, span): (K, Span)) -> Result<(), Full> {
        G::keep_value(terminal, token, &mut self.operands)?;
        self.shift_without_value(terminal, span)
    }

    #[inline(always)]
    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        G::reduce(production, &mut self.operands, self.context, then)
    }
}

/// Goes on after a reduction that may have failed. A call needs less of an unoptimised stack frame
/// than `?` does, and there is one for each production.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn proceed<T, E>(
    reduced: Result<(), Halt<E>>,
    production: u16,
    then: impl FnOnce(u16) -> T,
) -> Result<T, Halt<E>> {
    reduced?;
    Ok(then(production))
}

/// The terminal of `text` among `literals`.
pub fn find_literal(
    literals: &[(&[u8], TerminalIndex)],
    text: &[u8],
    ignore_case: bool,
) -> Option<TerminalIndex> {
    let lower =
        |text| core::str::from_utf8(text).map(|text| text.chars().flat_map(char::to_lowercase));
    let matches = |literal| match (lower(literal), lower(text)) {
        _ if !ignore_case => literal == text,
        (Ok(literal), Ok(text)) => literal.eq(text),
        _ => literal.eq_ignore_ascii_case(text),
    };
    let mut found = literals.iter().filter(|(literal, _)| matches(*literal));
    found.next().filter(|_| found.next().is_none()).map(|&(_, terminal)| terminal)
}

/// A context parameter that each action can be given a copy of.
#[diagnostic::on_unimplemented(
    message = "every action gets this context parameter, so it must be a reference or `Copy`",
    label = "take `&{Self}` or `&mut {Self}` instead"
)]
pub trait Shared: Sized {
    /// The copy.
    fn share(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Copy> Shared for T {
    #[inline(always)]
    fn share(&self) -> Self {
        *self
    }
}

/// What `?` converts to where the grammar has no `type Error`. The compiler's message names it.
pub enum DeclareTypeErrorInTheGrammar {}

impl DeclareTypeErrorInTheGrammar {
    /// The value of an action that cannot have failed.
    #[inline(always)]
    pub fn absent<T>(result: Result<T, Self>) -> T {
        let Ok(value) = result;
        value
    }
}

impl From<core::convert::Infallible> for DeclareTypeErrorInTheGrammar {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

/// What an action gives where its rule has no type.
pub struct Untyped<T>(pub T);

impl<T> Untyped<T> {
    /// Compiles only for `()`. Left to itself, the compiler would advise a semicolon.
    #[inline(always)]
    pub fn check(self)
    where
        (): NoValue<T>,
    {
    }
}

/// See [`Untyped`].
#[diagnostic::on_unimplemented(
    message = "this action gives `{T}`, but its rule has no type",
    label = "write `-> {T}` after the rule's name, or drop the value"
)]
pub trait NoValue<T> {}

impl NoValue<()> for () {}
