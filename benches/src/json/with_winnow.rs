//! winnow, on bytes and with `dispatch!`, as its page on performance advises, and with an empty
//! error type. It does no work that we do not.

use super::{Value, number, string};
use std::borrow::Cow;
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::Accumulate;
use winnow::token::{any, one_of, take_while};

type Parsed<T> = Result<T, EmptyError>;

/// Counts, added up as they come.
struct Sum(usize);

impl Accumulate<usize> for Sum {
    fn initial(_: Option<usize>) -> Self {
        Self(0)
    }

    fn accumulate(&mut self, count: usize) {
        self.0 += count;
    }
}

#[inline]
fn space(input: &mut &[u8]) -> Parsed<()> {
    take_while(0.., |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).void().parse_next(input)
}

/// `mark` with the space after it.
fn punctuation<'a>(mark: u8) -> impl Parser<&'a [u8], (), EmptyError> {
    preceded(mark, space)
}

#[inline]
fn numeral(input: &mut &[u8]) -> Parsed<()> {
    let whole = dispatch! { any;
        b'0' => empty,
        b'1'..=b'9' => digit0.void(),
        _ => fail,
    };
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).void().parse_next(input)
}

fn after_backslash(input: &mut &[u8]) -> Parsed<()> {
    let simple = one_of(b"\"\\/bfnrt");
    let unicode = (b'u', take_while(4, |byte: u8| byte.is_ascii_hexdigit()));
    alt((simple.void(), unicode.void())).parse_next(input)
}

#[inline]
fn quoted(input: &mut &[u8]) -> Parsed<()> {
    b'"'.parse_next(input)?;
    loop {
        let plain = take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | 0..=0x1f));
        match preceded(plain, any).parse_next(input)? {
            b'"' => return Ok(()),
            b'\\' => after_backslash(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn counted(input: &mut &[u8]) -> Parsed<usize> {
    let member = || preceded((quoted, space, punctuation(b':')), counted);
    let bare = dispatch! { peek(any);
        b'n' => "null".value(1),
        b't' => "true".value(1),
        b'f' => "false".value(1),
        b'"' => quoted.value(1),
        b'[' => delimited(punctuation(b'['), separated(0.., counted, punctuation(b',')), b']').map(|Sum(inside)| inside + 1),
        b'{' => delimited(punctuation(b'{'), separated(0.., member(), punctuation(b',')), b'}').map(|Sum(inside)| inside + 1),
        _ => numeral.value(1),
    };
    terminated(bare, space).parse_next(input)
}

fn text<'a>(input: &mut &'a [u8]) -> Parsed<Cow<'a, str>> {
    let token = quoted.take().parse_next(input)?;
    // SAFETY: the input is the bytes of a `str`, and the token starts and ends with ASCII.
    string(unsafe { str::from_utf8_unchecked(token) }).or(Err(EmptyError))
}

fn converted<'a>(input: &mut &'a [u8]) -> Parsed<Value<'a>> {
    let token = numeral.take().parse_next(input)?;
    // SAFETY: the token is all ASCII.
    number(unsafe { str::from_utf8_unchecked(token) }).or(Err(EmptyError))
}

fn value<'a>(input: &mut &'a [u8]) -> Parsed<Value<'a>> {
    let member = || separated_pair(text, (space, punctuation(b':')), value);
    let comma = || (space, punctuation(b','));
    dispatch! { peek(any);
        b'n' => "null".map(|_| Value::Null),
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        b'"' => text.map(Value::String),
        b'[' => delimited(punctuation(b'['), separated(0.., value, comma()), (space, b']')).map(Value::Array),
        b'{' => delimited(punctuation(b'{'), separated(0.., member(), comma()), (space, b'}')).map(Value::Object),
        _ => converted,
    }
    .parse_next(input)
}

pub fn count(text: &str) -> usize {
    preceded(space, counted).parse(text.as_bytes()).unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    delimited(space, value, space).parse(text.as_bytes()).unwrap()
}
