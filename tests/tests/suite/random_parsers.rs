//! Parsers for random grammars, against an Earley recogniser and against each other.

use grammar_core::explain;
use grammar_core::options::Notation;
use grammar_core::tables::Tables;
use grammar_tests::earley::{END, Earley};
use grammar_tests::random::{self, LETTERS, Model};
use grammar_tests::run::{self, Parser};
use proptest::prelude::*;
use std::cell::Cell;
use std::collections::BTreeSet;

pub const ALGORITHMS: [&str; 8] = ["lr0", "slr1", "lalr1", "ielr1", "lr1", "ll1", "ll2", "ll3"];

/// The parser for `model` under each of `algorithms`, if its tables are such as `fit`.
pub fn parsers<const N: usize>(
    model: &Model,
    algorithms: [&str; N],
    fit: impl Fn(&Tables) -> bool,
) -> [Option<Parser>; N] {
    let source = run::block(&model.source());
    algorithms.map(|algorithm| {
        run::tables(&source, algorithm).filter(&fit).map(|tables| Parser::new(&source, &tables))
    })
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
        let parsers = parsers(&model, ALGORITHMS, Tables::is_free_of_conflicts);
        if parsers.iter().all(Option::is_none) {
            return Ok(());
        }
        // Each input, and unless it is valid, the place of its error and what is expected there.
        let (mut inputs, mut errors) = (Vec::new(), Vec::new());
        for (prefix, next) in Earley::new(&model).prefixes(7, 40) {
            let name = |&letter: &char| {
                if letter == END { "end of input".into() } else { format!("\"{letter}\"") }
            };
            let error = (prefix.len(), next.iter().map(name).collect::<BTreeSet<String>>());
            for wrong in LETTERS.iter().filter(|letter| !next.contains(letter)) {
                inputs.push(format!("{prefix}{wrong}a"));
                errors.push(Some(error.clone()));
            }
            inputs.push(prefix);
            errors.push((!next.contains(&END)).then_some(error));
        }
        for (algorithm, parser) in ALGORITHMS.iter().zip(&parsers) {
            let outcomes = parser.iter().flat_map(|parser| parser.parse_each(&inputs));
            for ((outcome, input), error) in outcomes.zip(&inputs).zip(&errors) {
                prop_assert_eq!(&outcome.err(), error, "{} on {:?}", algorithm, input);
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
        let [Some(first), Some(second)] = parsers(&model, pair, fit) else {
            return Ok(());
        };
        let longer = Earley::new(&model).prefixes(8, 150).into_iter().map(|(prefix, _)| prefix);
        let inputs: Vec<_> = inputs.iter().cloned().chain(longer).collect();
        let outcomes = first.parse_each(&inputs).into_iter().zip(second.parse_each(&inputs));
        for ((first, second), input) in outcomes.zip(&inputs) {
            // Where precedence leaves a dead end, one parser may walk further into it than the other.
            prop_assert_eq!(first.ok(), second.ok(), "on {:?}", input);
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
        let [lalr, ll] = parsers(&model, ["lalr1", "ll1"], Tables::is_free_of_conflicts);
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
