//! Passing over a run of bytes many at a time, for DFA states that loop on themselves.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;
pub(super) mod word;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use neon as widest;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2 as widest;
#[cfg(not(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "x86_64", target_feature = "sse2"),
)))]
use word as widest;

/// The bytes that a run consists of, as inclusive ranges of ASCII.
#[derive(Clone, Copy, Debug)]
pub enum Run<'t> {
    /// Bytes in these ranges.
    Within(&'t [(u8, u8)]),
    /// Bytes in none of these ranges, which includes all that are not ASCII.
    Outside(&'t [(u8, u8)]),
}

impl Run<'_> {
    /// The offset at which the run that starts at `offset` ends.
    ///
    /// It is always inlined: the ranges are constants, so the loops over them unroll.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(self, bytes: &[u8], offset: usize) -> usize {
        if cfg!(feature = "portable-scan") {
            self.end_by(bytes, offset, word::run_length)
        } else {
            self.end_by(bytes, offset, widest::run_length)
        }
    }

    #[inline(always)]
    fn end_by<const N: usize>(
        self,
        bytes: &[u8],
        mut offset: usize,
        run_length: impl Fn(&[(u8, u8)], bool, &[u8; N]) -> Option<usize>,
    ) -> usize {
        let (ranges, within) = self.parts();
        while let Some(chunk) = bytes.get(offset..offset + N).and_then(<[u8]>::first_chunk) {
            match run_length(ranges, within, chunk) {
                Some(length) => return offset + length,
                None => offset += N,
            }
        }
        end_bytewise(ranges, within, bytes, offset)
    }

    #[inline(always)]
    fn parts(&self) -> (&[(u8, u8)], bool) {
        match *self {
            Self::Within(ranges) => (ranges, true),
            Self::Outside(ranges) => (ranges, false),
        }
    }
}

#[cold]
#[inline(never)]
fn end_bytewise(ranges: &[(u8, u8)], within: bool, bytes: &[u8], offset: usize) -> usize {
    let in_ranges = |byte: u8| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte));
    offset + bytes.iter().skip(offset).take_while(|&&byte| in_ranges(byte) == within).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec;

    /// Puts every byte at every place of inputs of every length up to a few vectors.
    fn agrees_with_bytewise(end: impl Fn(Run<'_>, &[u8], usize) -> usize) {
        let names: &[_] = &[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')];
        for (run, filler) in [
            (Run::Within(names), b'k'),
            (Run::Within(&[(0, 0x7f)]), 0),
            (Run::Within(&[(0, 0), (0x7f, 0x7f)]), 0x7f),
            (Run::Outside(&[(0, 0x1f), (b'"', b'"'), (b'\\', b'\\')]), 0xe9),
            (Run::Outside(&[]), b'\n'),
        ] {
            let (ranges, within) = run.parts();
            for (len, place) in (1..36).flat_map(|len| (0..len).map(move |place| (len, place))) {
                for byte in 0..=255 {
                    let mut bytes = vec![filler; len];
                    bytes[place] = byte;
                    let offset = len % 3 % (place + 1);
                    let expected = end_bytewise(ranges, within, &bytes, offset);
                    assert_eq!(end(run, &bytes, offset), expected, "{run:?} on {bytes:?}");
                }
            }
        }
    }

    #[test]
    fn words_find_the_end_of_a_run() {
        agrees_with_bytewise(|run, bytes, offset| run.end_by(bytes, offset, word::run_length));
    }

    #[test]
    #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
    fn vectors_find_the_end_of_a_run() {
        // The width is given so that this cannot pass on words.
        agrees_with_bytewise(|run, bytes, offset| {
            run.end_by::<16>(bytes, offset, widest::run_length)
        });
    }
}
