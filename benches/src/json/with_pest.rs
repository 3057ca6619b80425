//! pest, with ranges for the characters of a string, which is faster than a negative look-ahead.
//!
//! It has no actions, so it does more than we do: it builds a queue of pairs and an index of the
//! lines, and the job then walks the queue.

use super::{Value, number, string};
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "../peers/json.pest"]
struct Json;

pub fn count(text: &str) -> usize {
    Json::parse(Rule::document, text)
        .unwrap()
        .flatten()
        .filter(|pair| !matches!(pair.as_rule(), Rule::key | Rule::EOI))
        .count()
}

pub fn tree(text: &str) -> Value<'_> {
    value(Json::parse(Rule::document, text).unwrap().next().unwrap())
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::object => {
            let mut inner = pair.into_inner();
            Value::Object(
                std::iter::from_fn(|| {
                    Some((string(inner.next()?.as_str()).unwrap(), value(inner.next()?)))
                })
                .collect(),
            )
        }
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::string => Value::String(string(pair.as_str()).unwrap()),
        Rule::number => number(pair.as_str()).unwrap(),
        Rule::null => Value::Null,
        rule => Value::Bool(rule == Rule::truth),
    }
}
