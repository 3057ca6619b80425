//! The command line on a grammar whose parts lie in other files of its crate.

use crate::command_line::command;
use grammar_tests::{Crate, outcome};
use serde_json::Value;

const LIB: &str = r#"
mod syntax;
#[path = "elsewhere/lexical.rs"]
mod words;
pub use words::{self as lexicon, nested::*};
"#;

const LEXICAL: &str = r#"
pub mod nested {
    use super::*;
    grammar::part! { pub tokens; include crate::tokens; token NUM = r"[0-9]+"; }
}
pub use nested::*;
"#;

const SUMS: &str = r#"
grammar::part! {
    pub(super) sums;
    include super::super::lexicon::tokens;
    #[cfg(all(feature = "left", not(windows)))] left "+";
    rule expr -> $crate::Sum { expr "+" expr => todo!(), NUM => todo!() }
}
"#;

const SYNTAX: &str = r#"
mod sums;
fn first() {
    use sums::sums as shared;
    grammar::grammar! {
        include shared;
        include crate::tokens;
        extend rule expr { "answer" => todo!() }
    }
}
grammar::grammar! { include shared; include other_crate::tokens; }
"#;

/// The status and output of a command on `syntax.rs`, run from the folder of that file.
fn run(name: &str, arguments: &[&str]) -> (i32, String, String) {
    let source =
        Crate::new(name, "2024").library(LIB).file("syntax.rs", SYNTAX).folder().join("src");
    for (file, text) in [("elsewhere/lexical.rs", LEXICAL), ("syntax/sums.rs", SUMS)] {
        std::fs::create_dir_all(source.join(file).parent().unwrap()).unwrap();
        std::fs::write(source.join(file), text).unwrap();
    }
    outcome(command(&[arguments[0], "syntax.rs"]).args(&arguments[1..]).current_dir(source))
}

#[test]
fn includes_are_followed_through_modules_and_imports() {
    let arguments = ["parse", "--features", "other,left", "--text", "1+answer+2"];
    let (status, stdout, stderr) = run("followed", &arguments);
    assert!(status == 0 && stdout.contains("answer"), "{stdout}{stderr}");
    assert!(
        stderr.contains(r#"`cfg(all(feature = "left", not(windows)))` is taken to be true"#),
        "{stderr}"
    );
}

#[test]
fn an_error_is_shown_in_the_file_of_its_part() {
    let arguments = ["check", "--block", "1", "--features", "left", "--cfg", "windows"];
    let (status, _, stderr) = run("drawn", &arguments);
    assert!(status == 1 && stderr.contains("syntax/sums.rs:6:32"), "{stderr}");
    let stdout = run("drawn", &[&arguments[..], &["--json"]].concat()).1;
    let conflict = &serde_json::from_str::<Value>(&stdout).unwrap()["diagnostics"][0];
    assert_eq!(
        (conflict["file"].as_str(), conflict["line"].as_u64()),
        (Some("syntax/sums.rs"), Some(6))
    );
}

#[test]
fn a_part_that_is_out_of_reach_is_named() {
    let (status, _, stderr) = run("unreachable", &["check", "--block", "2"]);
    let errors: Vec<_> = stderr.lines().filter(|line| line.starts_with("error")).collect();
    let expected = ["shared", "other_crate::tokens"]
        .map(|path| format!("error: cannot find the part `{path}`"));
    assert!(status == 1 && errors == expected, "{stderr}");
}

#[test]
fn import_takes_the_macro_from_the_crate_that_the_project_depends_on() {
    let grammar = grammar_tests::root().join("examples/grammars/layered.bnf");
    for (dependency, call) in [("grammar", "\ngrammar::"), ("grammar-macro", "\ngrammar_macro::")] {
        let project =
            Crate::new("importing", "2024").depending_on(&format!("{dependency} = \"0.1\""));
        let folder = project.library("").folder().join("src");
        let stdout = outcome(command(&["import"]).arg(&grammar).current_dir(folder)).1;
        assert!(stdout.contains(call), "{stdout}");
    }
}
