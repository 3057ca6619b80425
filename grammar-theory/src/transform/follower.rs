//! Bringing a FIRST/FOLLOW conflict into one rule.
//!
//! Where a rule `N` may either end or go on with some terminal, and is used as `N x` with that
//! terminal possible next, a copy of `N` that ends in `x` takes the place of both. In the copy the
//! two choices stand side by side. If `x` takes input, factoring can then put the choice off.
//!
//! If `x` is a marker, the choice is the one between shifting and reducing, which precedence can
//! settle. For operators this gives a copy of the loop for each right operand: precedence climbing.

use super::{Body, Draft, followed_by};
use crate::cfg::{Cfg, RuleId, RuleKind, Sets, Symbol, TerminalSet};
use crate::diagnostic::Diagnostic;
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, FastMap, IdVec};

/// `cfg` with each such rule joined to its follower, or none if there is nothing to join.
///
/// # Errors
/// If that makes too many productions.
pub fn join_followers(cfg: &Cfg) -> Result<Option<Cfg>, Diagnostic> {
    let sets = Sets::new(cfg);
    let mut joining = Joining {
        draft: Draft::new(cfg),
        undecided: undecided(cfg, &sets),
        joined: FastMap::default(),
        order: Vec::new(),
    };
    for rule in cfg.rules.ids().filter(|&rule| cfg.rules[rule].kind != RuleKind::Accept) {
        let bodies = cfg.bodies(rule).map(|body| {
            let mut joined = Body::new();
            for (index, &symbol) in body.iter().enumerate() {
                let before = index.checked_sub(1).and_then(|before| body[before].rule());
                let clashes = before.is_some_and(|before| {
                    let undecided = &joining.undecided[before];
                    !undecided.is_empty()
                        && undecided.intersects(&sets.predict(cfg, rule, &body[index..]))
                });
                match joined.last_mut() {
                    Some(Symbol::Rule(last)) if clashes => *last = joining.join(*last, symbol),
                    _ => joined.push(symbol),
                }
            }
            joined
        });
        let bodies = bodies.collect_vec();
        joining.draft.set(rule, bodies)?;
    }
    let mut filled = 0;
    while let Some(&(copy, rule, follower)) = joining.order.get(filled) {
        let bodies =
            joining.draft.bodies[rule].clone().into_iter().map(|body| match body.split_last() {
                Some((&Symbol::Rule(last), start)) if !joining.undecided[last].is_empty() => {
                    followed_by(start, joining.join(last, follower))
                }
                _ => [&body[..], &[follower]].concat(),
            });
        let bodies = bodies.collect_vec();
        joining.draft.set(copy, bodies)?;
        filled += 1;
    }
    Ok((filled > 0).then(|| joining.draft.finish()))
}

/// For each rule, the terminals with which it can go on where it can also end without any action.
fn undecided(cfg: &Cfg, sets: &Sets) -> IdVec<RuleId, TerminalSet> {
    let own = |rule| {
        let mut going_on = cfg.no_terminals();
        if cfg.bodies(rule).any(<[_]>::is_empty) {
            let others = cfg.bodies(rule).filter(|body| !body.is_empty());
            others.for_each(|body| _ = going_on.add_all(&sets.predict(cfg, rule, body)));
        }
        going_on
    };
    let mut undecided = cfg.rules.ids().map(own).collect();
    let ends_with: Graph<RuleId> = cfg
        .rules
        .ids()
        .map(|rule| cfg.bodies(rule).filter_map(|body| body.last()?.rule()).collect_vec())
        .collect();
    graph::close(&ends_with, &mut undecided);
    undecided
}

struct Joining {
    draft: Draft,
    undecided: IdVec<RuleId, TerminalSet>,
    joined: FastMap<(RuleId, Symbol), RuleId>,
    /// Each copy with its rule and follower. A copy of a copy comes after it.
    order: Vec<(RuleId, RuleId, Symbol)>,
}

impl Joining {
    fn join(&mut self, rule: RuleId, follower: Symbol) -> RuleId {
        *self.joined.entry((rule, follower)).or_insert_with(|| {
            let copy = self.draft.derive(rule);
            self.undecided.push(
                follower
                    .rule()
                    .map_or(self.draft.cfg.no_terminals(), |last| self.undecided[last].clone()),
            );
            self.order.push((copy, rule, follower));
            copy
        })
    }
}
