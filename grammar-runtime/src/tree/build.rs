//! Building a tree from shifts and reductions.

use super::node::{Label, Record, Tree};
use crate::automaton::{Halt, Sink};
use crate::drive::Extent;
use crate::stack::Full;
use crate::token::{END, ERROR, NONE, TerminalIndex, Token};
use crate::{input::Input, span::Span, vocabulary::Vocabulary};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The [`Sink`] that builds a [`Tree`]. It never fails, so it fits any error type `E`.
pub struct TreeBuilder<'t, E> {
    vocabulary: &'t Vocabulary<'t>,
    /// In postorder, as parsers finish them.
    nodes: Vec<Record<()>>,
    /// For each symbol on the parser's stack, its first node and its extent.
    symbols: Vec<(usize, Extent)>,
    last_end: usize,
    /// What recovery has left out, in order.
    strays: VecDeque<Span>,
    error: PhantomData<fn() -> E>,
}

impl<'t, E> TreeBuilder<'t, E> {
    /// A builder with no nodes.
    pub fn new(vocabulary: &'t Vocabulary<'t>) -> Self {
        let (nodes, symbols, strays) = Default::default();
        Self { vocabulary, nodes, symbols, last_end: 0, strays, error: PhantomData }
    }

    /// Notes text that recovery has left out. It must come after all such text before it.
    pub(crate) fn leave_out(&mut self, span: Span) {
        self.strays.push_back(span);
    }

    /// Makes all so far the children of `rule`, for a parse that cannot be finished.
    pub(crate) fn wrap_up(&mut self, rule: u16) {
        let extent = self.symbols.drain(..).map(|(_, extent)| extent).reduce(Extent::and);
        let span = extent.map_or(Span::default(), Extent::span);
        self.nodes.push(Record { label: Label::Rule(rule), span, size: self.nodes.len() + 1 });
    }

    /// The tree of an accepted parse of `source`, whose named skips are the `trivia`.
    pub fn finish<T: Copy, I: Input + ?Sized>(
        self,
        source: Option<&'t I>,
        trivia: &[Token],
        terminal: fn(TerminalIndex) -> T,
    ) -> Tree<'t, T, I> {
        let mut writer = Preorder {
            nodes: Vec::with_capacity(self.nodes.len()),
            written: 0,
            strays: self.strays,
            trivia: trivia.iter().map(|token| (terminal(token.terminal), token.span)).collect(),
            has_text: source.is_some(),
        };
        let mut tasks = Vec::from_iter(self.nodes.len().checked_sub(1).map(Task::Enter));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(index) => {
                    let Record { label, span, size } = self.nodes[index];
                    if !writer.nodes.is_empty() {
                        writer.skip_to(span.start);
                    }
                    let label = match label {
                        Label::Token((), index) => Label::Token(terminal(index), index),
                        Label::Rule(rule) => Label::Rule(rule),
                        Label::Trivia(()) | Label::Skipped | Label::Stray => Label::Skipped,
                    };
                    tasks.push(Task::Leave(writer.nodes.len()));
                    writer.add(label, span);
                    // Postorder yields children last first, which is how a stack wants them.
                    let mut end = index;
                    while end + size > index + 1 {
                        tasks.push(Task::Enter(end - 1));
                        end -= self.nodes[end - 1].size;
                    }
                }
                Task::Leave(index) => {
                    if index == 0 {
                        let whole = source.map(|source| Span::new(0, source.as_bytes().len()));
                        writer.nodes[0].span = whole.unwrap_or(writer.nodes[0].span);
                        writer.skip_to(whole.map_or(usize::MAX, |whole| whole.end));
                    }
                    writer.nodes[index].size = writer.nodes.len() - index;
                }
            }
        }
        Tree { nodes: writer.nodes, source, vocabulary: self.vocabulary }
    }
}

enum Task {
    /// Write the node at this place in postorder.
    Enter(usize),
    /// All below the node at this place in preorder has been written.
    Leave(usize),
}

struct Preorder<T> {
    nodes: Vec<Record<T>>,
    /// The offset up to which leaves cover the input.
    written: usize,
    strays: VecDeque<Span>,
    trivia: VecDeque<(T, Span)>,
    has_text: bool,
}

impl<T> Preorder<T> {
    fn add(&mut self, label: Label<T>, span: Span) {
        if !matches!(label, Label::Rule(_)) {
            self.written = span.end;
        }
        self.nodes.push(Record { label, span, size: 1 });
    }

    fn skip_to(&mut self, offset: usize) {
        while let Some(&stray) = self.strays.front().filter(|stray| stray.end <= offset) {
            self.strays.pop_front();
            self.skip_text_to(stray.start);
            self.add(Label::Stray, stray);
        }
        self.skip_text_to(offset);
    }

    fn skip_text_to(&mut self, offset: usize) {
        while self.trivia.front().is_some_and(|(_, span)| span.end <= offset)
            && let Some((terminal, span)) = self.trivia.pop_front()
        {
            // What lies within a stray or an `error` has been written as part of that.
            if span.start >= self.written {
                self.fill_to(span.start);
                self.add(Label::Trivia(terminal), span);
            }
        }
        self.fill_to(offset);
    }

    fn fill_to(&mut self, offset: usize) {
        if self.has_text && offset > self.written {
            self.add(Label::Skipped, Span::new(self.written, offset));
        }
    }
}

impl<K, E> Sink<K> for TreeBuilder<'_, E> {
    type Error = E;

    fn shift(&mut self, Token { terminal, mut span }: Token, value: Option<K>) -> Result<(), Full> {
        if terminal == END {
            // `EOF` in a rule is no text, and so no leaf.
            self.symbols.push((self.nodes.len(), Extent::empty(self.last_end)));
            return Ok(());
        }
        // The text that a made-up token replaces is a stray, and not the text of that token.
        if value.is_none() && terminal != ERROR {
            span.start = span.end;
        }
        let extent = Extent { before: self.last_end, start: span.start, end: span.end };
        self.symbols.push((self.nodes.len(), extent));
        self.nodes.push(Record { label: Label::Token((), terminal), span, size: 1 });
        self.last_end = span.end;
        Ok(())
    }

    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Result<T, Halt<E>> {
        let shape = |word| self.vocabulary.productions.at(2 * usize::from(production) + word);
        let parts = self.symbols.drain(self.symbols.len() - usize::from(shape(0))..);
        let (first, extent) = parts
            .reduce(|(first, extent), (_, later)| (first, extent.and(later)))
            .unwrap_or((self.nodes.len(), Extent::empty(self.last_end)));
        self.symbols.push((first, extent));
        if shape(1) != NONE {
            let size = self.nodes.len() - first + 1;
            self.nodes.push(Record { label: Label::Rule(shape(1)), span: extent.span(), size });
        }
        Ok(then(production))
    }
}
