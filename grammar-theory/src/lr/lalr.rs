//! LALR(1) look-aheads, after DeRemer and Pennello, "Efficient computation of LALR(1) look-ahead
//! sets".
//!
//! Each goto gets the terminals that can follow it. It departs from the paper in one point: what a
//! goto *reads* depends only on the state that it leads to, so that is computed once for each state.

use super::{Automaton, StateId};
use crate::cfg::{Cfg, Sets, Symbol, TerminalSet};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, Id, IdVec, define_id};

define_id! {
    /// A transition on a rule.
    struct GotoId;
}

/// Fills in the look-ahead of every reduction.
pub(super) fn add_lookaheads(cfg: &Cfg, sets: &Sets, automaton: &mut Automaton) {
    let reads = reads(cfg, sets, automaton);
    let states = &automaton.states;
    let mut follow = IdVec::<GotoId, TerminalSet>::default();
    let first_goto = states.map(|state| {
        let first = follow.len();
        state.gotos.iter().for_each(|&(_, target)| _ = follow.push(reads[target].clone()));
        first
    });
    // Walking each production from each of its rule's gotos gives both remaining relations.
    let mut includes: Graph<GotoId> = follow.map(|_| Vec::new());
    let mut lookback = Vec::new();
    let last_solid = cfg.productions.map(|production| {
        production.symbols.iter().rposition(|&symbol| !sets.is_nullable(symbol)).unwrap_or(0)
    });
    for (origin, state) in states.entries() {
        for (index, &(rule, _)) in state.gotos.iter().enumerate() {
            let goto = GotoId::new(first_goto[origin] + index);
            for &production in &cfg.rules[rule].productions {
                let (symbols, mut at, mut position) =
                    (&*cfg.productions[production].symbols, origin, 0);
                while position < symbols.len() {
                    if let Symbol::Rule(inner) = symbols[position]
                        && position >= last_solid[production]
                    {
                        includes[GotoId::new(first_goto[at] + states[at].goto_index(inner))]
                            .push(goto);
                    }
                    at = states[at].target(symbols[position]).expect("an item can advance");
                    position += 1;
                }
                lookback.push((at, production, goto));
            }
        }
    }
    graph::close(&includes, &mut follow);
    automaton.set_lookaheads(|_| cfg.no_terminals());
    for (state, production, goto) in lookback {
        let reductions = &mut *automaton.states[state].reductions;
        let mut index = 0;
        while reductions[index].production != production {
            index += 1;
        }
        reductions[index].lookahead.add_all(&follow[goto]);
    }
}

/// The terminals that each state can shift, at once or after rules that match nothing.
fn reads(cfg: &Cfg, sets: &Sets, automaton: &Automaton) -> IdVec<StateId, TerminalSet> {
    let mut reads = automaton.states.map(|state| {
        let mut shifted = cfg.no_terminals();
        for &(terminal, _) in &state.shifts {
            shifted.insert(terminal);
        }
        shifted
    });
    let past_empty = automaton.states.map(|state| {
        let empty = state.gotos.iter().filter(|&&(rule, _)| sets.nullable.contains(rule));
        empty.map(|&(_, target)| target).collect_vec()
    });
    graph::close(&past_empty, &mut reads);
    reads
}
