//! chumsky, with its default error type, which costs nothing.

use super::{Value, number, string};
use chumsky::prelude::*;

fn numeral<'a>() -> impl Parser<'a, &'a str, &'a str> + Clone {
    let exponent = one_of("eE").then(one_of("+-").or_not()).then(text::digits(10));
    just('-')
        .or_not()
        .then(text::int(10))
        .then(just('.').then(text::digits(10)).or_not())
        .then(exponent.or_not())
        .to_slice()
}

fn quoted<'a>() -> impl Parser<'a, &'a str, &'a str> + Clone {
    let plain = any().filter(|&c: &char| c != '"' && c != '\\' && c >= ' ').ignored();
    let escape = just('\\').ignore_then(
        one_of("\"\\/bfnrt").ignored().or(just('u').ignore_then(text::digits(16).exactly(4))),
    );
    plain.or(escape).repeated().delimited_by(just('"'), just('"')).to_slice()
}

pub fn count(text: &str) -> usize {
    let counted = recursive(|counted| {
        let member = quoted().padded().ignore_then(just(':')).ignore_then(counted.clone());
        choice((
            choice((quoted(), numeral(), just("null"), just("true"), just("false"))).to(1),
            just('[')
                .to(1)
                .foldl(counted.separated_by(just(',')), |sum, count| sum + count)
                .then_ignore(just(']').padded()),
            just('{')
                .to(1)
                .foldl(member.separated_by(just(',')), |sum, count| sum + count)
                .then_ignore(just('}').padded()),
        ))
        .padded()
    });
    counted.parse(text).unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    let value = recursive(|value| {
        let text = quoted().map(|text| string(text).unwrap());
        let member = text.clone().padded().then_ignore(just(':')).then(value.clone());
        choice((
            text.map(Value::String),
            numeral().map(|text| number(text).unwrap()),
            value
                .separated_by(just(','))
                .collect()
                .delimited_by(just('['), just(']').padded())
                .map(Value::Array),
            member
                .separated_by(just(','))
                .collect()
                .delimited_by(just('{'), just('}').padded())
                .map(Value::Object),
            just("null").to(Value::Null),
            just("true").to(Value::Bool(true)),
            just("false").to(Value::Bool(false)),
        ))
        .padded()
    });
    value.parse(text).unwrap()
}
