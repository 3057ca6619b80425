//! Laying out a table of rows and columns.

use super::{NONE, Purpose, Words};
use crate::cfg::Cfg;
use crate::util::{CollectVec, FastMap, Interner, PutInOrder};
use grammar_runtime::__private as runtime;
use std::cmp::Reverse;

pub(super) const REJECT: usize = runtime::REJECT as usize;
/// A dense table with more cells than this would crowd the second-level cache.
const MAX_DENSE: usize = 160_000;
/// Past a small size, it may have this many for each symbol in the grammar's productions. That
/// keeps the expansion linear in the grammar, where rows times columns is quadratic. Tables that
/// are packed for speed get more.
const ALWAYS_DENSE: usize = 4_096;
const DENSE_PER_SYMBOL: usize = 60;
const FAST_DENSE_PER_SYMBOL: usize = 150;

/// A table, as the runtime's type of this name describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub enum Cells {
    Dense(Words, u8),
    Packed { rows: Words, exceptions: Words, columns: Words, masks: Vec<u8>, mask_len: usize },
}

impl Cells {
    /// As the runtime reads them.
    pub fn view(&self) -> runtime::Cells<'_> {
        match self {
            Self::Dense(cells, shift) => runtime::Cells::Dense(cells.view(), *shift),
            Self::Packed { rows, exceptions, columns, masks, mask_len } => {
                runtime::Cells::Packed(runtime::PackedCells {
                    rows: rows.view(),
                    exceptions: exceptions.view(),
                    columns: columns.view(),
                    masks,
                    mask_len: *mask_len,
                })
            }
        }
    }

    /// The bytes that they take.
    pub fn size(&self) -> usize {
        match self {
            Self::Dense(cells, _) => cells.0.len(),
            Self::Packed { rows, exceptions, columns, masks, .. } => {
                rows.0.len() + exceptions.0.len() + columns.0.len() + masks.len()
            }
        }
    }
}

/// The shape of a table, which decides how its rows are named.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// For a dense table, by how many bits an offset is shifted to name a row.
    pub(super) dense: Option<u8>,
    pub(super) columns: usize,
    /// The first columns, in which a blank cell may be read and must lead to an error.
    pub(super) checked_columns: usize,
}

/// The cells of one row that are not blank.
pub(super) struct Row {
    /// Each column with its value, in order.
    pub(super) cells: Vec<(usize, usize)>,
    /// What its blank cells may hold, as an error then still shows before the next shift.
    pub(super) default: usize,
}

impl Layout {
    /// The `dense` of a table whose cells also hold so many `other_values` than names of rows.
    pub(super) fn dense(
        cfg: &Cfg,
        purpose: Purpose<'_>,
        rows: usize,
        columns: usize,
        other_values: usize,
    ) -> Option<u8> {
        let symbols: usize =
            cfg.productions.iter().map(|production| production.symbols.len()).sum();
        let per_symbol = match purpose {
            Purpose::Full => DENSE_PER_SYMBOL,
            Purpose::Fast(_) => FAST_DENSE_PER_SYMBOL,
        };
        let is_small = rows * columns <= (per_symbol * symbols).clamp(ALWAYS_DENSE, MAX_DENSE);
        let fits = |shift: &u8| {
            rows * columns.div_ceil(1 << shift) + other_values < runtime::ACCEPT.into()
        };
        (0..4).find(fits).filter(|_| is_small)
    }

    pub(super) fn row_name(self, index: usize) -> usize {
        index * self.dense.map_or(1, |shift| self.columns.div_ceil(1 << shift))
    }

    pub(super) fn lay_out(self, rows: &[Row]) -> Cells {
        let Some(shift) = self.dense else { return self.pack(rows) };
        let mut cells = vec![REJECT; self.row_name(rows.len()) << shift];
        for (index, row) in rows.iter().enumerate() {
            let first = self.row_name(index) << shift;
            row.cells.iter().for_each(|&(column, value)| cells[first + column] = value);
        }
        Cells::Dense(cells.into_iter().collect(), shift)
    }

    fn pack(self, rows: &[Row]) -> Cells {
        let usual = self.usual_values(rows);
        let mask_len = self.checked_columns.div_ceil(8);
        let (mut masks, mut lists) =
            (Interner::<usize, Vec<u8>>::default(), Interner::<usize, _>::default());
        let described = rows.iter().map(|row| {
            let (mut mask, mut exceptions) = (vec![0u8; mask_len], Vec::new());
            for &(column, value) in &row.cells {
                if column < self.checked_columns && value == row.default {
                } else if value != usual[column] {
                    exceptions.push((column, value));
                } else if column < self.checked_columns {
                    mask[column / 8] |= 1 << (column % 8);
                }
            }
            (self.checked_columns..8 * mask_len)
                .for_each(|column| mask[column / 8] |= 1 << (column % 8));
            (lists.intern(exceptions), masks.intern(mask), row.default)
        });
        let described = described.collect_vec();
        let (offsets, exceptions) = overlay(&lists.values);
        let mut rows = Words::default();
        for (list, mask, default) in described {
            rows.push_wide(offsets[list]);
            rows.push(mask);
            rows.push(default);
        }
        Cells::Packed {
            rows,
            exceptions,
            columns: usual.into_iter().collect(),
            masks: masks.values.concat(),
            mask_len,
        }
    }

    /// The commonest value of each column, among those that no row's default covers.
    fn usual_values(self, rows: &[Row]) -> Vec<usize> {
        // Runs of equal values are counted as one entry: most columns have few.
        let mut runs = vec![Vec::<(usize, usize)>::new(); self.columns];
        for row in rows {
            for &(column, value) in &row.cells {
                if column >= self.checked_columns || value != row.default {
                    match runs[column].last_mut() {
                        Some(run) if run.0 == value => run.1 += 1,
                        _ => runs[column].push((value, 1)),
                    }
                }
            }
        }
        runs.into_iter().map(|runs| commonest(runs).unwrap_or(REJECT)).collect_vec()
    }
}

/// The value with the greatest total count, and the least of those.
pub(super) fn commonest(counts: impl IntoIterator<Item = (usize, usize)>) -> Option<usize> {
    let mut totals = FastMap::<usize, usize>::default();
    counts.into_iter().for_each(|(value, count)| *totals.entry(value).or_default() += count);
    totals.into_iter().max_by_key(|&(value, total)| (total, Reverse(value))).map(|(value, _)| value)
}

/// Gives each list, the longest first, the least unused offset at which its columns are free.
fn overlay(lists: &[Vec<(usize, usize)>]) -> (Vec<usize>, Words) {
    let mut order: Vec<usize> = (0..lists.len()).collect_vec();
    order.put_in_order_by(|&list| Reverse(lists[list].len()));
    let (mut offsets, mut slots) = (vec![0; lists.len()], Vec::new());
    let (mut used_offsets, mut used_slots) = (Bitmap::default(), Bitmap::default());
    for list in order {
        // Sixty-four offsets are tried at once.
        let fitting = (0..).step_by(64).find_map(|first| {
            let (mut blocked, mut index) = (used_offsets.window(first), 0);
            while blocked != u64::MAX && index < lists[list].len() {
                blocked |= used_slots.window(first + lists[list][index].0);
                index += 1;
            }
            (blocked != u64::MAX).then(|| first + blocked.trailing_ones() as usize)
        });
        offsets[list] = fitting.expect("past the end, all is free");
        used_offsets.set(offsets[list]);
        for &(column, value) in &lists[list] {
            let slot = offsets[list] + column;
            used_slots.set(slot);
            slots.resize(slots.len().max(slot + 1), [NONE, REJECT]);
            slots[slot] = [column, value];
        }
    }
    (offsets, slots.into_iter().flatten().collect())
}

#[derive(Default)]
struct Bitmap(Vec<u64>);

impl Bitmap {
    fn set(&mut self, bit: usize) {
        self.0.resize(self.0.len().max(bit / 64 + 2), 0);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    /// The 64 bits from `first` on.
    #[inline(always)]
    fn window(&self, first: usize) -> u64 {
        let (words, word) = (self.0.as_slice(), first / 64);
        if word + 1 >= words.len() {
            return 0;
        }
        (((words[word + 1] as u128) << 64 | words[word] as u128) >> (first % 64)) as u64
    }
}
