//! That the commands agree with each other and with the books, whatever a file is saved as.

use crate::command_line::{LAYERED, command, complaint, file, json, text};
use grammar_tests::outcome;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::process::{Command, Stdio};

#[test]
fn every_command_says_how_a_file_was_read() {
    let doubtful = file("doubtful.bnf", "S -> a S b | ab");
    for name in
        ["check", "sets", "table", "classify", "transform", "generate", "import", "report", "graph"]
    {
        assert_eq!(
            complaint(&[name, &doubtful], 0).matches("`ab` is read as one terminal").count(),
            1,
            "{name}"
        );
    }
    assert!(
        complaint(&["parse", &doubtful, "--text", "ab", "--json"], 0).contains("`ab` is read as")
    );
    assert_eq!(json(&["check", &doubtful])["diagnostics"][0]["severity"], "warning");
    let unspaced = file("unspaced.bnf", "E -> E+T | T\nT -> T*F | F\nF -> (E) | id");
    assert_eq!(json(&["classify", &unspaced]), json(&["classify", LAYERED]));
}

#[test]
fn input_and_options_are_taken_as_books_write_them() {
    let wanted = text(&["parse", LAYERED, "--text", "( id + id ) * id"]);
    for input in ["(id+id)*id", "(id + id) * id $"] {
        assert_eq!(text(&["parse", LAYERED, "--text", input]), wanted);
    }
    assert!(complaint(&["parse", LAYERED, "--text", "id+idx"], 1).contains("column 4"));
    let pairs = file("letter_pairs.bnf", "<s> ::= a<s>b | \"else if\" <t>\n<t> ::= c");
    assert_eq!(
        text(&["parse", &pairs, "--text", "a else if cb"]),
        "(<s> a (<s> else if (<t> c)) b)\n"
    );
    for (name, known) in [
        ("LALR", "lalr1"),
        ("LL(1)", "ll1"),
        ("slr", "slr1"),
        ("LR(0)", "lr0"),
        ("CLR", "lr1"),
        ("LL-2", "ll(2)"),
    ] {
        assert_eq!(json(&["check", LAYERED, "-a", name])["algorithm"], known);
    }
    for algorithm in ["LALR", "LL(1)"] {
        assert_eq!(
            text(&["parse", LAYERED, "--text", "id", "--start", "T", "-a", algorithm]),
            "(T (F id))\n"
        );
    }
    assert_eq!(text(&["parse", &pairs, "--text", "c", "--start", "t"]), "(<t> c)\n");
    assert!(
        complaint(&["parse", LAYERED, "--text", "id+id", "--start", "T"], 1).contains("found +")
    );
    assert!(
        complaint(&["parse", LAYERED, "--text", "id", "--start", "X"], 2)
            .contains("has E, T and F")
    );
}

#[test]
fn conflicts_do_not_starve_generate() {
    for (name, rules) in [
        ("mirror.bnf", "S -> a S a | b S b | ε"),
        ("mirror.y", "%token a b %% s: a s a | b s b | %empty"),
        ("mirror.rs", r#"grammar! { skip " "; rule s { "a" s "a", "b" s "b", () } }"#),
    ] {
        let sentences = text(&["generate", &file(name, rules), "--count", "200"]);
        assert!(sentences.lines().all(|line| line.chars().eq(line.chars().rev())), "{name}");
        assert!(sentences.lines().map(str::len).collect::<BTreeSet<_>>().len() > 15, "{name}");
    }
}

#[test]
fn ll_tables_agree_with_check() {
    let two = file("two.bnf", "S -> a b | a c | d");
    let table = json(&["table", &two, "-a", "ll2"]);
    assert_eq!(table["table"]["S"], json!({"a b": ["a b"], "a c": ["a c"], "d": ["d"]}));
    assert!(text(&["table", &two, "-a", "ll2"]).ends_with("0 conflicts\n"));
    assert!(text(&["check", &two, "-a", "ll2"]).ends_with("no conflicts\n"));
    let three = file("three.bnf", "S -> a a b | a a c | a");
    assert_eq!(json(&["table", &three, "-a", "ll2"])["conflicts"][0]["lookahead"], "a a");
    assert_eq!(json(&["table", &three, "-a", "ll3"])["table"]["S"]["a $"], json!(["a"]));
    // It is LL(2), but not strong LL(2).
    let weak = file("weak.bnf", "S -> a A a a | b A b a\nA -> b | ε");
    assert!(
        text(&["table", &weak, "-a", "ll2"])
            .contains("0 conflicts\n  in row A, column b a: b / ε (no conflict")
    );
    for path in [LAYERED, &two] {
        assert!(text(&["check", path, "-a", "ll1"]).ends_with("no conflicts once transformed\n"));
        assert!(
            text(&["table", path, "-a", "ll1"]).contains("as written, and none once transformed")
        );
    }
}

#[test]
fn check_never_passes_a_faulty_file() {
    let faulty = file(
        "faulty.y",
        format!("%% s: {}", (0..2_000).map(|n| format!("t{n} ")).collect::<String>()),
    );
    let mut child = command(&["check", "--json", &faulty]).stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(1));
    let blocks =
        file("blocks.rs", "grammar! { rule s { \"a\" } }\ngrammar! { rule s { missing } }");
    let found = json(&["check", &blocks]);
    assert_eq!((&found["states"], &found["diagnostics"][0]["line"]), (&json!(3), &json!(2)));
    assert_eq!(found["blocks"][1]["diagnostics"], found["diagnostics"]);
    for (name, rules) in
        [("endless_rule.bnf", "S -> a | B\nB -> b B"), ("miscounted.y", "%expect 1 %% s: 'a'")]
    {
        let (status, stdout, _) = outcome(&mut command(&["check", &file(name, rules)]));
        assert_eq!((status, &*stdout), (1, ""));
    }
}

#[test]
fn what_a_command_cannot_keep_is_said() {
    let levels = file("levels.y", "%left '+' %% e: e '+' e | 'n'");
    assert!(complaint(&["transform", &levels], 0).contains("has no precedence"));
    let augmented = file("augmented.bnf", "S' -> S\nS -> a S | b");
    assert!(complaint(&["table", &augmented], 0).contains("one state more than in a book"));
}

#[test]
fn help_speaks_the_notation_of_the_file() {
    for (name, rules, algorithm) in [
        ("hidden.bnf", "S -> A S a | b\nA -> c | ε", "ll1"),
        ("hidden.y", "%% s: a s 'a' | 'b'; a: 'c' | %empty", "ll1"),
        ("tie.ebnf", "s = a | b; a = 'x'; b = 'x';", "glr"),
        ("tie.y", "%% s: a | b; a: 'x'; b: 'x';", "glr"),
        ("sums.ebnf", "e = e, '+', e | 'n';", "lalr1"),
        ("loser.y", "%left 'a' %left 'b' %% s: x 'b' | 'a' 'b'; x: 'a'", "lalr1"),
    ] {
        let path = file(name, rules);
        let said = outcome(&mut command(&["check", &path, "-a", algorithm])).2;
        assert!(
            said.contains("help: ") && !said.contains("#[") && !said.contains("left \""),
            "{said}"
        );
        assert!(!text(&["classify", &path]).contains("#["));
    }
}

#[test]
#[ignore = "needs script"]
fn a_terminal_shows_a_bar_while_examples_are_found() {
    let path = file("expected.y", "%expect 4 %% e: e '+' e | e '*' e | 'n'");
    for arguments in ["check --json", "report"] {
        let mut terminal = Command::new("script");
        terminal.args([
            "-qec",
            &format!("\"$PROGRAM\" {arguments} \"$FILE\" >/dev/null"),
            "/dev/null",
        ]);
        let shown =
            outcome(terminal.env("PROGRAM", command(&[]).get_program()).env("FILE", &path)).1;
        assert!(shown.contains("finding examples [###############...............] 2/4"), "{shown}");
    }
}

/// `text` with each kind of line end, in each encoding.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let each = ["\n", "\r\n", "\r"].into_iter().flat_map(|end| {
        let plain = text.replace('\n', end);
        let marked = format!("\u{feff}{plain}");
        [
            plain.chars().map(|c| c as u8).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&plain, u16::to_le_bytes),
            marked.into_bytes(),
            (plain + "\u{1a}").into_bytes(),
        ]
    });
    each.collect()
}

#[test]
fn lines_are_counted_alike_in_any_encoding_and_with_any_line_end() {
    for (name, rules) in [
        ("saved.bnf", "# größe\nS -> a\n\n  | b | a\n"),
        ("saved.ebnf", "// größe\ns = 'a' (* one\n*)\n  | B | 'a';\n"),
        ("saved.y", "// größe\n%% s: 'a' { // \\\n }\n} | 'b' | 'a';\n"),
        ("saved.rs", "// größe\ngrammar! {\nrule s { \"a\",\n\"b\", \"a\" } }\n"),
    ] {
        let check = |bytes: &[u8]| -> Value { json(&["check", &file(name, bytes)]) };
        let wanted = check(rules.as_bytes());
        assert_eq!(wanted["diagnostics"][0]["line"], 4, "{name}");
        for (index, bytes) in variants(rules).iter().enumerate() {
            assert_eq!(check(bytes), wanted, "{name}, variant {index}");
        }
    }
}
