//! A peer that checked less than we do would be faster for the wrong reason.

use grammar_benches::json;
use std::panic::catch_unwind;

#[test]
fn all_json_parsers_agree_on_corner_cases() {
    let spaced = " \t\r\n{ \"a\" : [ ] , \"\" : { } , \"b\" : [ 1 , null ] } ";
    for text in [spaced, "[0,-1,1.5e+3,2E-2,true,false]", r#""é \"\\\/\b\f\n\r\t\u00e9!#[]""#] {
        json::check(text);
    }
}

#[test]
fn all_json_parsers_refuse_invalid_input() {
    let structure = ["", "[", "[1,]", "[,1]", "[1 2]", "{1:2}", r#"{"a"}"#, r#"{"a":1,}"#, "1 1"];
    let numbers = ["01", "1.", ".5", "+1", "-", "1e", "- 1", "1 .5"];
    let strings = ["\"a", "\"\n\"", r#""\x""#, r#""\u12""#, r#""\u12g4""#];
    let others = ["nul", "True", "\u{c}1", "\u{a0}1"];
    for text in [&structure[..], &numbers, &strings, &others].concat() {
        for (name, count) in json::COUNTERS {
            assert!(catch_unwind(|| count(text)).is_err(), "{name} counts {text:?}");
        }
        for (name, build) in json::BUILDERS {
            assert!(catch_unwind(|| build(text)).is_err(), "{name} builds {text:?}");
        }
    }
}
