//! The generic parameters and the context that every action shares.

use super::generics::{lifetime, marker, plain_lifetime};
use super::number;
use super::spans::pointing_at;
use super::types::{any_name, name_lifetimes};
use grammar_front::Block;
use grammar_front::generics::{Generic, GenericKind, Generics};
use grammar_front::meaning::ValueType;
use grammar_front::util::CollectVec;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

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
        if !generics.lifetimes().any(|name| name == "input") {
            generics.parameters.insert(0, plain_lifetime("input"));
        }
        // A type such as `&'a Expr<'input>` needs the input to outlive the arena.
        let mentions =
            |tokens: &TokenStream, wanted: &str| any_name(tokens, &|name, _| name == wanted);
        for name in context.iter().flat_map(|context| context.generics.lifetimes()) {
            let has_both = |value_type: &ValueType| {
                matches!(value_type, ValueType::Written { tokens, .. }
                    if mentions(tokens, "input") && mentions(tokens, &name.to_string()))
            };
            if name != "input" && block.lowered.meaning.types.all.iter().any(has_both) {
                let shorter = lifetime(name);
                generics.predicates.push(quote!('input: #shorter));
            }
        }
        let mut named_generics = generics.clone();
        let mut fresh = || {
            let named = plain_lifetime(&format!("__context{}", named_generics.parameters.len()));
            named_generics.parameters.insert(0, named.clone());
            named.declaration
        };
        let parameters =
            context.iter().flat_map(|context| &context.parameters).map(|(name, tokens)| {
                let unique = behind_unique_reference(tokens.clone());
                let action_type =
                    unique.as_ref().map_or(tokens.clone(), |target| quote!(&mut #target));
                Parameter {
                    name: name.clone(),
                    named_type: name_lifetimes(tokens.clone(), &mut fresh),
                    action_type,
                    is_unique: unique.is_some(),
                }
            });
        let parameters = parameters.collect_vec();
        let types: TokenStream =
            parameters.iter().map(|parameter| parameter.named_type.clone()).collect();
        let is_pinned = |parameter: &&Generic| {
            let is_projection = |next: &TokenTree| matches!(&*next.to_string(), ":" | "as");
            match parameter.kind {
                GenericKind::Lifetime => {
                    parameter.name == "input" || mentions(&types, &parameter.name.to_string())
                }
                _ => any_name(&types, &|name, next| {
                    parameter.name == name && !next.is_some_and(is_projection)
                }),
            }
        };
        let loose =
            generics.parameters.iter().filter(|each| !is_pinned(each)).map(marker).collect_vec();
        let phantom =
            (!loose.is_empty()).then(|| quote!(::core::marker::PhantomData<fn() -> (#(#loose,)*)>));
        Self { generics, named_generics, parameters, phantom }
    }

    /// A type that uses every generic parameter, and holds nothing.
    pub(super) fn marker_type(&self) -> TokenStream {
        let markers = self.generics.parameters.iter().map(marker);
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
        let (parameter, field) = (&self.parameters[index], number(index));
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
        let others =
            self.generics.parameters.iter().filter(|each| each.kind != GenericKind::Lifetime);
        let names = others.map(|each| &each.name);
        quote!(::<#(#names),*>)
    }
}

/// The `T` of a type `&mut T` or `&'a mut T`.
fn behind_unique_reference(written: TokenStream) -> Option<TokenStream> {
    let after_lifetime = match &written.into_iter().collect_vec()[..] {
        [TokenTree::Group(group)] => {
            let is_one_type = syn::parse2::<syn::Type>(group.stream()).is_ok();
            let is_wrapper = is_one_type && group.delimiter() != Delimiter::Bracket;
            return behind_unique_reference(is_wrapper.then(|| group.stream())?);
        }
        [TokenTree::Punct(and), rest @ ..] if and.as_char() == '&' => match rest {
            [TokenTree::Punct(tick), _, rest @ ..] if tick.as_char() == '\'' => rest.to_vec(),
            _ => rest.to_vec(),
        },
        _ => return None,
    };
    match &after_lifetime[..] {
        [TokenTree::Ident(word), target @ ..] if word == "mut" => Some(quote!(#(#target)*)),
        _ => None,
    }
}

fn bundle(parts: impl Iterator<Item = TokenStream>) -> TokenStream {
    match &parts.collect_vec()[..] {
        [only] => only.clone(),
        parts => quote!((#(#parts,)*)),
    }
}
