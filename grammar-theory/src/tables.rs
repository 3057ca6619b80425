//! From a sound plain grammar to the tables of the algorithm that it asks for.

use crate::cfg::{Cfg, Sets};
use crate::diagnostic::{Diagnostic, Problem};
use crate::options::{Algorithm, Construction, TableOptions};
use crate::{ll, lr};

/// A grammar's tables, which may have conflicts.
#[derive(Clone, Debug)]
pub struct Tables {
    /// The grammar without useless rules, and with its helpers written out as far as needed.
    pub cfg: Cfg,
    /// Its sets.
    pub sets: Sets,
    /// Its LR table. For an LL parser, the LALR(1) table whose choices that follows.
    pub lr: lr::Table,
    /// The LL parser, if one was asked for.
    pub ll: Option<ll::Parser>,
    /// The terminals that the parser looks ahead.
    pub lookahead: usize,
    /// The LL cells that more look-ahead does not settle either.
    pub ll_conflicts: Vec<ll::Cell>,
}

impl Tables {
    /// Builds the tables of `cfg`, whose entry points must be productive.
    ///
    /// # Errors
    /// If a limit is passed, or LL is asked of a grammar whose left recursion cannot be removed.
    pub fn new(cfg: &Cfg, options: &TableOptions) -> Result<Self, Diagnostic> {
        let mut cfg = cfg.clone();
        let construction = match options.algorithm {
            Algorithm::Lr(construction) => construction,
            Algorithm::Glr | Algorithm::Ll(_) => Construction::Lalr1,
        };
        match options.algorithm {
            Algorithm::Glr => {
                cfg.alternatives.iter_mut().for_each(|each| each.attributes.forks = true)
            }
            Algorithm::Ll(_) => {
                if let Some(forking) = cfg.alternatives.iter().find(|each| each.attributes.forks) {
                    return Err(Problem::ForkUnderLl.at(forking.location));
                }
            }
            Algorithm::Lr(_) => {}
        }
        let lr = lr::build_written_out(&mut cfg, construction)?;
        let mut tables = Self {
            sets: Sets::new(&cfg),
            cfg,
            lr,
            ll: None,
            lookahead: 1,
            ll_conflicts: Vec::new(),
        };
        if let Algorithm::Ll(most) = options.algorithm {
            let expected = tables.has_expected_conflicts(options);
            let parser = ll::build(&tables.cfg, &tables.lr, expected)?;
            let mut lookahead = ll::Lookahead::new(&parser.cfg, &parser.sets);
            for cell in parser.table.conflicts() {
                match (most > 1).then(|| lookahead.needed(cell, most)).flatten() {
                    Some(needed) => tables.lookahead = tables.lookahead.max(needed),
                    None => tables.ll_conflicts.push(cell.clone()),
                }
            }
            tables.ll = Some(parser);
        }
        Ok(tables)
    }

    /// Whether the parser can follow several readings at once.
    pub fn has_forks(&self) -> bool {
        self.lr.forks().next().is_some() || self.cfg.terminals.iter().any(|terminal| terminal.forks)
    }

    /// Whether the grammar has an `expect`, and the LR table just that many conflicts.
    pub fn has_expected_conflicts(&self, options: &TableOptions) -> bool {
        options.expect.is_some_and(|(counts, _)| counts == self.lr.counts())
    }

    /// Whether the parser's own table has no conflict, expected or not.
    pub fn is_free_of_conflicts(&self) -> bool {
        if self.ll.is_some() {
            self.ll_conflicts.is_empty()
        } else {
            self.lr.conflicts().next().is_none()
        }
    }
}
