//! The passes over a `grammar!` block, in order.

use crate::block::Block;
use crate::cfg::Cfg;
use crate::diagnostic::{Diagnostic, Problem, Severity};
use crate::lower::{self, Lowered};
use crate::options::TableOptions;
use crate::surface::Surface;
use crate::tables::Tables;
use crate::util::IdSet;
use crate::{dsl, explain, hints, lexer};
use proc_macro2::TokenStream;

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
        (Self { surface, lowered, lexer, cfg, hints: Vec::new() }, diagnostics)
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
        }
        if self.surface.options.allow_unused {
            diagnostics.retain(|found| found.severity != Severity::Warning);
        }
        tables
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
    // An alternative that could not be read may be the one that ends a recursion.
    if !surface.incomplete {
        errors.extend(cfg.unproductive_rules());
    }
    let has_holes = |found: &Diagnostic| matches!(&found.problem, Problem::DuplicateAlternative { text } if text.contains("error"));
    errors.extend(
        cfg.duplicate_alternatives()
            .into_iter()
            .filter(|found| lowered.is_whole || !has_holes(found)),
    );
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
