//! Finding where the Rust inside a grammar ends. The tokens themselves are passed on untouched.

use super::cursor::{Cursor, is_braces, is_punct, regroup};
use super::habits::find_word;
use super::{Read, Reader};
use crate::diagnostic::{Diagnostic, Problem};
use crate::util::CollectVec;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

/// The most tokens given to `syn` at once, as it recurses on each of `- - - -` or `& & & &`.
const MAX_PARSED: usize = 256;

/// A group that lies more than `limit` groups deep, found without recursion.
pub(super) fn too_deep(tokens: &TokenStream, limit: usize) -> Option<Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(tokens) = open.last_mut() {
        match tokens.next() {
            Some(TokenTree::Group(group)) if open.len() > limit => return Some(group.span_open()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => _ = open.pop(),
        }
    }
    None
}

fn count_all(tokens: &TokenStream) -> usize {
    let inside =
        |token| if let TokenTree::Group(group) = token { count_all(&group.stream()) } else { 0 };
    tokens.clone().into_iter().map(|token| 1 + inside(token)).sum()
}

impl Cursor {
    /// Takes tokens until `ends` holds for the next one, outside any angle brackets.
    pub(super) fn take_outside_angles(
        &mut self,
        ends: impl Fn(Option<&TokenTree>, &TokenTree) -> bool,
    ) -> TokenStream {
        let (mut depth, mut before) = (0usize, None);
        let inside = self.ahead().take_while(|&token| {
            let in_arrow =
                is_punct(token, '>') && before.is_some_and(|before| is_punct(before, '-'));
            let goes_on =
                in_arrow || (!is_punct(token, ';') && (depth > 0 || !ends(before, token)));
            depth += usize::from(is_punct(token, '<'));
            depth = depth.saturating_sub(usize::from(is_punct(token, '>') && !in_arrow));
            before = Some(token);
            goes_on
        });
        self.take(inside.count())
    }
}

impl Reader {
    /// Has `syn` parse `tokens` as a `T`.
    pub(super) fn rust<T>(
        &mut self,
        tokens: TokenStream,
        near: Span,
        parse: fn(ParseStream<'_>) -> syn::Result<T>,
    ) -> Read<T> {
        if count_all(&tokens) > MAX_PARSED {
            let problem =
                Problem::TooLarge { what: "tokens in one type or pattern", limit: MAX_PARSED };
            return Err(problem.at(self.locate(near, near)));
        }
        parse.parse2(tokens).map_err(|error| {
            let message = error.to_string();
            // At the end of its input, `syn` has no token to point at.
            let (message, span) = match message.starts_with("unexpected end") {
                true => ("this is not complete".into(), near),
                false => (message, error.span()),
            };
            Problem::BadRust { message }.at(self.locate(span, span))
        })
    }

    /// A type that ends before a brace or any of the punctuation in `stops`.
    pub(super) fn rust_type(&mut self, cursor: &mut Cursor, stops: &[char]) -> Read<TokenStream> {
        let tokens = cursor.take_outside_angles(|_, token| {
            is_braces(token) || stops.iter().any(|&stop| is_punct(token, stop))
        });
        self.checked_type(cursor, tokens)
    }

    /// The type after `as`, which more symbols may follow: a path, or one group.
    pub(super) fn collection_type(&mut self, cursor: &mut Cursor) -> Read<TokenStream> {
        let tokens = cursor.take_outside_angles(|before, token| match (before, token) {
            (None, _) => false,
            (Some(before), TokenTree::Ident(_)) => !is_punct(before, ':'),
            (Some(_), token) => !is_punct(token, ':') && !is_punct(token, '<'),
        });
        self.checked_type(cursor, tokens)
    }

    fn checked_type(&mut self, cursor: &mut Cursor, tokens: TokenStream) -> Read<TokenStream> {
        if tokens.is_empty() {
            return Err(self.expected(cursor, "a type"));
        }
        self.rust(tokens.clone(), cursor.last_span(), |input| input.parse::<syn::Type>())?;
        if let Some(word) = find_word(&tokens, &["impl", "Self"]) {
            let problem = if word == "impl" { Problem::ImplTrait } else { Problem::SelfType };
            return Err(problem.at(self.locate(word.span(), word.span())));
        }
        Ok(with_bare_lifetimes(tokens))
    }

    /// The expression after `=>`. One that does not parse is kept, for the compiler and for editors.
    pub(super) fn action(&mut self, cursor: &mut Cursor) -> Read<TokenStream> {
        let to_comma = cursor.ahead().take_while(|token| !is_punct(token, ',')).count();
        if to_comma == 0 {
            return Err(self.expected(cursor, "an expression after `=>`"));
        }
        // Only the outermost tokens decide where an expression ends, and the next `=>` is past it.
        let before_arrow = (0..MAX_PARSED).take_while(|&offset| !cursor.at_offset(offset, "=>"));
        let outline =
            cursor.ahead().zip(before_arrow).map(|(token, _)| hollow(token)).collect_vec();
        let (total, is_cut) =
            (outline.len(), outline.len() == MAX_PARSED && to_comma >= MAX_PARSED);
        let measure = |input: ParseStream<'_>| {
            input.call(syn::Expr::parse_with_earlier_boundary_rule)?;
            Ok(total.saturating_sub(input.parse::<TokenStream>()?.into_iter().count()))
        };
        let first = cursor.span();
        let tokens = match measure.parse2(outline.into_iter().collect()) {
            _ if is_cut => cursor.take(to_comma),
            // `match x { ... } + 1` is one expression here, as it is in a match arm.
            Ok(length) if cursor.ahead().nth(length).is_some_and(continues_expression) => {
                cursor.take(to_comma.max(length))
            }
            Ok(length) => cursor.take(length),
            Err(error) => {
                let tokens = cursor.take(to_comma);
                let location = self.since(first, cursor);
                self.diagnostics.push(bad_action(&error, location));
                tokens
            }
        };
        Ok(tokens.into_iter().map(bracket_fragment).collect())
    }
}

/// `tokens` without the invisible group that `macro_rules!` puts round a `$name:lifetime`.
pub(super) fn with_bare_lifetimes(tokens: TokenStream) -> TokenStream {
    let mut bare = TokenStream::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            bare.extend([token]);
            continue;
        };
        let inside = with_bare_lifetimes(group.stream());
        let is_lifetime =
            inside.clone().into_iter().next().is_some_and(|first| is_punct(&first, '\''));
        if is_lifetime && group.delimiter() == Delimiter::None {
            bare.extend(inside);
        } else {
            bare.extend([regroup(&group, inside)]);
        }
    }
    bare
}

fn continues_expression(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if "+-*/%^&|<>!".contains(punct.as_char()))
        || matches!(token, TokenTree::Ident(ident) if ident == "as")
}

fn bad_action(error: &syn::Error, location: crate::diagnostic::Location) -> Diagnostic {
    Problem::BadAction { message: error.to_string() }.at(location)
}

/// `token`, or if it is a group, one that parses in the same places and holds next to nothing.
fn hollow(token: &TokenTree) -> TokenTree {
    let TokenTree::Group(group) = token else { return token.clone() };
    match group.delimiter() {
        Delimiter::None if count_all(&group.stream()) <= MAX_PARSED => token.clone(),
        Delimiter::Bracket => {
            // `[x]` is an expression, a type, a pattern and an attribute.
            let name = TokenTree::from(Ident::new("x", group.span()));
            Group::new(Delimiter::Bracket, name.into()).into()
        }
        Delimiter::Brace => Group::new(Delimiter::Brace, TokenStream::new()).into(),
        _ => Group::new(Delimiter::Parenthesis, TokenStream::new()).into(),
    }
}

/// The compiler forgets an invisible group that a macro passes on, so `$sum * 2` needs real brackets.
fn bracket_fragment(token: TokenTree) -> TokenTree {
    let TokenTree::Group(group) = &token else { return token };
    if group.delimiter() != Delimiter::None || count_all(&group.stream()) > MAX_PARSED {
        return token;
    }
    use syn::Expr::{Assign, Binary, Cast, Closure, Range, Reference, Unary};
    let Ok(Assign(_) | Binary(_) | Cast(_) | Closure(_) | Range(_) | Reference(_) | Unary(_)) =
        syn::parse2(group.stream())
    else {
        return token;
    };
    Group::new(Delimiter::Parenthesis, group.stream()).into()
}
