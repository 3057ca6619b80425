//! The passes over a `grammar!` block, in order.

use crate::cfg::Cfg;
use crate::diagnostic::{self, Diagnostic, Location, Problem};
use crate::lexer::{self, Lexer};
use crate::lower::{self, Lowered};
use crate::options::Algorithm;
use crate::surface::Surface;
use crate::tables::Tables;
use crate::util::IdSet;
use crate::{dsl, explain};
use proc_macro2::TokenStream;

/// The most terminals that a grammar may have.
pub const MAX_TERMINALS: usize = 10_000;

/// All that could be made of a block, however faulty it is.
pub struct Analysis {
    /// The block as written.
    pub surface: Surface,
    /// Its plain grammar and side tables.
    pub lowered: Lowered,
    /// The built-in lexer, unless the tokens are `extern`.
    pub lexer: Option<Lexer>,
    /// The tables, if the rules are sound.
    pub tables: Option<Tables>,
    /// What is wrong, errors first.
    pub diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    /// Analyses a block. An `algorithm` overrides the block's own.
    pub fn new(tokens: TokenStream, algorithm: Option<Algorithm>) -> Self {
        // What can be read is now in `surface`.
        let (mut surface, mut diagnostics) = dsl::read(tokens);
        surface.options.tables.algorithm = algorithm.unwrap_or(surface.options.tables.algorithm);
        // Every name is resolved, and every production is a plain list of symbols.
        let lowered = lower::lower(&surface, &mut diagnostics);
        // Every token that is not reported can match.
        let lexer =
            surface.external.is_none().then(|| lexer::build(&lowered.lexer, &mut diagnostics));
        // Every rule can be finished and none derives itself, or there is no grammar to go on with.
        let cfg = sound_grammar(&surface, &lowered, &mut diagnostics);
        // Every cell has one action, or is explained.
        let tables = cfg.and_then(|cfg| {
            explain::checked_tables(&cfg, &surface.options.tables, &mut diagnostics)
        });
        if surface.options.allow_unused {
            diagnostics.retain(|found| {
                !matches!(
                    found.problem,
                    Problem::IdlePrecedence { .. } | Problem::NeverReduced { .. }
                )
            });
        }
        diagnostic::tidy(&mut diagnostics);
        Self { surface, lowered, lexer, tables, diagnostics }
    }

    /// Whether anything stops the build.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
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
    if cfg.terminals.len() > MAX_TERMINALS {
        errors.push(
            Problem::TooLarge { what: "terminals", limit: MAX_TERMINALS }.at(Location::WHOLE),
        );
    }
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
