//! Spans for generated code that is to be blamed on the user's.

extern crate proc_macro;

use grammar_front::dsl::regroup;
use proc_macro2::{Span, TokenStream, TokenTree};

/// The empty span just before `span`.
///
/// An editor takes a generated name with the very span of a token for what that token means. One with
/// this span it leaves alone, and the compiler still points at the token.
pub(super) fn start_of(span: Span) -> Span {
    if proc_macro::is_available() { span.unwrap().start().into() } else { span }
}

/// A span that resolves like generated code, but makes the compiler point at `span`.
pub(super) fn pointing_at(span: Span) -> Span {
    Span::call_site().located_at(start_of(span))
}

/// `tokens`, each with `span`.
pub(super) fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let mut all = TokenStream::new();
    for mut token in tokens {
        if let TokenTree::Group(group) = &token {
            token = regroup(group, respanned(group.stream(), span));
        }
        token.set_span(span);
        all.extend([token]);
    }
    all
}
