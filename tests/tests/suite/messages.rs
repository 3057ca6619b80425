//! Short messages, hints, and the errors of actions and lexers.

use grammar_macro::grammar;
use grammar_runtime::{ErrorKind, Span};
use grammar_tests::for_both_families;

for_both_families!(operators, {
    skip " ";
    layout { newline NEWLINE; }
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    left "or" "and";
    nonassoc "<" ">" "==";
    left "+" "-" "|" "^" "&" "<<" ">>";
    left "*" "/" "//" "%" "@" "**" "<=>" "..";

    hint ["if" ID "="] => "compare with ==";
    hint "x = y z" means "x = y * z" => "multiply with *";
    hint "ask 1" means "ask = [1]" => "`ask` takes a list";
    hint "show 1" means "show(1)" => "call it";

    rule file { (statement NEWLINE)* }
    rule statement { "if" value ":", ID "=" value, "show" "(" value ")", "stop" error }
    rule value {
        operand,
        value ("or" | "and" | "<" | ">" | "==" | "+" | "-" | "|" | "^" | "&" | "<<" | ">>") value,
        value ("*" | "/" | "//" | "%" | "@" | "**" | "<=>" | "..") value,
    }
    rule operand { ID, NUM, "yes", "no", "none", "[" value ** "," "]", operand "." ID, operand "(" value ** "," ")" }
},
    fn message(text: &str) -> String {
        parse(text).unwrap_err().message().to_string()
    }

    #[test]
    fn what_could_merely_go_on_is_left_out() {
        assert_eq!(message("if x > 0\n"), r#"expected ":", found end of line"#);
        assert_eq!(parse("if x + 0\n").unwrap_err().expected().len(), 23);
        assert_eq!(message("x = f(a 1)"), r#"expected ")" or ",", found NUM"#);
        assert_eq!(message("x = 1 ]"), r#"expected end of line, found "]""#);
    }

    #[test]
    fn a_long_list_goes_by_the_name_of_its_rule() {
        assert_eq!(message("x = ]"), r#"expected a value, found "]""#);
        assert_eq!(message("x = f(]"), r#"expected a value or ")", found "]""#);
    }

    #[test]
    fn a_hint_fits_the_same_fault_in_other_surroundings() {
        let hint = |text| parse(text).unwrap_err().hint();
        for text in ["if x = 3:", "if x.y = 3:", "if f(x) = 3:", "if a < [1] = 3:"] {
            assert_eq!(hint(text), Some("compare with =="), "{text}");
        }
        assert_eq!(["x = = 3", "x = y = 3", "if f(x = 3):"].map(hint), [None; 3]);
    }

    #[test]
    fn a_hint_says_which_repair_to_make() {
        let repairs = |text| -> Vec<_> {
            Grammar::file().recover(text).errors.iter().map(|error| error.repair().unwrap().to_string()).collect()
        };
        assert_eq!(repairs("a = b + c\na = b + f(1) c\na = b + c\n"), [r#"insert "*""#]);
        assert_eq!(repairs("ask 2\n"), [r#"insert "=", then insert "[", then insert "]""#]);
        assert_eq!(repairs("task 2\n"), [r#"insert "=""#]);
        for text in ["show 1\n", "show 1 + 2\n"] {
            assert_eq!(repairs(text), [r#"insert "(", then insert ")""#]);
        }
    }
);

#[test]
fn hundreds_of_keywords_make_one_short_line() {
    let keywords: Vec<_> = (0..500).map(|number| format!("\"word{number}\"")).collect();
    let source = format!("rule s {{ \"a\" ({}) }}", keywords.join(" | "));
    let (status, _, said) = grammar_tests::outcome(
        crate::command_line::command(&["parse", "--text", "aa"])
            .arg(crate::command_line::file("many.rs", format!("grammar! {{ {source} }}"))),
    );
    let wanted = r#"error: expected "word0", "word1", "word2", "word3", "word4", "word5" or one of 494 others, found "a""#;
    assert_eq!((status, said.lines().next()), (1, Some(wanted)));
}

#[test]
fn one_name_is_said_once() {
    grammar! {
        skip " ";
        #[name = "a number"] token INT = r"[0-9]+";
        #[name = "a number"] token HEX = r"0x[0-9]+";
        rule file { "{" (simple | compound) "}" }
        #[name = "a statement"] rule simple { "go" (INT | HEX), "stop", "wait" }
        #[name = "a statement"] rule compound { "if" simple, "while" simple }
    }
    let message = |text| parse(text).unwrap_err().message().to_string();
    assert_eq!(message("{ }"), r#"expected a statement, found "}""#);
    assert_eq!(message("{ go }"), r#"expected a number, found "}""#);
}

#[test]
fn a_lexers_error_is_told_in_its_own_words_or_not_at_all() {
    enum Token {
        Dot,
    }
    grammar! { extern Token { "." = Token::Dot } rule dot { "." } }
    assert!(parse([(Token::Dot, 0..1)]).is_ok());
    assert_eq!(parse([(Err(()), 0..1)]).unwrap_err().to_string(), "invalid token at byte 0");
    let error = parse([("x".parse::<u8>().map(|_| Token::Dot), 0..1)]).unwrap_err();
    assert_eq!(error.in_lexers_words().to_string(), "invalid digit found in string at byte 0");
}

#[test]
fn miette_marks_the_end_of_input() {
    for text in ["[1,", "[1,\n", "[\"é\""] {
        let error = grammar_examples::json::parse(text).unwrap_err();
        let label = miette::Diagnostic::labels(&error).unwrap().next().unwrap();
        // It draws no label that starts after the last byte.
        assert_eq!(
            (label.offset(), label.len(), label.label()),
            (text.len() - 1, 1, Some("the input ends here"))
        );
    }
}

/// Past this size, clippy warns of every function of the user's that returns it.
#[test]
fn an_error_is_small() {
    assert!(size_of_val(&grammar_examples::json::parse("(").unwrap_err()) < 128);
}

#[test]
fn an_actions_error_is_the_source() {
    use std::error::Error as _;
    mod standard {
        grammar_macro::grammar! {
            type Error = std::num::ParseIntError;
            token NUM = r"[0-9]+";
            rule byte -> u8 { text:NUM => text.parse()? }
        }
    }
    assert!(standard::parse("300").unwrap_err().source().unwrap().is::<std::num::ParseIntError>());
    assert!(standard::parse("").unwrap_err().source().is_none());
    grammar! { type Error = &'input str; rule no -> u8 { text:"a" => Err(text)? } }
    assert!(parse("a").unwrap_err().source().is_none());
}

for_both_families!(actions, {
    type Error = String;
    context(ran: &mut usize);
    skip " ";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    rule file -> Vec<String> { item* }
    rule item -> String {
        "$" name:name ";" => (name == "known").then(|| name.to_owned()).ok_or(format!("unknown name {name}"))?,
        first:byte "," second:byte ";" made_up:@repaired => format!("{first},{second}{}", if made_up { "*" } else { "" }),
        "!" name:ID ";" at:@span_of(name) errors:@errors => {
            errors.report(at, format!("{name} is unknown"));
            errors.report(at, "truly".into());
            name.into()
        },
    }
    rule name -> &'input str { ID }
    #[inline]
    rule byte -> String {
        digits:NUM at:@span errors:@errors made_up:@repaired => {
            *ran += 1;
            if digits.parse::<u8>().is_err() {
                errors.report(at, "too large".into());
            }
            if made_up { "?".into() } else { digits.into() }
        },
    }
},
    fn recover(text: &str) -> (Option<String>, Vec<String>) {
        let recovered = Grammar::file(&mut 0).recover(text);
        let tell = |error: &grammar_runtime::Error<_, String>| error.action_error().cloned().unwrap_or("syntax".into());
        (recovered.value.map(|items| items.join(" ")), recovered.errors.iter().map(tell).collect())
    }

    #[test]
    fn parse_stops_after_the_action_that_reports() {
        let mut ran = 0;
        let error = parse("1,2; 300,400;", &mut ran).unwrap_err();
        assert_eq!((error.kind(), error.span(), ran), (ErrorKind::Action, Span::new(5, 8), 3));
        assert_eq!(parse("!x;", &mut 0).unwrap_err().to_string(), "x is unknown at byte 1");
    }

    #[test]
    fn recover_notes_every_report_and_keeps_the_value() {
        let errors = ["too large", "too large", "x is unknown", "truly"].map(String::from);
        assert_eq!(recover("300,400; !x;"), (Some("300,400 x".into()), errors.into()));
        assert_eq!(recover("1,2 300,4;"), (Some("1,2* 300,4".into()), vec!["syntax".into(), "too large".into()]));
        assert_eq!(Grammar::file(&mut 0).max_errors(3).recover(&"300,400;".repeat(5)).errors.len(), 3);
    }

    #[test]
    fn an_action_knows_whether_its_own_tokens_were_repaired() {
        assert_eq!(recover("1,2;3,;5,6;").0.unwrap(), "1,2 3,?* 5,6");
        assert_eq!(recover("1,2$known;3,4;").0.unwrap(), "1,2* known 3,4");
    }

    #[test]
    fn the_user_is_not_blamed_for_what_a_repair_made_up() {
        assert_eq!(recover("$;").1, ["syntax"]);
        assert_eq!(recover("!;"), (Some("a".into()), vec!["syntax".into()]));
        assert_eq!(recover("1,2 $other;").1, ["syntax", "unknown name other"]);
    }
);
