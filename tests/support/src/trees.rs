//! Checking a tree against a plain one, and its navigation against a plain walk.

use grammar_runtime::__private::{END, Full, Halt, NONE, Sink, Token, TreeBuilder, Vocabulary};
use grammar_runtime::{Event, Input, Node, NodeKind, Span};
use std::collections::HashSet;
use std::convert::Infallible;
use std::fmt::Debug;

/// Seeded numbers, for tests that need no shrinking.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.below(among.len())]
    }

    /// A range of at most `longest` bytes, or a few more so as to split no character.
    pub fn range(&mut self, text: &str, longest: usize) -> std::ops::Range<usize> {
        let boundary =
            |at: usize| (at.min(text.len())..).find(|&at| text.is_char_boundary(at)).unwrap();
        let start = boundary(self.below(text.len() + 1));
        start..boundary(start + self.below(longest + 1))
    }
}

/// Each node in preorder, with its depth.
pub type Outline<'a, T> = Vec<(usize, NodeKind<'a, T>, Span)>;

pub fn outline<'a, T: Copy, I: Input + ?Sized>(root: Node<'_, 'a, T, I>) -> Outline<'a, T> {
    let mut depth = 0;
    let each = root.walk().filter_map(|event| match event {
        Event::Enter(node) => {
            depth += 1;
            Some((depth - 1, node.kind(), node.span()))
        }
        Event::Leave(_) => {
            depth -= 1;
            None
        }
    });
    each.collect()
}

/// Checks every way from every node to another, by what a walk has shown.
pub fn check_navigation<T: Copy + Eq + Debug, I: Input + ?Sized>(root: Node<'_, '_, T, I>) {
    let (mut open, mut seen) = (Vec::<(Node<'_, '_, T, I>, Vec<_>)>::new(), HashSet::new());
    let mut covered = 0;
    for event in root.walk() {
        let Event::Enter(node) = event else {
            let (node, children) = open.pop().unwrap();
            assert!(node.children().eq(children.iter().copied()));
            for (index, child) in children.iter().enumerate() {
                assert_eq!(child.next_sibling(), children.get(index + 1).copied());
                assert_eq!(child.previous_sibling(), children[..index].last().copied());
            }
            continue;
        };
        assert!(seen.insert(node));
        assert_eq!(node.parent(), open.last().map(|parent| parent.0));
        let span = node.span();
        if !matches!(node.kind(), NodeKind::Rule(_)) && !span.is_empty() {
            assert!(span.start == covered || root.text().is_none(), "{node:?} after {covered}");
            covered = span.end;
            let is_within_root = root.span().to(span) == root.span();
            for offset in [span.start, span.end - 1].into_iter().filter(|_| is_within_root) {
                assert_eq!(root.leaf_at(offset), Some(node));
                assert_eq!(root.covering(offset..offset), Some(node));
            }
        }
        if !span.is_empty() && root.span().to(span) == root.span() {
            let lowest = root.covering(span).unwrap();
            assert!(lowest.span() == span && lowest.ancestors().any(|above| above == node));
            assert!(lowest.children().all(|child| child.span() != span));
            assert_eq!(node.leaf_at(span.end), None);
        }
        open.last_mut().into_iter().for_each(|parent| parent.1.push(node));
        open.push((node, Vec::new()));
    }
    assert!(covered == root.span().end || root.text().is_none());
    assert_eq!((root.next_sibling(), root.previous_sibling()), (None, None));
}

/// A sink that builds a tree in tiny chunks of random sizes, and beside it one of plain vectors.
pub struct Chopping<'a> {
    pub builder: TreeBuilder<'a, Infallible>,
    vocabulary: &'a Vocabulary<'a>,
    dice: Dice,
    /// For each symbol on the parser's stack, its nodes.
    symbols: Vec<Vec<Plain<'a>>>,
    last_end: usize,
}

struct Plain<'a> {
    kind: NodeKind<'a, u16>,
    /// The start of its first token, if it has one.
    start: Option<usize>,
    end: usize,
    children: Vec<Plain<'a>>,
}

impl<'a> Chopping<'a> {
    pub fn new(vocabulary: &'a Vocabulary<'a>, seed: u64) -> Self {
        let builder = TreeBuilder::new(vocabulary);
        Self { builder, vocabulary, dice: Dice(seed), symbols: Vec::new(), last_end: 0 }
    }

    fn maybe_cut(&mut self) {
        if self.dice.below(3) == 0 {
            self.builder.cut();
        }
    }

    /// The plain tree, of an input of `len` bytes that has no trivia.
    pub fn plain(&self, len: usize) -> Outline<'a, u16> {
        let (mut outline, mut covered) = (Vec::new(), 0);
        let mut pending = vec![(0, &self.symbols[0][0])];
        while let Some((depth, node)) = pending.pop() {
            let span = Span::new(node.start.unwrap_or(node.end), node.end);
            if depth > 0 && span.start > covered {
                outline.push((depth, NodeKind::Skipped, Span::new(covered, span.start)));
                covered = span.start;
            }
            if let NodeKind::Token(_) = node.kind {
                covered = span.end;
            }
            outline.push((depth, node.kind, if depth == 0 { Span::new(0, len) } else { span }));
            pending.extend(node.children.iter().rev().map(|child| (depth + 1, child)));
        }
        outline.extend((covered < len).then_some((1, NodeKind::Skipped, Span::new(covered, len))));
        outline
    }
}

impl Sink<()> for Chopping<'_> {
    type Error = Infallible;

    fn shift(&mut self, token: Token, value: Option<()>) -> Result<(), Full> {
        self.maybe_cut();
        self.symbols.push(Vec::new());
        if token.terminal != END {
            let (kind, Span { start, end }) = (NodeKind::Token(token.terminal), token.span);
            let leaf = Plain { kind, start: Some(start), end, children: Vec::new() };
            self.symbols.last_mut().unwrap().push(leaf);
            self.last_end = end;
        }
        self.builder.shift(token, value)
    }

    fn reduce<T>(
        &mut self,
        production: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<Infallible>> {
        self.maybe_cut();
        let (count, rule) = self.vocabulary.production(production);
        let mut nodes: Vec<_> =
            self.symbols.drain(self.symbols.len() - count..).flatten().collect();
        if rule != NONE {
            let kind = NodeKind::Rule(self.vocabulary.rules[usize::from(rule)]);
            let start = nodes.iter().find_map(|child| child.start);
            nodes = vec![Plain { kind, start, end: self.last_end, children: nodes }];
        }
        self.symbols.push(nodes);
        Sink::<()>::reduce(&mut self.builder, production, then)
    }
}
