//! The user's own lexer: its items, and what they are read as.

use super::generated::External;
use crate::drive::Read;
use crate::error::{Cause, Fault};
use crate::span::Span;
use crate::token::Token;
use core::convert::Infallible;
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
pub(super) fn read<'input, G: External<'input, K, E, C>, K, E, C, I: SpannedToken<K>>(
    item: I,
) -> Read<K, I::Error> {
    let (item, span) = item.into_parts();
    match item {
        Ok(value) => match G::terminal(&value) {
            Some(terminal) => Ok((Token { terminal, span }, Some(value))),
            None => Err(Fault::no_token(Cause::Undeclared, span)),
        },
        Err(error) => Err(Fault::no_token(Cause::Lexer(error), span)),
    }
}
