//! Arrays of numbers stored as byte strings.

/// Little-endian `u16`s. A byte string is one token for the compiler, where an array is thousands.
#[derive(Clone, Copy, Debug)]
pub struct Words<'t>(&'t [[u8; 2]]);

impl<'t> Words<'t> {
    /// Views `bytes` as words.
    pub const fn new(bytes: &'t [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Option<u16> {
        self.0.get(index).copied().map(u16::from_le_bytes)
    }

    /// Words `2 * index` and the next as one number, the low half first.
    #[inline(always)]
    pub(crate) fn wide_at(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0.as_flattened().as_chunks().0[index])
    }

    /// One of the records of `N` words each that these are.
    #[inline(always)]
    pub(crate) fn record<const N: usize>(self, index: usize) -> Option<[u16; N]> {
        let words: &[[u8; 2]; N] = self.0.as_chunks().0.get(index)?;
        // Unoptimised, `map` would take most of the time of a parse.
        let (mut record, mut word) = ([0; N], 0);
        while word < N {
            record[word] = u16::from_le_bytes(words[word]);
            word += 1;
        }
        Some(record)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }
}
