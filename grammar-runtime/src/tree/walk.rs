//! Iterators over trees.

use super::node::Node;
use crate::input::Input;
use alloc::vec::Vec;

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Node<'tree, 'input, T, I> {
    /// The nodes directly below this one, in order.
    pub fn children(self) -> Children<'tree, 'input, T, I> {
        Children { next: Node { index: self.index + 1, ..self }, end: self.end() }
    }

    /// Enters and leaves this node and all below it, in order.
    pub fn walk(self) -> Walk<'tree, 'input, T, I> {
        Walk { next: self, end: self.end(), entered: Vec::new() }
    }
}

/// The nodes directly below one, from [`Node::children`].
pub struct Children<'tree, 'input, T, I: ?Sized = str> {
    next: Node<'tree, 'input, T, I>,
    end: usize,
}

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Iterator for Children<'tree, 'input, T, I> {
    type Item = Node<'tree, 'input, T, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let child = Some(self.next).filter(|child| child.index < self.end)?;
        self.next.index = child.end();
        Some(child)
    }
}

/// A step of a [`Walk`]. Every node, leaves too, is entered and later left.
#[derive(Clone, Copy, Debug)]
pub enum Event<N> {
    /// Before the node's children.
    Enter(N),
    /// After the node's children.
    Leave(N),
}

/// A walk round a subtree, from [`Node::walk`].
pub struct Walk<'tree, 'input, T, I: ?Sized = str> {
    next: Node<'tree, 'input, T, I>,
    end: usize,
    entered: Vec<Node<'tree, 'input, T, I>>,
}

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Iterator for Walk<'tree, 'input, T, I> {
    type Item = Event<Node<'tree, 'input, T, I>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(done) = self.entered.pop_if(|node| node.end() == self.next.index) {
            return Some(Event::Leave(done));
        }
        let node = Some(self.next).filter(|node| node.index < self.end)?;
        self.next.index += 1;
        self.entered.push(node);
        Some(Event::Enter(node))
    }
}

opaque_debug!([T, I: ?Sized] Children<'_, '_, T, I>);
opaque_debug!([T, I: ?Sized] Walk<'_, '_, T, I>);
