//! Where LALR(1) parses differently from LR(1) without any conflict to show for it.
//!
//! Merging states can bring a reduction into a cell in which precedence then lets it win. The two
//! tables are walked in step, with IELR(1) standing for LR(1), as it parses the same.

use crate::cfg::{Cfg, Sets, Symbol, TerminalId};
use crate::diagnostic::{Diagnostic, Problem};
use crate::lr::{self, Action, StateId, Table};
use crate::options::{Algorithm, Construction, Notation};
use crate::util::{CollectVec, FastMap, FastSet};
use std::collections::VecDeque;

/// One choice that LALR(1) makes differently.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The fewest symbols that lead there.
    pub prefix: Vec<Symbol>,
    /// The terminal that is next.
    pub terminal: TerminalId,
    /// What LALR(1) does, and what LR(1) does.
    pub actions: [String; 2],
    /// The warning for it.
    pub diagnostic: Diagnostic,
}

/// The silent differences of `cfg`, which must have no useless rules.
///
/// # Errors
/// If an automaton is too large.
pub fn compare_with_lr1(cfg: &Cfg, notation: Notation) -> Result<Vec<Difference>, Diagnostic> {
    let sets = Sets::new(cfg);
    let table = |construction| {
        lr::build(cfg, &sets, construction).map(|automaton| Table::new(cfg, &sets, automaton))
    };
    let (lalr, exact) = (table(Construction::Lalr1)?, table(Construction::Ielr1)?);
    // Each exact state has one core, so it alone identifies a pair.
    let mut came_from: FastMap<StateId, Option<(StateId, Symbol)>> =
        exact.automaton.starts.iter().map(|&start| (start, None)).collect();
    let mut pending: VecDeque<_> =
        lalr.automaton.starts.iter().copied().zip(exact.automaton.starts.iter().copied()).collect();
    let (mut found, mut seen) = (Vec::new(), FastSet::default());
    while let Some((merged, split)) = pending.pop_front() {
        let mut blocked = cfg.no_terminals();
        for decision in lalr.decisions_in(merged) {
            let (terminal, right) = (decision.terminal, exact.action(split, decision.terminal));
            let both_shift =
                matches!((decision.action, right), (Action::Shift(_), Some(Action::Shift(_))));
            if !both_shift {
                blocked.insert(terminal);
            }
            let Some(right) = right.filter(|&right| {
                !both_shift && right != decision.action && !decision.is_conflict()
            }) else {
                continue;
            };
            let actions = [decision.action, right].map(|action| describe(cfg, action));
            if seen.insert((terminal, actions.clone())) {
                let steps =
                    std::iter::successors(came_from[&split], |(before, _)| came_from[before]);
                let prefix: Vec<Symbol> =
                    steps.map(|(_, symbol)| symbol).collect_vec().into_iter().rev().collect_vec();
                let production = if let Action::Reduce(production) = decision.action {
                    production
                } else {
                    decision.candidates[0]
                };
                let [lalr, exact] = actions.clone();
                let problem = Problem::SilentDifference {
                    prefix: cfg.spell(&prefix),
                    lookahead: cfg.terminal_name(terminal).into(),
                    lalr,
                    exact,
                };
                let help =
                    super::fixes::how_to_choose(Algorithm::Lr(Construction::Ielr1), notation);
                let diagnostic = problem
                    .at(cfg.alternatives[cfg.alternative_of(production)].location)
                    .with_help(format!("to parse as LR(1) does, {help}"));
                found.push(Difference { prefix, terminal, actions, diagnostic });
            }
        }
        for ((symbol, merged), (_, next)) in lalr.automaton.states[merged]
            .transitions()
            .zip(exact.automaton.states[split].transitions())
        {
            if symbol.terminal().is_none_or(|terminal| !blocked.contains(terminal))
                && !came_from.contains_key(&next)
            {
                came_from.insert(next, Some((split, symbol)));
                pending.push_back((merged, next));
            }
        }
    }
    Ok(found)
}

fn describe(cfg: &Cfg, action: Action) -> String {
    match action {
        Action::Shift(_) => "shifts it".into(),
        Action::Reduce(production) => {
            format!("reduces `{}`", cfg.spell_alternative(cfg.alternative_of(production)))
        }
        Action::Error => "refuses it".into(),
    }
}
