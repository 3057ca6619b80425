//! From an analysed grammar to Rust.
//!
//! **Nothing here is part of the interface of `grammar`**, and any release may change any of it.
//!
//! Emitting cannot fail. A faulty grammar still gets its public names, types and actions, so that
//! its own errors are the only ones and editors keep working; only the tables are then empty.
//!
//! The code assumes nothing of the scope that it lands in. All but the three public names lie in an
//! anonymous constant, start with two underscores, and reach the outside through `__rt`.

mod actions;
mod api;
mod conditions;
mod diagnostics;
mod docs;
pub mod editor;
mod generics;
mod guide;
mod lexer;
mod reductions;
mod scanner;
mod signature;
mod spans;
mod tables;
mod terminal;
mod types;
mod values;
mod views;

use grammar_front::diagnostic::{Diagnostic, Location};
use grammar_front::guide::Guide;
use grammar_front::meaning::TypeId;
use grammar_front::util::IdVec;
use grammar_front::{Block, Compiled, Parser};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use signature::Signature;
use std::cell::OnceCell;

/// The expansion of one block. `home` is the path of the crate `grammar`, if the call came through it.
pub fn expand(compiled: Compiled, home: Option<TokenStream>) -> TokenStream {
    let Compiled { block, diagnostics, guide, parser } = compiled;
    let emitter = Emitter {
        block: &block,
        guide,
        diagnostics: &diagnostics,
        signature: Signature::new(&block),
        parser: parser.as_ref(),
        types: block.lowered.meaning.types.all.map(|_| OnceCell::new()),
        runtime: block.surface.runtime.clone().or(home).unwrap_or(quote!(::grammar_runtime)),
    };
    let (runtime, for_editors) = (emitter.runtime(), editor::grammar(&block));
    let (diagnostics, public) = (emitter.diagnostics(), emitter.public_items());
    let views = emitter.views();
    let private = [
        emitter.entry_points(),
        emitter.terminal(),
        emitter.guide(),
        emitter.tables(),
        emitter.lexer(),
        emitter.values(),
        emitter.actions(),
        emitter.reductions(),
    ];
    quote! {
        #for_editors
        #diagnostics
        #public
        #views
        const _: () = {
            use #runtime::__private as __rt;
            #(#private)*
        };
    }
}

struct Emitter<'a> {
    block: &'a Block,
    diagnostics: &'a [Diagnostic],
    guide: Guide,
    signature: Signature,
    parser: Option<&'a Parser>,
    /// The tokens of each type, once they have been wanted.
    types: IdVec<TypeId, OnceCell<TokenStream>>,
    runtime: TokenStream,
}

impl Emitter<'_> {
    /// The path under which the runtime's names are.
    fn runtime(&self) -> &TokenStream {
        &self.runtime
    }

    /// A span that resolves like generated code, but makes the compiler point at `location`.
    fn pointing_at(&self, location: Location) -> Span {
        spans::pointing_at(self.block.surface.locations[location].first)
    }
}

fn numbered(prefix: &str, number: usize) -> Ident {
    Ident::new(&format!("__{prefix}{number}"), Span::call_site())
}

/// A number whose type is left to inference.
fn number(value: impl Into<usize>) -> Literal {
    Literal::usize_unsuffixed(value.into())
}

fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

#[cfg(test)]
mod snapshots;
