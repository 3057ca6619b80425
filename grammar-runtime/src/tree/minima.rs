//! Finding the nearest small number in a list, in logarithmic time.

use alloc::vec::Vec;
use core::ops::Range;

/// A list, as the leaves of a complete binary tree in which each node is the least below it.
#[derive(Clone, Default)]
pub(super) struct Minima {
    /// The root is at 1, and the children of `n` at `2 n` and `2 n + 1`. Spare leaves are `u32::MAX`.
    nodes: Vec<u32>,
    len: usize,
}

impl Minima {
    fn first_leaf(&self) -> usize {
        self.nodes.len() / 2
    }

    /// Puts `numbers` in place of those in `range`.
    pub(super) fn splice(
        &mut self,
        range: Range<usize>,
        numbers: impl ExactSizeIterator<Item = u32>,
    ) {
        let (old_leaves, count) = (self.first_leaf(), numbers.len());
        let mut changed = old_leaves + range.start..old_leaves + range.end;
        if count == range.len() {
            self.nodes.splice(changed.clone(), numbers);
        } else {
            let old = core::mem::take(&mut self.nodes);
            let after = &old[changed.end..old_leaves + self.len];
            self.len = range.start + count + after.len();
            let leaves = self.len.next_power_of_two();
            self.nodes.reserve_exact(2 * leaves);
            self.nodes.resize(leaves, u32::MAX);
            self.nodes.extend(&old[old_leaves..changed.start]);
            self.nodes.extend(numbers);
            self.nodes.extend(after);
            self.nodes.resize(2 * leaves, u32::MAX);
            changed = leaves..2 * leaves;
        }
        while changed.start > 1 {
            changed = changed.start / 2..changed.end.div_ceil(2);
            for node in changed.clone() {
                self.nodes[node] = self.nodes[2 * node].min(self.nodes[2 * node + 1]);
            }
        }
    }

    /// The first index from `start` on whose number is at most `bound`.
    pub(super) fn first_from(&self, start: usize, bound: u32) -> Option<usize> {
        let mut node = self.first_leaf() + start;
        while *self.nodes.get(node)? > bound {
            // On to the largest subtree that starts where this one ends.
            node += 1;
            if node.is_power_of_two() {
                return None;
            }
            node >>= node.trailing_zeros();
        }
        while node < self.first_leaf() {
            node = 2 * node + usize::from(self.nodes[2 * node] > bound);
        }
        Some(node - self.first_leaf())
    }

    /// The last index before `end`, which is in the list, whose number is at most `bound`.
    pub(super) fn last_before(&self, end: usize, bound: u32) -> Option<usize> {
        let mut node = self.first_leaf() + end;
        loop {
            // Back to the largest subtree that ends where this one starts.
            if node.is_power_of_two() {
                return None;
            }
            node -= 1;
            node >>= node.trailing_ones();
            if self.nodes[node] <= bound {
                break;
            }
        }
        while node < self.first_leaf() {
            node = 2 * node + usize::from(self.nodes[2 * node + 1] <= bound);
        }
        Some(node - self.first_leaf())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searches_agree_with_a_scan_after_each_splice() {
        let (mut minima, mut plain) = (Minima::default(), Vec::new());
        for round in 0..200usize {
            let start = round * 7 % (plain.len() + 1);
            let range = start..(start + round % 3).min(plain.len());
            let numbers = (0..1 + round % 2).map(|each| ((round + each) * 11 % 13) as u32);
            plain.splice(range.clone(), numbers.clone());
            minima.splice(range, numbers);
            for (at, bound) in (0..plain.len()).flat_map(|at| [0, 3, 12].map(|bound| (at, bound))) {
                let fits = |&index: &usize| plain[index] <= bound;
                assert_eq!(minima.first_from(at + 1, bound), (at + 1..plain.len()).find(fits));
                assert_eq!(minima.last_before(at, bound), (0..at).rfind(fits));
            }
        }
    }
}
