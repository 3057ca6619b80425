//! Keywords, found by a perfect hash once the pattern for names has matched.
//!
//! Spelled out in the DFA they would cost a hard-to-predict branch for each letter of each name.

use crate::{span::Span, token::TerminalIndex};
use core::hint::select_unpredictable;

/// A hash table without collisions, made by hash and displace (Pagh).
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'t> {
    /// The multiplier of [`Keyword::hash`].
    pub seed: u64,
    /// How far each bucket's keywords are moved. The length is a power of two.
    pub displacements: &'t [u16],
    /// The keywords, in lower case if `ignore_case`. The length is a power of two.
    pub slots: &'t [Keyword],
    /// Whether any keyword is longer than eight bytes.
    pub wide: bool,
    /// Whether ASCII letters match in either case.
    pub ignore_case: bool,
}

/// One slot of [`Keywords`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keyword {
    words: [u64; 2],
    /// Its length, and its terminal in the top 15 bits. The choice of that terminal would get a
    /// branch if it were loaded apart, or if the compiler thought that it could be `NONE`.
    tag: u32,
}

impl Keyword {
    /// The most bytes in a keyword. A longer literal stays in the DFA.
    pub const MAX_LEN: usize = 16;
    /// A free slot. It matches nothing, as no token is empty.
    pub const FREE: Self = Self::new(b"", 0);

    /// The slot that makes `text` a `terminal`.
    pub const fn new(text: &[u8], terminal: TerminalIndex) -> Self {
        // The compiler interprets this, and takes longer over the standard library's copy.
        let (mut both, mut rest) = (0, text);
        while let [before @ .., last] = rest {
            (both, rest) = (both << 8 | *last as u128, before);
        }
        let tag = text.len() as u32 | (terminal as u32) << 17;
        Self { words: [both as u64, (both >> 64) as u64], tag }
    }

    /// A table that is free but for `keywords`, each of which comes with its slot.
    pub const fn table<const SLOTS: usize>(mut keywords: &[(usize, Self)]) -> [Self; SLOTS] {
        let mut slots = [Self::FREE; SLOTS];
        while let [(slot, keyword), rest @ ..] = keywords {
            (slots[*slot], keywords) = (*keyword, rest);
        }
        slots
    }

    /// The keyword's bucket, and its slot before displacement, given how many there are of each.
    #[inline(always)]
    pub fn hash(&self, seed: u64, buckets: usize, slots: usize) -> (usize, usize) {
        let mixed = self.words[0] ^ self.words[1].wrapping_mul(seed).rotate_left(29);
        // Only the high bits of a product depend on every bit of the text.
        let high = (mixed.wrapping_mul(seed) >> 32) * slots as u64;
        (((high as u32 as u64 * buckets as u64) >> 32) as usize, (high >> 32) as usize)
    }
}

impl Keywords<'_> {
    /// The keyword at `span`, or else the terminal `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], span: Span, name: TerminalIndex) -> TerminalIndex {
        let len = span.end - span.start;
        let both = match bytes.get(span.start..).and_then(<[u8]>::first_chunk) {
            Some(window) => u128::from_le_bytes(*window),
            None => padded(bytes, span),
        };
        let mut words = [both as u64 & low_bytes(len), 0];
        if self.wide {
            words[1] = (both >> 64) as u64 & low_bytes(len.saturating_sub(8));
        }
        if self.ignore_case {
            words = words.map(lower_case);
        }
        let text = Keyword { words, ..Keyword::FREE };
        let (bucket, slot) = text.hash(self.seed, self.displacements.len(), self.slots.len());
        let slot = (slot + usize::from(self.displacements[bucket])) & (self.slots.len() - 1);
        let found = &self.slots[slot];
        let mut difference =
            (found.words[0] ^ words[0]) | (usize::from(found.tag as u16) ^ len) as u64;
        if self.wide {
            difference |= found.words[1] ^ words[1];
        }
        select_unpredictable(difference == 0, (found.tag >> 17) as TerminalIndex, name)
    }
}

#[cold]
fn padded(bytes: &[u8], span: Span) -> u128 {
    let mut window = [0; Keyword::MAX_LEN];
    window[..span.len()].copy_from_slice(&bytes[span.range()]);
    u128::from_le_bytes(window)
}

/// A mask for the first `count` bytes of a word.
#[inline(always)]
fn low_bytes(count: usize) -> u64 {
    const MASKS: [u64; 9] = {
        let mut masks = [u64::MAX; 9];
        let mut count = 0;
        while count < 8 {
            masks[count] = (1 << (8 * count)) - 1;
            count += 1;
        }
        masks
    };
    MASKS[count.min(8)]
}

#[inline(always)]
fn lower_case(word: u64) -> u64 {
    word | super::run::word::bytes_between(word, b'A', b'Z') >> 2
}
