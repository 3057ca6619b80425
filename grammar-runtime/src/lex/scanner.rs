//! The part of a lexer that the macro writes as code.

use super::layout::Levels;
use super::table::{Layout, LexerTable, ModeChange};
use crate::token::{CanTake, TerminalIndex, Token};
use crate::{bits::Bits, input::Input, span::Span};

/// The part of a lexer that is code. Its constants leave out what the grammar does not use.
pub trait Scanner {
    /// What is lexed.
    type Input: Input + ?Sized;
    /// A set with room for every state of the DFA.
    type StateSet: Bits;
    /// Room for the levels of indentation.
    type Levels: Levels;
    /// What `scan` functions remember.
    type State: Clone + Default + PartialEq + 'static;

    /// Whether `Outcome::has_effects` holds for any.
    const HAS_EFFECTS: bool = true;
    /// Whether there is a `LexerTable::conditions`.
    const HAS_CONDITIONS: bool = true;
    /// Whether any of those asks the parser.
    const HAS_CONTEXTUAL: bool = true;
    /// Whether the DFA can run on without bound past its longest match.
    const HAS_DEAD_ENDS: bool = true;
    /// Whether there is a `LexerTable::layout`.
    const HAS_LAYOUT: bool = true;
    /// Whether any skip has a name.
    const HAS_TRIVIA: bool = true;
    /// Whether any skip runs on until some closing text, as `/* */` does.
    const HAS_BLOCK_COMMENTS: bool = true;

    /// The table's layout, which generated code gives as a constant.
    #[inline(always)]
    fn layout<'t>(table: &LexerTable<'t>) -> Option<&'t Layout<'t>> {
        table.layout
    }

    /// Passes over plain skipped text in `bytes` from `offset`, and matches what comes after it.
    #[inline(always)]
    fn scan(
        _input: &Self::Input,
        _bytes: &[u8],
        offset: usize,
        _mode: u8,
        _can_take: impl CanTake,
    ) -> Scanned {
        Scanned::Unsure(offset)
    }

    /// Is told of text that a lexer under recovery has looked at. Only a document wants to know.
    #[inline(always)]
    fn look_at(_state: &Self::State, _span: Span) {}

    /// Calls a `with` or `scan` function.
    fn extend(
        function: u16,
        state: &mut Self::State,
        matched: &Self::Input,
        rest: &Self::Input,
    ) -> Option<usize>;
}

/// What [`Scanner::scan`] found.
#[derive(Clone, Copy, Debug)]
pub enum Scanned {
    /// A token that needs nothing more done.
    Token(Token),
    /// A token that may be a bracket between which a layout joins lines.
    Bracket(Token),
    /// A layout's line break, and where to go on: there, or past some empty lines.
    LineBreak(Token, usize),
    /// Skipped text that has a name.
    Trivia(Token),
    /// A token that only changes the mode.
    Moving(Token, ModeChange),
    /// Any other match, with the number of its outcome.
    Special(u16, Span),
    /// The tables must decide what starts at this offset.
    Unsure(usize),
}

impl Scanned {
    /// A layout's line break of any form.
    #[inline(always)]
    pub fn line_break(token: Token) -> Self {
        Self::LineBreak(token, token.span.end)
    }

    /// The line break at `at`, in a mode where each `\n` is a whole one.
    ///
    /// Up to three empty lines go with it, as a branch for them would be hard to predict.
    #[inline(always)]
    pub fn line_feed(terminal: TerminalIndex, bytes: &[u8], at: usize) -> Self {
        let after = bytes.get(at + 1..).and_then(<[u8]>::first_chunk).copied().unwrap_or_default();
        let others = (u32::from_le_bytes(after) ^ u32::from_le_bytes([b'\n'; 4])) | 1 << 31;
        let empty_lines = others.trailing_zeros() as usize / 8;
        Self::LineBreak(Token { terminal, span: Span::new(at, at + 1) }, at + 1 + empty_lines)
    }

    /// A copy of what a function has returned. Were that function to write straight to the caller's
    /// result, every other path would have to put its own result in memory too.
    #[inline(always)]
    pub fn copied(&self) -> Self {
        *core::hint::black_box(self)
    }
}

// A scanner has hundreds of these two. The compiler checks a plain call sooner than what it stands for.

/// The byte at `offset`, unless that is the end.
#[inline(always)]
pub fn byte_at(bytes: &[u8], offset: usize) -> Option<u8> {
    if offset < bytes.len() { Some(bytes[offset]) } else { None }
}

/// The token of `terminal` from `start` to `end`.
#[inline(always)]
pub fn token(terminal: TerminalIndex, start: usize, end: usize) -> Token {
    Token { terminal, span: Span { start, end } }
}
