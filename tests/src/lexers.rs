//! Cutting text into tokens by our tables, and by regex-automata to check them against.

use grammar_cli::read::Source;
use grammar_core::interpreter::TablesOnly;
use grammar_core::pack::LexerTable;
use grammar_runtime::__private::{END, Lexer, NONE};
use grammar_runtime::Span;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

/// Each token's pattern and span, and where the first error is, if there is one.
pub type Pieces = (Vec<(usize, Span)>, Option<usize>);

pub fn collect(results: impl Iterator<Item = Result<(usize, Span), usize>>) -> Pieces {
    let mut error = None;
    (
        results.map_while(|result| result.map_err(|offset| error = Some(offset)).ok()).collect(),
        error,
    )
}

/// The lexer of a block from [`lexer_source`](crate::random::lexer_source).
pub fn by_tables(source: &Source) -> impl Fn(&str) -> Pieces + use<> {
    let table = LexerTable::new(source.block().unwrap().lexer.as_ref().unwrap());
    move |text| {
        table.view(|table| {
            let mut lexer = Lexer::<TablesOnly<str>>::new(table, text);
            let tokens = std::iter::repeat_with(|| lexer.next_token())
                .take_while(|token| token.terminal != END);
            collect(tokens.map(|token| match token.terminal {
                NONE => Err(token.span.start),
                terminal => Ok((usize::from(terminal) - 2, token.span)),
            }))
        })
    }
}

/// The longest match wins, then a literal, then the earlier pattern. `None` if a pattern is refused.
pub fn oracle<S: AsRef<str>>(patterns: &[(S, bool)]) -> Option<impl Fn(&str) -> Pieces + use<S>> {
    let engine = |pattern: &str| {
        PikeVM::builder().configure(PikeVM::config().match_kind(MatchKind::All)).build(pattern).ok()
    };
    let engines: Vec<_> = patterns
        .iter()
        .map(|(pattern, is_regex)| Some((engine(pattern.as_ref())?, *is_regex)))
        .collect::<Option<_>>()?;
    Some(move |text: &str| {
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
    })
}
