//! Writes grammars for the macro to compile: random ones, and the examples' under `ll1`.

#[allow(dead_code)]
#[path = "src/random.rs"]
mod random;

use grammar_core::Block;
use grammar_core::options::TableOptions;
use grammar_core::tables::Tables;
use proptest::strategy::{Strategy, ValueTree};
use std::fmt::Write;
use std::path::PathBuf;

const GRAMMARS: usize = 24;
const LEXERS: usize = 40;

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    println!("cargo::rerun-if-changed=src/random.rs");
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
    let fits = |least| {
        move |source: &String| {
            ["lalr1", "ll1"].iter().all(|algorithm| productions(source, algorithm) >= Some(least))
        }
    };
    let general = samples(random::grammar(true))
        .map(|model| model.source_with_actions())
        .filter(fits(8))
        .take(GRAMMARS - 4);
    let operators = samples(random::operators())
        .map(|model| model.source_with_actions())
        .filter(fits(5))
        .take(4);
    let (mut code, mut list) = (String::new(), String::new());
    for (index, source) in general.chain(operators).enumerate() {
        for algorithm in ["lalr1", "ll1"] {
            _ = writeln!(
                code,
                "mod {algorithm}_{index} {{ use super::Log; grammar_macro::grammar! {{ #![algorithm({algorithm})] {source} }} }}"
            );
        }
        _ = writeln!(list, "({source:?}, [runner!(lalr1_{index}), runner!(ll1_{index})]),");
    }
    format!("{code}const GRAMMARS: &[(&str, [Runner; 2])] = &[{list}];")
}

fn lexers() -> String {
    let (mut code, mut list) = (String::new(), String::new());
    let fits = |patterns: &Vec<_>| {
        patterns.len() > 1 && productions(&random::lexer_source(patterns), "lalr1").is_some()
    };
    for (index, patterns) in samples(random::patterns()).filter(fits).take(LEXERS).enumerate() {
        _ = writeln!(
            code,
            "mod lexer_{index} {{ grammar_macro::grammar! {{ {} }} }}",
            random::lexer_source(&patterns)
        );
        _ = writeln!(
            list,
            "(&{patterns:?}, |text| pieces(lexer_{index}::Terminal::tokenize(text))),"
        );
    }
    format!("{code}const LEXERS: &[(&[(&str, bool)], Tokenizer)] = &[{list}];")
}
