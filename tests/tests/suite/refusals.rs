//! Past each limit of the manual comes a refusal that names it, with memory and processor time capped.

#![cfg(target_os = "linux")]

use crate::command_line::{command, file};
use grammar_tests::outcome;
use std::process::Command;

#[track_caller]
fn refuses(name: &str, grammar: &str, arguments: &[&str], message: &str) {
    let mut capped = Command::new("sh");
    capped.args(["-c", r#"ulimit -v 1500000 && ulimit -t 60 && exec "$@""#, "sh"]);
    capped
        .arg(command(&[]).get_program())
        .arg(arguments[0])
        .arg(file(name, grammar))
        .args(&arguments[1..]);
    let (status, stdout, stderr) = outcome(&mut capped);
    let said = stdout + &stderr;
    assert!(status == 1 && said.contains(message), "{name} gave {status}: {said:.600}");
}

#[track_caller]
fn refuses_block(name: &str, inside: &str, message: &str) {
    refuses(&format!("{name}.rs"), &format!("grammar! {{ {inside} }}"), &["check"], message);
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn deep_nesting() {
    let nested = |inner| "(".repeat(50_000) + inner + &")".repeat(50_000);
    refuses_block("groups", &format!("rule s {{ {} }}", nested("\"a\"")), "levels deep");
    refuses_block("repeats", &format!("rule s {{ \"a\"{} }}", " ?".repeat(50_000)), "levels deep");
    refuses_block("pattern", &format!("token A = r\"{}\"; rule s {{ A }}", nested("a")), "100");
}

#[test]
fn large_grammars() {
    let check = |name, text: String, message| refuses(name, &text, &["check"], message);
    check("terminals.bnf", each(10_001, |n| format!("S -> t{n}\n")), "10000 terminals");
    check(
        "productions.bnf",
        each(20_001, |n| format!("S -> a{} b{}\n", n / 200, n % 200)),
        "20000 productions",
    );
    check("symbols.bnf", format!("S ->{}", " a".repeat(200_001)), "200000 symbols");
    check("file.bnf", " ".repeat((16 << 20) + 1), "16 MiB");
}

#[test]
fn endless_expansion() {
    refuses_block("template", r#"rule s { t<"a"> } rule t<X> { X, t<(X X)> }"#, "without end");
    refuses_block(
        "instances",
        r#"rule s { t<"a"> } rule t<X> { X, t<(X "a")> t<(X "b")> }"#,
        "without end",
    );
    refuses_block(
        "inline",
        &format!(r#"rule s {{ {} }} #[inline] rule i {{ "a", "b" }}"#, "i ".repeat(40)),
        "20000",
    );
}

#[test]
fn large_lexers() {
    refuses_block("subsets", r#"token A = r"[ab]*a[ab]{30}"; rule s { A }"#, "20000 states");
    refuses_block(
        "counted",
        r#"token A = r"((a{1000}){1000}){1000}"; rule s { A }"#,
        "20000 states",
    );
    let modes = each(300, |n| format!("mode m{n} {{ token T{n} = \"t{n}\" pop; }}\n"));
    refuses_block("modes", &format!("{modes} rule s {{ \"a\" }}"), "255");
}

/// Ukkonen's family, whose LR(0) automata grow exponentially.
#[test]
fn large_automata() {
    let rule = |i| {
        let others = each(16, |j| if i == j { String::new() } else { format!("a{j} A{i} | ") });
        format!(
            "S -> A{i}\nA{i} -> {others} a{i} B{i} | b{i}\nB{i} -> {} b{i}\n",
            each(16, |j| format!("a{j} B{i} | "))
        )
    };
    refuses("states.bnf", &each(16, rule), &["check"], "25000 states");
}

#[test]
fn options_out_of_range() {
    refuses_block("stack", r#"#![stack(65537)] rule s { "a" }"#, "65536");
    refuses_block("lookahead", r#"#![algorithm(ll(9))] rule s { "a" }"#, "8");
}

#[test]
fn long_inputs() {
    let parse = |options: &[&str], tokens, message| {
        let input = file("long.txt", "a ".repeat(tokens));
        refuses("long.bnf", "S -> a S | b", &[&["parse", &input], options].concat(), message);
    };
    parse(&[], 20_000, "deep");
    parse(&["-a", "descent"], 20_000, "10000");
    parse(&["--recovery", "global"], 300, "200");
    parse(&[], (32 << 20) + 1, "64 MiB");
}

/// Writing these out multiplies the conflicts, and each is traced back to the user's alternatives.
#[test]
fn optional_parts_that_are_ambiguous_everywhere() {
    let rules = r#"rule s { t* "a" s? } rule t { ()? s "a" "c" error?, "e", "b" t+ "a" }"#;
    refuses_block("ambiguous", rules, "conflict");
    let rules = r#"rule s { t* } rule t { s? t? "c", #[prefer] ()? "c", error, "c" error }"#;
    refuses_block("preferred", &format!("#![algorithm(slr1)] {rules}"), "conflict");
}
