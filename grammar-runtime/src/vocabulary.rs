//! What terminals and rules are called.

use crate::bits::Bits;
use crate::words::Words;
use core::fmt::{Debug, Display};

/// A terminal's number, which is also its column in the tables.
pub type TerminalIndex = u16;

/// The terminal that ends every input.
pub const END: TerminalIndex = 0;
/// yacc's `error` symbol, which no lexer yields.
pub const ERROR: TerminalIndex = 1;
/// In any table of words: there is nothing here.
pub const NONE: u16 = u16::MAX;

/// The names that messages and trees use.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<'t> {
    /// How each terminal displays.
    pub terminals: &'t [&'t str],
    /// The name of each of the user's rules.
    pub rules: &'t [&'t str],
    /// Two words for each production: its length, and its index in `rules` or else [`NONE`].
    pub productions: Words<'t>,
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
