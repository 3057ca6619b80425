//! The ways in which lexing fails.

use crate::{input::Input, token::TerminalIndex};

/// Why some text is no token. A missing `terminal` is skipped text, or one of several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexFault {
    /// No token starts with this.
    NoToken(Unit),
    /// A token starts like this, but does not go on as it must.
    Incomplete {
        /// What it would have been.
        terminal: Option<TerminalIndex>,
        /// What it cannot go on with, or none at the end of input.
        stop: Option<Unit>,
    },
    /// A `with` function gave `None`.
    Refused {
        /// What it would have been.
        terminal: Option<TerminalIndex>,
    },
    /// A comment starts here, and the input ends in it.
    OpenComment,
    /// Something is wrong with modes, indentation or a function's result.
    Other(&'static Complaint),
}

/// The words for a fault. They come with it, so that a lexer which cannot have it is without them.
#[derive(Debug, PartialEq, Eq)]
pub struct Complaint {
    pub(crate) message: &'static str,
    pub(crate) is_too_deep: bool,
}

impl Complaint {
    pub(super) const fn new(message: &'static str) -> Self {
        Self { message, is_too_deep: false }
    }

    pub(super) const fn too_deep(message: &'static str) -> Self {
        Self { message, is_too_deep: true }
    }
}

/// One step of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A character of text, or an ASCII byte.
    Character(char),
    /// Any other byte.
    Byte(u8),
}

impl Unit {
    pub(super) fn at<I: Input + ?Sized>(input: &I, offset: usize) -> Option<(Self, usize)> {
        let (unit, len) = input.unit_at(offset)?;
        let character = char::from_u32(unit).filter(|c| I::IS_TEXT || c.is_ascii());
        Some((character.map_or(Self::Byte(unit as u8), Self::Character), len))
    }
}
