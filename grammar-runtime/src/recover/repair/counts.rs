//! Counting what has come after each context, and estimating chances from that.
//!
//! An estimate is blended with a broader one as in Witten and Bell, "The zero-frequency problem": the
//! more kinds of thing have come in a context, the more likely is one that has not.

use super::context::mix;
use crate::stack::mismatch;
use alloc::boxed::Box;

/// Room for the keys that a wide survey gives. A glance would pay for clearing more.
const SLOTS: usize = 1 << 13;
/// How many slots are tried for one key. A key that finds none free is not counted.
const PROBES: usize = 4;
/// The weight that each kind of outcome in a context gives to the broader estimate.
const DOUBT: f32 = 1.2;

/// The counts of a context, or of a context together with what came after it.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// The bits of its key that its index does not tell, or zero if it is free.
    tag: u16,
    count: u16,
    /// For a context: how many different things came after it.
    kinds: u16,
}

/// A hash table. Contexts and outcomes are hashes too.
pub(super) struct Counts(Box<[Slot; SLOTS]>);

impl Counts {
    pub(super) fn new() -> Self {
        // An array would pass over the thread's stack.
        let slots = alloc::vec![Slot::default(); SLOTS].into_boxed_slice();
        Self(slots.try_into().unwrap_or_else(|_| mismatch()))
    }

    /// Counts an `outcome` once more, or with a `change` of -1, once less.
    #[inline(always)]
    pub(super) fn add(&mut self, context: u32, outcome: u32, change: i16) {
        let Some(pair) = self.claim(mix(context, outcome)) else { return };
        let was_known = pair.count > 0;
        pair.count = pair.count.wrapping_add_signed(change);
        let new_kinds = i16::from(pair.count > 0) - i16::from(was_known);
        let Some(all) = self.claim(context) else { return };
        all.count = all.count.wrapping_add_signed(change);
        all.kinds = all.kinds.wrapping_add_signed(new_kinds);
    }

    pub(super) fn of(&self, context: u32, outcome: u32) -> u16 {
        self.slot(mix(context, outcome)).count
    }

    /// The chance of `outcome`, which is the `broader` one if `context` has never been seen.
    #[inline(always)]
    pub(super) fn estimate(&self, context: u32, outcome: u32, broader: f32) -> f32 {
        let (all, pair) = (self.slot(context), self.slot(mix(context, outcome)));
        let doubt = f32::from(all.kinds.max(1)) * DOUBT;
        (f32::from(pair.count) + doubt * broader) / (f32::from(all.count) + doubt)
    }

    /// Where `key` is, or else would go.
    #[inline(always)]
    fn find(&self, key: u32) -> Option<usize> {
        let first = key as usize % SLOTS;
        if self.is_for(first, key) { Some(first) } else { self.probe(key) }
    }

    #[cold]
    fn probe(&self, key: u32) -> Option<usize> {
        let mut indices = (1..PROBES).map(|probe| (key as usize % SLOTS + probe) % SLOTS);
        indices.find(|&index| self.is_for(index, key))
    }

    /// Whether a slot has `key`, or is free. Which of the two cannot be predicted, so it is one test.
    #[inline(always)]
    fn is_for(&self, index: usize, key: u32) -> bool {
        let there = self.0[index].tag;
        (there ^ tag_of(key)).min(there) == 0
    }

    #[inline(always)]
    fn slot(&self, key: u32) -> Slot {
        self.find(key).map_or(Slot::default(), |index| self.0[index])
    }

    #[inline(always)]
    fn claim(&mut self, key: u32) -> Option<&mut Slot> {
        let slot = &mut self.0[self.find(key)?];
        slot.tag = tag_of(key);
        Some(slot)
    }
}

#[inline(always)]
fn tag_of(key: u32) -> u16 {
    (key >> 16) as u16 | 1
}
