//! Counting what has come after each context, and estimating chances from that.
//!
//! An estimate is blended with a broader one as in Witten and Bell, "The zero-frequency problem": the
//! more kinds of thing have come in a context, the more likely is one that has not.

use super::context::mix;
use alloc::vec::Vec;

/// How many slots are tried for one key. A key that finds none free is not counted.
const PROBES: usize = 4;
/// The weight that each kind of outcome in a context gives to the broader estimate.
const DOUBT: f32 = 2.0;

/// The counts of a context, or of a context together with what came after it.
#[derive(Clone, Copy, Default)]
struct Slot {
    key: u32,
    count: u16,
    /// For a context: how many different things came after it.
    kinds: u16,
}

/// A hash table, whose length is a power of two. Contexts and outcomes are hashes too.
pub(super) struct Counts(Vec<Slot>);

impl Counts {
    /// A table with at least so many `slots`.
    pub(super) fn new(slots: usize) -> Self {
        Self(alloc::vec![Slot::default(); slots.next_power_of_two()])
    }

    /// Counts an `outcome` once more, or with a `change` of -1, once less.
    #[inline]
    pub(super) fn add(&mut self, context: u32, outcome: u32, change: i16) {
        let Some(pair) = self.claim(mix(context, outcome)) else { return };
        let was_known = pair.count > 0;
        pair.count = pair.count.wrapping_add_signed(change);
        let new_kinds = i16::from(pair.count > 0) - i16::from(was_known);
        let Some(all) = self.claim(context) else { return };
        all.count = all.count.wrapping_add_signed(change);
        all.kinds = all.kinds.wrapping_add_signed(new_kinds);
    }

    pub(super) fn has(&self, context: u32, outcome: u32) -> bool {
        self.slot(mix(context, outcome)).count > 0
    }

    /// The chance of `outcome`, which is the `broader` one if `context` has never been seen.
    #[inline]
    pub(super) fn estimate(&self, context: u32, outcome: u32, broader: f32) -> f32 {
        let (all, pair) = (self.slot(context), self.slot(mix(context, outcome)));
        let doubt = f32::from(all.kinds.max(1)) * DOUBT;
        (f32::from(pair.count) + doubt * broader) / (f32::from(all.count) + doubt)
    }

    /// Where `key` is, or else would go.
    #[inline]
    fn find(&self, key: u32) -> Option<usize> {
        let mut probes = (0..PROBES).map(|probe| (key as usize + probe) & (self.0.len() - 1));
        // Whether a key is new cannot be predicted, so one test serves for both cases.
        probes.find(|&index| (self.0[index].key ^ key).min(self.0[index].key) == 0)
    }

    #[inline]
    fn slot(&self, key: u32) -> Slot {
        self.find(key).map_or(Slot::default(), |index| self.0[index])
    }

    #[inline]
    fn claim(&mut self, key: u32) -> Option<&mut Slot> {
        let index = self.find(key)?;
        self.0[index].key = key;
        Some(&mut self.0[index])
    }
}
