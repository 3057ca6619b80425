//! A stack that starts inline and, with `alloc`, moves to the heap when it outgrows that.
//!
//! [`Storage`] owns the entries and can be moved. [`Stack`] is a view of it that already knows
//! where they are, so that a push is one comparison and the view can live in registers.

#![allow(unsafe_code)]

use super::capacity::Capacity;
use core::mem::{self, MaybeUninit};
use core::ops::Range;
use core::ptr::{self, NonNull};
use core::slice;

/// A push found the stack at its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Full;

/// The entries of a stack. The first `header.used` bytes of the slots in use are initialised.
pub(crate) struct Storage<T, Cap: Capacity> {
    inline: MaybeUninit<Cap::Memory<T>>,
    header: Header<T>,
}

struct Header<T> {
    /// The bytes of the entries, and those that they may fill before the stack must grow.
    used: usize,
    usable: usize,
    /// The most entries.
    limit: usize,
    /// While the storage is open, the top at the last [`Stack::mark`], or a lower slot of the room.
    /// No slot below it was ever left unwritten.
    mark: *mut T,
    /// The slots in use, unless this is empty.
    #[cfg(feature = "alloc")]
    heap: alloc::boxed::Box<[MaybeUninit<T>]>,
    #[cfg(not(feature = "alloc"))]
    heap: [MaybeUninit<T>; 0],
    /// While the storage is open, the slots that may be filled. They are only compared with, so
    /// here in memory they leave the registers to what changes with each token.
    room: Range<*mut T>,
}

// SAFETY: `room` and `mark` only point into the storage that owns this header, as a field would.
unsafe impl<T: Send> Send for Header<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Sync> Sync for Header<T> {}

impl<T, Cap: Capacity> Storage<T, Cap> {
    /// The entries that fit inline: none, if they need more alignment than that memory has.
    const INLINE: usize = match align_of::<T>() <= align_of::<Cap::Memory<T>>() {
        true => size_of::<Cap::Memory<T>>() / size_of::<T>(),
        false => 0,
    };

    /// An empty stack that will never hold more than `limit` entries.
    #[inline]
    pub(crate) fn new(limit: usize) -> Self {
        const { assert!(size_of::<T>() > 0, "entries are counted by their addresses") };
        let (room, mark) = (ptr::null_mut()..ptr::null_mut(), ptr::null_mut());
        let usable = Self::INLINE.min(limit) * size_of::<T>();
        let header = Header { used: 0, usable, limit, mark, heap: Default::default(), room };
        Self { inline: MaybeUninit::uninit(), header }
    }

    /// The most entries.
    #[cfg(feature = "alloc")]
    pub(crate) fn limit(&self) -> usize {
        self.header.limit
    }

    #[inline]
    pub(crate) fn open(&mut self) -> Stack<'_, T> {
        let header = &mut self.header;
        let base: *mut T = match header.heap.len() {
            0 if Self::INLINE > 0 => self.inline.as_mut_ptr().cast(),
            _ => header.heap.as_mut_ptr().cast(),
        };
        (header.room, header.mark) = (base..base.wrapping_byte_add(header.usable), base);
        // The view owns the entries until it is dropped, so forgetting it only leaks them.
        Stack { top: base.wrapping_byte_add(mem::take(&mut header.used)), header }
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[T] {
        let base = match self.header.heap.len() {
            0 if Self::INLINE > 0 => self.inline.as_ptr().cast(),
            _ => self.header.heap.as_ptr().cast(),
        };
        // SAFETY: `base` points to the slots in use, of which `used` bytes are initialised.
        unsafe { slice::from_raw_parts(base, self.header.used / size_of::<T>()) }
    }
}

impl<T: Copy, Cap: Capacity> Clone for Storage<T, Cap> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.header.limit);
        // The copy has the same limit and room, so this succeeds.
        _ = copy.open().extend(self.as_slice());
        copy
    }
}

impl<T, Cap: Capacity> Drop for Storage<T, Cap> {
    #[inline]
    fn drop(&mut self) {
        self.open().clear();
    }
}

/// An open [`Storage`]. `top` lies in the header's room or at its end, and the slots below it are
/// initialised.
pub(crate) struct Stack<'s, T> {
    top: *mut T,
    header: &'s mut Header<T>,
}

impl<T> Stack<'_, T> {
    #[inline(always)]
    pub(crate) fn push(&mut self, entry: T) -> Result<(), Full> {
        self.make_room().map(|()| self.refill(entry))
    }

    /// Makes sure that one more entry fits.
    #[inline(always)]
    pub(crate) fn make_room(&mut self) -> Result<(), Full> {
        if self.top == self.header.room.end {
            // SAFETY: the whole room is initialised, and `top` is replaced here.
            self.top = unsafe { self.header.grow() }.ok_or(Full)?.as_ptr();
        }
        Ok(())
    }

    /// Pushes after a pop or [`Self::make_room`]. Nothing here could have to drop `entry`, so the
    /// compiler builds it in its slot, and does not copy it there.
    #[inline(always)]
    pub(crate) fn refill(&mut self, entry: T) {
        if self.top == self.header.room.end {
            mismatch();
        }
        // SAFETY: `top` is a free slot in the room.
        unsafe {
            self.top.write(entry);
            self.top = self.top.add(1);
        }
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.top = self.last_slot()?;
        // SAFETY: the slot was initialised, and no longer counts as such.
        Some(unsafe { self.top.read() })
    }

    /// Pops the field of the top entry that `field` finds, and leaks the rest of the entry.
    ///
    /// Popping a whole enum would load its largest variant, in pieces that straddle those that
    /// were just stored, and a processor stalls on that. But only a field's address shows that the
    /// entry owns it, and one of no size can have any address. So that is left to `by_value`.
    #[inline(always)]
    pub(crate) fn pop_field<F>(
        &mut self,
        field: impl FnOnce(&mut T) -> &mut F,
        by_value: impl FnOnce(T) -> F,
    ) -> F {
        if const { size_of::<F>() == 0 } {
            return self.pop_whole(by_value);
        }
        let slot = self.last_slot().unwrap_or_else(|| mismatch());
        // SAFETY: the slot is initialised, and the view is borrowed.
        let field = ptr::from_mut(field(unsafe { &mut *slot }));
        let offset = field.addr().wrapping_sub(slot.addr());
        assert!(offset <= size_of::<T>() && size_of::<F>() <= size_of::<T>() - offset);
        self.top = slot;
        // SAFETY: a slot lies before the end of the room. Knowing so spares a push its test.
        unsafe { core::hint::assert_unchecked(slot != self.header.room.end) };
        // SAFETY: the field lies within the entry, which owns it and is never used again.
        unsafe { read_by_words(field) }
    }

    /// A function of its own, so that an unoptimised `pop_field` holds no whole entry.
    #[inline]
    fn pop_whole<F>(&mut self, by_value: impl FnOnce(T) -> F) -> F {
        by_value(self.pop().unwrap_or_else(|| mismatch()))
    }

    #[inline(always)]
    pub(crate) fn top_mut(&mut self) -> &mut T {
        // SAFETY: the slot is initialised, and borrowed for as long as the view is.
        unsafe { &mut *self.last_slot().unwrap_or_else(|| mismatch()) }
    }

    #[inline(always)]
    fn last_slot(&self) -> Option<*mut T> {
        // SAFETY: there is a slot below `top`.
        (self.top != self.header.room.start).then(|| unsafe { self.top.sub(1) })
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        // SAFETY: both point into the same slots, and `top` is not the lower.
        unsafe { self.top.offset_from_unsigned(self.header.room.start) }
    }

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[T] {
        // SAFETY: the slots below `top` are initialised.
        unsafe { slice::from_raw_parts(self.header.room.start, self.len()) }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn as_mut_slice(&mut self) -> &mut [T] {
        // SAFETY: the slots below `top` are initialised, and borrowed for as long as the view is.
        unsafe { slice::from_raw_parts_mut(self.header.room.start, self.len()) }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        let entries = ptr::slice_from_raw_parts_mut(self.header.room.start, self.len());
        self.top = self.header.room.start;
        // SAFETY: the entries are initialised, and no longer count as such.
        unsafe { ptr::drop_in_place(entries) }
    }
}

impl<T: Copy> Stack<'_, T> {
    pub(crate) fn extend(&mut self, entries: &[T]) -> Result<(), Full> {
        entries.iter().try_for_each(|&entry| self.push(entry))
    }

    /// Pushes `entry` if it `is_wanted`, with no branch on that.
    #[inline(always)]
    pub(crate) fn push_if(&mut self, is_wanted: bool, entry: T) -> Result<(), Full> {
        if self.make_room().is_err() {
            return if is_wanted { Err(Full) } else { Ok(()) };
        }
        // SAFETY: `top` is a free slot in the room.
        unsafe {
            self.top.write(entry);
            self.top = self.top.add(is_wanted.into());
        }
        Ok(())
    }

    /// Starts to watch for entries that are popped from below the present top.
    #[inline(always)]
    pub(crate) fn mark(&mut self) {
        self.header.mark = self.top;
    }

    /// Lowers the mark to the top, if that is below it, and gives the slots between the two.
    #[inline(always)]
    pub(crate) fn lower_mark(&mut self) -> &[T] {
        let popped = self.header.mark.addr().saturating_sub(self.top.addr()) / size_of::<T>();
        self.header.mark = self.header.mark.min(self.top);
        // SAFETY: slots below the mark have been written, and popping a `Copy` entry leaves it
        // there. Entries move to a larger room only when the old one is full, and then all do.
        unsafe { slice::from_raw_parts(self.top, popped) }
    }

    /// Drops the entries above the mark.
    pub(crate) fn truncate_to_mark(&mut self) {
        self.top = self.top.min(self.header.mark);
    }

    /// Pops entries for as long as `is_done_with` holds for the top one.
    pub(crate) fn pop_while(&mut self, is_done_with: impl Fn(&T) -> bool) {
        while self.as_slice().last().is_some_and(&is_done_with) {
            self.pop();
        }
    }

    /// Removes `count` entries, or all if there are fewer.
    #[inline(always)]
    pub(crate) fn pop_up_to(&mut self, count: usize) {
        let bytes = self.top.addr() - self.header.room.start.addr();
        self.top = self.top.wrapping_byte_sub(bytes.min(count.saturating_mul(size_of::<T>())));
    }

    /// Keeps at most the first `len` entries.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.top = self.header.room.start.wrapping_add(len.min(self.len()));
    }

    /// Removes `count` entries and gives the one that is then on top, if there are more than that.
    #[inline(always)]
    pub(crate) fn uncover(&mut self, count: usize) -> Option<T> {
        let bytes = self.top.addr() - self.header.room.start.addr();
        // SAFETY: there are more than `count` entries.
        (bytes > count.saturating_mul(size_of::<T>())).then(|| unsafe {
            self.top = self.top.sub(count);
            self.top.sub(1).read()
        })
    }
}

impl<T> Drop for Stack<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.header.used = self.top.addr() - self.header.room.start.addr();
    }
}

impl<T> Header<T> {
    /// Moves the entries to a larger room, and gives the slot after them.
    ///
    /// The C convention tells callers that it never unwinds. Without that, the parser's loop keeps
    /// its variables in memory for the sake of these calls.
    ///
    /// # Safety
    /// All of the room must be initialised, and no pointer into it be used after a success.
    #[cfg(feature = "alloc")]
    #[cold]
    #[inline(never)]
    unsafe extern "C" fn grow(&mut self) -> Option<NonNull<T>> {
        let len = self.usable / size_of::<T>();
        if len >= self.limit {
            return None;
        }
        let least = (1024 / size_of::<T>()).max(4);
        let slots = len.saturating_mul(2).max(least).min(self.limit);
        let mut heap = alloc::boxed::Box::<[T]>::new_uninit_slice(slots);
        // SAFETY: the new block is separate from the old one, and has more than `len` slots.
        unsafe { ptr::copy_nonoverlapping(self.room.start, heap.as_mut_ptr().cast(), len) };
        (self.heap, self.usable) = (heap, slots * size_of::<T>());
        let base = self.heap.as_mut_ptr().cast::<T>();
        self.mark = base.wrapping_byte_add(self.mark.addr() - self.room.start.addr());
        self.room = base..base.wrapping_add(slots);
        NonNull::new(base.wrapping_add(len))
    }

    #[cfg(not(feature = "alloc"))]
    #[inline(always)]
    unsafe fn grow(&mut self) -> Option<NonNull<T>> {
        None
    }
}

/// [`ptr::read`], but a word at a time for a value of a few words.
///
/// Such a value has just been stored field by field, and a vector load across two stores stalls.
///
/// # Safety
/// As for [`ptr::read`].
#[inline(always)]
unsafe fn read_by_words<F>(from: *const F) -> F {
    type Word = MaybeUninit<usize>;
    let words = size_of::<F>() / size_of::<Word>();
    if align_of::<F>() != size_of::<Word>() || !(3..=8).contains(&words) {
        // SAFETY: the caller vouches for `from`.
        return unsafe { from.read() };
    }
    let mut copy = MaybeUninit::<F>::uninit();
    let (from, to) = (from.cast::<Word>(), copy.as_mut_ptr().cast::<Word>());
    // SAFETY: by its alignment, `F` is exactly `words` aligned words, and a `Word` holds any bytes.
    unsafe {
        for index in 0..words {
            // Being volatile keeps the loads from being merged.
            to.add(index).write(from.add(index).read_volatile());
        }
        copy.assume_init()
    }
}

/// The values on the stack are not those that the tables promise, which only a bug here can cause.
///
/// It aborts. Were it to unwind, each value in hand would need a place in memory to be dropped from.
#[cold]
#[inline(never)]
pub extern "C" fn mismatch() -> ! {
    panic!("the parser's tables do not match its values")
}
