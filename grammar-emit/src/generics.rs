//! Generic parameters, in the forms that items need.

use grammar_front::generics::{Generic, GenericKind, Generics};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::quote;

/// `'name`, which is a label too.
pub(super) fn lifetime(name: &Ident) -> TokenStream {
    let mut tick = Punct::new('\'', Spacing::Joint);
    tick.set_span(name.span());
    quote!(#tick #name)
}

/// A lifetime of this name that has no bound.
pub(super) fn plain_lifetime(name: &str) -> Generic {
    let name = Ident::new(name, Span::call_site());
    Generic { kind: GenericKind::Lifetime, declaration: lifetime(&name), name }
}

/// The declarations for after `impl` or `fn`, the arguments for after a type, and the `where` clause.
pub(super) fn split(generics: &Generics) -> (TokenStream, TokenStream, TokenStream) {
    let (mut declarations, mut arguments) = (Vec::new(), Vec::new());
    // Rust wants the lifetimes first.
    for wants_lifetimes in [true, false] {
        for Generic { kind, name, declaration } in &generics.parameters {
            if (*kind == GenericKind::Lifetime) == wants_lifetimes {
                declarations.push(declaration);
                arguments.push(if wants_lifetimes { lifetime(name) } else { quote!(#name) });
            }
        }
    }
    let predicates = &generics.predicates;
    let clause = if predicates.is_empty() { quote!() } else { quote!(where #(#predicates),*) };
    (quote!(<#(#declarations),*>), quote!(<#(#arguments),*>), clause)
}

/// A type that uses `parameter`, if one can, and holds nothing.
pub(super) fn marker(Generic { kind, name, .. }: &Generic) -> TokenStream {
    match kind {
        GenericKind::Lifetime => {
            let lifetime = lifetime(name);
            quote!(&#lifetime ())
        }
        GenericKind::Type => quote!(::core::marker::PhantomData<#name>),
        GenericKind::Length => quote!([(); #name]),
        GenericKind::Constant => quote!(()),
    }
}
