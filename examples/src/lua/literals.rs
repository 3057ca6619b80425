//! The parts of Lua's tokens that no regular expression covers.

use super::ast::Attribute;
use std::borrow::Cow;
use std::fmt;

/// What the rules allow, but Lua does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Invalid {
    EscapeTooLarge,
    UnknownAttribute(String),
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EscapeTooLarge => f.write_str("an escape in this string is too large"),
            Self::UnknownAttribute(name) => {
                write!(f, "unknown attribute `{name}`: Lua has `const` and `close`")
            }
        }
    }
}

/// `source` with a first line that starts with `#` blanked out, which keeps every offset.
pub fn without_shebang(source: &str) -> Cow<'_, str> {
    let code = source.trim_start_matches('\u{feff}');
    let Some(line) = code.split('\n').next().filter(|line| line.starts_with('#')) else {
        return source.into();
    };
    source.replacen(line, &" ".repeat(line.len()), 1).into()
}

/// For `with`: the length up to and including the bracket that closes the `opener`, as `]==]` does `[==[`.
pub fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let level = opener.bytes().filter(|&byte| byte == b'=').count();
    rest.match_indices(']').find_map(|(start, _)| {
        let after = &rest.as_bytes()[start + 1..];
        let equals = after.iter().take_while(|&&byte| byte == b'=').count();
        (equals == level && after.get(level) == Some(&b']')).then_some(start + level + 2)
    })
}

/// For `with`: makes whatever matched an error.
pub(super) fn malformed(_: &str, _: &str) -> Option<usize> {
    None
}

pub(super) fn attribute(name: &str) -> Result<Attribute, Invalid> {
    match name {
        "const" => Ok(Attribute::Const),
        "close" => Ok(Attribute::Close),
        _ => Err(Invalid::UnknownAttribute(name.into())),
    }
}

/// The bytes of a string token, whose form the lexer has checked.
pub(super) fn string(token: &str) -> Result<Cow<'_, [u8]>, Invalid> {
    let bytes = token.as_bytes();
    if let Some(after) = token.strip_prefix('[') {
        let bracket = after.find('[').unwrap_or(0) + 2;
        return Ok(long_string(&bytes[bracket..bytes.len() - bracket]));
    }
    let mut rest = &bytes[1..bytes.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(rest.into());
    }
    let mut decoded = Vec::with_capacity(rest.len());
    while let Some(byte) = rest.split_off_first() {
        match byte {
            b'\\' => rest = escape(rest, &mut decoded)?,
            _ => decoded.push(*byte),
        }
    }
    Ok(decoded.into())
}

/// A line break at the start is dropped, and each other becomes `\n`.
fn long_string(inside: &[u8]) -> Cow<'_, [u8]> {
    let mut rest = after_line_break(inside).unwrap_or(inside);
    if !rest.contains(&b'\r') {
        return rest.into();
    }
    let mut decoded = Vec::with_capacity(rest.len());
    while let [first, others @ ..] = rest {
        let after = after_line_break(rest);
        decoded.push(if after.is_some() { b'\n' } else { *first });
        rest = after.unwrap_or(others);
    }
    decoded.into()
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// Decodes what follows a backslash, and gives the text after it.
fn escape<'a>(text: &'a [u8], decoded: &mut Vec<u8>) -> Result<&'a [u8], Invalid> {
    let number = |text: &'a [u8], radix, most| {
        let digits = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
        let value = digits
            .clone()
            .try_fold(0u32, |value, digit| value.checked_mul(radix)?.checked_add(digit));
        value.map(|value| (value, &text[digits.count()..])).ok_or(Invalid::EscapeTooLarge)
    };
    let (value, rest) = match text[0] {
        b'z' => {
            let blanks =
                text[1..].iter().take_while(|byte| b" \t\r\n\x0b\x0c".contains(byte)).count();
            return Ok(&text[1 + blanks..]);
        }
        b'u' => {
            let (value, rest) = number(&text[2..], 16, usize::MAX)?;
            return push_utf8(value, decoded).map(|()| &rest[1..]);
        }
        b'x' => number(&text[1..], 16, 2)?,
        b'0'..=b'9' => number(text, 10, 3)?,
        b'\r' | b'\n' => (b'\n'.into(), after_line_break(text).unwrap_or_default()),
        letter => {
            let control = b"abtnvfr".iter().position(|&known| known == letter);
            (control.map_or(letter.into(), |index| 7 + index as u32), &text[1..])
        }
    };
    decoded.push(value.try_into().map_err(|_| Invalid::EscapeTooLarge)?);
    Ok(rest)
}

/// Lua allows the original UTF-8, of up to six bytes and 31 bits.
fn push_utf8(value: u32, decoded: &mut Vec<u8>) -> Result<(), Invalid> {
    let more = [7, 11, 16, 21, 26, 31]
        .iter()
        .position(|bits| value >> bits == 0)
        .ok_or(Invalid::EscapeTooLarge)?;
    let lead = if more == 0 { 0 } else { 0xff << (7 - more) };
    decoded.push(lead | (value >> (6 * more)) as u8);
    decoded.extend((0..more).rev().map(|place| 0x80 | (value >> (6 * place)) as u8 & 0x3f));
    Ok(())
}
