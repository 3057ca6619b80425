//! What a parser keeps for its forks, in a form that costs a grammar without any no code.

use crate::automaton::Ties;
use crate::fork::Region;
use alloc::{boxed::Box, vec::Vec};
use core::mem::ManuallyDrop;

#[derive(Clone)]
pub(super) struct ForkMemory<V> {
    pub(super) ties: Ties,
    /// Whether the next token must come here: a region is open, `starts` are kept, or it is a soft
    /// keyword that forks.
    pub(super) is_in_use: bool,
    /// It is empty until [`Self::prepare`].
    pub(super) heap: ManuallyDrop<ForkHeap<V>>,
    /// What drops it. Only code for forks names this function, so other programs do not hold it.
    free: Option<fn(ForkHeap<V>)>,
}

pub(super) struct ForkHeap<V> {
    /// Under [`Ties::Located`], the offset of each symbol on the stack.
    pub(super) starts: Vec<usize>,
    /// There is none before the first fork.
    pub(super) region: Option<Box<Region<V>>>,
}

impl<V> ForkHeap<V> {
    const EMPTY: Self = Self { starts: Vec::new(), region: None };
}

impl<V: Clone> Clone for ForkHeap<V> {
    /// A region that has closed is only kept for its memory, which may be large.
    fn clone(&self) -> Self {
        let region = self.region.as_ref().filter(|region| region.is_open).cloned();
        Self { starts: self.starts.clone(), region }
    }
}

impl<V> ForkMemory<V> {
    #[inline(always)]
    pub(super) fn new(ties: Ties) -> Self {
        let heap = ManuallyDrop::new(ForkHeap::EMPTY);
        Self { ties, is_in_use: ties == Ties::Located, heap, free: None }
    }

    /// Must be called before anything is put on the heap.
    #[inline(always)]
    pub(super) fn prepare(&mut self) {
        self.free = Some(drop);
    }

    /// Brings `is_in_use` up to date.
    #[inline(always)]
    pub(super) fn update(&mut self) {
        let is_open = self.heap.region.as_ref().is_some_and(|region| region.is_open);
        self.is_in_use = is_open || self.ties == Ties::Located;
    }
}

impl<V> Drop for ForkMemory<V> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(free) = self.free {
            free(core::mem::replace(&mut self.heap, ForkHeap::EMPTY));
        }
    }
}
