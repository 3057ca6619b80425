use super::{Invalid, Value, number, string};
use std::borrow::Cow;

grammar::grammar! {
    type Error = Invalid;

    include super::tokens;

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
