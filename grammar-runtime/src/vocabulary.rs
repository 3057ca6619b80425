//! What terminals and rules are called.

use crate::{bits::Bits, token::TerminalIndex, words::Words};
use core::fmt::{Debug, Display};

/// The names that messages and trees use.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<'t> {
    /// How each terminal displays.
    pub terminals: &'t [&'t str],
    /// The name of each of the user's rules.
    pub rules: &'t [&'t str],
    /// Two words for each production: its length, and its index in `rules` or else `NONE`.
    pub productions: Words<'t>,
    /// For each production, its alternative as text. Empty unless the grammar has forks.
    pub alternatives: &'t [&'t str],
    /// The rules that have a `#[name]`, those that start with the most terminals first.
    pub phrases: &'t [Phrase<'t>],
    /// The author's hints.
    pub hints: &'t [Hint<'t>],
    /// The set of terminals that can end a rule, and `END`, which stands for no terminal so far.
    pub rule_ends: &'t [u8],
}

/// A rule that a message may name in place of the terminals that start it.
#[derive(Clone, Copy, Debug)]
pub struct Phrase<'t> {
    /// What to call it.
    pub name: &'t str,
    /// The set of terminals that it can start with.
    pub first: &'t [u8],
    /// The set of terminals that can come before it, with `END` for none.
    pub preceding: &'t [u8],
}

/// Help for errors like the one in an example.
#[derive(Clone, Copy, Debug)]
pub struct Hint<'t> {
    /// The help.
    pub message: &'t str,
    /// The terminal before the example's error.
    pub previous: TerminalIndex,
    /// What the example has at its error.
    pub found: Found,
    /// The set of terminals that were expected there.
    pub expected: &'t [u8],
}

/// What a parser met that it could not take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// A terminal.
    Terminal(TerminalIndex),
    /// A code point or byte that starts no token.
    Unit(u32),
    /// The start of this terminal, or of one of several.
    Incomplete(Option<TerminalIndex>),
}

impl<'t> Vocabulary<'t> {
    /// How `terminal` displays.
    #[inline(never)]
    pub(crate) fn name(&self, terminal: TerminalIndex) -> &'t str {
        self.terminals[usize::from(terminal)]
    }
}

/// Implemented by each generated `Terminal`, for code that serves any grammar.
pub trait TerminalKind: Copy + Eq + Debug + Display + 'static {
    /// A set with room for every terminal.
    #[doc(hidden)]
    type Set: Bits;

    #[doc(hidden)]
    const VOCABULARY: &'static Vocabulary<'static>;

    #[doc(hidden)]
    fn from_index(index: TerminalIndex) -> Self;

    #[doc(hidden)]
    fn index(self) -> TerminalIndex;
}
