//! Faults that make a grammar meaningless under every algorithm.

use super::{Alternative, Cfg, MAX_PRODUCTIONS, RuleId, RuleKind, Symbol, TerminalId};
use crate::diagnostic::{Diagnostic, Location, Problem};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, FastMap, IdSet};

/// The most terminals that a grammar may have, and the most symbols in all its productions.
const MAX_TERMINALS: usize = 10_000;
const MAX_SYMBOLS: usize = 200_000;

const END: Symbol = Symbol::Terminal(TerminalId::END);

impl Cfg {
    /// The error for a grammar that is past a limit of size.
    pub fn too_large(&self) -> Option<Diagnostic> {
        let symbols = self.productions.iter().map(|production| production.symbols.len()).sum();
        let sizes = [
            ("terminals", self.terminals.len(), MAX_TERMINALS),
            ("productions", self.productions.len().max(self.rules.len()), MAX_PRODUCTIONS),
            ("symbols in its productions", symbols, MAX_SYMBOLS),
        ];
        let (what, _, limit) = sizes.into_iter().find(|(_, size, limit)| size > limit)?;
        Some(Problem::TooLarge { what, limit }.at(Location::WHOLE))
    }

    /// An error for each rule that can never be finished, unless only for another rule's fault.
    pub fn unproductive_rules(&self) -> Vec<Diagnostic> {
        let productive = self.rules_deriving(|_| true);
        let needs: Graph<RuleId> = (self.rules.ids())
            .map(|rule| {
                let used = self.bodies(rule).flatten().filter_map(|symbol| symbol.rule());
                used.filter(|&used| !productive.contains(used)).collect_vec()
            })
            .collect();
        let mut found = Vec::new();
        for cycle in graph::cycles(&needs) {
            let inside = |symbol: &Symbol| symbol.rule().is_some_and(|rule| cycle.contains(&rule));
            let is_cause = |&rule: &RuleId| self.bodies(rule).all(|body| body.iter().any(inside));
            let written = cycle.iter().filter(|&&rule| self.rules[rule].kind == RuleKind::Written);
            if cycle.iter().all(is_cause) || !self.has_cause_below(&cycle, &needs) {
                found.extend(written.map(|&rule| {
                    let rule = &self.rules[rule];
                    Problem::Unproductive { name: rule.name.clone() }.at(rule.location)
                }));
            }
        }
        found
    }

    fn has_cause_below(&self, cycle: &[RuleId], needs: &Graph<RuleId>) -> bool {
        cycle.iter().flat_map(|&rule| &needs[rule]).any(|rule| !cycle.contains(rule))
    }

    /// The sets of rules that can derive themselves and nothing else.
    pub fn cycles(&self) -> Vec<Vec<RuleId>> {
        let nullable = self.rules_deriving(|_| false);
        let becomes = self.rules.ids().map(|rule| {
            self.bodies(rule).flat_map(|body| sole_rules(body, &nullable)).collect_vec()
        });
        graph::cycles(&becomes.collect())
    }

    /// An error for each cycle, at an alternative that closes it.
    pub fn cycle_errors(&self) -> Vec<Diagnostic> {
        let nullable = self.rules_deriving(|_| false);
        let error = |cycle: Vec<RuleId>| {
            let written = cycle.iter().filter(|&&rule| self.rules[rule].kind == RuleKind::Written);
            let written: Vec<RuleId> = written.copied().collect_vec();
            let Some(&first) = written.first() else {
                return Problem::EmptyRepetition.at(self.rules[cycle[0]].location);
            };
            let closing = self.rules[first].productions.iter().find(|&&production| {
                let symbols = &self.productions[production].symbols;
                sole_rules(symbols, &nullable).iter().any(|rule| cycle.contains(rule))
            });
            let closing = self.alternative_of(*closing.expect("a rule of a cycle leads into it"));
            let names = written.iter().map(|&rule| format!("`{}`", self.rules[rule].name));
            let names = names.collect_vec();
            let through = crate::util::join_with("and", &names[1..]);
            let through = if through.is_empty() { through } else { format!(" through {through}") };
            Problem::Cycle { name: self.rules[first].name.clone(), through }
                .at(self.alternatives[closing].location)
        };
        self.cycles().into_iter().map(error).collect_vec()
    }

    /// Whether a rule holds the end of input.
    pub fn has_written_end(&self) -> bool {
        let written =
            self.productions.iter().filter(|each| self.rules[each.rule].kind != RuleKind::Accept);
        written.flat_map(|production| &production.symbols).any(|&symbol| symbol == END)
    }

    /// An error for each rule that can derive itself and the end of input, which is always there.
    pub fn endless_ends(&self) -> Vec<Diagnostic> {
        if !self.has_written_end() {
            return Vec::new();
        }
        let mut without = self.clone();
        without
            .productions
            .iter_mut()
            .for_each(|each| each.symbols.retain(|&symbol| symbol != END));
        let cycles = without.cycles().into_iter();
        cycles.map(|cycle| Problem::EndlessEnd.at(self.rules[cycle[0]].location)).collect_vec()
    }

    /// An error for each alternative that repeats an earlier one of its rule.
    pub fn duplicate_alternatives(&self) -> Vec<Diagnostic> {
        self.duplicates_among(|_| true)
    }

    /// The same for the alternatives that are `counted`.
    pub fn duplicates_among(&self, counted: impl Fn(&Alternative) -> bool) -> Vec<Diagnostic> {
        let mut seen = FastMap::default();
        let mut found = Vec::new();
        for (id, alternative) in self.alternatives.entries() {
            let shapes = alternative.symbols.iter().map(|&symbol| {
                let helper = symbol.rule().and_then(|rule| self.rules[rule].kind.helper());
                helper.map(|helper| helper.shape).ok_or(symbol)
            });
            let first = *seen.entry((alternative.rule, shapes.collect_vec())).or_insert(id);
            if first != id && counted(alternative) {
                let problem = Problem::DuplicateAlternative { text: self.spell_alternative(id) };
                let earlier = self.alternatives[first].location;
                found.push(
                    problem.at(alternative.location).also(earlier, "the first of the duplicates"),
                );
            }
        }
        found
    }
}

/// The rules that `symbols` can become while all the others match nothing.
fn sole_rules(symbols: &[Symbol], nullable: &IdSet<RuleId>) -> Vec<RuleId> {
    let mut solid =
        symbols.iter().filter(|s| !s.rule().is_some_and(|rule| nullable.contains(rule)));
    match (solid.next(), solid.next()) {
        (None, _) => symbols.iter().filter_map(|symbol| symbol.rule()).collect_vec(),
        (Some(only), None) => only.rule().into_iter().collect_vec(),
        _ => Vec::new(),
    }
}
