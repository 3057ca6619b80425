//! The traits that a generated `Grammar` implements.
//!
//! Users' types may be private, and a private type cannot be an associated type of a public
//! type's impl. So they are all parameters: `T` an entry point's value, `E` the grammar's error,
//! `C` its context and `K` a token. Each trait has one impl, from which the compiler infers them.

use super::errors::Errors;
use crate::automaton::{Automaton, Halt};
use crate::drive::{Operands, Syntax};
use crate::error::{ErrorTraits, Wording};
use crate::lex::{LexerTable, Scanner};
use crate::stack::{Capacity, Full};
use crate::{span::Span, token::TerminalIndex, vocabulary::TerminalKind};
use crate::{vocabulary::Places, words::Words};

/// The parser's tables.
pub trait Tables: 'static {
    /// The generated `Terminal`.
    type Terminal: TerminalKind;
    /// The family of parser.
    type Automaton: Automaton + 'static;
    /// The entries that each stack holds inline.
    type Capacity: Capacity;

    /// The same as in the vocabulary, but as constants, so that the optimiser sees their contents.
    const PRODUCTIONS: Words<'static>;
    /// See `PRODUCTIONS`.
    const PLACES: Places<'static>;

    /// The tables that `parse` runs, which may leave out reductions that compute nothing.
    const SYNTAX: &'static Syntax<'static, Self::Automaton>;
    /// Tables that make every reduction, for trees.
    const FULL_SYNTAX: &'static Syntax<'static, Self::Automaton>;
}

/// The built-in lexer.
pub trait Lexicon: Tables + Scanner {
    /// Its tables.
    const LEXER: &'static LexerTable<'static>;
}

/// The actions.
pub trait Actions<'input, E, C>: Tables {
    /// An enum of all types of value.
    type Value;

    /// Whether any reduction needs to know where the last token lies.
    const READS_SPANS: bool;
    /// Whether a rule has `EOF`.
    const SHIFTS_END: bool;
    /// The set of productions whose reduction does nothing.
    const IDLE: &'static [u8];
    /// What can be done with an action's error.
    const ERROR_TRAITS: ErrorTraits<E>;

    /// How its errors are told.
    fn wording<L>() -> Wording<E, L> {
        Wording { action: Self::ERROR_TRAITS, lexer: None }
    }

    /// Calls `then` as [`Self::reduce`] does, but runs no action.
    fn as_constant<T>(production: u16, then: impl FnOnce(u16) -> T) -> T;

    /// See [`Sink::reduce`](crate::automaton::Sink::reduce).
    fn reduce<T>(
        production: u16,
        operands: &mut Operands<'_, Self::Value>,
        context: &mut C,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<E>>;

    /// Reduces `production` if an action in it has `@errors` or `@repaired`, and says whether it has.
    #[inline(always)]
    fn reduce_recovering(
        _production: u16,
        _operands: &mut Operands<'_, Self::Value>,
        _context: &mut C,
        _errors: &mut Errors<'_, E>,
    ) -> Result<bool, Halt<E>> {
        Ok(false)
    }
}

/// What is kept of a token.
pub trait Shift<'input, K, E, C>: Actions<'input, E, C> {
    /// Whether any action wants the value or extent of `terminal`.
    fn is_kept(terminal: TerminalIndex) -> bool;

    /// The token for a terminal that recovery makes up, unless it needs none.
    fn sample(terminal: TerminalIndex) -> Option<K>;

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
    /// The terminal that `token` is listed as, or else `NONE`.
    fn terminal(token: &K) -> TerminalIndex;
}

/// Entry point number `N`.
pub trait Entry<'input, const N: usize, T, E, C>: Actions<'input, E, C> {
    /// Pops the value of a finished parse.
    fn result(operands: &mut Operands<'_, Self::Value>) -> T;
}
