//! Lexers for random patterns against regex-automata, as tables alone and as generated code.

use grammar_runtime::__private::{Lexicon, Scanner};
use grammar_tests::lexers::{Pieces, by_tables, oracle, pieces};
use grammar_tests::{random, run};
use proptest::prelude::*;
use std::cell::Cell;

type Tokenizer = fn(&str) -> Pieces;

fn scanned<G: Lexicon + Scanner<Input = str>>(text: &str) -> Pieces {
    pieces::<G>(G::LEXER, text)
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

fn tables_agree_on(patterns: impl Strategy<Value = Vec<(String, bool)>>) {
    let tried = Cell::new(0);
    let check = |(patterns, texts): (Vec<_>, Vec<String>)| {
        let source = run::block(&random::lexer_source(&patterns));
        if source.has_errors() {
            return Ok(());
        }
        let (tokenize, oracle) = (by_tables(&source), oracle(&patterns).unwrap());
        for text in texts {
            prop_assert_eq!(tokenize(&text), oracle(&text), "on {:?}", text);
        }
        tried.set(tried.get() + 1);
        Ok(())
    };
    random::runner(300)
        .run(&(patterns, proptest::collection::vec(random::text(), 10)), check)
        .unwrap();
    assert!(tried.get() >= 80, "too few sets of patterns were valid: {tried:?}");
}

#[test]
fn tables_agree_with_regex_automata() {
    // The last pattern takes any character, so that lexing goes on to the end in half the cases.
    let patterns = (random::patterns(), any::<bool>()).prop_map(|(mut patterns, takes_all)| {
        patterns.extend(takes_all.then(|| ("(?s:.)".into(), true)));
        patterns
    });
    tables_agree_on(patterns);
}

#[test]
fn assertions_and_contextual_tokens_agree_with_trying_each_pattern() {
    tables_agree_on(random::conditional_patterns());
}

#[test]
fn generated_scanners_agree_with_regex_automata() {
    for (patterns, tokenize) in LEXERS {
        let oracle = oracle(patterns).unwrap();
        let check = |text: String| {
            for (start, _) in text.char_indices().step_by(3) {
                prop_assert_eq!(
                    tokenize(&text[start..]),
                    oracle(&text[start..]),
                    "{:?} on {:?}",
                    patterns,
                    &text[start..]
                );
            }
            Ok(())
        };
        random::runner(25).run(&random::text(), check).unwrap();
    }
}
