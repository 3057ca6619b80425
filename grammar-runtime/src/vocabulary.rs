//! What terminals and rules are called.

use crate::{bits::Bits, stack::mismatch, token::TerminalIndex, words::Words};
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
    /// What typed views need to know of each production.
    pub places: Places<'t>,
    /// For each production, its alternative as text. Empty unless the grammar has forks.
    pub alternatives: &'t [&'t str],
    /// The rules that have a `#[name]`, those that start with the most terminals first.
    pub phrases: &'t [Phrase<'t>],
    /// Whether the phrases are only the rules' own names, for want of any `#[name]`.
    pub are_phrases_implied: bool,
    /// Pairs of sets, from the tightest binding: the terminals that can end some operand, and the
    /// operators that can make it longer.
    pub operators: &'t [u8],
    /// The `newline` of a layout, if it has no `#[name]`; else `NONE`.
    pub line_end: TerminalIndex,
    /// The author's hints.
    pub hints: &'t [Hint<'t>],
    /// What chooses among them, so that a program without any is without that code.
    pub choose_hint: Option<ChooseHint>,
    /// The set of terminals that can end a rule, and `END`, which stands for no terminal so far.
    pub rule_ends: &'t [u8],
}

/// The places that `tree/view.rs` describes. Both tables are empty without `#![nodes]`.
#[derive(Clone, Copy, Debug)]
pub struct Places<'t> {
    /// Four words for each production: the number of its alternative, how many pairs it has in
    /// `firsts`, and the index of the first of those (two words).
    pub productions: Words<'t>,
    /// Pairs of the position of a symbol and its first place, unless that is 0.
    pub firsts: Words<'t>,
}

#[cfg(feature = "alloc")]
impl Places<'_> {
    pub(crate) fn alternative_of(&self, production: u16) -> Option<u16> {
        self.productions.record(production.into()).map(|[alternative, _, _, _]| alternative)
    }

    /// The pairs of a production.
    #[inline(always)]
    pub(crate) fn firsts_in(self, production: u16) -> impl Iterator<Item = (usize, u16)> {
        let [_, count, low, high] = self.productions.record(production.into()).unwrap_or_default();
        let start = (u32::from(high) << 16 | u32::from(low)) as usize;
        (start..start + usize::from(count)).map(
            #[inline(always)]
            move |at| {
                let [position, first] = self.firsts.record(at).unwrap_or_else(|| mismatch());
                (position.into(), first)
            },
        )
    }

    /// The first place of the symbol at `position`.
    pub(crate) fn first_of(self, production: u16, position: usize) -> u16 {
        self.firsts_in(production).find(|pair| pair.0 == position).map_or(0, |(_, first)| first)
    }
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
    /// Those of them that do not merely make an operand longer.
    pub essential: &'t [u8],
    /// How the example becomes what it `means`, token by token. Empty if the hint does not say.
    pub meant: &'t [Meant],
    /// How many tokens before the error that starts.
    pub meant_from: usize,
    /// The word that must come before the error for it to be meant, or nothing if any will do.
    pub meant_after: &'t str,
}

impl Hint<'_> {
    /// Whether it says what was meant by an error after the text `before`, if that is known.
    pub(crate) fn means_after(&self, before: Option<&[u8]>) -> bool {
        let is_whole_word = |rest: &[u8]| !rest.last().is_some_and(u8::is_ascii_alphanumeric);
        let is_after_word =
            |text: &[u8]| text.strip_suffix(self.meant_after.as_bytes()).is_some_and(is_whole_word);
        !self.meant.is_empty() && (self.meant_after.is_empty() || before.is_some_and(is_after_word))
    }

    /// How many edits it means.
    #[cfg(feature = "alloc")]
    pub(crate) fn edits(&self) -> usize {
        self.meant.iter().filter(|&&step| step != Meant::Keep).count()
    }
}

/// One step from the example of a hint to what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meant {
    /// The next token stays.
    Keep,
    /// This terminal comes before it.
    Insert(TerminalIndex),
    /// It is left out.
    Delete,
    /// It becomes this terminal.
    Replace(TerminalIndex),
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
    /// The length of a production, and its index in `rules` or else `NONE`.
    #[inline(always)]
    pub fn production(&self, production: u16) -> (usize, u16) {
        let record = self.productions.record(production.into());
        let [length, rule] = record.unwrap_or_else(|| mismatch());
        (length.into(), rule)
    }

    /// What a message calls `terminal`.
    #[inline(never)]
    pub(crate) fn name(&self, terminal: TerminalIndex) -> &'t str {
        if terminal == self.line_end {
            "end of line"
        } else {
            self.terminals[usize::from(terminal)]
        }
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

/// Gives the hint for what was found, after a terminal and with a set of expected ones.
type ChooseHint = for<'v> fn(&Vocabulary<'v>, Found, TerminalIndex, &[u8]) -> Option<&'v Hint<'v>>;
