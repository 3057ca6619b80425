//! Going on after errors.

use grammar_runtime::{Edit, Error, ErrorKind, NodeKind, Span, TerminalKind};
use grammar_tests::for_both_families;

/// Each error's place and repair.
fn told<T: TerminalKind, E, L>(errors: &[Error<T, E, L>]) -> Vec<String> {
    errors
        .iter()
        .map(|error| {
            format!(
                "{} {}",
                error.span(),
                error.repair().map_or("-".into(), |repair| repair.to_string())
            )
        })
        .collect()
}

for_both_families!(statements, {
    context(actions: &mut usize);
    skip r"\s+";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    left "==" "<";
    left "+";

    hint "x = 1;" => "assign with `:=`";
    hint [ID ":=" ID "(" NUM "," ")"] => "a call takes no trailing comma";
    hint "x := 1 y := 2;" => "end the statement with `;`";

    pub rule program -> String { statement* as String }
    #[name = "a statement"]
    rule statement -> String {
        name:ID ":=" value:expr ";" => { *actions += 1; format!("{name}={value};") },
        "while" "(" test:expr ")" "do" body:statement => format!("while {test} {body}"),
        "if" "(" test:expr ")" "then" body:statement => format!("if {test} {body}"),
        "{" body:program "}" => format!("{{{body}}}"),
    }
    #[name = "an expression"]
    rule expr -> String {
        a:expr op:("==" | "<" | "+") b:expr => format!("{a}{op}{b}"),
        name:ID "(" arguments:expr ** "," ")" => format!("{name}({})", arguments.join(",")),
        "(" expr ")",
        text:(ID | NUM) => text.into(),
    }
},
    fn recover(input: &str) -> (Option<String>, Vec<String>) {
        let recovered = Grammar::program(&mut 0).recover(input);
        (recovered.value, told(&recovered.errors))
    }

    #[test]
    fn one_mistake_is_one_error_with_the_plain_repair() {
        for (input, value, error) in [
            ("while (x == 4) y := a + b;", "while x==4 y=a+b;", r#"15..16 insert "do""#),
            ("if (x < 5)) then y := 7;", "if x<5 y=7;", r#"10..11 delete ")""#),
            ("if (x < 5 then y := 7;", "if x<5 y=7;", r#"10..14 insert ")""#),
            ("{ x := 1; { y := 2; }", "{x=1;{y=2;}}", r#"21..21 insert "}""#),
            ("x := 5 while (a == b) do y := 1; z := 2;", "x=5;while a==b y=1;z=2;", r#"7..12 insert ";""#),
            ("x := ; y := 2;", "x=0;y=2;", "5..6 insert NUM"),
            ("x := 1 $$$ ; y := 2;", "x=1;y=2;", "7..8 delete the invalid text"),
            ("if (x) do y := 2;", "if x y=2;", r#"7..9 replace "do" with "then""#),
            (":= x 1; y := 2;", "x=1;y=2;", r#"0..2 swap ":=" and ID"#),
            ("{ { x := f((1", "{{x=f(1);}}", r#"13..13 insert ")", then insert ")", then insert ";", then insert "}", then insert "}""#),
        ] {
            assert_eq!(recover(input), (Some(value.into()), vec![error.into()]), "{input}");
        }
    }

    #[test]
    fn two_mistakes_close_together_are_two_errors() {
        for (input, errors) in [
            ("x 1; y := f(x;", [r#"2..3 insert ":=""#, r#"13..14 insert ")""#]),
            ("x := 1 y := 2 z := 3;", [r#"7..8 insert ";""#, r#"14..15 insert ";""#]),
            ("if (x then y := 1; z 2;", [r#"6..10 insert ")""#, r#"21..22 insert ":=""#]),
        ] {
            assert_eq!(recover(input).1, errors, "{input}");
        }
    }

    #[test]
    fn the_fault_may_lie_before_where_it_shows() {
        let input = "whyle (x) do y := 1;";
        let recovered = Grammar::program(&mut 0).recover(input);
        let edits: Vec<_> = recovered.errors[0].repair().unwrap().edits().collect();
        assert_eq!(edits, [Edit::Replace { old: Some(Terminal::ID), new: Terminal::literal("while").unwrap(), span: Span::new(0, 5) }]);
        assert!(recovered.errors[0].render(input).to_string().ends_with("repair: replace `whyle` with \"while\""));
    }

    #[test]
    fn a_drawn_repair_quotes_what_it_deletes() {
        let long = format!("x := 1; {} {} y := 2;", "9".repeat(20), "8".repeat(20));
        for (input, repair) in [
            ("x := 1; 7 y := 2;", "delete `7`"),
            ("x := 1;) y := 2;", r#"delete ")""#),
            ("x := 1; 7 ) y := 2;", "delete `7 )`"),
            ("x := 1; \u{1b} y := 2;", "delete the invalid text"),
            (&long, "delete 2 tokens"),
        ] {
            let drawn = Grammar::program(&mut 0).recover(input).errors[0].render(input).to_string();
            assert_eq!(drawn.rsplit_once("repair: ").unwrap().1, repair, "{input}");
        }
    }

    #[test]
    fn each_action_runs_once_and_errors_are_limited() {
        let (input, mut actions) = ("x := 1 + 2 ".repeat(150), 0);
        let recovered = Grammar::program(&mut actions).max_errors(1000).recover(&input);
        assert_eq!((recovered.value, recovered.errors.len(), actions), (Some("x=1+2;".repeat(150)), 150, 150));
        let limited = Grammar::program(&mut actions).recover(&input);
        assert_eq!((limited.value, limited.errors.len()), (None, 100));
        assert_eq!(recover("x := 1;"), (Some("x=1;".into()), vec![]));
    }

    #[test]
    fn a_bracket_left_open_is_pointed_at() {
        let unclosed = |input| parse(input, &mut 0).unwrap_err().unclosed().map(|(_, span)| span.start);
        assert_eq!(["if (x < 5 then y := (7);", "{ x := 1; { y := 2; }", "x := f(1 2);", "x := (1 +"].map(unclosed), [Some(3), Some(0), None, Some(5)]);
        let input = "{\n  x := 1;";
        let wanted = "error: expected a statement or \"}\", found end of input\n --> line 2, column 10\n  |\n2 |   x := 1;\n  |          ^\n\
            note: the \"{\" at line 1, column 1 is not closed\n  |\n1 | {\n  | -";
        assert_eq!(parse(input, &mut 0).unwrap_err().render(input).to_string(), wanted);
    }

    #[test]
    fn names_shorten_lists_and_hints_fit_errors_like_their_example() {
        let error = |input| parse(input, &mut 0).unwrap_err();
        assert_eq!(error("x := f(;").to_string(), r#"expected an expression or ")", found ";" at byte 7"#);
        assert_eq!(crate::expected(&error("x := ;")), ["ID", "NUM", "\"(\""]);
        for (input, hint) in [
            ("{ y := g(h(a, b,)); }", Some("a call takes no trailing comma")),
            ("y := (1 + );", None),
            ("y := g(1,,2);", None),
            ("if (a) then total = 2;", Some("assign with `:=`")),
            ("{ a := f(b) c := 1; }", Some("end the statement with `;`")),
            ("a := f(b c);", None),
        ] {
            assert_eq!(error(input).hint(), hint, "{input}");
        }
        assert!(error("a = 1").render("a = 1").to_string().ends_with("\nhelp: assign with `:=`"));
    }

    #[test]
    fn panic_mode_alone_goes_on_finding_errors() {
        let recovered = Grammar::program(&mut 0).without_repair().recover("a := + ; b := 1; c := 2 2 2; d := (3; e := 4;");
        assert_eq!((recovered.value, told(&recovered.errors)), (None, ["5..6 -", "24..25 -", "36..37 -"].map(String::from).into()));
    }

    #[test]
    fn a_recovered_tree_holds_all_of_the_input() {
        for (input, repairs, shown, strays) in [
            ("x := 1)) ; y := 2", true, r#"(program (statement x := (expr 1) ;) (statement y := (expr 2) ";"))"#, 2),
            ("x := 1; y := + + ; z := 2;", false, "(program (statement x := (expr 1) ;) y :=)", 7),
        ] {
            let mut actions = 0;
            let parser = Grammar::program(&mut actions);
            let (tree, errors) = if repairs { parser } else { parser.without_repair() }.recover_tree(input);
            assert_eq!(tree.leaves().map(|leaf| leaf.text().unwrap()).collect::<String>(), input);
            assert_eq!((tree.to_string(), tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Stray).count()), (shown.into(), strays));
            assert!(!errors.is_empty() && actions == 0);
        }
    }
);

for_both_families!(error_symbol, {
    type Error = std::num::ParseIntError;
    skip " ";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    sync ";";
    rule file -> Vec<String> { stmt* }
    rule stmt -> String {
        name:ID "=" value:value ";" => format!("{name}={value}"),
        "if" "{" inner:file "}" "else" other:stmt => format!("if {inner:?} {other}"),
        error ";" span:@span => format!("bad {span}"),
    }
    rule value -> u8 { n:NUM => n.parse()?, "(" value ")", "[" error "]" => 0 }
},
    fn recover(input: &str) -> (String, Vec<String>) {
        let recovered = Grammar::file().recover(input);
        (recovered.value.unwrap_or_default().join(", "), told(&recovered.errors))
    }

    #[test]
    fn takes_the_place_of_the_innermost_open_phrase() {
        assert_eq!(recover("a = $ ; b = 2 ;"), ("bad 0..7, b=2".into(), vec!["4..5 -".into()]));
        assert_eq!(recover("a = 1; b = ((= 2; c = [ x ]; d = 4;").0, "a=1, bad 7..17, c=0, d=4");
        assert_eq!(recover("if { a = 1; b ; } else c = 3;").0, r#"if ["a=1", "bad 12..15"] c=3"#);
        assert_eq!(recover("x = 1; if { a = 1; } else b = 2; oops ; y = 2;").0, r#"x=1, if ["a=1"] b=2, bad 33..39, y=2"#);
    }

    #[test]
    fn may_reach_back_over_an_earlier_error_and_yields_to_repair_at_the_end() {
        assert_eq!(recover("a = [ q ] oops ; y = 2;").0, "bad 0..16, y=2");
        assert_eq!(recover("a = 1; b = 2"), ("a=1, b=2".into(), vec![r#"12..12 insert ";""#.into()]));
    }

    #[test]
    fn is_unknown_to_parse_and_an_action_still_ends_all() {
        assert_eq!(crate::expected(&parse("; a = 1;").unwrap_err()), ["ID", "\"if\"", "end of input"]);
        let recovered = Grammar::file().recover("a = 999; b = ;");
        assert_eq!(recovered.errors.iter().map(Error::kind).collect::<Vec<_>>(), [ErrorKind::Action, ErrorKind::UnexpectedToken]);
        assert_eq!(recovered.value, None);
    }
);

for_both_families!(long_inputs, {
    type Error = std::num::ParseIntError;
    context(log: &mut Vec<(u8, Span)>);
    skip " ";
    token NUM = r"[0-9]+";
    rule list -> Vec<u8> { item* }
    rule item -> u8 {
        "(" text:NUM ")" span:@span => { let number = text.parse()?; log.push((number, span)); number },
    }
},
    /// Actions run in batches behind the parser, so the fault is put at every place in several.
    fn with_a_fault_at_each_place(fault: &str, check: impl Fn(usize, &str, Vec<(u8, Span)>)) {
        for place in 0..100 {
            let item = |index| if index == place { fault.into() } else { format!("({index:03})") };
            let input: String = (0..100).map(item).collect();
            let log = (0..100).map(|index| (index as u8, Span::new(5 * index, 5 * index + 5)));
            check(place, &input, log.collect());
        }
    }

    #[test]
    fn each_action_runs_once_wherever_the_error_lies() {
        with_a_fault_at_each_place(")007)", |place, input, mut wanted| {
            let mut log = Vec::new();
            let recovered = Grammar::list(&mut log).recover(input);
            wanted[place].0 = 7;
            assert_eq!(recovered.errors.len(), 1);
            assert_eq!(recovered.value.unwrap(), wanted.iter().map(|entry| entry.0).collect::<Vec<_>>());
            assert_eq!(log, wanted);
        });
    }

    #[test]
    fn no_action_runs_after_one_that_fails() {
        with_a_fault_at_each_place("(999)", |place, input, wanted| {
            for (tail, errors) in [("", 1), ("(", 2)] {
                let (mut log, input) = (Vec::new(), format!("{input}{tail}"));
                let recovered = Grammar::list(&mut log).recover(&input);
                assert_eq!((recovered.value, recovered.errors.len(), &log[..]), (None, errors, &wanted[..place]));
                assert_eq!((recovered.errors[0].kind(), recovered.errors[0].span()), (ErrorKind::Action, wanted[place].1));
            }
        });
    }
);

for_both_families!(brackets, {
    rule value { "[" value* "]", "(" value* ")", "{" value* "}", "x" }
},
    #[test]
    fn end_within_bounds_however_many_are_open() {
        for input in ["[({".repeat(2_000), "[({".repeat(2_000) + &"]".repeat(6_000), "])}".repeat(2_000), "$".repeat(50_000)] {
            let recovered = Grammar::value().recover(&input);
            assert!((1..=100).contains(&recovered.errors.len()));
        }
        assert_eq!(Grammar::value().recover(&"[({".repeat(30)).value, Some(()));
    }
);

#[derive(Clone, Debug)]
enum Token {
    Comma,
    Number(u8),
}

for_both_families!(external, {
    extern Token { "," = Token::Comma, NUM -> u8 = Token::Number(_) }
    rule list -> Vec<u8> { NUM ++ "," }
},
    #[test]
    fn never_invents_a_value() {
        let tokens = |text: &'static str| text.bytes().enumerate().map(|(at, byte)| {
            (if byte == b',' { Ok(Token::Comma) } else if byte == b'?' { Err("stray") } else { Ok(Token::Number(byte - b'0')) }, at..at + 1)
        });
        for (text, value, error) in [("12,3", vec![1, 2, 3], r#"1..2 insert ",""#), ("1,2,", vec![1, 2], r#"4..4 delete ",""#), ("1,?2", vec![1, 2], "2..3 delete the invalid text")] {
            let recovered = Grammar::list().recover(tokens(text));
            assert_eq!((&recovered.value, told(&recovered.errors)), (&Some(value), vec![error.into()]));
            let mut reported = Vec::new();
            assert_eq!(Grammar::list().recover_with(tokens(text), |error| reported.push(error)), recovered.value);
            assert_eq!(reported, recovered.errors);
            assert_eq!(Grammar::list().recover_tree(tokens(text)).1, reported);
        }
        assert_eq!(Grammar::list().recover(tokens("?1")).errors[0].lexer_error(), Some(&"stray"));
        assert_eq!(Grammar::list().recover(tokens("")).value, None);
    }
);

#[test]
fn sync_says_where_panic_mode_resumes() {
    grammar_macro::grammar! { skip " "; token ID = r"[a-z]+"; sync ";"; rule file { (ID "=" ID ";")* } }
    let errors =
        Grammar::file().without_repair().recover("a = = b = c = d ; e = f ; g g ; h = i ;").errors;
    assert_eq!(told(&errors), ["4..5 -", "28..29 -"]);
}

#[test]
fn the_text_of_a_with_pattern_is_never_invented() {
    fn rest(_: &str, rest: &str) -> Option<usize> {
        Some(rest.len())
    }
    grammar_macro::grammar! { token RAW = "!" with rest; rule line { "a" RAW } }
    let recovered = Grammar::line().recover("a");
    assert_eq!((recovered.value, told(&recovered.errors)), (None, vec!["1..1 -".into()]));
}

#[test]
fn other_crates_can_draw_errors() {
    let (input, error) = ("[1,\n 2", grammar_examples::json::parse("[1,\n 2").unwrap_err());
    let drawn =
        annotate_snippets::Renderer::plain().render(&[error.annotate(input, Some("a.json"))]);
    assert!(drawn.contains("a.json:2:3") && drawn.contains("this \"[\" is not closed"), "{drawn}");
    let labels = miette::Diagnostic::labels(&error).unwrap().map(|label| label.offset());
    assert_eq!(labels.collect::<Vec<_>>(), [5, 0]);
}

#[test]
fn a_fault_inside_a_string_is_one_error() {
    grammar_macro::grammar! {
        skip r"\s+";
        token ID = r"[a-z]+";
        token STRING = r#""([^"\\\n\t]|\\["\\n]|\\u[0-9]{2})*""#;
        rule list -> Vec<&'input str> { "[" (ID | STRING)* "]" }
    }
    for faulty in [r#""C:\dir\sub""#, r#""\u1""#, "\"a\tb\"", "\"open\n"] {
        let input = format!(r#"[{faulty} "one" two]"#);
        let recovered = Grammar::list().recover(&input);
        assert_eq!(recovered.value.unwrap(), [r#""one""#, "two"], "{input}");
        assert_eq!((recovered.errors.len(), parse(&input).unwrap_err().unclosed()), (1, None));
    }
}

for_both_families!(made_up, {
    type Error = String;
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    rule value -> u8 { name:ID => Err(format!("no {name}"))?, NUM => 1, "(" value ")" }
},
    #[test]
    fn an_action_that_refuses_a_made_up_token_is_no_second_error() {
        let kinds = |input| Grammar::value().recover(input).errors.iter().map(Error::kind).collect::<Vec<_>>();
        assert_eq!(kinds("()"), [ErrorKind::UnexpectedToken]);
        assert_eq!(kinds("(b"), [ErrorKind::Action, ErrorKind::UnexpectedEnd]);
        assert_eq!(told(&Grammar::value().recover("(((").errors), [r#"3..3 insert ID, then insert ")", then insert ")", then insert ")""#]);
    }
);

// Trying `)` reduces the whole list. It must not be done for each of them.
for_both_families!(skipping, {
    pub rule plain -> usize { () => 0, item ";" rest:plain => rest + 1 }
    rule item { "a", "(" plain ")" }
    pub rule marked -> usize { "." => 0, "!" error => 0, "b" rest:marked => rest + 1, "(" marked ")" }
},
    #[test]
    fn tokens_after_a_right_recursive_list_are_skipped_in_linear_time() {
        let closers = ")".repeat(20_000);
        let text = "a;".repeat(4_000) + &closers;
        let recovered = Grammar::plain().without_repair().recover(&text);
        assert_eq!((recovered.value, recovered.errors.len()), (Some(4_000), 1));
        // Here each `)` fits, and only the one after it fails.
        let text = format!("({}?{}", "a;".repeat(4_000), &closers[..5_000]);
        let errors = Grammar::plain().without_repair().recover(&text).errors;
        assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [8_001]);
        let text = "b".repeat(4_000) + "!" + &closers;
        let recovered = Grammar::marked().without_repair().recover(&text);
        assert_eq!((recovered.value, recovered.errors.len()), (Some(4_000), 1));
    }
);
