//! `#[cfg(...)]`, which a macro cannot evaluate.
//!
//! So each condition is settled before the block is read, by whoever can: it becomes `cfg(true)` or
//! `cfg(false)` in place, and the reader knows only those two.

use super::cursor::{Cursor, is_punct, regroup};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// `block` with the value of each condition for which `decide` has one.
pub fn settle_conditions(
    block: TokenStream,
    decide: &mut dyn FnMut(&TokenStream) -> Option<bool>,
) -> TokenStream {
    settle(block, true, decide)
}

/// Attributes stand before declarations and within their braces. Any deeper ones are an action's.
fn settle(
    tokens: TokenStream,
    is_outermost: bool,
    decide: &mut dyn FnMut(&TokenStream) -> Option<bool>,
) -> TokenStream {
    let mut settled: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = &token else {
            settled.push(token);
            continue;
        };
        let is_attribute = settled.last().is_some_and(|before| is_punct(before, '#'));
        let inside = if is_attribute {
            let open = condition(group).filter(|condition| value(condition).is_none());
            open.and_then(|condition| decide(&condition)).map(|holds| fixed(holds, group.span()))
        } else if is_outermost && group.delimiter() == Delimiter::Brace {
            Some(settle(group.stream(), false, decide))
        } else {
            None
        };
        settled.push(inside.map_or(token.clone(), |inside| regroup(group, inside)));
    }
    settled.into_iter().collect()
}

/// What is in the round brackets, if `attribute` is a `[cfg(...)]`.
pub(super) fn condition(attribute: &Group) -> Option<TokenStream> {
    let mut cursor = Cursor::new(attribute.stream(), attribute.span());
    if attribute.delimiter() != Delimiter::Bracket || !cursor.eat("cfg") {
        return None;
    }
    let mut inside = cursor.eat_group(Delimiter::Parenthesis)?;
    (cursor.is_empty() && !inside.is_empty()).then(|| inside.take(usize::MAX))
}

/// The value of a condition that is settled.
pub(super) fn value(condition: &TokenStream) -> Option<bool> {
    condition.to_string().parse().ok()
}

fn fixed(holds: bool, at: Span) -> TokenStream {
    let value = TokenTree::from(Ident::new(&holds.to_string(), at));
    let value = Group::new(Delimiter::Parenthesis, value.into());
    TokenStream::from_iter([TokenTree::from(Ident::new("cfg", at)), value.into()])
}
