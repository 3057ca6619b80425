//! The lexer's table format.

use super::keywords::Keywords;
use crate::token::{NONE, TerminalIndex};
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
    pub headings: Words<'t>,
    /// What each kind of match does.
    pub outcomes: &'t [Outcome],
    /// The first state of each mode.
    pub starts: Words<'t>,
    /// The keywords of each mode.
    pub keywords: &'t [Keywords<'t>],
}

/// What happens when a pattern wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outcome {
    /// The terminal, or none for skipped text.
    pub terminal: Option<TerminalIndex>,
    /// The `with` function that takes the match further.
    pub function: Option<u16>,
    /// The mode in which lexing goes on.
    pub mode: ModeChange,
    /// Whether the text may turn out to be one of the mode's [`Keywords`].
    pub has_keywords: bool,
}

impl Outcome {
    /// Whether a match needs more done than naming its terminal.
    pub fn has_effects(&self) -> bool {
        self.has_keywords || self.function.is_some() || self.mode != ModeChange::Stay
    }
}

/// A token's effect on the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeChange {
    /// None.
    Stay,
    /// Enter this mode.
    Push(u8),
    /// Return to the mode before.
    Pop,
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

    pub(super) fn heading_at(&self, state: u16) -> Option<TerminalIndex> {
        Some(self.headings.at(state.into())).filter(|&terminal| terminal != NONE)
    }
}
