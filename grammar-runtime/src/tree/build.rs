//! Building a tree from shifts and reductions.

use super::{Label, Record, Tree};
use crate::automaton::{Halt, Semantics};
use crate::drive::Extent;
use crate::stack::Full;
use crate::vocabulary::{NONE, TerminalIndex, Vocabulary};
use crate::{Input, Span};
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The [`Semantics`] that builds a [`Tree`]. It never fails, so it fits any error type `E`.
pub struct TreeBuilder<'t, E> {
    vocabulary: &'t Vocabulary<'t>,
    /// In postorder, as parsers finish them.
    nodes: Vec<Record<()>>,
    /// For each symbol on the parser's stack, its first node and its extent.
    symbols: Vec<(usize, Extent)>,
    last_end: usize,
    error: PhantomData<fn() -> E>,
}

impl<'t, E> TreeBuilder<'t, E> {
    /// A builder with no nodes.
    pub fn new(vocabulary: &'t Vocabulary<'t>) -> Self {
        Self { vocabulary, nodes: Vec::new(), symbols: Vec::new(), last_end: 0, error: PhantomData }
    }

    /// The tree of an accepted parse of `source`.
    pub fn finish<T: Copy, I: Input + ?Sized>(
        self,
        source: Option<&'t I>,
        terminal: fn(TerminalIndex) -> T,
    ) -> Tree<'t, T, I> {
        let mut writer = Preorder { nodes: Vec::with_capacity(self.nodes.len()), written: 0 };
        let mut tasks = Vec::from_iter(self.nodes.len().checked_sub(1).map(Task::Enter));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(index) => {
                    let Record { label, span, size } = self.nodes[index];
                    if source.is_some() && !writer.nodes.is_empty() {
                        writer.skip_to(span.start);
                    }
                    let label = match label {
                        Label::Token((), index) => Label::Token(terminal(index), index),
                        Label::Rule(rule) => Label::Rule(rule),
                        Label::Skipped => Label::Skipped,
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
                    if let (0, Some(source)) = (index, source) {
                        writer.nodes[0].span = Span::new(0, source.as_bytes().len());
                        writer.skip_to(source.as_bytes().len());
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
}

impl<T> Preorder<T> {
    fn add(&mut self, label: Label<T>, span: Span) {
        if !matches!(label, Label::Rule(_)) {
            self.written = span.end;
        }
        self.nodes.push(Record { label, span, size: 1 });
    }

    fn skip_to(&mut self, offset: usize) {
        if offset > self.written {
            self.add(Label::Skipped, Span::new(self.written, offset));
        }
    }
}

impl<K, E> Semantics<(K, Span)> for TreeBuilder<'_, E> {
    type Error = E;

    fn shift(&mut self, terminal: TerminalIndex, (_, span): (K, Span)) -> Result<(), Full> {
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
