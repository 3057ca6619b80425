//! The wording of errors.

use super::describe::DescribeFn;
use super::diagnosis::Diagnosis;
use super::edit::Edit;
use super::excerpt::is_visible;
use super::fault::{Cause, Fault};
use crate::bits::{self, Bits};
use crate::lex::{LexFault, Unit};
use crate::token::{END, TerminalIndex, Token};
use crate::vocabulary::{Phrase, Vocabulary};
use core::fmt::{self, Formatter};

/// A view of a [`Diagnosis`], with the names to tell of it. It displays as the message alone.
pub struct Report<'a, E, L> {
    pub(super) fault: &'a Fault<E, L>,
    pub(super) previous: TerminalIndex,
    pub(super) unclosed: Option<Token>,
    pub(super) edits: &'a [Edit<TerminalIndex>],
    pub(super) expected: &'a [u8],
    pub(super) vocabulary: &'a Vocabulary<'a>,
    describe: DescribeFn<E>,
}

impl<'a, E, L> Report<'a, E, L> {
    /// The report on `diagnosis`. `describe` writes an action's error.
    pub fn new(
        diagnosis: &'a Diagnosis<E, L, impl Bits>,
        vocabulary: &'a Vocabulary<'a>,
        describe: DescribeFn<E>,
    ) -> Self {
        let &Diagnosis { ref fault, previous, unclosed, .. } = diagnosis;
        let (edits, expected) = (&diagnosis.edits[..], diagnosis.expected.bytes());
        Self { fault, previous, unclosed, edits, expected, vocabulary, describe }
    }

    pub(super) fn name(&self, terminal: TerminalIndex) -> &'a str {
        self.vocabulary.name(terminal)
    }

    /// Whether the named rule with this number can start here, and no earlier one covers it.
    #[inline(never)]
    fn is_worth_naming(&self, number: usize) -> bool {
        let fits = |phrase: &Phrase<'_>| {
            bits::is_subset(phrase.first, self.expected)
                && bits::contains(phrase.preceding, self.previous)
        };
        let Some([earlier @ .., phrase]) = self.vocabulary.phrases.get(..=number) else {
            return false;
        };
        let covers = |other: &Phrase<'_>| {
            other.name == phrase.name || bits::is_subset(phrase.first, other.first)
        };
        fits(phrase) && !earlier.iter().any(|other| covers(other) && fits(other))
    }

    fn write_expected(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let phrases = self.vocabulary.phrases.iter().enumerate();
        let phrases = phrases.filter(|&(number, _)| self.is_worth_naming(number));
        let mut list = OrList { f, held: None, is_first: true };
        list.f.write_str("expected ")?;
        for (_, phrase) in phrases.clone() {
            list.add(phrase.name)?;
        }
        for terminal in end_last(self.expected) {
            if !phrases.clone().any(|(_, phrase)| bits::contains(phrase.first, terminal)) {
                list.add(self.name(terminal))?;
            }
        }
        list.held.get_or_insert("nothing more");
        list.write_held(" or ")
    }

    fn write_ambiguous(&self, productions: [u16; 2], f: &mut Formatter<'_>) -> fmt::Result {
        let text = |production: u16| self.vocabulary.alternatives.get(usize::from(production));
        let [Some(first), second] = productions.map(text) else { return Ok(()) };
        match second {
            None => write!(f, "this can be read as `{first}` in too many ways"),
            Some(same) if same == first => write!(f, "this can be read as `{first}` in two ways"),
            Some(second) => write!(f, "this can be read both as `{first}` and as `{second}`"),
        }
    }

    fn write_lexical(&self, fault: LexFault, f: &mut Formatter<'_>) -> fmt::Result {
        let name = |terminal: Option<_>| terminal.map_or("what starts here", |t| self.name(t));
        let expects = bits::members(self.expected).next().is_some();
        match fault {
            LexFault::NoToken(unit) if expects => {
                self.write_expected(f)?;
                write!(f, ", found the {unit}")
            }
            // What the text would have been cannot come here, so it was hardly meant.
            LexFault::Incomplete { terminal: Some(terminal), .. }
                if expects && !bits::contains(self.expected, terminal) =>
            {
                self.write_expected(f)?;
                write!(f, ", found only the start of {}", self.name(terminal))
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
            LexFault::Other(complaint) => f.write_str(complaint.message),
        }
    }
}

impl<E, L: fmt::Debug> fmt::Display for Report<'_, E, L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.fault.cause {
            Cause::Unexpected => {
                self.write_expected(f)?;
                self.fault.found().map_or(Ok(()), |found| write!(f, ", found {}", self.name(found)))
            }
            Cause::Lexical(fault) => self.write_lexical(*fault, f),
            Cause::Lexer(error) => write!(f, "invalid token: {error:?}"),
            Cause::Undeclared => {
                self.write_expected(f)?;
                f.write_str(", found a token that the grammar does not list")
            }
            Cause::TooDeep => f.write_str("the input nests too deeply"),
            Cause::Ambiguous(productions) => self.write_ambiguous(*productions, f),
            Cause::Action(error, _) => (self.describe)(error, f),
        }
    }
}

/// Writes "a, b or c". A name is held back until it is known whether it is the last.
struct OrList<'a, 'f> {
    f: &'a mut Formatter<'f>,
    held: Option<&'a str>,
    is_first: bool,
}

impl<'a> OrList<'a, '_> {
    fn add(&mut self, name: &'a str) -> fmt::Result {
        self.write_held(", ")?;
        self.held = Some(name);
        Ok(())
    }

    #[inline(never)]
    fn write_held(&mut self, separator: &str) -> fmt::Result {
        let Some(name) = self.held else { return Ok(()) };
        if !core::mem::take(&mut self.is_first) {
            self.f.write_str(separator)?;
        }
        self.f.write_str(name)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Character('\n' | '\r') => f.write_str("line break"),
            Self::Character(c) if c.is_ascii_graphic() => write!(f, "character `{c}`"),
            // The number tells look-alikes apart, such as a curly quote or a no-break space.
            Self::Character(c) if !c.is_ascii() && is_visible(c) => {
                write!(f, "character `{c}` (U+{:04X})", u32::from(c))
            }
            Self::Character(c) => write!(f, "character U+{:04X}", u32::from(c)),
            Self::Byte(byte) => write!(f, "byte 0x{:02X}", u32::from(byte)),
        }
    }
}

/// The members of a set of terminals in the order that reads best.
pub(super) fn end_last(set: &[u8]) -> impl Iterator<Item = TerminalIndex> + Clone {
    let others = bits::members(set).filter(|&terminal| terminal != END);
    others.chain(bits::contains(set, END).then_some(END))
}
