//! Iterators over trees.

use super::node::Node;
use crate::input::Input;
use core::iter::FusedIterator;

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Node<'tree, 'input, T, I> {
    /// The nodes directly below this one, in order.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("(a())").unwrap();
    /// assert!(tree.root().children().map(|node| node.text().unwrap()).eq(["(", "a", "()", ")"]));
    /// ```
    pub fn children(self) -> Children<'tree, 'input, T, I> {
        Children { next: self.first_child() }
    }

    /// This node and all below it, each before its children.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("(()())").unwrap();
    /// let lists = tree.root().descendants().filter(|node| node.kind() == grammar::NodeKind::Rule("list"));
    /// assert_eq!(lists.count(), 3);
    /// ```
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().filter_map(|event| match event {
            Event::Enter(node) => Some(node),
            Event::Leave(_) => None,
        })
    }

    /// Every token and all skipped text at or below this node, in order.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("((a))").unwrap();
    /// let inner = tree.root().children().nth(1).unwrap();
    /// assert!(inner.leaves().map(|leaf| leaf.text().unwrap()).eq(["(", "a", ")"]));
    /// ```
    pub fn leaves(self) -> impl Iterator<Item = Self> + Clone {
        self.descendants().filter(|node| node.production().is_none())
    }

    /// Enters and leaves this node and all below it, in order.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("()").unwrap();
    /// let steps = tree.root().walk().map(|event| match event {
    ///     grammar::Event::Enter(_) => '<',
    ///     grammar::Event::Leave(_) => '>',
    /// });
    /// assert_eq!(steps.collect::<String>(), "<<><>>");
    /// ```
    pub fn walk(self) -> Walk<'tree, 'input, T, I> {
        Walk { next: Some(Event::Enter(self)), depth: 0 }
    }
}

/// The nodes directly below one, from [`Node::children`].
pub struct Children<'tree, 'input, T, I: ?Sized = str> {
    next: Option<Node<'tree, 'input, T, I>>,
}

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Iterator for Children<'tree, 'input, T, I> {
    type Item = Node<'tree, 'input, T, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let child = self.next?;
        self.next = child.next_sibling();
        Some(child)
    }
}

/// A step of a [`Walk`]. Every node, leaves too, is entered and later left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event<N> {
    /// Before the node's children.
    Enter(N),
    /// After the node's children.
    Leave(N),
}

/// A walk round a subtree, from [`Node::walk`].
pub struct Walk<'tree, 'input, T, I: ?Sized = str> {
    next: Option<Event<Node<'tree, 'input, T, I>>>,
    /// How far the node of `next` lies below the first.
    depth: usize,
}

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Iterator for Walk<'tree, 'input, T, I> {
    type Item = Event<Node<'tree, 'input, T, I>>;

    fn next(&mut self) -> Option<Self::Item> {
        let event = self.next?;
        self.next = match event {
            Event::Enter(node) => {
                let child = node.first_child();
                self.depth += usize::from(child.is_some());
                Some(child.map_or(Event::Leave(node), Event::Enter))
            }
            Event::Leave(_) if self.depth == 0 => None,
            Event::Leave(node) => node.next_sibling().map(Event::Enter).or_else(|| {
                self.depth -= 1;
                node.parent().map(Event::Leave)
            }),
        };
        Some(event)
    }
}

impl<T: Copy, I: Input + ?Sized> FusedIterator for Children<'_, '_, T, I> {}
impl<T: Copy, I: Input + ?Sized> FusedIterator for Walk<'_, '_, T, I> {}

impl<T, I: ?Sized> Clone for Children<'_, '_, T, I> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T, I: ?Sized> Clone for Walk<'_, '_, T, I> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

opaque_debug!([T, I: ?Sized] Children<'_, '_, T, I>);
opaque_debug!([T, I: ?Sized] Walk<'_, '_, T, I>);
