//! The user's own lexer: its items, and what they are read as.

use super::generated::External;
use crate::drive::Read;
use crate::error::Cause;
use crate::span::Span;
use crate::token::{NONE, Token};
use core::convert::Infallible;
use core::hint::black_box;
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
    // Seeing the result, the compiler would copy what follows into each arm of the `match`, and so
    // keep a jump that is hard to predict where a look-up will do.
    let (terminal, value) = match item.map(|value| (black_box(G::terminal(&value)), value)) {
        Ok((NONE, _)) => (NONE, Err(Cause::Undeclared)),
        Ok((terminal, value)) => (terminal, Ok(Some(value))),
        Err(error) => (NONE, Err(Cause::Lexer(error))),
    };
    Read { token: Token { terminal, span }, value }
}
