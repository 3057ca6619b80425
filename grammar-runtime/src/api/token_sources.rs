//! The user's own lexer as a source.

use super::generated::External;
use crate::drive::Read;
use crate::error::{Cause, Fault};
use crate::span::Span;
use crate::token::Token;
use core::convert::Infallible;
use core::ops::Range;
#[cfg(feature = "alloc")]
use {alloc::vec::Vec, core::cell::Cell};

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

    #[inline(always)]
    fn into_parts(self) -> (Result<K, Infallible>, Span) {
        (Ok(self.0), self.1.into())
    }
}

impl<K, L> SpannedToken<K> for (Result<K, L>, Range<usize>) {
    type Error = L;

    #[inline(always)]
    fn into_parts(self) -> (Result<K, L>, Span) {
        (self.0, self.1.into())
    }
}

/// An item of the user's lexer, with the terminal that the `extern` block lists it as.
#[inline(always)]
pub(super) fn read<'input, G: External<'input, K, E, C>, K, E, C, L>(
    (item, span): (Result<K, L>, Span),
) -> Read<K, L> {
    match item {
        Ok(value) => match G::terminal(&value) {
            Some(terminal) => Ok((Token { terminal, span }, Some(value))),
            None => Err(Fault::no_token(Cause::Undeclared, span)),
        },
        Err(error) => Err(Fault::no_token(Cause::Lexer(error), span)),
    }
}

/// Items of the user's lexer, kept so that recovery can read them again though they are not `Clone`.
///
/// The parser is given the index of an item in place of its value or error, which stays here until
/// an action or a report takes it.
#[cfg(feature = "alloc")]
pub(super) struct Store<K, L>(Vec<(Token, Cell<Option<Result<K, L>>>)>);

#[cfg(feature = "alloc")]
impl<K, L> Store<K, L> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    /// Keeps an item, and gives what stands for it.
    #[inline(always)]
    pub(super) fn keep(&mut self, read: Read<K, L>) -> Read<usize, usize> {
        let index = self.0.len();
        match read {
            Ok((token, value)) => {
                self.0.push((token, Cell::new(value.map(Ok))));
                Ok((token, Some(index)))
            }
            Err(Fault { cause, token }) => {
                let error = if let Cause::Lexer(error) = cause { Some(Err(error)) } else { None };
                self.0.push((token, Cell::new(error)));
                Err(Fault { cause: Cause::Lexer(index), token })
            }
        }
    }

    /// What stands for each item, from the first.
    pub(super) fn again(&self) -> impl Iterator<Item = Read<usize, usize>> + Clone {
        self.0.iter().enumerate().map(|(index, &(token, _))| match token.terminal {
            crate::token::NONE => Err(Fault { cause: Cause::Lexer(index), token }),
            _ => Ok((token, Some(index))),
        })
    }

    #[inline(always)]
    pub(super) fn take_value(&self, index: usize) -> K {
        self.0[index].1.take().and_then(Result::ok).expect("a token is shifted once")
    }

    /// The lexer's error, or none for a token that the grammar does not list.
    pub(super) fn take_error(&self, index: usize) -> Option<L> {
        self.0[index].1.take()?.err()
    }
}
