//! A grammar as the driver reads it, and the settings of one parse.

use super::followers::Followers;
use crate::automaton::Ties;
use crate::token::{NONE, TerminalIndex};
use crate::{vocabulary::Vocabulary, words::Words};

/// See [`Syntax::soft`].
pub const FORKS: u16 = 1 << 15;

/// All that is known of a grammar, its lexer and actions apart.
#[derive(Clone, Copy, Debug)]
pub struct Syntax<'t, A> {
    /// The parser's tables.
    pub automaton: A,
    /// For each terminal, what a soft keyword stands for where it is not expected, or [`NONE`].
    /// It has the bit [`FORKS`] if it stands for that even where it is expected.
    /// Empty if there are no soft keywords.
    pub soft: Words<'t>,
    /// For a terminal that opens or closes a bracket, the one that closes it; else [`NONE`].
    pub closers: Words<'t>,
    /// The names.
    pub vocabulary: &'t Vocabulary<'t>,
    /// What recovery needs to know.
    pub recovery: &'t RecoveryTable<'t>,
    /// Which terminals can be neighbours. Only the syntax for recovery has them, so `parse` does not pay.
    pub followers: &'t Followers<'t>,
}

impl<A> Syntax<'_, A> {
    /// What `terminal` stands for where it is not expected, if it is a soft keyword.
    #[inline(always)]
    pub fn fallback(&self, terminal: TerminalIndex) -> Option<TerminalIndex> {
        self.soft.get(terminal.into()).filter(|&name| name != NONE).map(|name| name & !FORKS)
    }

    /// The name that `terminal` is also tried as, if it is a soft keyword that forks.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn rival_name(&self, terminal: TerminalIndex) -> Option<TerminalIndex> {
        self.soft.get(terminal.into()).filter(|&name| name != NONE)?.checked_sub(FORKS)
    }

    #[inline(always)]
    pub(crate) fn closer(&self, terminal: TerminalIndex) -> Option<TerminalIndex> {
        self.closers.get(terminal.into()).filter(|&closer| closer != NONE)
    }

    /// Whether a layout makes blocks by indentation.
    #[cfg(feature = "alloc")]
    pub(crate) fn has_blocks(&self) -> bool {
        self.recovery.layout[0] != NONE
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn is_opener(&self, terminal: TerminalIndex) -> bool {
        self.closer(terminal).is_some_and(|closer| closer != terminal)
    }

    #[inline]
    pub(crate) fn is_closer(&self, terminal: TerminalIndex) -> bool {
        self.closer(terminal) == Some(terminal)
    }
}

/// The [weight](RecoveryTable::weights) of a terminal that is always the same signs.
pub const PUNCTUATION_WEIGHT: u8 = 1;
/// That of any other terminal that is always the same.
pub const KEYWORD_WEIGHT: u8 = 2;
/// That of a terminal whose text would have to be made up.
pub const VALUE_WEIGHT: u8 = 6;

/// What recovery needs to know of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct RecoveryTable<'t> {
    /// Whether any alternative has `error`.
    pub has_error_symbol: bool,
    /// The set of terminals on `sync` lines.
    pub sync: &'t [u8],
    /// For each terminal, one of the three weights above. Zero forbids inserting it.
    pub weights: &'t [u8],
    /// For each mode of the lexer, the set of terminals that it can give. Empty if there is one mode.
    pub lexable: &'t [u8],
    /// The `newline`, `indent` and `dedent` of a layout that has them all, or else [`NONE`].
    pub layout: [TerminalIndex; 3],
    /// For each entry point, the index of its rule in the vocabulary.
    pub roots: &'t [u16],
}

/// How one parse is to run.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The number of the entry point.
    pub entry: usize,
    /// Where the first token may start: after a byte-order mark, if there is one.
    pub offset: usize,
    /// The most entries on the stack of states.
    pub max_depth: usize,
    /// The most errors that recovery reports.
    pub max_errors: usize,
    /// Whether recovery uses the grammar's `error` alternatives.
    pub uses_error_symbol: bool,
    /// Whether it searches for repairs.
    pub repairs: bool,
    /// Whether a repair may exchange two tokens.
    pub swaps: bool,
    /// What `Parse::run` does about a tie.
    pub ties: Ties,
}

impl Settings {
    /// The defaults for an entry point.
    pub const fn new(entry: usize) -> Self {
        Self {
            entry,
            offset: 0,
            max_depth: 10_000,
            max_errors: 100,
            uses_error_symbol: true,
            repairs: cfg!(feature = "alloc"),
            swaps: true,
            ties: Ties::Refused,
        }
    }
}
