//! The two kinds of input that the built-in lexer reads.

use crate::span::Span;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// What a grammar parses: `str`, or `[u8]` under `#![input(bytes)]`.
pub trait Input: sealed::Sealed + 'static {
    /// What a document keeps it in: `String` or `Vec<u8>`.
    #[cfg(feature = "alloc")]
    type Owned: core::borrow::Borrow<Self> + Clone + Send + Sync;

    #[doc(hidden)]
    const IS_TEXT: bool;

    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    fn splice(whole: &mut Self::Owned, span: Span, new: &Self);

    #[doc(hidden)]
    fn as_bytes(&self) -> &[u8];

    #[doc(hidden)]
    fn slice(&self, span: Span) -> &Self;

    /// The code point or byte at `offset`, and its length in bytes.
    #[doc(hidden)]
    fn unit_at(&self, offset: usize) -> Option<(u32, usize)>;

    /// Whether the input can be cut at `offset`.
    #[doc(hidden)]
    fn is_boundary(&self, offset: usize) -> bool;

    /// Where the first token may start.
    #[doc(hidden)]
    fn first_offset(&self) -> usize;
}

impl Input for str {
    #[cfg(feature = "alloc")]
    type Owned = alloc::string::String;

    const IS_TEXT: bool = true;

    #[cfg(feature = "alloc")]
    #[inline]
    fn splice(whole: &mut Self::Owned, span: Span, new: &Self) {
        whole.replace_range(span.range(), new);
    }

    #[inline]
    fn as_bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn slice(&self, span: Span) -> &Self {
        &self[span.range()]
    }

    #[inline]
    fn unit_at(&self, offset: usize) -> Option<(u32, usize)> {
        match *self.as_bytes().get(offset)? {
            ascii @ ..0x80 => Some((ascii.into(), 1)),
            _ => self[offset..].chars().next().map(|c| (c.into(), c.len_utf8())),
        }
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline]
    fn first_offset(&self) -> usize {
        if self.as_bytes().starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
    }
}

impl Input for [u8] {
    #[cfg(feature = "alloc")]
    type Owned = alloc::vec::Vec<u8>;

    const IS_TEXT: bool = false;

    #[cfg(feature = "alloc")]
    #[inline]
    fn splice(whole: &mut Self::Owned, span: Span, new: &Self) {
        whole.splice(span.range(), new.iter().copied());
    }

    #[inline]
    fn as_bytes(&self) -> &[u8] {
        self
    }

    #[inline]
    fn slice(&self, span: Span) -> &Self {
        &self[span.range()]
    }

    #[inline]
    fn unit_at(&self, offset: usize) -> Option<(u32, usize)> {
        self.get(offset).map(|&byte| (byte.into(), 1))
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn first_offset(&self) -> usize {
        0
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}
