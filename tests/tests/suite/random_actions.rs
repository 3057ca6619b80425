//! Random grammars through the macro itself: values, spans and the order of actions.
//!
//! Each runs under two algorithms, on text and on `extern` tokens, by `parse`, `push` and `recover`.

use grammar_runtime::{Error, ErrorKind, Event, NodeKind, Recovered, Span, TerminalKind};
use grammar_tests::random::LETTERS;
use std::fmt::Debug;

/// What the actions were given, in the order that they ran.
#[derive(Debug, Default, PartialEq)]
pub struct Log(Vec<Call>);

#[derive(Debug, PartialEq)]
struct Call {
    rule: &'static str,
    span: Span,
    values: String,
    spans: Vec<Span>,
}

impl Log {
    fn add(
        &mut self,
        rule: &'static str,
        span: Span,
        values: &[&dyn Debug],
        spans: &[Span],
    ) -> usize {
        self.0.push(Call { rule, span, values: format!("{values:?}"), spans: spans.to_vec() });
        self.0.len() - 1
    }
}

/// An error's kind and span, what it found, and what it expected.
type Told = (ErrorKind, Span, Option<String>, Vec<String>);

fn told<T: TerminalKind>(error: Error<T>) -> Told {
    (
        error.kind(),
        error.span(),
        error.found().map(|found| found.to_string()),
        crate::expected(&error),
    )
}

/// The calls that `run` makes on the way to its value, which is the number of the last.
fn logged<T: TerminalKind>(
    run: impl FnOnce(&mut Log) -> Result<usize, Error<T>>,
) -> Result<Log, Told> {
    let mut log = Log::default();
    assert_eq!(run(&mut log).map_err(told)?, log.0.len() - 1);
    Ok(log)
}

fn first_error<T: TerminalKind>(recovered: Recovered<usize, Error<T>>) -> Result<usize, Error<T>> {
    recovered.errors.into_iter().next().map_or_else(|| Ok(recovered.value.unwrap()), Err)
}

/// The log, and each rule of the tree in postorder with its span; or the error.
type Runner = fn(&str) -> Result<(Log, Vec<(String, Span)>), Told>;
type External = fn(&str) -> Result<Log, Told>;

macro_rules! external {
    ($module:ident $($recover:ident)?) => {
        |input| {
            let letters = input.char_indices().filter(|(_, letter)| *letter != ' ');
            let tokens = letters.map(|(at, letter)| ((letter, &input[at..=at]), at..at + 1));
            let parsed = logged(|log| $module::parse(tokens.clone(), log));
            let pushed = logged(|log| {
                let mut parser = $module::Grammar::r0(log).push();
                tokens.clone().try_for_each(|(token, span)| parser.feed(token, span))?;
                parser.finish()
            });
            assert_eq!(pushed, parsed, "on {input:?}");
            $(assert_eq!(logged(|log| first_error($module::Grammar::r0(log).$recover(tokens))), parsed);)?
            parsed
        }
    };
}

macro_rules! runner {
    ($module:ident $($recover:ident)?) => {
        |input| {
            let parsed = logged(|log| $module::parse(input, log));
            let pushed = logged(|log| {
                let mut parser = $module::Grammar::r0(log).push();
                for (terminal, span) in $module::Terminal::tokenize(input).map(Result::unwrap) {
                    parser.feed(terminal, &input[span.range()], span)?;
                }
                parser.finish()
            });
            assert_eq!(pushed, parsed, "on {input:?}");
            $(assert_eq!(logged(|log| first_error($module::Grammar::r0(log).$recover(input))), parsed);)?
            let log = parsed?;
            let tree = $module::Grammar::r0(&mut Log::default()).tree(input).unwrap();
            let rules = tree.root().walk().filter_map(|event| match event {
                Event::Leave(node) => {
                    if let NodeKind::Rule(name) = node.kind() {
                        Some((name.to_owned(), node.span()))
                    } else {
                        None
                    }
                }
                Event::Enter(_) => None,
            });
            Ok((log, rules.collect()))
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

#[test]
fn every_way_runs_the_same_actions_in_order_with_the_spans_of_the_tree() {
    let mut accepted = 0;
    for (source, [lalr, ll], external) in GRAMMARS {
        let mut inputs = vec![String::new()];
        while let Some(input) = &inputs.pop() {
            let result = lalr(input);
            // All inputs of up to six letters, but with no more than one letter after an error.
            if input.len() < 11
                && result.as_ref().err().is_none_or(|error| error.1.end == input.len())
            {
                inputs.extend(
                    LETTERS.map(|letter| format!("{input} {letter}").trim_start().to_owned()),
                );
            }
            assert_eq!(result, ll(input), "{source}\non {input:?}");
            let log = result.as_ref().map(|(log, _)| log);
            assert_eq!(log, external(input).as_ref(), "{source}\non {input:?}");
            let Ok((Log(calls), rules)) = result else { continue };
            let logged: Vec<_> =
                calls.iter().map(|call| (call.rule.to_owned(), call.span)).collect();
            assert_eq!(logged, rules, "{source}\non {input:?}");
            for span in calls.iter().flat_map(|call| &call.spans) {
                let (before, text) = (&input[..span.start], &input[span.range()]);
                let is_right =
                    if text.is_empty() { !before.ends_with(' ') } else { text == text.trim() };
                assert!(is_right, "{span} in {source}\non {input:?}");
            }
            accepted += 1;
        }
    }
    assert!(accepted > 200, "only {accepted} inputs were valid");
}
