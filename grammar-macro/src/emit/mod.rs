//! From an analysed grammar to Rust.
//!
//! Emitting cannot fail. A faulty grammar still gets its public names, types and actions, so that
//! its own errors are the only ones and editors keep working; only the tables are then empty.
//!
//! The code assumes nothing of the scope that it lands in. All but the three public names lie in an
//! anonymous constant, start with two underscores, and reach the outside through `__rt`.

mod actions;
mod api;
mod diagnostics;
mod docs;
mod guide;
mod lexer;
mod reductions;
mod scanner;
mod signature;
mod tables;
mod terminal;
mod types;
mod values;

use grammar_core::Block;
use grammar_core::diagnostic::{self, Diagnostic, Location, Problem};
use grammar_core::guide::Guide;
use grammar_core::pack::{self, ParserTable, Purpose};
use grammar_core::plan::Plan;
use grammar_core::tables::Tables;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use signature::Signature;

/// The expansion of one block.
pub(crate) fn expand(tokens: TokenStream) -> TokenStream {
    let (mut block, mut diagnostics) = Block::read(tokens);
    // The compiler has the last word on whether an action parses, and the better message.
    diagnostics.retain(|found| !matches!(found.problem, Problem::BadAction { .. }));
    let options = block.surface.options.tables;
    let tables = block
        .checked_tables(&options, &mut diagnostics)
        .filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    let parser = tables.and_then(|tables| {
        Parser::new(&block, tables).map_err(|error| diagnostics.push(error)).ok()
    });
    diagnostic::tidy(&mut diagnostics);
    let guide = Guide::new(
        parser.as_ref().map_or(&block.lowered.cfg, |parser| &parser.tables.cfg),
        Some(&block),
    );
    let emitter = Emitter {
        block: &block,
        guide,
        diagnostics: &diagnostics,
        signature: Signature::new(&block),
        parser: parser.as_ref(),
    };
    let (diagnostics, public) = (emitter.diagnostics(), emitter.public_items());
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
        #diagnostics
        #public
        const _: () = {
            use ::grammar_runtime::__private as __rt;
            #(#private)*
        };
    }
}

/// What there is only for a grammar without errors.
struct Parser {
    tables: Tables,
    plan: Plan,
    /// The tables that `parse` runs.
    fast: ParserTable,
    /// Those for trees and recovery, if they differ.
    full: Option<ParserTable>,
}

impl Parser {
    fn new(block: &Block, tables: Tables) -> Result<Self, Diagnostic> {
        let plan = Plan::new(&tables.cfg, &tables.sets, &block.lowered.meaning);
        let fast = pack::parser(&tables, Purpose::Fast(&plan.idle))?;
        let full = fast.takes_shortcuts().then(|| pack::parser(&tables, Purpose::Full));
        let full = full.transpose()?.filter(|full| *full != fast);
        Ok(Self { tables, plan, fast, full })
    }
}

struct Emitter<'a> {
    block: &'a Block,
    diagnostics: &'a [Diagnostic],
    guide: Guide,
    signature: Signature,
    parser: Option<&'a Parser>,
}

impl Emitter<'_> {
    /// A span that resolves like generated code, but makes the compiler point at `location`.
    fn pointing_at(&self, location: Location) -> Span {
        Span::call_site().located_at(self.block.surface.locations[location].first)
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
