//! What stopped a parse.

use crate::automaton::Halt;
use crate::lex::{LexFault, Unit};
use crate::token::{END, NONE, TerminalIndex, Token};
use crate::{span::Span, vocabulary::Found};

/// The broad cause of an [`Error`](crate::Error).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ended too early.
    UnexpectedEnd,
    /// Text that is no token, or an error from your own lexer.
    InvalidToken,
    /// The input nests deeper than the parser may follow.
    TooDeep,
    /// An action failed with `?`.
    Action,
    /// A fork has left two readings of the same rank, or has more than can be followed.
    Ambiguous,
    /// The input has 4 GiB or more, which a tree cannot hold.
    TooLong,
}

/// What went wrong, and where. `E` is the error of an action, and `L` that of the user's lexer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault<E, L> {
    /// What.
    pub cause: Cause<E, L>,
    /// The token in hand. Its terminal is [`NONE`] if the text is no token.
    pub token: Token,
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
    /// An offset does not fit a tree.
    TooLong,
    /// The action of the alternative at this span failed.
    Action(E, Span),
    /// These productions read the same text. If the second is [`NONE`], the steps ran out at the first.
    Ambiguous([u16; 2]),
}

impl<E, L> From<Halt<E>> for Cause<E, L> {
    #[inline]
    fn from(halt: Halt<E>) -> Self {
        match halt {
            Halt::TooDeep => Self::TooDeep,
            Halt::Action(error, span) => Self::Action(error, span),
        }
    }
}

impl<E, L> Fault<E, L> {
    /// The fault for text that is no token.
    #[inline]
    pub(crate) fn no_token(cause: Cause<E, L>, span: Span) -> Self {
        Self { cause, token: Token { terminal: NONE, span } }
    }

    /// The token or text at fault, or the alternative whose action failed.
    pub fn span(&self) -> Span {
        if let Cause::Action(_, span) = self.cause { span } else { self.token.span }
    }

    /// The terminal that was not expected.
    pub fn found(&self) -> Option<TerminalIndex> {
        matches!(self.cause, Cause::Unexpected).then_some(self.token.terminal)
    }

    /// What the parser could not take, as hints tell errors apart.
    pub fn found_for_hints(&self) -> Option<Found> {
        match self.cause {
            Cause::Lexical(LexFault::NoToken(Unit::Character(c))) => Some(Found::Unit(c.into())),
            Cause::Lexical(LexFault::NoToken(Unit::Byte(byte))) => Some(Found::Unit(byte.into())),
            Cause::Lexical(LexFault::Incomplete { terminal, .. }) => {
                Some(Found::Incomplete(terminal))
            }
            Cause::Lexical(LexFault::OpenComment) => Some(Found::Incomplete(None)),
            _ => self.found().map(Found::Terminal),
        }
    }

    /// The same fault, with other types for the errors of actions and lexers.
    ///
    /// Where `lexer` gives none, the token counts as one that the grammar does not list.
    #[inline]
    pub(crate) fn map<F, M>(
        self,
        action: impl FnOnce(E) -> F,
        lexer: impl FnOnce(L) -> Option<M>,
    ) -> Fault<F, M> {
        let cause = match self.cause {
            Cause::Unexpected => Cause::Unexpected,
            Cause::Lexical(fault) => Cause::Lexical(fault),
            Cause::Lexer(error) => lexer(error).map_or(Cause::Undeclared, Cause::Lexer),
            Cause::Undeclared => Cause::Undeclared,
            Cause::TooDeep => Cause::TooDeep,
            Cause::TooLong => Cause::TooLong,
            Cause::Ambiguous(productions) => Cause::Ambiguous(productions),
            Cause::Action(error, span) => Cause::Action(action(error), span),
        };
        Fault { cause, token: self.token }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::Unexpected if self.token.terminal == END => ErrorKind::UnexpectedEnd,
            Cause::Unexpected => ErrorKind::UnexpectedToken,
            Cause::TooDeep => ErrorKind::TooDeep,
            Cause::TooLong => ErrorKind::TooLong,
            Cause::Lexical(LexFault::Other(complaint)) if complaint.is_too_deep => {
                ErrorKind::TooDeep
            }
            Cause::Lexical(_) | Cause::Lexer(_) | Cause::Undeclared => ErrorKind::InvalidToken,
            Cause::Ambiguous(_) => ErrorKind::Ambiguous,
            Cause::Action(..) => ErrorKind::Action,
        }
    }
}
