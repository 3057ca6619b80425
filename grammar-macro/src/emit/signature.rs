//! The generic parameters and the context that every action shares.

use super::spans::pointing_at;
use super::types::{any_name, name_lifetimes};
use grammar_core::Block;
use grammar_core::meaning::ValueType;
use grammar_core::util::CollectVec;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericParam, Generics, Lifetime, LifetimeParam, parse_quote};

pub(super) struct Signature {
    /// `'input`, and what the `context` line declares.
    pub(super) generics: Generics,
    /// The same, with a name for each lifetime that the context's types leave out.
    pub(super) named_generics: Generics,
    pub(super) parameters: Vec<Parameter>,
    /// The generic parameters that no context type pins down, if there are any.
    phantom: Option<TokenStream>,
}

pub(super) struct Parameter {
    pub(super) name: Ident,
    /// Its type, with every lifetime named.
    named_type: TokenStream,
    /// Its type within an action, where a unique reference is a shorter one.
    pub(super) action_type: TokenStream,
    is_unique: bool,
}

impl Signature {
    pub(super) fn new(block: &Block) -> Self {
        let context = block.surface.context.as_ref();
        let mut generics = context.map(|context| context.generics.clone()).unwrap_or_default();
        let input = Lifetime::new("'input", Span::call_site());
        let lifetimes: Vec<Lifetime> =
            generics.lifetimes().map(|declared| declared.lifetime.clone()).collect_vec();
        if !lifetimes.contains(&input) {
            generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(input.clone())));
        }
        // A type such as `&'a Expr<'input>` needs the input to outlive the arena.
        let mentions =
            |tokens, lifetime: &Lifetime| any_name(tokens, &|name, _| lifetime.ident == name);
        for lifetime in lifetimes.iter().filter(|lifetime| **lifetime != input) {
            let has_both = |value_type: &ValueType| match value_type {
                ValueType::Written { tokens, .. } => [lifetime, &input]
                    .iter()
                    .all(|each| any_name(tokens, &|name, _| each.ident == name)),
                _ => false,
            };
            if block.lowered.meaning.types.all.iter().any(has_both) {
                generics.make_where_clause().predicates.push(parse_quote!('input: #lifetime));
            }
        }
        let mut named_generics = generics.clone();
        let mut fresh = || {
            let lifetime = Lifetime::new(
                &format!("'__context{}", named_generics.params.len()),
                Span::call_site(),
            );
            named_generics
                .params
                .insert(0, GenericParam::Lifetime(LifetimeParam::new(lifetime.clone())));
            lifetime
        };
        let parameters =
            context.iter().flat_map(|context| &context.parameters).map(|(name, tokens)| {
                let unique = match syn::parse2(tokens.clone()).map(unwrapped) {
                    Ok(syn::Type::Reference(reference)) if reference.mutability.is_some() => {
                        Some(reference.elem)
                    }
                    _ => None,
                };
                let action_type =
                    unique.as_ref().map_or(tokens.clone(), |target| quote!(&mut #target));
                Parameter {
                    name: name.clone(),
                    named_type: name_lifetimes(tokens.clone(), &mut fresh),
                    action_type,
                    is_unique: unique.is_some(),
                }
            });
        let parameters: Vec<Parameter> = parameters.collect_vec();
        let types: TokenStream =
            parameters.iter().map(|parameter| parameter.named_type.clone()).collect();
        let is_pinned = |parameter: &Ident| {
            let is_projection = |next: &TokenTree| matches!(&*next.to_string(), ":" | "as");
            any_name(&types, &|name, next| parameter == name && !next.is_some_and(is_projection))
        };
        let loose = generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Lifetime(LifetimeParam { lifetime, .. })
                if *lifetime == input || mentions(&types, lifetime) =>
            {
                None
            }
            GenericParam::Type(syn::TypeParam { ident, .. })
            | GenericParam::Const(syn::ConstParam { ident, .. })
                if is_pinned(ident) =>
            {
                None
            }
            other => Some(marker(other)),
        });
        let loose = loose.collect_vec();
        let phantom =
            (!loose.is_empty()).then(|| quote!(::core::marker::PhantomData<fn() -> (#(#loose,)*)>));
        Self { generics, named_generics, parameters, phantom }
    }

    /// A type that uses every generic parameter, and holds nothing.
    pub(super) fn marker_type(&self) -> TokenStream {
        let markers = self.generics.params.iter().map(marker);
        quote!(__rt::PhantomData<fn() -> (#(#markers,)*)>)
    }

    /// The context as one type: that of its only part, or else a tuple.
    pub(super) fn context_type(&self) -> TokenStream {
        bundle(
            self.parameters
                .iter()
                .map(|parameter| parameter.named_type.clone())
                .chain(self.phantom.clone()),
        )
    }

    /// The context as one value, made of its parameters.
    pub(super) fn context_value(&self) -> TokenStream {
        let phantom = self.phantom.as_ref().map(|_| quote!(::core::marker::PhantomData));
        bundle(
            self.parameters.iter().map(|parameter| parameter.name.to_token_stream()).chain(phantom),
        )
    }

    /// The parameters of a function that takes the context.
    pub(super) fn context_parameters(&self) -> TokenStream {
        self.parameters
            .iter()
            .map(|Parameter { name, named_type, .. }| quote!(#name: #named_type,))
            .collect()
    }

    /// Parameter number `index` for an action, out of `__context`. Other than a `&mut`, it is copied.
    pub(super) fn context_argument(&self, index: usize) -> TokenStream {
        let (parameter, field) = (&self.parameters[index], syn::Index::from(index));
        let at = pointing_at(parameter.name.span());
        let place = match self.parameters.len() + self.phantom.iter().len() {
            1 => quote_spanned!(at=> (*__context)),
            _ => quote_spanned!(at=> (__context.#field)),
        };
        if parameter.is_unique {
            quote!(&mut *#place)
        } else {
            quote_spanned!(at=> __rt::Shared::share(&#place))
        }
    }

    /// The arguments that pass on the generic types and constants, which may not be inferable.
    pub(super) fn turbofish(&self) -> TokenStream {
        let names = self.generics.params.iter().filter_map(|parameter| match parameter {
            GenericParam::Type(syn::TypeParam { ident, .. })
            | GenericParam::Const(syn::ConstParam { ident, .. }) => Some(ident),
            GenericParam::Lifetime(_) => None,
        });
        quote!(::<#(#names),*>)
    }
}

fn unwrapped(written: syn::Type) -> syn::Type {
    match written {
        syn::Type::Group(syn::TypeGroup { elem, .. })
        | syn::Type::Paren(syn::TypeParen { elem, .. }) => unwrapped(*elem),
        other => other,
    }
}

fn marker(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Lifetime(LifetimeParam { lifetime, .. }) => quote!(&#lifetime ()),
        GenericParam::Type(syn::TypeParam { ident, .. }) => {
            quote!(::core::marker::PhantomData<#ident>)
        }
        GenericParam::Const(syn::ConstParam { ident, ty, .. })
            if ty.to_token_stream().to_string() == "usize" =>
        {
            quote!([(); #ident])
        }
        GenericParam::Const(_) => quote!(()),
    }
}

fn bundle(parts: impl Iterator<Item = TokenStream>) -> TokenStream {
    match &parts.collect_vec()[..] {
        [only] => only.clone(),
        parts => quote!((#(#parts,)*)),
    }
}
