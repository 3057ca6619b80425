use super::{Invalid, Value, number, string};
use std::borrow::Cow;

// `new_items` must run before a bracket is taken, but only if no closing bracket comes next. No
// factoring can put that choice off, so each bracket needs two tokens of look-ahead.
grammar::grammar! {
    #![algorithm(ll(2))]
    type Error = Invalid;

    include super::tokens;

    pub rule value -> Value<'input> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        text:NUMBER => number(text)?,
        text:STRING => Value::String(string(text)?),
        "[" "]" => Value::Array(Vec::new()),
        items:items "]" => Value::Array(items),
        "{" "}" => Value::Object(Vec::new()),
        members:members "}" => Value::Object(members),
    }

    rule new_items -> Vec<Value<'input>> { () => Vec::new() }
    rule items -> Vec<Value<'input>> {
        list:new_items "[" first:value => with(list, first),
        list:items "," last:value => with(list, last),
    }

    rule new_members -> Vec<(Cow<'input, str>, Value<'input>)> { () => Vec::new() }
    rule members -> Vec<(Cow<'input, str>, Value<'input>)> {
        list:new_members "{" key:key ":" first:value => with(list, (key, first)),
        list:members "," key:key ":" last:value => with(list, (key, last)),
    }

    rule key -> Cow<'input, str> {
        text:STRING => string(text)?,
    }
}

fn with<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
