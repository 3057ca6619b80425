//! Judging a grammar's tables, and telling of their conflicts in the user's own rules.
//!
//! **Nothing here is part of the interface of `grammar`**, and any release may change any of it.
//!
//! Only `grammar-core` needs it, so a clean build compiles it beside `grammar-front`.

pub mod causes;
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
pub mod recogniser;
pub mod routes;
mod tree;
mod unify;
mod warnings;

pub use compare::{Difference, compare_with_lr1};
pub use derivation::{Derivation, Shape};
pub use draw::{Bracket, Drawing};
pub use ll_examples::{LlConflict, LlExplainer};
pub use lr_examples::{Counterexample, Explainer, Reading};
pub use paths::Choice;

use grammar_theory::{cfg, diagnostic, ll, lr, options, tables, util};

use crate::cfg::Cfg;
use crate::diagnostic::{Diagnostic, Problem};
use crate::options::TableOptions;
use crate::tables::Tables;
use crate::util::CollectVec;

/// The errors for the conflicts in `tables`, which were built for `cfg`, that `options` do not expect.
pub fn conflicts(cfg: &Cfg, tables: &Tables, options: &TableOptions) -> Vec<Diagnostic> {
    let mut found = wrong_expectations(tables, options);
    found.append(&mut match &tables.ll {
        Some(_) => ll_conflicts::errors(cfg, tables, options),
        None => lr_conflicts::errors(cfg, tables, options),
    });
    found
}

/// The warnings for whatever in a grammar has no effect on its `tables`.
pub fn without_effect(tables: &Tables) -> Vec<Diagnostic> {
    let mut found = warnings::idle_precedence(tables);
    found.append(&mut warnings::never_reduced(tables));
    found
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
        .collect_vec()
}
