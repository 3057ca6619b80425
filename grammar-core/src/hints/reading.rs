//! Running the parser on an example.

use crate::Block;
use crate::interpreter::{Capacity, Interpreter, Set, TablesOnly};
use crate::pack::LexerTable;
use crate::surface::Example;
use crate::util::CollectVec;
use grammar_runtime::__private::{CanTake, Diagnosis, END, NONE, TerminalIndex, Token};
use grammar_runtime::__private::{Lexer, Listed, Parse, Read, Settings, Silent, Source};
use grammar_runtime::{Input, Span};
use std::convert::Infallible;

pub(super) struct Reader<'a> {
    pub(super) block: &'a Block,
    pub(super) interpreter: &'a Interpreter,
    pub(super) lexer: Option<LexerTable>,
}

/// What the parser made of an example.
pub(super) struct Reading {
    /// All of its terminals, but for what a layout adds at its end.
    pub(super) terminals: Vec<TerminalIndex>,
    /// How many come before the error.
    pub(super) taken: usize,
    pub(super) error: Option<Diagnosis<Infallible, Infallible, Set>>,
    /// Whether the parser took all of it, if only to want more.
    pub(super) is_prefix: bool,
}

impl Reader<'_> {
    /// Parses `example`, which has this `key` among the lowered ones, unless it is text and has no lexer.
    pub(super) fn read(&self, example: &Example, key: (usize, usize)) -> Option<Reading> {
        let lowered = &self.block.lowered;
        match example {
            Example::Terminals(_) => {
                let terminals = &lowered.hint_terminals[&key];
                let tokens = terminals.iter().enumerate().map(|(at, &terminal)| {
                    Read::new(Ok((terminal.into(), ())), Span::new(at, at + 1))
                });
                Some(self.parse(Listed::new(tokens), terminals.len()))
            }
            Example::Text(text) if lowered.lexer.bytes => self.lex(&text.bytes[..]),
            Example::Text(text) => self.lex(&*String::from_utf8_lossy(&text.bytes)),
        }
    }

    fn lex<I: Input + ?Sized>(&self, text: &I) -> Option<Reading> {
        let len = text.as_bytes().len();
        Some(
            self.lexer
                .as_ref()?
                .view(|table| self.parse(Lexer::<TablesOnly<I>>::new(table, text), len)),
        )
    }

    /// Parses `source`, which ends at the offset `len`.
    fn parse(&self, mut source: impl Source<Error = Infallible>, len: usize) -> Reading {
        let mut tokens = Vec::new();
        let error = self.interpreter.view(|syntax| {
            let recorded = Recorded { source: &mut source, tokens: &mut tokens };
            let parse = Parse::<_, Capacity>::new(syntax, Settings::new(0));
            parse.run_and_diagnose::<_, _, Set>(recorded, &mut Silent, true).err()
        });
        let mut rest = Recorded { source: &mut source, tokens: &mut tokens };
        while rest.next(|_| false).is_some_and(|read| read.token.terminal != END) {}
        tokens.retain(|token| token.span.start < len);
        let fault = error.as_ref().map(|error| error.fault.token);
        let is_before = |token: &&Token| {
            fault.is_none_or(|fault| **token != fault && token.span.start <= fault.span.start)
        };
        Reading {
            terminals: tokens.iter().map(|token| token.terminal).collect_vec(),
            taken: tokens.iter().take_while(is_before).count(),
            error,
            is_prefix: fault.is_none_or(|fault| fault.terminal != NONE && fault.span.start == len),
        }
    }
}

/// A source that keeps a list of what it has given.
struct Recorded<'a, S> {
    source: &'a mut S,
    tokens: &'a mut Vec<Token>,
}

impl<S: Source> Source for Recorded<'_, S> {
    type Value = S::Value;
    type Error = S::Error;

    fn next(&mut self, can_take: impl CanTake) -> Option<Read<S::Value, S::Error>> {
        self.source.next(can_take).inspect(|read| self.tokens.push(read.token))
    }

    fn open_comment(&self, offset: usize) -> Option<Span> {
        self.source.open_comment(offset)
    }
}
