//! Finding which nodes differ when some chunks are replaced.
//!
//! Old and new are compared from both ends. From the front, offsets count from the start of the
//! chunks, and from the back from their end, so what has only moved is equal.

use super::chunk::{Chunk, PieceKind};
use super::store::{Address, Store};
use crate::span::Span;
use alloc::vec::Vec;
use core::ops::Range;

/// Something that the chunks hold, with its offsets.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Item {
    label: Label,
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Token(u16),
    Rule(u16),
    Piece(PieceKind),
    /// A symbol that begins in the chunks and is still on the stack after them. A later node may start with it.
    Open,
}

impl Store<'_> {
    /// Puts `chunks` in place of those in `range`. Outside the span that it gives, no node is new.
    ///
    /// A node that only touches the span may be, and the span may run past the end of the text.
    pub(crate) fn replace(&mut self, range: Range<usize>, chunks: Vec<Chunk>) -> Option<Span> {
        if range.is_empty() {
            self.splice(range, chunks);
            return Some(Span::new(0, usize::MAX));
        }
        let new_range = range.start..range.start + chunks.len();
        let (old, old_end) = (self.items(range.clone()), self.start_of(range.end));
        self.splice(range, chunks);
        let (new, new_end) = (self.items(new_range.clone()), self.start_of(new_range.end));
        let front = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        if front == old.len() && front == new.len() {
            return None;
        }
        let start = new[..front].last().map_or(self.start_of(new_range.start), |item| item.end);
        let moved = |offset: u32| offset.wrapping_add(new_end).wrapping_sub(old_end);
        let [old, new] = [old, new].map(|mut items| {
            // A rule that starts with the first token that differs, or before, is not outside.
            let first = items[front..].iter().find(|item| matches!(item.label, Label::Token(_)));
            let first = first.map_or(start, |token| token.start);
            items.drain(..front);
            items.retain(|item| {
                item.start > first || !matches!(item.label, Label::Rule(_) | Label::Open)
            });
            items
        });
        let (mut rest, mut end) = (&new[..], start);
        for old in old.iter().rev() {
            let [earlier @ .., new] = rest else { break };
            let has_moved = new.start == moved(old.start);
            if (new.label, new.end) != (old.label, moved(old.end))
                || !(has_moved || new.start == old.start)
            {
                break;
            } else if !has_moved {
                // It has kept its start and not its length, so it must not lie outside.
                end = end.max(new.start);
            }
            rest = earlier;
        }
        end = rest.last().map_or(end, |item| end.max(item.end));
        let next = self.token_after(end).map(|token| self.token_start(token).max(end) as usize);
        Some(Span::new(start as usize, next.unwrap_or(usize::MAX)))
    }

    fn items(&self, chunks: Range<usize>) -> Vec<Item> {
        let count = self.chunks[chunks.clone()]
            .iter()
            .map(|chunk| chunk.records.len() + chunk.pieces.len());
        let mut items = Vec::with_capacity(count.sum::<usize>() + 16);
        for number in chunks.clone() {
            let (chunk, base) = (&self.chunks[number], self.start_of(number));
            let pieces = chunk.pieces.iter().map(|piece| Item {
                label: Label::Piece(piece.kind),
                start: base + piece.start,
                end: base + piece.end,
            });
            let mut pieces = pieces.peekable();
            for (index, record) in (0..).zip(&chunk.records) {
                let (start, end) = match chunk.own_start(index) {
                    Some(start) => (base + start, base + record.end),
                    None => self.extent(Address::new(number, index)),
                };
                items.extend(core::iter::from_fn(|| pieces.next_if(|piece| piece.start < end)));
                let label = record
                    .terminal()
                    .map_or(Label::Rule(record.production().unwrap_or(0)), Label::Token);
                items.push(Item { label, start, end });
            }
            items.extend(pieces);
        }
        let (mut depth, end) = (u32::MAX, items.last().map_or(0, |item| item.end));
        for number in chunks.rev() {
            let chunk = &self.chunks[number];
            for &first in chunk.opened.iter().take(depth.saturating_sub(chunk.floor) as usize).rev()
            {
                let has_record = usize::from(first) < chunk.records.len();
                let start = match has_record {
                    true => self.extent(Address::new(number, first)).0,
                    false => self.start_of(number + 1),
                };
                items.push(Item { label: Label::Open, start, end });
            }
            depth = depth.min(chunk.floor);
        }
        items
    }
}
