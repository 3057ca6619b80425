//! Runs of letters and digits that may be several symbols, as `aSb` is, or one, as `ELSE` is.

use super::pieces::Names;
use crate::read::spelling::{self, PRIMES};

/// The longest run that is ever taken apart, in bytes.
pub(super) const MAX_RUN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// The short name of a rule.
    Rule,
    /// A capital that has no rule.
    Capital,
    /// Small letters.
    Letters,
    /// A digit, or anything else.
    Other,
}

/// A run, taken apart.
pub(super) struct Run<'t> {
    pub(super) text: &'t str,
    pub(super) units: Vec<(&'t str, Unit)>,
}

impl<'t> Run<'t> {
    pub(super) fn new(text: &'t str, names: &Names) -> Self {
        let mut units = Vec::new();
        let mut rest = if text.len() <= MAX_RUN { text } else { "" };
        while let Some(first) = rest.chars().next() {
            let (len, unit) = if first.is_uppercase() {
                capital(rest, names)
            } else if first.is_ascii_lowercase() {
                (rest.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(rest.len()), Unit::Letters)
            } else {
                (first.len_utf8(), Unit::Other)
            };
            units.push((&rest[..len], unit));
            rest = &rest[len..];
        }
        Self { text, units }
    }

    pub(super) fn has(&self, wanted: Unit) -> bool {
        self.units.iter().any(|&(_, unit)| unit == wanted)
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = &'t str> {
        self.units.iter().filter(|(_, unit)| *unit == Unit::Rule).map(|&(text, _)| text)
    }

    /// Whether it looks like one name: `id`, `True`, `NUMBER`, `T_PLUS` or `intLiteral`.
    pub(super) fn is_name(&self) -> bool {
        let is_shouted = !self.has(Unit::Letters) && !self.has(Unit::Other);
        let capitals = self.units.iter().filter(|(_, unit)| *unit == Unit::Capital).count();
        let is_part_of_name = |&(text, unit): &(&str, Unit)| match unit {
            Unit::Letters => is_word(text) && !spelling::is_usual_name(text),
            Unit::Other => text == "_" || text == "-",
            Unit::Rule | Unit::Capital => false,
        };
        // `αAβ` has letters of another alphabet, but a word in that alphabet has more.
        let others = self
            .units
            .iter()
            .filter(|&&(text, unit)| unit == Unit::Other && text.starts_with(char::is_alphabetic));
        self.units.is_empty()
            || others.count() > 2
            || spelling::is_usual_name(self.text)
            || is_shouted && self.units.len() > 2 && 2 * capitals >= self.units.len()
            || self.units.iter().any(is_part_of_name)
    }

    /// Whether no one would give a terminal this name: a rule follows a small letter, or has a prime.
    pub(super) fn is_plainly_several(&self) -> bool {
        let is_prefix = |&(text, unit): &(&str, Unit)| {
            unit == Unit::Other || unit == Unit::Letters && !is_word(text)
        };
        let has_prefix =
            self.units.windows(2).any(|pair| is_prefix(&pair[0]) && pair[1].1 == Unit::Rule);
        let has_prime = self.units.len() > 1 && self.rules().any(|rule| rule.ends_with(PRIMES));
        (has_prefix || has_prime) && !self.has(Unit::Capital) && !self.is_name()
    }
}

/// The longest short name of a rule that `text` starts with, or else its capital and any primes.
fn capital(text: &str, names: &Names) -> (usize, Unit) {
    let letter = text.chars().next().map_or(0, char::len_utf8);
    let with_primes = |len: usize| text.len() - text[len..].trim_start_matches(PRIMES).len();
    let number =
        text[letter..].char_indices().take_while(|&(at, c)| c.is_numeric() || at == 0 && c == '_');
    let ends = number.map(|(at, c)| letter + at + c.len_utf8());
    let lens = std::iter::once(letter).chain(ends).map(with_primes);
    match lens.filter(|&len| names.contains(&text[..len])).last() {
        Some(len) => (len, Unit::Rule),
        None => (with_primes(letter), Unit::Capital),
    }
}

/// Whether small `letters` are a word. Books take their terminals from one end of the alphabet.
pub(super) fn is_word(letters: &str) -> bool {
    let (least, most) = (letters.bytes().min().unwrap_or(0), letters.bytes().max().unwrap_or(0));
    letters.len() > 2 && most - least >= 7 || spelling::is_usual_name(letters)
}
