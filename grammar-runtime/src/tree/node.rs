//! A tree and its nodes.

use crate::{input::Input, span::Span, vocabulary::Vocabulary};
use alloc::vec::Vec;

/// A parse in the grammar's own rules, the same under every algorithm.
///
/// Repetitions, groups and `#[inline]` rules have no nodes: their parts belong to the rule that
/// uses them. Text between tokens is kept in [`NodeKind::Skipped`] leaves, so the leaves in order
/// are the input, byte for byte. A tree is one flat array, and nothing done with it recurses.
///
/// It displays as `(expr (expr 1) + (expr 2))`, without the skipped text.
///
/// ```
/// grammar_macro::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let tree = Grammar::list().tree("( a )").unwrap();
/// let leaves: Vec<_> = tree.leaves().filter_map(|leaf| leaf.text()).collect();
/// assert_eq!(leaves, ["(", " ", "a", " ", ")"]);
/// ```
#[derive(Clone)]
pub struct Tree<'input, T, I: ?Sized = str> {
    /// In preorder.
    pub(super) nodes: Vec<Record<T>>,
    pub(super) source: Option<&'input I>,
    pub(super) vocabulary: &'input Vocabulary<'input>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Record<T> {
    pub(super) label: Label<T>,
    pub(super) span: Span,
    /// The number of nodes in the subtree, this one included.
    pub(super) size: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label<T> {
    Rule(u16),
    Token(T, u16),
    Trivia(T),
    Skipped,
    Stray,
}

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind<'input, T> {
    /// A rule, by name.
    Rule(&'input str),
    /// A token. In a recovered tree, an inserted one has an empty span, and `error` covers what
    /// it stands for.
    Token(T),
    /// What a `skip` with a name has matched.
    Trivia(T),
    /// Other text between two tokens.
    Skipped,
    /// In a recovered tree, text that had to be left out for the rest to parse.
    Stray,
}

/// One node of a [`Tree`].
pub struct Node<'tree, 'input, T, I: ?Sized = str> {
    pub(super) tree: &'tree Tree<'input, T, I>,
    pub(super) index: usize,
}

impl<'input, T: Copy, I: Input + ?Sized> Tree<'input, T, I> {
    /// The node of the entry point. It alone also covers skipped text at its edges.
    pub fn root(&self) -> Node<'_, 'input, T, I> {
        Node { tree: self, index: 0 }
    }

    /// Every token and all skipped text, in order.
    pub fn leaves(&self) -> impl Iterator<Item = Node<'_, 'input, T, I>> {
        self.root().descendants().filter(|node| !matches!(node.record().label, Label::Rule(_)))
    }
}

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Node<'tree, 'input, T, I> {
    /// What the node stands for.
    pub fn kind(self) -> NodeKind<'input, T> {
        match self.record().label {
            Label::Rule(rule) => NodeKind::Rule(self.tree.vocabulary.rules[usize::from(rule)]),
            Label::Token(terminal, _) => NodeKind::Token(terminal),
            Label::Trivia(terminal) => NodeKind::Trivia(terminal),
            Label::Skipped => NodeKind::Skipped,
            Label::Stray => NodeKind::Stray,
        }
    }

    /// From the node's first token to its last.
    pub fn span(self) -> Span {
        self.record().span
    }

    /// The input at the node's span, or none with an `extern` lexer.
    pub fn text(self) -> Option<&'input I> {
        self.tree.source.map(|source| source.slice(self.span()))
    }

    /// This node and all below it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.end()).map(move |index| Self { index, ..self })
    }

    pub(super) fn record(self) -> Record<T> {
        self.tree.nodes[self.index]
    }

    /// The index just past the subtree.
    pub(super) fn end(self) -> usize {
        self.index + self.record().size
    }
}

impl<T, I: ?Sized> Clone for Node<'_, '_, T, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, I: ?Sized> Copy for Node<'_, '_, T, I> {}
