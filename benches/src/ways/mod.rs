//! Every public way to run our parser, on valid Lua.

mod course;
mod grammars;
mod outline;

use crate::timing::Job;
use course::Course;
use grammar_runtime::{Recovered, Span};
use outline::outline;
use std::fmt::Debug;
use std::ops::Range;

pub struct Way<'a> {
    pub name: &'static str,
    /// The name of the way that this one is compared with.
    pub baseline: &'static str,
    pub job: Job<'a>,
}

const PARSE: &str = "`parse`";
const EXTERN_PARSE: &str = "`parse`, extern";
const ERROR_PARSE: &str = "`parse`, with `error`";

/// The ways to run one set of [`grammars`], after checking that they agree on `$files`.
///
/// It is a macro because each grammar has types of its own, and only one of the two has a context.
macro_rules! ways {
    ($files:ident, $grammars:ident, |$nodes:pat_param| block $context:tt) => {{
        use grammars::$grammars::{external, lexer, ll1, plain, with_error};
        let tokens = |text| with_text(lexer::Terminal::tokenize(text), text);

        let values = Course::new($files, |text, $nodes| plain::Grammar::block $context.parse(text).unwrap());
        let trees = Course::new($files, |text, $nodes| outline(&plain::Grammar::block $context.tree(text).unwrap()));
        vec![
            values.way(PARSE, PARSE, |text, $nodes| plain::Grammar::block $context.parse(text).unwrap()),
            values.way("`parse`, ll1", PARSE, |text, $nodes| ll1::Grammar::block $context.parse(text).unwrap()),
            values.way(EXTERN_PARSE, PARSE, move |text, $nodes| {
                external::Grammar::block $context.parse(tokens(text)).unwrap()
            }),
            values.way("`parse_prefix`", PARSE, |text, $nodes| {
                plain::Grammar::block $context.parse_prefix(text).unwrap().0
            }),
            values.way("`parse_prefix`, extern", EXTERN_PARSE, move |text, $nodes| {
                external::Grammar::block $context.parse_prefix(tokens(text)).unwrap().0
            }),
            values.way("`push`", PARSE, |text, $nodes| {
                let mut parser = plain::Grammar::block $context.push();
                for token in plain::Terminal::tokenize(text) {
                    let (terminal, span) = token.unwrap();
                    parser.feed(terminal, &text[span.range()], span).unwrap();
                }
                parser.finish().unwrap()
            }),
            values.way("`push`, extern", PARSE, move |text, $nodes| {
                let mut parser = external::Grammar::block $context.push();
                for (token, span) in tokens(text) {
                    parser.feed(token, span).unwrap();
                }
                parser.finish().unwrap()
            }),
            values.way("`recover`", PARSE, |text, $nodes| {
                faultless(plain::Grammar::block $context.recover(text))
            }),
            values.way("`recover_with`", PARSE, |text, $nodes| {
                plain::Grammar::block $context.recover_with(text, refuse).unwrap()
            }),
            values.way(ERROR_PARSE, PARSE, |text, $nodes| {
                with_error::Grammar::block $context.parse(text).unwrap()
            }),
            values.way("`recover`, with `error`", ERROR_PARSE, |text, $nodes| {
                faultless(with_error::Grammar::block $context.recover(text))
            }),
            values.way("`recover`, extern", EXTERN_PARSE, move |text, $nodes| {
                faultless(external::Grammar::block $context.recover(tokens(text)))
            }),
            values.way("`recover_with`, extern", EXTERN_PARSE, move |text, $nodes| {
                external::Grammar::block $context.recover_with(tokens(text), refuse).unwrap()
            }),
            trees.tree_way("`tree`", |text, $nodes| plain::Grammar::block $context.tree(text).unwrap()),
            trees.tree_way("`recover_tree`", |text, $nodes| {
                faultless_tree(plain::Grammar::block $context.recover_tree(text))
            }),
            trees.tree_way("`tree`, extern", move |text, $nodes| {
                external::Grammar::block $context.tree(tokens(text)).unwrap()
            }),
            trees.tree_way("`recover_tree`, extern", move |text, $nodes| {
                faultless_tree(external::Grammar::block $context.recover_tree(tokens(text)))
            }),
        ]
    }};
}

/// `Terminal::tokenize` as the lexer of an `extern` grammar: each terminal with its text.
fn with_text<Terminal>(
    tokens: impl Iterator<Item = Result<(Terminal, Span), impl Debug>> + Clone,
    text: &str,
) -> impl Iterator<Item = ((Terminal, &str), Range<usize>)> + Clone {
    tokens.map(move |token| {
        let (terminal, span) = token.expect("the input is valid");
        ((terminal, &text[span.range()]), span.range())
    })
}

/// The ways to count the nodes.
pub fn counting(files: &[String]) -> Vec<Way<'_>> {
    ways!(files, counting, |nodes| block(nodes))
}

/// The ways to build the example's typed tree.
pub fn typed(files: &[String]) -> Vec<Way<'_>> {
    ways!(files, typed, |_| block())
}

/// The value of a parse that must have met no error.
pub fn faultless<T, E>(recovered: Recovered<T, E>) -> T {
    assert!(recovered.errors.is_empty(), "the input is valid");
    recovered.value.unwrap()
}

fn faultless_tree<T, E>((tree, errors): (T, Vec<E>)) -> T {
    assert!(errors.is_empty(), "the input is valid");
    tree
}

fn refuse(error: impl Debug) {
    panic!("the input is valid, but gave {error:?}");
}
