//! rust-peg, on bytes, and under `quiet!`, so that it does not track the furthest failure.
//!
//! It tries the kinds of value in turn, where we choose by the first byte.

use super::{Value, number, string};
use std::borrow::Cow;
use std::cell::Cell;

peg::parser! {
    grammar json() for [u8] {
        rule _ = [b' ' | b'\t' | b'\r' | b'\n']*
        rule digits() = [b'0'..=b'9'] [b'0'..=b'9']*
        rule numeral() = "-"? ([b'1'..=b'9'] [b'0'..=b'9']* / "0") ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?
        rule escape() = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>)
        rule plain() = [^ b'"' | b'\\' | 0..=0x1f]*
        rule quoted() = "\"" plain() (escape() plain())* "\""

        // A repetition gives a `Vec`, which allocates nothing if its items are `()`. Valid input
        // never makes a value be read twice, so a running total is right.
        pub rule count(total: &Cell<usize>) = quiet! { _ counted(total) }
        rule counted(total: &Cell<usize>)
            = ( quoted()
              / numeral()
              / "{" _ ((quoted() _ ":" _ counted(total)) ** ("," _)) "}"
              / "[" _ (counted(total) ** ("," _)) "]"
              / "null" / "false" / "true"
              ) _ { total.set(total.get() + 1) }

        pub rule tree(source: &'input str) -> Value<'input> = quiet! { _ value:value(source) _ { value } }
        rule text(source: &'input str) -> Cow<'input, str>
            = start:position!() quoted() end:position!() {? string(&source[start..end]).or(Err("a string")) }
        rule member(source: &'input str) -> (Cow<'input, str>, Value<'input>)
            = key:text(source) _ ":" _ value:value(source) { (key, value) }
        rule value(source: &'input str) -> Value<'input>
            = text:text(source) { Value::String(text) }
            / start:position!() numeral() end:position!() {? number(&source[start..end]).or(Err("a number")) }
            / "{" _ members:(member(source) ** (_ "," _)) _ "}" { Value::Object(members) }
            / "[" _ items:(value(source) ** (_ "," _)) _ "]" { Value::Array(items) }
            / "null" { Value::Null }
            / "false" { Value::Bool(false) }
            / "true" { Value::Bool(true) }
    }
}

pub fn count(text: &str) -> usize {
    let total = Cell::new(0);
    json::count(text.as_bytes(), &total).unwrap();
    total.get()
}

pub fn tree(text: &str) -> Value<'_> {
    json::tree(text.as_bytes(), text).unwrap()
}
