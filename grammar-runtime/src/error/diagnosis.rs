//! All that is known of one error.

use super::edit::Edit;
use super::fault::Fault;
use crate::bits::Bits;
use crate::token::{END, TerminalIndex, Token};

/// The edits of one repair.
#[cfg(feature = "alloc")]
pub type Edits = alloc::boxed::Box<[Edit<TerminalIndex>]>;
/// Without an allocator there is no repair.
#[cfg(not(feature = "alloc"))]
pub type Edits = [Edit<TerminalIndex>; 0];

/// A fault with its surroundings. `Set` is bytes, with room for every terminal.
#[derive(Clone, Debug)]
pub struct Diagnosis<E, L, Set> {
    /// What went wrong, and where.
    pub fault: Fault<E, L>,
    /// The terminal before it, or [`END`] if there is none.
    pub previous: TerminalIndex,
    /// The innermost bracket, if it seems to be left open.
    pub unclosed: Option<Token>,
    /// The repair with which recovery went on.
    pub edits: Edits,
    /// The terminals that could have come instead.
    pub expected: Set,
}

impl<E, L, Set: Bits> Diagnosis<E, L, Set> {
    /// A fault of which nothing more is known.
    pub fn plain(fault: Fault<E, L>) -> Self {
        Self { fault, previous: END, unclosed: None, edits: Edits::default(), expected: Set::EMPTY }
    }

    /// The same, with other types for the errors of actions and lexers.
    pub(crate) fn map<F, M>(
        self,
        action: impl FnOnce(E) -> F,
        lexer: impl FnOnce(L) -> Option<M>,
    ) -> Diagnosis<F, M, Set> {
        let Self { fault, previous, unclosed, edits, expected } = self;
        Diagnosis { fault: fault.map(action, lexer), previous, unclosed, edits, expected }
    }
}
