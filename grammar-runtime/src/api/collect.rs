//! Collecting repetitions.

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;

/// Stands in for `Vec` without `alloc`, so that the compiler can say what is missing.
#[cfg(not(feature = "alloc"))]
pub struct Vec<T>(core::marker::PhantomData<T>);

/// The collection of a repetition that names none.
#[diagnostic::on_unimplemented(
    message = "this repetition is collected into a `Vec`, which needs the `alloc` feature of grammar-runtime",
    label = "turn that feature on, or collect into another type: `xs:item* as Collection`"
)]
pub trait List<T> {
    /// A list of nothing.
    fn empty() -> Self;
    /// A list of one item.
    fn single(item: T) -> Self;
    /// Adds an item.
    fn append(&mut self, item: T);
}

#[cfg(feature = "alloc")]
impl<T> List<T> for Vec<T> {
    #[inline(always)]
    fn empty() -> Self {
        Self::new()
    }

    #[inline(always)]
    fn single(item: T) -> Self {
        // The room that a first `push` would make, without the detour through growing.
        let mut list = Self::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
        list.push(item);
        list
    }

    #[inline(always)]
    fn append(&mut self, item: T) {
        // With nothing between here and the push that could unwind, `item` stays in registers.
        if self.len() == self.capacity() {
            grow(self);
            if self.len() == self.capacity() {
                crate::stack::mismatch();
            }
        }
        self.push(item);
    }
}

/// The C convention tells callers that this never unwinds.
#[cfg(feature = "alloc")]
#[inline(never)]
extern "C" fn grow<T>(list: &mut Vec<T>) {
    list.reserve(1);
}

/// Adds an item to a collection named with `as`.
#[inline(always)]
pub fn extend<T, C: Extend<T>>(collection: &mut C, item: T) {
    collection.extend(core::iter::once(item));
}
