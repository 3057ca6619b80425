//! A function for each reduction, and the code that chooses among them.

mod production;

use super::generics::split;
use super::tables::words;
use super::{Emitter, Parser, number, numbered};
use grammar_front::cfg::ProductionId;
use grammar_front::util::{CollectVec, Id};
use grammar_runtime::__private::{MAX_SPECIALISED, NONE};
use proc_macro2::{Literal, TokenStream};
use production::Reduction;
use quote::quote;
use std::collections::BTreeMap;

/// Up to this many productions are told apart by tests, which are predicted better than a jump.
const MAX_TESTED: usize = 32;

impl Emitter<'_> {
    pub(super) fn reductions(&self) -> TokenStream {
        let (generics, _, bounds) = split(&self.signature.named_generics);
        let (value, error, context) =
            (self.value_type(), self.error_type(), self.signature.context_type());
        let (functions, dispatch) = self
            .parser
            .map_or((quote!(), quote!(__rt::mismatch())), |parser| self.dispatch(parser));
        let reads_spans = self.parser.is_some_and(|parser| parser.plan.reads_spans);
        let count = self.parser.map_or(0, |parser| parser.tables.cfg.productions.len());
        let mut idle = vec![0; count.div_ceil(8)];
        for production in self.parser.iter().flat_map(|parser| parser.plan.idle.iter()) {
            idle[production.index() / 8] |= 1 << (production.index() % 8);
        }
        let idle = Literal::byte_string(&idle);
        let constants = (0..if count <= MAX_SPECIALISED { count } else { 0 }).map(number);
        let constants = constants.map(|production| quote!(__then(#production))).collect_vec();
        let as_constant = choose(&constants, quote!(__then(__production)));
        let recovering = self.parser.map(|parser| self.recovering(parser));
        let error_traits = self.error_traits();
        let shifts_end = self.block.lowered.cfg.has_written_end();
        quote! {
            #functions

            impl #generics __rt::Actions<'input, #error, #context> for Grammar #bounds {
                type Value = #value;

                const READS_SPANS: __rt::bool = #reads_spans;
                const SHIFTS_END: __rt::bool = #shifts_end;
                const IDLE: &'static [__rt::u8] = #idle;
                const ERROR_TRAITS: __rt::ErrorTraits<#error> = #error_traits;

                #[cfg_attr(not(debug_assertions), inline(always))]
                #[allow(clippy::all, clippy::pedantic)]
                fn as_constant<__Next>(__production: __rt::u16, __then: impl ::core::ops::FnOnce(__rt::u16) -> __Next) -> __Next {
                    #as_constant
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn reduce<__Next>(
                    __production: __rt::u16,
                    __operands: &mut __rt::Operands<'_, Self::Value>,
                    __context: &mut #context,
                    __then: impl ::core::ops::FnOnce(__rt::u16) -> __Next,
                ) -> __rt::Result<__Next, __rt::Halt<#error>> {
                    #dispatch
                }

                #recovering
            }
        }
    }

    /// `Actions::reduce_recovering`, if any action has `@errors` or `@repaired`.
    fn recovering(&self, parser: &Parser) -> TokenStream {
        let mut alike = BTreeMap::<ProductionId, Vec<Literal>>::new();
        for (production, recipe) in parser.plan.recipes.entries() {
            if recipe.meets_recovery() {
                let first = parser.plan.first_alike[production];
                alike.entry(first).or_default().push(number(production.index()));
            }
        }
        let arms = alike.into_iter().map(|(production, indices)| {
            let body = Reduction { emitter: self, parser, production }.work();
            quote!(#(#indices)|* => { #body })
        });
        let arms: Vec<_> = arms.collect();
        if arms.is_empty() {
            return quote!();
        }
        let (error, context) = (self.error_type(), self.signature.context_type());
        quote! {
            #[allow(irrefutable_let_patterns, unreachable_code, unreachable_patterns, clippy::all, clippy::pedantic)]
            fn reduce_recovering(
                __production: __rt::u16,
                __operands: &mut __rt::Operands<'_, Self::Value>,
                __context: &mut #context,
                __errors: &mut __rt::Errors<'_, #error>,
            ) -> __rt::Result<__rt::bool, __rt::Halt<#error>> {
                match __production {
                    #(#arms)*
                    _ => return __rt::Ok(false),
                }
                __rt::Ok(true)
            }
        }
    }

    /// A function for each production that does something, and the code that calls them.
    fn dispatch(&self, parser: &Parser) -> (TokenStream, TokenStream) {
        let cfg = &parser.tables.cfg;
        let is_specialised = cfg.productions.len() <= MAX_SPECIALISED;
        let inline = is_specialised.then(|| quote!(#[inline]));
        let (value, error, context) =
            (self.value_type(), self.error_type(), self.signature.context_type());
        let plan = &parser.plan;
        let own = |&id: &ProductionId| !plan.idle.contains(id) && plan.first_alike[id] == id;
        let firsts = cfg.productions.ids().filter(own).collect_vec();
        let names = firsts.iter().map(|first| numbered("reduce", first.index())).collect_vec();
        let bodies =
            firsts.iter().map(|&production| Reduction { emitter: self, parser, production }.body());
        let indices = plan.first_alike.iter().map(|first| firsts.binary_search(first).ok());
        let (table, dispatch) = if is_specialised {
            let arms = indices.enumerate().map(|(production, index)| {
                let (production, name) = (number(production), index.map(|index| &names[index]));
                match name {
                    Some(name) => quote!(__rt::proceed(__Reductions::#name(__operands, __context), #production, __then)),
                    None => quote!(__rt::Ok(__then(#production))),
                }
            });
            (quote!(), choose(&arms.collect_vec(), quote!(__rt::Ok(__then(__production)))))
        } else {
            let indices = words(&indices.map(|index| index.unwrap_or(NONE.into())).collect());
            let count = number(cfg.productions.len());
            let table = quote! {
                const __ALL: [__rt::Option<__rt::Reducer<#value, #context, #error>>; #count] =
                    __rt::reducers(&[#(Self::#names),*], #indices);
            };
            (
                table,
                quote!(__rt::reduce_by(
                    &__Reductions::__ALL,
                    __production,
                    __operands,
                    __context,
                    __then
                )),
            )
        };
        let signature = quote! {
            (__operands: &mut __rt::Operands<'_, #value>, __context: &mut #context) -> __rt::Result<(), __rt::Halt<#error>>
        };
        let (generics, _, bounds) = split(&self.signature.named_generics);
        let functions = quote! {
            #[allow(dead_code)]
            struct __Reductions<__V, __C>(__rt::PhantomData<(__V, __C)>);

            #[allow(irrefutable_let_patterns, unreachable_code, unreachable_patterns, clippy::all, clippy::pedantic)]
            impl #generics __Reductions<#value, #context> #bounds {
                #table

                #(#inline
                fn #names #signature {
                    #bodies
                    __rt::Ok(())
                })*
            }
        };
        (functions, dispatch)
    }
}

/// The one of `arms` that `__production` is the index of, or else `other`.
fn choose(arms: &[TokenStream], other: TokenStream) -> TokenStream {
    if (1..=MAX_TESTED).contains(&arms.len()) {
        let (count, halved) = (number(arms.len()), halve(arms, 0));
        return quote!(if __production < #count { #halved } else { #other });
    }
    let indices = (0..arms.len()).map(number);
    quote!(match __production { #(#indices => #arms,)* _ => #other })
}

/// A binary search among `arms`, which are those from the production `first` on.
fn halve(arms: &[TokenStream], first: usize) -> TokenStream {
    if let [only] = arms {
        return only.clone();
    }
    let (low, high) = arms.split_at(arms.len() / 2);
    let middle = first + low.len();
    let (low, high, middle) = (halve(low, first), halve(high, middle), number(middle));
    quote!(if __production < #middle { #low } else { #high })
}
