//! The allocator of the race: the system's, which can be watched, or give way to an arena.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// Enough for the tree of any file. Only the pages that are used take memory.
const ARENA_BYTES: usize = 1 << 30;

/// A program that calls the functions here must make this its `#[global_allocator]`.
pub struct Allocator;

#[derive(Clone, Copy)]
enum Mode {
    System,
    /// With the size of the largest block so far.
    Watching(usize),
    /// With the first free byte, and how many are left.
    Arena(*mut u8, usize),
}

thread_local! {
    static MODE: Cell<Mode> = const { Cell::new(Mode::System) };
    static ARENA: *mut u8 = Box::leak(Box::<[u8]>::new_uninit_slice(ARENA_BYTES)).as_mut_ptr().cast();
}

/// The size of the largest block that `run` asks for.
pub fn largest_block<T>(run: impl FnOnce() -> T) -> usize {
    MODE.set(Mode::Watching(0));
    drop(run());
    match MODE.replace(Mode::System) {
        Mode::Watching(largest) => largest,
        _ => unreachable!("no job changes the mode"),
    }
}

/// Calls `run` with all its blocks taken from an arena, which is then freed at once.
///
/// # Safety
/// No block that `run` allocates or grows may be used after it, and it must not unwind.
pub unsafe fn in_arena(run: impl FnOnce() -> bool) -> bool {
    MODE.set(Mode::Arena(ARENA.with(|start| *start), ARENA_BYTES));
    let outcome = run();
    MODE.set(Mode::System);
    outcome
}

/// A block of the arena, which is null if that is full, or none if the system is to be asked.
#[inline]
fn take(layout: Layout) -> Option<*mut u8> {
    match MODE.get() {
        Mode::System => None,
        Mode::Watching(largest) => {
            MODE.set(Mode::Watching(largest.max(layout.size())));
            None
        }
        Mode::Arena(free, left) => {
            let padding = free.align_offset(layout.align());
            let Some(left) = left.checked_sub(padding.saturating_add(layout.size())) else {
                return Some(std::ptr::null_mut());
            };
            MODE.set(Mode::Arena(free.wrapping_add(padding + layout.size()), left));
            Some(free.wrapping_add(padding))
        }
    }
}

// SAFETY: calls are passed on unchanged, or get aligned parts of the arena that do not overlap.
// Those never reach the system, as they are gone before the mode changes.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        take(layout).unwrap_or_else(|| unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let Some(new) = take(unsafe { Layout::from_size_align_unchecked(size, layout.align()) })
        else {
            return unsafe { System.realloc(block, layout, size) };
        };
        if !new.is_null() {
            unsafe { new.copy_from_nonoverlapping(block, size.min(layout.size())) };
        }
        new
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !matches!(MODE.get(), Mode::Arena(..)) {
            unsafe { System.dealloc(block, layout) }
        }
    }
}
