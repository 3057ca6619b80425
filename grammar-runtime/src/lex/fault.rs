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
    /// A `with` function gave a length past the end, or inside a character.
    BadLength,
    /// A `pop` with no mode to return to.
    NothingToPop,
    /// A `push` past [`MAX_MODE_DEPTH`](super::MAX_MODE_DEPTH).
    ModesTooDeep,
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
