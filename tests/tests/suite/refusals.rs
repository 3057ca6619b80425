//! Past each limit of the manual comes a refusal that names it, with memory and processor time capped.

#![cfg(target_os = "linux")]

use crate::command_line::{command, file};
use grammar_tests::{capped, outcome};

#[track_caller]
fn refuses(name: &str, grammar: &str, arguments: &[&str], message: &str) {
    let mut capped = capped(command(&[]).get_program());
    capped.arg(arguments[0]).arg(file(name, grammar)).args(&arguments[1..]);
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
fn large_rules() {
    let long_type = format!("rule s -> {}u8 {{ \"a\" => unreachable!() }}", "&".repeat(50_000));
    refuses_block("type", &long_type, "256 tokens");
    let doubling = each(40, |n| format!("#[inline] rule i{n} {{ i{0} i{0} }} ", n + 1));
    refuses_block("long", &format!(r#"rule s {{ i0 }} {doubling} rule i40 {{ "a" }}"#), "too long");
    let uses = each(5_001, |n| format!(r#"t<"a{n}">, "#));
    refuses_block("uses", &format!("rule s {{ {uses} }} rule t<X> {{ X }}"), "too far");
}

/// Only LL gets this far: under LR, the limits on states and productions come first.
#[test]
fn large_tables() {
    let text = each(8_250, |n| format!("S -> a{} b{} c c\n", n / 100, n % 100));
    refuses("entries.bnf", &text, &["parse", "--text", "c", "-a", "ll1"], "65534 distinct entries");
}

#[test]
fn wide_conflicts() {
    let text = format!("E -> E {} E | a", "n".repeat(70_000));
    refuses("wide.bnf", &text, &["check"], "the grammar is ambiguous");
}

/// Past these limits, rewriting stops and the conflict that it would have removed is reported.
#[test]
fn rewriting_that_would_not_end() {
    let optional = each(14, |n| format!(r#""o{n}"? "#));
    let rules = format!(r#"rule s {{ {optional} "x", "z"? {optional} "y" }}"#);
    refuses_block("written_out", &rules, "conflict");
    let rules = "S -> A | B\nA -> l A r | m A r | a\nB -> l B r | m B r | b";
    refuses("factored.bnf", rules, &["check", "-a", "ll1"], "conflict");
}

#[test]
fn many_conflicts() {
    let text = each(60, |n| format!("S -> A{n} | B{n}\nA{n} -> t{n}\nB{n} -> t{n}\n"));
    refuses("many.bnf", &text, &["check"], "10 more causes are not shown");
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

/// The number of its trees is exponential, and following them all would take cubic time.
#[test]
fn a_long_input_that_is_wholly_ambiguous() {
    let input = file("sum.txt", "n + ".repeat(200_000) + "n");
    refuses("sum.bnf", "E -> E + E | n", &["parse", &input, "-a", "glr"], "in too many ways");
}

#[test]
fn long_displays_and_deep_modes() {
    let parse = |name, grammar, input: String, option: &[&str], message| {
        let input = file(&format!("{name}.txt"), input);
        refuses(name, grammar, &[&["parse", &input], option].concat(), message);
    };
    parse("trace.bnf", "S -> S a | a", "a ".repeat(150_000), &["--trace"], "200000");
    parse("derive.bnf", "S -> S a | a", "a ".repeat(3_000), &["--derivation"], "5000");
    let modes = r#"grammar! {
        token OPEN = "(" push inner;
        mode inner { token MORE = "(" push inner; }
        rule s { OPEN MORE* }
    }"#;
    parse("modes_deep.rs", modes, "(".repeat(300), &[], "255 lexer modes");
}

/// Writing these out multiplies the conflicts, and each is traced back to the user's alternatives.
#[test]
fn optional_parts_that_are_ambiguous_everywhere() {
    let rules = r#"rule s { t* "a" s? } rule t { ()? s "a" "c" error?, "e", "b" t+ "a" }"#;
    refuses_block("ambiguous", rules, "conflict");
    let rules = r#"rule s { t* } rule t { s? t? "c", #[prefer] ()? "c", error, "c" error }"#;
    refuses_block("preferred", &format!("#![algorithm(slr1)] {rules}"), "conflict");
}
