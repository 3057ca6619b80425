//! Parsers for random grammars, against an Earley recogniser and against each other.

use grammar_core::explain;
use grammar_core::options::Notation;
use grammar_core::tables::Tables;
use grammar_tests::earley::{END, Earley};
use grammar_tests::random::{self, LETTERS, Model};
use grammar_tests::run::{self, Parser};
use proptest::prelude::*;
use std::cell::Cell;

pub const ALGORITHMS: [&str; 8] = ["lr0", "slr1", "lalr1", "ielr1", "lr1", "ll1", "ll2", "ll3"];

/// The parser for `model`, if its tables are such as `fit`.
pub fn parser(model: &Model, algorithm: &str, fit: impl Fn(&Tables) -> bool) -> Option<Parser> {
    let source = run::block(&model.source());
    run::tables(&source, algorithm).filter(fit).map(|tables| Parser::new(&source, &tables))
}

/// Every string of letters up to `length`.
pub fn strings(length: usize) -> Vec<String> {
    let longer = |shorter: &Vec<String>| {
        Some(
            shorter
                .iter()
                .flat_map(|start| LETTERS.map(|letter| format!("{start}{letter}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}

#[test]
fn every_algorithm_accepts_fails_and_expects_as_earley_does() {
    let tried = ALGORITHMS.map(|_| Cell::new(0));
    let check = |model: Model| {
        let parsers =
            ALGORITHMS.map(|algorithm| parser(&model, algorithm, Tables::is_free_of_conflicts));
        if parsers.iter().all(Option::is_none) {
            return Ok(());
        }
        for (prefix, next) in Earley::new(&model).prefixes(7, 40) {
            let name = |&letter: &char| {
                if letter == END { "end of input".into() } else { format!("\"{letter}\"") }
            };
            let error = Err((prefix.len(), next.iter().map(name).collect()));
            for (algorithm, parser) in ALGORITHMS
                .iter()
                .zip(&parsers)
                .filter_map(|(name, parser)| Some((name, parser.as_ref()?)))
            {
                match parser.parse(&prefix) {
                    Ok(_) => {
                        prop_assert!(next.contains(&END), "{} accepts {:?}", algorithm, prefix)
                    }
                    failed => prop_assert!(
                        !next.contains(&END) && failed == error,
                        "{} on {:?}: {:?}",
                        algorithm,
                        prefix,
                        failed
                    ),
                }
                for wrong in LETTERS.iter().filter(|letter| !next.contains(letter)) {
                    prop_assert_eq!(
                        &parser.parse(&format!("{prefix}{wrong}a")),
                        &error,
                        "{} on {:?} then {}",
                        algorithm,
                        prefix,
                        wrong
                    );
                }
            }
        }
        tried
            .iter()
            .zip(&parsers)
            .for_each(|(count, parser)| count.set(count.get() + parser.iter().len()));
        Ok(())
    };
    random::runner(500).run(&random::grammar(false), check).unwrap();
    random::runner(500).run(&random::grammar(true), check).unwrap();
    assert!(
        tried.iter().all(|count| count.get() >= 100),
        "too few grammars had no conflict: {tried:?}"
    );
}

/// Checks that `pair` give the same for short inputs, and counts the grammars that both take.
fn agree(
    cases: u32,
    strategy: impl Strategy<Value = Model>,
    pair: [&str; 2],
    fit: fn(&Tables) -> bool,
) -> usize {
    let (tried, inputs) = (Cell::new(0), strings(3));
    let check = |model: Model| {
        let [Some(first), Some(second)] = pair.map(|algorithm| parser(&model, algorithm, fit))
        else {
            return Ok(());
        };
        let longer = Earley::new(&model).prefixes(8, 150).into_iter().map(|(prefix, _)| prefix);
        for input in inputs.iter().cloned().chain(longer) {
            // Where precedence leaves a dead end, one parser may walk further into it than the other.
            prop_assert_eq!(first.parse(&input).ok(), second.parse(&input).ok(), "on {:?}", input);
        }
        tried.set(tried.get() + 1);
        Ok(())
    };
    random::runner(cases).run(&strategy, check).unwrap();
    tried.get()
}

#[test]
fn ielr1_and_lr1_give_the_same_trees_with_precedence_and_conflicts() {
    assert!(agree(700, random::grammar_with_precedence(), ["ielr1", "lr1"], |_| true) >= 150);
}

#[test]
fn both_families_give_the_same_trees_and_spans() {
    let pair = ["lalr1", "ll1"];
    assert!(agree(400, random::grammar(true), pair, Tables::is_free_of_conflicts) >= 50);
    // Where merging states makes LALR(1) itself stray from LR(1), LL(1) does not follow it.
    let is_faithful = |tables: &Tables| {
        tables.is_free_of_conflicts()
            && explain::compare_with_lr1(&tables.cfg, Notation::Macro).unwrap().is_empty()
    };
    assert!(agree(400, random::grammar_with_precedence(), pair, is_faithful) >= 50);
    assert!(agree(150, random::operators(), pair, Tables::is_free_of_conflicts) >= 50);
}

#[test]
fn ll1_takes_every_operator_table_that_lalr1_takes() {
    let check = |model: Model| {
        let [lalr, ll] = ["lalr1", "ll1"]
            .map(|algorithm| parser(&model, algorithm, Tables::is_free_of_conflicts));
        prop_assert!(lalr.is_none() || ll.is_some());
        Ok(())
    };
    random::runner(300).run(&random::operators(), check).unwrap();
}

#[test]
fn the_fast_tables_under_test_do_leave_reductions_out() {
    for algorithm in ["lalr1", "ll1"] {
        let rules = r#"rule s { a "!" } rule a { b } rule b { c } rule c { "x" }"#;
        assert!(
            Parser::of(&format!("#![algorithm({algorithm})] {rules}")).reductions_left_out("x!")
                > 0
        );
    }
}
