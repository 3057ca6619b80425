//! What comes of all the passes.

use crate::block::Block;
use crate::diagnostic::Diagnostic;
use crate::guide::Guide;
use crate::pack::{self, ParserTable, Purpose};
use crate::plan::Plan;
use crate::tables::Tables;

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

impl Parser {
    /// Plans the reductions of `block`, and packs its `tables`.
    ///
    /// # Errors
    /// If the tables do not fit the runtime's formats.
    pub fn new(block: &Block, tables: Tables) -> Result<Self, Diagnostic> {
        let plan = Plan::new(&tables.cfg, &tables.sets, &block.lowered.meaning);
        let fast = pack::parser(&tables, Purpose::Fast(&plan.idle))?;
        let full = fast.takes_shortcuts().then(|| pack::parser(&tables, Purpose::Full));
        let full = full.transpose()?.filter(|full| *full != fast);
        Ok(Self { tables, plan, fast, full })
    }
}
