//! Writing the records of a tree, and cutting them into chunks.
//!
//! As with a stack, a [`Draft`] owns the memory, and a [`Writer`] is a view of it in which all that
//! changes with each record can live in registers.

use super::chunk::{CROSSING, Chunk, Effect, LONG, Reach, Record};
use crate::rarely::rarely;
use crate::stack::{Entries, Stack, Storage, mismatch};
use crate::token::{END, Token};
use crate::vocabulary::Places;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

/// The most records in a chunk. It bounds the hops from a node to its parent.
const MAX_RECORDS: u16 = 1024;
/// Where a symbol starts that began in an earlier chunk. It is past every index.
const EARLIER: u16 = 1 << 15;

type Records = [Record; MAX_RECORDS as usize];

/// The chunks so far, and the one that is being filled.
pub(super) struct Draft {
    records: Box<Records>,
    /// For each symbol on the parser's stack, where its records in this chunk start.
    symbols: Storage<u16, Entries<64>>,
    tip: Tip,
    rest: Rest,
}

#[derive(Clone, Copy, Default)]
struct Tip {
    /// The number of records in this chunk.
    len: usize,
    /// The end of the last token, counted from the start of the chunk.
    end: u32,
}

/// What few records touch.
#[derive(Default)]
struct Rest {
    chunks: Vec<Chunk>,
    /// The offset at which this chunk starts.
    start: u32,
    /// How many symbols began in earlier chunks.
    floor: usize,
    long_tokens: Vec<(u16, u32)>,
    reaches: Vec<Reach>,
}

impl Draft {
    /// A draft from `offset` on, where the stack holds `depth` symbols.
    pub(super) fn new(offset: u32, depth: usize) -> Self {
        let mut symbols = Storage::new(usize::MAX);
        (0..depth).for_each(|_| _ = symbols.open().push(EARLIER));
        Self {
            records: Box::new([Record::token(END, 0, 0, 0); MAX_RECORDS as usize]),
            symbols,
            tip: Tip::default(),
            rest: Rest { start: offset, floor: depth, ..Rest::default() },
        }
    }

    /// Lets `write` add records.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write<T>(&mut self, write: impl FnOnce(&mut Writer<'_>) -> T) -> T {
        let Self { records, symbols, tip, rest } = self;
        let writer = &mut Writer { records, symbols: symbols.open(), tip: *tip, rest };
        let result = write(writer);
        *tip = writer.tip;
        result
    }

    /// The number of symbols on the parser's stack.
    pub(super) fn depth(&self) -> usize {
        self.symbols.as_slice().len()
    }

    /// The number of chunks that have been ended.
    pub(super) fn chunk_count(&self) -> usize {
        self.rest.chunks.len()
    }

    /// The end of the last token, if a chunk can end there.
    pub(super) fn last_end(&self) -> Option<usize> {
        (self.tip.len > 0).then(|| self.rest.start.wrapping_add(self.tip.end) as usize)
    }

    /// Ends the chunk that is being filled, unless it is empty.
    pub(super) fn cut(&mut self) {
        if self.tip.len > 0 {
            self.write(|writer| writer.cut());
        }
    }

    pub(super) fn into_chunks(mut self) -> Vec<Chunk> {
        self.cut();
        self.rest.chunks
    }
}

/// An open [`Draft`].
pub(crate) struct Writer<'a> {
    records: &'a mut Records,
    symbols: Stack<'a, u16>,
    tip: Tip,
    rest: &'a mut Rest,
}

impl Writer<'_> {
    /// Adds a leaf, which must not end past the greatest offset.
    #[inline(always)]
    pub(crate) fn add_token(&mut self, Token { terminal, span }: Token) {
        self.make_room();
        let index = self.tip.len as u16;
        let size = match span.end.wrapping_sub(span.start) {
            size if size < LONG.into() => size as u16,
            _ => self.rest.add_long_token(index, span.start),
        };
        self.tip.end = (span.end as u32).wrapping_sub(self.rest.start);
        self.add_symbol();
        self.push(Record::token(terminal, index, size, self.tip.end));
    }

    /// Adds a symbol that has no records yet.
    #[inline(always)]
    pub(crate) fn add_symbol(&mut self) {
        // It has no limit.
        _ = self.symbols.push(self.tip.len as u16);
    }

    /// Makes one symbol of the last `count`, and a node of them if it `has_node`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add_reduction(
        &mut self,
        production: u16,
        count: usize,
        has_node: bool,
        places: Places<'_>,
    ) {
        self.make_room();
        let first = self.join_symbols(production, count, places);
        self.end_reduction(production, first, has_node, places);
    }

    /// The first half of that, after [`Self::make_room`]. It gives where the new symbol starts.
    ///
    /// Where the arguments are constants, little is left of it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn join_symbols(
        &mut self,
        production: u16,
        count: usize,
        places: Places<'_>,
    ) -> u16 {
        if count == 0 {
            self.add_symbol();
        }
        let slot = self.symbols.len().wrapping_sub(count.max(1));
        let own = self.symbols.as_slice().get(slot..).unwrap_or_else(|| mismatch());
        for (position, amount) in places.firsts_in(production) {
            let end = own.get(position + 1).copied().unwrap_or(self.tip.len as u16);
            add_to_places(self.records, own[position]..end, amount);
        }
        self.symbols.uncover(count.saturating_sub(1)).unwrap_or_else(|| mismatch())
    }

    /// The second half, for a symbol that starts at `first`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn end_reduction(
        &mut self,
        production: u16,
        first: u16,
        has_node: bool,
        places: Places<'_>,
    ) {
        let index = self.tip.len as u16;
        if has_node {
            let (size, link) = if first < index {
                // What was the highest node to start there becomes the first child.
                (index - first, self.records[usize::from(first % MAX_RECORDS)].replace_link(index))
            } else if first == index {
                rarely();
                (0, index)
            } else {
                self.rest.reach_back(self.symbols.len(), production, index, Effect::Adopts);
                (index, CROSSING)
            };
            self.push(Record::rule(production, size, link, self.tip.end));
        } else if first > index {
            let effect = match places.firsts_in(production).next() {
                Some((0, _)) => Effect::Moves,
                _ => Effect::None,
            };
            self.rest.reach_back(self.symbols.len(), production, index, effect);
        }
    }

    /// Makes room for a record.
    #[inline(always)]
    pub(crate) fn make_room(&mut self) {
        if self.tip.len >= MAX_RECORDS.into() {
            self.cut();
        }
    }

    #[inline(always)]
    fn push(&mut self, new: Record) {
        self.records[self.tip.len] = new;
        self.tip.len += 1;
    }

    #[inline(always)]
    fn cut(&mut self) {
        self.rest.end_chunk(self.records, self.symbols.as_mut_slice(), self.tip);
        self.tip = Tip::default();
    }
}

/// Adds `amount` to the place of each node of this chunk that lies directly in one `symbol`.
#[inline(always)]
fn add_to_places(records: &mut Records, symbol: Range<u16>, amount: u16) {
    // The remainders take off `EARLIER`, and spare tests of the bounds.
    let [first, mut end] = [symbol.start % MAX_RECORDS, symbol.end % MAX_RECORDS];
    while end > first {
        let record = &mut records[usize::from((end - 1) % MAX_RECORDS)];
        record.add_to_place(amount);
        end -= 1 + record.below();
    }
}

impl Rest {
    #[cold]
    fn end_chunk(&mut self, records: &mut Records, symbols: &mut [u16], Tip { len, end }: Tip) {
        let (records, opened) = (&mut records[..len], &mut symbols[self.floor..]);
        // The first record too, since a symbol from an earlier chunk may have been empty so far.
        for &first in opened.iter().chain(&[0]) {
            records.get_mut(usize::from(first)).map(Record::open);
        }
        self.chunks.push(Chunk {
            records: (&*records).into(),
            long_tokens: self.long_tokens.drain(..).collect(),
            pieces: Default::default(),
            reaches: self.reaches.drain(..).collect(),
            floor: self.floor as u32,
            opened: (&*opened).into(),
        });
        opened.fill(EARLIER);
        self.floor = symbols.len();
        self.start = self.start.wrapping_add(end);
    }

    #[cold]
    fn add_long_token(&mut self, index: u16, start: usize) -> u16 {
        self.long_tokens.push((index, (start as u32).wrapping_sub(self.start)));
        LONG
    }

    /// Notes a [`Reach`] that leaves `depth` symbols on the stack.
    #[cold]
    fn reach_back(&mut self, depth: usize, production: u16, index: u16, effect: Effect) {
        if effect != Effect::None || depth < self.floor {
            self.reaches.push(Reach { slot: depth as u32 - 1, production, index, effect });
        }
        self.floor = depth;
    }
}
