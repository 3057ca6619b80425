//! The values of names and numbers.

use super::ast::Constant;
use super::checks::{Invalid, require};
use std::borrow::Cow;
use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

/// CPython's default for `sys.set_int_max_str_digits`.
const MAX_DIGITS: usize = 4_300;

/// For `with`: whatever the pattern matched is no token.
pub fn malformed(_: &str, _: &str) -> Option<usize> {
    None
}

#[inline]
pub fn name(text: &str) -> Result<Cow<'_, str>, Invalid> {
    if text.is_ascii() { Ok(text.into()) } else { normalised(text).map(Cow::Owned) }
}

#[cold]
fn normalised(text: &str) -> Result<String, Invalid> {
    let starts_well = text.starts_with(|first| first == '_' || is_xid_start(first));
    let is_name = starts_well && text.chars().all(is_xid_continue);
    require(is_name, "a character here cannot be part of a name")?;
    Ok(text.nfkc().collect())
}

pub fn integer(text: &str) -> Result<Constant<'_>, Invalid> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let digits = || digits.chars().filter_map(|digit| digit.to_digit(radix));
    let append =
        |value: u64, digit: u32| value.checked_mul(radix.into())?.checked_add(digit.into());
    if let Some(value) = digits().try_fold(0, append) {
        return Ok(Constant::Int(value));
    }
    require(radix != 10 || digits().count() <= MAX_DIGITS, "this integer has too many digits")?;
    Ok(Constant::BigInt(text))
}

/// The value of a float, or the size of an imaginary number.
pub fn float(text: &str) -> f64 {
    let text = text.trim_end_matches(['j', 'J']);
    let value = text.parse().or_else(|_| text.replace('_', "").parse());
    value.expect("without underscores, Python's floats are among Rust's")
}
