//! Cutting lines where there can be no doubt: at spaces, bars, quotes and angle brackets.

use super::lines::Written;
use super::offset;
use crate::read::spelling::{self, PRIMES};
use grammar_core::util::FastSet;
use std::ops::Range;

/// More than any grammar within the other limits has. It bounds the memory for a huge file.
pub(super) const MAX_PIECES: usize = 1_000_000;
/// The most symbols that one word is cut into.
pub(super) const MAX_PARTS: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Bar,
    /// The name of a rule.
    Rule,
    Quoted,
    /// A name in angle brackets that has no rule.
    Angled,
    /// Any other text, which may yet prove to be several symbols.
    Bare,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'t> {
    pub(super) text: &'t str,
    pub(super) start: usize,
    pub(super) kind: Kind,
    /// Whether it touches the piece before it.
    pub(super) is_joined: bool,
}

impl<'t> Piece<'t> {
    pub(super) fn bytes(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The piece for `part`, which is a slice of this one's text.
    pub(super) fn part(&self, part: &'t str, kind: Kind) -> Self {
        let within = offset(self.text, part);
        Self {
            text: part,
            start: self.start + within,
            kind,
            is_joined: self.is_joined || within > 0,
        }
    }

    /// Whether it is bare text that may be several symbols.
    pub(super) fn is_divisible(&self) -> bool {
        self.kind == Kind::Bare && !is_indivisible(self.text)
    }
}

pub(super) struct Rule<'t> {
    pub(super) name: Piece<'t>,
    pub(super) arrow: Piece<'t>,
    pub(super) lines: Vec<Vec<Piece<'t>>>,
}

impl<'t> Rule<'t> {
    pub(super) fn pieces(&self) -> impl DoubleEndedIterator<Item = &Piece<'t>> + Clone {
        self.lines.iter().flatten()
    }
}

/// The names of the rules.
pub(super) struct Names {
    keys: FastSet<String>,
    /// Whether most are in angle brackets.
    pub(super) are_angled: bool,
    /// Whether all are like `E`, `E'` and `A1`.
    pub(super) are_short: bool,
}

impl Names {
    pub(super) fn new<'t>(names: impl Iterator<Item = &'t str>) -> Self {
        let keys: FastSet<_> = names.map(spelling::key).collect();
        let angled = keys.iter().filter(|key| spelling::is_angled(key)).count();
        Self {
            are_angled: 2 * angled > keys.len(),
            are_short: keys.iter().all(|key| is_short(key)),
            keys,
        }
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        let is_own_key = name.is_ascii() && !name.contains([' ', '\t']);
        self.keys.contains(name) || !is_own_key && self.keys.contains(&spelling::key(name))
    }
}

/// Whether `name` is one capital, with at most a number and primes after it.
pub(super) fn is_short(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(char::is_uppercase) else { return false };
    let number = rest.trim_end_matches(PRIMES);
    number.strip_prefix('_').unwrap_or(number).chars().all(char::is_numeric)
}

/// Whether `word` is a class such as `[a-z]+`, an escape, or a spelling of empty.
fn is_indivisible(word: &str) -> bool {
    let is_range = |three: &[u8]| {
        let runs = [b'0'..=b'9', b'a'..=b'z', b'A'..=b'Z'];
        let is_run = runs.iter().any(|run| run.contains(&three[0]) && run.contains(&three[2]));
        three[1] == b'-'
            && is_run
            && three[0] < three[2]
            && (three[0] == b'A' || !three[0].is_ascii_uppercase())
    };
    let is_class = word.starts_with('[')
        && word.trim_end_matches(['*', '+', '?']).ends_with(']')
        && !word.contains("]|")
        && (word.starts_with("[^")
            || word.contains('\\')
            || word.as_bytes().windows(3).any(is_range));
    let is_escape = word.starts_with('\\') && !word.get(2..).is_some_and(|rest| rest.contains('|'));
    is_class || is_escape || word.starts_with(['%', '$', '&']) && spelling::means_empty(word)
}

struct Cutter<'a, 't> {
    text: &'t str,
    names: &'a Names,
    /// Whether a quote stands alone as a terminal somewhere, as in `string -> " chars "`.
    has_lone_quotes: bool,
    /// Whether `∣` or `\mid` stands for the bar, as in text from a PDF or from LaTeX.
    has_other_bars: bool,
    pieces_left: usize,
}

/// The rules with their lines in pieces, unless those are too many.
pub(super) fn cut<'t>(
    text: &'t str,
    rules: &[Written<'t>],
    names: &Names,
) -> Option<Vec<Rule<'t>>> {
    let lines = || rules.iter().flat_map(|rule| &rule.lines);
    let has_lone_quote = |line: &&str| {
        let line = line.replace("\" \"", "").replace("' '", "");
        line.split_whitespace().any(|word| matches!(word, "\"" | "'"))
    };
    let mut cutter = Cutter {
        text,
        names,
        has_lone_quotes: lines().any(has_lone_quote),
        has_other_bars: !lines().any(|line| line.contains('|')),
        pieces_left: MAX_PIECES,
    };
    let each = rules.iter().map(|rule| {
        let mut lines =
            rule.lines.iter().map(|line| cutter.line(line)).collect::<Option<Vec<_>>>()?;
        if rule.is_list() {
            for (line, written) in lines.iter_mut().zip(&rule.lines).skip(2) {
                line.insert(0, cutter.piece(&written[..0], Kind::Bar));
            }
        }
        let (name, arrow) =
            (cutter.piece(rule.name, Kind::Rule), cutter.piece(rule.arrow, Kind::Bar));
        Some(Rule { name, arrow, lines })
    });
    each.collect()
}

impl<'t> Cutter<'_, 't> {
    fn piece(&self, text: &'t str, kind: Kind) -> Piece<'t> {
        let kind = if kind == Kind::Bare && self.names.contains(text) { Kind::Rule } else { kind };
        Piece { text, start: offset(self.text, text), kind, is_joined: false }
    }

    fn line(&mut self, line: &'t str) -> Option<Vec<Piece<'t>>> {
        let (mut pieces, mut rest) = (Vec::new(), line.trim_start());
        while let Some(word) = rest.split_whitespace().next() {
            let first = pieces.len();
            if word == r"\mid" && self.has_other_bars {
                pieces.push(self.piece(word, Kind::Bar));
                rest = &rest[word.len()..];
            } else if self.names.contains(word) || is_indivisible(word) {
                pieces.push(self.piece(word, Kind::Bare));
                rest = &rest[word.len()..];
            } else {
                // In `||` or `|>` a bar may be part of an operator, which is decided later.
                let has_bars = word == "|"
                    || word.contains(|c: char| {
                        c.is_alphanumeric() || spelling::is_quote(c) || c == '∈'
                    });
                rest = self.word(rest, has_bars, &mut pieces);
            }
            pieces[first..].iter_mut().skip(1).for_each(|piece| piece.is_joined = true);
            self.pieces_left = self.pieces_left.checked_sub(pieces.len() - first)?;
            rest = rest.trim_start();
        }
        Some(pieces)
    }

    /// Cuts `text` up to the first blank outside quotes and angle brackets, and gives the rest.
    fn word(&self, mut text: &'t str, has_bars: bool, pieces: &mut Vec<Piece<'t>>) -> &'t str {
        let mut bare = 0;
        while let Some(next) = text[bare..].chars().next().filter(|c| !c.is_whitespace()) {
            let (before, here) = text.split_at(bare);
            let found = match next {
                '|' if here.starts_with("||") => {
                    bare += 2;
                    continue;
                }
                '|' if has_bars => Some((1, Kind::Bar)),
                '∣' if self.has_other_bars => Some((next.len_utf8(), Kind::Bar)),
                _ => self.angled(here).or_else(|| Some((self.quoted(before, here)?, Kind::Quoted))),
            };
            match found.filter(|_| pieces.len() <= MAX_PIECES) {
                Some((len, kind)) => {
                    pieces.extend((bare > 0).then(|| self.piece(before, Kind::Bare)));
                    pieces.push(self.piece(&here[..len], kind));
                    (text, bare) = (&here[len..], 0);
                }
                None => bare += next.len_utf8(),
            }
        }
        pieces.extend((bare > 0).then(|| self.piece(&text[..bare], Kind::Bare)));
        &text[bare..]
    }

    fn angled(&self, text: &str) -> Option<(usize, Kind)> {
        let name = &text[..spelling::angled_len(text)?];
        if self.names.contains(name) {
            return Some((name.len(), Kind::Rule));
        }
        // `a < b > c` has three terminals in the middle.
        let is_tight = spelling::plain_name(name) == spelling::inside(name);
        (self.names.are_angled && is_tight).then_some((name.len(), Kind::Angled))
    }

    /// The length of the quoted terminal at the start of `text`, which touches `before`.
    fn quoted(&self, before: &str, text: &str) -> Option<usize> {
        let len = spelling::quoted_len(text)?;
        let inside = spelling::inside(&text[..len]);
        let has_blanks = inside.contains(char::is_whitespace);
        if text.starts_with(PRIMES)
            && before.ends_with(|c: char| c.is_alphanumeric() || PRIMES.contains(&c))
        {
            // In `E'+'T`, only the names of the rules tell a quote from a prime.
            let is_letter = |c: char| c.is_alphanumeric() || c == '_';
            let name = before.rsplit(|c| !is_letter(c)).next().unwrap_or_default();
            let letter = name.char_indices().last().map_or("", |(at, _)| &name[at..]);
            let is_primed =
                [name, letter].iter().any(|name| self.names.contains(&format!("{name}'")));
            let is_punctuation = !inside.is_empty() && !inside.contains(is_letter) && !has_blanks;
            return (is_punctuation && !is_primed && !name.is_empty()).then_some(len);
        }
        let is_blank = inside.trim().is_empty() && !self.has_lone_quotes;
        let is_phrase = !inside.starts_with(char::is_whitespace)
            && !inside.contains(" | ")
            && !text[len..].starts_with(char::is_alphanumeric);
        (!has_blanks || is_blank || is_phrase).then_some(len)
    }
}
