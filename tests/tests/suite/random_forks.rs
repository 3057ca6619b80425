//! `glr` on random grammars, against an Earley recogniser and a count of their trees.

use crate::random_parsers::{parsers, strings};
use grammar_core::cfg::{Cfg, RuleId, Symbol};
use grammar_core::tables::Tables;
use grammar_tests::earley::{END, Earley};
use grammar_tests::random::{self, LETTERS, Model};
use grammar_tests::run::{self, Parser};
use proptest::prelude::*;
use std::cell::Cell;
use std::collections::BTreeMap;

/// How many trees `text` has, up to two. The counts of all parts grow until none changes.
fn trees(cfg: &Cfg, text: &str) -> u8 {
    type Counts = BTreeMap<(RuleId, usize, usize), u8>;
    let ways = |counts: &Counts, symbols: &[Symbol], start: usize, end: usize| {
        let mut reaching = BTreeMap::from([(start, 1)]);
        for &symbol in symbols {
            let mut next = BTreeMap::<usize, u8>::new();
            for ((&from, &before), to) in
                reaching.iter().flat_map(|way| (*way.0..=end).map(move |to| (way, to)))
            {
                let own = match symbol {
                    Symbol::Rule(rule) => counts.get(&(rule, from, to)).copied().unwrap_or(0),
                    Symbol::Terminal(_) => {
                        (cfg.name(symbol).trim_matches('"') == &text[from..to]).into()
                    }
                };
                if own > 0 {
                    let total = next.entry(to).or_default();
                    *total = (*total + before * own).min(2);
                }
            }
            reaching = next;
        }
        reaching.get(&end).copied().unwrap_or(0)
    };
    let mut counts = Counts::new();
    for (start, end) in
        (0..=text.len()).flat_map(|len| (len..=text.len()).map(move |end| (end - len, end)))
    {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for rule in cfg.rules.ids() {
                let count = cfg
                    .bodies(rule)
                    .fold(0, |sum, body| (sum + ways(&counts, body, start, end)).min(2));
                has_grown |= counts.insert((rule, start, end), count).unwrap_or(0) != count;
            }
        }
    }
    counts[&(cfg.entries[0].rule, 0, text.len())]
}

#[test]
fn glr_accepts_expects_and_ties_as_it_should() {
    let [forking, hidden, tied, untied] = [(); 4].map(|()| Cell::new(0));
    let count = |cell: &Cell<usize>, is_so: bool| cell.set(cell.get() + usize::from(is_so));
    let check = |model: Model| {
        let source = run::block(&model.source());
        let Some(tables) = run::tables(&source, "glr").filter(Tables::has_forks) else {
            return Ok(());
        };
        let (parser, cfg) = (Parser::new(&source, &tables), source.buildable().unwrap());
        count(&forking, true);
        count(
            &hidden,
            cfg.productions.iter().any(|each| {
                each.symbols.get(1) == Some(&Symbol::Rule(each.rule))
                    && tables.sets.is_nullable(each.symbols[0])
            }),
        );
        for (prefix, next) in Earley::new(&model).prefixes(5, 25) {
            let name = |&letter: &char| {
                if letter == END { "end of input".into() } else { format!("\"{letter}\"") }
            };
            let error = Err((prefix.len(), next.iter().map(name).collect()));
            let parsed = parser.parse(&prefix);
            if next.contains(&END) {
                // A tie is the only error at which nothing is expected.
                let is_tie = parsed.as_ref().is_err_and(|(_, expected)| expected.is_empty());
                prop_assert!(parsed.is_ok() || is_tie, "{:?}: {:?}", prefix, parsed);
                prop_assert_eq!(is_tie, trees(cfg, &prefix) == 2, "{:?}", prefix);
                count(if is_tie { &tied } else { &untied }, true);
            } else {
                prop_assert_eq!(&parsed, &error, "{:?}", prefix);
            }
            for wrong in LETTERS.iter().filter(|letter| !next.contains(letter)) {
                prop_assert_eq!(
                    &parser.parse(&format!("{prefix}{wrong}a")),
                    &error,
                    "{:?} {}",
                    prefix,
                    wrong
                );
            }
        }
        Ok(())
    };
    random::runner(500).run(&random::grammar(false), check).unwrap();
    random::runner(200).run(&random::grammar(true), check).unwrap();
    let counts = [forking, hidden, tied, untied].map(Cell::into_inner);
    assert!(
        counts[0] >= 80 && counts[1] >= 3 && counts[2] >= 100 && counts[3] >= 100,
        "{counts:?}"
    );
}

#[test]
fn without_a_conflict_glr_is_lalr1() {
    let tried = Cell::new(0);
    let check = |model: Model| {
        let [Some(plain)] = parsers(&model, ["lalr1"], Tables::is_free_of_conflicts) else {
            return Ok(());
        };
        let [general] = parsers(&model, ["glr"], |tables| !tables.has_forks()).map(Option::unwrap);
        for input in strings(3) {
            prop_assert_eq!(general.parse(&input), plain.parse(&input));
        }
        tried.set(tried.get() + 1);
        Ok(())
    };
    random::runner(200).run(&random::grammar(true), check).unwrap();
    assert!(tried.get() >= 30, "{tried:?}");
}
