//! Judging a grammar's tables, and telling of their conflicts in the user's own rules.

mod causes;
mod compare;
mod derivation;
mod draw;
mod fixes;
mod ll_conflicts;
mod ll_examples;
mod lr_conflicts;
mod lr_examples;
mod merging;
mod paths;
mod probes;
mod recogniser;
mod routes;
mod tree;
mod unify;
mod warnings;

pub use compare::{Difference, compare_with_lr1};
pub use derivation::{Derivation, Shape};
pub use draw::{Bracket, Drawing};
pub use ll_examples::{LlConflict, LlExplainer};
pub use lr_examples::{Counterexample, Explainer, Reading};
pub use paths::Choice;
pub(crate) use probes::greedy_soft_keywords;

use crate::cfg::Cfg;
use crate::diagnostic::{Diagnostic, Problem};
use crate::options::TableOptions;
use crate::tables::Tables;

/// Builds the tables of `cfg`, and reports its conflicts and whatever in it has no effect.
pub fn checked_tables(
    cfg: &Cfg,
    options: &TableOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Tables> {
    let tables = Tables::new(cfg, options).map_err(|error| diagnostics.push(error)).ok()?;
    let mut found = wrong_expectations(&tables, options);
    match &tables.ll {
        Some(_) => found.extend(ll_conflicts::errors(cfg, &tables, options)),
        None => found.extend(lr_conflicts::errors(cfg, &tables, options)),
    }
    if found.is_empty() {
        found.extend(probes::ties(&tables, options));
        found.extend(warnings::idle_precedence(&tables));
        found.extend(warnings::never_reduced(&tables));
    }
    diagnostics.append(&mut found);
    Some(tables)
}

fn wrong_expectations(tables: &Tables, options: &TableOptions) -> Vec<Diagnostic> {
    let Some((expected, location)) = options.expect else { return Vec::new() };
    let found = tables.lr.counts();
    let kinds = [
        ("shift/reduce", expected.shift_reduce, found.shift_reduce),
        ("reduce/reduce", expected.reduce_reduce, found.reduce_reduce),
    ];
    let wrong = kinds.into_iter().filter(|(_, expected, found)| expected != found);
    wrong
        .map(|(kind, expected, found)| {
            Problem::WrongExpectation { kind, expected, found }.at(location)
        })
        .collect()
}
