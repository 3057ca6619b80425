//! Recovery on random grammars and random tokens, under every algorithm.

use crate::random_parsers::{ALGORITHMS, parsers};
use grammar_core::tables::Tables;
use grammar_runtime::Edit;
use grammar_tests::random::{self, LETTERS, Model};
use grammar_tests::run::{self, Parser};
use proptest::prelude::*;
use std::cell::Cell;

/// Each token is one byte, and its terminal is its letter's place after the two reserved ones.
fn apply(input: &str, edits: impl DoubleEndedIterator<Item = Edit<u16>>) -> String {
    let letter = |terminal: u16| LETTERS[usize::from(terminal) - 2].to_string();
    let mut text = input.to_owned();
    for edit in edits.rev() {
        let new = match edit {
            Edit::Insert { terminal, .. } | Edit::Replace { new: terminal, .. } => letter(terminal),
            Edit::Swap { first, second } => letter(second.0) + &letter(first.0),
            _ => String::new(),
        };
        text.replace_range(edit.span().range(), &new);
    }
    text
}

#[test]
fn recovery_ends_and_its_repairs_make_the_input_valid() {
    let repaired = Cell::new(0);
    let check = |(model, inputs): (Model, Vec<String>)| {
        for parser in
            parsers(&model, ALGORITHMS, Tables::is_free_of_conflicts).into_iter().flatten()
        {
            for input in &inputs {
                let errors = parser.recover(input, true);
                prop_assert_eq!(
                    errors.first().map(|error| error.0),
                    parser.parse(input).err().map(|error| error.0)
                );
                prop_assert!(errors.is_sorted_by(|a, b| a.0 < b.0), "{:?} on {}", errors, input);
                prop_assert!(parser.recover(input, false).is_sorted_by(|a, b| a.0 < b.0));
                if errors.iter().all(|error| !error.1.is_empty()) {
                    let fixed =
                        apply(input, errors.iter().flat_map(|error| error.1.iter().copied()));
                    prop_assert!(
                        parser.parse(&fixed).is_ok(),
                        "{} became {} by {:?}",
                        input,
                        fixed,
                        errors
                    );
                    repaired.set(repaired.get() + errors.len());
                }
            }
        }
        Ok(())
    };
    random::runner(120)
        .run(&(random::grammar(true), proptest::collection::vec("[a-d$]{0,12}", 4)), check)
        .unwrap();
    assert!(repaired.get() > 300, "{repaired:?}");
}

#[test]
fn the_error_symbol_may_stand_anywhere() {
    let tried = Cell::new(0);
    let check = |(model, inputs): (Model, Vec<String>)| {
        let text = model.source();
        let (tokens, rules) = text.split_at(text.find("rule").unwrap());
        let source = run::block(&format!("{tokens}{}", rules.replace("\"d\"", "error")));
        for tables in ["lalr1", "ll1", "ll2"]
            .iter()
            .filter_map(|algorithm| run::tables(&source, algorithm))
            .filter(Tables::is_free_of_conflicts)
        {
            let parser = Parser::new(&source, &tables);
            for input in &inputs {
                prop_assert_eq!(
                    parser.recover(input, true).is_empty(),
                    parser.parse(input).is_ok()
                );
                tried.set(tried.get() + 1);
            }
        }
        Ok(())
    };
    random::runner(200)
        .run(&(random::grammar(true), proptest::collection::vec("[a-c$]{0,16}", 6)), check)
        .unwrap();
    assert!(tried.get() > 300, "{tried:?}");
}
