//! Keeping track of brackets, so that an error can point at one that was left open.

use crate::bits;
use crate::lex::Token;
use crate::stack::{Capacity, Storage};
use crate::vocabulary::{END, TerminalIndex, Vocabulary};

/// How many tokens are read to see whether an open bracket is closed later.
const CLOSER_HORIZON: usize = 100_000;

/// The brackets that are open, from the outermost.
pub(super) struct OpenBrackets<C: Capacity>(Storage<Token, C>);

impl<C: Capacity> Clone for OpenBrackets<C> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<C: Capacity> OpenBrackets<C> {
    pub(super) fn new(max_depth: usize) -> Self {
        Self(Storage::new(max_depth))
    }

    pub(super) fn clear(&mut self) {
        self.0.open().clear();
    }

    /// Takes note of a token, if it opens or closes a bracket.
    pub(super) fn pass(&mut self, vocabulary: &Vocabulary<'_>, token: Token) {
        let Some(closer) = vocabulary.closer(token.terminal) else { return };
        let is_closed = |opener: &Token| vocabulary.closer(opener.terminal) == Some(closer);
        let mut openers = self.0.open();
        if closer != token.terminal {
            // If there is no room, the parser is about to find none either.
            _ = openers.push(token);
        } else if let Some(outside) = openers.as_slice().iter().rposition(is_closed) {
            openers.truncate(outside);
        }
    }

    /// The innermost bracket, if its closer is missed at an error and does not come in the `rest`.
    pub(super) fn unclosed(
        &self,
        vocabulary: &Vocabulary<'_>,
        found: Option<TerminalIndex>,
        expected: &[u8],
        rest: impl Iterator<Item = TerminalIndex>,
    ) -> Option<Token> {
        let &innermost = self.0.as_slice().last()?;
        let closer = vocabulary.closer(innermost.terminal)?;
        // After text that is no token, the rest may be misread.
        let found = found?;
        let ends_something = found == END || vocabulary.closer(found) == Some(found);
        if !ends_something && !bits::contains(expected, closer) {
            return None;
        }
        let is_of_kind = |terminal| vocabulary.closer(terminal) == Some(closer);
        let mut open =
            self.0.as_slice().iter().filter(|opener| is_of_kind(opener.terminal)).count();
        for terminal in rest.take(CLOSER_HORIZON) {
            if terminal == END {
                break;
            } else if terminal == closer {
                open -= 1;
                if open == 0 {
                    return None;
                }
            } else if is_of_kind(terminal) {
                open += 1;
            }
        }
        Some(innermost)
    }
}
