//! A whole tree, with its text.

use super::node::Node;
use super::store::Store;
use super::walk::Event;
use crate::{input::Input, token::TerminalIndex};

/// A parse in the grammar's own rules, the same under every algorithm.
///
/// Repetitions, groups and `#[inline]` rules have no nodes: their parts belong to the rule that
/// uses them. Text between tokens is kept in leaves such as [`Skipped`](crate::NodeKind::Skipped),
/// so the leaves in order are the input, byte for byte. Nothing done with a tree recurses. It takes
/// 12 bytes for each token and rule, and its input must be shorter than 4 GiB.
///
/// It displays as `(expr (expr 1) + (expr 2))`, without the skipped text. Two trees are equal if
/// they have the same text, and nodes of the same kinds and spans in the same order.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "(" NAME ** "," ")" }
/// }
///
/// let tree = Grammar::list().tree("( a )").unwrap();
/// let leaves: Vec<_> = tree.leaves().filter_map(|leaf| leaf.text()).collect();
/// assert_eq!(leaves, ["(", " ", "a", " ", ")"]);
/// ```
pub struct Tree<'input, T, I: ?Sized = str> {
    store: Store<'input>,
    source: Option<&'input I>,
    terminal: fn(TerminalIndex) -> T,
}

impl<'input, T: Copy, I: Input + ?Sized> Tree<'input, T, I> {
    pub(crate) fn new(
        store: Store<'input>,
        source: Option<&'input I>,
        terminal: fn(TerminalIndex) -> T,
    ) -> Self {
        Self { store, source, terminal }
    }

    /// The node of the entry point. It alone also covers skipped text at its edges.
    ///
    /// ```
    /// grammar::grammar! { skip " "; pub rule pair { "(" ")" } }
    ///
    /// let tree = Grammar::pair().tree(" () ").unwrap();
    /// assert_eq!(tree.root().span().range(), 0..4);
    /// ```
    pub fn root(&self) -> Node<'_, 'input, T, I> {
        Node::root(&self.store, self.source, self.terminal)
    }

    /// Every token and all skipped text, in order.
    ///
    /// ```
    /// grammar::grammar! { skip " "; pub rule pair { "(" ")" } }
    ///
    /// let tree = Grammar::pair().tree("( )").unwrap();
    /// assert!(tree.leaves().map(|leaf| leaf.text().unwrap()).eq(["(", " ", ")"]));
    /// ```
    pub fn leaves(&self) -> impl Iterator<Item = Node<'_, 'input, T, I>> + Clone {
        self.root().leaves()
    }
}

impl<T, I: ?Sized> Clone for Tree<'_, T, I> {
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), ..*self }
    }
}

impl<T: Copy + PartialEq, I: Input + ?Sized> PartialEq for Tree<'_, T, I> {
    fn eq(&self, other: &Self) -> bool {
        let [one, other] = [self, other].map(|tree| {
            let steps = tree.root().walk().map(|event| match event {
                Event::Enter(node) => Some((node.kind(), node.span())),
                Event::Leave(_) => None,
            });
            (tree.source.map(I::as_bytes), steps)
        });
        one.0 == other.0 && one.1.eq(other.1)
    }
}

impl<T: Copy + Eq, I: Input + ?Sized> Eq for Tree<'_, T, I> {}
