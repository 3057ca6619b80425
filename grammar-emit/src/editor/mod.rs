//! The grammar's own names as Rust, which only rust-analyzer sees.
//!
//! It resolves a token in a macro's input by what the token becomes in the expansion. So each
//! declared name becomes a constant and each use a path, all with the user's spans:
//!
//! ```text
//! rule sum -> u32 { sum "+" NUM }     impl __Symbols { const sum: u32; }   __Symbols::sum; __Symbols::NUM;
//! ```
//!
//! Going to a definition, finding references, renaming, hovering and completing all follow from that.
//! A name may also be a public item, such as `Terminal::NUM`, or a constant in its part's expansion.
//! A use then has a path to each of them, so that renaming reaches them all.
//!
//! To complete a name, rust-analyzer expands the macro a second time with a marker at the cursor,
//! and needs the two expansions to be alike up to there. So the uses come before all else.

mod names;

use super::api::item_name;
use super::spans::respanned;
use grammar_front::Block;
use grammar_front::diagnostic::Location;
use grammar_front::dsl::{self, Definition};
use grammar_front::surface::{Alternative, BindingSource, ItemKind, Name, Surface};
use grammar_front::util::CollectVec;
use names::{Kind, Names, can_be_item};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// What a `grammar!` adds for editors.
pub(super) fn grammar(block: &Block) -> TokenStream {
    let surface = &block.surface;
    let names = Names::new(surface);
    let uses = names.uses(&quote!(__Symbols), &quote!(__Modes));
    let mut other_uses = TokenStream::new();
    for (kind, name) in names.mentioned() {
        let Some(declared) = names.find(kind, name) else { continue };
        let ident = item_name(&name.ident);
        other_uses.extend(declared.owner.as_ref().map(|owner| quote!(#owner::#ident;)));
        let (part, module) = (part_of(surface, declared.name.location), kind.module());
        other_uses.extend(part.map(|part| quote!(#part::#module::#ident;)));
    }
    let is_own = |location| part_of(surface, location).is_none();
    // Where another item of the name has its doc comment, a hover would show that twice.
    let [symbols, modes] = [Kind::Symbol, Kind::Mode].map(|kind| {
        let each = names.of(kind).map(|declared| {
            let has_docs = declared.owner.is_none() && is_own(declared.name.location);
            as_written(surface, declared.name, declared.constant(has_docs))
        });
        each.chain([kind.built_in(&names)]).collect::<TokenStream>()
    });
    let fragments = names.of(Kind::Fragment).filter(|declared| is_own(declared.name.location));
    let fragments = fragments.map(|declared| declared.constant(true));
    let parts = direct_parts(surface);
    let answers = surface.includes.iter().filter_map(|include| {
        let (part, identity) =
            (part_of(surface, include.locations.start)?, include.identity.as_ref()?);
        (!include.locations.is_empty()).then(|| {
            quote! {
                impl #part::includers::#identity<Grammar> for () {
                    type Symbols = __Symbols;
                    type Modes = __Modes;
                    type Terminal = Terminal;
                    type Grammar = Grammar;
                }
            }
        })
    });
    hidden(&quote! {
        fn __uses() { #uses #other_uses }

        // They have no size, so that `From` and `Into` are not among the completions.
        pub struct __Symbols([()]);
        pub struct __Modes([()]);
        impl __Symbols { #symbols }
        impl __Modes { #modes }
        #(#fragments)*
        #(use #parts::fragments::*;)*
        #(#answers)*
    })
}

/// What a `part!` adds for editors: a module of the part's own name, which the path of an `include`
/// therefore names too.
///
/// A part cannot name the grammars that include it. To reach their names, it declares a trait that
/// each of them implements, and leaves it to inference to find the one.
pub fn part(definition: &Definition, identity: &Ident) -> TokenStream {
    let (surface, _) = dsl::read(dsl::with_plain_crate(definition.declarations.clone()));
    let names = Names::new(&surface);
    let is_own = |location| part_of(&surface, location).is_none();
    let (name, identity) = (unplaced(&definition.name), unplaced(identity));
    let (visibility, wrapper) = (&definition.visibility, format_ident!("{identity}_names"));

    let uses = names.uses(&quote!(__part::symbols), &quote!(__part::modes));
    let includer = quote!(<() as __part::includers::#identity<_>>);
    let own = names.all().filter(|declared| is_own(declared.name.location));
    let mut other_uses = TokenStream::new();
    for (kind, name) in names.mentioned().chain(own.map(|declared| (declared.kind, declared.name)))
    {
        let owner = match names.find(kind, name) {
            Some(declared) => declared.owner.clone(),
            None if kind == Kind::Symbol && name.text.starts_with(char::is_uppercase) => {
                Some(quote!(Terminal))
            }
            None => None,
        };
        let ident = item_name(&name.ident);
        for scope in kind.type_in_includer().into_iter().chain(owner) {
            other_uses.extend(quote!(<#includer::#scope>::#ident;));
        }
    }
    let alternatives = surface.rules.iter().flat_map(|rule| &rule.alternatives);
    let actions = alternatives.filter(|each| is_own(each.location)).map(action);
    let body = hidden(&quote! {
        fn __uses() { #uses #other_uses #(#actions)* }
        use #wrapper::#name as __part;
        use __part::fragments::*;
    });

    let parts = direct_parts(&surface);
    let aliases = (0..parts.len()).map(|index| format_ident!("{identity}_{index}")).collect_vec();
    let modules = [Kind::Symbol, Kind::Mode, Kind::Fragment].map(|kind| {
        let own = names.of(kind).filter(|declared| is_own(declared.name.location));
        let (module, constants) = (kind.module(), own.map(|declared| declared.constant(true)));
        let built_in = kind.built_in(&names);
        quote! {
            pub mod #module {
                use super::super::super::*;
                #(pub use #aliases::#module::*;)*
                #(#constants)*
                #built_in
            }
        }
    });
    // The module comes in by a glob, so that any item of the user's with its name wins.
    quote! {
        #body
        #(#[allow(unused_imports, clippy::useless_attribute)] use #parts as #aliases;)*
        #[allow(unused_imports, unreachable_pub, clippy::useless_attribute, clippy::wildcard_imports)]
        #visibility use #wrapper::*;
        #[allow(unexpected_cfgs)]
        mod #wrapper {
            #[cfg(rust_analyzer)]
            #[allow(warnings)]
            pub mod #name {
                #(#modules)*
                pub mod includers {
                    #(pub use super::super::super::#aliases::includers::*;)*
                    pub trait #identity<G> { type Symbols; type Modes; type Terminal; type Grammar; }
                }
            }
        }
    }
}

/// `item`, which declares `name`. If that is a part's, the item seems to be written there by hand.
///
/// It has come through the part's `macro_rules!`. An editor would not rename what a macro's body
/// declares, and would show the `grammar!` as its definition.
pub(super) fn as_written(surface: &Surface, name: &Name, item: TokenStream) -> TokenStream {
    let path = part_of(surface, name.location);
    match path.and_then(|path| path.clone().into_iter().last()) {
        Some(written) => respanned(item, name.ident.span().resolved_at(written.span())),
        None => item,
    }
}

/// The action of an alternative in a part, so that the Rust in it can be edited as in a grammar.
fn action(alternative: &Alternative) -> TokenStream {
    let Some(body) = &alternative.action else { return quote!() };
    let bindings = alternative.bindings.iter().map(|binding| {
        let (mutable, name) = (&binding.mutable, &binding.name.ident);
        let pattern =
            binding.parts.as_ref().map_or(quote!(#mutable #name), |parts| parts.tokens.clone());
        let symbol = match binding.source {
            BindingSource::Item(index) => Some(&alternative.items[index].kind),
            _ => None,
        };
        match symbol {
            Some(ItemKind::Name(Name { text, .. }, _)) if can_be_item(text) => {
                let symbol = Ident::new_raw(text, Span::call_site());
                quote!(let #pattern = __part::symbols::#symbol;)
            }
            _ => quote!(let #pattern = __unknown();),
        }
    });
    quote!(|| { fn __unknown<T>() -> T { loop {} } #(#bindings)* #body };)
}

fn hidden(items: &TokenStream) -> TokenStream {
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(rust_analyzer)]
            #[allow(warnings)]
            const _: () = { #items };
        };
    }
}

/// The paths on the block's own `include` lines.
fn direct_parts(surface: &Surface) -> Vec<&TokenStream> {
    let direct = surface.includes.iter().filter(|include| include.is_direct);
    direct.map(|include| &include.path).collect_vec()
}

/// The path on that one of the block's own `include` lines which has brought in `location`.
fn part_of(surface: &Surface, location: Location) -> Option<&TokenStream> {
    let found = surface.includes.iter().find(|include| include.locations.contains(&location));
    found.map(|include| &include.path)
}

/// `name` with a span that no token of the user's has.
fn unplaced(name: &Ident) -> Ident {
    let mut copy = name.clone();
    copy.set_span(Span::call_site());
    copy
}
