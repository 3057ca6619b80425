//! Lexers for random patterns against regex-automata, as tables alone and as generated code.

use grammar_runtime::__private::{Lexicon, Scanner};
use grammar_tests::lexer_cases::Case;
use grammar_tests::lexers::{Pieces, by_tables, oracle, pieces};
use grammar_tests::{random, run};
use proptest::prelude::*;
use proptest::{collection, sample};
use std::cell::{Cell, RefCell};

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
    random::runner(300).run(&(patterns, collection::vec(random::text(), 10)), check).unwrap();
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

/// Checks cases of the `lexer` fuzz target, and gives every name of a token that came up.
fn cases_agree_on(
    lines: impl Strategy<Value = String>,
    text: impl Strategy<Value = String>,
) -> Vec<String> {
    let names = RefCell::new(Vec::new());
    let check = |(lines, texts): (String, Vec<String>)| {
        let Some(case) = Case::new(&lines) else { return Ok(()) };
        for text in texts {
            let Some(expected) = case.naively(&text) else { continue };
            prop_assert_eq!(&case.by_tables(&text), &expected, "on {:?}", text);
            names.borrow_mut().extend(expected.0.into_iter().map(|(name, _)| name));
        }
        Ok(())
    };
    random::runner(100).run(&(lines, collection::vec(text, 10)), check).unwrap();
    names.take()
}

#[test]
fn modes_scan_and_fragments_agree_with_trying_each_pattern() {
    let flags = sample::select(&["", "!", "!", ">", "~", "%!", "@", "@!", "@<", "@>", "@!<"][..]);
    let lines = (random::patterns(), collection::vec(flags, 5)).prop_map(|(patterns, flags)| {
        let tokens =
            patterns.iter().zip(flags).map(|((text, _), flags)| format!("{flags}{text}\n"));
        // The last two take any character, so that lexing goes on to the end.
        format!("=[ab]\n=(?&F0)c|0\n>(?&F1)+\n{}(?s:.)\n@(?s:.)", tokens.collect::<String>())
    });
    let names = cases_agree_on(lines, random::text());
    assert!(names.iter().filter(|name| *name == "T0").count() > 100);
}

#[test]
fn a_layout_agrees_with_taking_a_line_at_a_time() {
    let tokens = &["a", "[ab]+", "!b+", "%ab", "a\\nb", ">c", "@<c", "@[ab]"][..];
    let lines = sample::subsequence(tokens, 2..8);
    let lines = lines.prop_map(|lines| format!("layout\n{}\n[abc]", lines.join("\n")));
    let indents =
        sample::select(&["", "", "  ", "  ", "  ", "    ", "    ", " ", "\t", "  \t"][..]);
    let bodies = sample::select(&["", "a", "ab b", "a(", ")", "(b) c", "# a", "b # (", "a\nb"][..]);
    let ends = sample::select(&["\n", "\n", "\n", "\r\n", "\r", ""][..]);
    let text = collection::vec((indents, bodies, ends), 0..10).prop_map(|lines| {
        lines.into_iter().flat_map(|(indent, body, end)| [indent, body, end]).collect()
    });
    let names = cases_agree_on(lines, text);
    assert!(names.iter().filter(|name| *name == "DEDENT").count() > 100);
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
