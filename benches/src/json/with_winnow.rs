//! winnow, with `dispatch!` and an empty error type, as its page on performance advises.

use super::{Sum, Value, number, string};
use std::borrow::Cow;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, opt, peek, preceded, repeat, separated, separated_pair,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::Accumulate;
use winnow::token::{any, one_of, take_while};

type Parsed<T> = Result<T, EmptyError>;

impl Accumulate<usize> for Sum {
    fn initial(_: Option<usize>) -> Self {
        Self(0)
    }

    fn accumulate(&mut self, count: usize) {
        self.0 += count;
    }
}

fn spaced<'a, T>(
    inner: impl Parser<&'a str, T, EmptyError>,
) -> impl Parser<&'a str, T, EmptyError> {
    delimited(multispace0, inner, multispace0)
}

fn numeral<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let whole = alt(('0'.void(), (one_of('1'..='9'), digit0).void()));
    (
        opt('-'),
        whole,
        opt(('.', digit1)),
        opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1)),
    )
        .take()
        .parse_next(input)
}

fn quoted<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let plain = take_while(1.., |c: char| c != '"' && c != '\\' && c >= ' ');
    let escape = (
        '\\',
        alt((
            one_of(['"', '\\', '/', 'b', 'f', 'n', 'r', 't']).void(),
            ('u', take_while(4, |c: char| c.is_ascii_hexdigit())).void(),
        )),
    );
    ('"', repeat::<_, _, (), _, _>(0.., alt((plain.void(), escape.void()))), '"')
        .take()
        .parse_next(input)
}

fn counted(input: &mut &str) -> Parsed<usize> {
    dispatch! { peek(any);
        'n' => "null".value(1),
        't' => "true".value(1),
        'f' => "false".value(1),
        '"' => quoted.value(1),
        '[' => delimited('[', separated(0.., spaced(counted), ','), (multispace0, ']')).map(|Sum(inside)| inside + 1),
        '{' => delimited('{', separated(0.., preceded((spaced(quoted), ':'), spaced(counted)), ','), (multispace0, '}')).map(|Sum(inside)| inside + 1),
        _ => numeral.value(1),
    }
    .parse_next(input)
}

fn text<'a>(input: &mut &'a str) -> Parsed<Cow<'a, str>> {
    quoted.verify_map(|text| string(text).ok()).parse_next(input)
}

fn value<'a>(input: &mut &'a str) -> Parsed<Value<'a>> {
    dispatch! { peek(any);
        'n' => "null".map(|_| Value::Null),
        't' => "true".map(|_| Value::Bool(true)),
        'f' => "false".map(|_| Value::Bool(false)),
        '"' => text.map(Value::String),
        '[' => delimited('[', separated(0.., spaced(value), ','), (multispace0, ']')).map(Value::Array),
        '{' => delimited('{', separated(0.., separated_pair(spaced(text), ':', spaced(value)), ','), (multispace0, '}')).map(Value::Object),
        _ => numeral.verify_map(|text| number(text).ok()),
    }
    .parse_next(input)
}

pub fn count(text: &str) -> usize {
    spaced(counted).parse(text).unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    spaced(value).parse(text).unwrap()
}
