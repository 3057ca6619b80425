//! The `grammar` command, as a process.

use grammar_tests::{Crate, cargo, outcome, root};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
    // With the examples come the features that `cargo test` had, so no library is built again.
    let build =
        ["build", "--profile=test", "--bin", "grammar", "--examples", "--message-format=json"];
    let built = outcome(&mut cargo(&build)).1.lines().find_map(|line| {
        let message = serde_json::from_str::<Value>(line).ok()?;
        Some(
            message["executable"]
                .as_str()
                .filter(|_| message["target"]["name"] == "grammar")?
                .into(),
        )
    });
    built.expect("the command builds")
});

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(&*PROGRAM);
    command.args(arguments).current_dir(root());
    command
}

/// The path of a new file with `contents`.
pub fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, contents).unwrap();
    path
}

/// Standard output of a command that must succeed.
pub fn text(arguments: &[&str]) -> String {
    let (status, stdout, stderr) = outcome(&mut command(arguments));
    assert_eq!(status, 0, "{arguments:?}: {stderr}");
    stdout
}

pub fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&outcome(command(arguments).arg("--json")).1).unwrap()
}

/// Standard error of a command that must exit with `status`.
pub fn complaint(arguments: &[&str], status: i32) -> String {
    let (found, _, stderr) = outcome(&mut command(arguments));
    assert_eq!(found, status, "{arguments:?}: {stderr}");
    stderr
}

pub const PREDICTIVE: &str = "examples/grammars/predictive.bnf";
pub const LAYERED: &str = "examples/grammars/layered.bnf";
pub const AMBIGUOUS: &str = "examples/grammars/ambiguous.y";

#[test]
fn sets_tables_and_derivations_of_predictive_grammars() {
    let sets = json(&["sets", PREDICTIVE]);
    assert_eq!(
        (&sets["nullable"], &sets["first"]["E'"], &sets["follow"]["F"]),
        (&json!(["E'", "T'"]), &json!(["+"]), &json!(["+", "*", ")", "$"]))
    );
    assert_eq!(
        json(&["table", PREDICTIVE, "-a", "ll1"])["table"]["T'"],
        json!({"$": ["ε"], "+": ["ε"], "*": ["* F T'"], ")": ["ε"]})
    );
    assert!(
        text(&["table", PREDICTIVE, "-a", "ll1"])
            .contains("E'  + T E'                 ε        ε\n")
    );
    for algorithm in ["ll1", "descent", "backtrack"] {
        let forms = json(&[
            "parse",
            PREDICTIVE,
            "--text",
            "( id * id ) + id",
            "-a",
            algorithm,
            "--derivation",
        ])["derivation"]
            .take();
        assert_eq!(
            (forms.as_array().unwrap().len() - 1, &forms[1], &forms[3]),
            (16, &json!("T E'"), &json!("( E ) T' E'"))
        );
    }
    let nested = json(&[
        "sets",
        &file("nested.bnf", "div → SD text ED\ntext ::= item text\n  | λ\nitem -> div | CHAR"),
    ]);
    assert_eq!(
        (&nested["nullable"], &nested["follow"]["div"]),
        (&json!(["text"]), &json!(["SD", "ED", "CHAR", "$"]))
    );
}

#[test]
fn errors_in_the_input_have_their_place_under_every_algorithm() {
    let pairs = file("pairs.bnf", "S -> a S b |");
    for algorithm in ["ll1", "lalr1", "slr1", "descent", "backtrack"] {
        assert_eq!(text(&["parse", &pairs, "--text", "a b", "-a", algorithm]), "(S a (S) b)\n");
        assert!(
            complaint(&["parse", &pairs, "--text", "a b b", "-a", algorithm], 1)
                .contains("expected end of input, found b\n --> line 1, column 5")
        );
        assert!(
            complaint(&["parse", &pairs, "--text", "a a b", "-a", algorithm], 1)
                .contains("expected b, found end of input")
        );
        assert!(
            complaint(&["parse", &pairs, "--text", "a z", "-a", algorithm], 1)
                .contains("expected a or b, found a token that the grammar does not list")
        );
    }
}

#[test]
fn the_dangling_else_has_one_conflict_and_goes_to_the_inner_if() {
    let dangling = file("dangling.bnf", "S -> i E t S S' | o\nS' -> e S | ε\nE -> b");
    assert_eq!(
        json(&["table", &dangling, "-a", "ll1"])["conflicts"],
        json!([{"rule": "S'", "lookahead": "e", "productions": ["e S", "ε"]}])
    );
    assert_eq!(json(&["check", &dangling, "-a", "ll1"])["conflicts"][0]["kind"], "FIRST/FOLLOW");
    assert_eq!(
        text(&["parse", &dangling, "-a", "ll1", "--text", "i b t i b t o e o"]),
        "(S i (E b) t (S i (E b) t (S o) (S' e (S o))) (S'))\n"
    );
}

#[test]
fn classes_and_sizes() {
    for (name, rules, classes, states) in [
        ("prefix", "S -> a b | a c", json!([2, true, true, true, true, true]), [5, 5]),
        ("palindromes", "S -> a S a | ε", json!([null, false, false, false, false, false]), [5, 8]),
        (
            "sums",
            "E -> T | E + T\nT -> int | ( E )",
            json!([null, true, true, true, true, true]),
            [9, 16],
        ),
        (
            "places",
            "E -> L = R | R\nL -> id | * R\nR -> L",
            json!([null, true, false, false, true, true]),
            [10, 14],
        ),
        (
            "crossed",
            "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c",
            json!([3, true, false, false, false, true]),
            [13, 14],
        ),
        (
            "operators",
            "E -> E + E | E * E | ( E ) | int",
            json!([null, false, false, false, false, false]),
            [10, 18],
        ),
    ] {
        let path = file(&format!("{name}.bnf"), rules);
        let found = json(&["classify", &path]);
        assert_eq!(
            json!(
                ["llk", "ll1_transformed", "lr0", "slr1", "lalr1", "lr1"]
                    .map(|class| &found[class])
            ),
            classes,
            "{name}"
        );
        assert_eq!(
            ["lalr1", "lr1"]
                .map(|algorithm| json(&["check", &path, "-a", algorithm])["states"].take()),
            states,
            "{name}"
        );
        assert_eq!(found["ll1"], false);
    }
    assert_eq!(json(&["classify", PREDICTIVE])["ll1"], true);
}

#[test]
fn check_gives_examples_and_tables_show_precedence() {
    let found = json(&["check", AMBIGUOUS]);
    assert_eq!(
        (&found["productions"], &found["shift_reduce"], &found["reduce_reduce"]),
        (&json!(7), &json!(5), &json!(0))
    );
    assert!(
        found["conflicts"].as_array().unwrap().iter().any(|conflict| conflict["unifying"] == true
            && conflict["example"] == json!(["expr", "'+'", "expr", "'*'", "expr"]))
    );
    let drawn = complaint(&["check", AMBIGUOUS], 1);
    assert!(
        drawn.contains("ambiguous.y:9:5") && drawn.contains("%left '+'") && !drawn.contains('\x1b'),
        "{drawn}"
    );
    for (keyword, wanted) in
        [("left", "r1 s r2 r2"), ("right", "s s r2 s"), ("nonassoc", "err s r2 err")]
    {
        let table = json(&[
            "table",
            &file(
                &format!("{keyword}.y"),
                format!(
                    "%{keyword} '+'\n%{keyword} '*'\n%%\ne: e '+' e | e '*' e | '(' e ')' | 'n'"
                ),
            ),
        ]);
        let cells = [8, 9].map(|state| {
            ["'+'", "'*'"]
                .map(|column| table["states"][state]["actions"][column][0].as_str().unwrap())
        });
        assert_eq!(
            cells
                .concat()
                .iter()
                .map(|cell| if cell.starts_with('s') { "s" } else { cell })
                .collect::<Vec<_>>()
                .join(" "),
            wanted
        );
    }
    assert!(text(&["check", "examples/src/lua/syntax.rs"]).contains("no conflicts"));
}

#[test]
fn transformations_print_grammars_that_read_back() {
    let transformed = |name, rules, flag| text(&["transform", &file(name, rules), flag]);
    assert_eq!(
        transformed("useless.bnf", "S -> a S b | B C | ε\nA -> S b\nB -> a\nC -> C", "--useless"),
        "S -> a S b | ε\n"
    );
    assert_eq!(
        transformed("indirect.bnf", "S -> A f | b\nA -> A c | S d | e", "--left-recursion"),
        "S -> A f | b\nA -> b d A' | e A'\nA' -> c A' | f d A' | ε\n"
    );
    assert_eq!(
        transformed("factor.bnf", "S -> a b | a c", "--left-factor"),
        "S -> a S'\nS' -> b | c\n"
    );
    assert_eq!(
        transformed("empty.bnf", "S -> a S b | ε", "--epsilon"),
        "S' -> S | ε\nS -> a S b | a b\n"
    );
    assert_eq!(text(&["transform", LAYERED, "--left-recursion"]), text(&["transform", PREDICTIVE]));
    let json_rules =
        file("json.bnf", text(&["transform", "examples/src/json/syntax.rs", "--left-recursion"]));
    assert_eq!(json(&["classify", &json_rules])["ll1"], true);
    let endless = file("endless.bnf", "S -> A | B\nA -> a A b | c\nB -> a B d | e");
    assert!(complaint(&["transform", &endless, "--left-factor"], 1).contains("rewriting `S`"));
}

#[test]
fn regular_expressions_become_right_linear_grammars() {
    assert_eq!(text(&["from-regex", "a*b?"]), "S0 -> a S0 | b S1 | ε\nS1 -> ε\n");
    let grammar = file("regex.bnf", text(&["from-regex", r"(a|\|)*ab"]));
    let accepts = |input| outcome(&mut command(&["parse", &grammar, "--text", input])).0 == 0;
    assert_eq!(["| a a b", "a b", "a", "a b a"].map(accepts), [true, true, false, false]);
    assert!(complaint(&["from-regex", "(a"], 1).contains("unclosed group"));
}

#[test]
fn sentences_depend_on_the_seed_alone_and_parse() {
    let sentences =
        |seed| text(&["generate", "examples/src/json/syntax.rs", "--seed", seed, "--count", "30"]);
    assert!(sentences("1") == sentences("1") && sentences("1") != sentences("2"));
    assert_eq!(
        sentences("1")
            .lines()
            .filter(|line| grammar_examples::json::Grammar::value().tree(line).is_ok())
            .count(),
        30
    );
}

#[test]
fn the_graph_keeps_text_as_text() {
    let dot = text(&["graph", &file("quotes.bnf", r#"S -> "a\ S | &lt;"#)]);
    assert!(
        dot.starts_with("digraph")
            && dot.contains(r#"[label="\"a\\"]"#)
            && dot.contains("&amp;lt;"),
        "{dot}"
    );
}

#[test]
fn files_read_alike_in_any_encoding_or_say_why_not() {
    let rules = "# größe\nS -> a S | b\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{rules}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let latin1 = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    let wanted = text(&["sets", &file("clean.bnf", rules)]);
    for bytes in [
        format!("\u{feff}{}", rules.replace('\n', "\r\n")).into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        latin1(rules),
    ] {
        assert_eq!(text(&["sets", &file("variant.bnf", bytes)]), wanted);
    }
    assert!(
        complaint(&["sets", &file("variant.bnf", latin1("S -> å"))], 1)
            .contains("is not UTF-8 (see line 1)")
    );
}

#[test]
fn it_has_the_habits_of_a_good_command() {
    for wrong in [
        &["check"][..],
        &["check", "missing.y"],
        &["check", "README.md"],
        &["check", LAYERED, "-a", "peg"],
        &["parse", LAYERED],
    ] {
        assert!(complaint(wrong, 2).starts_with("error: "));
    }
    assert!(
        text(&["parse", "--help"]).contains("Examples:")
            && text(&["completions", "bash"]).contains("from-regex")
    );
    assert!(
        outcome(command(&["check", AMBIGUOUS]).env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR"))
            .2
            .contains('\x1b')
    );
    assert!(
        !outcome(command(&["check", AMBIGUOUS]).env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1"))
            .2
            .contains('\x1b')
    );
    let mut child = command(&["generate", LAYERED, "--count", "100000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let closed = child.wait_with_output().unwrap();
    assert_eq!((closed.status.code(), closed.stderr), (Some(0), vec![]));
}

#[test]
#[ignore = "needs the repository to be committed"]
fn it_installs_from_a_git_url() {
    let (url, place) = (format!("file://{}", root().display()), Crate::target().join("installed"));
    let mut install = cargo(&[
        "install",
        "--quiet",
        "--debug",
        "--force",
        "--locked",
        "--git",
        &url,
        "grammar-cli",
        "--root",
    ]);
    assert_eq!(outcome(install.arg(&place).env("CARGO_TARGET_DIR", Crate::target())).0, 0);
    assert_eq!(
        outcome(Command::new(place.join("bin/grammar")).arg("check").arg(root().join(LAYERED))).0,
        0
    );
}

#[test]
fn no_fix_is_tried_that_leaves_a_rule_without_end() {
    let open = file("open_end.bnf", "E -> F\nF -> ( T\nT -> T * F | F | d");
    let said = complaint(&["check", &open], 1);
    assert!(said.contains("ambiguous") && !said.contains("write `( F`"), "{said}");
}
