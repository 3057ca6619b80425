//! The built-in lexer: its tables, its scanner and its functions.

use super::tables::words;
use super::{Emitter, conditions, number, option, scanner};
use grammar_front::guide;
use grammar_front::lexer::KeywordTable;
use grammar_front::pack::{Conditions, LexerTable};
use grammar_runtime::__private::{Indentation, Layout, ModeChange, Outcome};
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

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
        let keywords = table.keywords.iter().map(keywords);
        let (input, set_len) = (self.input_type(), number(lexer.dfa.transitions.len().div_ceil(8)));
        let has_effects = table.outcomes.iter().any(Outcome::has_effects);
        let has_trivia = table.outcomes.iter().any(|outcome| outcome.trivia.is_some());
        let has_block_comments = table.has_block_comments();
        let has_conditions = table.conditions.is_some();
        let has_contextual = scanner::has_contextual(lexer);
        // Under a condition, any match may turn out to be none.
        let has_dead_ends = has_conditions || lexer.dfa.can_overrun();
        let has_layout = lexer.layout.is_some();
        let has_blocks = lexer.layout.as_ref().is_some_and(|layout| layout.blocks.is_some());
        let levels = if has_blocks { quote!(__rt::MAX_LEVELS) } else { quote!(0) };
        let conditions = table.conditions.as_ref().map(|Conditions { each, gated, ahead }| {
            let (each, ahead) = (each.iter().map(conditions::condition), automaton(ahead));
            quote! {
                static __AHEAD: __rt::LexerTable<'static> =
                    __rt::LexerTable { #ahead keywords: &[], conditions: __rt::None, layout: __rt::None };
                static __CONDITIONS: __rt::Conditions<'static> =
                    __rt::Conditions { each: &[#(#each),*], gated: &[#(#gated),*], ahead: &__AHEAD };
            }
        });
        let conditions_field = option(has_conditions.then(|| quote!(&__CONDITIONS)));
        let (automaton, layout) = (automaton(&table), option(table.layout().map(layout)));
        let (scan, extend) = (scanner::emit(lexer, &input), self.extend());
        let (state, state_type) = self.state();
        quote! {
            const __KEYWORDS: &[__rt::Keywords<'static>] = &[#(#keywords),*];
            const __LAYOUT: __rt::Option<&__rt::Layout<'static>> = #layout;
            #conditions
            #state

            static __LEXER: __rt::LexerTable<'static> = __rt::LexerTable {
                #automaton
                keywords: __KEYWORDS,
                conditions: #conditions_field,
                layout: __LAYOUT,
            };

            impl __rt::Lexicon for Grammar {
                const LEXER: &'static __rt::LexerTable<'static> = &__LEXER;
            }

            impl __rt::Scanner for Grammar {
                type Input = #input;
                type StateSet = [__rt::u8; #set_len];
                type Levels = [__rt::Width; #levels];
                type State = #state_type;
                const HAS_EFFECTS: __rt::bool = #has_effects;
                const HAS_CONDITIONS: __rt::bool = #has_conditions;
                const HAS_CONTEXTUAL: __rt::bool = #has_contextual;
                const HAS_DEAD_ENDS: __rt::bool = #has_dead_ends;
                const HAS_LAYOUT: __rt::bool = #has_layout;
                const HAS_TRIVIA: __rt::bool = #has_trivia;
                const HAS_BLOCK_COMMENTS: __rt::bool = #has_block_comments;

                #[inline(always)]
                fn layout<'t>(_: &__rt::LexerTable<'t>) -> __rt::Option<&'t __rt::Layout<'t>> {
                    __LAYOUT
                }

                #scan
                #extend
            }
        }
    }

    /// The declaration and the name of `Scanner::State`. The user's type may be private.
    fn state(&self) -> (TokenStream, TokenStream) {
        let Some((state, location)) = &self.block.surface.state else {
            return (quote!(), quote!(()));
        };
        let declaration = quote_spanned! {self.pointing_at(*location)=>
            #[derive(::core::clone::Clone, ::core::default::Default, ::core::cmp::PartialEq)]
            #[allow(dead_code, unreachable_pub, unnameable_types, missing_debug_implementations, clippy::all, clippy::pedantic, clippy::nursery)]
            pub struct __State(#state);
        };
        (declaration, quote!(__State))
    }

    /// `Scanner::extend`.
    fn extend(&self) -> TokenStream {
        let (input, state) = (self.input_type(), self.block.surface.state.as_ref());
        let length = quote!(__rt::Option<__rt::usize>);
        let arms =
            self.block.lowered.functions.iter().enumerate().filter_map(|(index, function)| {
                let (index, path) = (number(index), &function.path);
                let (parameter, argument) = match function.scans {
                    true => {
                        state.map(|(state, _)| (quote!(&mut #state,), quote!(&mut __state.0,)))?
                    }
                    false => (quote!(), quote!()),
                };
                Some(quote! {
                    #index => {
                        let __function: fn(#parameter &#input, &#input) -> #length = #path;
                        __function(#argument __matched, __rest)
                    }
                })
            });
        quote! {
            #[allow(clippy::all, clippy::pedantic)]
            fn extend(__function: __rt::u16, __state: &mut Self::State, __matched: &#input, __rest: &#input) -> #length {
                match __function {
                    #(#arms)*
                    _ => __rt::None,
                }
            }
        }
    }
}

/// The fields of a `LexerTable` that hold its DFA.
fn automaton(table: &LexerTable) -> TokenStream {
    let LexerTable {
        low_classes,
        range_starts,
        range_classes,
        transitions,
        accepts,
        headings,
        starts,
        ..
    } = table;
    let [low_classes, range_starts, range_classes, transitions, accepts, headings, starts] =
        [low_classes, range_starts, range_classes, transitions, accepts, headings, starts]
            .map(words);
    let (classes, outcomes) = (table.classes, table.outcomes.iter().map(outcome));
    quote! {
        low_classes: #low_classes,
        range_starts: #range_starts,
        range_classes: #range_classes,
        classes: #classes,
        transitions: #transitions,
        accepts: #accepts,
        headings: #headings,
        outcomes: &[#(#outcomes),*],
        starts: #starts,
    }
}

fn outcome(outcome: &Outcome) -> TokenStream {
    let Outcome {
        terminal,
        trivia,
        function,
        may_decline,
        condition,
        otherwise,
        mode,
        has_keywords,
    } = *outcome;
    let fields = [
        terminal.map(|index| quote!(terminal: __rt::Some(#index),)),
        trivia.map(|index| quote!(trivia: __rt::Some(#index),)),
        function.map(|index| quote!(function: __rt::Some(#index),)),
        may_decline.then(|| quote!(may_decline: true,)),
        condition.map(|index| quote!(condition: __rt::Some(#index),)),
        otherwise.map(|index| quote!(otherwise: __rt::Some(#index),)),
        (mode != ModeChange::Stay).then(|| mode_change(mode)).map(|mode| quote!(mode: #mode,)),
        has_keywords.then(|| quote!(has_keywords: true,)),
    ];
    quote!(__rt::Outcome { #(#fields)* ..__rt::Outcome::SKIP })
}

pub(super) fn mode_change(change: ModeChange) -> TokenStream {
    match change {
        ModeChange::Stay => quote!(__rt::ModeChange::Stay),
        ModeChange::Push(mode) => quote!(__rt::ModeChange::Push(#mode)),
        ModeChange::Switch(mode) => quote!(__rt::ModeChange::Switch(#mode)),
        ModeChange::Pop => quote!(__rt::ModeChange::Pop),
    }
}

fn layout(Layout { newline, joins, indentation }: Layout<'_>) -> TokenStream {
    let indentation = option(indentation.map(|Indentation { indent, dedent, tab, is_skipped, skip_starts }| {
        let (tab, skip_starts) = (option(tab), Literal::byte_string(skip_starts));
        quote!(__rt::Indentation { indent: #indent, dedent: #dedent, tab: #tab, is_skipped: #is_skipped, skip_starts: #skip_starts })
    }));
    quote!(&__rt::Layout { newline: #newline, joins: &[#(#joins),*], indentation: #indentation })
}

fn keywords(table: &KeywordTable) -> TokenStream {
    let (KeywordTable { seed, displacements, ignore_case, .. }, wide) = (table, table.is_wide());
    let count = number(table.slots.len());
    let keywords = table.slots.iter().enumerate().filter_map(|(slot, keyword)| {
        let (text, terminal) = keyword.as_ref()?;
        let text = Literal::byte_string(text);
        Some(quote!((#slot, __rt::Keyword::new(#text, #terminal))))
    });
    quote! {
        __rt::Keywords {
            seed: #seed,
            displacements: &[#(#displacements),*],
            slots: &__rt::Keyword::table::<#count>(&[#(#keywords),*]),
            wide: #wide,
            ignore_case: #ignore_case,
        }
    }
}
