//! The enum that values travel in, and what is kept of each token.

use super::generics::split;
use super::{Emitter, number, numbered};
use grammar_front::cfg::{Symbol, TerminalId};
use grammar_front::lower::name_holes;
use grammar_front::meaning::TypeId;
use grammar_front::util::{CollectVec, Id, IdSet};
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn value_type(&self) -> TokenStream {
        let (_, arguments, _) = split(&self.signature.generics);
        quote!(__Value #arguments)
    }

    fn symbol_type(&self, symbol: Symbol) -> TypeId {
        self.block.lowered.meaning.type_of(symbol)
    }

    /// An expression that pops the value of `symbol`.
    pub(super) fn pop(&self, symbol: Symbol) -> TokenStream {
        let Some(plan) = self.parser.map(|parser| &parser.plan) else { return quote!() };
        if let Some(parts) = plan.spread(symbol) {
            let names = (0..parts.len()).map(|index| numbered("part", index)).collect_vec();
            let (last_first, pops) =
                (names.iter().rev(), parts.iter().rev().map(|&part| self.pop(part)));
            quote!({ #(let #last_first = #pops;)* (#(#names,)*) })
        } else if plan.keeps_value(symbol) {
            let pop = numbered("pop", self.symbol_type(symbol).index());
            quote!(__Value::#pop(__operands))
        } else {
            quote!(())
        }
    }

    /// The function that finds the value of `symbol` in its variant.
    pub(super) fn payload(&self, symbol: Symbol) -> TokenStream {
        let payload = numbered("payload", self.symbol_type(symbol).index());
        quote!(__Value::#payload)
    }

    /// The name of the variant for the value of `symbol`.
    pub(super) fn variant(&self, symbol: Symbol) -> TokenStream {
        let variant = numbered("Type", self.symbol_type(symbol).index());
        quote!(__Value::#variant)
    }

    pub(super) fn values(&self) -> TokenStream {
        let cfg = &self.block.lowered.cfg;
        let symbols =
            cfg.terminals.ids().map(Symbol::Terminal).chain(cfg.rules.ids().map(Symbol::Rule));
        let kept = symbols.filter(|&symbol| {
            self.parser.is_some_and(|parser| {
                parser.plan.keeps_value(symbol) && parser.plan.spread(symbol).is_none()
            })
        });
        let kept = IdSet::of(
            self.block.lowered.meaning.types.all.len(),
            kept.map(|symbol| self.symbol_type(symbol)),
        );
        let types = kept.iter().map(|id| self.type_of(id)).collect_vec();
        let [variants, payloads, pops] = ["Type", "payload", "pop"]
            .map(|prefix| kept.iter().map(|id| numbered(prefix, id.index())).collect_vec());
        let (generics, _, bounds) = split(&self.signature.generics);
        let (value, marker, shift) =
            (self.value_type(), self.signature.marker_type(), self.shift());
        quote! {
            #[allow(dead_code, unreachable_pub, private_interfaces, private_bounds, clippy::all, clippy::pedantic)]
            #[doc(hidden)]
            #[repr(usize)]
            pub enum __Value #generics #bounds {
                #(#variants(#types),)*
                __Marker(#marker),
            }

            #[allow(dead_code, unreachable_patterns, private_bounds, clippy::all, clippy::pedantic)]
            impl #generics #value #bounds {
                #(#[inline(always)]
                fn #payloads(&mut self) -> &mut #types {
                    match self {
                        Self::#variants(__value) => __value,
                        _ => __rt::mismatch(),
                    }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn #pops(__operands: &mut __rt::Operands<'_, Self>) -> #types {
                    __operands.pop(Self::#payloads, |__whole| match __whole {
                        Self::#variants(__value) => __value,
                        _ => __rt::mismatch(),
                    })
                })*
            }

            #shift
        }
    }

    fn shift(&self) -> TokenStream {
        let (generics, _, bounds) = split(&self.signature.named_generics);
        let (token, error, context) =
            (self.token_type(), self.error_type(), self.signature.context_type());
        let terminals = || self.block.lowered.cfg.terminals.ids();
        let count = self.block.lowered.cfg.terminals.len();
        let plan = self.parser.map(|parser| &parser.plan);
        let spanned = terminals().filter(|&terminal| {
            plan.is_some_and(|plan| plan.keeps_extent(Symbol::Terminal(terminal)))
        });
        let extent = is_among(spanned.clone(), count)
            .map(|is_kept| quote!(__operands.push_token_extent(#is_kept, __span)?;));
        let valued = terminals().filter(|&terminal| {
            plan.is_some_and(|plan| plan.keeps_value(Symbol::Terminal(terminal)))
        });
        let kept = IdSet::of(count, spanned.chain(valued.clone()));
        let kept = is_among(kept.iter(), count).unwrap_or(quote!(false));
        let value = match self.block.surface.external {
            Some(_) => valued.map(|terminal| self.push_external(terminal)).collect(),
            None => {
                let text = numbered("Type", TypeId::TEXT.index());
                let push = quote! {
                    let __text = __token.get();
                    __operands.make_room()?;
                    __operands.push(__Value::#text(__text));
                };
                is_among(valued, count).map_or(quote!(), |is_kept| quote!(if #is_kept { #push }))
            }
        };
        let sample = self.sample();
        let external = self.block.surface.external.as_ref().map(|external| {
            let lines = self.block.lowered.terminals.entries().filter_map(|(terminal, info)| {
                let (pattern, terminal) = (&external.terminals[info.external?].pattern, number(terminal.index()));
                Some(quote!(#pattern => #terminal,))
            });
            quote! {
                impl #generics __rt::External<'input, #token, #error, #context> for Grammar #bounds {
                    #[inline(always)]
                    fn terminal(__token: &#token) -> __rt::u16 {
                        match *__token {
                            #(#lines)*
                            #[allow(unreachable_patterns)]
                            _ => __rt::NONE,
                        }
                    }
                }
            }
        });
        quote! {
            impl #generics __rt::Shift<'input, #token, #error, #context> for Grammar #bounds {
                #[inline]
                #[allow(clippy::all, clippy::pedantic)]
                fn is_kept(__terminal: __rt::u16) -> __rt::bool {
                    #kept
                }

                #[inline]
                fn sample(__terminal: __rt::u16) -> __rt::Option<#token> {
                    #sample
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                #[allow(clippy::all, clippy::pedantic)]
                fn keep_extent(
                    __terminal: __rt::u16,
                    __span: __rt::Span,
                    __operands: &mut __rt::Operands<'_, Self::Value>,
                ) -> __rt::Result<(), __rt::Full> {
                    #extent
                    __rt::Ok(())
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                #[allow(irrefutable_let_patterns, clippy::all, clippy::pedantic)]
                fn keep_value(
                    __terminal: __rt::u16,
                    __token: #token,
                    __operands: &mut __rt::Operands<'_, Self::Value>,
                ) -> __rt::Result<(), __rt::Full> {
                    #value
                    __rt::Ok(())
                }
            }

            #external
        }
    }

    /// The code that pushes the value of an `extern` token that is taken as `terminal`.
    fn push_external(&self, terminal: TerminalId) -> TokenStream {
        let Some(external) = &self.block.surface.external else { return quote!() };
        let (infos, types) =
            (&self.block.lowered.terminals, &self.block.lowered.meaning.terminal_types);
        let keywords = infos.ids().filter(|&keyword| {
            infos[keyword].fallback == Some(terminal) && !infos[keyword].matches_fallback
        });
        let arms = keywords.chain([terminal]).filter_map(|each| {
            let line = &external.terminals[infos[each].external?];
            let pattern = &line.pattern;
            let at = self.pointing_at(line.location);
            if types[each] == types[terminal] {
                let (pattern, fields) = name_holes(pattern.clone())?;
                let value_type = self.type_of(types[terminal]);
                let value = match &fields[..] {
                    [only] => quote!(#only),
                    all => quote_spanned!(at=> (#(#all),*)),
                };
                return Some(quote!(#pattern => { let __value: #value_type = #value; __value }));
            }
            let text = String::from_utf8_lossy(infos[each].literal.as_ref()?);
            Some(quote_spanned!(at=> #pattern => __rt::FromKeyword::from_keyword(#text),))
        });
        let variant = self.variant(Symbol::Terminal(terminal));
        let terminal = number(terminal.index());
        quote! {
            if __terminal == #terminal {
                let __value = match __token {
                    #(#arms)*
                    #[allow(unreachable_patterns)]
                    _ => __rt::mismatch(),
                };
                __operands.make_room()?;
                __operands.push(#variant(__value));
                return __rt::Ok(());
            }
        }
    }
}

/// The test whether `__terminal` is one of the sorted `terminals` of `count`, if there are any.
fn is_among(terminals: impl Iterator<Item = TerminalId>, count: usize) -> Option<TokenStream> {
    let indices = terminals.map(Id::index).collect_vec();
    let (first, last) = (*indices.first()?, *indices.last()?);
    // The compiler tests a bit of one word if it can, and else would jump through a table.
    if last - first < 64 {
        let numbers = indices.into_iter().map(number);
        return Some(quote!(::core::matches!(__terminal, #(#numbers)|*)));
    }
    let mut flags = vec![0; count];
    indices.into_iter().for_each(|index| flags[index] = 1);
    let flags = Literal::byte_string(&flags);
    Some(quote!(__rt::is_flagged(#flags, __terminal)))
}
