//! Left factoring: putting off a choice until the alternatives differ.
//!
//! It works like the subset construction. A new rule stands for a set of remainders, and a set
//! that turns up again is the same rule again, which is what lets a common loop be factored.

use super::{Body, Draft, followed_by};
use crate::cfg::{Cfg, RuleId, Sets, Symbol, TerminalSet};
use crate::diagnostic::Diagnostic;
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, FastMap, IdSet, IdVec, Interner};

/// The most productions that uncovering prefixes may make for one rule.
const MAX_GROWTH: usize = 2_000;
/// The most symbols that it may copy for one rule, and for a whole grammar.
const MAX_WORK: usize = 200_000;
const MAX_TOTAL_WORK: usize = 2_000_000;

/// `cfg` with common prefixes factored out, also those that lie some rules down.
///
/// Some prefixes have no end, as in `a A b | a B c` for two kinds of nested brackets. In such a rule
/// only what is plainly common is factored, and an error for it comes second.
pub fn left_factor(cfg: &Cfg) -> (Cfg, Vec<Diagnostic>) {
    let sets = Sets::new(cfg);
    let recursive = IdSet::of(cfg.rules.len(), cfg.left_recursions(&sets).into_iter().flatten());
    let mut factoring = Factoring { cfg, corners: corners(cfg), sets, recursive, work: 0 };
    let (mut draft, mut stuck) = (Draft::new(cfg), Vec::new());
    for rule in cfg.rules.ids().filter(|&rule| cfg.rules[rule].productions.len() > 1) {
        let rules = factoring
            .rules_for(rule, true)
            .filter(|rules| draft.allow(rule, rules.iter().map(Vec::len).sum()).is_ok());
        let rules = rules.unwrap_or_else(|| {
            stuck.push(draft.too_large(rule, MAX_GROWTH));
            factoring.rules_for(rule, false).expect("plain factoring has no limit")
        });
        let ids: Vec<RuleId> = (0..rules.len())
            .map(|index| if index == 0 { rule } else { draft.derive(rule) })
            .collect_vec();
        for (&id, branches) in ids.iter().zip(rules) {
            let body = |(prefix, rest): Branch| {
                rest.map_or(prefix.clone(), |rest| followed_by(&prefix, ids[rest]))
            };
            stuck.extend(draft.set(id, branches.into_iter().map(body).collect_vec()).err());
        }
    }
    (draft.finish(), stuck)
}

/// For each rule, the symbols that can be the very first of it, by [`Cfg::symbol_index`].
fn corners(cfg: &Cfg) -> IdVec<RuleId, IdSet<usize>> {
    let heads = |rule| cfg.bodies(rule).filter_map(|body| body.first().copied());
    let mut corners = cfg
        .rules
        .ids()
        .map(|rule| IdSet::of(cfg.symbol_count(), heads(rule).map(|s| cfg.symbol_index(s))))
        .collect();
    let starts_with: Graph<RuleId> =
        cfg.rules.ids().map(|rule| heads(rule).filter_map(Symbol::rule).collect_vec()).collect();
    graph::close(&starts_with, &mut corners);
    corners
}

/// A prefix, and the index of the new rule that follows it.
type Branch = (Body, Option<usize>);

struct Factoring<'a> {
    cfg: &'a Cfg,
    sets: Sets,
    corners: IdVec<RuleId, IdSet<usize>>,
    /// The left-recursive rules, which substitution would never get to the bottom of.
    recursive: IdSet<RuleId>,
    work: usize,
}

/// The remainders that start with one symbol.
struct Group {
    head: Symbol,
    first: TerminalSet,
    is_nullable: bool,
}

impl Factoring<'_> {
    /// The branches of `rule`, and then those of each new rule, unless they grow too many.
    fn rules_for(&mut self, rule: RuleId, uncovers: bool) -> Option<Vec<Vec<Branch>>> {
        let most_work = (self.work + MAX_WORK).min(MAX_TOTAL_WORK);
        let mut remainders = Interner::<usize, Vec<Body>>::default();
        remainders.intern(self.cfg.bodies(rule).map(<[_]>::to_vec).collect_vec());
        let (mut rules, mut grown) = (Vec::new(), 0);
        while let Some(mut bodies) = remainders.values.get(rules.len()).cloned() {
            self.work += bodies.iter().map(Vec::len).sum::<usize>();
            while uncovers && let Some(uncovered) = self.uncover(&bodies) {
                grown += uncovered.len().saturating_sub(bodies.len());
                self.work += uncovered.iter().map(|body| body.len() + 1).sum::<usize>();
                if grown > MAX_GROWTH || self.work > most_work {
                    return None;
                }
                bodies = uncovered;
            }
            let branches = by_head(&bodies).into_iter().map(|group| {
                let shared = |index: &usize| {
                    group.iter().all(|body| body.get(*index) == group[0].get(*index))
                };
                let length = (0..group[0].len()).take_while(shared).count();
                let mut rests = Interner::<usize, Body>::default();
                group.iter().for_each(|body| _ = rests.intern(body[length..].to_vec()));
                (
                    group[0][..length].to_vec(),
                    (rests.values.len() > 1).then(|| remainders.intern(rests.values.to_vec())),
                )
            });
            rules.push(branches.collect_vec());
        }
        Some(rules)
    }

    /// `bodies` with the outermost rules substituted that hide a prefix shared with another body.
    fn uncover(&self, bodies: &[Body]) -> Option<Vec<Body>> {
        let groups = by_head(bodies).into_iter().filter_map(|group| {
            let mut first = self.cfg.no_terminals();
            group.iter().for_each(|body| self.sets.add_first(body, &mut first));
            Some(Group {
                head: *group[0].first()?,
                first,
                is_nullable: group.iter().any(|body| self.sets.all_nullable(body)),
            })
        });
        let groups: Vec<Group> = groups.collect_vec();
        let is_corner = |symbol, of: Symbol| {
            of.rule().is_some_and(|of| self.corners[of].contains(self.cfg.symbol_index(symbol)))
        };
        let hides =
            |group: &Group| {
                let rule = group.head.rule().filter(|&rule| {
                    !self.recursive.contains(rule) && !self.corners[rule].is_empty()
                })?;
                let rivals = groups.iter().filter(|other| {
                    other.head != group.head
                        && (other.first.intersects(&group.first)
                            || other.is_nullable
                            || group.is_nullable)
                });
                let shares = |other: &Group| {
                    is_corner(other.head, group.head)
                        || other.head.rule().is_some_and(|other| {
                            self.corners[other].intersects(&self.corners[rule])
                        })
                };
                (rivals.clone().any(shares)
                    && !rivals.clone().any(|other| is_corner(group.head, other.head)))
                .then_some(rule)
            };
        let hiding: Vec<RuleId> = groups.iter().filter_map(hides).collect_vec();
        let substituted =
            bodies.iter().flat_map(|body| match body.first().and_then(|head| head.rule()) {
                Some(rule) if hiding.contains(&rule) => {
                    self.cfg.bodies(rule).map(|start| [start, &body[1..]].concat()).collect_vec()
                }
                _ => vec![body.clone()],
            });
        (!hiding.is_empty()).then(|| substituted.collect_vec())
    }
}

/// `bodies`, grouped by their first symbol, in order of first sight.
fn by_head(bodies: &[Body]) -> Vec<Vec<&Body>> {
    let (mut places, mut groups) = (FastMap::default(), Vec::<Vec<_>>::new());
    for body in bodies {
        let place = *places.entry(body.first()).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(body);
    }
    groups
}
