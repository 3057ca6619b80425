//! The text between tokens, as pieces.
//!
//! Only trivia and strays are stored. What they leave of a gap is skipped text, if there is a text.

use super::chunk::{Piece, PieceKind};
use super::store::Store;

/// The offsets between which to look for a piece. They lie in one gap, and cut no stored piece.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) has_text: bool,
}

impl Gap {
    fn holds(self, piece: &Piece) -> bool {
        self.start <= piece.start && piece.end <= self.end
    }

    fn skipped(self, start: u32, end: u32) -> Option<Piece> {
        (self.has_text && start < end).then_some(Piece { start, end, kind: PieceKind::Skipped })
    }
}

impl Store<'_> {
    #[inline]
    pub(super) fn first_piece(&self, gap: Gap) -> Option<Piece> {
        if gap.start >= gap.end {
            return None;
        }
        let [_, stored] = self.stored_around(gap, gap.start);
        gap.skipped(gap.start, stored.map_or(gap.end, |piece| piece.start)).or(stored)
    }

    pub(super) fn last_piece(&self, gap: Gap) -> Option<Piece> {
        if gap.start >= gap.end {
            return None;
        }
        let [stored, _] = self.stored_around(gap, gap.end);
        gap.skipped(stored.map_or(gap.start, |piece| piece.end), gap.end).or(stored)
    }

    /// The piece that has the byte at `offset`.
    pub(super) fn piece_at(&self, gap: Gap, offset: u32) -> Option<Piece> {
        let [before, after] = self.stored_around(gap, offset);
        after.filter(|piece| piece.start <= offset).or_else(|| {
            let start = before.map_or(gap.start, |piece| piece.end);
            gap.skipped(start, after.map_or(gap.end, |piece| piece.start))
        })
    }

    /// Of the stored pieces in `gap`, the last that ends by `offset` and the one after that.
    fn stored_around(&self, gap: Gap, offset: u32) -> [Option<Piece>; 2] {
        let chunk = self.chunk_at(gap.start);
        let (pieces, base) = (&self.chunks[chunk].pieces, self.start_of(chunk));
        let next = pieces.partition_point(|piece| piece.end <= offset.wrapping_sub(base));
        [next.wrapping_sub(1), next].map(|index| {
            let Piece { start, end, kind } = *pieces.get(index)?;
            let piece =
                Piece { start: base.wrapping_add(start), end: base.wrapping_add(end), kind };
            gap.holds(&piece).then_some(piece)
        })
    }
}
