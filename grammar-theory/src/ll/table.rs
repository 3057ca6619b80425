//! The LL(1) table.

use crate::cfg::{Cfg, ProductionId, RuleId, Sets, TerminalId};
use crate::util::{CollectVec, IdVec, PutInOrder};

/// For each rule and terminal, the productions to try.
#[derive(Clone, Debug)]
pub struct Table {
    /// The cells of each rule that are not blank, by terminal.
    pub rows: IdVec<RuleId, Vec<Cell>>,
}

/// One cell.
#[derive(Clone, Debug)]
pub struct Cell {
    /// Its row.
    pub rule: RuleId,
    /// Its column.
    pub terminal: TerminalId,
    /// The productions that fit. None does where `nonassoc` forbids the terminal.
    pub productions: Vec<ProductionId>,
}

impl Table {
    /// The table of `cfg` as it stands. Markers, which leave no choice, get no cells.
    pub fn new(cfg: &Cfg, sets: &Sets) -> Self {
        let row = |rule| {
            let mut entries = Vec::new();
            if cfg.marked(crate::cfg::Symbol::Rule(rule)).is_none() {
                for &production in &cfg.rules[rule].productions {
                    let predicted = sets.predict(cfg, rule, &cfg.productions[production].symbols);
                    entries.extend(predicted.iter().map(|terminal| (terminal, production)));
                }
            }
            entries.put_in_order();
            let cells = entries.chunk_by(|a, b| a.0 == b.0);
            cells
                .map(|same| Cell {
                    rule,
                    terminal: same[0].0,
                    productions: same.iter().map(|entry| entry.1).collect_vec(),
                })
                .collect_vec()
        };
        Self { rows: cfg.rules.ids().map(row).collect() }
    }

    /// The productions of `rule` that fit `terminal`.
    pub fn productions(&self, rule: RuleId, terminal: TerminalId) -> &[ProductionId] {
        let row = &self.rows[rule];
        row.binary_search_by_key(&terminal, |cell| cell.terminal)
            .map_or(&[], |found| &row[found].productions)
    }

    /// The cells with several productions.
    pub fn conflicts(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flatten().filter(|cell| cell.productions.len() > 1)
    }
}
