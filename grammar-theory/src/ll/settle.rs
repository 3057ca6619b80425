//! Settling LL cells as the LR table settles the same choice.
//!
//! Seen from the bottom up, each production in a cell begins by shifting the terminal or by
//! reducing something. Where the LR table has chosen among just these, the productions that begin
//! otherwise are struck out.

use super::Table;
use crate::cfg::{Cfg, ProductionId, Symbol, TerminalId};
use crate::lr::{self, Action, StateId};
use crate::util::{CollectVec, FastMap, IdSet, PutInOrder};

/// The first thing that a parser does on taking a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// It takes the terminal.
    Shift,
    /// It runs the action of this production of the original grammar.
    Reduce(ProductionId),
    /// It is done, and leaves the terminal to whatever follows the rule.
    Leave,
}

/// All that may come first on taking `production` with `terminal` next, sorted.
fn events(cfg: &Cfg, table: &Table, production: ProductionId, terminal: TerminalId) -> Vec<Event> {
    let mut found = Vec::new();
    let mut entered = IdSet::new(cfg.rules.len());
    let mut pending = vec![production];
    while let Some(current) = pending.pop() {
        match cfg.productions[current].symbols.first() {
            None => found.push(Event::Leave),
            Some(Symbol::Terminal(_)) => found.push(Event::Shift),
            Some(&symbol @ Symbol::Rule(rule)) => match cfg.marked(symbol) {
                Some(original) => found.push(Event::Reduce(original)),
                None if entered.insert(rule) => pending.extend(table.productions(rule, terminal)),
                None => {}
            },
        }
    }
    found.put_in_order();
    found.dedup();
    found
}

pub(super) fn settle(cfg: &Cfg, table: &mut Table, lalr: &lr::Table, expected: bool) {
    let mut reducing = FastMap::<ProductionId, Vec<StateId>>::default();
    for state in lalr.live.iter() {
        for reduction in &lalr.automaton.states[state].reductions {
            reducing.entry(reduction.production).or_default().push(state);
        }
    }
    let open = table.clone();
    for cell in table.rows.iter_mut().flatten().filter(|cell| cell.productions.len() > 1) {
        let each = cell
            .productions
            .iter()
            .map(|&production| events(cfg, &open, production, cell.terminal))
            .collect_vec();
        let all = each.concat();
        let Some(Event::Reduce(some)) = all.iter().max() else { continue };
        let offers = |state: &&StateId| {
            let state = &lalr.automaton.states[**state];
            all.iter().all(|event| match *event {
                Event::Shift => state.target(Symbol::Terminal(cell.terminal)).is_some(),
                Event::Reduce(production) => {
                    state.reductions.iter().any(|each| each.production == production)
                }
                Event::Leave => false,
            })
        };
        let states = reducing.get(some).into_iter().flatten().filter(offers);
        let mut verdicts = states.map(|&state| {
            let decision =
                lalr.decisions_in(state).iter().find(|decision| decision.terminal == cell.terminal);
            decision.filter(|decision| expected || !decision.is_conflict()).map(|decision| {
                match decision.action {
                    Action::Shift(_) => Some(Event::Shift),
                    Action::Reduce(production) => Some(Event::Reduce(production)),
                    Action::Error => None,
                }
            })
        });
        if let Some(Some(winner)) = verdicts.next()
            && verdicts.all(|other| other == Some(winner))
            && winner.is_none_or(|winner| all.contains(&winner))
        {
            let mut each = each.iter();
            cell.productions.retain(|_| {
                each.next().zip(winner).is_some_and(|(events, winner)| events.contains(&winner))
            });
        }
    }
}
