//! Cutting text into tokens by our tables, and by regex-automata to check them against.

use crate::random::CONTEXTUAL;
use grammar_cli::read::Source;
use grammar_core::interpreter::TablesOnly;
use grammar_core::pack::LexerTable;
use grammar_runtime::__private::{self as runtime, END, Lexer, NONE, Scanner};
use grammar_runtime::Span;
use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::ast::{self, Ast};
use std::cell::RefCell;
use std::cmp::Reverse;
use std::ops::Range;

/// Each token's pattern and span, and where the first error is, if there is one.
pub type Pieces = (Vec<(usize, Span)>, Option<usize>);

fn collect(results: impl Iterator<Item = Result<(usize, Span), usize>>) -> Pieces {
    let mut error = None;
    (
        results.map_while(|result| result.map_err(|offset| error = Some(offset)).ok()).collect(),
        error,
    )
}

/// The lexer of a block from [`lexer_source`](crate::random::lexer_source).
pub fn by_tables(source: &Source) -> impl Fn(&str) -> Pieces + use<> {
    let table = LexerTable::new(source.block().unwrap().lexer.as_ref().unwrap());
    move |text| table.view(|table| pieces::<TablesOnly<str>>(table, text))
}

/// Stands in for a parser: whether it can take this pattern's token after so many others.
pub(crate) fn can_take(pattern: usize, before: usize) -> bool {
    !(pattern + before).is_multiple_of(3)
}

pub fn pieces<S: Scanner<Input = str>>(table: &runtime::LexerTable<'_>, text: &str) -> Pieces {
    let mut lexer = Lexer::<S>::new(table, text);
    let pattern = |terminal| usize::from(terminal) - 2;
    let tokens = (0..).map(|before| lexer.next_token(|next| can_take(pattern(next), before)));
    collect(tokens.take_while(|token| token.terminal != END).map(|token| match token.terminal {
        NONE => Err(token.span.start),
        terminal => Ok((pattern(terminal), token.span)),
    }))
}

struct Engine(PikeVM, RefCell<Cache>);

impl Engine {
    fn new(pattern: &str) -> Option<Self> {
        let config = PikeVM::config().match_kind(MatchKind::All);
        let machine = PikeVM::builder().configure(config).build(pattern).ok()?;
        let cache = machine.create_cache().into();
        Some(Self(machine, cache))
    }

    /// The end of the longest match within `range` that starts where that does.
    fn longest(&self, text: &str, range: Range<usize>) -> Option<usize> {
        let input = Input::new(text).range(range).anchored(Anchored::Yes);
        self.0.find(&mut self.1.borrow_mut(), input).map(|found| found.end())
    }
}

/// One pattern, for a lexer that tries each in turn.
pub(crate) struct Naive {
    body: Engine,
    /// The look-ahead at its end, and whether that must match.
    ahead: Option<(Engine, bool)>,
    is_contextual: bool,
}

impl Naive {
    /// regex-automata knows every assertion but a look-ahead, which is taken off the end.
    pub(crate) fn new(pattern: &str) -> Option<Self> {
        let engine = Engine::new;
        let is_contextual = pattern.starts_with(CONTEXTUAL);
        let pattern = &pattern[usize::from(is_contextual)..];
        if let Some(body) = engine(pattern) {
            return Some(Self { body, ahead: None, is_contextual });
        }
        let (body, ahead) = pattern.split_at(pattern.rfind("(?=").max(pattern.rfind("(?!"))?);
        // A choice or a flag outside all groups would reach into the look-ahead.
        let reaches = match ast::parse::Parser::new().parse(body).ok()? {
            Ast::Concat(ref parts) => parts.asts.iter().any(|part| matches!(part, Ast::Flags(_))),
            ref other => matches!(other, Ast::Alternation(_) | Ast::Flags(_)),
        };
        let inner = engine(ahead[3..].strip_suffix(')').filter(|_| !reaches)?)?;
        Some(Self {
            body: engine(body)?,
            ahead: Some((inner, ahead.starts_with("(?="))),
            is_contextual,
        })
    }

    /// The end of its longest match at `start`.
    pub(crate) fn longest(&self, text: &str, start: usize) -> Option<usize> {
        self.ends(text, start).next()
    }

    /// The ends of all its matches at `start`, the last first.
    pub(crate) fn ends(&self, text: &str, start: usize) -> impl Iterator<Item = usize> {
        let find = move |engine: &Engine, range| engine.longest(text, range);
        let shorter = move |&end: &usize| {
            find(&self.body, start..end.checked_sub(1).filter(|&end| end > start)?)
        };
        std::iter::successors(find(&self.body, start..text.len()), shorter).filter(move |&end| {
            self.ahead.iter().all(|(ahead, must)| find(ahead, end..text.len()).is_some() == *must)
        })
    }
}

/// The longest match wins, then a literal, then the earlier pattern. `None` if a pattern is refused.
pub fn oracle<S: AsRef<str>>(patterns: &[(S, bool)]) -> Option<impl Fn(&str) -> Pieces + use<S>> {
    let each =
        patterns.iter().map(|(text, is_regex)| Some((Naive::new(text.as_ref())?, *is_regex)));
    let patterns: Vec<_> = each.collect::<Option<_>>()?;
    Some(move |text: &str| {
        let mut start = 0;
        collect((0..).map_while(|before| {
            let matches = patterns.iter().enumerate().filter_map(|(index, (naive, is_regex))| {
                let exists = !naive.is_contextual || can_take(index, before);
                Some((Reverse(naive.longest(text, start).filter(|_| exists)?), *is_regex, index))
            });
            let best = (start < text.len()).then(|| matches.min())?;
            let token = |(Reverse(end), _, index)| {
                (index, Span::new(std::mem::replace(&mut start, end), end))
            };
            Some(best.map(token).ok_or(start))
        }))
    })
}
