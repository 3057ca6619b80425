//! The chunks of one tree, with the indices that find them.

use super::chunk::{Chunk, Record};
use super::minima::Minima;
use crate::vocabulary::Vocabulary;
use alloc::vec::Vec;
use core::ops::Range;

/// Where a record is. Addresses are ordered as records are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Address {
    pub(super) chunk: u32,
    pub(super) index: u16,
}

impl Address {
    pub(super) fn new(chunk: usize, index: u16) -> Self {
        Self { chunk: chunk as u32, index }
    }

    /// Another record of the same chunk.
    pub(super) fn with(self, index: u16) -> Self {
        Self { index, ..self }
    }
}

/// A tree without its text.
#[derive(Clone)]
pub(crate) struct Store<'v> {
    pub(super) vocabulary: &'v Vocabulary<'v>,
    /// The rule of the root, if its production is `UNFINISHED`.
    pub(super) unfinished_rule: u16,
    pub(super) chunks: Vec<Chunk>,
    /// The last record.
    pub(super) root: Address,
    /// The offset at which each chunk starts, and then that at which the last ends.
    bounds: Vec<u32>,
    /// The `key` and the `floor` of each chunk.
    pub(super) keys: Minima,
    pub(super) floors: Minima,
}

impl<'v> Store<'v> {
    /// A store with no chunks, which is not yet a tree.
    pub(crate) fn new(vocabulary: &'v Vocabulary<'v>, unfinished_rule: u16) -> Self {
        let (chunks, keys, floors) = Default::default();
        Self {
            vocabulary,
            unfinished_rule,
            chunks,
            root: Address::new(0, 0),
            bounds: Vec::from([0]),
            keys,
            floors,
        }
    }

    /// Puts `chunks` in place of those in `range`.
    pub(crate) fn splice(&mut self, range: Range<usize>, chunks: Vec<Chunk>) {
        self.keys.splice(range.clone(), chunks.iter().map(Chunk::key));
        self.floors.splice(range.clone(), chunks.iter().map(|chunk| chunk.floor));
        // The spans of `extern` tokens may go backwards, so lengths wrap.
        let (mut end, old_end) = (self.bounds[range.start], self.bounds[range.end]);
        let ends = chunks.iter().map(|chunk| {
            end = end.wrapping_add(chunk.len());
            end
        });
        self.bounds.splice(range.start + 1..range.end + 1, ends);
        let growth = end.wrapping_sub(old_end);
        for later in &mut self.bounds[range.start + 1 + chunks.len()..] {
            *later = later.wrapping_add(growth);
        }
        self.chunks.splice(range, chunks);
        self.root = self.last_of(self.chunks.len() - 1);
    }

    pub(crate) fn chunk_count(&self) -> usize {
        self.chunks.len()
    }

    /// The offset at which a chunk starts.
    #[inline]
    pub(crate) fn start_of(&self, chunk: usize) -> u32 {
        self.bounds.as_slice()[chunk]
    }

    /// The chunk whose text has the byte at `offset`, or else the last.
    pub(crate) fn chunk_at(&self, offset: u32) -> usize {
        self.bounds[1..self.chunks.len()].partition_point(|&end| end <= offset)
    }

    #[inline]
    pub(super) fn chunk(&self, address: Address) -> &Chunk {
        &self.chunks.as_slice()[address.chunk as usize]
    }

    #[inline]
    pub(super) fn record(&self, address: Address) -> Record {
        self.chunk(address).records[usize::from(address.index)]
    }

    /// Where the last token up to this record ends.
    #[inline]
    pub(super) fn end(&self, address: Address) -> u32 {
        self.start_of(address.chunk as usize).wrapping_add(self.record(address).end)
    }

    /// Where the token at `address` starts.
    #[inline]
    pub(super) fn token_start(&self, address: Address) -> u32 {
        let start = self.chunk(address).token_start(address.index);
        self.start_of(address.chunk as usize).wrapping_add(start)
    }

    #[inline]
    fn last_of(&self, chunk: usize) -> Address {
        Address::new(chunk, self.chunks[chunk].records.len() as u16 - 1)
    }

    /// The next record, unless this is the root.
    #[inline]
    pub(super) fn after(&self, address: Address) -> Option<Address> {
        if usize::from(address.index) + 1 < self.chunk(address).records.len() {
            return Some(address.with(address.index + 1));
        }
        let next = address.chunk as usize + 1;
        (next < self.chunks.len()).then_some(Address::new(next, 0))
    }

    /// The record before, unless this is the first.
    pub(super) fn before(&self, address: Address) -> Option<Address> {
        match address.index.checked_sub(1) {
            Some(index) => Some(address.with(index)),
            None => Some(self.last_of((address.chunk as usize).checked_sub(1)?)),
        }
    }

    /// The first token that ends after `offset`.
    pub(super) fn token_after(&self, offset: u32) -> Option<Address> {
        let chunk = self.chunk_at(offset);
        let (records, within) =
            (&self.chunks[chunk].records, offset.wrapping_sub(self.bounds[chunk]));
        let index = records.partition_point(|record| record.end <= within);
        records.get(index)?.terminal().map(|_| Address::new(chunk, index as u16))
    }
}
