//! Finding, by indentation, which bracket it is that lacks its closer.
//!
//! ```text
//! fn f() {          open at the end of input
//!     if a {        the one to blame
//!         b();
//! }                 closes the `if`, but stands under the `fn`
//! ```

use super::rereading::{AnyLexer, Rereading};
use super::source::Source;
use super::syntax::Syntax;
use crate::indentation::{indentation_of_line, indentation_up_to};
use crate::token::Token;

/// The most levels that the blame moves inward. Each reads the text again.
const MAX_LEVELS: usize = 32;

/// The bracket to blame if `opener` is still open at the offset `end`.
#[inline(never)]
pub(super) fn by_indentation<A>(
    syntax: &Syntax<'_, A>,
    (text, lexer): (&[u8], &mut dyn AnyLexer),
    mut opener: Token,
    end: usize,
) -> Token {
    for _ in 0..MAX_LEVELS {
        match took_its_closer(syntax, (text, Rereading::new(lexer, None)), opener, end) {
            Some(inner) => opener = inner,
            None => break,
        }
    }
    opener
}

/// The first bracket directly inside `outer` that is closed at the indentation of `outer`, not its own.
fn took_its_closer<A>(
    syntax: &Syntax<'_, A>,
    (text, mut tokens): (&[u8], Rereading<'_>),
    outer: Token,
    end: usize,
) -> Option<Token> {
    let level = indentation_of_line(text, outer.span.start)?;
    let (mut inner, mut depth) = (outer, 0usize);
    loop {
        let token = tokens.next(|_| false)?.token;
        if token.span.start >= end {
            return None;
        }
        match syntax.closer(token.terminal) {
            _ if token.span.start <= outer.span.start => {}
            None => {}
            Some(closer) if closer != token.terminal => {
                if depth == 0 {
                    inner = token;
                }
                depth += 1;
            }
            Some(closer) => {
                depth = depth.checked_sub(1)?;
                if depth == 0
                    && syntax.closer(outer.terminal) == Some(closer)
                    && indentation_up_to(text, token.span.start).is_some_and(|own| own <= level)
                    && indentation_of_line(text, inner.span.start).is_some_and(|own| own > level)
                {
                    return Some(inner);
                }
            }
        }
    }
}
