//! chumsky, on bytes as in its own benchmark, and with its default error type, which is empty.
//!
//! It tries the kinds of value in turn, and notes the place of each attempt that fails.

use super::{Value, number, string};
use chumsky::prelude::*;

fn byte<'a>(fits: impl Fn(&u8) -> bool + Copy) -> impl Parser<'a, &'a [u8], u8> + Copy {
    any().filter(fits)
}

/// `padded` would also take a form feed and a vertical tab.
fn space<'a>() -> impl Parser<'a, &'a [u8], ()> + Copy {
    byte(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).repeated()
}

/// `mark` with the space after it.
fn punctuation<'a>(mark: u8) -> impl Parser<'a, &'a [u8], ()> + Copy {
    just(mark).ignore_then(space())
}

fn numeral<'a>() -> impl Parser<'a, &'a [u8], &'a str> + Copy {
    let digit = byte(u8::is_ascii_digit);
    let digits = digit.then(digit.repeated()).ignored();
    let whole = byte(|byte| matches!(byte, b'1'..=b'9'))
        .ignore_then(digit.repeated())
        .or(just(b'0').ignored());
    let sign = byte(|byte| matches!(byte, b'+' | b'-'));
    let exponent = byte(|byte| matches!(byte, b'e' | b'E')).then(sign.or_not()).then(digits);
    let token = just(b'-')
        .or_not()
        .then(whole)
        .then(just(b'.').then(digits).or_not())
        .then(exponent.or_not());
    // SAFETY: the token is all ASCII.
    token.to_slice().map(|token| unsafe { str::from_utf8_unchecked(token) })
}

fn quoted<'a>() -> impl Parser<'a, &'a [u8], &'a str> + Copy {
    let plain = byte(|byte| !matches!(byte, b'"' | b'\\' | 0..=0x1f)).repeated();
    let simple = byte(|byte| b"\"\\/bfnrt".contains(byte)).ignored();
    let unicode = just(b'u').ignore_then(byte(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(simple.or(unicode));
    let token = plain.then(escape.then(plain).repeated()).delimited_by(just(b'"'), just(b'"'));
    // SAFETY: the input is the bytes of a `str`, and the token starts and ends with ASCII.
    token.to_slice().map(|token| unsafe { str::from_utf8_unchecked(token) })
}

pub fn count(text: &str) -> usize {
    let counted = recursive(|counted| {
        let member = quoted().then(space()).then(punctuation(b':')).ignore_then(counted.clone());
        let add = |sum, count| sum + count;
        choice((
            quoted().to(1),
            numeral().to(1),
            punctuation(b'{')
                .to(1)
                .foldl(member.separated_by(punctuation(b',')), add)
                .then_ignore(just(b'}')),
            punctuation(b'[')
                .to(1)
                .foldl(counted.separated_by(punctuation(b',')), add)
                .then_ignore(just(b']')),
            just(b"null").to(1),
            just(b"false").to(1),
            just(b"true").to(1),
        ))
        .then_ignore(space())
    });
    space().ignore_then(counted).parse(text.as_bytes()).unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    let value = recursive(|value| {
        let text = quoted().map(|text| string(text).unwrap());
        let member = text.then_ignore(space().then(punctuation(b':'))).then(value.clone());
        choice((
            text.map(Value::String),
            numeral().map(|text| number(text).unwrap()),
            member
                .separated_by(punctuation(b','))
                .collect()
                .delimited_by(punctuation(b'{'), just(b'}'))
                .map(Value::Object),
            value
                .separated_by(punctuation(b','))
                .collect()
                .delimited_by(punctuation(b'['), just(b']'))
                .map(Value::Array),
            just(b"null").to(Value::Null),
            just(b"false").to(Value::Bool(false)),
            just(b"true").to(Value::Bool(true)),
        ))
        .then_ignore(space())
    });
    space().ignore_then(value).parse(text.as_bytes()).unwrap()
}
