//! The relatives of a record.
//!
//! Within a chunk they are a link or a few hops away. Between chunks they follow from the history
//! of the parser's stack: a node's parent is the next rule to be reduced over its slot, and a rule
//! starts where the symbol in its slot began. Each is a logarithmic search over the chunks.

use super::chunk::{Effect, Reach, key_of};
use super::store::{Address, Store};

const SHORT_CHAIN: usize = 2;

/// A chunk, and the number of one of its reaches.
type ReachAddress = (usize, usize);

impl Store<'_> {
    /// The first record of the subtree of `node`, which is `node` if it has no children.
    #[inline]
    pub(super) fn first_record(&self, node: Address) -> Address {
        let record = self.record(node);
        if record.is_crossing() {
            self.first_record_of_crossing(node)
        } else {
            node.with(node.index - record.below())
        }
    }

    fn first_record_of_crossing(&self, rule: Address) -> Address {
        let slot = self.reach(self.reach_of(rule)).slot;
        let number = self.floors.last_before(rule.chunk as usize, slot).unwrap_or(0);
        let chunk = &self.chunks[number];
        match chunk.opened[(slot - chunk.floor) as usize] {
            // The symbol was still empty when that chunk ended.
            index if usize::from(index) == chunk.records.len() => Address::new(number + 1, 0),
            index => Address::new(number, index),
        }
    }

    /// Where `node` lies. Without a token it is empty, at the end of the token before it.
    #[inline]
    pub(super) fn extent(&self, node: Address) -> (u32, u32) {
        let (mut first, end) = (self.first_record(node), self.end(node));
        while self.record(first).terminal().is_none() {
            match self.after(first) {
                Some(next) if next < node => first = next,
                _ => return (end, end),
            }
        }
        let start = self.token_start(first);
        (if first == node { start } else { start.min(end) }, end)
    }

    #[inline]
    pub(super) fn first_child(&self, node: Address) -> Option<Address> {
        let record = self.record(node);
        if !record.is_crossing() {
            return (record.below() > 0).then(|| node.with(record.linked()));
        }
        let first = self.first_record(node);
        (first != node).then(|| self.highest_from(first, Some(node)))
    }

    pub(super) fn last_child(&self, node: Address) -> Option<Address> {
        if self.first_record(node) == node { None } else { self.before(node) }
    }

    #[inline]
    pub(super) fn next_sibling(&self, node: Address) -> Option<Address> {
        // The next record is either the parent, or the first of the sibling.
        let next = self.after(node)?;
        (self.first_record(next) == next).then(|| self.highest_from(next, None))
    }

    pub(super) fn previous_sibling(&self, node: Address) -> Option<Address> {
        let first = self.first_record(node);
        if self.highest_from(first, None) == node { self.before(first) } else { None }
    }

    pub(super) fn parent(&self, node: Address) -> Option<Address> {
        let records = &self.chunk(node).records;
        let mut sibling = node.index;
        while let Some(next) = records.get(usize::from(sibling) + 1) {
            if next.below() > 0 {
                return Some(node.with(sibling + 1));
            }
            // A later symbol was still on the stack at the end of the chunk, and so was this.
            if next.is_open() {
                break;
            }
            sibling = next.linked();
        }
        self.adoption(node).map(|(parent, _)| parent)
    }

    /// Which part of the alternative of its `parent` a node is.
    #[inline]
    pub(super) fn place(&self, node: Address, parent: Address) -> u16 {
        let moved = match node.chunk == parent.chunk {
            true => 0,
            false => self.adoption(node).map_or(0, |(_, moved)| moved),
        };
        self.record(node).place() + moved
    }

    /// For a node whose parent is in a later chunk: that, and what is added to its place on the way.
    ///
    /// Each round but the last is a group or repetition round the node, so there are few.
    fn adoption(&self, node: Address) -> Option<(Address, u16)> {
        let mut slot = self.chunk(node).final_slot(node.index);
        let mut from = (node.chunk as usize + 1, 0);
        let mut moved = 0;
        loop {
            let (chunk, number) = self.next_reach(from, key_of(slot))?;
            let reach = self.reach((chunk, number));
            moved +=
                self.vocabulary.places.first_of(reach.production, (slot - reach.slot) as usize);
            if reach.effect == Effect::Adopts {
                return Some((Address::new(chunk, reach.index), moved));
            }
            (slot, from) = (reach.slot, (chunk, number + 1));
        }
    }

    /// The highest node whose records start at `first`, and which lies below the crossing rule `limit`.
    #[inline]
    pub(super) fn highest_from(&self, first: Address, limit: Option<Address>) -> Address {
        let record = self.record(first);
        let node = if record.is_crossing() { first } else { first.with(record.linked()) };
        if record.is_open() { self.highest_crossing(node, first, limit) } else { node }
    }

    fn highest_crossing(
        &self,
        mut node: Address,
        first: Address,
        limit: Option<Address>,
    ) -> Address {
        let mut climbed = 0;
        while let Some(parent) = self.parent(node)
            && Some(parent) != limit
            && self.first_record(parent) == first
        {
            // Most chains are short, and it is cheaper to climb those than to search.
            node = if climbed < SHORT_CHAIN { parent } else { self.last_in_slot(parent, limit) };
            climbed += 1;
        }
        node
    }

    /// The last of the rules that are reduced in the slot of the crossing `rule`, each over the one
    /// before. A left-recursive rule makes a chain of them, which this passes in one step.
    fn last_in_slot(&self, rule: Address, limit: Option<Address>) -> Address {
        let start = self.reach_of(rule);
        let key = key_of(self.reach(start).slot);
        let leaves_slot = key.checked_sub(1).and_then(|lower| self.next_reach(start, lower));
        let last = self.chunks.len() - 1;
        let ends = leaves_slot.into_iter().chain(limit.map(|limit| self.reach_of(limit)));
        let mut end = ends.min().unwrap_or((last, self.chunks[last].reaches.len()));
        loop {
            end = self.previous_reach(end, key).unwrap_or(start);
            if self.reach(end).effect == Effect::Adopts {
                return Address::new(end.0, self.reach(end).index);
            }
        }
    }

    fn reach(&self, (chunk, number): ReachAddress) -> Reach {
        self.chunks[chunk].reaches[number]
    }

    fn reach_of(&self, rule: Address) -> ReachAddress {
        (rule.chunk as usize, self.chunk(rule).reach_of(rule.index))
    }

    /// The first reach from this one on whose key is at most `bound`.
    fn next_reach(&self, (chunk, number): ReachAddress, bound: u32) -> Option<ReachAddress> {
        let search = |chunk: usize, start: usize| {
            let reaches = &self.chunks.get(chunk)?.reaches;
            let start = start.max(reaches.partition_point(|reach| key_of(reach.slot) > bound));
            (start..reaches.len()).find(|&at| reaches[at].key() <= bound).map(|at| (chunk, at))
        };
        search(chunk, number).or_else(|| search(self.keys.first_from(chunk + 1, bound)?, 0))
    }

    /// The last reach before this one whose key is at most `bound`.
    fn previous_reach(&self, (chunk, number): ReachAddress, bound: u32) -> Option<ReachAddress> {
        let search = |chunk: usize, end: usize| {
            let reaches = &self.chunks[chunk].reaches;
            let start = reaches.partition_point(|reach| key_of(reach.slot) > bound);
            let mut numbers = start..end.min(reaches.len());
            numbers.rfind(|&at| reaches[at].key() <= bound).map(|at| (chunk, at))
        };
        search(chunk, number).or_else(|| search(self.keys.last_before(chunk, bound)?, usize::MAX))
    }
}
