//! The user's actions, each a small function that keeps the user's spans.

use super::generics::split;
use super::spans::pointing_at;
use super::types::any_name;
use super::{Emitter, numbered};
use grammar_front::cfg::AlternativeId;
use grammar_front::meaning::{Action, Argument, Build, Parameter, TypeId};
use grammar_front::util::Id;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// Even those that no production runs are emitted, so that they are checked.
    pub(super) fn actions(&self) -> TokenStream {
        let functions =
            self.block.lowered.meaning.builds.entries().filter_map(|(alternative, build)| {
                match build {
                    Build::Action(action) => Some(self.action(alternative, action)),
                    _ => None,
                }
            });
        let (generics, _, bounds) = split(&self.signature.generics);
        let value = self.value_type();
        // These lints would judge the function around an action, which the user did not write.
        quote! {
            #[allow(
                dead_code, private_bounds, unused_braces, clippy::boxed_local, clippy::diverging_sub_expression,
                clippy::let_unit_value, clippy::needless_pass_by_value, clippy::ptr_arg, clippy::trivially_copy_pass_by_ref,
                clippy::type_complexity, clippy::unused_unit, clippy::vec_box,
            )]
            impl #generics #value #bounds {
                #(#functions)*
            }
        }
    }

    /// The indices of the context parameters that `action` may use.
    pub(super) fn context_of<'a>(&'a self, action: &'a Action) -> impl Iterator<Item = usize> + 'a {
        (0..self.signature.parameters.len()).filter(|&index| {
            let name = &self.signature.parameters[index].name;
            action.mention_of(name).is_some() && !action.binds(name)
        })
    }

    fn action(&self, alternative: AlternativeId, action: &Action) -> TokenStream {
        let lowered = &self.block.lowered;
        let context = self.context_of(action).map(|index| {
            let super::signature::Parameter { name, action_type, .. } =
                &self.signature.parameters[index];
            // Each part has a hygiene of its own, yet its actions are to see the context.
            let has_parts = !self.block.surface.includes.is_empty();
            let mention = if has_parts { action.mention_of(name) } else { None };
            let name = mention.as_ref().unwrap_or(name);
            quote!(#[allow(unused_variables)] #name: #action_type)
        });
        let bindings =
            action.parameters.iter().map(|parameter| {
                let Parameter { name, mutable, parts, is_implicit, argument, value_type } = parameter;
                // A binding that `@span_of` names is used, even if the action ignores its value.
                let is_measured = matches!(*argument, Argument::Value(symbol)
                    if action.parameters.iter().any(|other| other.argument == Argument::SpanOf(symbol)));
                let allow = (is_measured || *is_implicit).then(|| quote!(#[allow(unused_variables)]));
                let value_type = match (value_type, argument) {
                    (Some(id), _) => self.type_of(*id),
                    (None, Argument::Errors) => {
                        let error = self.error_type();
                        quote!(&mut __rt::Errors<'_, #error>)
                    }
                    (None, Argument::Repaired) => quote!(__rt::bool),
                    (None, _) => quote!(__rt::Span),
                };
                let pattern = parts.as_ref().map_or(quote!(#mutable #name), |parts| parts.tokens.clone());
                quote!(#allow #pattern: #value_type)
            });
        let parameters = context.chain(bindings);
        let (name, body) = (numbered("action", alternative.index()), &action.body);
        let value = lowered.meaning.rule_types[lowered.cfg.alternatives[alternative].rule];
        // With a type that is only a guess, the compiler's errors would mislead.
        let mut types =
            action.parameters.iter().filter_map(|parameter| parameter.value_type).chain([value]);
        let has_errors = action.parameters.iter().any(|each| each.argument == Argument::Errors);
        if types.any(|id| lowered.meaning.types.is_unknown(id))
            || (has_errors && self.block.surface.error_type.is_none())
        {
            return quote!();
        }
        // An action that stops short is reported at the closing brace.
        let end = body
            .clone()
            .into_iter()
            .last()
            .map_or(Span::call_site(), |last| Span::call_site().located_at(last.span()));
        let body = match (value, body.clone().into_iter().next()) {
            (TypeId::UNIT, Some(first)) => {
                quote_spanned!(pointing_at(first.span())=> {
                    let __value = { #body };
                    #[allow(unreachable_code)]
                    __rt::Untyped(__value).check();
                })
            }
            _ => quote_spanned!(end=> { #body }),
        };
        let (value, lints) = (self.type_of(value), &action.lints);
        if !action.may_fail {
            return quote!(#[inline] #lints fn #name(#(#parameters),*) -> #value #body);
        }
        // The compiler's message for a wrong `return` shows this type, so there it is a public one.
        let has_return = any_name(&action.body, &|name, _| name == "return");
        let error = if self.block.surface.error_type.is_some() || has_return {
            self.error_type()
        } else {
            quote!(__rt::DeclareTypeErrorInTheGrammar)
        };
        quote! {
            #[inline]
            #lints
            fn #name(#(#parameters),*) -> __rt::Result<#value, #error> {
                let __value: #value = #body;
                #[allow(unreachable_code)]
                return __rt::Ok(__value);
            }
        }
    }
}
