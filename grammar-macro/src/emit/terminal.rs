//! The constants, functions and names of `Terminal`.

use super::api::item_name;
use super::editor::as_written;
use super::{Emitter, number};
use grammar_core::util::Id;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn terminal(&self) -> TokenStream {
        let runtime = self.runtime();
        let terminals = &self.block.lowered.terminals;
        let constants = terminals.entries().filter_map(|(id, info)| {
            let (name, docs, index) =
                (info.declared.as_ref()?, &info.attributes.docs, number(id.index()));
            let summary =
                docs.is_empty().then(|| format!("The token `{}`.", name.text)).into_iter();
            let ident = item_name(&name.ident);
            let constant = quote!(#docs #(#[doc = #summary])* pub const #ident: Self = Self { index: #index };);
            Some(as_written(&self.block.surface, name, constant))
        });
        let literals = terminals.entries().filter_map(|(id, info)| {
            let (text, index) = (Literal::byte_string(info.literal.as_ref()?), number(id.index()));
            Some(quote!((#text, #index)))
        });
        let options = self.block.surface.options;
        let ignore_case = options.ignore_case.is_some();
        let (text_type, bytes) = match options.bytes {
            Some(_) => (
                quote!(impl ::core::convert::AsRef<[__rt::u8]>),
                quote!(::core::convert::AsRef::as_ref(&__text)),
            ),
            None => (quote!(&__rt::str), quote!(__text.as_bytes())),
        };
        let input = self.input_type();
        let tokenize = self.block.lexer.as_ref().map(|_| {
            quote! {
                /// The tokens of an input, without the skipped text.
                pub fn tokenize(__input: &#input) -> #runtime::Tokens<'_, Grammar> {
                    #runtime::Tokens::new(__input)
                }
            }
        });
        let kind = self.terminal_kind();
        quote! {
            #[allow(dead_code, unreachable_pub, non_upper_case_globals, clippy::all, clippy::pedantic)]
            impl Terminal {
                /// The end of input.
                pub const EOF: Self = Self { index: __rt::END };
                #(#constants)*

                /// The terminal for a literal, if the grammar has exactly one.
                pub fn literal(__text: #text_type) -> __rt::Option<Self> {
                    __rt::find_literal(&[#(#literals),*], #bytes, #ignore_case).map(|__index| Self { index: __index })
                }

                #tokenize
            }

            #kind
        }
    }

    fn terminal_kind(&self) -> TokenStream {
        let runtime = self.runtime();
        let set_len = number(self.guide.terminals.len().div_ceil(8));
        let formats = [quote!(Display), quote!(Debug)];
        quote! {
            impl #runtime::TerminalKind for Terminal {
                type Set = [__rt::u8; #set_len];

                const VOCABULARY: &'static __rt::Vocabulary<'static> = &__VOCABULARY;

                #[inline]
                fn from_index(__index: __rt::u16) -> Self {
                    Self { index: __index }
                }

                #[inline]
                fn index(self) -> __rt::u16 {
                    self.index
                }
            }

            #(impl __rt::fmt::#formats for Terminal {
                fn fmt(&self, __f: &mut __rt::fmt::Formatter<'_>) -> __rt::fmt::Result {
                    __f.pad(__VOCABULARY.terminals[self.index as __rt::usize])
                }
            })*
        }
    }
}
