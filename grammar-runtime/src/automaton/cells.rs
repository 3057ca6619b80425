//! A two-dimensional table of words, dense or packed.

use crate::words::Words;

/// The cell for a terminal that cannot come next.
pub const REJECT: u16 = u16::MAX;
/// The LR cell that ends a successful parse.
pub const ACCEPT: u16 = u16::MAX - 1;

/// A table of rows and columns.
#[derive(Clone, Copy, Debug)]
pub enum Cells<'t> {
    /// Every cell, row after row. A row is named by the offset of its first cell, shifted right by
    /// the number, which is 0 unless such names would not fit a cell.
    Dense(Words<'t>, u8),
    /// For tables too large for the cache. A row is named by its number.
    Packed(PackedCells<'t>),
}

/// Each cell is its column's usual value, its row's usual value, or an exception.
///
/// The exceptions of all rows are laid over each other in one array (Tarjan and Yao, "Storing a
/// sparse table"). Rows that differ start at different offsets, so the column stored beside a
/// value is enough to tell whose it is.
#[derive(Clone, Copy, Debug)]
pub struct PackedCells<'t> {
    /// Four words for each row: its offset in `exceptions` (two words), the number of its mask,
    /// and its usual value.
    pub rows: Words<'t>,
    /// Pairs of a column and a value.
    pub exceptions: Words<'t>,
    /// The usual value of each column.
    pub columns: Words<'t>,
    /// Sets of the columns in which a row has the column's usual value.
    pub masks: &'t [u8],
    /// The bytes in one mask. Columns past the mask always count as in it.
    pub mask_len: usize,
}

impl Cells<'_> {
    #[inline(always)]
    pub(crate) fn at(&self, row: u16, column: u16) -> u16 {
        match self {
            Self::Dense(cells, shift) => {
                cells.at((usize::from(row) << shift) + usize::from(column))
            }
            Self::Packed(cells) => cells.at(row.into(), column),
        }
    }
}

impl PackedCells<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(&self, row: usize, column: u16) -> u16 {
        let [low, high, mask, usual] = self.rows.record(row).expect("states name rows");
        let offset = (u32::from(high) << 16 | u32::from(low)) as usize;
        if let Some([owner, value]) = self.exceptions.record(offset + usize::from(column))
            && owner == column
        {
            return value;
        }
        let byte = usize::from(column / 8);
        if byte >= self.mask_len
            || self.masks[usize::from(mask) * self.mask_len + byte] >> (column % 8) & 1 == 1
        {
            self.columns.at(column.into())
        } else {
            usual
        }
    }
}
