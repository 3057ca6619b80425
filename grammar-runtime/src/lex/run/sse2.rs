//! Sixteen bytes at a time, with the vector instructions that every x86-64 processor has.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8, _mm_setzero_si128,
};

/// How many bytes of `chunk` are `within` the `ranges`, or else outside them, unless all are.
#[inline(always)]
pub(super) fn run_length(ranges: &[(u8, u8)], within: bool, chunk: &[u8; 16]) -> Option<usize> {
    // SAFETY: this module is compiled only where SSE2 is enabled. The one load is unaligned, and
    // reads exactly the sixteen bytes of `chunk`.
    let hits = unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut hits = _mm_setzero_si128();
        for &(low, high) in ranges {
            let in_range = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                // SSE2 compares only signed bytes, so move the range to start at the least one.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8((0x80 - low) as i8));
                _mm_cmplt_epi8(moved, _mm_set1_epi8((high - low).wrapping_add(0x81) as i8))
            };
            hits = _mm_or_si128(hits, in_range);
        }
        _mm_movemask_epi8(hits) as u32
    };
    let stops = if within { hits ^ 0xffff } else { hits };
    (stops != 0).then(|| stops.trailing_zeros() as usize)
}
