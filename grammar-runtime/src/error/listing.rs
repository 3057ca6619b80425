//! The words for what was expected, on one short line.

use super::edit::Edit;
use super::essentials::Essentials;
use super::expected::end_last;
use crate::bits;
use crate::token::TerminalIndex;
use crate::vocabulary::{Phrase, Vocabulary};
use core::fmt::{self, Formatter};

/// A list of up to this many names is written as it is.
const SHORT: usize = 4;
/// A longer one is cut after this many bytes.
const ROOM: usize = 60;

/// What was expected at one place.
#[derive(Clone, Copy)]
pub(super) struct Listing<'a> {
    vocabulary: &'a Vocabulary<'a>,
    previous: TerminalIndex,
    expected: &'a [u8],
    /// The terminals that are told of.
    told: Essentials<'a>,
    /// The rules that may be named in place of the terminals that start them.
    phrases: &'a [Phrase<'a>],
}

impl<'a> Listing<'a> {
    pub(super) fn new(
        vocabulary: &'a Vocabulary<'a>,
        previous: TerminalIndex,
        expected: &'a [u8],
    ) -> Self {
        let phrases = if vocabulary.are_phrases_implied { &[] } else { vocabulary.phrases };
        Self { vocabulary, previous, expected, told: Essentials::all(expected), phrases }
    }

    /// Writes `expected a, b or c`. `edit` is what a repair did at the place.
    pub(super) fn write(
        mut self,
        edit: Option<&Edit<TerminalIndex>>,
        f: &mut Formatter<'_>,
    ) -> fmt::Result {
        f.write_str("expected ")?;
        if self.count() > SHORT {
            self.told = Essentials::new(self.vocabulary, self.previous, self.expected);
        }
        if self.count() > SHORT {
            self.phrases = self.vocabulary.phrases;
        }
        let count = self.count();
        match edit {
            _ if count == 0 => f.write_str("nothing more"),
            Some(&(Edit::Insert { terminal, .. } | Edit::Replace { new: terminal, .. }))
                if count > SHORT && bits::contains(self.expected, terminal) =>
            {
                f.write_str(self.vocabulary.name(terminal))
            }
            _ => self.write_list(count, f),
        }
    }

    fn write_list(&self, count: usize, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut written, mut bytes) = (0, 0);
        let mut outcome = Ok(());
        self.for_each_name(&mut |name| {
            let is_last = written + 1 == count;
            bytes += name.len() + ", ".len();
            if written > 0 && !is_last && count > SHORT && bytes > ROOM {
                return;
            }
            let separator = match written {
                0 => "",
                _ if is_last => " or ",
                _ => ", ",
            };
            outcome = outcome.and(f.write_str(separator)).and(f.write_str(name));
            written += 1;
        });
        if written < count {
            write!(f, " or one of {} others", count - written)?;
        }
        outcome
    }

    #[inline(never)]
    fn count(&self) -> usize {
        let mut count = 0;
        self.for_each_name(&mut |_| count += 1);
        count
    }

    /// The names of the phrases, and then of the terminals that start none of those. Each comes once.
    #[inline(never)]
    fn for_each_name(&self, visit: &mut dyn FnMut(&'a str)) {
        for (number, phrase) in self.phrases.iter().enumerate() {
            let covers = |other: &Phrase<'_>| {
                other.name == phrase.name || bits::is_subset(phrase.first, other.first)
            };
            let earlier = &self.phrases[..number];
            if self.fits(phrase) && !earlier.iter().any(|other| covers(other) && self.fits(other)) {
                visit(phrase.name);
            }
        }
        for terminal in end_last(self.expected) {
            let name = self.vocabulary.name(terminal);
            let is_namesake = |other| self.vocabulary.name(other) == name && self.is_listed(other);
            if self.is_listed(terminal) && !(0..terminal).any(is_namesake) {
                visit(name);
            }
        }
    }

    /// Whether `phrase` can start here, with a terminal that is told of.
    #[inline(never)]
    fn fits(&self, phrase: &Phrase<'_>) -> bool {
        bits::is_subset(phrase.first, self.expected)
            && bits::contains(phrase.preceding, self.previous)
            && bits::members(phrase.first).any(|terminal| self.told.contains(terminal))
    }

    #[inline(never)]
    fn is_listed(&self, terminal: TerminalIndex) -> bool {
        let covers =
            |phrase: &Phrase<'_>| bits::contains(phrase.first, terminal) && self.fits(phrase);
        self.told.contains(terminal) && !self.phrases.iter().any(covers)
    }
}
