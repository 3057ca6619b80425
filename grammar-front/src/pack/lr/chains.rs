//! Passing over *unit* reductions: those of one symbol that compute nothing.
//!
//! Take `sum: product, sum "+" product` and `product: factor, product "*" factor`, with more levels
//! above. Before a `")"`, a `product` is reduced to a `sum`, and so on up to `expr`. All these gotos
//! lie over the same row, so the parser may as well reduce the last production at once, and take
//! the goto of `expr`.
//!
//! But where the chain ends depends on that row. After `sum "+"` it ends at once, and there is no
//! goto of `expr`. So that blank cell is filled with the row in which the chain does end. Unlike
//! the usual ways to remove unit reductions, this adds no state.

use super::grid::Grid;
use super::states::Entry;
use crate::cfg::{Cfg, ProductionId, TerminalId};
use crate::util::{CollectVec, FastMap, IdSet, IdVec, Interner};

/// Rewrites `grid` to make as few of the `units` as it can.
pub(super) fn pass_over(grid: &mut Grid, cfg: &Cfg, units: &IdSet<ProductionId>) {
    pass_over_fused(grid, cfg, units);
    let (class_of, classes) = classes(grid, cfg, units);
    let below = rows_below(grid);
    let mut jumps = FastMap::default();
    for (class, reductions) in classes.iter().enumerate() {
        for &(row, _) in reductions {
            let chains = below[row]
                .iter()
                .map(|&base| Chain::new(grid, cfg, reductions, base, row))
                .collect_vec();
            if let Some(production) = furthest_jump(grid, cfg, &chains) {
                for chain in &chains {
                    grid.rows[chain.base].fill(cfg.productions[production].rule, chain.end());
                }
                jumps.insert((row, class), production);
            }
        }
    }
    for (index, row) in grid.rows.iter_mut().enumerate() {
        for (terminal, entry) in &mut row.moves {
            if let Entry::Reduce(own) = *entry
                && units.contains(own)
            {
                *entry = Entry::Unit(*jumps.get(&(index, class_of[*terminal])).unwrap_or(&own));
            }
        }
    }
}

/// A way into a state that can only make a unit reduction leads straight to the goto after that.
fn pass_over_fused(grid: &mut Grid, cfg: &Cfg, units: &IdSet<ProductionId>) {
    for row in &mut grid.rows {
        for index in 0..row.gotos.len() + row.moves.len() {
            let shift = index.checked_sub(row.gotos.len());
            let mut entry = shift.map_or_else(|| row.gotos[index].1, |shift| row.moves[shift].1);
            while let Entry::Fused(production) = entry
                && units.contains(production)
            {
                entry = row.goto(cfg.productions[production].rule).expect(HAS_GOTO);
            }
            match shift {
                Some(shift) => row.moves[shift].1 = entry,
                None => row.gotos[index].1 = entry,
            }
        }
    }
}

const HAS_GOTO: &str = "what can start in a state has a goto there";

/// The rows that make a unit reduction before some terminal, in order, each with its production.
type Reductions = Vec<(usize, ProductionId)>;

/// Terminals with the same reductions have the same chains, and most grammars have few such classes.
fn classes(
    grid: &Grid,
    cfg: &Cfg,
    units: &IdSet<ProductionId>,
) -> (IdVec<TerminalId, usize>, IdVec<usize, Reductions>) {
    let mut reductions = cfg.terminals.map(|_| Reductions::new());
    for (index, row) in grid.rows.iter().enumerate() {
        for &(terminal, entry) in &row.moves {
            if let Entry::Reduce(production) = entry
                && units.contains(production)
            {
                reductions[terminal].push((index, production));
            }
        }
    }
    let mut classes = Interner::default();
    (reductions.into_iter().map(|each| classes.intern(each)).collect(), classes.values)
}

/// For each row, those that can lie right under it on the stack.
fn rows_below(grid: &Grid) -> Vec<Vec<usize>> {
    let mut below = vec![Vec::new(); grid.rows.len()];
    for (index, row) in grid.rows.iter().enumerate() {
        let mut note = |entry| {
            if let Entry::Enter(above) = entry
                && below[above].last() != Some(&index)
            {
                below[above].push(index);
            }
        };
        row.moves.iter().for_each(|each| note(each.1));
        row.gotos.iter().for_each(|each| note(each.1));
        row.forking_shifts.iter().copied().for_each(note);
    }
    below
}

/// The unit reductions that follow each other over the row `base`, each with its goto.
struct Chain {
    base: usize,
    steps: Vec<(ProductionId, Entry)>,
}

impl Chain {
    /// The chain from `row`, which is among the `reductions`. A grammar has no cycle, so it ends.
    fn new(grid: &Grid, cfg: &Cfg, reductions: &Reductions, base: usize, row: usize) -> Self {
        let (mut steps, mut entry) = (Vec::new(), Entry::Enter(row));
        while let Entry::Enter(row) = entry
            && let Ok(index) = reductions.binary_search_by_key(&row, |each| each.0)
        {
            let production = reductions[index].1;
            entry = grid.rows[base].goto(cfg.productions[production].rule).expect(HAS_GOTO);
            steps.push((production, entry));
        }
        Self { base, steps }
    }

    fn end(&self) -> Entry {
        self.steps[self.steps.len() - 1].1
    }
}

/// A later production of the longest chain, whose goto is blank or lies on the chain over each row.
/// Best is one that ends them all.
fn furthest_jump(grid: &Grid, cfg: &Cfg, chains: &[Chain]) -> Option<ProductionId> {
    let longest = chains.iter().max_by_key(|chain| chain.steps.len())?;
    let find = |will_do: fn(&Chain, Entry) -> bool| {
        longest.steps[1..].iter().rev().map(|step| step.0).find(|&production| {
            let goto = |chain: &Chain| grid.rows[chain.base].goto(cfg.productions[production].rule);
            chains.iter().all(|chain| goto(chain).is_none_or(|entry| will_do(chain, entry)))
        })
    };
    find(|chain, entry| entry == chain.end())
        .or_else(|| find(|chain, entry| chain.steps.iter().any(|step| step.1 == entry)))
}
