//! A text that is parsed as it is edited.

use super::generated::{Actions, Lexicon};
use super::parser::Parser;
use super::trees::{Recovered, recovered_store};
use crate::document::{Language, Parsed, Replacement, Watched};
use crate::drive::Settings;
use crate::error::{Error, Expected, Wording};
use crate::tree::{MAX_OFFSET, Node, Store};
use crate::{input::Input, span::Span, vocabulary::TerminalKind};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::convert::Infallible;
use core::ops::{Bound, RangeBounds};

/// The tokens in a segment of a text of `len` bytes.
///
/// An edit parses a segment or two and moves all the others, so the best size grows as the square root.
/// With fewer than the least, a document would take too much memory.
fn segment_tokens(len: usize) -> usize {
    (len.isqrt() / 8).clamp(24, 256)
}

/// A text with its tree and its errors, which follow each edit.
///
/// `G` is the generated `Grammar`, and `E` its `type Error`. After any edits, the tree and the errors
/// are exactly those that [`Parser::recover_tree`] gives for the text, but only the text round an edit
/// is parsed again. No action runs.
///
/// ```
/// grammar::grammar! {
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list { "(" NAME ** "," ")" }
/// }
///
/// let mut document = Grammar::list().document("(a, b)".to_owned());
/// document.edit(2..3, "");
/// assert_eq!((document.text(), document.errors().len()), ("(a b)", 1));
/// document.edit(2..2, ", c,");
/// assert_eq!(document.root().to_string(), "(list ( a , c , b ))");
/// assert!(document.expected_at(3).eq([Terminal::NAME]));
/// ```
pub struct Document<G: Lexicon, E = Infallible> {
    text: <G::Input as Input>::Owned,
    settings: Settings,
    /// Unless this is given, it follows the length of the text.
    segment_tokens: Option<usize>,
    parsed: Parsed<'static, G::State, <G::Terminal as TerminalKind>::Set>,
    /// The tree of a fresh parse, while the text has an error that no patches can mend.
    fresh: Option<Store<'static>>,
    errors: Vec<Error<G::Terminal, E>>,
    wording: fn() -> Wording<E, Infallible>,
    parse_afresh: fn(Settings, &G::Input) -> Recovered<G, E>,
}

impl<G: Lexicon, const N: usize, C> Parser<G, N, C> {
    /// Parses `text`, a `String` or under `#![input(bytes)]` a `Vec<u8>`, into a [`Document`].
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let document = Grammar::pair().document("()".to_owned());
    /// assert!(document.errors().is_empty());
    /// ```
    ///
    /// # Panics
    /// If the text has 4 GiB or more.
    #[track_caller]
    pub fn document<'input, E>(self, text: <G::Input as Input>::Owned) -> Document<G, E>
    where
        G: Actions<'input, E, C>,
    {
        self.document_in_segments(text, None)
    }

    /// The same with segments of another size, for tests.
    #[doc(hidden)]
    #[track_caller]
    pub fn document_in_segments<'input, E>(
        self,
        text: <G::Input as Input>::Owned,
        segment_tokens: impl Into<Option<usize>>,
    ) -> Document<G, E>
    where
        G: Actions<'input, E, C>,
    {
        check_len(text.borrow().as_bytes().len());
        let mut document = Document {
            text,
            settings: self.settings,
            segment_tokens: segment_tokens.into(),
            parsed: Parsed::new(G::Terminal::VOCABULARY),
            fresh: None,
            errors: Vec::new(),
            wording: G::wording,
            parse_afresh: recovered_store::<G, Watched<G>, E, C>,
        };
        document.update(Span::default());
        document
    }
}

impl<G: Lexicon, E> Document<G, E> {
    /// The text.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let document = Grammar::pair().document("(".to_owned());
    /// assert_eq!(document.text(), "(");
    /// ```
    pub fn text(&self) -> &G::Input {
        self.text.borrow()
    }

    /// The root of its tree.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let document = Grammar::pair().document("()".to_owned());
    /// assert_eq!(document.root().kind(), grammar::NodeKind::Rule("pair"));
    /// ```
    pub fn root(&self) -> Node<'_, '_, G::Terminal, G::Input> {
        match &self.fresh {
            Some(store) => Node::root(store, Some(self.text()), G::Terminal::from_index),
            None => self.parsed.root(self.text(), G::Terminal::from_index),
        }
    }

    /// Its syntax errors.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let document = Grammar::pair().document("(".to_owned());
    /// assert_eq!(document.errors()[0].found(), Some(Terminal::EOF));
    /// ```
    pub fn errors(&self) -> &[Error<G::Terminal, E>] {
        &self.errors
    }

    /// Puts `new` in place of the bytes in `range`, and parses what that affects.
    ///
    /// Outside the span of the new text that it gives, nodes have only moved.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let mut document = Grammar::pair().document("(".to_owned());
    /// document.edit(1.., ")");
    /// assert_eq!((document.text(), document.errors().len()), ("()", 0));
    /// ```
    ///
    /// # Panics
    /// If the range is backwards, runs past the end or splits a character, or if the text would have
    /// 4 GiB or more. The document is unchanged then.
    #[track_caller]
    pub fn edit(&mut self, range: impl RangeBounds<usize>, new: &G::Input) -> Span {
        let edit = Replacement { old: checked(range, self.text()), len: new.as_bytes().len() };
        check_len(self.text().as_bytes().len() - edit.old.len() + edit.len);
        G::Input::splice(&mut self.text, edit.old, new);
        self.parsed.follow::<G>(edit, self.text.borrow());
        self.update(edit.span())
    }

    /// Exactly the terminals that can follow the tokens which end at or before `offset`.
    ///
    /// To complete a word, pass its start. Errors before the offset count as repaired, and what comes
    /// after it makes no difference. After an error that recovery cannot patch, nothing is expected.
    ///
    /// ```
    /// grammar::grammar! { pub rule pair { "(" ")" } }
    ///
    /// let document = Grammar::pair().document("()".to_owned());
    /// assert!(document.expected_at(1).eq(Terminal::literal(")")));
    /// ```
    pub fn expected_at(&self, offset: usize) -> Expected<G::Terminal> {
        Expected(self.parsed.expected_at::<G, _, G::Capacity>(
            &self.language(),
            self.text(),
            offset,
        ))
    }

    fn language(&self) -> Language<'static, G, G::Automaton> {
        let tokens = self.segment_tokens.unwrap_or(segment_tokens(self.text().as_bytes().len()));
        Language::new(G::FULL_SYNTAX, G::LEXER, self.settings, tokens)
    }

    /// Follows an edit that has left its text at `edited`.
    fn update(&mut self, edited: Span) -> Span {
        let (language, text) = (self.language(), self.text.borrow());
        let (was_fresh, whole) = (self.fresh.take().is_some(), Span::new(0, text.as_bytes().len()));
        let Some(changed) = self.parsed.update::<G, _, G::Capacity>(&language, text, edited) else {
            let (store, errors) = (self.parse_afresh)(self.settings, text);
            (self.fresh, self.errors) = (Some(store), errors);
            return whole;
        };
        let each =
            self.parsed.errors().map(|error| error.clone().map(|never| match never {}, Some));
        self.errors = each.map(|error| Error::recovered(error, self.wording)).collect();
        if was_fresh { whole } else { changed }
    }
}

/// `range` as a span of `text`.
#[track_caller]
fn checked<I: Input + ?Sized>(range: impl RangeBounds<usize>, text: &I) -> Span {
    let len = text.as_bytes().len();
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&end) => end.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    assert!(start <= end, "cannot edit {start}..{end}: the range starts after its end");
    assert!(end <= len, "cannot edit {start}..{end}: it is out of range for a text of {len} bytes");
    for offset in [start, end] {
        assert!(
            text.is_boundary(offset),
            "cannot edit {start}..{end}: byte {offset} is inside a character, not at a char boundary"
        );
    }
    Span::new(start, end)
}

#[track_caller]
fn check_len(len: usize) {
    assert!(
        len <= MAX_OFFSET,
        "the text of a document must be shorter than 4 GiB, and would have {len} bytes"
    );
}

impl<G: Lexicon, E: Clone> Clone for Document<G, E> {
    fn clone(&self) -> Self {
        let (text, parsed) = (self.text.clone(), self.parsed.clone());
        Self { text, parsed, fresh: self.fresh.clone(), errors: self.errors.clone(), ..*self }
    }
}

opaque_debug!([G: Lexicon, E] Document<G, E>);
