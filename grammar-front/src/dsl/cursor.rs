//! A position in a stream of tokens.

use crate::util::CollectVec;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

/// The tokens that are left. It looks through the invisible groups of `macro_rules!` fragments.
pub(super) struct Cursor {
    /// Last token first.
    rest: Vec<TokenTree>,
    last: Span,
    end: Span,
}

impl Cursor {
    /// `end` is where to point when a token is missing and there is none before it.
    pub(super) fn new(tokens: TokenStream, end: Span) -> Self {
        let mut rest = tokens.into_iter().collect_vec();
        rest.reverse();
        let end = rest.first().map_or(end, TokenTree::span);
        Self { rest, last: end, end }
    }

    pub(super) fn peek(&mut self) -> Option<&TokenTree> {
        while let Some(TokenTree::Group(group)) = self.rest.last()
            && group.delimiter() == Delimiter::None
        {
            let inner = group.stream().into_iter().collect_vec();
            self.rest.pop();
            self.rest.extend(inner.into_iter().rev());
        }
        self.rest.last()
    }

    /// The tokens that are left, with invisible groups whole.
    pub(super) fn ahead(&self) -> impl Iterator<Item = &TokenTree> + Clone {
        self.rest.iter().rev()
    }

    pub(super) fn next(&mut self) -> Option<TokenTree> {
        self.rest.pop().inspect(|token| self.last = token.span())
    }

    pub(super) fn take(&mut self, count: usize) -> TokenStream {
        (0..count).map_while(|_| self.next()).collect()
    }

    pub(super) fn is_empty(&mut self) -> bool {
        self.peek().is_none()
    }

    /// The span of the next token, or of the last if there is no next.
    pub(super) fn span(&self) -> Span {
        self.rest.last().map_or(self.end, TokenTree::span)
    }

    pub(super) fn last_span(&self) -> Span {
        self.last
    }

    /// Whether the next tokens spell `text`, which is a word or some punctuation.
    pub(super) fn at(&mut self, text: &str) -> bool {
        self.peek();
        self.at_offset(0, text)
    }

    pub(super) fn at_offset(&self, offset: usize, text: &str) -> bool {
        let mut tokens = self.ahead().skip(offset);
        if text.starts_with(char::is_alphabetic) {
            return matches!(tokens.next(), Some(TokenTree::Ident(ident)) if ident == text);
        }
        // `**` and `++` are no tokens of Rust, so `macro_rules!` forgets that they were joined.
        let may_be_apart = text.starts_with(['*', '+']);
        text.char_indices().all(|(index, wanted)| {
            let may_be_apart = may_be_apart || index + 1 == text.len();
            matches!(tokens.next(), Some(TokenTree::Punct(found))
                if found.as_char() == wanted && (may_be_apart || found.spacing() == Spacing::Joint))
        })
    }

    /// Takes `text` if it is next.
    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            let count = if text.starts_with(char::is_alphabetic) { 1 } else { text.len() };
            (0..count).for_each(|_| _ = self.next());
        }
        found
    }

    /// Takes a group if one with this delimiter is next, and gives its inside.
    pub(super) fn eat_group(&mut self, delimiter: Delimiter) -> Option<Self> {
        let Some(TokenTree::Group(group)) = self.peek() else { return None };
        let inside =
            (group.delimiter() == delimiter).then(|| Self::new(group.stream(), group.span()));
        inside.inspect(|_| _ = self.next())
    }

    /// Takes everything up to and including the next comma.
    pub(super) fn skip_past_comma(&mut self) {
        while !self.eat(",") && self.next().is_some() {}
    }
}

/// Whether `token` is a `{ ... }`.
pub(super) fn is_braces(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// Whether `token` is the punctuation `c`.
pub(super) fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

/// A group like `old` round `inside`.
pub fn regroup(old: &Group, inside: TokenStream) -> TokenTree {
    let mut group = Group::new(old.delimiter(), inside);
    group.set_span(old.span());
    group.into()
}
