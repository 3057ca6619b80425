//! Judging a grammar's tables: by the theory, and then by running the real parser on them.

mod probes;

pub use grammar_explain::*;
pub(crate) use probes::greedy_soft_keywords;

use crate::cfg::Cfg;
use crate::diagnostic::Diagnostic;
use crate::options::TableOptions;
use crate::tables::Tables;

/// Builds the tables of `cfg`, and reports its conflicts and whatever in it has no effect.
pub fn checked_tables(
    cfg: &Cfg,
    options: &TableOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Tables> {
    let tables = Tables::new(cfg, options).map_err(|error| diagnostics.push(error)).ok()?;
    let mut found = conflicts(cfg, &tables, options);
    if found.is_empty() {
        found = probes::ties(&tables, options);
        found.append(&mut without_effect(&tables));
    }
    diagnostics.append(&mut found);
    Some(tables)
}
