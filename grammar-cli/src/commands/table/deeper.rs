//! The cells of an LL(k) table. A cell has more than one terminal only where one is too few.

use grammar_core::cfg::{Cfg, ProductionId, RuleId, Sets, Symbol, TerminalId};
use grammar_core::ll::{self, Lookahead};
use grammar_core::util::{FastSet, IdVec};
use std::collections::BTreeMap;

/// The most symbols that are handled for one cell of the LL(1) table, and for all.
const MAX_STEPS: usize = 200_000;
const MAX_TOTAL_STEPS: usize = 5_000_000;

pub(super) struct Cell {
    pub(super) rule: RuleId,
    pub(super) lookahead: Vec<TerminalId>,
    pub(super) productions: Vec<ProductionId>,
    /// Whether the parser cannot choose. It may know more than a table does: who called the rule.
    pub(super) is_conflict: bool,
}

/// What is left of a production, and the rule whose users go on after that.
type Rest = (Vec<Symbol>, RuleId);

/// For each production, all that may be left of it after some terminals.
type Rivals = BTreeMap<ProductionId, Vec<Rest>>;

struct Splitter<'a> {
    cfg: &'a Cfg,
    /// For each rule, what may come after it.
    uses: IdVec<RuleId, Vec<Rest>>,
    steps_left: usize,
}

/// The cells of `table`, with each conflict split by up to `most` terminals.
pub(super) fn cells(cfg: &Cfg, table: &ll::Table, most: usize) -> Vec<Cell> {
    let sets = Sets::new(cfg);
    // No number of terminals is enough for left recursion.
    let can_split = most > 1 && cfg.left_recursions(&sets).is_empty();
    let mut lookahead = Lookahead::new(cfg, &sets);
    let uses = cfg.uses().map(|sites| {
        let users = sites.iter().map(|site| (&cfg.productions[site.production], site.position));
        users.map(|(user, position)| (user.symbols[position + 1..].to_vec(), user.rule)).collect()
    });
    let mut splitter = Splitter { cfg, uses, steps_left: 0 };
    let (mut cells, mut total_left) = (Vec::new(), MAX_TOTAL_STEPS);
    for cell in table.rows.iter().flatten() {
        let is_contested = cell.productions.len() > 1;
        let is_conflict = is_contested && !(can_split && lookahead.needed(cell, most).is_some());
        let allowed = if is_contested && can_split { total_left.min(MAX_STEPS) } else { 0 };
        splitter.steps_left = allowed;
        let whole = || vec![(vec![cell.terminal], cell.productions.clone())];
        let parts = splitter.split(cell, most).unwrap_or_else(whole);
        total_left -= allowed - splitter.steps_left;
        cells.extend(parts.into_iter().map(|(lookahead, productions)| Cell {
            rule: cell.rule,
            lookahead,
            is_conflict: is_conflict && productions.len() > 1,
            productions,
        }));
    }
    cells
}

impl Splitter<'_> {
    /// Gives none if it runs out of steps.
    fn split(
        &mut self,
        cell: &ll::Cell,
        most: usize,
    ) -> Option<Vec<(Vec<TerminalId>, Vec<ProductionId>)>> {
        let whole =
            |&id: &ProductionId| (id, vec![(self.cfg.productions[id].symbols.clone(), cell.rule)]);
        let first =
            self.advance(cell.productions.iter().map(whole).collect())?.remove(&cell.terminal)?;
        let (mut pending, mut parts) = (vec![(vec![cell.terminal], first)], Vec::new());
        while let Some((lookahead, rivals)) = pending.pop() {
            if rivals.len() == 1
                || lookahead.len() == most
                || lookahead.ends_with(&[TerminalId::END])
            {
                parts.push((lookahead, rivals.into_keys().collect()));
            } else {
                let longer = self.advance(rivals)?.into_iter().rev();
                pending.extend(
                    longer.map(|(next, rivals)| ([&lookahead[..], &[next]].concat(), rivals)),
                );
            }
        }
        Some(parts)
    }

    /// What is left of `rivals` after each terminal that can come next.
    fn advance(&mut self, rivals: Rivals) -> Option<BTreeMap<TerminalId, Rivals>> {
        let mut after = BTreeMap::<_, Rivals>::new();
        for (production, mut pending) in rivals {
            let mut seen = FastSet::default();
            while let Some((symbols, within)) = pending.pop() {
                self.steps_left = self.steps_left.checked_sub(1 + symbols.len())?;
                if !seen.insert((symbols.clone(), within)) {
                    continue;
                }
                match symbols.split_first() {
                    None => pending.extend(self.uses[within].iter().cloned()),
                    Some((&Symbol::Rule(rule), rest)) => {
                        pending.extend(
                            self.cfg.bodies(rule).map(|body| ([body, rest].concat(), within)),
                        );
                    }
                    Some((&Symbol::Terminal(next), rest)) => {
                        after
                            .entry(next)
                            .or_default()
                            .entry(production)
                            .or_default()
                            .push((rest.to_vec(), within));
                    }
                }
            }
        }
        Some(after)
    }
}
