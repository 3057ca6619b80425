//! Removing left recursion, in two ways that agree where it is direct.

use super::{Body, Draft, followed_by, remove_empty_productions};
use crate::cfg::{Cfg, RuleId, Sets, Symbol};
use crate::diagnostic::{Diagnostic, Problem};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, FastMap, IdSet};

impl Cfg {
    /// The sets of rules that can each start with themselves, through each other.
    pub fn left_recursions(&self, sets: &Sets) -> Vec<Vec<RuleId>> {
        let starts_with: Graph<RuleId> = (self.rules.ids())
            .map(|rule| {
                self.bodies(rule)
                    .flat_map(|body| sets.leading(body))
                    .filter_map(|s| s.rule())
                    .collect_vec()
            })
            .collect();
        graph::cycles(&starts_with)
    }
}

/// The left recursions of `cfg`, unless one passes over something empty or is a cycle.
fn plain_recursions(cfg: &Cfg) -> Result<Vec<Vec<RuleId>>, Diagnostic> {
    let sets = Sets::new(cfg);
    let recursions = cfg.left_recursions(&sets);
    for rules in &recursions {
        for (rule, body) in
            rules.iter().flat_map(|&rule| cfg.bodies(rule).map(move |body| (rule, body)))
        {
            if sets
                .leading(body)
                .iter()
                .skip(1)
                .any(|symbol| symbol.rule().is_some_and(|rule| rules.contains(&rule)))
            {
                let rule = &cfg.rules[cfg.source_of(rule)];
                let before =
                    if cfg.marked(body[0]).is_some() { "an action" } else { cfg.name(body[0]) };
                return Err(Problem::HiddenLeftRecursion {
                    name: rule.name.clone(),
                    before: before.into(),
                }
                .at(rule.location));
            }
        }
    }
    match cfg.cycles().first() {
        Some(cycle) => {
            let rule = &cfg.rules[cfg.source_of(cycle[0])];
            Err(Problem::Cycle { name: rule.name.clone(), through: String::new() }
                .at(rule.location))
        }
        None => Ok(recursions),
    }
}

/// `cfg` without left recursion, by the textbook's method (Paull): each rule in turn has the
/// earlier ones substituted, and then `A -> A a | b` becomes `A -> b A'` and `A' -> a A' | ε`.
///
/// If recursion hides behind something empty, empty productions are removed first.
///
/// # Errors
/// If it hides behind an action or is a cycle, or too many productions come of it.
pub fn remove_left_recursion(cfg: &Cfg) -> Result<Cfg, Diagnostic> {
    let (recursions, mut draft) = match plain_recursions(cfg) {
        Ok(recursions) => (recursions, Draft::new(cfg)),
        Err(hidden) => {
            let cfg = remove_empty_productions(cfg)?;
            (plain_recursions(&cfg).map_err(|_| hidden)?, Draft::new(&cfg))
        }
    };
    for rules in recursions {
        for (index, &rule) in rules.iter().enumerate() {
            for &earlier in &rules[..index] {
                let mut bodies = Vec::new();
                for body in &draft.bodies[rule] {
                    match body.strip_prefix(&[Symbol::Rule(earlier)]) {
                        Some(rest) => bodies.extend(
                            draft.bodies[earlier].iter().map(|start| [start, rest].concat()),
                        ),
                        None => bodies.push(body.clone()),
                    }
                    draft.allow(rule, bodies.len())?;
                }
                draft.set(rule, bodies)?;
            }
            let bodies = draft.bodies[rule].clone().into_iter();
            let (recursive, others): (Vec<Body>, Vec<Body>) =
                bodies.partition(|body| body.first() == Some(&Symbol::Rule(rule)));
            if !recursive.is_empty() {
                let tail = draft.derive(rule);
                draft.set(rule, others.iter().map(|body| followed_by(body, tail)).collect_vec())?;
                draft.set(
                    tail,
                    recursive
                        .iter()
                        .map(|body| followed_by(&body[1..], tail))
                        .chain([vec![]])
                        .collect_vec(),
                )?;
            }
        }
    }
    Ok(draft.finish())
}

/// `cfg` without left recursion, by the left-corner transform (Rosenkrantz and Lewis), applied only
/// to recursive rules as Moore advises in "Removing left recursion from context-free grammars".
///
/// For each rule `B` that recurs with `A`, a new rule matches the rest of an `A` that starts with a
/// `B`. Unlike substitution this copies no prefix, so it makes no conflict that an LR parser lacks.
///
/// # Errors
/// If recursion hides behind something empty or is a cycle, or too many productions come of it.
pub fn remove_left_recursion_by_corners(cfg: &Cfg) -> Result<Cfg, Diagnostic> {
    let mut draft = Draft::new(cfg);
    let recursions = plain_recursions(cfg)?;
    let mut family = cfg.rules.map(|_| None);
    recursions
        .iter()
        .enumerate()
        .for_each(|(index, rules)| rules.iter().for_each(|&rule| family[rule] = Some(index)));
    // A rule that only ever starts others of its family needs no productions of its own.
    let goals = cfg.productions.iter().flat_map(|production| {
        let uses = production
            .symbols
            .iter()
            .enumerate()
            .filter_map(|(index, symbol)| Some((index, symbol.rule()?)));
        uses.filter(|&(index, rule)| index > 0 || family[rule] != family[production.rule])
            .map(|(_, rule)| rule)
    });
    let goals = IdSet::of(cfg.rules.len(), goals);
    for rules in &recursions {
        for &goal in rules {
            draft.set(goal, Vec::new())?;
            if !goals.contains(goal) {
                continue;
            }
            let rests: FastMap<RuleId, RuleId> =
                rules.iter().map(|&corner| (corner, draft.derive(goal))).collect();
            let mut bodies: FastMap<RuleId, Vec<Body>> = FastMap::default();
            for (rule, body) in
                rules.iter().flat_map(|rule| cfg.bodies(*rule).map(move |body| (rule, body)))
            {
                let (owner, body) = match body.first().and_then(|first| rests.get(&first.rule()?)) {
                    Some(&after_corner) => (after_corner, &body[1..]),
                    None => (goal, body),
                };
                bodies.entry(owner).or_default().push(followed_by(body, rests[rule]));
            }
            bodies.entry(rests[&goal]).or_default().push(Vec::new());
            for owner in rules.iter().map(|corner| rests[corner]).chain([goal]) {
                draft.set(owner, std::mem::take(bodies.entry(owner).or_default()))?;
            }
        }
    }
    Ok(draft.finish())
}
