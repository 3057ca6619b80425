//! Sixteen bytes at a time, with the vector instructions of 64-bit Arm.

#![allow(unsafe_code)]

use core::arch::aarch64::{
    vceqq_u8, vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8,
    vreinterpretq_u16_u8, vshrn_n_u16, vsubq_u8,
};

/// How many bytes of `chunk` are `within` the `ranges`, or else outside them, unless all are.
#[inline(always)]
pub(super) fn run_length(ranges: &[(u8, u8)], within: bool, chunk: &[u8; 16]) -> Option<usize> {
    // SAFETY: this module is compiled only where NEON is enabled. The one load needs no alignment,
    // and reads exactly the sixteen bytes of `chunk`.
    let hits = unsafe {
        let bytes = vld1q_u8(chunk.as_ptr());
        let mut hits = vdupq_n_u8(0);
        for &(low, high) in ranges {
            let in_range = if low == high {
                vceqq_u8(bytes, vdupq_n_u8(low))
            } else {
                // A byte below the range wraps round to above it.
                vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(low)), vdupq_n_u8(high - low))
            };
            hits = vorrq_u8(hits, in_range);
        }
        // No instruction gathers one bit from each byte. Narrowing each pair of bytes to its middle
        // eight bits gathers four.
        let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(hits));
        vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles))
    };
    let stops = if within { !hits } else { hits };
    (stops != 0).then(|| stops.trailing_zeros() as usize / 4)
}
