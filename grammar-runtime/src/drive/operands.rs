//! What actions work on: the values and spans of the symbols taken so far.

use crate::span::Span;
use crate::stack::{Capacity, Full, Stack, Storage, mismatch};

/// Where a symbol lies, in a form that still gives the right span when symbols are empty.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The end of the token before the symbol.
    pub before: usize,
    /// The start of its first token, or `usize::MAX` if it has none.
    pub start: usize,
    /// The end of its last token, or `before` if it has none.
    pub end: usize,
}

impl Extent {
    /// The extent of nothing, placed after a token that ends at `offset`.
    #[inline(always)]
    pub fn empty(offset: usize) -> Self {
        Self { before: offset, start: usize::MAX, end: offset }
    }

    /// This symbol and a later one.
    #[inline(always)]
    #[must_use]
    pub fn and(self, later: Self) -> Self {
        Self { before: self.before, start: self.start.min(later.start), end: later.end }
    }

    /// This symbol and all up to `end`. It must not be empty unless they all are.
    #[inline(always)]
    #[must_use]
    pub fn until(self, end: usize) -> Self {
        Self { end, ..self }
    }

    /// The span as users see it.
    #[inline(always)]
    pub fn span(self) -> Span {
        Span::new(self.start.min(self.end), self.end)
    }
}

/// The stacks that generated code pushes and pops. A symbol is on one only if some action asks.
pub struct Operands<'s, V> {
    values: Stack<'s, V>,
    extents: Stack<'s, Extent>,
    pub(crate) last: Span,
}

impl<V> Operands<'_, V> {
    /// Makes room for a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn make_room(&mut self) -> Result<(), Full> {
        self.values.make_room()
    }

    /// Pushes a symbol's value, after a pop or [`Self::make_room`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: V) {
        self.values.refill(value);
    }

    /// Pops a symbol's value, which each of the two functions finds in its variant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop<T>(
        &mut self,
        payload: impl FnOnce(&mut V) -> &mut T,
        by_value: impl FnOnce(V) -> T,
    ) -> T {
        self.values.pop_field(payload, by_value)
    }

    /// The top value, so that a list can grow in place.
    #[inline(always)]
    pub fn top<T>(&mut self, payload: impl FnOnce(&mut V) -> &mut T) -> &mut T {
        payload(self.values.top_mut())
    }

    /// Pushes a symbol's extent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_extent(&mut self, extent: Extent) -> Result<(), Full> {
        self.extents.push(extent)
    }

    /// Pushes the extent of the token that is being shifted, if it `is_kept`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_token_extent(&mut self, is_kept: bool, span: Span) -> Result<(), Full> {
        let extent = Extent { before: self.last.end, start: span.start, end: span.end };
        self.extents.push_if(is_kept, extent)
    }

    /// Pops a symbol's extent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop_extent(&mut self) -> Extent {
        self.extents.pop().unwrap_or_else(|| mismatch())
    }

    /// Pops the extents of `count` symbols, which nothing reads.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn drop_extents(&mut self, count: usize) {
        self.extents.pop_up_to(count);
    }

    /// The span from the start of `first` to the end of the last token shifted.
    #[inline(always)]
    pub fn span_from(&self, first: Extent) -> Span {
        first.until(self.last.end).span()
    }

    /// The top extent, which is to stand for the rule that starts with its symbol.
    #[inline(always)]
    pub fn top_extent(&mut self) -> &mut Extent {
        self.extents.top_mut()
    }

    /// The span of the last token shifted.
    #[inline(always)]
    pub fn last(&self) -> Span {
        self.last
    }
}

/// The memory behind [`Operands`]. The depth of the stack of states bounds its size.
pub(crate) struct OperandStorage<V, Cap: Capacity> {
    values: Storage<V, Cap>,
    extents: Storage<Extent, Cap>,
}

impl<V, Cap: Capacity> OperandStorage<V, Cap> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { values: Storage::new(usize::MAX), extents: Storage::new(usize::MAX) }
    }

    #[inline]
    pub(crate) fn open(&mut self, last: Span) -> Operands<'_, V> {
        Operands { values: self.values.open(), extents: self.extents.open(), last }
    }
}
