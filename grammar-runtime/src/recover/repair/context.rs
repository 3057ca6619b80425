//! A token as habits see it, and the little that they remember of the tokens before it.

use crate::drive::{PUNCTUATION_WEIGHT, Syntax, VALUE_WEIGHT};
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
    /// Whether that is one blank, without which it would run together with the word before it.
    pub(super) is_gap_needed: bool,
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
        let word = if own.is_empty() || is_fixed(syntax, terminal) {
            0
        } else {
            hash_of_word(&text[span.start..], own.len())
        };
        let is_gap_needed = matches!(
            text.get(span.start.wrapping_sub(2)..=span.start),
            Some(&[before, b' ', first]) if is_in_word(before) & is_in_word(first)
        );
        Self { terminal, gap, is_gap_needed, word }
    }

    /// A token that is put in where the text has this `gap`.
    pub(super) fn inserted(terminal: TerminalIndex, gap: Gap, starts_line: bool) -> Self {
        let gap = if gap == Gap::LineBreak && !starts_line { Gap::Nothing } else { gap };
        Self { terminal, gap, is_gap_needed: false, word: 0 }
    }
}

#[inline]
pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Whether every token of `terminal` is the same.
pub(super) fn is_fixed<A>(syntax: &Syntax<'_, A>, terminal: TerminalIndex) -> bool {
    let weight = syntax.recovery.weights.get(usize::from(terminal));
    weight.is_some_and(|weight| (1..VALUE_WEIGHT).contains(weight))
}

/// A hash of the length of a word, its first eight bytes and its last. It is never zero.
///
/// A loop over the bytes would mostly be mispredicted. `rest` is the text from the word on.
#[inline]
fn hash_of_word(rest: &[u8], len: usize) -> u32 {
    let first = match rest.first_chunk() {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => rest.iter().rfold(0, |first, &byte| first << 8 | u64::from(byte)),
    };
    let first = first << (8 * 8usize.saturating_sub(len));
    mix(mix(first as u32, (first >> 32) as u32), (len as u32) << 8 | u32::from(rest[len - 1]))
        .max(1)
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
    /// A bit for each of those, and two bytes each: see the methods.
    signs: u16,
    phrases: u64,
    callers: u64,
}

impl Context {
    pub(super) const START: Self = {
        let nothing = Seen { terminal: END, gap: Gap::Nothing, is_gap_needed: false, word: 0 };
        Self { last: nothing, before_last: nothing, brackets: 0, signs: 0, phrases: 0, callers: 0 }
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
        match syntax.closer(seen.terminal) {
            Some(closer) if closer == seen.terminal => {
                self.brackets >>= 8;
                self.signs >>= 1;
                self.phrases >>= 16;
                self.callers >>= 16;
            }
            Some(closer) => {
                let is_sign = syntax.recovery.weights[usize::from(closer)] == PUNCTUATION_WEIGHT;
                let caller =
                    mix(last.word, u32::from(last.terminal) << 16 | u32::from(seen.terminal));
                self.brackets = self.brackets << 8 | u64::from(seen.terminal as u8);
                self.signs = self.signs << 1 | u16::from(is_sign);
                self.phrases <<= 16;
                self.callers = self.callers << 16 | u64::from(caller as u16);
            }
            None => {}
        }
    }

    /// Whether the innermost open bracket is a sign, and no word such as `do`.
    pub(super) fn is_in_signs(&self) -> bool {
        self.signs & 1 == 1
    }

    /// A number for that bracket together with the token before it, such as `print(`.
    pub(super) fn caller(&self) -> u32 {
        (self.callers as u16).into()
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
