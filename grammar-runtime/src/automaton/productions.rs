//! What an LR table knows of each production.

use crate::stack::mismatch;
use crate::words::Words;

/// Four words for each production: its length, the states that it pops, and the two of its goto.
///
/// The second follows from the first. But each reduction waits for it, and three words would take
/// longer to index than four.
#[derive(Clone, Copy, Debug)]
pub struct Productions<'t>(pub Words<'t>);

impl Productions<'_> {
    #[inline(always)]
    pub(super) fn count(self) -> usize {
        self.0.len() / 4
    }

    /// The number of its symbols.
    #[inline(always)]
    pub(super) fn length(self, production: usize) -> usize {
        self.0.at(4 * production).into()
    }

    /// One less than that, as the state after its last symbol is not on the stack. An empty
    /// production pops none, and the state in which it is reduced must have been pushed.
    #[inline(always)]
    pub(super) fn pops(self, production: usize) -> usize {
        self.0.at(4 * production + 1).into()
    }

    /// The column of its rule, and the cell which that holds wherever it is read, or else `NONE`.
    #[inline(always)]
    pub(super) fn goto(self, production: usize) -> (u16, u16) {
        let Some([_, _, column, constant]) = self.0.record(production) else { mismatch() };
        (column, constant)
    }
}
