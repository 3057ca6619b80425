//! The names and sets that messages, trees and recovery read.

use super::tables::words;
use super::{Emitter, option};
use grammar_core::Hint;
use grammar_core::guide::Guide;
use grammar_runtime::__private::Found;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn guide(&self) -> TokenStream {
        let Guide {
            terminals,
            rules,
            alternatives,
            productions,
            phrases,
            hints,
            rule_ends,
            has_error_symbol,
            sync,
            weights,
            roots,
            ..
        } = &self.guide;
        let productions = words(productions);
        let [rule_ends, sync, weights] =
            [rule_ends, sync, weights].map(|bytes| Literal::byte_string(bytes));
        let phrases = phrases.iter().map(|(name, first, preceding)| {
            let [first, preceding] = [first, preceding].map(|set| Literal::byte_string(set));
            quote!(__rt::Phrase { name: #name, first: #first, preceding: #preceding })
        });
        let hints = hints.iter().map(hint);
        quote! {
            static __VOCABULARY: __rt::Vocabulary<'static> = __rt::Vocabulary {
                terminals: &[#(#terminals),*],
                rules: &[#(#rules),*],
                alternatives: &[#(#alternatives),*],
                productions: #productions,
                phrases: &[#(#phrases),*],
                hints: &[#(#hints),*],
                rule_ends: #rule_ends,
            };

            static __RECOVERY: __rt::RecoveryTable<'static> =
                __rt::RecoveryTable { has_error_symbol: #has_error_symbol, sync: #sync, weights: #weights, roots: &[#(#roots),*] };
        }
    }
}

fn hint(Hint { message, previous, found, expected }: &Hint) -> TokenStream {
    let found = match *found {
        Found::Terminal(terminal) => quote!(Terminal(#terminal)),
        Found::Unit(unit) => quote!(Unit(#unit)),
        Found::Incomplete(terminal) => {
            let terminal = option(terminal);
            quote!(Incomplete(#terminal))
        }
    };
    let expected = Literal::byte_string(expected);
    quote!(__rt::Hint { message: #message, previous: #previous, found: __rt::Found::#found, expected: #expected })
}
