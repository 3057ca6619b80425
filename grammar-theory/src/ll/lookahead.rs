//! How far a parser must look ahead to choose among the productions of one cell.
//!
//! No FIRST sets of strings are built. Two productions are run side by side, in every context that
//! their rule can have, for as long as they can take the same terminals.

use super::Cell;
use crate::cfg::{Cfg, ProductionId, RuleId, Sets, Site, Symbol, TerminalId};
use crate::util::{CollectVec, FastSet, IdVec};

/// The most symbols handled for one pair of productions, and for a whole grammar.
const MAX_STEPS: usize = 500_000;
const MAX_TOTAL_STEPS: usize = 10_000_000;
/// The most symbols that may bear on the next terminals. Only ever more empty rules get this far.
const MAX_REST: usize = 128;

/// Measures the cells of one grammar, which must have no left recursion.
pub struct Lookahead<'a> {
    cfg: &'a Cfg,
    sets: &'a Sets,
    /// For each rule, the rules that use it and what comes after it there.
    uses: IdVec<RuleId, Vec<(RuleId, &'a [Symbol])>>,
    steps: usize,
}

/// What is left of two productions, and the rule after which both go on alike.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    rests: [Vec<Symbol>; 2],
    within: RuleId,
}

impl<'a> Lookahead<'a> {
    /// Prepares to measure cells of `cfg`.
    pub fn new(cfg: &'a Cfg, sets: &'a Sets) -> Self {
        let rest = |site: &Site| {
            let user = &cfg.productions[site.production];
            (user.rule, &user.symbols[site.position + 1..])
        };
        let uses = cfg.uses().map(|sites| sites.iter().map(rest).collect_vec());
        Self { cfg, sets, uses, steps: 0 }
    }

    /// The terminals that tell the productions of `cell` apart, if `most` are shown to be enough.
    pub fn needed(&mut self, cell: &Cell, most: usize) -> Option<usize> {
        let mut needed = 1;
        for (index, &second) in cell.productions.iter().enumerate() {
            for &first in &cell.productions[..index] {
                needed = needed.max(self.tell_apart([first, second], cell.terminal, most)?);
            }
        }
        Some(needed)
    }

    fn tell_apart(
        &mut self,
        productions: [ProductionId; 2],
        terminal: TerminalId,
        most: usize,
    ) -> Option<usize> {
        let most_steps = (self.steps + MAX_STEPS).min(MAX_TOTAL_STEPS);
        let rests = productions.map(|production| self.cfg.productions[production].symbols.clone());
        let mut pending = vec![Pair { rests, within: self.cfg.productions[productions[0]].rule }];
        for taken in 0..most {
            let (mut seen, mut further) = (FastSet::default(), Vec::new());
            while let Some(mut pair) = pending.pop() {
                self.steps += 1 + pair.rests[0].len() + pair.rests[1].len();
                pair.rests.iter_mut().for_each(|rest| self.shorten(rest, most - taken));
                if !self.may_agree(&pair, (taken == 0).then_some(terminal))
                    || !seen.insert(pair.clone())
                {
                    continue;
                } else if self.steps > most_steps
                    || pair.rests.iter().all(Vec::is_empty)
                    || pair.rests.iter().any(|rest| rest.len() > MAX_REST)
                {
                    return None;
                }
                let heads = pair.rests.each_ref().map(|rest| rest.first().copied());
                if let Some((side, rule)) =
                    (0..2).find_map(|side| Some((side, heads[side]?.rule()?)))
                {
                    pending.extend(self.cfg.bodies(rule).map(|body| {
                        let mut pair = pair.clone();
                        pair.rests[side].splice(..1, body.iter().copied());
                        pair
                    }));
                } else if heads.contains(&None) {
                    pending.extend(self.uses[pair.within].iter().map(|&(within, after)| Pair {
                        rests: pair.rests.each_ref().map(|rest| [rest, after].concat()),
                        within,
                    }));
                } else if taken + 1 == most || heads[0] == Some(Symbol::Terminal(TerminalId::END)) {
                    return None;
                } else {
                    further.push(Pair { rests: pair.rests.map(|rest| rest[1..].to_vec()), ..pair });
                }
            }
            if further.is_empty() {
                return Some((taken + 1).max(2)).filter(|&needed| needed <= most);
            }
            pending = further;
        }
        None
    }

    /// Drops the symbols that cannot bear on the next `horizon` terminals.
    fn shorten(&self, rest: &mut Vec<Symbol>, horizon: usize) {
        let (mut solid, mut repeats, mut last) = (0, 0, None);
        rest.retain(|&symbol| {
            if solid == horizon
                || symbol.rule().is_some_and(|rule| self.sets.first[rule].is_empty())
            {
                return false;
            }
            repeats = if last.replace(symbol) == Some(symbol) { repeats + 1 } else { 0 };
            solid += usize::from(!self.sets.is_nullable(symbol));
            repeats < horizon
        });
    }

    fn may_agree(&self, pair: &Pair, required: Option<TerminalId>) -> bool {
        let [first, second] =
            pair.rests.each_ref().map(|rest| self.sets.predict(self.cfg, pair.within, rest));
        required.map_or_else(
            || first.intersects(&second),
            |terminal| first.contains(terminal) && second.contains(terminal),
        )
    }
}
