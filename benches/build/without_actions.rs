//! A grammar with its actions, bindings and types taken out, so that it only recognises.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The `grammar!` block in the Rust file `text`, without them.
pub fn without_actions(text: &str) -> String {
    let file: TokenStream = text.parse().expect("the file is Rust");
    let Some(TokenTree::Group(block)) = file.into_iter().last() else {
        panic!("the file ends with its grammar")
    };
    let tokens = Vec::from_iter(block.stream());
    let (mut rest, mut kept) = (&tokens[..], TokenStream::new());
    while let [first, ..] = rest {
        let len = if is(first, "rule") {
            let (body, inner) =
                rest.iter().enumerate().find_map(braced).expect("a rule has a body");
            let arrow = rest[..body].iter().position(|token| is(token, "-"));
            kept.extend(rest[..arrow.unwrap_or(body)].iter().cloned());
            kept.extend([TokenTree::from(Group::new(Delimiter::Brace, alternatives(inner)))]);
            body + 1
        } else if is(first, "type") {
            rest.iter().position(|token| is(token, ";")).expect("a declaration ends") + 1
        } else if is(first, "#") && rest[1].to_string().starts_with("[span") {
            2
        } else {
            kept.extend([first.clone()]);
            1
        };
        rest = &rest[len..];
    }
    format!("grammar::grammar! {{ {kept} }}")
}

/// The symbols of each alternative. No action may have a comma outside all brackets.
fn alternatives(tokens: Vec<TokenTree>) -> TokenStream {
    let mut kept = TokenStream::new();
    let mut rest = &tokens[..];
    while let [first, after @ ..] = rest {
        let is_before = |text| after.first().is_some_and(|next| is(next, text));
        let dropped = if is(first, "=") && is_before(">") {
            rest.iter().position(|token| is(token, ",")).unwrap_or(rest.len())
        } else if is(first, "@") {
            2 + usize::from(is_before("span_of"))
        } else if is_before(":") {
            2
        } else {
            usize::from(is(first, "mut"))
        };
        if dropped == 0 {
            kept.extend([first.clone()]);
        }
        rest = &rest[dropped.max(1)..];
    }
    kept
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

/// The place of a token and what is in it, if it is a pair of braces.
fn braced((index, token): (usize, &TokenTree)) -> Option<(usize, Vec<TokenTree>)> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            Some((index, Vec::from_iter(group.stream())))
        }
        _ => None,
    }
}
