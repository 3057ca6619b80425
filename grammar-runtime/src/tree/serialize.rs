//! Trees for `serde`.
//!
//! A tree is a flat list, each node before its children, since a serializer recurses into what nests.

use super::node::{Node, NodeKind};
use super::walk::Event;
use super::whole::Tree;
use crate::input::Input;
use serde::ser::{Serialize, SerializeSeq, SerializeStruct, Serializer};

/// A list of this node and all below it, each before its children.
///
/// An entry has a `kind` (`rule`, `token`, `trivia`, `skipped` or `stray`), the `name` of its rule
/// or terminal, its `depth` below this node, its `span`, and the `text` of a leaf.
impl<T: Copy, I: Input + Serialize + ?Sized> Serialize for Node<'_, '_, T, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Some formats need the length first.
        let mut list = serializer.serialize_seq(Some(self.descendants().count()))?;
        let mut depth = 0;
        for event in self.walk() {
            match event {
                Event::Enter(node) => {
                    list.serialize_element(&Entry { node, depth })?;
                    depth += 1;
                }
                Event::Leave(_) => depth -= 1,
            }
        }
        list.end()
    }
}

/// As its root.
impl<T: Copy, I: Input + Serialize + ?Sized> Serialize for Tree<'_, T, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

struct Entry<N> {
    node: N,
    depth: usize,
}

impl<T: Copy, I: Input + Serialize + ?Sized> Serialize for Entry<Node<'_, '_, T, I>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let node = self.node;
        let terminal =
            node.terminal_index().map(|index| node.store.vocabulary.terminals[usize::from(index)]);
        let (kind, name, text) = match node.kind() {
            NodeKind::Rule(name) => ("rule", Some(name), None),
            NodeKind::Token(_) => ("token", terminal, node.text()),
            NodeKind::Trivia(_) => ("trivia", terminal, node.text()),
            NodeKind::Skipped => ("skipped", None, node.text()),
            NodeKind::Stray => ("stray", None, node.text()),
        };
        let mut entry = serializer.serialize_struct("Node", 5)?;
        entry.serialize_field("kind", kind)?;
        entry.serialize_field("name", &name)?;
        entry.serialize_field("depth", &self.depth)?;
        entry.serialize_field("span", &node.span())?;
        entry.serialize_field("text", &text)?;
        entry.end()
    }
}
