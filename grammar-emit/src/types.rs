//! The user's types, as tokens that can stand anywhere in generated code.

use super::Emitter;
use grammar_front::generics::GenericKind;
use grammar_front::meaning::{TypeId, ValueType};
use grammar_front::util::CollectVec;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};

impl Emitter<'_> {
    pub(super) fn type_of(&self, id: TypeId) -> TokenStream {
        self.types[id].get_or_init(|| self.write_type(id)).clone()
    }

    fn write_type(&self, id: TypeId) -> TokenStream {
        match &self.block.lowered.meaning.types.all[id] {
            ValueType::Unit | ValueType::Unknown => quote!(()),
            ValueType::Text => {
                let input = self.input_type();
                quote!(&'input #input)
            }
            ValueType::Option(inner) => {
                let inner = self.type_of(*inner);
                quote!(::core::option::Option<#inner>)
            }
            ValueType::List(item) => {
                let (runtime, item) = (self.runtime(), self.type_of(*item));
                quote!(#runtime::__private::Vec<#item>)
            }
            ValueType::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.type_of(part));
                quote!((#(#parts,)*))
            }
            ValueType::Written { tokens, parameters, holes } => {
                let mut holes = holes.iter();
                substitute(borrowing_input(tokens), &mut |name| {
                    let parameter = parameters
                        .iter()
                        .find(|(parameter, _)| parameter == name)
                        .map(|(_, id)| id);
                    (if name == "_" { holes.next() } else { parameter }).map(|&id| self.type_of(id))
                })
            }
        }
    }

    pub(super) fn input_type(&self) -> TokenStream {
        match self.block.surface.options.bytes {
            Some(_) => quote!([::core::primitive::u8]),
            None => quote!(::core::primitive::str),
        }
    }

    pub(super) fn error_type(&self) -> TokenStream {
        self.block
            .surface
            .error_type
            .as_ref()
            .map_or(quote!(::core::convert::Infallible), borrowing_input)
    }

    /// The runtime's `ErrorTraits`, from the traits that the error type turns out to have.
    pub(super) fn error_traits(&self) -> TokenStream {
        // Method resolution overlooks lifetimes, so it would pick `Error + 'static` and then fail.
        let generics = &self.signature.generics;
        let is_parameter = |name: &str, _: Option<&TokenTree>| {
            generics.parameters.iter().any(|each| {
                matches!(each.kind, GenericKind::Lifetime | GenericKind::Type) && each.name == name
            })
        };
        let error = self.error_type();
        let source = if any_name(&error, &is_parameter) {
            quote!(__rt::None)
        } else {
            quote!((&__rt::Describe(__error)).source())
        };
        quote!({
            #[allow(unused_imports)]
            use __rt::{ViaDebug as _, ViaDisplay as _, ViaError as _, ViaNothing as _};
            __rt::ErrorTraits::<#error> {
                describe: |__error, __f| (&&__rt::Describe(__error)).describe(__f),
                as_source: |__error| #source,
            }
        })
    }

    /// What `shift` is given: the user's token, or text.
    pub(super) fn token_type(&self) -> TokenStream {
        let input = self.input_type();
        let external = self.block.surface.external.as_ref();
        external.map_or(quote!(__rt::Text<'input, #input>), |external| {
            borrowing_input(&external.token_type)
        })
    }
}

/// `tokens` with each lifetime that is left out named `'input`.
fn borrowing_input(tokens: &TokenStream) -> TokenStream {
    name_lifetimes(tokens.clone(), &mut || quote!('input))
}

/// `tokens` with a `fresh` lifetime for each `&` without one and each `'_`, but for those of a
/// function type, which are its own.
pub(super) fn name_lifetimes(
    tokens: TokenStream,
    fresh: &mut impl FnMut() -> TokenStream,
) -> TokenStream {
    let is_punct = |token: Option<&TokenTree>, c| matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == c);
    let mut named = TokenStream::new();
    let mut tokens = tokens.into_iter().peekable();
    // Within a function type: how many angle brackets have opened since it began.
    let (mut in_function, mut after_dash) = (None::<usize>, false);
    while let Some(token) = tokens.next() {
        match (&token, in_function) {
            (TokenTree::Ident(word), None)
                if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|f| word == f) =>
            {
                in_function = Some(0)
            }
            (TokenTree::Punct(punct), Some(depth)) => match punct.as_char() {
                '<' => in_function = Some(depth + 1),
                '>' if !after_dash => in_function = depth.checked_sub(1),
                ',' | '+' if depth == 0 => in_function = None,
                _ => {}
            },
            (TokenTree::Group(group), None) => {
                named.extend([regroup(group, name_lifetimes(group.stream(), fresh))]);
                continue;
            }
            (TokenTree::Punct(punct), None)
                if punct.as_char() == '&' && !is_punct(tokens.peek(), '\'') =>
            {
                let mut alone = proc_macro2::Punct::new('&', proc_macro2::Spacing::Alone);
                alone.set_span(punct.span());
                alone.to_tokens(&mut named);
                fresh().to_tokens(&mut named);
                continue;
            }
            (TokenTree::Punct(punct), None)
                if punct.as_char() == '\''
                    && matches!(tokens.peek(), Some(TokenTree::Ident(name)) if name == "_") =>
            {
                tokens.next();
                fresh().to_tokens(&mut named);
                continue;
            }
            _ => {}
        }
        after_dash = is_punct(Some(&token), '-');
        named.extend([token]);
    }
    named
}

/// `tokens` with each name for which `replace` has a type replaced, unless it follows `::` or `'`.
fn substitute(
    tokens: TokenStream,
    replace: &mut impl FnMut(&str) -> Option<TokenStream>,
) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect_vec();
    let is_punct = |index: usize, any: &str| matches!(tokens.get(index), Some(TokenTree::Punct(punct)) if any.contains(punct.as_char()));
    let each = tokens.iter().enumerate().map(|(index, token)| match token {
        TokenTree::Group(group) => regroup(group, substitute(group.stream(), replace)).into(),
        TokenTree::Ident(name) if !is_punct(index.wrapping_sub(1), ":'") => {
            match replace(&name.to_string()) {
                Some(replacement) if is_punct(index + 1, ":") => quote!(<#replacement>),
                replacement => replacement.unwrap_or_else(|| token.to_token_stream()),
            }
        }
        _ => token.to_token_stream(),
    });
    each.collect()
}

/// A group like `old` around `inside`. A fragment such as `dyn A + B` gets real brackets.
fn regroup(old: &Group, inside: TokenStream) -> TokenTree {
    let has_plus = || {
        inside
            .clone()
            .into_iter()
            .any(|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == '+'))
    };
    let delimiter = if old.delimiter() == Delimiter::None && has_plus() {
        Delimiter::Parenthesis
    } else {
        old.delimiter()
    };
    let mut group = Group::new(delimiter, inside);
    group.set_span(old.span());
    group.into()
}

/// Whether `test` holds for some identifier in `tokens`, given the token after it.
pub(super) fn any_name(
    tokens: &TokenStream,
    test: &impl Fn(&str, Option<&TokenTree>) -> bool,
) -> bool {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect_vec();
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) => any_name(&group.stream(), test),
        TokenTree::Ident(name) => test(&name.to_string(), tokens.get(index + 1)),
        _ => false,
    })
}
