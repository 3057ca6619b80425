//! Predictive parsers.
//!
//! [`Table::new`] is the textbook's LL(1) table. [`build`] first rewrites the grammar as far as
//! needed, and then settles what is left: by the verdicts of the LALR(1) table, so that both
//! families give the same trees, and by looking further ahead.

mod lookahead;
mod settle;
mod table;

pub use lookahead::Lookahead;
pub use table::{Cell, Table};

use crate::cfg::{Cfg, Sets};
use crate::diagnostic::Diagnostic;
use crate::{lr, transform};

/// How often followers are joined and the result factored. Each time reaches one symbol further.
const MAX_ROUNDS: usize = 6;

/// A rewritten grammar with its table.
#[derive(Clone, Debug)]
pub struct Parser {
    /// The grammar, with markers for the productions of the original.
    pub cfg: Cfg,
    /// Its sets.
    pub sets: Sets,
    /// Its table, in which a cell may still hold several productions.
    pub table: Table,
}

/// Rewrites `cfg` for predictive parsing, and settles cells as its `lalr` table does.
/// That table's conflicts count as settled if they are `expected`.
///
/// # Errors
/// If left recursion cannot be removed, or the grammar grows too large.
pub fn build(cfg: &Cfg, lalr: &lr::Table, expected: bool) -> Result<Parser, Diagnostic> {
    let mut rewritten = transform::remove_left_recursion_by_corners(&transform::with_markers(cfg))?;
    let mut best: Option<Parser> = None;
    for round in 0..MAX_ROUNDS {
        rewritten.remove_useless();
        match transform::join_followers(&rewritten) {
            Ok(Some(joined)) => rewritten = transform::remove_useless(&joined),
            Ok(None) if round == 0 => {}
            Err(error) if round == 0 => return Err(error),
            Ok(None) | Err(_) => break,
        }
        let (factored, stuck) = transform::left_factor(&rewritten);
        rewritten = transform::remove_useless(&factored);
        let sets = Sets::new(&rewritten);
        let mut table = Table::new(&rewritten, &sets);
        settle::settle(&rewritten, &mut table, lalr, expected);
        // Where more rewriting does not help, the least rewritten grammar explains best.
        let is_settled = table.conflicts().next().is_none();
        if is_settled || best.is_none() {
            best = Some(Parser { cfg: rewritten.clone(), sets, table });
        }
        if is_settled || !stuck.is_empty() {
            break;
        }
    }
    Ok(best.expect("the first round gives a parser"))
}
