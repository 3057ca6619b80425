//! Declarations and alternatives that have no effect on the tables.

use crate::cfg::{AlternativeId, LevelId, RuleKind, Symbol};
use crate::diagnostic::{Diagnostic, Problem};
use crate::lr::Action;
use crate::tables::Tables;
use crate::util::{CollectVec, FastMap, IdSet, join_with};

/// A warning for each precedence line with a terminal or label that is never weighed.
pub(super) fn idle_precedence(tables: &Tables) -> Vec<Diagnostic> {
    let cfg = &tables.cfg;
    let (mut terminals, mut asked_for) =
        (cfg.no_terminals(), IdSet::<LevelId>::new(cfg.levels.len()));
    for decision in tables.lr.automaton.states.ids().flat_map(|state| tables.lr.decisions_in(state))
    {
        for &production in &decision.weighed {
            terminals.insert(decision.terminal);
            let body = &cfg.productions[production];
            let level = cfg.precedence(production);
            if body
                .alternatives()
                .any(|id| cfg.alternatives[id].attributes.precedence == Some(level))
            {
                level.inspect(|&level| _ = asked_for.insert(level));
            } else if let Some(last) =
                body.symbols.iter().rev().find_map(|symbol| symbol.terminal())
            {
                terminals.insert(last);
            }
        }
    }
    let by_name: FastMap<&str, _> =
        cfg.terminals.ids().map(|id| (cfg.name(Symbol::Terminal(id)), id)).collect();
    let warnings = cfg.levels.entries().filter(|&(id, _)| !asked_for.contains(id)).filter_map(
        |(id, level)| {
            let is_used = |name: &&String| {
                by_name.get(name.as_str()).is_some_and(|&terminal| terminals.contains(terminal))
            };
            let idle = level.names.iter().filter(|name| !is_used(name)).collect_vec();
            let weighed = terminals
                .iter()
                .filter(|&terminal| cfg.terminals[terminal].level == Some(id))
                .count();
            (weighed < level.names.len()).then(|| {
                Problem::IdlePrecedence { names: join_with("and", idle) }.at(level.location)
            })
        },
    );
    warnings.collect_vec()
}

/// A warning for each alternative that settling conflicts has left no way to use.
pub(super) fn never_reduced(tables: &Tables) -> Vec<Diagnostic> {
    let Tables { cfg, lr, .. } = tables;
    if tables.ll.is_some() && lr.conflicts().next().is_some() {
        return Vec::new();
    }
    let mut reduced = IdSet::<AlternativeId>::new(cfg.alternatives.len());
    for state in lr.live.iter() {
        for reduction in &lr.automaton.states[state].reductions {
            let lost = lr.decisions_in(state).iter().filter(|decision| {
                reduction.lookahead.contains(decision.terminal)
                    && !decision.actions().contains(&Action::Reduce(reduction.production))
            });
            if lost.count() < reduction.lookahead.len() {
                cfg.productions[reduction.production]
                    .alternatives()
                    .for_each(|id| _ = reduced.insert(id));
            }
        }
    }
    let present = IdSet::of(
        cfg.alternatives.len(),
        cfg.productions.iter().flat_map(|production| production.alternatives()),
    );
    let lost = present.iter().filter(|&id| {
        !reduced.contains(id) && cfg.rules[cfg.alternatives[id].rule].kind == RuleKind::Written
    });
    lost.map(|id| {
        Problem::NeverReduced { text: cfg.spell_alternative(id) }.at(cfg.alternatives[id].location)
    })
    .collect_vec()
}
