//! Collecting and sorting with little code for each use.
//!
//! The standard library's `collect` and `sort` are made for the optimiser: each use instantiates
//! hundreds or thousands of lines for its own types. Every user compiles this crate, unoptimised,
//! and those lines were a third of it.

use std::cmp::Ordering;

/// `collect::<Vec<_>>()` as a plain loop.
pub trait CollectVec: Iterator + Sized {
    /// All the items.
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        #[allow(clippy::while_let_on_iterator, reason = "`for` would instantiate `into_iter`")]
        while let Some(item) = self.next() {
            all.push(item);
        }
        all
    }
}

impl<I: Iterator> CollectVec for I {}

/// Stable sorts that all share one instance of the algorithm.
pub trait PutInOrder<T> {
    /// As `sort`.
    fn put_in_order(&mut self)
    where
        T: Ord;

    /// As `sort_by_cached_key`.
    fn put_in_order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> PutInOrder<T> for [T] {
    fn put_in_order(&mut self)
    where
        T: Ord,
    {
        permute(self, order_of(self));
    }

    fn put_in_order_by<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::new();
        for item in &*self {
            keys.push(key(item));
        }
        permute(self, order_of(&keys));
    }
}

fn order_of<T: Ord>(items: &[T]) -> Vec<usize> {
    sorted_indices(items.len(), &|a, b| items[a].cmp(&items[b]))
}

/// For each place, the index of the item that belongs there. Empty if no item has to move.
fn sorted_indices(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut in_order = 1;
    while in_order < len && compare(in_order - 1, in_order).is_le() {
        in_order += 1;
    }
    if in_order >= len {
        return Vec::new();
    }
    let mut indices: Vec<_> = (0..len).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

/// Moves the item at `order[place]` to each `place`, one cycle of the permutation at a time.
fn permute<T>(items: &mut [T], mut order: Vec<usize>) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let source = std::mem::replace(&mut order[place], place);
            if source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
        order[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted_as_the_standard_library_does() {
        for len in 0..=6 {
            for code in 0..4_usize.pow(len) {
                let items = (0..len).map(|place| (code / 4_usize.pow(place) % 4, len - place));
                let [mut by_key, mut whole, mut expected] =
                    [(); 3].map(|()| items.clone().collect_vec());
                by_key.put_in_order_by(|item| item.0);
                expected.sort_by_key(|item| item.0);
                assert_eq!(by_key, expected);
                whole.put_in_order();
                expected.sort_unstable();
                assert_eq!(whole, expected);
            }
        }
    }
}
