//! What kind of token a terminal is, by how it is written.
//!
//! A short text has no habits to speak of. All that is left then is what holds of most languages: names
//! and commas abound, a longer sign is rarer, and a comma has a blank after it but none before.

use super::spelling;
use crate::drive::{KEYWORD_WEIGHT, PUNCTUATION_WEIGHT, Syntax};
use crate::token::TerminalIndex;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Looks {
    Comma,
    Equals,
    Dot,
    /// A sign that opens a bracket, and one that closes it.
    Opener,
    Closer,
    /// Any other sign, and a keyword, with their lengths. It is 1 if their text is not known.
    Sign(u8),
    Keyword(u8),
    /// A keyword that often stands for a name.
    SoftKeyword,
    /// A token with text of its own.
    Value,
    /// A line break, or the start or end of an indented block.
    Layout,
    /// One that is never made up, such as the end of input.
    Other,
}

impl Looks {
    pub(super) fn of<A>(syntax: &Syntax<'_, A>, terminal: TerminalIndex) -> Self {
        let text = spelling::literal(syntax.vocabulary.terminals[usize::from(terminal)]);
        let len = text.map_or(1, |text| text.len().min(u8::MAX.into()) as u8);
        // A token with a pattern may go by the name of a sign.
        let is_named_as_sign = text.is_some_and(|text| text.iter().all(u8::is_ascii_punctuation));
        match syntax.recovery.weights[usize::from(terminal)] {
            0 => Self::Other,
            weight if weight == PUNCTUATION_WEIGHT || is_named_as_sign => {
                match (text, syntax.closer(terminal)) {
                    (_, Some(closer)) if closer == terminal => Self::Closer,
                    (_, Some(_)) => Self::Opener,
                    (Some(b","), _) => Self::Comma,
                    (Some(b"="), _) => Self::Equals,
                    (Some(b"."), _) => Self::Dot,
                    _ => Self::Sign(len),
                }
            }
            _ if syntax.recovery.layout.contains(&terminal) => Self::Layout,
            KEYWORD_WEIGHT if syntax.fallback(terminal).is_some() => Self::SoftKeyword,
            KEYWORD_WEIGHT => Self::Keyword(len),
            _ => Self::Value,
        }
    }

    /// Whether a token like this might be written by mistake for one like `meant`.
    pub(super) fn may_be_slip_for(self, meant: Self) -> bool {
        let is_word = |looks| matches!(looks, Self::Keyword(_) | Self::SoftKeyword | Self::Value);
        self == Self::Other || is_word(self) == is_word(meant)
    }

    pub(super) fn is_bracket(self) -> bool {
        matches!(self, Self::Opener | Self::Closer)
    }
}
