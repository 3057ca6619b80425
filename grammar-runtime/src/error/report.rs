//! The wording of errors.

use super::describe::DescribeFn;
use super::diagnosis::Diagnosis;
use super::edit::Edit;
use super::excerpt::is_visible;
use super::fault::{Cause, Fault};
use super::listing::Listing;
use crate::bits::{self, Bits};
use crate::lex::{LexFault, Unit};
use crate::token::{TerminalIndex, Token};
use crate::vocabulary::Vocabulary;
use core::any::type_name;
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
    /// What writes a lexer's error in its own words.
    pub(super) lexer_words: Option<DescribeFn<L>>,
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
        Self { fault, previous, unclosed, edits, expected, vocabulary, describe, lexer_words: None }
    }

    pub(super) fn name(&self, terminal: TerminalIndex) -> &'a str {
        self.vocabulary.name(terminal)
    }

    #[inline(never)]
    fn write_expected(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let listing = Listing::new(self.vocabulary, self.previous, self.expected);
        listing.write(self.edits.first(), f)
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
        // Only a skip has a function and no terminal.
        let is_skip = matches!(fault, LexFault::Refused { .. });
        let nameless = if is_skip { "this comment" } else { "what starts here" };
        let name = |terminal: Option<_>| terminal.map_or(nameless, |t| self.name(t));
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
            LexFault::OpenComment => f.write_str("this comment is never closed"),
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
            Cause::Lexer(error) => match self.lexer_words {
                Some(write) => write(error, f),
                // That is logos's error unless the user names one, and it says nothing.
                None if type_name::<L>() == "()" => f.write_str("invalid token"),
                None => write!(f, "invalid token: {error:?}"),
            },
            Cause::Undeclared => {
                self.write_expected(f)?;
                f.write_str(", found a token that the grammar does not list")
            }
            Cause::TooLong => f.write_str("the input of a tree must be shorter than 4 GiB"),
            Cause::TooDeep => f.write_str("the input nests too deeply"),
            Cause::Ambiguous(productions) => self.write_ambiguous(*productions, f),
            Cause::Action(error, _) => (self.describe)(error, f),
        }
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
