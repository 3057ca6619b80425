//! Terminals, and tokens: terminals at a place.

use crate::span::Span;

/// A terminal's number, which is also its column in the tables.
pub type TerminalIndex = u16;

/// The terminal that ends every input.
pub const END: TerminalIndex = 0;
/// yacc's `error` symbol, which no lexer yields.
pub const ERROR: TerminalIndex = 1;
/// In any table of words: there is nothing here. As a terminal: text that is no token.
pub const NONE: u16 = u16::MAX;

/// A terminal at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub terminal: TerminalIndex,
    /// Where it is.
    pub span: Span,
}

impl Token {
    /// A token whose place does not matter.
    pub const fn nowhere(terminal: TerminalIndex) -> Self {
        Self { terminal, span: Span::at(0) }
    }
}

/// The question that a lexer may ask its parser: can this terminal come next?
pub trait CanTake: Copy + Fn(TerminalIndex) -> bool {}

impl<F: Copy + Fn(TerminalIndex) -> bool> CanTake for F {}
