//! `parse`, `Grammar` and its entry points.

use super::editor::as_written;
use super::generics::split;
use super::{Emitter, number};
use grammar_front::cfg::{RuleId, Symbol};
use grammar_front::generics::{Generic, GenericKind};
use grammar_front::meaning::TypeId;
use grammar_front::surface::Rule;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

impl Emitter<'_> {
    /// The rules that are entry points, each with its declaration.
    pub(super) fn entries(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        let lowered = &self.block.lowered;
        lowered.cfg.entries.iter().filter_map(|entry| {
            Some((entry.rule, &self.block.surface.rules[lowered.declarations[entry.rule]?]))
        })
    }

    /// The three names. A user's types may be private, and nobody need use every name.
    pub(super) fn public_items(&self) -> TokenStream {
        let (docs, parse) = (self.parse_docs(), self.parse_function());
        quote! {
            #docs
            #[allow(dead_code, unreachable_pub, private_interfaces, private_bounds, clippy::all, clippy::pedantic)]
            #parse

            /// The grammar. It has a function for each entry point, which gives a parser.
            #[allow(dead_code, unreachable_pub)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub enum Grammar {}

            /// A kind of token of the grammar.
            #[allow(dead_code, unreachable_pub)]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
            )]
            pub struct Terminal {
                index: ::core::primitive::u16,
            }
        }
    }

    fn parse_function(&self) -> TokenStream {
        let runtime = self.runtime();
        let (signature, error) = (&self.signature, self.error_type());
        let input = Ident::new("input", Span::mixed_site());
        let mut generics = signature.named_generics.clone();
        let (input_type, lexer_error) = match self.block.surface.external {
            Some(_) => {
                let token = self.token_type();
                let name = Ident::new("__Item", Span::call_site());
                generics.predicates.push(quote!(#name: #runtime::SpannedToken<#token>));
                generics.parameters.push(Generic {
                    kind: GenericKind::Type,
                    declaration: quote!(#name),
                    name,
                });
                (quote!(impl ::core::iter::IntoIterator<Item = __Item>), quote!(, __Item::Error))
            }
            None => (self.type_of(TypeId::TEXT), quote!()),
        };
        let (value, body) = match self.entries().next() {
            Some((rule, declaration)) => {
                let (name, turbofish) = (item_name(&declaration.name.ident), signature.turbofish());
                let arguments = signature.parameters.iter().map(|parameter| &parameter.name);
                (
                    self.block.lowered.meaning.rule_types[rule],
                    quote!(Grammar::#name #turbofish(#(#arguments),*).parse(#input)),
                )
            }
            None => (TypeId::UNKNOWN, quote!({ let _ = #input; #runtime::__private::mismatch() })),
        };
        let (value, parameters) = (self.type_of(value), signature.context_parameters());
        let (generics, _, bounds) = split(&generics);
        quote! {
            pub fn parse #generics(#input: #input_type, #parameters)
                -> ::core::result::Result<#value, #runtime::Error<Terminal, #error #lexer_error>>
            #bounds {
                #body
            }
        }
    }

    pub(super) fn entry_points(&self) -> TokenStream {
        let runtime = self.runtime();
        let signature = &self.signature;
        let (generics, _, bounds) = split(&signature.named_generics);
        let (parameters, context, context_type) =
            (signature.context_parameters(), signature.context_value(), signature.context_type());
        let parser = match self.block.surface.external {
            Some(_) => quote!(#runtime::TokenParser),
            None => quote!(#runtime::Parser),
        };
        let error = self.error_type();
        let each = self.entries().enumerate().map(|(index, (rule, declaration))| {
            let (index, name, docs) = (number(index), item_name(&declaration.name.ident), &declaration.attributes.docs);
            let name = as_written(&self.block.surface, &declaration.name, quote!(#name));
            let summary = docs.is_empty().then(|| format!("A parser for the rule `{}`.", declaration.name.text)).into_iter();
            let value_type = self.block.lowered.meaning.rule_types[rule];
            let result = match self.parser {
                Some(_) if value_type == TypeId::UNIT => quote!(),
                Some(_) => self.pop(Symbol::Rule(rule)),
                None => quote!(let _ = __operands; __rt::mismatch()),
            };
            let value = self.type_of(value_type);
            quote! {
                #[allow(dead_code, unreachable_pub, private_interfaces, private_bounds, clippy::all, clippy::pedantic)]
                impl Grammar {
                    #docs
                    #(#[doc = #summary])*
                    pub fn #name #generics(#parameters) -> #parser<Self, #index, #context_type> #bounds {
                        #parser::new(#context)
                    }
                }

                impl #generics __rt::Entry<'input, #index, #value, #error, #context_type> for Grammar #bounds {
                    #[inline]
                    fn result(__operands: &mut __rt::Operands<'_, Self::Value>) -> #value {
                        #result
                    }
                }
            }
        });
        each.collect()
    }
}

/// A rule or token may be called `type` or `match`.
pub(super) fn item_name(name: &Ident) -> Ident {
    let is_plain =
        name != "gen" && syn::parse2::<syn::Ident>(TokenTree::from(name.clone()).into()).is_ok();
    if is_plain { name.clone() } else { Ident::new_raw(&name.to_string(), name.span()) }
}
