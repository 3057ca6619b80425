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

    /// A token that is put in where the text has this `gap`.
    pub(super) fn inserted(terminal: TerminalIndex, gap: Gap, starts_line: bool) -> Self {
        let gap = if gap == Gap::LineBreak && !starts_line { Gap::Nothing } else { gap };
        Self { terminal, gap, word: 0 }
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
    /// A byte for each of the innermost open brackets, the lowest for the last.
    brackets: u64,
    /// Two bytes for each of those: see [`Self::phrase`].
    phrases: u64,
}

impl Context {
    pub(super) const START: Self = {
        let nothing = Seen { terminal: END, gap: Gap::Nothing, word: 0 };
        Self { last: nothing, before_last: nothing, brackets: 0, phrases: 0 }
    };

    #[inline]
    pub(super) fn add<A>(&mut self, syntax: &Syntax<'_, A>, seen: Seen) {
        let last = self.last;
        (self.before_last, self.last) = (last, seen);
        let is_landmark = last.word == 0
            && last.gap.max(seen.gap) != Gap::Nothing
            && syntax.closer(last.terminal).is_none();
        let phrase = match seen.gap {
            Gap::LineBreak => 0,
            _ if is_landmark => (self.phrases as u16) << 8 | u16::from(last.terminal as u8),
            _ => self.phrases as u16,
        };
        self.phrases = self.phrases & !0xffff | u64::from(phrase);
        (self.brackets, self.phrases) = match syntax.closer(seen.terminal) {
            Some(closer) if closer == seen.terminal => (self.brackets >> 8, self.phrases >> 16),
            Some(_) => (self.brackets << 8 | u64::from(seen.terminal as u8), self.phrases << 16),
            None => (self.brackets, self.phrases),
        };
    }

    /// A number for the last two keywords or signs that stand apart, on this line and in this bracket.
    ///
    /// In `a.b = c.d(e, f) + g` they are `=` and `+`.
    pub(super) fn phrase(&self) -> u32 {
        (self.phrases as u16).into()
    }

    /// A number for the innermost open bracket.
    pub(super) fn bracket(&self) -> u32 {
        (self.brackets as u8).into()
    }
}
