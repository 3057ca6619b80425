//! A stretch of a parse, and the state in which it starts.

use super::language::Language;
use super::watch::{Call, Log, Watched};
use crate::automaton::{Automaton, State};
use crate::lex::{Lexer, Saved, Scanner};
use crate::recover::Resumption;
use crate::span::Span;
use crate::token::{END, TerminalIndex, Token};
use alloc::{boxed::Box, rc::Rc, vec::Vec};

/// All that decides how a parse goes on from between two tokens. It holds no offset.
#[derive(Clone, PartialEq)]
pub(super) struct Entry<User> {
    pub(super) state: State,
    pub(super) stack: Box<[State]>,
    /// How many symbols are on the stack, and how many brackets are open.
    pub(super) depth: usize,
    pub(super) brackets: usize,
    pub(super) previous: TerminalIndex,
    pub(super) lexer: Saved,
    /// What the grammar's `scan` functions remember.
    pub(super) user: User,
}

/// What each edit looks at for every segment. The rest is boxed, to keep that quick.
#[derive(Clone)]
pub(super) struct Segment<User> {
    /// The end of the last token before it.
    pub(super) start: usize,
    /// The number of tokens before it, and of chunks.
    pub(super) index: usize,
    pub(super) chunk: usize,
    /// How many bytes from `start` on it depends on.
    pub(super) looked: usize,
    /// How many of the brackets that are open at its end were opened before it.
    pub(super) kept_brackets: usize,
    pub(super) is_dirty: bool,
    pub(super) has_calls: bool,
    pub(super) details: Box<Details<User>>,
}

#[derive(Clone)]
pub(super) struct Details<User> {
    /// The first segment has none.
    pub(super) entry: Option<Entry<User>>,
    /// The other brackets that are open at its end, counted from its start.
    pub(super) opened: Box<[Token]>,
    pub(super) calls: Box<[Call<User>]>,
}

impl<User: Clone> Segment<User> {
    /// A segment that has not been parsed yet.
    pub(super) fn new(
        start: usize,
        index: usize,
        chunk: usize,
        entry: Option<Entry<User>>,
    ) -> Self {
        let details = Details { entry, opened: Box::default(), calls: Box::default() }.into();
        Self {
            start,
            index,
            chunk,
            looked: usize::MAX,
            kept_brackets: 0,
            is_dirty: true,
            has_calls: false,
            details,
        }
    }

    /// The same start, to be parsed again.
    pub(super) fn emptied(&self) -> Self {
        Self::new(self.start, self.index, self.chunk, self.details.entry.clone())
    }

    /// Where its parse starts, given the brackets that are open there.
    pub(super) fn resumption<'a, 't, 'input, S: Scanner<State = User>, A: Automaton>(
        &'a self,
        language: &Language<'t, S, A>,
        text: &'input S::Input,
        openers: &'a [Token],
        log: Option<&Rc<Log<User>>>,
    ) -> Resumption<'a, Lexer<'t, 'input, Watched<S>>> {
        let entry = self.details.entry.as_ref();
        let first_state = language.syntax.automaton.start(language.settings.entry);
        Resumption {
            source: language.lexer(
                text,
                entry.map(|entry| (self.start, &entry.lexer, &entry.user)),
                log,
            ),
            index: self.index,
            end: self.start,
            state: entry.map_or(first_state, |entry| entry.state),
            stack: entry.map_or(&[], |entry| &entry.stack),
            depth: entry.map_or(0, |entry| entry.depth),
            previous: entry.map_or(END, |entry| entry.previous),
            openers,
        }
    }
}

/// The brackets that are open at the start of the first of `segments`, which go backwards from it.
pub(super) fn openers<'a, User: 'a>(
    mut segments: impl Iterator<Item = &'a Segment<User>>,
) -> Vec<Token> {
    let entry = segments.next().and_then(|segment| segment.details.entry.as_ref());
    let mut missing = entry.map_or(0, |entry| entry.brackets);
    let mut openers = Vec::with_capacity(missing);
    while missing > 0
        && let Some(segment) = segments.find(|segment| segment.kept_brackets < missing)
    {
        let own = segment.details.opened[..missing - segment.kept_brackets].iter().rev();
        openers.extend(own.map(|&Token { terminal, span }| Token {
            terminal,
            span: Span::new(segment.start + span.start, segment.start + span.end),
        }));
        missing = segment.kept_brackets;
    }
    openers.reverse();
    openers
}
