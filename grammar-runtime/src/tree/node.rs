//! One node, and what it says of itself.

use super::chunk::{Piece, PieceKind, UNFINISHED};
use super::store::{Address, Store};
use crate::{input::Input, span::Span, token::TerminalIndex};
use core::hash::{Hash, Hasher};

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// One node of a [`Tree`](crate::Tree).
///
/// Nodes are equal, and hash alike, if they are the same node of the same tree.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list { "(" (NAME | list)* ")" }
/// }
///
/// let tree = Grammar::list().tree("(a (b c))").unwrap();
/// let b = tree.root().leaf_at(4).unwrap();
/// assert_eq!(b.text(), Some("b"));
/// assert_eq!(b.parent().unwrap().text(), Some("(b c)"));
/// assert_eq!(b.ancestors().last(), Some(tree.root()));
/// ```
pub struct Node<'tree, 'input, T, I: ?Sized = str> {
    pub(super) store: &'tree Store<'input>,
    pub(super) source: Option<&'input I>,
    terminal: fn(TerminalIndex) -> T,
    /// Its record. For a piece, the sibling that follows its gap, or the root if none does.
    pub(super) address: Address,
    pub(super) piece: Option<Piece>,
}

impl<'tree, 'input, T: Copy, I: Input + ?Sized> Node<'tree, 'input, T, I> {
    pub(crate) fn root(
        store: &'tree Store<'input>,
        source: Option<&'input I>,
        terminal: fn(TerminalIndex) -> T,
    ) -> Self {
        Self { store, source, terminal, address: store.root, piece: None }
    }

    /// What the node stands for.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("(a)").unwrap();
    /// assert_eq!(tree.root().kind(), grammar::NodeKind::Rule("list"));
    /// ```
    pub fn kind(self) -> NodeKind<'input, T> {
        match self.piece.map(|piece| piece.kind) {
            Some(PieceKind::Trivia(terminal)) => NodeKind::Trivia((self.terminal)(terminal)),
            Some(PieceKind::Stray) => NodeKind::Stray,
            Some(PieceKind::Skipped) => NodeKind::Skipped,
            None => match self.token() {
                Some(terminal) => NodeKind::Token((self.terminal)(terminal)),
                None => NodeKind::Rule(self.rule_name().unwrap_or_default()),
            },
        }
    }

    /// From the node's first token to its last.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("(a)").unwrap();
    /// assert_eq!(tree.root().children().nth(1).unwrap().span().range(), 1..2);
    /// ```
    pub fn span(self) -> Span {
        let (start, end) = match (self.piece, self.source) {
            (Some(piece), _) => (piece.start, piece.end),
            (None, Some(source)) if self.is_root() => (0, source.as_bytes().len() as u32),
            (None, _) => self.store.extent(self.address),
        };
        Span::new(start as usize, end as usize)
    }

    /// The input at the node's span, or none with an `extern` lexer.
    ///
    /// ```
    /// grammar::grammar! { pub rule list { "(" ("a" | list)* ")" } }
    ///
    /// let tree = Grammar::list().tree("((a))").unwrap();
    /// assert_eq!(tree.root().children().nth(1).unwrap().text(), Some("(a)"));
    /// ```
    pub fn text(self) -> Option<&'input I> {
        self.source.map(|source| source.slice(self.span()))
    }

    /// The node of another record.
    pub(super) fn at(self, address: Address) -> Self {
        Self { address, piece: None, ..self }
    }

    /// The address of its own record, if it has one.
    pub(super) fn record_address(self) -> Option<Address> {
        self.piece.is_none().then_some(self.address)
    }

    pub(super) fn is_root(self) -> bool {
        self.record_address() == Some(self.store.root)
    }

    pub(super) fn token(self) -> Option<TerminalIndex> {
        self.store.record(self.record_address()?).terminal()
    }

    /// The terminal of a token or of trivia.
    #[cfg(feature = "serde")]
    pub(super) fn terminal_index(self) -> Option<TerminalIndex> {
        match self.piece.map(|piece| piece.kind) {
            Some(PieceKind::Trivia(terminal)) => Some(terminal),
            _ => self.token(),
        }
    }

    pub(super) fn production(self) -> Option<u16> {
        self.store.record(self.record_address()?).production()
    }

    /// The index of its rule in the vocabulary.
    pub(super) fn rule(self) -> Option<u16> {
        Some(match self.production()? {
            UNFINISHED => self.store.unfinished_rule,
            production => self.store.vocabulary.production(production).1,
        })
    }

    pub(super) fn rule_name(self) -> Option<&'input str> {
        self.rule().map(|rule| self.store.vocabulary.rules[usize::from(rule)])
    }
}

impl<T, I: ?Sized> Node<'_, '_, T, I> {
    fn identity(self) -> (*const (), Address, Option<Piece>) {
        (core::ptr::from_ref(self.store).cast(), self.address, self.piece)
    }
}

impl<T, I: ?Sized> Clone for Node<'_, '_, T, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, I: ?Sized> Copy for Node<'_, '_, T, I> {}

impl<T, I: ?Sized> PartialEq for Node<'_, '_, T, I> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl<T, I: ?Sized> Eq for Node<'_, '_, T, I> {}

impl<T, I: ?Sized> Hash for Node<'_, '_, T, I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
