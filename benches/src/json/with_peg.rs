//! rust-peg.

use super::{Value, number, string};
use std::borrow::Cow;

peg::parser! {
    grammar json() for str {
        rule _ = [' ' | '\t' | '\r' | '\n']*
        rule digits() = ['0'..='9']+
        rule numeral() -> &'input str = $("-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?)
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)
        rule quoted() -> &'input str = $("\"" ([^ '"' | '\\' | '\0'..='\x1f']+ / escape())* "\"")

        pub rule count() -> usize = _ total:counted() _ { total }
        rule counted() -> usize
            = (quoted() / numeral() / "null" / "true" / "false") { 1 }
            / "[" all:(count() ** ",") _ "]" { 1 + all.iter().sum::<usize>() }
            / "{" all:((_ quoted() _ ":" total:count() { total }) ** ",") _ "}" { 1 + all.iter().sum::<usize>() }

        pub rule tree() -> Value<'input> = _ value:value() _ { value }
        rule text() -> Cow<'input, str> = text:quoted() {? string(text).or(Err("a string")) }
        rule value() -> Value<'input>
            = text:text() { Value::String(text) }
            / text:numeral() {? number(text).or(Err("a number")) }
            / "[" items:(tree() ** ",") _ "]" { Value::Array(items) }
            / "{" members:((_ key:text() _ ":" value:tree() { (key, value) }) ** ",") _ "}" { Value::Object(members) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
    }
}

pub fn count(text: &str) -> usize {
    json::count(text).unwrap()
}

pub fn tree(text: &str) -> Value<'_> {
    json::tree(text).unwrap()
}
