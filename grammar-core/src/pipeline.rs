//! The passes over a `grammar!` block, in order.

use crate::diagnostic::{self, Diagnostic, Problem};
use crate::guide::Guide;
use crate::interpreter::Interpreter;
use crate::options::TableOptions;
use crate::tables::Tables;
use crate::{Block, Compiled, Parser, explain, hints};
use proc_macro2::TokenStream;
use std::cell::OnceCell;

/// The whole pipeline, from the tokens of a block. The command line stops after the tables.
pub fn compile(tokens: TokenStream) -> Compiled {
    // There is a plain grammar and a lexer, or the reasons why not.
    let (mut block, mut diagnostics) = Block::read(tokens);
    // The compiler has the last word on whether an action parses, and the better message.
    diagnostics.retain(|found| !matches!(found.problem, Problem::BadAction { .. }));
    // Every cell has one action, and every hint its error.
    let options = block.surface.options.tables;
    let tables = checked_tables(&mut block, &options, &mut diagnostics);
    // Every reduction has its recipe, and the tables are in the runtime's formats.
    let parser = match tables {
        Some(tables) if !diagnostics.iter().any(Diagnostic::is_error) => {
            Parser::new(&block, tables).map_err(|error| diagnostics.push(error)).ok()
        }
        _ => None,
    };
    diagnostic::tidy(&mut diagnostics);
    // Even a faulty grammar has its names, so that code which uses them still compiles.
    let guide = match &parser {
        Some(parser) => Guide::of(&parser.tables, Some(&block)),
        None => Guide::new(&block.lowered.cfg, Some(&block)),
    };
    Compiled { block, diagnostics, guide, parser }
}

/// Builds the tables of `block`. Every cell then has one action, or is explained in `diagnostics`.
pub fn checked_tables(
    block: &mut Block,
    options: &TableOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Tables> {
    let tables = explain::checked_tables(block.cfg.as_ref()?, options, diagnostics);
    if let Some(tables) = tables.as_ref().filter(|_| !diagnostics.iter().any(Diagnostic::is_error))
    {
        // Packing takes time, and most grammars have nothing that must be tried.
        let interpreter = OnceCell::new();
        let interpreter =
            || interpreter.get_or_init(|| Interpreter::new(tables, Some(block)).ok()).as_ref();
        let hints = hints::resolve(block, &interpreter, diagnostics);
        diagnostics.extend(explain::greedy_soft_keywords(block, tables, &interpreter));
        block.hints = hints;
    }
    block.drop_allowed_warnings(diagnostics);
    tables
}
