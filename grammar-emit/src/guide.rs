//! The names and sets that messages, trees and recovery read.

use super::tables::words;
use super::{Emitter, option};
use grammar_front::Hint;
use grammar_front::guide::Guide;
use grammar_runtime::__private::{Found, Meant, NONE};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn guide(&self) -> TokenStream {
        let Guide {
            terminals,
            rules,
            alternatives,
            productions,
            places,
            phrases,
            are_phrases_implied,
            operators,
            line_end,
            hints,
            rule_ends,
            has_error_symbol,
            sync,
            weights,
            lexable,
            layout,
            roots,
            ..
        } = &self.guide;
        let [productions, by_production, firsts] =
            [productions, &places.productions, &places.firsts].map(words);
        let line_end = line_end.unwrap_or(NONE);
        let layout = layout.unwrap_or([NONE; 3]);
        let [operators, rule_ends, sync, weights, lexable] =
            [operators, rule_ends, sync, weights, lexable].map(|bytes| Literal::byte_string(bytes));
        let phrases = phrases.iter().map(|(name, first, preceding)| {
            let [first, preceding] = [first, preceding].map(|set| Literal::byte_string(set));
            quote!(__rt::Phrase { name: #name, first: #first, preceding: #preceding })
        });
        let choose_hint = super::option((!hints.is_empty()).then(|| quote!(__rt::closest_hint)));
        let hints = hints.iter().map(hint);
        quote! {
            const __PRODUCTIONS: __rt::Words<'static> = #productions;
            const __PLACES: __rt::Places<'static> = __rt::Places { productions: #by_production, firsts: #firsts };

            static __VOCABULARY: __rt::Vocabulary<'static> = __rt::Vocabulary {
                terminals: &[#(#terminals),*],
                rules: &[#(#rules),*],
                alternatives: &[#(#alternatives),*],
                productions: __PRODUCTIONS,
                places: __PLACES,
                phrases: &[#(#phrases),*],
                are_phrases_implied: #are_phrases_implied,
                operators: #operators,
                line_end: #line_end,
                hints: &[#(#hints),*],
                choose_hint: #choose_hint,
                rule_ends: #rule_ends,
            };

            static __RECOVERY: __rt::RecoveryTable<'static> = __rt::RecoveryTable {
                has_error_symbol: #has_error_symbol,
                sync: #sync,
                weights: #weights,
                lexable: #lexable,
                layout: [#(#layout),*],
                roots: &[#(#roots),*],
            };
        }
    }
}

fn hint(hint: &Hint) -> TokenStream {
    let Hint { message, previous, found, expected, essential, meant, meant_from, meant_after } =
        hint;
    let found = match *found {
        Found::Terminal(terminal) => quote!(Terminal(#terminal)),
        Found::Unit(unit) => quote!(Unit(#unit)),
        Found::Incomplete(terminal) => {
            let terminal = option(terminal);
            quote!(Incomplete(#terminal))
        }
    };
    let meant = meant.iter().map(|step| match step {
        Meant::Keep => quote!(Keep),
        Meant::Insert(terminal) => quote!(Insert(#terminal)),
        Meant::Delete => quote!(Delete),
        Meant::Replace(terminal) => quote!(Replace(#terminal)),
    });
    let [expected, essential] = [expected, essential].map(|set| Literal::byte_string(set));
    quote!(__rt::Hint {
        message: #message,
        previous: #previous,
        found: __rt::Found::#found,
        expected: #expected,
        essential: #essential,
        meant: &[#(__rt::Meant::#meant),*],
        meant_from: #meant_from,
        meant_after: #meant_after,
    })
}
