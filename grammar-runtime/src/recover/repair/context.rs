//! A token as habits see it, and the little that they remember of the tokens before it.

use crate::drive::{Syntax, VALUE_WEIGHT};
use crate::indentation::indentation_up_to;
use crate::token::{END, TerminalIndex, Token};

/// What comes before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Nothing,
    Blank,
    LineBreak,
}

/// A token, without its place.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub(super) terminal: TerminalIndex,
    pub(super) gap: Gap,
    /// A hash of its text, or zero if the terminal says it all or the text is not known.
    pub(super) word: u32,
}

impl Seen {
    #[inline]
    pub(super) fn new<A>(syntax: &Syntax<'_, A>, text: &[u8], token: Token) -> Self {
        let Token { terminal, span } = token;
        let own = text.get(span.range()).unwrap_or_default();
        let gap = match span.start.checked_sub(1).and_then(|before| text.get(before)) {
            _ if own.is_empty() => Gap::Nothing,
            Some(byte) if !byte.is_ascii_whitespace() => Gap::Nothing,
            _ if indentation_up_to(text, span.start).is_some() => Gap::LineBreak,
            _ => Gap::Blank,
        };
        let word = if own.is_empty() || is_fixed(syntax, terminal) { 0 } else { hash_of_word(own) };
        Self { terminal, gap, word }
    }
}

/// Whether every token of `terminal` is the same.
pub(super) fn is_fixed<A>(syntax: &Syntax<'_, A>, terminal: TerminalIndex) -> bool {
    let weight = syntax.recovery.weights.get(usize::from(terminal));
    weight.is_some_and(|weight| (1..VALUE_WEIGHT).contains(weight))
}

/// It is never zero.
fn hash_of_word(word: &[u8]) -> u32 {
    let add = |hash: u32, &byte: &u8| hash.wrapping_mul(31).wrapping_add(byte.into());
    let ends = word.iter().take(10).chain(word.iter().rev().take(2));
    ends.fold(word.len() as u32, add).max(1)
}

/// A hash of two numbers.
#[inline]
pub(super) fn mix(first: u32, second: u32) -> u32 {
    let product = u64::from(first ^ second.rotate_left(16)).wrapping_add(second.into());
    (product.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

/// What the next token is guessed from.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) last: Seen,
    pub(super) before_last: Seen,
    /// The first terminal of the line.
    pub(super) line_head: TerminalIndex,
    /// A byte for each of the innermost open brackets, the lowest for the last.
    brackets: u64,
}

impl Context {
    pub(super) const START: Self = {
        let nothing = Seen { terminal: END, gap: Gap::Nothing, word: 0 };
        Self { last: nothing, before_last: nothing, line_head: END, brackets: 0 }
    };

    #[inline]
    pub(super) fn add<A>(&mut self, syntax: &Syntax<'_, A>, seen: Seen) {
        (self.before_last, self.last) = (self.last, seen);
        if seen.gap == Gap::LineBreak {
            self.line_head = seen.terminal;
        }
        match syntax.closer(seen.terminal) {
            Some(closer) if closer == seen.terminal => self.brackets >>= 8,
            Some(_) => self.brackets = self.brackets << 8 | u64::from(seen.terminal as u8),
            None => {}
        }
    }

    /// A number for the innermost open bracket.
    pub(super) fn bracket(&self) -> u32 {
        (self.brackets as u8).into()
    }
}
