//! Arrays of numbers stored as byte strings.

/// Little-endian `u16`s. A byte string is one token for the compiler, where an array is thousands.
#[derive(Clone, Copy, Debug)]
pub struct Words<'t>(&'t [[u8; 2]]);

impl<'t> Words<'t> {
    /// Views `bytes` as words.
    pub const fn new(bytes: &'t [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    // These call nothing of the standard library. Unoptimised, such calls would take most of the
    // time of a parse.

    #[inline(always)]
    pub(crate) const fn at(self, index: usize) -> u16 {
        let [low, high] = self.0[index];
        low as u16 | (high as u16) << 8
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Option<u16> {
        if index < self.len() { Some(self.at(index)) } else { None }
    }

    /// Words `2 * index` and the next as one number, the low half first.
    #[inline(always)]
    pub(crate) fn wide_at(self, index: usize) -> u32 {
        self.at(2 * index) as u32 | (self.at(2 * index + 1) as u32) << 16
    }

    /// One of the records of `N` words each that these are.
    #[inline(always)]
    pub(crate) fn record<const N: usize>(self, index: usize) -> Option<[u16; N]> {
        // In this form, the test covers those of the words.
        if index > u32::MAX as usize / N || N * index + N > self.len() {
            return None;
        }
        let (mut record, mut word) = ([0; N], 0);
        while word < N {
            record[word] = self.at(N * index + word);
            word += 1;
        }
        Some(record)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }
}
