//! The terminals that have been tried in vain while tokens are skipped.
//!
//! The parser stands still meanwhile, so the answers hold. A trial may reduce a whole
//! right-recursive list, and should not be made again for every token.

use crate::bits;
use crate::token::{NONE, TerminalIndex};

/// Terminals from this one on are not remembered.
const LIMIT: TerminalIndex = 1024;

pub(super) struct Refused([u8; LIMIT as usize / 8]);

impl Refused {
    pub(super) fn new() -> Self {
        Self([0; LIMIT as usize / 8])
    }

    /// Text that is no token is refused from the start.
    pub(super) fn contains(&self, terminal: TerminalIndex) -> bool {
        terminal == NONE || bits::contains(&self.0, terminal)
    }

    pub(super) fn insert(&mut self, terminal: TerminalIndex) {
        if terminal < LIMIT {
            bits::insert(&mut self.0, terminal);
        }
    }
}
