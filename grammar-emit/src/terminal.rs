//! The constants, functions and names of `Terminal`.

use super::api::item_name;
use super::editor::as_written;
use super::{Emitter, number, option};
use grammar_front::util::Id;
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
        let literal = self.literal_function();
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

                #literal
                #tokenize
            }

            #kind
        }
    }

    fn literal_function(&self) -> TokenStream {
        let options = &self.block.surface.options;
        let ignores_case = options.ignore_case.is_some();
        let literals = self.block.lowered.terminals.entries().filter_map(|(id, info)| {
            let text = info.literal.as_ref()?;
            Some((if ignores_case { lower_case(text) } else { text.clone() }, number(id.index())))
        });
        let (texts, indices): (Vec<_>, Vec<_>) = literals.unzip();
        let folds = option(ignores_case.then(|| folds(&texts)));
        let texts = texts.iter().map(|text| Literal::byte_string(text));
        // A trait's method cannot be called at compile time.
        let (constness, text_type, bytes) = match options.bytes {
            Some(_) => (
                quote!(),
                quote!(impl ::core::convert::AsRef<[__rt::u8]>),
                quote!(::core::convert::AsRef::as_ref(&__text)),
            ),
            None => (quote!(const), quote!(&__rt::str), quote!(__text.as_bytes())),
        };
        quote! {
            /// The terminal for a literal, if the grammar has exactly one.
            pub #constness fn literal(__text: #text_type) -> __rt::Option<Self> {
                match __rt::find_literal(&[#((#texts, #indices)),*], #bytes, #folds) {
                    __rt::Some(__index) => __rt::Some(Self { index: __index }),
                    __rt::None => __rt::None,
                }
            }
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

fn lower_case(text: &[u8]) -> Vec<u8> {
    match str::from_utf8(text) {
        Ok(text) => text.chars().flat_map(char::to_lowercase).collect::<String>().into_bytes(),
        Err(_) => text.to_ascii_lowercase(),
    }
}

/// Each character beyond ASCII whose lower case is part of one of `literals`, with that.
fn folds(literals: &[Vec<u8>]) -> TokenStream {
    /// Only the first two planes of Unicode have case.
    const CASED: std::ops::RangeInclusive<char> = '\u{80}'..='\u{1ffff}';
    let all = String::from_utf8_lossy(&literals.join(&b' ')).into_owned();
    let pairs =
        CASED.filter(|&each| each.to_lowercase().next() != Some(each)).filter_map(|upper| {
            let texts = [upper.to_string(), upper.to_lowercase().to_string()];
            let is_used = all.contains(&texts[1]);
            let [upper, lower] = texts.map(|text| Literal::byte_string(text.as_bytes()));
            is_used.then(|| quote!((#upper, #lower)))
        });
    quote!(&[#(#pairs),*])
}
