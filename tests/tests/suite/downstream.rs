//! The macro in crates of their own, with other editions, lints and sources.

use grammar_tests::{Crate, cargo, outcome, root};
use std::process::Command;

const HOSTILE: &str = r##"
#![no_implicit_prelude]
#![allow(dead_code, unused_macros, non_camel_case_types)]
struct Result; struct Option; struct Ok; struct Err; struct Some; struct None; struct Vec; struct Error;
struct Token; struct Parser; struct Span; struct Default; struct u16; struct str; struct usize;
trait Clone {} trait Iterator {} trait FnOnce {} mod core {} mod std {} mod grammar {}
macro_rules! matches { () => {} }

::grammar::grammar! {
    type Error = Error;
    context(input: u8);
    skip " ";
    token ID = r"[a-z]+";
    /// ```
    /// ::grammar::grammar! { rule inner -> u8 { "a" => 1 } }
    /// assert_eq!(parse("a").unwrap(), 1);
    /// ```
    pub rule start -> (Token, u8) { stack:ID* "if" state:("," ID)? value:@span => (Token, (stack.len() + value.len()) as u8 + input + state.is_some() as u8) }
}

#[test]
fn runs() {
    ::core::assert!(parse("a b if", 1).is_ok_and(|value| value.1 == 9));
}
"##;

#[test]
fn the_scope_may_be_hostile_on_both_editions() {
    for edition in ["2021", "2024"] {
        let (status, stdout, stderr) = outcome(
            &mut Crate::new(&format!("hostile{edition}"), edition)
                .library(HOSTILE)
                .cargo(&["test"]),
        );
        assert!(
            status == 0 && stdout.matches("1 passed").count() == 2 && !stderr.contains("warning"),
            "{stdout}{stderr}"
        );
    }
}

const STRICT: &str = r##"
//! A crate that allows nothing.
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications, unused_results)]
#![deny(rust_2018_idioms, clippy::pedantic, clippy::nursery)]
#![forbid(unsafe_code)]

/// A tree.
#[derive(Debug)]
pub struct Node(pub Vec<Self>);

fn rest(_: &str, rest: &str) -> Option<usize> {
    rest.find('\n')
}

grammar::grammar! {
    type Error = std::num::ParseIntError;
    context(total: &mut u32, scale: u32);
    skip r"\s+" | "#" with rest;
    /// A number.
    token NUM = r"[0-9]+";
    token NAME = r"[a-z]+";
    /// A node, which the manual calls ```` ``` ````.
    pub rule node -> Node {
        "(" children:node* ")" => Node(children),
        n:NUM => { *total += scale * n.parse::<u32>()?; Node(Vec::new()) }
        "let" UNUSED:NAME ("=" NUM)? => Node(Vec::new()),
        "never" => unreachable!(),
        "[" mut children:node ++ "," "]" count => { children.reverse(); Node(children) }
    }
    pub rule count { names:NAME+ "```" => *total += u32::from(names.is_empty()) }
}
"##;

#[test]
fn strict_lints_find_only_the_unused_binding() {
    let lint = |binding| {
        outcome(
            &mut Crate::new("strict", "2024")
                .library(&STRICT.replace("UNUSED", binding))
                .cargo(&["clippy", "--message-format=short"]),
        )
    };
    let (status, _, stderr) = lint("_name");
    assert!(status == 0 && stderr.is_empty(), "{stderr}");
    let stderr = lint("name").2;
    let found: Vec<_> = stderr.lines().filter(|line| line.starts_with("src")).collect();
    assert!(
        matches!(found[..], [only] if only.starts_with("src/lib.rs:26:15: error: unused variable: `name`")),
        "{stderr}"
    );
}

#[test]
fn rustdoc_shows_the_rules_and_their_comments() {
    let documented = Crate::new("documented", "2024").library(&STRICT.replace("UNUSED", "_name"));
    let (status, _, stderr) = outcome(&mut documented.cargo(&["doc", "--no-deps"]));
    assert!(status == 0 && stderr.is_empty(), "{stderr}");
    let page =
        |name| std::fs::read_to_string(Crate::target().join("doc/documented").join(name)).unwrap();
    assert!(
        page("fn.parse.html").contains("node ++ \",\"")
            || page("fn.parse.html").contains("node ++ &quot;,&quot;")
    );
    assert!(
        page("enum.Grammar.html").contains("A node, which the manual calls")
            && page("struct.Terminal.html").contains("A number.")
    );
}

#[test]
fn collecting_without_alloc_says_what_to_do() {
    let bare = Crate::new("bare", "2024").without_default_features();
    let stderr = outcome(
        &mut bare
            .library(r#"#![no_std] grammar::grammar! { rule s -> u8 { _all:"a"+ => 1 } }"#)
            .cargo(&["check"]),
    )
    .2;
    assert!(
        stderr.contains("needs the `alloc` feature") && stderr.contains("as Collection"),
        "{stderr}"
    );
}

/// The first Rust example of the README.
pub fn readme_example() -> String {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    readme.split("```rust\n").nth(1).unwrap().split("```").next().unwrap().into()
}

#[track_caller]
fn succeeds_quietly(user: &Crate, command: &str) {
    let (status, stdout, stderr) = outcome(&mut user.cargo(&[command]));
    assert!(status == 0 && stderr.is_empty(), "{stdout}{stderr}");
}

#[test]
fn the_readme_example_runs_with_the_dependency_renamed() {
    let renamed = format!("parsing = {{ package = \"grammar\", {} }}", Crate::path_of("grammar"));
    let program = readme_example().replace("grammar::", "parsing::");
    succeeds_quietly(
        &Crate::new("renamed", "2021").depending_on(&renamed).program(&program),
        "run",
    );
}

#[test]
fn the_readme_example_runs_without_the_standard_library() {
    let example = readme_example().replace("std::", "core::").replace("fn main", "#[test] fn main");
    let bare = Crate::new("readme_no_std", "2024").without_default_features();
    let (status, stdout, stderr) =
        outcome(&mut bare.library(&format!("#![no_std]\n{example}")).cargo(&["test", "--lib"]));
    assert!(status == 0 && stdout.contains("1 passed"), "{stdout}{stderr}");
}

#[test]
fn the_two_crates_work_directly_and_the_runtime_under_any_name() {
    let [generator, runtime] = ["grammar-macro", "grammar-runtime"].map(Crate::path_of);
    let dependencies = format!(
        "grammar-macro = {{ {generator} }}\n\
         support = {{ package = \"grammar-runtime\", {runtime}, default-features = false, features = [\"alloc\"] }}"
    );
    let program = readme_example().replace(
        "grammar::grammar! {",
        "grammar_macro::grammar! { #![runtime(support)] #[cfg(all())]",
    );
    succeeds_quietly(
        &Crate::new("direct", "2024").depending_on(&dependencies).program(&program),
        "run",
    );
}

const BASE: &str = r##"
//! A language that others extend.
#![deny(warnings, missing_docs, unreachable_pub, clippy::pedantic)]

/// An expression.
#[derive(Debug, PartialEq, Eq)]
pub struct Expr(pub i64);

grammar::part! { pub tokens; skip " "; token NUM = r"[0-9]+"; }

/// The rules.
pub mod rules {
    grammar::part! {
        /// Sums.
        pub expressions;
        include crate::tokens;
        left "+";
        rule expr -> $crate::Expr {
            a:expr "+" b:expr => $crate::Expr(a.0 + b.0),
            n:NUM => $crate::Expr(unit * n.parse::<i64>().unwrap()),
            #[cfg(feature = "zero")] "zero" => $crate::Expr(0),
        }
    }
}
"##;

const DIALECT: &str = r##"
#![deny(warnings)]
grammar::grammar! {
    context(unit: i64);
    include base::rules::expressions;
    extend rule expr { "answer" => base::Expr(42) }
}

fn main() {
    assert_eq!(parse("1 + answer + zero", 100).unwrap(), base::Expr(142));
}
"##;

#[test]
fn a_dialect_extends_a_part_from_another_crate() {
    let base = Crate::new("base", "2021")
        .with("[features]\ndefault = [\"zero\"]\nzero = []")
        .library(BASE);
    succeeds_quietly(&base, "clippy");
    let dialect =
        Crate::new("dialect", "2024").with(&format!("base = {{ path = {:?} }}", base.folder()));
    succeeds_quietly(&dialect.program(DIALECT), "run");
}

#[test]
#[ignore = "needs the repository to be committed"]
fn the_readme_example_runs_from_a_git_url() {
    let user = Crate::new("from_git", "2024")
        .depending_on(&format!("grammar = {{ git = \"file://{}\" }}", root().display()));
    let (status, _, stderr) = outcome(&mut user.program(&readme_example()).cargo(&["run"]));
    assert!(status == 0 && stderr.is_empty(), "{stderr}");
}

#[test]
#[ignore = "packs and builds every crate"]
fn the_readme_example_runs_from_the_packages() {
    let (target, names) = (
        Crate::target(),
        [
            "grammar",
            "grammar-runtime",
            "grammar-theory",
            "grammar-explain",
            "grammar-lexer",
            "grammar-front",
            "grammar-core",
            "grammar-emit",
            "grammar-macro",
            "grammar-cli",
        ],
    );
    let mut package = cargo(&["package", "--no-verify", "--allow-dirty", "--exclude-lockfile"]);
    package.args(names.iter().flat_map(|name| ["-p", name])).env("CARGO_TARGET_DIR", &target);
    let (status, _, stderr) = outcome(&mut package);
    assert_eq!(status, 0, "{stderr}");
    let version = env!("CARGO_PKG_VERSION");
    let patches = names.map(|name| {
        let folder = target.join(format!("package/{name}-{version}"));
        // Files that an earlier run has left may be no part of the package any more.
        _ = std::fs::remove_dir_all(&folder);
        let mut unpack = Command::new("tar");
        unpack
            .arg("-xmf")
            .arg(format!("{name}-{version}.crate"))
            .current_dir(target.join("package"));
        assert_eq!(outcome(&mut unpack).0, 0);
        assert!(
            ["LICENSE-MIT", "LICENSE-APACHE", "README.md"]
                .iter()
                .all(|file| folder.join(file).is_file())
        );
        format!("{name} = {{ path = {folder:?} }}\n")
    });
    assert!(target.join(format!("package/grammar-{version}/docs/language.md")).is_file());
    let user = Crate::new("from_packages", "2024")
        .depending_on(&format!("grammar = {version:?}"))
        .with(&format!("grammar-cli = {version:?}\n[patch.crates-io]\n{}", patches.concat()));
    let (status, _, stderr) = outcome(&mut user.program(&readme_example()).cargo(&["run"]));
    assert!(status == 0 && stderr.is_empty(), "{stderr}");
}
