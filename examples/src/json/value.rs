use std::borrow::Cow;
use std::fmt;

/// A JSON value. Strings without escapes are slices of the input.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    /// The members in order, repeated keys included.
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

impl Value<'_> {
    /// The number of values in this one, itself included.
    pub fn count(&self) -> usize {
        let (mut count, mut pending) = (0, vec![self]);
        while let Some(value) = pending.pop() {
            count += 1;
            match value {
                Self::Array(items) => pending.extend(items),
                Self::Object(members) => pending.extend(members.iter().map(|(_, value)| value)),
                _ => {}
            }
        }
        count
    }
}

/// What the syntax allows, but no value can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invalid {
    NumberTooLarge,
    LoneSurrogate,
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NumberTooLarge => "this number is too large for a 64-bit float",
            Self::LoneSurrogate => "this string escapes only half of a surrogate pair",
        })
    }
}

/// The value of a number token.
#[inline]
pub fn number(text: &str) -> Result<Value<'static>, Invalid> {
    match text.parse() {
        Ok(integer) if text != "-0" => Ok(Value::Integer(integer)),
        _ => text
            .parse()
            .ok()
            .filter(|float: &f64| float.is_finite())
            .map(Value::Float)
            .ok_or(Invalid::NumberTooLarge),
    }
}

/// The contents of a string token, whose escapes the lexer has checked.
#[inline]
pub fn string(text: &str) -> Result<Cow<'_, str>, Invalid> {
    let inside = &text[1..text.len() - 1];
    // Without an early exit, this loop becomes vector instructions.
    let has_escape = inside.bytes().fold(false, |found, byte| found | (byte == b'\\'));
    if has_escape { unescape(inside).map(Cow::Owned) } else { Ok(Cow::Borrowed(inside)) }
}

fn unescape(mut rest: &str) -> Result<String, Invalid> {
    let mut decoded = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        decoded.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let simple = match rest.as_bytes()[1] {
            b'u' => {
                // Escapes in a row are decoded together, as a character may take two.
                let units = std::iter::from_fn(|| {
                    let digits;
                    (digits, rest) = rest.strip_prefix("\\u")?.split_at(4);
                    u16::from_str_radix(digits, 16).ok()
                });
                for character in char::decode_utf16(units) {
                    decoded.push(character.map_err(|_| Invalid::LoneSurrogate)?);
                }
                continue;
            }
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            itself => char::from(itself),
        };
        decoded.push(simple);
        rest = &rest[2..];
    }
    Ok(decoded + rest)
}
