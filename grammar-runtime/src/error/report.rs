//! The wording of errors.

use super::{Cause, Context, DescribeFn, Edit, Fault, Rendered};
use crate::bits;
use crate::lex::{LexFault, MAX_MODE_DEPTH};
use crate::vocabulary::{END, Hint, Phrase, TerminalIndex, Vocabulary};
use core::fmt::{self, Formatter};

/// A fault with all that is needed to tell of it. It displays as the message alone.
pub struct Report<'a, E, L> {
    /// The fault.
    pub fault: &'a Fault<E, L>,
    /// The set of terminals that could have come instead.
    pub expected: &'a [u8],
    /// What else is known around it.
    pub context: Context,
    /// The edits that repaired it.
    pub edits: &'a [Edit<TerminalIndex>],
    /// The grammar's names.
    pub vocabulary: &'a Vocabulary<'a>,
    /// Writes an action's error.
    pub describe: DescribeFn<E>,
}

impl<'a, E, L> Report<'a, E, L> {
    /// The report drawn on its input.
    pub fn render(self, input: &'a [u8]) -> Rendered<'a, E, L> {
        Rendered::new(self, input)
    }

    pub(super) fn name(&self, terminal: TerminalIndex) -> &'a str {
        self.vocabulary.terminals[usize::from(terminal)]
    }

    /// The hint whose example fails on the same thing in the most similar place.
    ///
    /// A place is similar if all that the example expects is expected, after the same terminal or
    /// after any complete phrase: a missing `;` is the same mistake after a number and after a name.
    pub fn hint<'v>(&self, vocabulary: &Vocabulary<'v>) -> Option<&'v str> {
        let (culprit, previous) = (self.fault.culprit()?, self.context.previous);
        let is_similar = |hint: &&Hint<'_>| {
            let ends_phrase = |terminal| bits::contains(vocabulary.enders, terminal);
            hint.culprit == culprit
                && bits::members(hint.expected).all(|terminal| terminal == END || bits::contains(self.expected, terminal))
                && (hint.previous == previous || (ends_phrase(hint.previous) && ends_phrase(previous)))
                // Where only the end is expected, that is all there is to go by.
                && (bits::members(hint.expected).any(|terminal| terminal != END) || hint.expected == self.expected)
        };
        let similar = vocabulary.hints.iter().filter(is_similar);
        similar
            .min_by_key(|hint| (hint.expected != self.expected, hint.previous != previous))
            .map(|hint| hint.message)
    }

    /// The named rules that can start here, but for those that an earlier one covers.
    fn phrases(&self) -> impl Iterator<Item = &Phrase<'_>> + Clone {
        let fitting = self.vocabulary.phrases.iter().filter(|phrase| {
            bits::is_subset(phrase.first, self.expected)
                && bits::contains(phrase.preceding, self.context.previous)
        });
        fitting.clone().enumerate().filter_map(move |(index, phrase)| {
            let mut earlier = fitting.clone().take(index);
            (!earlier.any(|other| {
                other.name == phrase.name || bits::is_subset(phrase.first, other.first)
            }))
            .then_some(phrase)
        })
    }

    fn write_expected(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let phrases = self.phrases();
        let others = end_last(self.expected).filter(|&terminal| {
            !self.phrases().any(|phrase| bits::contains(phrase.first, terminal))
        });
        let mut names = phrases
            .map(|phrase| phrase.name)
            .chain(others.map(|terminal| self.name(terminal)))
            .peekable();
        write!(f, "expected {}", names.next().unwrap_or("nothing more"))?;
        while let Some(name) = names.next() {
            write!(f, "{}{name}", if names.peek().is_some() { ", " } else { " or " })?;
        }
        Ok(())
    }

    fn write_lexical(&self, fault: LexFault, f: &mut Formatter<'_>) -> fmt::Result {
        let name = |terminal: Option<_>| terminal.map_or("what starts here", |t| self.name(t));
        match fault {
            LexFault::NoToken(unit) if bits::members(self.expected).next().is_some() => {
                self.write_expected(f)?;
                write!(f, ", found the {unit}")
            }
            LexFault::NoToken(unit) => write!(f, "no token starts with the {unit}"),
            LexFault::Incomplete { terminal, stop: Some(unit) } => {
                write!(f, "{} is cut short by the {unit}", name(terminal))
            }
            LexFault::Incomplete { terminal, stop: None } => {
                write!(f, "{} is cut short by the end of input", name(terminal))
            }
            LexFault::Refused { terminal } => {
                write!(f, "{} is malformed or never closed", name(terminal))
            }
            LexFault::BadLength => f.write_str(
                "the grammar's `with` function ends this token past the input or inside a character",
            ),
            LexFault::NothingToPop => f.write_str("this closes something that is not open"),
            LexFault::ModesTooDeep => {
                write!(f, "the input nests more than {MAX_MODE_DEPTH} lexer modes")
            }
        }
    }
}

impl<E, L: fmt::Debug> fmt::Display for Report<'_, E, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.fault.cause {
            Cause::Unexpected => {
                self.write_expected(f)?;
                self.fault.found.map_or(Ok(()), |found| write!(f, ", found {}", self.name(found)))
            }
            Cause::Lexical(fault) => self.write_lexical(*fault, f),
            Cause::Lexer(error) => write!(f, "invalid token: {error:?}"),
            Cause::Undeclared => {
                self.write_expected(f)?;
                f.write_str(", found a token that the grammar does not list")
            }
            Cause::TooDeep => f.write_str("the input nests too deeply"),
            Cause::Action(error) => (self.describe)(error, f),
        }
    }
}

/// The members of a set of terminals in the order that reads best.
pub(super) fn end_last(set: &[u8]) -> impl Iterator<Item = TerminalIndex> + Clone {
    let others = bits::members(set).filter(|&terminal| terminal != END);
    others.chain(bits::contains(set, END).then_some(END))
}
