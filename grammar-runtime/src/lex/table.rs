//! The lexer's table format.

use super::keywords::Keywords;
use crate::token::{ERROR, NONE, TerminalIndex};
use crate::words::Words;

/// A DFA over classes of code points, or of bytes. State 0 is dead.
#[derive(Clone, Copy, Debug)]
pub struct LexerTable<'t> {
    /// The class of each unit below 256.
    pub low_classes: Words<'t>,
    /// The code points from 256 up at which the class changes, two words each.
    pub range_starts: Words<'t>,
    /// The class from each of `range_starts` on.
    pub range_classes: Words<'t>,
    /// The number of classes.
    pub classes: usize,
    /// The next state, for each state and class.
    pub transitions: Words<'t>,
    /// For each state, the index in `outcomes` of the match that ends there, or [`NONE`].
    pub accepts: Words<'t>,
    /// For each state, the only terminal that can still match, or [`NONE`]. Errors name it.
    /// [`ERROR`] stands for skipped text without a name.
    pub headings: Words<'t>,
    /// What each kind of match does.
    pub outcomes: &'t [Outcome],
    /// The first state of each mode.
    pub starts: Words<'t>,
    /// The keywords of each mode.
    pub keywords: &'t [Keywords<'t>],
    /// What patterns depend on besides their text, if any does.
    pub conditions: Option<&'t Conditions<'t>>,
    /// The `layout`.
    pub layout: Option<&'t Layout<'t>>,
}

/// What happens when a pattern wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outcome {
    /// The terminal, or none for skipped text.
    pub terminal: Option<TerminalIndex>,
    /// The terminal of skipped text that has a name.
    pub trivia: Option<TerminalIndex>,
    /// The function that takes the match further.
    pub function: Option<u16>,
    /// Whether that is a `scan` function, whose `None` is no error.
    pub may_decline: bool,
    /// The index of what must hold, in [`Conditions::each`].
    pub condition: Option<u16>,
    /// The match of the same length that wins if that fails, or the function declines.
    pub otherwise: Option<u16>,
    /// The mode in which lexing goes on.
    pub mode: ModeChange,
    /// Whether the text may turn out to be one of the mode's [`Keywords`].
    pub has_keywords: bool,
}

impl Outcome {
    /// Text that is only skipped. Generated code gives the fields that differ from these.
    pub const SKIP: Self = Self {
        terminal: None,
        trivia: None,
        function: None,
        may_decline: false,
        condition: None,
        otherwise: None,
        mode: ModeChange::Stay,
        has_keywords: false,
    };

    /// Whether a match needs more done than naming its terminal.
    pub fn has_effects(&self) -> bool {
        self.has_keywords
            || self.trivia.is_some()
            || self.function.is_some()
            || self.mode != ModeChange::Stay
    }
}

/// A token's effect on the stack of modes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ModeChange {
    /// None.
    #[default]
    Stay,
    /// Enter this mode.
    Push(u8),
    /// Return to the mode before.
    Pop,
    /// Go on in this mode in place of the present one.
    Switch(u8),
}

/// All the conditions of a lexer.
#[derive(Clone, Copy, Debug)]
pub struct Conditions<'t> {
    /// Each of them.
    pub each: &'t [Condition],
    /// For each state that only patterns with gates pass, those gates as bits; else 0.
    pub gated: &'t [u64],
    /// A mode for each look-ahead. A match with no terminal counts only at the end of input.
    pub ahead: &'t LexerTable<'t>,
}

/// What must hold for one pattern to match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Condition {
    /// The terminal that the parser must be able to take.
    pub contextual: Option<TerminalIndex>,
    /// Where the match must start.
    pub anchor: Option<Anchor>,
    /// The number of the gate that those two are, if the pattern's length is unbounded.
    pub gate: Option<u8>,
    /// What must hold at its end.
    pub assertions: [Option<Assertion>; 2],
}

/// The forms of `^`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    /// `^`.
    Text,
    /// `(?m)^`.
    Line,
    /// `(?mR)^`.
    CrlfLine,
}

/// A test of the text at the end of a match. Modes are those of [`Conditions::ahead`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each variant says what its fields are")]
pub enum Assertion {
    /// `(?=...)` or `(?!...)`, and so `$` too.
    Ahead { mode: u16, is_negated: bool },
    /// `\b` or `\B`. The mode `word` matches one character of a word.
    Boundary { word: u16, is_unicode: bool, is_negated: bool },
    /// `(?mR)$`.
    CrlfLineEnd,
}

/// How line breaks become tokens.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'t> {
    /// The terminal for the end of a line.
    pub newline: TerminalIndex,
    /// For each terminal: 1 if lines are joined after it, -1 if that ends with it, and else 0.
    pub joins: &'t [i8],
    /// None if indentation means nothing.
    pub indentation: Option<Indentation<'t>>,
}

/// How indentation becomes tokens.
#[derive(Clone, Copy, Debug)]
pub struct Indentation<'t> {
    /// The terminal that opens a block.
    pub indent: TerminalIndex,
    /// The one that closes it.
    pub dedent: TerminalIndex,
    /// The width of a tab, if the grammar gives one.
    pub tab: Option<u32>,
    /// Whether indentation is passed over unseen, because no token starts with a blank.
    pub is_skipped: bool,
    /// 1 for each byte that can start skipped text. Any other shows that a line has a token.
    pub skip_starts: &'t [u8],
}

pub(super) const DEAD: u16 = 0;

impl LexerTable<'_> {
    #[inline]
    pub(super) fn class_of(&self, unit: u32) -> u16 {
        self.low_classes.get(unit as usize).unwrap_or_else(|| self.search_class(unit))
    }

    fn search_class(&self, code_point: u32) -> u16 {
        let (mut first, mut count) = (0, self.range_classes.len());
        while count > 1 {
            let half = count / 2;
            if self.range_starts.wide_at(first + half) <= code_point {
                first += half;
            }
            count -= half;
        }
        self.range_classes.at(first)
    }

    #[inline]
    pub(super) fn step(&self, state: u16, class: u16) -> u16 {
        self.transitions.at(usize::from(state) * self.classes + usize::from(class))
    }

    #[inline]
    pub(super) fn outcome_at(&self, state: u16) -> Option<u16> {
        Some(self.accepts.at(state.into())).filter(|&outcome| outcome != NONE)
    }

    /// More bytes than the DFA can go over without passing a state twice.
    pub(super) fn longest_without_loop(&self) -> usize {
        4 * self.accepts.len()
    }

    pub(super) fn heading_at(&self, state: u16) -> Option<TerminalIndex> {
        Some(self.headings.at(state.into())).filter(|terminal| ![NONE, ERROR].contains(terminal))
    }

    /// Whether `state` stays as it is on letters and blanks, as it does in a string or a comment.
    pub(super) fn takes_prose(&self, state: u16) -> bool {
        b" a".iter().all(|&byte| self.step(state, self.class_of(byte.into())) == state)
    }

    /// Whether all that can still match from `state` is skipped text.
    pub(super) fn is_skipping(&self, state: u16) -> bool {
        let heading = self.headings.at(state.into());
        heading == ERROR || self.outcomes.iter().any(|outcome| outcome.trivia == Some(heading))
    }

    /// See [`Scanner::HAS_BLOCK_COMMENTS`](super::Scanner::HAS_BLOCK_COMMENTS).
    pub fn has_block_comments(&self) -> bool {
        (1..self.accepts.len() as u16).any(|state| {
            self.outcome_at(state).is_none() && self.takes_prose(state) && self.is_skipping(state)
        })
    }
}
