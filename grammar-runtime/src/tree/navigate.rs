//! From one node to another.
//!
//! A gap belongs to the lowest node that has the tokens on both its sides, or else to the root. It
//! comes right before the child that has the second of them.

use super::chunk::Piece;
use super::gaps::Gap;
use super::node::Node;
use super::store::Address;
use crate::{input::Input, span::Span};

impl<T: Copy, I: Input + ?Sized> Node<'_, '_, T, I> {
    /// The node directly above this one, unless this is the root.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("(a)").unwrap();
    /// assert_eq!(tree.root().leaf_at(1).unwrap().parent(), Some(tree.root()));
    /// ```
    pub fn parent(self) -> Option<Self> {
        let is_in_last_gap = self.piece.is_some() && self.address == self.store.root;
        let parent = if is_in_last_gap { self.address } else { self.store.parent(self.address)? };
        Some(self.at(parent))
    }

    /// This node and all above it, up to the root.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("((a))").unwrap();
    /// let texts = tree.root().leaf_at(2).unwrap().ancestors().map(|node| node.text().unwrap());
    /// assert!(texts.eq(["a", "(a)", "((a))"]));
    /// ```
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(Some(self), |node| node.parent())
    }

    /// The next child of this node's parent. As in [`children`](Self::children), skipped text counts.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("(a())").unwrap();
    /// let next = tree.root().leaf_at(1).unwrap().next_sibling();
    /// assert_eq!(next.unwrap().text(), Some("()"));
    /// ```
    pub fn next_sibling(self) -> Option<Self> {
        if let Some(piece) = self.piece {
            return self
                .first_in(self.gap(piece.end, self.gap_end_before(self.address)), self.address);
        }
        let next = match self.store.next_sibling(self.address) {
            Some(sibling) => sibling,
            None => self.store.after(self.address).filter(|&parent| parent == self.store.root)?,
        };
        let end = self.gap_end_before(next);
        if end == self.store.end(self.address) && next != self.store.root {
            return Some(self.at(next));
        }
        self.first_in(self.gap(self.gap_start_after(self.address), end), next)
    }

    /// The child of this node's parent that comes before it.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("(()a)").unwrap();
    /// let previous = tree.root().leaf_at(3).unwrap().previous_sibling();
    /// assert_eq!(previous.unwrap().text(), Some("()"));
    /// ```
    pub fn previous_sibling(self) -> Option<Self> {
        let previous = match self.address == self.store.root {
            true if self.piece.is_none() => return None,
            true => self.store.last_child(self.address),
            false => self.store.previous_sibling(self.address),
        };
        let start = match previous {
            Some(previous) => self.gap_start_after(previous),
            None if self.parent()?.is_root() => 0,
            None => return None,
        };
        match self.store.last_piece(self.gap(start, self.span().start as u32)) {
            Some(piece) => Some(self.in_gap(piece, self.address)),
            None => previous.map(|previous| self.at(previous)),
        }
    }

    /// The leaf at or below this node that has the byte at `offset`. It takes logarithmic time.
    ///
    /// There is none outside the node's span, and so none at the end of the input.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("((a))").unwrap();
    /// assert_eq!(tree.root().leaf_at(2).unwrap().text(), Some("a"));
    /// assert_eq!(tree.root().leaf_at(5), None);
    /// ```
    pub fn leaf_at(self, offset: usize) -> Option<Self> {
        let has_byte = |node: &Self| node.span().range().contains(&offset);
        if has_byte(&self) { self.leaf_from(offset as u32).filter(has_byte) } else { None }
    }

    /// The lowest node at or below this one whose span includes all of `span`.
    ///
    /// An empty span counts as the byte after it, or at the end of this node as the byte before.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("((aa)a)").unwrap();
    /// assert_eq!(tree.root().covering(2..4).unwrap().text(), Some("(aa)"));
    /// ```
    pub fn covering(self, span: impl Into<Span>) -> Option<Self> {
        let (span, own) = (span.into(), self.span());
        if span.start < own.start || span.end > own.end || span.start > span.end {
            return None;
        } else if own.is_empty() {
            return Some(self);
        }
        // From the right, the way up is no longer than the parser's stack was deep.
        let last = span.end.max(span.start + 1).min(own.end) - 1;
        let covers = |node: &Self| node.span().start <= span.start.min(last);
        self.leaf_from(last as u32)?.ancestors().find(covers)
    }

    pub(super) fn first_child(self) -> Option<Self> {
        let first = self.store.first_child(self.record_address()?);
        if self.address != self.store.root {
            return Some(self.at(first?));
        }
        let next = first.unwrap_or(self.address);
        self.first_in(self.gap(0, self.gap_end_before(next)), next)
    }

    /// The leaf that has the byte at `offset`, or where there is no text the next token.
    fn leaf_from(self, offset: u32) -> Option<Self> {
        let (store, root) = (self.store, self.store.root);
        let token = store.token_after(offset);
        if let Some(token) = token.filter(|&token| store.token_start(token) <= offset) {
            return Some(self.at(token));
        }
        let before = store.before(token.unwrap_or(root));
        let start = before.map_or(0, |before| store.end(before));
        let next = token.map_or(root, |token| self.sibling_of_gap(token, offset));
        match store.piece_at(self.gap(start, self.gap_end_before(next)), offset) {
            Some(piece) => Some(self.in_gap(piece, next)),
            None => token.map(|token| self.at(token)),
        }
    }

    /// The highest node below the root that starts with `token`, which follows a gap at `offset`.
    fn sibling_of_gap(self, token: Address, offset: u32) -> Address {
        let (store, root) = (self.store, self.store.root);
        let mut node = token;
        loop {
            node = store.highest_from(store.first_record(node), None);
            if node == root {
                return store.first_child(root).unwrap_or(token);
            }
            // A parent starts with the same token if only empty rules come before this child.
            match store.parent(node) {
                Some(parent) if parent != root && store.extent(parent).0 > offset => node = parent,
                _ => return node,
            }
        }
    }

    /// The first piece of `gap`, or else the `next` sibling after it, unless that is the root.
    fn first_in(self, gap: Gap, next: Address) -> Option<Self> {
        match self.store.first_piece(gap) {
            Some(piece) => Some(self.in_gap(piece, next)),
            None => (next != self.store.root).then(|| self.at(next)),
        }
    }

    /// Where the gap between `child` and its next sibling starts.
    fn gap_start_after(self, child: Address) -> u32 {
        let (store, end) = (self.store, self.store.end(child));
        let is_empty = store.record(child).terminal().is_none() && store.extent(child).0 == end;
        // An empty rule lies at the end of the token before it, which may be before its parent.
        match is_empty.then(|| store.parent(child)).flatten() {
            Some(parent) if parent != store.root => end.max(store.extent(parent).0),
            _ => end,
        }
    }

    fn gap_end_before(self, next: Address) -> u32 {
        match next == self.store.root {
            true => self.source.map_or(u32::MAX, |source| source.as_bytes().len() as u32),
            false => self.store.extent(next).0,
        }
    }

    fn gap(self, start: u32, end: u32) -> Gap {
        Gap { start, end, has_text: self.source.is_some() }
    }

    fn in_gap(self, piece: Piece, next: Address) -> Self {
        let mut node = self.at(next);
        node.piece = Some(piece);
        node
    }
}
