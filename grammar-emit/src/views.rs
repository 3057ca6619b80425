//! The module of `#![nodes]`.
//!
//! A view is a node in a type of its own. Its methods only hand a table to the runtime.

use super::api::item_name;
use super::{Emitter, number};
use grammar_front::cfg::AlternativeId;
use grammar_front::util::Id;
use grammar_front::views::{Method, Type, View, Views};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn views(&self) -> TokenStream {
        let (Some(module), Some(views)) = (&self.block.surface.nodes, &self.block.views) else {
            return quote!();
        };
        let (module, input, runtime) = (&module.ident, self.input_type(), self.runtime());
        let (rules, each) =
            (self.rule_enum(views), views.all.iter().map(|view| self.view(views, view)));
        quote! {
            #runtime::__private::with_trees! {
                /// Typed views of the nodes of the grammar's trees.
                #[allow(dead_code, unreachable_pub, nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]
                pub mod #module {
                    use #runtime::__private as __rt;

                    // Within a function, `super` would not lead to `Terminal`.
                    #[doc(hidden)]
                    #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy)]
                    pub enum __Grammar {}
                    type __Node<'tree, 'input> =
                        __rt::Node<'tree, 'input, <__Grammar as __rt::Viewed>::Terminal, #input>;

                    #rules
                    #(#each)*
                }

                impl #runtime::__private::Viewed for #module::__Grammar {
                    type Terminal = Terminal;
                }
            }
        }
    }

    /// The index of a view's rule in the vocabulary. A rule that is never used has none.
    fn rule_index(&self, view: &View) -> Option<Literal> {
        let name = &self.block.surface.rules[view.rule].name.text;
        self.guide.rules.iter().position(|other| other == name).map(number)
    }

    fn rule_enum(&self, views: &Views) -> TokenStream {
        let rules = views.all.iter().filter(|view| view.only.is_none());
        let variants = rules.clone().map(|view| {
            let (docs, name) = (self.docs(view), &view.name.ident);
            quote!(#docs #name)
        });
        let arms = rules.filter_map(|view| {
            let (index, name) = (self.rule_index(view)?, &view.name.ident);
            Some(quote!(#index => __rt::Some(Self::#name),))
        });
        quote! {
            /// The rules that have nodes.
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
            )]
            pub enum Rule { #(#variants),* }

            impl Rule {
                /// The rule of `node`, unless it is a leaf.
                pub fn of(node: __Node<'_, '_>) -> __rt::Option<Self> {
                    match __rt::rule_of(node)? {
                        #(#arms)*
                        _ => __rt::None,
                    }
                }
            }
        }
    }

    fn docs(&self, view: &View) -> TokenStream {
        if !view.docs.is_empty() {
            return view.docs.clone();
        }
        let what = if view.only.is_some() { "An alternative of the" } else { "The" };
        let summary = format!("{what} rule `{}`.", self.block.surface.rules[view.rule].name.text);
        quote!(#[doc = #summary])
    }

    fn view(&self, views: &Views, view: &View) -> TokenStream {
        let Parts { declaration, cast, node } =
            if view.variants.is_empty() { self.as_struct(view) } else { self.as_enum(views, view) };
        let (docs, name) = (self.docs(view), &view.name.ident);
        let methods = view.methods.iter().map(|each| method(views, each));
        quote! {
            #docs
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq,
            )]
            #declaration

            impl<'tree, 'input> #name<'tree, 'input> {
                /// The view of `node`, if it is of this kind and has all its required parts.
                pub fn cast(node: __Node<'tree, 'input>) -> __rt::Option<Self> {
                    #cast
                }

                /// The node that this is a view of.
                pub fn node(self) -> __Node<'tree, 'input> {
                    #node
                }

                #(#methods)*
            }

            impl<'tree, 'input> __rt::FromPart<__Node<'tree, 'input>> for #name<'tree, 'input> {
                fn from_part(part: __rt::Option<__rt::Part<__Node<'tree, 'input>>>) -> __rt::Option<Self> {
                    Self::cast(__rt::FromPart::from_part(part)?)
                }
            }
        }
    }

    fn as_struct(&self, view: &View) -> Parts {
        let test = match (&view.only, self.rule_index(view)) {
            (Some(only), _) => is_among(only),
            (None, None) => quote!(false),
            (None, Some(index)) => {
                let is_whole =
                    (!view.needs_nothing).then(|| quote!(&&__rt::alternative_of(node).is_some()));
                quote!(__rt::rule_of(node) == __rt::Some(#index) #is_whole)
            }
        };
        let name = &view.name.ident;
        Parts {
            declaration: quote!(pub struct #name<'tree, 'input> { node: __Node<'tree, 'input> }),
            cast: quote!((#test).then_some(Self { node })),
            node: quote!(self.node),
        }
    }

    fn as_enum(&self, views: &Views, view: &View) -> Parts {
        let (mut variants, mut casts, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for variant in &view.variants {
            let inner = &views.all[variant.view];
            let (docs, name, test) =
                (self.docs(inner), &inner.name.ident, is_among(&variant.alternatives));
            variants.push(quote!(#docs #name(#name<'tree, 'input>)));
            let (down, up) = match variant.is_child {
                true => {
                    (quote!(__rt::only_child(node)?), quote!(.parent().unwrap_or(inner.node())))
                }
                false => (quote!(node), quote!()),
            };
            casts.push(quote!(if #test { return #name::cast(#down).map(Self::#name); }));
            nodes.push(quote!(Self::#name(inner) => inner.node() #up));
        }
        let name = &view.name.ident;
        Parts {
            declaration: quote!(pub enum #name<'tree, 'input> { #(#variants),* }),
            cast: quote!(#(#casts)* __rt::None),
            node: quote!(match self { #(#nodes),* }),
        }
    }
}

/// What differs between a view that is a struct and one that is an enum.
struct Parts {
    declaration: TokenStream,
    /// The bodies of its two functions.
    cast: TokenStream,
    node: TokenStream,
}

/// The test whether `node` was made by one of `alternatives`.
fn is_among(alternatives: &[AlternativeId]) -> TokenStream {
    if alternatives.is_empty() {
        return quote!(false);
    }
    let numbers = alternatives.iter().map(|alternative| number(alternative.index()));
    quote!(::core::matches!(__rt::alternative_of(node), __rt::Some(#(#numbers)|*)))
}

fn method(views: &Views, Method { name, result, table }: &Method) -> TokenStream {
    let summary = format!("What is bound to `{}`.", name.text);
    let (name, result, table) =
        (item_name(&name.ident), type_of(views, result), Literal::byte_string(&table.0));
    quote! {
        #[doc = #summary]
        pub fn #name(self) -> #result {
            __rt::binding(self.node, #table)
        }
    }
}

fn type_of(views: &Views, result: &Type) -> TokenStream {
    let node = quote!(__Node<'tree, 'input>);
    match result {
        Type::Nothing => quote!(__rt::Option<#node>),
        Type::Node => node,
        Type::View(view) => {
            let name = &views.all[*view].name.ident;
            quote!(#name<'tree, 'input>)
        }
        Type::Option(inner) => {
            let inner = type_of(views, inner);
            quote!(__rt::Option<#inner>)
        }
        Type::Items(item) => {
            let item = type_of(views, item);
            quote!(__rt::Items<#item, #node>)
        }
        Type::Tuple(parts) => {
            let parts = parts.iter().map(|part| type_of(views, part));
            quote!((#(#parts),*))
        }
    }
}
