//! Sets of ids, a bit each.

use super::Id;
use std::fmt;
use std::marker::PhantomData;

/// A set of ids below a bound. Sets that are combined must have the same bound.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct IdSet<I>(Box<[u64]>, PhantomData<fn(I)>);

impl<I: Id> IdSet<I> {
    /// The empty set of ids below `bound`.
    pub fn new(bound: usize) -> Self {
        Self(vec![0; bound.div_ceil(64)].into(), PhantomData)
    }

    /// The set of `members`, all below `bound`.
    pub fn of(bound: usize, members: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::new(bound);
        for member in members {
            set.insert(member);
        }
        set
    }

    /// Whether `id` is a member.
    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        let index = id.index();
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// Adds `id`, and says whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, id: I) -> bool {
        let index = id.index();
        let before = self.0[index / 64];
        self.0[index / 64] |= 1 << (index % 64);
        self.0[index / 64] != before
    }

    /// Adds all of `other`, and says whether any was new.
    pub fn add_all(&mut self, other: &Self) -> bool {
        let (mut index, mut added) = (0, 0);
        while index < self.0.len() {
            added |= other.0[index] & !self.0[index];
            self.0[index] |= other.0[index];
            index += 1;
        }
        added != 0
    }

    /// The members of both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let (mut both, mut index) = (self.clone(), 0);
        while index < self.0.len() {
            both.0[index] &= other.0[index];
            index += 1;
        }
        both
    }

    /// Whether the two share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// Whether every member is in `other` too.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = I> + Clone {
        let (words, mut next, mut word) = (&*self.0, 0, 0u64);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *words.get(next)?;
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(I::new((next - 1) * 64 + bit))
        })
    }
}

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        Self(Box::default(), PhantomData)
    }
}

impl<I: Id> fmt::Debug for IdSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
