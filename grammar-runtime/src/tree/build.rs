//! Building a tree from shifts and reductions, in one pass.

use super::chunk::{Chunk, Effect, LONG, MAX_OFFSET, Piece, PieceKind, Reach, Record, UNFINISHED};
use super::store::Store;
use super::whole::Tree;
use crate::automaton::{Halt, Sink};
use crate::stack::Full;
use crate::token::{END, ERROR, NONE, TerminalIndex, Token};
use crate::{input::Input, span::Span, vocabulary::Places, vocabulary::Vocabulary};
use alloc::{boxed::Box, vec::Vec};
use core::marker::PhantomData;

/// The most records in a chunk. It bounds the hops from a node to its parent.
const MAX_RECORDS: usize = 1024;

/// The [`Sink`] that builds a [`Tree`]. It never fails, so it fits any error type `E`.
pub struct TreeBuilder<'t, E> {
    vocabulary: &'t Vocabulary<'t>,
    chunks: Vec<Chunk>,
    /// The offset at which the first of them starts.
    origin: u32,
    /// The parts of the chunk that is being filled, and the offset at which it starts.
    records: Box<[Record; MAX_RECORDS]>,
    len: usize,
    long_tokens: Vec<(u16, u32)>,
    reaches: Vec<Reach>,
    start: u32,
    /// The end of the last token, counted from `start`.
    end: u32,
    /// For each symbol on the parser's stack, where its records in this chunk start.
    symbols: Vec<u16>,
    /// How many of those symbols began in earlier chunks.
    floor: usize,
    /// What recovery has left out, in order.
    strays: Vec<Span>,
    unfinished_rule: u16,
    /// The first span that does not fit.
    too_far: Option<Span>,
    error: PhantomData<fn() -> E>,
}

impl<'t, E> TreeBuilder<'t, E> {
    /// A builder with no nodes.
    pub fn new(vocabulary: &'t Vocabulary<'t>) -> Self {
        Self::resume(vocabulary, 0, 0)
    }

    /// A builder for the chunks from `offset` on, where the stack holds `depth` symbols.
    pub(crate) fn resume(vocabulary: &'t Vocabulary<'t>, offset: u32, depth: usize) -> Self {
        Self {
            vocabulary,
            chunks: Vec::new(),
            origin: offset,
            records: Box::new([Record::token(END, 0, 0, 0); MAX_RECORDS]),
            len: 0,
            long_tokens: Vec::new(),
            reaches: Vec::new(),
            start: offset,
            end: 0,
            symbols: alloc::vec![0; depth],
            floor: depth,
            strays: Vec::new(),
            unfinished_rule: NONE,
            too_far: None,
            error: PhantomData,
        }
    }

    /// Notes text that recovery has left out. It must come after all such text before it.
    pub(crate) fn leave_out(&mut self, span: Span) {
        if self.fits(span) && !span.is_empty() {
            self.strays.push(span);
        }
    }

    /// Forgets the strays and `trivia` from `offset` on.
    pub(crate) fn forget_pieces_from(&mut self, offset: usize, trivia: &mut Vec<Token>) {
        self.strays.retain(|stray| stray.start < offset);
        trivia.retain(|token| token.span.start < offset);
    }

    /// Makes all so far the children of `rule`, for a parse that cannot be finished.
    pub(crate) fn wrap_up(&mut self, rule: u16) {
        self.unfinished_rule = rule;
        self.add_reduction(UNFINISHED, self.symbols.len(), true, self.vocabulary.places);
    }

    /// The first span so far that lies beyond what a tree can hold. The tree is of no use then.
    pub(crate) fn too_far(&self) -> Option<Span> {
        self.too_far
    }

    /// The tree of an accepted parse of `source`, whose named skips are the `trivia`.
    pub fn finish<T: Copy, I: Input + ?Sized>(
        self,
        source: Option<&'t I>,
        trivia: &[Token],
        terminal: fn(TerminalIndex) -> T,
    ) -> Tree<'t, T, I> {
        Tree::new(self.into_store(trivia), source, terminal)
    }

    /// The same without its text.
    pub(crate) fn into_store(self, trivia: &[Token]) -> Store<'t> {
        let mut store = Store::new(self.vocabulary, self.unfinished_rule);
        store.splice(0..0, self.into_chunks(trivia));
        store
    }

    /// The number of symbols on the parser's stack.
    pub(crate) fn depth(&self) -> usize {
        self.symbols.len()
    }

    /// The number of chunks that have been ended.
    pub(crate) fn chunk_count(&self) -> usize {
        self.chunks.len()
    }

    /// The end of the last token, if a chunk can end there.
    pub(crate) fn last_end(&self) -> Option<usize> {
        (self.len > 0).then(|| self.start.wrapping_add(self.end) as usize)
    }

    /// The chunks, each with its share of the strays and `trivia`. The last takes all that is left.
    pub(crate) fn into_chunks(mut self, trivia: &[Token]) -> Vec<Chunk> {
        self.cut();
        let pieces = merge(trivia, &self.strays);
        let (mut rest, mut start) = (&pieces[..], self.origin);
        let count = self.chunks.len();
        for (number, chunk) in self.chunks.iter_mut().enumerate() {
            let end = start.wrapping_add(chunk.len());
            let is_own = |piece: &&Piece| piece.start < end || number + 1 == count;
            let (own, later) = rest.split_at(rest.iter().take_while(is_own).count());
            let relative = own.iter().map(|piece| Piece {
                start: piece.start.wrapping_sub(start),
                end: piece.end.wrapping_sub(start),
                kind: piece.kind,
            });
            chunk.pieces = relative.collect();
            (rest, start) = (later, end);
        }
        self.chunks
    }

    /// Ends the chunk that is being filled, unless it is empty. Where chunks end changes no tree.
    #[cold]
    pub fn cut(&mut self) {
        if self.len == 0 {
            return;
        }
        let (records, opened) = (&mut self.records[..self.len], &mut self.symbols[self.floor..]);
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
        opened.fill(0);
        self.len = 0;
        self.floor = self.symbols.len();
        self.start = self.start.wrapping_add(core::mem::take(&mut self.end));
    }

    #[inline]
    fn fits(&mut self, span: Span) -> bool {
        let fits = span.start.max(span.end) <= MAX_OFFSET;
        if !fits {
            self.too_far.get_or_insert(span);
        }
        fits
    }

    /// The index of the next record, for which this makes room.
    #[inline(always)]
    fn next_index(&mut self) -> u16 {
        if self.len == MAX_RECORDS {
            self.cut();
        }
        self.len as u16
    }

    /// The remainder changes nothing, and spares a test of the bounds.
    #[inline(always)]
    fn record(&mut self, index: u16) -> &mut Record {
        &mut self.records[usize::from(index) % MAX_RECORDS]
    }

    #[inline(always)]
    fn push(&mut self, index: u16, record: Record) {
        *self.record(index) = record;
        self.len = usize::from(index) + 1;
    }

    /// Adds a leaf, which must not end past [`MAX_OFFSET`].
    #[inline(always)]
    pub(crate) fn add_token(&mut self, Token { terminal, span }: Token) {
        let index = self.next_index();
        let size = match span.end.wrapping_sub(span.start) {
            size if size < LONG.into() => size as u16,
            _ => self.add_long_token(index, span),
        };
        self.end = (span.end as u32).wrapping_sub(self.start);
        self.symbols.push(index);
        self.push(index, Record::token(terminal, index, size, self.end));
    }

    #[cold]
    fn add_long_token(&mut self, index: u16, span: Span) -> u16 {
        self.long_tokens.push((index, (span.start as u32).wrapping_sub(self.start)));
        LONG
    }

    /// Makes one symbol of the last `count`, and a node of them if it `has_node`.
    ///
    /// Where the arguments are constants, little is left of this.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add_reduction(
        &mut self,
        production: u16,
        count: usize,
        has_node: bool,
        places: Places<'_>,
    ) {
        let index = self.next_index();
        let slot = self.symbols.len() - count;
        if count == 0 {
            self.symbols.push(index);
        }
        for (position, amount) in places.firsts_in(production) {
            self.add_to_places(slot + position, amount);
        }
        self.symbols.truncate(slot + 1);
        if slot < self.floor {
            self.reach_back(production, slot, has_node);
        } else if has_node {
            let first = self.symbols[slot];
            // What was the highest node to start there becomes the first child.
            let (end, records) = (self.end, &mut *self.records);
            let link = match first == index {
                true => index,
                false => {
                    core::mem::replace(&mut records[usize::from(first) % MAX_RECORDS].link, index)
                }
            };
            records[usize::from(index) % MAX_RECORDS] =
                Record::rule(production, index - first, link, end);
            self.len = usize::from(index) + 1;
        }
    }

    /// Adds `amount` to the place of each node of this chunk that lies directly in `slot`.
    #[inline(always)]
    fn add_to_places(&mut self, slot: usize, amount: u16) {
        let first = self.symbols[slot];
        let mut end = self.symbols.get(slot + 1).copied().unwrap_or(self.len as u16);
        while end > first {
            let record = self.record(end - 1);
            record.place += amount;
            end -= 1 + record.below();
        }
    }

    #[cold]
    fn reach_back(&mut self, production: u16, slot: usize, has_node: bool) {
        let index = self.len as u16;
        let effect = if has_node {
            self.push(index, Record::crossing(production, index, self.end));
            Effect::Adopts
        } else if self.vocabulary.places.first_of(production, 0) > 0 {
            Effect::Moves
        } else {
            Effect::None
        };
        if effect != Effect::None || slot + 1 < self.floor {
            self.reaches.push(Reach { slot: slot as u32, production, index, effect });
        }
        self.floor = slot + 1;
    }
}

/// The pieces in order. Trivia that lies within a stray is part of that.
fn merge(trivia: &[Token], strays: &[Span]) -> Vec<Piece> {
    let piece = |span: Span, kind| Piece { start: span.start as u32, end: span.end as u32, kind };
    let mut pieces = Vec::with_capacity(trivia.len() + strays.len());
    let mut strays = strays.iter().peekable();
    let mut covered = 0;
    for token in trivia {
        while let Some(&stray) = strays.next_if(|stray| stray.start < token.span.end) {
            pieces.push(piece(stray, PieceKind::Stray));
            covered = stray.end;
        }
        if token.span.start >= covered {
            pieces.push(piece(token.span, PieceKind::Trivia(token.terminal)));
        }
    }
    pieces.extend(strays.map(|&stray| piece(stray, PieceKind::Stray)));
    pieces
}

impl<K, E> Sink<K> for TreeBuilder<'_, E> {
    type Error = E;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, Token { terminal, mut span }: Token, value: Option<K>) -> Result<(), Full> {
        if terminal == END {
            // `EOF` in a rule is no text, and so no leaf.
            self.symbols.push(self.len as u16);
            return Ok(());
        }
        // The text that a made-up token replaces is a stray, and not the text of that token.
        if value.is_none() && terminal != ERROR {
            span.start = span.end;
        }
        self.fits(span);
        self.add_token(Token { terminal, span });
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        let (count, rule) = self.vocabulary.production(production);
        self.add_reduction(production, count, rule != NONE, self.vocabulary.places);
        Ok(then(production))
    }
}
