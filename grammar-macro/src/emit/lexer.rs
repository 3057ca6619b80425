//! The built-in lexer: its tables, its scanner and its `with` functions.

use super::tables::words;
use super::{Emitter, number, option, scanner};
use grammar_core::guide;
use grammar_core::lexer::KeywordTable;
use grammar_core::pack::LexerTable;
use grammar_runtime::__private::{ModeChange, Outcome};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// The body of `Shift::sample`.
    pub(super) fn sample(&self) -> TokenStream {
        let Some(lexer) = &self.block.lexer else { return quote!(__rt::None) };
        let samples = guide::samples(lexer, self.guide.terminals.len()).into_iter().map(|text| {
            let text = text.unwrap_or_default();
            if lexer.bytes {
                Literal::byte_string(&text)
            } else {
                Literal::string(&String::from_utf8_lossy(&text))
            }
        });
        let input = self.input_type();
        quote! {
            const __SAMPLES: &[&#input] = &[#(#samples),*];
            __rt::Some(__rt::Text::whole(__SAMPLES[__terminal as __rt::usize]))
        }
    }

    pub(super) fn lexer(&self) -> TokenStream {
        let Some(lexer) = &self.block.lexer else { return quote!() };
        let table = LexerTable::new(lexer);
        let LexerTable {
            low_classes,
            range_starts,
            range_classes,
            classes,
            transitions,
            accepts,
            headings,
            starts,
            ..
        } = &table;
        let [low_classes, range_starts, range_classes, transitions, accepts, headings, starts] =
            [low_classes, range_starts, range_classes, transitions, accepts, headings, starts]
                .map(words);
        let (outcomes, keywords) =
            (table.outcomes.iter().map(outcome), table.keywords.iter().map(keywords));
        let (input, set_len) = (self.input_type(), number(lexer.dfa.transitions.len().div_ceil(8)));
        let (scan, functions) = (scanner::emit(lexer), &self.block.lowered.functions);
        let has_effects = table.outcomes.iter().any(Outcome::has_effects);
        let numbers = (0..functions.len()).map(number);
        quote! {
            const __KEYWORDS: &[__rt::Keywords<'static>] = &[#(#keywords),*];

            static __LEXER: __rt::LexerTable<'static> = __rt::LexerTable {
                low_classes: #low_classes,
                range_starts: #range_starts,
                range_classes: #range_classes,
                classes: #classes,
                transitions: #transitions,
                accepts: #accepts,
                headings: #headings,
                outcomes: &[#(#outcomes),*],
                starts: #starts,
                keywords: __KEYWORDS,
            };

            impl __rt::Lexicon for Grammar {
                const LEXER: &'static __rt::LexerTable<'static> = &__LEXER;
            }

            impl __rt::Scanner for Grammar {
                type Input = #input;
                type StateSet = [__rt::u8; #set_len];
                const HAS_EFFECTS: __rt::bool = #has_effects;

                #scan

                fn extend(__function: __rt::u16, __matched: &#input, __rest: &#input) -> __rt::Option<__rt::usize> {
                    let __function: fn(&#input, &#input) -> __rt::Option<__rt::usize> = match __function {
                        #(#numbers => #functions,)*
                        _ => |_, _| __rt::None,
                    };
                    __function(__matched, __rest)
                }
            }
        }
    }
}

fn outcome(&Outcome { terminal, function, mode, has_keywords }: &Outcome) -> TokenStream {
    let (terminal, function) = (option(terminal), option(function));
    let mode = match mode {
        ModeChange::Stay => quote!(Stay),
        ModeChange::Push(mode) => quote!(Push(#mode)),
        ModeChange::Pop => quote!(Pop),
    };
    quote!(__rt::Outcome { terminal: #terminal, function: #function, mode: __rt::ModeChange::#mode, has_keywords: #has_keywords })
}

fn keywords(table: &KeywordTable) -> TokenStream {
    let (KeywordTable { seed, displacements, ignore_case, .. }, wide) = (table, table.is_wide());
    let slots = table.slots.iter().map(|slot| match slot {
        Some((text, terminal)) => {
            let text = Literal::byte_string(text);
            quote!(__rt::Keyword::new(#text, #terminal))
        }
        None => quote!(__rt::Keyword::FREE),
    });
    quote! {
        __rt::Keywords { seed: #seed, displacements: &[#(#displacements),*], slots: &[#(#slots),*], wide: #wide, ignore_case: #ignore_case }
    }
}
