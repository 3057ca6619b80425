//! What is known of a `grammar!` block, and the passes that need no tables.

use crate::cfg::{Cfg, Symbol, TerminalId};
use crate::diagnostic::{Diagnostic, Severity};
use crate::lexer::{self, Lexer};
use crate::lower::{self, Lowered};
use crate::surface::Surface;
use crate::{dsl, util::IdSet, views::Views};
use grammar_runtime::__private::{Found, Meant, TerminalIndex};
use proc_macro2::TokenStream;

/// A block, as far as it can be known without building the parser's tables.
pub struct Block {
    /// The block as written.
    pub surface: Surface,
    /// Its plain grammar and side tables.
    pub lowered: Lowered,
    /// The built-in lexer, unless the tokens are `extern`.
    pub lexer: Option<Lexer>,
    /// The plain grammar with its `#[inline]` rules substituted, if it is sound.
    pub cfg: Option<Cfg>,
    /// Its typed views, if it has `#![nodes]`.
    pub views: Option<Views>,
    /// Its hints, once the tables are built.
    pub hints: Vec<Hint>,
}

/// A hint, as the runtime's type of this name describes it.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Hint {
    pub message: String,
    pub previous: TerminalIndex,
    pub found: Found,
    pub expected: Vec<u8>,
    pub essential: Vec<u8>,
    pub meant: Vec<Meant>,
    pub meant_from: usize,
    pub meant_after: String,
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

    /// Heeds `allow(unused)` on the block, and on its `include` lines.
    pub fn drop_allowed_warnings(&self, diagnostics: &mut Vec<Diagnostic>) {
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
