//! A stack that starts inline and, with `alloc`, moves to the heap when it outgrows that.
//!
//! [`Storage`] owns the entries and can be moved. [`Stack`] is a view of it that already knows
//! where they are, so that a push is one comparison and the view can live in registers.

#![allow(unsafe_code)]

use core::mem::{self, MaybeUninit};
use core::{ptr, slice};

/// A push found the stack at its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Full;

/// How many entries are held inline. A type, because a generic constant cannot size an array.
pub trait Capacity: sealed::Sealed {
    /// `[T; Self::LEN]`.
    type Array<T>;
    /// The number of entries.
    const LEN: usize;
}

/// Room for `N` entries.
pub struct Inline<const N: usize>;

impl<const N: usize> Capacity for Inline<N> {
    type Array<T> = [T; N];
    const LEN: usize = N;
}

mod sealed {
    /// The unsafe code trusts `Capacity`, so nobody else may implement it.
    pub trait Sealed {}
    impl<const N: usize> Sealed for super::Inline<N> {}
}

/// The entries of a stack. The first `header.len` slots in use are initialised.
pub(crate) struct Storage<T, C: Capacity> {
    inline: MaybeUninit<C::Array<T>>,
    header: Header<T>,
}

struct Header<T> {
    len: usize,
    limit: usize,
    /// The slots in use, unless this is empty.
    #[cfg(feature = "alloc")]
    heap: alloc::boxed::Box<[MaybeUninit<T>]>,
    #[cfg(not(feature = "alloc"))]
    heap: [MaybeUninit<T>; 0],
}

impl<T, C: Capacity> Storage<T, C> {
    /// An empty stack that will never hold more than `limit` entries.
    #[inline]
    pub(crate) fn new(limit: usize) -> Self {
        let header = Header { len: 0, limit, heap: Default::default() };
        Self { inline: MaybeUninit::uninit(), header }
    }

    #[inline]
    pub(crate) fn open(&mut self) -> Stack<'_, T> {
        let header = &mut self.header;
        let (base, slots) = match header.heap.len() {
            0 => (self.inline.as_mut_ptr().cast(), C::LEN),
            slots => (header.heap.as_mut_ptr().cast(), slots),
        };
        // The view owns the entries until it is dropped, so forgetting it only leaks them.
        Stack { base, len: mem::take(&mut header.len), room: slots.min(header.limit), header }
    }

    pub(crate) fn as_slice(&self) -> &[T] {
        let base = match self.header.heap.len() {
            0 => self.inline.as_ptr().cast(),
            _ => self.header.heap.as_ptr().cast(),
        };
        // SAFETY: `base` points to the slots in use, of which `len` are initialised.
        unsafe { slice::from_raw_parts(base, self.header.len) }
    }
}

impl<T: Copy, C: Capacity> Clone for Storage<T, C> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.header.limit);
        let mut stack = copy.open();
        // The copy has the same limit and room, so every push succeeds.
        self.as_slice().iter().for_each(|&entry| _ = stack.push(entry));
        drop(stack);
        copy
    }
}

impl<T, C: Capacity> Drop for Storage<T, C> {
    #[inline]
    fn drop(&mut self) {
        let mut stack = self.open();
        let entries = ptr::slice_from_raw_parts_mut(stack.base, mem::take(&mut stack.len));
        // SAFETY: the entries are initialised, and with `len` at zero nothing reads them again.
        unsafe { ptr::drop_in_place(entries) }
    }
}

/// An open [`Storage`]. `base` points to at least `room` slots, the first `len` initialised.
pub(crate) struct Stack<'s, T> {
    base: *mut T,
    len: usize,
    room: usize,
    header: &'s mut Header<T>,
}

impl<T> Stack<'_, T> {
    #[inline(always)]
    pub(crate) fn push(&mut self, entry: T) -> Result<(), Full> {
        self.push_with(|| entry)
    }

    /// Finds the room first, so that a large entry is built in its slot and not copied there.
    #[inline(always)]
    pub(crate) fn push_with(&mut self, entry: impl FnOnce() -> T) -> Result<(), Full> {
        if self.len == self.room {
            // SAFETY: all `room` slots at `base` are initialised, and `base` is replaced here.
            (self.base, self.room) = unsafe { self.header.grow(self.base, self.len) }?;
        }
        // SAFETY: `len` is now below `room`.
        unsafe { self.base.add(self.len).write(entry()) };
        self.len += 1;
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> T {
        self.len = self.len.checked_sub(1).unwrap_or_else(|| underflow());
        // SAFETY: the slot was initialised, and no longer counts as such.
        unsafe { self.base.add(self.len).read() }
    }

    #[inline(always)]
    pub(crate) fn top_mut(&mut self) -> &mut T {
        let top = self.len.checked_sub(1).unwrap_or_else(|| underflow());
        // SAFETY: the slot is initialised, and borrowed for as long as the view is.
        unsafe { &mut *self.base.add(top) }
    }

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[T] {
        // SAFETY: the first `len` slots are initialised.
        unsafe { slice::from_raw_parts(self.base, self.len) }
    }
}

impl<T: Copy> Stack<'_, T> {
    /// Pops entries for as long as `is_done_with` holds for the top one.
    pub(crate) fn pop_while(&mut self, is_done_with: impl Fn(&T) -> bool) {
        while self.as_slice().last().is_some_and(&is_done_with) {
            self.pop();
        }
    }

    /// Removes `count` entries, and gives the one that is then on top.
    #[inline(always)]
    pub(crate) fn uncover(&mut self, count: usize) -> T {
        if count >= self.len {
            underflow();
        }
        self.len -= count;
        *self.top_mut()
    }
}

impl<T> Drop for Stack<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.header.len = self.len;
    }
}

impl<T> Header<T> {
    /// Moves the entries to a larger block, and gives its address and size.
    ///
    /// # Safety
    /// `base` must point to `len` initialised entries, and not be used again after a success.
    #[cfg(feature = "alloc")]
    #[cold]
    #[inline(never)]
    unsafe fn grow(&mut self, base: *mut T, len: usize) -> Result<(*mut T, usize), Full> {
        if len >= self.limit {
            return Err(Full);
        }
        let slots = len.saturating_mul(2).max(16).min(self.limit);
        let mut heap = alloc::boxed::Box::<[T]>::new_uninit_slice(slots);
        // SAFETY: the new block is separate from the old one, and has more than `len` slots.
        unsafe { ptr::copy_nonoverlapping(base, heap.as_mut_ptr().cast(), len) };
        self.heap = heap;
        Ok((self.heap.as_mut_ptr().cast(), slots))
    }

    #[cfg(not(feature = "alloc"))]
    #[inline(always)]
    unsafe fn grow(&mut self, _: *mut T, _: usize) -> Result<(*mut T, usize), Full> {
        Err(Full)
    }
}

#[cold]
#[inline(never)]
fn underflow() -> ! {
    panic!("the parser's tables do not match its stack")
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::rc::Rc;

    #[test]
    fn refuses_a_push_past_the_limit() {
        let mut storage = Storage::<u8, Inline<8>>::new(2);
        let mut stack = storage.open();
        assert_eq!([stack.push(1), stack.push(2), stack.push(3)], [Ok(()), Ok(()), Err(Full)]);
        assert_eq!(stack.as_slice(), [1, 2]);
    }

    #[test]
    fn spills_only_with_alloc_and_drops_each_entry_once() {
        let entry = Rc::new(());
        let mut storage = Storage::<_, Inline<4>>::new(100);
        let pushed = (0..200).filter(|_| storage.open().push(entry.clone()).is_ok()).count();
        assert_eq!(pushed, if cfg!(feature = "alloc") { 100 } else { 4 });
        let mut moved = storage;
        drop(moved.open().pop());
        assert_eq!(Rc::strong_count(&entry), pushed);
        drop(moved);
        assert_eq!(Rc::strong_count(&entry), 1);
    }

    #[test]
    #[should_panic = "do not match"]
    fn panics_on_underflow() {
        Storage::<u8, Inline<4>>::new(4).open().pop();
    }
}
