//! serde_json, with visitors that do the same jobs.
//!
//! When counting it does more than we do: it converts each number and decodes each string before a
//! visitor sees it. `IgnoredAny` does neither, but cannot count.

use super::Value;
use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use std::borrow::Cow;
use std::fmt;

/// Only checks the syntax, which is serde_json's fastest path.
pub fn ignore(text: &str) {
    serde_json::from_str::<IgnoredAny>(text).unwrap();
}

pub fn count(text: &str) -> usize {
    serde_json::from_str::<Count>(text).unwrap().0
}

pub fn tree(text: &str) -> Value<'_> {
    serde_json::from_str::<Tree<'_>>(text).unwrap().0
}

/// A method of a visitor for each kind of plain value.
macro_rules! visit_plain {
    ($($method:ident($($value:tt: $type:ty)?) => $result:expr,)*) => {
        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("any value")
        }

        $(fn $method<E: Error>(self $(, $value: $type)?) -> Result<Self, E> {
            Ok(Self($result))
        })*
    };
}

struct Count(usize);

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(1))
    }
}

impl<'de> Visitor<'de> for Count {
    type Value = Self;

    visit_plain! {
        visit_unit() => 1,
        visit_bool(_: bool) => 1,
        visit_i64(_: i64) => 1,
        visit_u64(_: u64) => 1,
        visit_f64(_: f64) => 1,
        visit_str(_: &str) => 1,
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(Self(count)) = items.next_element()? {
            self.0 += count;
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some((IgnoredAny, Self(count))) = members.next_entry()? {
            self.0 += count;
        }
        Ok(self)
    }
}

struct Tree<'a>(Value<'a>);

impl<'de> Deserialize<'de> for Tree<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(Value::Null))
    }
}

impl<'de> Visitor<'de> for Tree<'de> {
    type Value = Self;

    visit_plain! {
        visit_unit() => Value::Null,
        visit_bool(value: bool) => Value::Bool(value),
        visit_i64(value: i64) => Value::Integer(value),
        visit_u64(value: u64) => value.try_into().map_or(Value::Float(value as f64), Value::Integer),
        visit_f64(value: f64) => Value::Float(value),
        visit_borrowed_str(value: &'de str) => Value::String(Cow::Borrowed(value)),
        visit_str(value: &str) => Value::String(Cow::Owned(value.into())),
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        let mut list = Vec::new();
        while let Some(Self(item)) = items.next_element()? {
            list.push(item);
        }
        Ok(Self(Value::Array(list)))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self, A::Error> {
        let mut list = Vec::new();
        while let Some((Self(Value::String(key)), Self(value))) = members.next_entry()? {
            list.push((key, value));
        }
        Ok(Self(Value::Object(list)))
    }
}
