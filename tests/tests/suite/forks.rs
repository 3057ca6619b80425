//! Forks in the grammars of real languages, through every way into the parser.

use crate::expected;
use grammar_core::diagnostic::Severity;
use grammar_core::pipeline::compile;
use grammar_macro::grammar;
use grammar_runtime::ErrorKind;
use grammar_tests::run;
use std::cell::Cell;

mod c {
    /// It is not `Clone`.
    #[derive(Debug, PartialEq)]
    pub struct Shown(pub String);

    super::grammar! {
        context(log: &mut Vec<&'static str>);
        skip " ";
        token ID = r"[a-z]+";
        left "-"; left "*"; precedence UNARY;

        pub rule program -> Vec<Shown> { statement* }
        rule statement -> Shown {
            #[fork] #[rank(1)] t:ty d:declarator ";" => Shown(format!("declare {d}: {t}")),
            e:expr ";" => Shown(e),
            "{" inner:program "}" => Shown(format!("{} inside", inner.len())),
            "do" error ";" => Shown("error".into()),
        }
        rule ty -> &'input str { name:ID => { log.push("type"); name } }
        rule declarator -> String { name:ID => name.into(), "*" d:declarator => format!("*{d}") }
        rule expr -> String {
            name:ID => { log.push("name"); name.into() },
            "(" e:expr ")" => e,
            a:expr "*" b:expr => format!("({a} * {b})"),
            a:expr "-" b:expr => format!("({a} - {b})"),
            #[prec(UNARY)] "-" e:expr => format!("-{e}"),
            #[fork] #[rank(-1)] #[prec(UNARY)] "(" t:ty ")" e:expr => format!("cast({t}, {e})"),
        }
        hint "a * b c" => "a `;` is missing";
    }
}

fn c_statements(text: &str) -> (Vec<String>, Vec<&'static str>) {
    let mut log = Vec::new();
    (c::parse(text, &mut log).unwrap().into_iter().map(|shown| shown.0).collect(), log)
}

#[test]
fn actions_run_once_for_the_survivor() {
    for (text, shown, log) in [
        ("a * b;", "declare *b: a", &["type"][..]),
        ("a * * b;", "declare **b: a", &["type"]),
        ("a * b * c;", "((a * b) * c)", &["name", "name", "name"]),
        ("(a) - b;", "(a - b)", &["name", "name"]),
        ("(a) b;", "cast(a, b)", &["type", "name"]),
        ("(a)(b)(c);", "cast(a, cast(b, c))", &["type", "type", "name"]),
    ] {
        assert_eq!(c_statements(text), (vec![shown.to_owned()], log.to_vec()), "{text}");
    }
}

#[test]
fn errors_inside_a_fork_are_exact() {
    let log = &mut Vec::new();
    let error = c::parse("a * ;", log).unwrap_err();
    assert_eq!(error.span().range(), 4..5);
    let mut next = expected(&error);
    next.sort();
    assert_eq!(next, ["\"(\"", "\"*\"", "\"-\"", "ID"]);
    assert_eq!(c::parse("x; p * q r", log).unwrap_err().hint(), Some("a `;` is missing"));
    assert_eq!(c::parse("(a", log).unwrap_err().unclosed().unwrap().1.range(), 0..1);
}

#[test]
fn recovery_and_trees_go_through_a_fork() {
    let (text, log) = ("a * b { (c) d; } do (e) ) f; g * ; { h * i; }", &mut Vec::new());
    let recovered = c::Grammar::program(log).recover(text);
    assert_eq!(recovered.errors.len(), 3, "{:?}", recovered.errors);
    let statements = recovered.value.unwrap();
    assert_eq!((&*statements[0].0, &*statements[4].0), ("declare *b: a", "1 inside"));
    let (tree, errors) = c::Grammar::program(log).recover_tree(text);
    assert_eq!(
        (tree.leaves().flat_map(|leaf| leaf.text()).collect::<String>(), errors.len()),
        (text.into(), 3)
    );
    let tree = c::Grammar::program(log).tree("a * b;").unwrap().to_string();
    assert!(tree.contains("(ty") && !tree.contains("(expr"), "{tree}");
}

#[test]
fn pushed_tokens_wait_at_a_fork() {
    let mut log = Vec::new();
    let mut parser = c::Grammar::program(&mut log).push();
    let [star, close, end] = ["*", ")", ";"].map(|text| c::Terminal::literal(text).unwrap());
    parser.feed(c::Terminal::ID, "a", 0..1).unwrap();
    parser.feed(star, "*", 1..2).unwrap();
    assert_eq!(parser.expected().count(), 4);
    assert_eq!(parser.feed(close, ")", 2..3).unwrap_err().kind(), ErrorKind::UnexpectedToken);
    parser.feed(c::Terminal::ID, "b", 2..3).unwrap();
    parser.feed(end, ";", 3..4).unwrap();
    assert_eq!(parser.finish().unwrap(), [c::Shown("declare *b: a".into())]);
}

#[test]
fn arrow_functions_stand_beside_bracketed_expressions() {
    struct Name(String);
    enum Token {
        Name(Name),
        Sign(char),
    }
    grammar! {
        extern Token {
            NAME -> Name = Token::Name(_),
            "(" = Token::Sign('('), ")" = Token::Sign(')'), "," = Token::Sign(','), "=" = Token::Sign('='), ">" = Token::Sign('>'),
        }
        pub rule expr -> String {
            #[fork] "(" all:parameter ** "," ")" ">" body:expr => format!("fn[{}]{body}", all.concat()),
            "(" all:expr ++ "," ")" => format!("<{}>", all.concat()),
            name:NAME => name.0,
            name:NAME "=" value:expr => format!("{}:={value}", name.0),
        }
        rule parameter -> String { name:NAME => name.0, name:NAME "=" value:expr => format!("{}?{value}", name.0) }
    }
    let tokens = |text: &str| {
        let token =
            |c: char| if c.is_alphabetic() { Token::Name(Name(c.into())) } else { Token::Sign(c) };
        text.char_indices().map(|(at, c)| (token(c), at..at + 1)).collect::<Vec<_>>()
    };
    assert_eq!(parse(tokens("(a,b=(c)>c)>(a,b)")).unwrap(), "fn[ab?fn[c]c]<ab>");
    assert_eq!(parse(tokens("(a,b=(c))")).unwrap(), "<ab:=<c>>");
    assert_eq!(expected(&parse(tokens("(a,(b))>c")).unwrap_err()), ["end of input"]);
    assert_eq!(Grammar::expr().recover(tokens("(a,b>c")).value.unwrap(), "fn[ab]c");
    // Every level is a fork that stays open until its `)`.
    let nested = "(a=".repeat(2_000) + "b" + &")".repeat(2_000);
    assert!(parse(tokens(&nested)).is_ok());
    let nested = "(a=".repeat(50_000) + "b" + &")".repeat(50_000);
    assert_eq!(parse(tokens(&nested)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn pythons_with_and_match() {
    grammar! {
        skip " ";
        token NAME = r"[a-z]+";
        #[fork] soft "match" "type" as NAME;
        pub rule statement -> String {
            "with" items:item ++ "," ":" => format!("{} items", items.len()),
            #[fork] #[rank(1)] "with" "(" items:item ++ "," ")" ":" => format!("{} items in brackets", items.len()),
            "match" expr ":" => "match".into(),
            "type" NAME "=" expr => "alias".into(),
            "type" "(" ")" => "keyword".into(),
            expr => "expression".into(),
        }
        rule item { expr ("as" NAME)? }
        rule expr { NAME, "(" expr ++ "," ")", expr "(" expr ** "," ")", expr "." NAME }
    }
    for (text, kind) in [
        ("with (a, b):", "2 items in brackets"),
        ("with (a as b, c):", "2 items in brackets"),
        ("with (a) as b:", "1 items"),
        ("with (a, b).c, d:", "2 items"),
        ("match (a, match):", "match"),
        ("match (a, match)", "expression"),
        ("match match:", "match"),
        ("match", "expression"),
        ("type(x)", "expression"),
        ("type type = type", "alias"),
        ("type()", "keyword"),
    ] {
        assert_eq!(parse(text).unwrap(), kind, "{text}");
    }
}

#[test]
fn a_tie_has_its_span_and_both_alternatives() {
    grammar! {
        #![algorithm(glr)]
        #![allow(unused)]
        skip " ";
        pub rule file { item* }
        rule item { "<" sum ">", "[" left "]", "[" right "]" }
        rule sum { "n", sum "+" sum }
        rule left { "a" "b" }
        rule right { "a" "b" }
    }
    let text = "<n + n> <n + n + n> <n>";
    let recovered = Grammar::file().recover(text).errors.remove(0);
    for error in [parse(text).unwrap_err(), Grammar::file().tree(text).unwrap_err(), recovered] {
        assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 9..18));
        assert!(error.to_string().contains("`sum: sum \"+\" sum` in two ways"), "{error}");
    }
    let error = parse("<n> [a b]").unwrap_err();
    assert_eq!(error.span().range(), 4..9);
    assert!(
        ["\"[\" left", "\"[\" right"].iter().all(|part| error.to_string().contains(part)),
        "{error}"
    );
    assert_eq!(parse("[a b] <").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    let error = parse(&format!("<n{}>", "+n".repeat(100_000))).unwrap_err();
    assert!(error.to_string().contains("`sum: sum \"+\" sum` in too many ways"), "{error}");
}

#[test]
fn ranks_decide_where_a_list_splits() {
    let parser = run::Parser::of(
        r#"rule s { item* } #[fork] rule item { #[rank(1)] "a" "(" ")", "a", "(" ")" }"#,
    );
    assert_eq!(parser.tree("aa()()").matches("(item").count(), 3);
}

#[test]
fn to_beat_one_of_two_tied_readings_is_not_to_win() {
    let alternatives = [r#""a" "a" "a""#, r#""a"+ tail?"#];
    for [one, other] in [alternatives, [alternatives[1], alternatives[0]]] {
        let source = run::block(&format!(
            r#"rule s {{ {one}, {other} }} rule tail {{ #[rank(1)] "a" "a" }}"#
        ));
        let parser = run::Parser::new(&source, &run::tables(&source, "glr").unwrap());
        assert!(parser.parse("aaa").is_err(), "{one}, {other}");
        assert!(parser.tree("aaaa").contains("(tail"));
    }
}

#[test]
fn a_rank_counts_behind_a_group() {
    let source = run::block(r#"rule s { (y | x) } rule x { #[rank(1)] "a" } rule y { x, "a"+ }"#);
    let parser = run::Parser::new(&source, &run::tables(&source, "glr").unwrap());
    assert!(!parser.tree("a").contains("(y"));
}

#[test]
fn a_tie_points_at_a_rank_that_lies_too_deep() {
    let labels = |rank: &str| {
        let rules = format!(
            r#"rule s {{ x, y ";" }} rule x {{ #[fork] {rank} z ";" }} rule y {{ "a" }} rule z {{ "a" }}"#
        );
        let [tie] = &compile(rules.parse().unwrap()).diagnostics[..] else { panic!("{rules}") };
        tie.related.iter().map(|(_, label)| label.clone()).collect::<Vec<_>>()
    };
    assert_eq!(labels(""), ["the other reading"]);
    assert!(labels("#[rank(1)]")[1].starts_with("this rank does not count"));
}

/// Each copy of the lexer's state comes with one of the parser, which holds all the readings so far.
#[test]
fn recovery_copies_a_long_fork_ever_more_rarely() {
    thread_local!(static COPIES: Cell<usize> = const { Cell::new(0) });
    #[derive(Default, PartialEq)]
    struct Counted;
    impl Clone for Counted {
        fn clone(&self) -> Self {
            COPIES.set(COPIES.get() + 1);
            Self
        }
    }
    grammar! {
        state Counted;
        pub rule s { one "!", other "?" }
        #[fork] rule one { "a", one "a" }
        #[fork] rule other { "a", other "a" }
    }
    let [short, long] = [2_000, 20_000].map(|count| {
        assert_eq!(Grammar::s().without_repair().recover(&"a".repeat(count)).errors.len(), 1);
        COPIES.take()
    });
    assert!(long < 2 * short, "{short} copies, then {long}");
}

#[test]
fn undeclared_conflicts_and_proved_ties_are_compile_errors() {
    let block = |head: &str, marks: &str| {
        run::block(&format!(
            r#"{head} rule s {{ {marks} ty "*" "x" ";", e ";" }} rule ty {{ "x" }} rule e {{ "x", e "*" "x" }}"#
        ))
    };
    assert!(run::errors(block("", ""))[0].contains("reduce/reduce conflict"));
    assert!(run::errors(block("", "#[fork]"))[0].contains(r#"`"x" "*" "x" ";"`"#));
    assert_eq!(run::errors(block("", "#[fork] #[rank(1)]")), [""; 0]);
    assert_eq!(run::diagnostics(block("#![algorithm(glr)]", ""), Severity::Warning).len(), 1);
    assert!(run::errors(block("#![algorithm(ll1)]", "#[fork]"))[0].contains("LR algorithms"));
    let other = run::block(r#"rule s { #[fork] e ";" } rule e { "x", e "+" e }"#);
    assert!(run::errors(other)[0].contains("shift/reduce conflict"));
}

#[test]
fn a_soft_keyword_that_loses_a_sentence_is_warned_of() {
    let warnings = |fork: &str| {
        let rules = r#"token ID = r"[a-z]+"; rule s { "type" ID "=" ID, ID "(" ID ")" }"#;
        run::diagnostics(
            run::block(&format!(r#"{fork} soft "type" as ID; {rules}"#)),
            Severity::Warning,
        )
    };
    let warning = warnings("").concat();
    assert!(warning.contains(r#"`"type" "(" ID ")"`"#) && warning.contains("#[fork]"), "{warning}");
    assert_eq!(warnings("#[fork]"), [""; 0]);
}
