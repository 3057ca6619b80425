//! Eight bytes at a time, in an ordinary register.

const ONES: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = ONES * 0x80;

/// How many bytes of `chunk` are `within` the `ranges`, or else outside them, unless all are.
#[inline(always)]
pub(super) fn run_length(ranges: &[(u8, u8)], within: bool, chunk: &[u8; 8]) -> Option<usize> {
    let word = u64::from_le_bytes(*chunk);
    let mut hits = 0;
    for &(low, high) in ranges {
        hits |= bytes_between(word, low, high);
    }
    let stops = if within { hits ^ HIGH_BITS } else { hits };
    (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
}

/// The high bit of each byte of `word` that lies in the ASCII range `low..=high`.
#[inline(always)]
pub(in crate::lex) fn bytes_between(word: u64, low: u8, high: u8) -> u64 {
    // With the high bits cleared, no sum carries into the next byte.
    let ascii = word & !HIGH_BITS;
    let at_least_low = ascii + ONES * u64::from(0x80 - low);
    let above_high = ascii + ONES * u64::from(0x7f - high);
    at_least_low & !above_high & !word & HIGH_BITS
}
