//! The `_` in a type or in the pattern of an `extern` token, which stands for a value or its type.

use crate::util::CollectVec;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

/// How many `_` there are in `tokens`.
pub(super) fn holes(tokens: TokenStream) -> usize {
    let count = |token| match token {
        TokenTree::Group(group) => holes(group.stream()),
        TokenTree::Ident(ident) => usize::from(ident == "_"),
        _ => 0,
    };
    tokens.into_iter().map(count).sum()
}

/// `pattern` with a variable for each `_`, and those variables in order.
///
/// Each choice of `A(_) | B(_)` binds the same ones. There is no result if their numbers differ.
pub fn name_holes(pattern: TokenStream) -> Option<(TokenStream, Vec<Ident>)> {
    let mut count = 0;
    let pattern = number(pattern, &mut count)?;
    Some((pattern, (0..count).map(|index| variable(index, Span::call_site())).collect_vec()))
}

fn variable(index: usize, at: Span) -> Ident {
    Ident::new(&format!("__field{index}"), Span::call_site().located_at(at))
}

/// Names the holes of patterns that are separated by commas, from the number `next` on.
fn number(patterns: TokenStream, next: &mut usize) -> Option<TokenStream> {
    let is = |token: &TokenTree, c| matches!(token, TokenTree::Punct(mark) if mark.as_char() == c);
    let tokens = patterns.into_iter().collect_vec();
    let mut named = TokenStream::new();
    for pattern in tokens.split_inclusive(|token| is(token, ',')) {
        let (start, mut end) = (*next, None);
        for choice in pattern.split_inclusive(|token| is(token, '|')) {
            *next = start;
            for token in choice {
                named.extend([number_one(token, next)?]);
            }
            // A `|` may also stand before the first choice.
            let is_empty = matches!(choice, [bar] if is(bar, '|'));
            if !is_empty && *end.get_or_insert(*next) != *next {
                return None;
            }
        }
    }
    Some(named)
}

fn number_one(token: &TokenTree, next: &mut usize) -> Option<TokenTree> {
    Some(match token {
        TokenTree::Ident(hole) if hole == "_" => {
            *next += 1;
            variable(*next - 1, hole.span()).into()
        }
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), number(group.stream(), next)?).into()
        }
        other => other.clone(),
    })
}
