//! `grammar parse`, as a process.

use crate::command_line::{LAYERED, PREDICTIVE, command, complaint, file, json, text};
use grammar_tests::{outcome, root};
use serde_json::json;
use std::collections::BTreeSet;

#[test]
fn traces_show_each_step() {
    let actions = |arguments: &[&str]| {
        json(arguments)["trace"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| step["action"].as_str().unwrap().trim().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        actions(&["parse", LAYERED, "--text", "id", "--trace"]),
        ["shift 2", "reduce F -> id", "reduce T -> F", "reduce E -> T", "accept"]
    );
    assert_eq!(
        actions(&["parse", PREDICTIVE, "--text", "id", "--trace", "-a", "ll1"]),
        ["E -> T E'", "T -> F T'", "F -> id", "match id", "T' -> ε", "E' -> ε", "accept"]
    );
    assert_eq!(
        json(&["parse", LAYERED, "--text", "id * id", "--derivation"])["derivation"],
        json!(["E", "T", "T * F", "T * id", "F * id", "id * id"])
    );
    let choices = file(
        "choices.bnf",
        "S -> A a | C e\nA -> a a B | a a b a\nB -> b b b\nC -> a a D\nD -> b b d",
    );
    let mut calls =
        actions(&["parse", &choices, "--text", "a a b b d e", "-a", "backtrack", "--trace"]);
    calls.retain(|action| !action.starts_with("match") && !action.starts_with("return"));
    let wanted = "call S -> A a; call A -> a a B; call B -> b b b; fail in B: no b here; call A -> a a b a; fail in A: no a here; \
        call S -> C e; call C -> a a D; call D -> b b d; accept";
    assert_eq!(calls.join("; "), wanted);
}

#[test]
fn descent_refuses_what_would_not_end() {
    assert!(
        complaint(&["parse", LAYERED, "--text", "id", "-a", "descent"], 1)
            .contains("`E` is left-recursive")
    );
    let slow = file("slow.bnf", "S -> a S b | a S c | d");
    assert!(
        complaint(&["parse", &slow, "--text", &"a ".repeat(40), "-a", "backtrack"], 1)
            .contains("limit of 5000000 steps")
    );
    assert!(
        complaint(&["parse", &slow, "--text", &"a ".repeat(11_000), "-a", "descent"], 1)
            .contains("10000 calls deep")
    );
}

#[test]
fn each_kind_of_recovery() {
    let rules = "P -> P S | ε\nS -> id := E ; | while ( E ) do S | if ( E ) then S | { P } | error ;\nE -> id | E + id | E < id";
    let statements = file("statements.bnf", rules);
    let errors = |input, how| {
        json(&["parse", &statements, "--text", input, "--recovery", how])["errors"].take()
    };
    for (input, edit, terminal) in [
        ("while ( id ) id := id + id ;", "insert", "do"),
        ("if ( id < id ) ) then id := id ;", "delete", ")"),
        ("if ( id < id then id := id ;", "insert", ")"),
        ("{ id := id ;", "insert", "}"),
        ("id := id while ( id ) do id := id ;", "insert", ";"),
    ] {
        for found in ["repair", "global"].map(|how| errors(input, how)) {
            assert_eq!(
                (found.as_array().unwrap().len(), found[0]["repair"].as_array().unwrap().len()),
                (1, 1),
                "{input}"
            );
        }
        let repair = errors(input, "repair")[0]["repair"][0].take();
        assert!(
            repair["edit"] == edit && [&repair["old"], &repair["new"]].contains(&&json!(terminal)),
            "{input}: {repair}"
        );
    }
    assert!(
        complaint(
            &["parse", &statements, "--text", "{ if ( id then id := id ;", "--recovery", "panic"],
            1
        )
        .contains("the ( at line 1, column 6 is not closed")
    );
    assert_eq!(
        json(&["parse", &statements, "--text", "id + ; { }", "--recovery", "error"])["tree"],
        "(P (P (P) (S id + ;)) (S { (P) }))"
    );
    assert!(
        complaint(&["parse", &statements, "--text", &"id ".repeat(300), "--recovery", "global"], 1)
            .contains("at most 200 tokens")
    );
}

#[test]
fn rust_grammars_lex_their_input_unless_that_takes_rust() {
    assert_eq!(
        text(&["parse", "examples/src/calc.rs", "--text", "1+2"]),
        "(expr (expr 1) + (expr 2))\n"
    );
    let (status, stdout, stderr) = outcome(&mut command(&[
        "parse",
        "examples/src/lua/syntax.rs",
        "--text",
        "NAME + NUMBER",
        "--start",
        "expr",
    ]));
    assert!(
        status == 0
            && stdout.ends_with("+ (expr NUMBER))\n")
            && stderr.contains("needs Rust code to lex"),
        "{stdout}{stderr}"
    );
    let piped = command(&["parse", "examples/src/json/syntax.rs", "-"])
        .stdin(std::fs::File::open(root().join("examples/data/sample.json")).unwrap())
        .output();
    assert!(piped.unwrap().stdout.starts_with(b"(value { (key \"name\")"));
}

const METHODS: [&str; 4] = ["lalr1", "ll1", "descent", "backtrack"];

fn block(name: &str, inside: &str) -> String {
    file(name, format!(r#"grammar! {{ skip " "; {inside} }}"#))
}

#[test]
fn soft_keywords_are_names_for_every_method() {
    let soft = block("soft.rs", r#"token N = r"[a-z]+"; soft "say" as N; pub rule s { "say" N }"#);
    for method in METHODS {
        let parsed = json(&["parse", &soft, "--text", "say say", "-a", method, "--trace"]);
        assert_eq!(parsed["tree"], "(s say say)", "{method}");
        let last = parsed["trace"].as_array().unwrap().last().unwrap();
        assert_eq!(last["action"].as_str().unwrap().trim(), "accept", "{method}");
    }
    let repaired = json(&["parse", &soft, "--text", "say say say", "--recovery", "global"]);
    assert_eq!(repaired["errors"][0]["repair"].as_array().unwrap().len(), 1);
}

#[test]
fn panic_mode_resumes_at_a_soft_keyword() {
    let rules = r#"token N = r"[a-z]+"; soft "say" as N; pub rule s { (N "=" N ";")* }"#;
    let grammar = block("soft_panic.rs", rules);
    let parsed = json(&["parse", &grammar, "--text", "a = b ; = say = c ;", "--recovery", "panic"]);
    assert_eq!(parsed["tree"], "(s a = b ; say = c ;)");
}

#[test]
fn hints_show_for_every_method() {
    let grammar = block("hinted.rs", r#"hint "a a" => "only one"; pub rule s { "a" }"#);
    for method in METHODS {
        let said = complaint(&["parse", &grammar, "--text", "a a", "-a", method], 1);
        assert!(said.contains("help: only one"), "{method}: {said}");
    }
}

#[test]
fn a_long_list_has_a_trace_under_ll() {
    let grammar = block("list.rs", r#"pub rule s { "a"* "b" }"#);
    let input = "a ".repeat(12_000) + "b";
    assert!(
        text(&["parse", &grammar, "--text", &input, "-a", "ll1", "--trace"]).contains("accept")
    );
}

#[test]
fn a_rule_may_name_the_end_of_input() {
    let grammar = file("end.y", "%token A NL\n%%\ns: A e t;\nt: A e | %empty;\ne: NL | YYEOF;");
    let endless = file("endless.y", "%token A\n%%\ns: A | YYEOF s;");
    for method in METHODS {
        let tree = &json(&["parse", &grammar, "--text", "A NL A", "-a", method])["tree"];
        assert_eq!(tree.as_str().unwrap().matches("(e").count(), 2, "{method}: {tree}");
        let said = complaint(&["parse", &endless, "--text", "A", "-a", method], 1);
        assert!(said.contains("`EOF` takes no input"), "{method}: {said}");
    }
}

#[test]
fn layout_and_contextual_tokens_need_no_rust() {
    let grammar = file(
        "blocks.rs",
        r##"grammar! {
            skip " "; skip NOTE = r"#.*"; #[contextual] token SHIFT = ">>";
            layout { newline NL; indent IN; dedent OUT; }
            rule s { line line? } rule line { "<" ty ">" NL, "a" ">>" NL IN s OUT } rule ty { "a", "<" ty ">" }
        }"##,
    );
    for method in METHODS {
        let outcome = json(&["parse", &grammar, "--text", "a >> # b\n  <<a>>\n<a>", "-a", method]);
        assert_eq!(outcome["errors"], json!([]), "{method}");
    }
    let sentences = json(&["generate", &grammar, "--count", "20"])["sentences"].to_string();
    assert!(sentences.contains(r"\n    <"), "{sentences}");
}

#[test]
fn glr_shows_every_tree_or_the_tie() {
    let sums = file("sums.bnf", "E -> E + E | n");
    let outcome = json(&["parse", &sums, "--text", "n + n + n + n", "-a", "glr", "--all"]);
    let trees = outcome["trees"].as_array().unwrap().iter().map(|tree| tree.as_str().unwrap());
    assert_eq!((&outcome["readings"], trees.collect::<BTreeSet<_>>().len()), (&json!(5), 5));
    let long = ["n"; 12].join(" + ");
    let outcome = json(&["parse", &sums, "--text", &long, "--all"]);
    assert_eq!(
        (&outcome["readings"], outcome["trees"].as_array().unwrap().len()),
        (&json!(58_786), 100)
    );
    let said = complaint(&["parse", &sums, "--text", "n + n + n", "-a", "glr"], 1);
    assert!(said.contains("in two ways"), "{said}");
}

#[test]
fn bisons_forks_and_ranks_are_followed() {
    let grammar = file("ranks.y", "%glr-parser\n%%\ns: a %dprec 1 | b %dprec 2;\na: 'x';\nb: 'x';");
    assert!(json(&["parse", &grammar, "--text", "x"])["tree"].as_str().unwrap().contains("(b"));
    let imported = text(&["import", &grammar]);
    assert!(
        imported.contains("#![algorithm(glr)]") && imported.contains("#[rank(2)] b"),
        "{imported}"
    );
}
