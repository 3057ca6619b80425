//! The passes over a `grammar!` block, in order.

use crate::block::Block;
use crate::cfg::{Cfg, Symbol, TerminalId};
use crate::diagnostic::{self, Diagnostic, Problem, Severity};
use crate::guide::Guide;
use crate::lower::{self, Lowered};
use crate::options::TableOptions;
use crate::pack::{self, ParserTable, Purpose};
use crate::plan::Plan;
use crate::surface::Surface;
use crate::tables::Tables;
use crate::util::IdSet;
use crate::views::Views;
use crate::{dsl, explain, hints, lexer};
use proc_macro2::TokenStream;

/// All that the macro writes out.
pub struct Compiled {
    /// The block, with its lexer and hints.
    pub block: Block,
    /// Its faults, in order of place.
    pub diagnostics: Vec<Diagnostic>,
    /// What messages, trees and recovery read.
    pub guide: Guide,
    /// Its parser, if it has no error.
    pub parser: Option<Parser>,
}

/// What there is only for a grammar without errors.
pub struct Parser {
    /// The tables as they were built, and the grammar that they are for.
    pub tables: Tables,
    /// What each reduction does.
    pub plan: Plan,
    /// The packed tables that `parse` runs.
    pub fast: ParserTable,
    /// Those for trees and recovery, if they differ.
    pub full: Option<ParserTable>,
}

/// The whole pipeline, from the tokens of a block. The command line stops after the tables.
pub fn compile(tokens: TokenStream) -> Compiled {
    // There is a plain grammar and a lexer, or the reasons why not.
    let (mut block, mut diagnostics) = Block::read(tokens);
    // The compiler has the last word on whether an action parses, and the better message.
    diagnostics.retain(|found| !matches!(found.problem, Problem::BadAction { .. }));
    // Every cell has one action, and every hint its error.
    let options = block.surface.options.tables;
    let tables = block.checked_tables(&options, &mut diagnostics);
    // Every reduction has its recipe, and the tables are in the runtime's formats.
    let parser = match tables {
        Some(tables) if !diagnostics.iter().any(Diagnostic::is_error) => {
            plan_and_pack(&block, tables).map_err(|error| diagnostics.push(error)).ok()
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

fn plan_and_pack(block: &Block, tables: Tables) -> Result<Parser, Diagnostic> {
    let plan = Plan::new(&tables.cfg, &tables.sets, &block.lowered.meaning);
    let fast = pack::parser(&tables, Purpose::Fast(&plan.idle))?;
    let full = fast.takes_shortcuts().then(|| pack::parser(&tables, Purpose::Full));
    let full = full.transpose()?.filter(|full| *full != fast);
    Ok(Parser { tables, plan, fast, full })
}

impl Block {
    /// Makes what it can of a block, however faulty that is.
    pub fn read(tokens: TokenStream) -> (Self, Vec<Diagnostic>) {
        // What can be read is now in `surface`.
        let (surface, mut diagnostics) = dsl::read(tokens);
        // Every name is resolved, and every production is a plain list of symbols.
        let lowered = lower::lower(&surface, &mut diagnostics);
        // Every token that is not reported can match.
        let lexer =
            surface.external.is_none().then(|| lexer::build(&lowered.lexer, &mut diagnostics));
        // Every rule can be finished and none derives itself, or there is no grammar to go on with.
        let cfg = sound_grammar(&surface, &lowered, &mut diagnostics);
        // Every view has a name of its own, and every binding a type.
        let views = Views::new(&surface, &lowered, &mut diagnostics);
        let block = Self { surface, lowered, lexer, cfg, views, hints: Vec::new() };
        block.drop_allowed_warnings(&mut diagnostics);
        (block, diagnostics)
    }

    /// Builds the tables. Every cell then has one action, or is explained in `diagnostics`.
    pub fn checked_tables(
        &mut self,
        options: &TableOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Tables> {
        let tables = explain::checked_tables(self.cfg.as_ref()?, options, diagnostics);
        if let Some(tables) =
            tables.as_ref().filter(|_| !diagnostics.iter().any(Diagnostic::is_error))
        {
            self.hints = hints::resolve(self, tables, diagnostics);
            diagnostics.extend(explain::greedy_soft_keywords(self, tables));
        }
        self.drop_allowed_warnings(diagnostics);
        tables
    }

    /// Heeds `allow(unused)` on the block, and on its `include` lines.
    fn drop_allowed_warnings(&self, diagnostics: &mut Vec<Diagnostic>) {
        let Surface { options, includes, .. } = &self.surface;
        let is_allowed = |location| {
            let mut quiet = includes.iter().filter(|include| include.allow_unused);
            options.allow_unused || quiet.any(|include| include.locations.contains(&location))
        };
        diagnostics
            .retain(|found| found.severity != Severity::Warning || !is_allowed(found.location));
    }
}

/// The plain grammar with its `#[inline]` rules substituted, if tables can be built for it.
fn sound_grammar(
    surface: &Surface,
    lowered: &Lowered,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Cfg> {
    let mut cfg = lowered.cfg.clone();
    let mut errors = cfg.cycle_errors();
    if errors.is_empty() {
        errors = cfg.endless_ends();
    }
    // An alternative that could not be read may be the one that ends a recursion.
    if !surface.incomplete {
        errors.extend(cfg.unproductive_rules());
    }
    // What could not be resolved stands as `error`, which may make two alternatives look alike.
    errors.extend(cfg.duplicates_among(|each| lowered.is_whole || !has_hole(&cfg, &each.symbols)));
    errors.extend(cfg.too_large().filter(|_| lowered.is_whole));
    if errors.is_empty() && lowered.is_whole {
        let inlined = cfg.rules.ids().filter(|&rule| {
            lowered.declarations[rule].is_some_and(|index| surface.rules[index].attributes.inline)
        });
        let inlined = IdSet::of(cfg.rules.len(), inlined);
        errors.extend(cfg.inline_rules(&inlined).err());
    }
    let is_sound = errors.is_empty() && lowered.is_whole;
    diagnostics.append(&mut errors);
    is_sound.then_some(cfg)
}

/// Whether `error` is among `symbols`, or in a helper rule among them.
fn has_hole(cfg: &Cfg, symbols: &[Symbol]) -> bool {
    let mut pending = symbols.to_vec();
    let mut seen = IdSet::new(cfg.rules.len());
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(TerminalId::ERROR) => return true,
            Symbol::Rule(rule) if cfg.rules[rule].kind.helper().is_some() && seen.insert(rule) => {
                pending.extend(cfg.bodies(rule).flatten());
            }
            _ => {}
        }
    }
    false
}
