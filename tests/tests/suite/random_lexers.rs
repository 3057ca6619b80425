//! Lexers for random patterns against regex-automata, as tables alone and as generated code.

use grammar_core::interpreter::TablesOnly;
use grammar_core::pack::LexerTable;
use grammar_runtime::__private::{END, Lexer};
use grammar_runtime::{Error, Span, TerminalKind};
use grammar_tests::{random, run};
use proptest::prelude::*;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};
use std::cell::Cell;

/// Each token's pattern and span, and where the first error is, if there is one.
type Pieces = (Vec<(usize, Span)>, Option<usize>);
type Tokenizer = fn(&str) -> Pieces;

fn collect(results: impl Iterator<Item = Result<(usize, Span), usize>>) -> Pieces {
    let mut error = None;
    (
        results.map_while(|result| result.map_err(|offset| error = Some(offset)).ok()).collect(),
        error,
    )
}

fn pieces<T: TerminalKind>(tokens: impl Iterator<Item = Result<(T, Span), Error<T>>>) -> Pieces {
    collect(tokens.map(|token| {
        token
            .map(|(terminal, span)| (terminal.to_string().parse().unwrap(), span))
            .map_err(|error| error.span().start)
    }))
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

/// The longest match wins, then a literal, then the earlier pattern.
fn oracle(patterns: &[(impl AsRef<str>, bool)]) -> impl Fn(&str) -> Pieces {
    let engine = |pattern: &str| {
        PikeVM::builder()
            .configure(PikeVM::config().match_kind(MatchKind::All))
            .build(pattern)
            .unwrap()
    };
    let engines: Vec<_> =
        patterns.iter().map(|(pattern, is_regex)| (engine(pattern.as_ref()), *is_regex)).collect();
    move |text| {
        let mut caches: Vec<_> = engines.iter().map(|(engine, _)| engine.create_cache()).collect();
        let mut start = 0;
        collect(std::iter::from_fn(|| {
            let input = (start < text.len())
                .then(|| Input::new(text).range(start..).anchored(Anchored::Yes))?;
            let matches = engines.iter().zip(&mut caches).enumerate().filter_map(
                |(index, ((engine, is_regex), cache))| {
                    Some((
                        std::cmp::Reverse(engine.find(cache, input.clone())?.end()),
                        *is_regex,
                        index,
                    ))
                },
            );
            Some(
                matches
                    .min()
                    .map(|(end, _, index)| {
                        (index, Span::new(std::mem::replace(&mut start, end.0), end.0))
                    })
                    .ok_or(start),
            )
        }))
    }
}

#[test]
fn tables_agree_with_regex_automata() {
    let tried = Cell::new(0);
    let check = |(patterns, texts): (Vec<_>, Vec<String>)| {
        let source = run::block(&random::lexer_source(&patterns));
        if source.has_errors() {
            return Ok(());
        }
        let (table, oracle) =
            (LexerTable::new(source.block().unwrap().lexer.as_ref().unwrap()), oracle(&patterns));
        for text in texts {
            let found = table.view(|table| {
                let mut lexer = Lexer::<TablesOnly<str>>::new(table, &text);
                let tokens = std::iter::repeat_with(|| lexer.next_token())
                    .take_while(|token| !token.is_ok_and(|token| token.terminal == END));
                collect(tokens.map(|token| {
                    token
                        .map(|token| (usize::from(token.terminal) - 2, token.span))
                        .map_err(|(_, span)| span.start)
                }))
            });
            prop_assert_eq!(found, oracle(&text), "on {:?}", text);
        }
        tried.set(tried.get() + 1);
        Ok(())
    };
    // The last pattern takes any character, so that lexing goes on to the end in half the cases.
    let patterns = (random::patterns(), any::<bool>()).prop_map(|(mut patterns, takes_all)| {
        patterns.extend(takes_all.then(|| ("(?s:.)".into(), true)));
        patterns
    });
    random::runner(300)
        .run(&(patterns, proptest::collection::vec(random::text(), 10)), check)
        .unwrap();
    assert!(tried.get() >= 80, "too few sets of patterns were valid: {tried:?}");
}

#[test]
fn generated_scanners_agree_with_regex_automata() {
    for (patterns, tokenize) in LEXERS {
        let oracle = oracle(patterns);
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
