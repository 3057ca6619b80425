//! From the input to terminals: by the grammar's lexer, or by their spellings.

use super::spellings::Spellings;
use crate::arguments::ParseArguments;
use crate::read::{self, Source};
use crate::{Failure, output};
use grammar_core::cfg::TerminalId;
use grammar_core::interpreter::{AnyTable, Capacity, TablesOnly};
use grammar_core::pack::LexerTable;
use grammar_core::util::Id;
use grammar_runtime::__private::{
    self as runtime, Automaton, CanTake, Cause, END, Lexer, Listed, Read, Settings, Silent,
    Source as _, Speculation, Syntax,
};
use grammar_runtime::Span;
use std::convert::Infallible;

/// The most bytes in an input.
const MAX_INPUT_BYTES: u64 = 64 << 20;

/// A parser, and the number of its entry point.
pub(crate) type Parser<'a> = (&'a Syntax<'a, AnyTable<'a>>, usize);

/// A terminal, or why some text is none, and where.
#[derive(Clone)]
pub(crate) struct InputToken {
    pub(super) read: Result<u16, Cause<Infallible, Infallible>>,
    pub(super) span: Span,
}

impl InputToken {
    pub(super) fn read(&self) -> Read<(), Infallible> {
        Read::new(self.read.clone().map(|terminal| (terminal, ())), self.span)
    }

    pub(crate) fn terminal(&self) -> Option<TerminalId> {
        self.read.as_ref().ok().map(|&terminal| TerminalId::new(terminal.into()))
    }
}

/// `tokens`, which end with the end of input, as a source.
pub(crate) fn replayed(
    tokens: &[InputToken],
) -> impl runtime::Source<Value = (), Error = Infallible> + Clone {
    Listed::new(tokens.iter().chain(tokens.last().into_iter().cycle()).map(InputToken::read))
}

#[derive(Clone)]
pub(super) struct Input {
    /// The file's name, if it is one.
    pub(super) name: Option<String>,
    pub(super) bytes: Vec<u8>,
    pub(super) tokens: Vec<InputToken>,
}

impl Input {
    /// The input, with each soft keyword before the first error as what the parser takes it for.
    pub(super) fn settled(mut self, syntax: &Syntax<'_, AnyTable<'_>>, entry: usize) -> Self {
        let mut taken = Vec::new();
        _ = started((syntax, entry)).run(&mut replayed(&self.tokens), drop, &mut Silent, |token| {
            taken.push(token.terminal)
        });
        for (token, terminal) in self.tokens.iter_mut().zip(taken) {
            token.read = Ok(terminal);
        }
        self
    }

    /// The input from token `position` on, cut short.
    pub(super) fn remaining(&self, position: usize) -> String {
        const MOST: usize = 16;
        let text = |token: &InputToken| {
            if token.read == Ok(END) {
                "$".into()
            } else if token.span.is_empty() {
                "ε".into()
            } else {
                String::from_utf8_lossy(&self.bytes[token.span.range()]).replace('\n', "\\n")
            }
        };
        let rest = &self.tokens[position.min(self.tokens.len() - 1)..];
        rest.iter()
            .take(MOST)
            .map(text)
            .chain((rest.len() > MOST).then(|| "…".into()))
            .collect::<Vec<String>>()
            .join(" ")
    }
}

pub(crate) enum Reader {
    Text(LexerTable),
    Bytes(LexerTable),
    /// Every spelling of each terminal, and whether to say why names are read.
    Names(Spellings, bool),
}

impl Reader {
    pub(crate) fn new(source: &Source) -> Result<Self, Failure> {
        let cfg = source.written()?;
        match source.block() {
            Some(_) if source.has_errors() => Err(source.give_up()),
            Some(block) => {
                Ok(match block.lexer.as_ref().filter(|_| block.lowered.functions.is_empty()) {
                    Some(lexer) if lexer.bytes => Self::Bytes(LexerTable::new(lexer)),
                    Some(lexer) => Self::Text(LexerTable::new(lexer)),
                    None => Self::Names(Spellings::new(source, cfg), true),
                })
            }
            None => Ok(Self::Names(Spellings::new(source, cfg), false)),
        }
    }

    pub(crate) fn lexes(&self) -> bool {
        !matches!(self, Self::Names(..))
    }

    /// The input, still without its tokens.
    pub(super) fn read(&self, arguments: &ParseArguments) -> Result<Input, Failure> {
        if let Self::Names(_, true) = self {
            output::note(
                "this grammar needs Rust code to lex (`with`, `scan` or `extern`), so the input is read as names of terminals, separated by spaces",
            );
        }
        let name = arguments
            .input
            .as_ref()
            .map(|path| path.display().to_string())
            .filter(|name| name != "-");
        let mut bytes = match (&arguments.input, &arguments.text) {
            (Some(path), _) => read::read_bytes(path, MAX_INPUT_BYTES)?,
            (None, text) => text.clone().unwrap_or_default().into_bytes(),
        };
        if !matches!(self, Self::Bytes(_)) {
            let shown = name.as_deref().unwrap_or("the input");
            let decoded = read::decode(shown, bytes)?;
            if let Some(line) = decoded.guessed_line {
                return Err(Failure::Fault(format!(
                    "{shown} is not UTF-8 (see line {line}); save it as UTF-8"
                )));
            }
            bytes = decoded.text.into_bytes();
        }
        Ok(Input { tokens: Vec::new(), name, bytes })
    }

    /// The tokens of `bytes`, which are UTF-8 unless the grammar reads bytes.
    ///
    /// Up to its first error, `parser` says where `#[contextual]` tokens exist.
    pub(crate) fn lexemes(&self, bytes: &[u8], parser: Option<Parser<'_>>) -> Vec<InputToken> {
        let text = std::str::from_utf8(bytes).unwrap_or_default();
        let mut tokens = match self {
            Self::Text(table) => lexed(table, text, parser),
            Self::Bytes(table) => lexed(table, bytes, parser),
            Self::Names(names, _) => spelled(names, text, parser),
        };
        tokens.push(InputToken { read: Ok(END), span: Span::new(bytes.len(), bytes.len()) });
        tokens
    }
}

fn started((syntax, entry): Parser<'_>) -> Speculation<'_, AnyTable<'_>, Capacity> {
    Speculation::new(syntax, syntax.automaton.start(entry), &[], Settings::new(entry).max_depth)
}

/// A lexer that keeps its tokens, the end of input apart.
struct Recording<'a, I: grammar_runtime::Input + ?Sized> {
    lexer: Lexer<'a, 'a, TablesOnly<I>>,
    tokens: Vec<InputToken>,
}

impl<I: grammar_runtime::Input + ?Sized> runtime::Source for Recording<'_, I> {
    type Value = Span;
    type Error = Infallible;

    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Span, Infallible>> {
        let next = self.lexer.next(can_take)?;
        if next.token.terminal != END {
            let read = next.value.clone().map(|_| next.token.terminal);
            self.tokens.push(InputToken { read, span: next.token.span });
        }
        Some(next)
    }
}

fn lexed<I: grammar_runtime::Input + ?Sized>(
    table: &LexerTable,
    input: &I,
    parser: Option<Parser<'_>>,
) -> Vec<InputToken> {
    table.view(|table| {
        let mut source = Recording { lexer: Lexer::new(table, input), tokens: Vec::new() };
        if let Some(parser) = parser.filter(|_| table.conditions.is_some()) {
            _ = started(parser).run(&mut source, drop, &mut Silent, drop);
        }
        while source.next(|_| true).is_some_and(|read| read.token.terminal != END) {}
        source.tokens
    })
}

/// A source of terminals by their spellings, which keeps its tokens.
struct Speller<'a> {
    spellings: &'a Spellings,
    text: &'a str,
    tokens: Vec<InputToken>,
}

impl runtime::Source for Speller<'_> {
    type Value = ();
    type Error = Infallible;

    fn next(&mut self, can_take: impl CanTake) -> Option<Read<(), Infallible>> {
        let offset = self.tokens.last().map_or(0, |last| last.span.end);
        self.tokens.push(self.spellings.token(self.text, offset, can_take)?);
        self.tokens.last().map(InputToken::read)
    }
}

fn spelled(spellings: &Spellings, text: &str, parser: Option<Parser<'_>>) -> Vec<InputToken> {
    let mut source = Speller { spellings, text, tokens: Vec::new() };
    if let Some(parser) = parser.filter(|_| spellings.needs_parser()) {
        _ = started(parser).run(&mut source, drop, &mut Silent, drop);
        if spellings
            .token(text, source.tokens.last().map_or(0, |last| last.span.end), |_| false)
            .is_none()
        {
            return source.tokens;
        }
    }
    while source.next(|_| true).is_some() {}
    source.tokens
}
