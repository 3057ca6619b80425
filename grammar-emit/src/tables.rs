//! The parser's tables, as constants.
//!
//! They are constants, not statics, so that the optimiser sees their lengths and contents.

use super::{Emitter, number, option};
use grammar_front::guide::Followers;
use grammar_front::pack::{Cells, Forks, LlTable, LrTable, ParserTable, Words};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The entries that each stack holds inline, unless the grammar says otherwise.
const INLINE_ENTRIES: usize = 128;
/// With an allocator, a stack whose entries may be large gets so many bytes for each, up to a limit.
const BYTES_PER_ENTRY: usize = 32;
const MAX_INLINE_BYTES: usize = 64 << 10;

impl Emitter<'_> {
    pub(super) fn tables(&self) -> TokenStream {
        let empty = ParserTable::Lr(LrTable {
            cells: Cells::Dense(Words::default(), 0),
            terminals: 0,
            first_eager: 0,
            first_fused: 0,
            first_fork: 0,
            productions: Words::default(),
            starts: Words::default(),
            forks: None,
        });
        let fast = self.parser.map_or(&empty, |parser| &parser.fast);
        let has_forks = matches!(fast, ParserTable::Lr(LrTable { forks: Some(_), .. }));
        let needs_alloc = has_forks.then(|| {
            let message = "this grammar has forks, which need the feature `alloc`";
            quote!(
                const _: () = ::core::assert!(__rt::HAS_ALLOC, #message);
            )
        });
        let family = match fast {
            ParserTable::Lr(_) => quote!(__rt::LrTable<'static, #has_forks>),
            ParserTable::Ll(_) => quote!(__rt::LlTable<'static>),
        };
        let (soft, closers) = (words(&self.guide.soft), words(&self.guide.closers));
        let full = self.parser.and_then(|parser| parser.full.as_ref()).map(|table| {
            let automaton = automaton(table);
            quote!(automaton: #automaton,)
        });
        let Followers { sets, steering, sizes } = &self.guide.followers;
        let [sets, steering, sizes] =
            [sets, steering, sizes].map(|bytes| Literal::byte_string(bytes));
        let fast = automaton(fast);
        let entries = self.block.surface.options.stack.unwrap_or(INLINE_ENTRIES);
        let [entries, bytes] =
            [entries, (entries * BYTES_PER_ENTRY).min(MAX_INLINE_BYTES)].map(number);
        quote! {
            #needs_alloc

            impl __rt::Tables for Grammar {
                type Terminal = Terminal;
                type Automaton = #family;
                type Capacity = __rt::Entries<#entries, #bytes>;

                const PRODUCTIONS: __rt::Words<'static> = __PRODUCTIONS;
                const PLACES: __rt::Places<'static> = __PLACES;
                const SYNTAX: &'static __rt::Syntax<'static, #family> = &__rt::Syntax {
                    automaton: #fast,
                    soft: #soft,
                    closers: #closers,
                    vocabulary: &__VOCABULARY,
                    recovery: &__RECOVERY,
                    followers: &__rt::Followers::UNKNOWN,
                };
                const FULL_SYNTAX: &'static __rt::Syntax<'static, #family> = &__rt::Syntax {
                    #full
                    followers: &__rt::Followers { sets: #sets, steering: #steering, sizes: #sizes },
                    ..*Self::SYNTAX
                };
            }
        }
    }
}

fn automaton(table: &ParserTable) -> TokenStream {
    match table {
        ParserTable::Lr(LrTable {
            cells,
            terminals,
            first_eager,
            first_fused,
            first_fork,
            productions,
            starts,
            forks,
        }) => {
            let forks = option(forks.as_ref().map(|Forks { cells, ranks, longest }| {
                let [cells, ranks] = [cells, ranks].map(words);
                quote!(__rt::Forks { cells: #cells, ranks: #ranks, longest: #longest })
            }));
            let (cells, productions, starts) =
                (self::cells(cells), words(productions), words(starts));
            quote! {
                __rt::LrTable {
                    cells: #cells,
                    terminals: #terminals,
                    first_eager: #first_eager,
                    first_fused: #first_fused,
                    first_fork: #first_fork,
                    productions: __rt::Productions(#productions),
                    forks: #forks,
                    starts: #starts,
                }
            }
        }
        ParserTable::Ll(LlTable { cells, terminals, lookahead, states, program, starts }) => {
            let (cells, program, starts) = (self::cells(cells), words(program), words(starts));
            quote! {
                __rt::LlTable {
                    cells: #cells,
                    terminals: #terminals,
                    lookahead: #lookahead,
                    states: #states,
                    program: #program,
                    starts: #starts,
                }
            }
        }
    }
}

fn cells(cells: &Cells) -> TokenStream {
    match cells {
        Cells::Dense(cells, shift) => {
            let cells = words(cells);
            quote!(__rt::Cells::Dense(#cells, #shift))
        }
        Cells::Packed { rows, exceptions, columns, masks, mask_len } => {
            let ([rows, exceptions, columns], masks) =
                ([rows, exceptions, columns].map(words), bytes(masks));
            quote! {
                __rt::Cells::Packed(__rt::PackedCells {
                    rows: #rows,
                    exceptions: #exceptions,
                    columns: #columns,
                    masks: #masks,
                    mask_len: #mask_len,
                })
            }
        }
    }
}

pub(super) fn words(words: &Words) -> TokenStream {
    let bytes = bytes(&words.0);
    quote!(__rt::Words::new(#bytes))
}

/// A constant may be copied into each unit of code generation, so a long one goes in a static.
fn bytes(bytes: &[u8]) -> TokenStream {
    const MOST_COPIED: usize = 2048;
    let (literal, len) = (Literal::byte_string(bytes), bytes.len());
    if len <= MOST_COPIED {
        return quote!(#literal);
    }
    quote!({
        static __BYTES: [__rt::u8; #len] = *#literal;
        &__BYTES
    })
}
