//! An error as the drivers know it, before it has the grammar's types.

use super::ErrorKind;
use crate::Span;
use crate::automaton::Halt;
use crate::lex::{LexFault, Token, Unit};
use crate::vocabulary::{Culprit, END, TerminalIndex};

/// What went wrong, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault<E, L> {
    /// What.
    pub cause: Cause<E, L>,
    /// Where.
    pub span: Span,
    /// The terminal that was not expected.
    pub found: Option<TerminalIndex>,
}

/// What is known around a [`Fault`], besides the terminals that were expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Context {
    /// The terminal before it, or [`END`] if there is none.
    pub previous: TerminalIndex,
    /// The innermost bracket, if it seems to be left open.
    pub unclosed: Option<Token>,
}

impl Context {
    /// For a fault that is not one of syntax.
    pub const NONE: Self = Self { previous: END, unclosed: None };
}

/// The exact cause of a [`Fault`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause<E, L> {
    /// A terminal that cannot come here.
    Unexpected,
    /// The built-in lexer failed.
    Lexical(LexFault),
    /// The user's lexer failed.
    Lexer(L),
    /// The user's lexer gave a token that the `extern` block does not list.
    Undeclared,
    /// A stack reached its limit.
    TooDeep,
    /// An action failed.
    Action(E),
}

impl<E, L> Fault<E, L> {
    #[inline]
    pub(crate) fn new(cause: Cause<E, L>, span: Span) -> Self {
        Self { cause, span, found: None }
    }

    #[inline]
    pub(crate) fn lexical(fault: LexFault, span: Span) -> Self {
        Self::new(Cause::Lexical(fault), span)
    }

    /// The fault for a parse that halted while it held the token at `span`.
    #[inline]
    pub(crate) fn halted(halt: Halt<E>, span: Span) -> Self {
        match halt {
            Halt::TooDeep => Self::new(Cause::TooDeep, span),
            Halt::Action(error, span) => Self::new(Cause::Action(error), span),
        }
    }

    /// What the parser could not take, as hints tell errors apart.
    pub fn culprit(&self) -> Option<Culprit> {
        match self.cause {
            Cause::Lexical(LexFault::NoToken(Unit::Character(c))) => Some(Culprit::Unit(c.into())),
            Cause::Lexical(LexFault::NoToken(Unit::Byte(byte))) => Some(Culprit::Unit(byte.into())),
            Cause::Lexical(LexFault::Incomplete { terminal, .. }) => {
                Some(Culprit::Incomplete(terminal))
            }
            _ => self.found.map(Culprit::Terminal),
        }
    }

    /// The same fault, with other types for the errors of actions and lexers.
    pub fn map<F, M>(self, action: impl FnOnce(E) -> F, lexer: impl FnOnce(L) -> M) -> Fault<F, M> {
        let cause = match self.cause {
            Cause::Unexpected => Cause::Unexpected,
            Cause::Lexical(fault) => Cause::Lexical(fault),
            Cause::Lexer(error) => Cause::Lexer(lexer(error)),
            Cause::Undeclared => Cause::Undeclared,
            Cause::TooDeep => Cause::TooDeep,
            Cause::Action(error) => Cause::Action(action(error)),
        };
        Fault { cause, span: self.span, found: self.found }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::Unexpected if self.found == Some(END) => ErrorKind::UnexpectedEnd,
            Cause::Unexpected => ErrorKind::UnexpectedToken,
            Cause::TooDeep | Cause::Lexical(LexFault::ModesTooDeep) => ErrorKind::TooDeep,
            Cause::Lexical(_) | Cause::Lexer(_) | Cause::Undeclared => ErrorKind::InvalidToken,
            Cause::Action(_) => ErrorKind::Action,
        }
    }
}
