//! The JSON example, under both families.

use grammar_examples::json::{self, Invalid, Value, number, string, tokens};
use grammar_tests::{corpus, files_in};

mod ll1 {
    include!(concat!(env!("OUT_DIR"), "/json_ll1.rs"));
}

/// The value, after checking that both families give the same value or error.
fn parse(text: &str) -> Option<Value<'_>> {
    let (lalr, ll) = (json::parse(text), ll1::parse(text));
    match (&lalr, &ll) {
        (Err(lalr), Err(ll)) if lalr.kind() == grammar_runtime::ErrorKind::TooDeep => {
            assert_eq!(lalr.kind(), ll.kind())
        }
        (Err(lalr), Err(ll)) => {
            assert_eq!((lalr.to_string(), lalr.span()), (ll.to_string(), ll.span()))
        }
        _ => assert!(lalr.as_ref().ok() == ll.as_ref().ok(), "{text}"),
    }
    lalr.ok()
}

fn as_serde(value: &Value<'_>) -> serde_json::Value {
    match value {
        Value::Null => ().into(),
        Value::Bool(value) => (*value).into(),
        Value::Integer(value) => (*value).into(),
        Value::Float(value) => (*value).into(),
        Value::String(text) => text.clone().into(),
        Value::Array(items) => items.iter().map(as_serde).collect(),
        Value::Object(members) => {
            members.iter().map(|(key, value)| (key.clone(), as_serde(value))).collect()
        }
    }
}

fn assert_same_as_serde(text: &str) {
    assert!(
        as_serde(&parse(text).unwrap()) == serde_json::from_str::<serde_json::Value>(text).unwrap()
    );
}

#[test]
fn values_are_those_of_serde_json() {
    assert_same_as_serde(include_str!("../../../examples/data/sample.json"));
    assert_same_as_serde(
        r#"[-0, 1e2, -9223372036854775808, 1e-999, "\u0041\ud83d\ude00\/\b\f\\u0041", {}]"#,
    );
    assert!(matches!(
        parse(r#""plain""#),
        Some(Value::String(std::borrow::Cow::Borrowed("plain")))
    ));
}

#[test]
fn what_no_value_can_hold_is_an_error_at_its_token() {
    for (text, cause) in [
        ("[1e999]", Invalid::NumberTooLarge),
        (r#"["\ud800x"]"#, Invalid::LoneSurrogate),
        (r#"{"\udc00":1}"#, Invalid::LoneSurrogate),
    ] {
        let error = json::parse(text).unwrap_err();
        assert_eq!(
            (error.span().start, error.action_error(), parse(text)),
            (1, Some(&cause), None)
        );
    }
    assert_eq!(
        ["[1,]", "01", "{\"a\" 1}", "", "\"\t\""].map(parse),
        [None, None, None, None, None]
    );
}

#[test]
#[ignore = "needs outside data"]
fn the_test_suite_gets_the_right_answers() {
    let files: Vec<_> = files_in(&corpus("json-suite"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|ending| ending == "json"))
        .collect();
    assert_eq!(files.len(), 318);
    for path in files {
        let is_accepted = std::fs::read_to_string(&path).is_ok_and(|text| parse(&text).is_some());
        match path.file_name().unwrap().as_encoded_bytes()[0] {
            b'y' => assert!(is_accepted, "{path:?}"),
            b'n' => assert!(!is_accepted, "{path:?}"),
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs outside data"]
fn real_documents_have_the_values_of_serde_json() {
    for name in ["canada", "citm_catalog", "twitter"] {
        assert_same_as_serde(
            &std::fs::read_to_string(corpus(&format!("json-data/{name}.json"))).unwrap(),
        );
    }
}
