use super::{Invalid, Value, number, string};
use std::borrow::Cow;

grammar::grammar! {
    type Error = Invalid;

    skip r"[ \t\r\n]+";
    #[name = "a number"]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[name = "a string"]
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    hint "[1,]" => "JSON allows no comma after the last item";
    hint r#"{"a": 1,}"# => "JSON allows no comma after the last member";

    /// Any JSON value.
    #[name = "a value"]
    pub rule value -> Value<'input> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        text:NUMBER => number(text)?,
        text:STRING => Value::String(string(text)?),
        "[" items:value ** "," "]" => Value::Array(items),
        "{" members:(key ":" value) ** "," "}" => Value::Object(members),
    }

    rule key -> Cow<'input, str> {
        text:STRING => string(text)?,
    }
}
