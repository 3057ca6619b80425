//! Random grammars through the macro itself: values, spans and the order of actions.

use crate::random_parsers::strings;
use grammar_runtime::{Event, NodeKind, Span};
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

/// The log, and each rule of the tree in postorder with its span; or where the error is.
type Runner = fn(&str) -> Result<(Log, Vec<(String, Span)>), Span>;

macro_rules! runner {
    ($module:ident) => {
        |input| {
            let mut log = Log::default();
            let value = $module::parse(input, &mut log).map_err(|error| error.span())?;
            assert_eq!(value, log.0.len() - 1);
            let mut pushed = Log::default();
            let mut parser = $module::Grammar::r0(&mut pushed).push();
            for (terminal, span) in $module::Terminal::tokenize(input).map(Result::unwrap) {
                parser.feed(terminal, &input[span.range()], span).unwrap();
            }
            assert_eq!(parser.finish().unwrap(), value);
            assert_eq!(pushed, log);
            let tree = $module::Grammar::r0(&mut pushed).tree(input).unwrap();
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
fn both_families_run_the_same_actions_in_order_with_the_spans_of_the_tree() {
    let inputs: Vec<String> = strings(6)
        .iter()
        .map(|letters| letters.chars().map(String::from).collect::<Vec<_>>().join(" "))
        .collect();
    let mut accepted = 0;
    for (source, [lalr, ll]) in GRAMMARS {
        for input in &inputs {
            let result = lalr(input);
            assert_eq!(result, ll(input), "{source}\non {input:?}");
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
