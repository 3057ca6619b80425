//! Classes of characters, and cutting those that overlap into terminals that do not.
//!
//! Were `[0-9]` and `"0"` simply two terminals, `"0" | [0-9]` would seem to have no conflict. So
//! they become `"0"` and `[1-9]`, and the class a choice between these.

use crate::read::spelling;
use grammar_core::util::FastMap;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

pub(super) fn range(from: char, to: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(from, to)])
}

pub(super) fn of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(from, to)| ClassUnicodeRange::new(from, to)))
}

/// The character of `class`, if it has just one.
pub(super) fn sole(class: &ClassUnicode) -> Option<char> {
    match class.ranges() {
        [only] if only.start() == only.end() => Some(only.start()),
        _ => None,
    }
}

/// The `#x41` that `text` starts with: its character, if there is such, and its length.
pub(super) fn code_point(text: &str) -> Option<(Option<char>, usize)> {
    let rest = text.strip_prefix("#x")?;
    let len = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
    (len > 0).then(|| (hexadecimal(&rest[..len]), len + 2))
}

fn hexadecimal(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// The first character of `text`, which may be an escape, and its length. A backslash that starts
/// no known escape is itself.
fn escape(text: &str, escapable: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    let number = |len: usize| Some((hexadecimal(text.get(2..len)?)?, len));
    let known = match text.as_bytes() {
        [b'\\', b'n', ..] => Some(('\n', 2)),
        [b'\\', b'r', ..] => Some(('\r', 2)),
        [b'\\', b't', ..] => Some(('\t', 2)),
        [b'\\', b'x', ..] => number(4),
        [b'\\', b'u', ..] => number(6),
        [b'\\', next, ..] if escapable.as_bytes().contains(next) => Some((char::from(*next), 2)),
        _ => None,
    };
    known.or(Some((first, first.len_utf8())))
}

/// The value of a `quoted` text.
pub(super) fn unescaped(quoted: &str) -> String {
    let mut text = spelling::inside(quoted);
    // As in Pascal's `''''`.
    if text.len() == 2 && quoted.starts_with(text) && quoted.ends_with(text) {
        return text[1..].into();
    }
    let mut value = String::new();
    while let Some((c, len)) = escape(text, "\\\"'") {
        value.push(c);
        text = &text[len..];
    }
    value
}

/// The class with `text` between its brackets, or else what was expected.
pub(super) fn parse(text: &str) -> Result<ClassUnicode, &'static str> {
    let next = |rest: &mut &str| {
        let (value, len) = match code_point(rest) {
            Some((value, len)) => (value.ok_or("the numbers of characters")?, len),
            None => escape(rest, "\\]-^[").ok_or("a character")?,
        };
        *rest = &rest[len..];
        Ok(value)
    };
    let (mut rest, mut ranges) = (text.strip_prefix('^').unwrap_or(text), Vec::new());
    while !rest.is_empty() {
        let from = next(&mut rest)?;
        let mut to = from;
        if let Some(end) = rest.strip_prefix('-').filter(|end| !end.is_empty()) {
            rest = end;
            to = next(&mut rest)?;
        }
        if from > to {
            return Err("ranges that go from low to high");
        }
        ranges.push(ClassUnicodeRange::new(from, to));
    }
    let mut class = ClassUnicode::new(ranges);
    if text.starts_with('^') {
        class.negate();
    }
    Ok(class)
}

/// `class` in the W3C's spelling, negated if that is shorter.
pub(super) fn spell(class: &ClassUnicode) -> String {
    let mut others = class.clone();
    others.negate();
    let is_negated = class.ranges().last().is_some_and(|last| last.end() == char::MAX)
        && others.ranges().len() <= class.ranges().len();
    let (shown, mut text) =
        if is_negated { (&others, "[^".to_owned()) } else { (class, "[".to_owned()) };
    let hyphen = ClassUnicodeRange::new('-', '-');
    let mut follows_number = false;
    for range in shown.iter().filter(|&&range| range != hyphen) {
        spell_character(range.start(), &mut follows_number, &mut text);
        if range.start() != range.end() {
            text.push('-');
            spell_character(range.end(), &mut follows_number, &mut text);
        }
    }
    text + if shown.ranges().contains(&hyphen) { "-]" } else { "]" }
}

/// A letter just after `#x9` must be a number too, or it would seem a further digit.
fn spell_character(c: char, follows_number: &mut bool, text: &mut String) {
    let seems_digit = *follows_number && c.is_ascii_hexdigit() && !text.ends_with('-');
    *follows_number = seems_digit || !c.is_ascii_graphic() || "]-^".contains(c);
    if *follows_number { *text += &format!("#x{:X}", u32::from(c)) } else { text.push(c) }
}

/// The fewest classes of which each given one is a union.
pub(super) struct Partition {
    pub(super) parts: Vec<ClassUnicode>,
    /// For each given class, the indices of its parts.
    pub(super) members: Vec<Vec<usize>>,
}

impl Partition {
    pub(super) fn new(classes: &[ClassUnicode]) -> Self {
        let bounds =
            |range: &ClassUnicodeRange| [u32::from(range.start()), u32::from(range.end()) + 1];
        let mut cuts: Vec<u32> =
            classes.iter().flat_map(ClassUnicode::iter).flat_map(bounds).collect();
        cuts.sort_unstable();
        cuts.dedup();
        // The stretch from each cut to the next lies wholly in some classes, and outside all others.
        let mut owners = vec![Vec::new(); cuts.len()];
        for (index, class) in classes.iter().enumerate() {
            for range in class.iter() {
                let [first, end] =
                    bounds(range).map(|bound| cuts.partition_point(|&cut| cut < bound));
                owners[first..end].iter_mut().for_each(|owners| owners.push(index));
            }
        }
        let (mut parts, mut members) = (Vec::<Vec<_>>::new(), vec![Vec::new(); classes.len()]);
        let mut by_owners = FastMap::default();
        for (stretch, owners) in
            cuts.windows(2).zip(&owners).filter(|(_, owners)| !owners.is_empty())
        {
            // Surrogates are no characters.
            let from = char::from_u32(stretch[0]).unwrap_or('\u{e000}');
            let to = char::from_u32(stretch[1] - 1).unwrap_or('\u{d7ff}');
            if from <= to {
                let part = *by_owners.entry(owners).or_insert_with(|| {
                    owners.iter().for_each(|&owner| members[owner].push(parts.len()));
                    parts.push(Vec::new());
                    parts.len() - 1
                });
                parts[part].push(ClassUnicodeRange::new(from, to));
            }
        }
        Self { parts: parts.into_iter().map(ClassUnicode::new).collect(), members }
    }
}
