//! The values of strings: their escapes, the text of f-strings, and strings side by side.

use super::ast::{Constant, Expr, ExprKind, Part, Span};
use super::checks::{Invalid, require};
use std::borrow::Cow;

/// How many formats may lie one within another and still hold a field.
const MAX_FORMATS: usize = 2;

/// What the start of a string says about the rest.
#[derive(Clone, Copy)]
struct Style<'a> {
    is_raw: bool,
    is_bytes: bool,
    has_u_prefix: bool,
    quotes: &'a str,
}

impl<'a> Style<'a> {
    /// The style of the string that `text` starts, and what follows its opening quotes.
    fn read(text: &'a str) -> (Self, &'a str) {
        let (prefix, quoted) =
            text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        let has = |letter| prefix.bytes().any(|byte| byte.to_ascii_lowercase() == letter);
        let is_long = quoted.starts_with("'''") || quoted.starts_with("\"\"\"");
        let (quotes, rest) = quoted.split_at(if is_long { 3 } else { 1 });
        (Self { is_raw: has(b'r'), is_bytes: has(b'b'), has_u_prefix: prefix == "u", quotes }, rest)
    }

    /// `text` with its escapes decoded, and each line break as LF.
    fn decode(self, mut text: &str) -> Result<Cow<'_, str>, Invalid> {
        let escape = if self.is_raw { b'\r' } else { b'\\' };
        let mut value = String::new();
        while let Some(at) = memchr::memchr2(escape, b'\r', text.as_bytes()) {
            value.reserve(text.len());
            value.push_str(&text[..at]);
            text = match text[at..].split_at(1) {
                ("\r", rest) => {
                    value.push('\n');
                    rest.strip_prefix('\n').unwrap_or(rest)
                }
                (_, rest) => self.escape(rest, &mut value)?,
            };
        }
        Ok(if value.is_empty() { text.into() } else { (value + text).into() })
    }

    /// Adds to `value` what the escape means whose backslash stood before `text`. Gives the rest.
    fn escape<'t>(self, text: &'t str, value: &mut String) -> Result<&'t str, Invalid> {
        let (character, length) = match text.as_bytes() {
            [b'\r', b'\n', ..] => return Ok(&text[2..]),
            [b'\r' | b'\n', ..] => return Ok(&text[1..]),
            [same @ (b'\\' | b'\'' | b'"'), ..] => (char::from(*same), 1),
            [b'a', ..] => ('\x07', 1),
            [b'b', ..] => ('\x08', 1),
            [b'f', ..] => ('\x0c', 1),
            [b'n', ..] => ('\n', 1),
            [b'r', ..] => ('\r', 1),
            [b't', ..] => ('\t', 1),
            [b'v', ..] => ('\x0b', 1),
            [b'0'..=b'7', ..] => {
                let length =
                    text.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
                (numbered(text.get(..length), 8)?, length)
            }
            [b'x', ..] => (numbered(text.get(1..3), 16)?, 3),
            [b'u', ..] if !self.is_bytes => (numbered(text.get(1..5), 16)?, 5),
            [b'U', ..] if !self.is_bytes => (numbered(text.get(1..9), 16)?, 9),
            [b'N', ..] if !self.is_bytes => {
                let braced = text.strip_prefix("N{").and_then(|rest| rest.split_once('}'));
                let (name, _) = braced.ok_or(Invalid("`\\N` needs a name in braces"))?;
                (named(name).ok_or(Invalid("no character has this name"))?, name.len() + 3)
            }
            // Any other backslash stands for itself.
            _ => ('\\', 0),
        };
        value.push(character);
        Ok(&text[length..])
    }

    /// The `parts` of an f-string, decoded. They lie within this many `formats`.
    fn decode_parts<'p>(
        self,
        parts: Vec<Part<'p>>,
        formats: usize,
    ) -> Result<Vec<Part<'p>>, Invalid> {
        let mut decoded = Vec::with_capacity(parts.len());
        for mut part in parts {
            match &mut part {
                Part::Text(Cow::Borrowed(doubled @ ("{{" | "}}"))) => *doubled = &doubled[1..],
                Part::Text(Cow::Borrowed(text)) => {
                    let text = if formats > 0 { self.format_text(text)? } else { text };
                    part = Part::Text(self.decode(text)?);
                }
                Part::Text(Cow::Owned(_)) => unreachable!("text comes straight from the input"),
                Part::Field(field) => {
                    require(formats <= MAX_FORMATS, "these fields are nested too deeply")?;
                    if let Some(format) = field.format.take() {
                        field.format = Some(self.decode_parts(format, formats + 1)?);
                    }
                }
            }
            append(&mut decoded, part);
        }
        Ok(decoded)
    }

    /// All formats share a lexer mode, which cannot know what quotes they are in.
    fn format_text(self, text: &str) -> Result<&str, Invalid> {
        let mut rest = text;
        while !rest.is_empty() {
            require(!rest.starts_with(self.quotes), "the f-string ends within a field")?;
            if self.quotes.len() == 1 && rest.starts_with(['\r', '\n']) {
                let mut lines = rest.split(['\r', '\n']).map(|line| line.trim_ascii_start());
                let is_blank = lines.all(|line| line.is_empty() || line.starts_with('#'));
                require(is_blank, "in single quotes, a line break ends the format")?;
                break;
            }
            let mut characters = rest.strip_prefix("\\\r\n").map_or(rest, |_| &rest[2..]).chars();
            if characters.next() == Some('\\') {
                characters.next();
            }
            rest = characters.as_str();
        }
        Ok(&text[..text.len() - rest.len()])
    }
}

fn numbered(digits: Option<&str>, radix: u32) -> Result<char, Invalid> {
    let append = |code: u32, digit: char| Some(code * radix + digit.to_digit(radix)?);
    let code = digits.and_then(|digits| digits.chars().try_fold(0, append));
    let code = code.ok_or(Invalid("an escape in this string has too few digits"))?;
    require(code <= char::MAX.into(), "an escape in this string is beyond Unicode")?;
    Ok(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// The crate overlooks spaces, hyphens and underscores, and Python only the case of letters.
fn named(name: &str) -> Option<char> {
    let is_word = |word: &str| {
        word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') && !word.is_empty()
    };
    if name.starts_with('-') || !name.split(' ').all(is_word) {
        return None;
    }
    let character = unicode_names2::character(name)?;
    let proper = unicode_names2::name(character).map(|name| name.to_string()).unwrap_or_default();
    let letters = |name: &str| name.replace([' ', '-'], "").to_ascii_uppercase();
    let is_alias = letters(name) != letters(&proper);
    (is_alias || name.eq_ignore_ascii_case(&proper)).then_some(character)
}

/// The value of a whole string or bytes literal.
pub fn plain(text: &str) -> Result<Constant<'_>, Invalid> {
    let (style, rest) = Style::read(text);
    let body = &rest[..rest.len() - style.quotes.len()];
    let value = style.decode(body)?;
    if !style.is_bytes {
        return Ok(Constant::Str { text: value, has_u_prefix: style.has_u_prefix });
    }
    require(body.is_ascii(), "a bytes literal can hold only ASCII characters")?;
    Ok(Constant::Bytes(match value {
        Cow::Borrowed(text) => text.as_bytes().into(),
        // As in CPython, `\777` loses its top bit.
        Cow::Owned(text) => text.chars().map(|character| character as u8).collect(),
    }))
}

/// The `parts` of the f-string that starts with `opener`, decoded.
pub fn formatted<'a>(opener: &str, parts: Vec<Part<'a>>) -> Result<Vec<Part<'a>>, Invalid> {
    Style::read(opener).0.decode_parts(parts, 0)
}

fn append<'a>(parts: &mut Vec<Part<'a>>, part: Part<'a>) {
    match (parts.last_mut(), part) {
        (_, Part::Text(text)) if text.is_empty() => {}
        (Some(Part::Text(last)), Part::Text(text)) => last.to_mut().push_str(&text),
        (_, part) => parts.push(part),
    }
}

/// Two strings side by side, as one.
pub fn concatenate<'a>(mut left: Expr<'a>, right: Expr<'a>) -> Result<Expr<'a>, Invalid> {
    use ExprKind::{Constant as Plain, JoinedStr};
    match (&mut left.kind, right.kind) {
        (Plain(Constant::Str { text, .. }), Plain(Constant::Str { text: more, .. })) => {
            text.to_mut().push_str(&more)
        }
        (Plain(Constant::Bytes(bytes)), Plain(Constant::Bytes(more))) => {
            bytes.to_mut().extend_from_slice(&more);
        }
        (JoinedStr(parts), Plain(Constant::Str { text: more, .. })) => {
            append(parts, Part::Text(more))
        }
        (JoinedStr(parts), JoinedStr(more)) => {
            more.into_iter().for_each(|part| append(parts, part))
        }
        (Plain(Constant::Str { text, .. }), JoinedStr(more)) => {
            let mut parts = Vec::new();
            append(&mut parts, Part::Text(std::mem::take(text)));
            more.into_iter().for_each(|part| append(&mut parts, part));
            left.kind = JoinedStr(parts);
        }
        _ => return Err(Invalid("bytes cannot stand beside another kind of string")),
    }
    let span = Span { start: left.span.start, end: right.span.end };
    Ok(Expr { span, height: left.height.max(right.height), ..left })
}
