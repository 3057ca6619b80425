//! Writes grammars for the macro to compile: random ones, and the examples' under `ll1`.

#[allow(dead_code)]
#[path = "support/src/random.rs"]
mod random;

use grammar_core::Block;
use grammar_core::options::TableOptions;
use grammar_core::tables::Tables;
use proptest::strategy::{Strategy, ValueTree};
use std::fmt::Write;
use std::path::PathBuf;

const GRAMMARS: usize = 24;
/// So many more need two tokens of look-ahead.
const DEEPER: usize = 4;
const LEXERS: usize = 40;

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    println!("cargo::rerun-if-changed=support/src/random.rs");
    println!("cargo::rerun-if-env-changed=EFFORT");
    std::fs::write(out.join("grammars.rs"), grammars()).unwrap();
    std::fs::write(out.join("lexers.rs"), lexers()).unwrap();
    for (name, path) in [("calc", "calc.rs"), ("json", "json/syntax.rs"), ("lua", "lua/syntax.rs")]
    {
        let path = format!("../examples/src/{path}");
        println!("cargo::rerun-if-changed={path}");
        let text = std::fs::read_to_string(path).unwrap().replace("//!", "//").replacen(
            "grammar! {",
            "grammar! { #![algorithm(ll1)]",
            1,
        );
        std::fs::write(out.join(format!("{name}_ll1.rs")), text).unwrap();
    }
}

fn samples<S: Strategy>(strategy: S) -> impl Iterator<Item = S::Value> {
    let mut runner = random::runner(1);
    std::iter::repeat_with(move || strategy.new_tree(&mut runner).unwrap().current())
}

/// The number of productions of `source`, if it has no fault under `algorithm`.
fn productions(source: &str, algorithm: &str) -> Option<usize> {
    let (block, diagnostics) = Block::read(source.parse().unwrap());
    let options = TableOptions { algorithm: algorithm.parse().unwrap(), ..TableOptions::default() };
    let tables = Tables::new(&block.cfg.filter(|_| diagnostics.is_empty())?, &options).ok()?;
    tables.is_free_of_conflicts().then_some(tables.cfg.productions.len())
}

fn grammars() -> String {
    let fits = |top_down: &'static str, least| {
        move |model: &random::Model| {
            let source = model.source_with_actions();
            ["lalr1", top_down]
                .iter()
                .all(|algorithm| productions(&source, algorithm) >= Some(least))
        }
    };
    let general = samples(random::grammar(true)).filter(fits("ll1", 8)).take(GRAMMARS - 4);
    let operators = samples(random::operators()).filter(fits("ll1", 5)).take(4);
    let pairs = general.chain(operators).map(|model| (model, ["lalr1", "ll1"]));
    let needs_more = |model: &random::Model| {
        let source = model.source_with_actions();
        productions(&source, "ll1").is_none() && productions(&source, "ll2") >= Some(5)
    };
    let deeper = samples(random::grammar(false)).filter(needs_more).take(DEEPER);
    let (mut code, mut list) = (String::new(), String::new());
    for (index, (model, algorithms)) in
        pairs.chain(deeper.map(|model| (model, ["ll3", "ll2"]))).enumerate()
    {
        let (source, external) = (model.source_with_actions(), model.source_with_extern());
        // The two algorithms take turns with `extern`, which saves a third of the build.
        for (name, algorithm, source) in [
            ("first", algorithms[0], &source),
            ("second", algorithms[1], &source),
            ("external", algorithms[index % 2], &external),
        ] {
            _ = writeln!(
                code,
                "mod {name}_{index} {{ use super::Log; grammar_macro::grammar! {{ #![algorithm({algorithm})] {source} }} }}"
            );
        }
        // Recovery is much code for each grammar, so only some have it.
        let recover = if index % 9 == 0 { "recover" } else { "" };
        _ = writeln!(
            list,
            "({source:?}, [runner!(first_{index}), runner!(second_{index} {recover})], external!(external_{index} {recover})),"
        );
    }
    format!("{code}const GRAMMARS: &[(&str, [Runner; 2], External)] = &[{list}];")
}

fn lexers() -> String {
    let (mut code, mut list) = (String::new(), String::new());
    let fits = |patterns: &Vec<_>| {
        patterns.len() > 1 && productions(&random::lexer_source(patterns), "lalr1").is_some()
    };
    let plain = samples(random::patterns()).filter(fits).take(LEXERS);
    let conditional = samples(random::conditional_patterns()).filter(fits).take(LEXERS / 2);
    for (index, patterns) in plain.chain(conditional).enumerate() {
        _ = writeln!(
            code,
            "mod lexer_{index} {{ grammar_macro::grammar! {{ {} }} }}",
            random::lexer_source(&patterns)
        );
        _ = writeln!(list, "(&{patterns:?}, scanned::<lexer_{index}::Grammar>),");
    }
    format!("{code}const LEXERS: &[(&[(&str, bool)], Tokenizer)] = &[{list}];")
}
