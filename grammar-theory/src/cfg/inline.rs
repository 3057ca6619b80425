//! Substituting a rule's productions for its uses.

use super::{Cfg, Piece, Production, ProductionId, RuleId, Symbol};
use crate::diagnostic::{Diagnostic, Problem};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, IdSet};

/// The most productions that a grammar may have, however they came about.
pub const MAX_PRODUCTIONS: usize = 20_000;
/// The most symbols that substitution may put in one production.
const MAX_LENGTH: usize = 1_000;

/// A place in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    /// The production.
    pub production: ProductionId,
    /// The index of a symbol in it.
    pub position: usize,
}

impl Production {
    /// This production with `inner` in place of the symbol at `position`.
    fn with(&self, position: usize, inner: &Self) -> Self {
        let mut outer = self.clone();
        let symbols = self.origin.iter().enumerate().filter(|(_, piece)| **piece == Piece::Symbol);
        let place = symbols.map(|(place, _)| place).nth(position).expect("a piece for each symbol");
        outer.symbols.splice(position..=position, inner.symbols.iter().copied());
        outer.origin.splice(place..=place, inner.origin.iter().copied());
        outer
    }
}

impl Cfg {
    /// Writes out the rule at each of `sites`, of which no two are in one production.
    pub(crate) fn inline_sites(&mut self, sites: &[Site]) {
        let mut positions = self.productions.map(|_| None);
        sites.iter().for_each(|site| positions[site.production] = Some(site.position));
        let mut productions = Vec::new();
        for (id, production) in self.productions.entries() {
            let Some(position) = positions[id] else {
                productions.push(production.clone());
                continue;
            };
            let rule = production.symbols[position].rule().expect("a site holds a rule");
            let inner = self.rules[rule].productions.iter().map(|&inner| &self.productions[inner]);
            productions.extend(inner.map(|inner| production.with(position, inner)));
        }
        self.set_productions(productions);
    }

    /// Substitutes `rules` at every use, but for an entry point's use as such.
    ///
    /// # Errors
    /// If one of them uses itself, or the grammar grows past its limits.
    pub fn inline_rules(&mut self, rules: &IdSet<RuleId>) -> Result<(), Diagnostic> {
        let inlined = |symbol: &Symbol| symbol.rule().filter(|&rule| rules.contains(rule));
        let uses: Graph<RuleId> = (self.rules.ids())
            .map(|rule| self.bodies(rule).flatten().filter_map(inlined).collect_vec())
            .collect();
        if let Some(cycle) = graph::cycles(&uses).first() {
            let written = cycle.iter().find(|&&rule| self.rules[rule].kind.helper().is_none());
            let rule = &self.rules[*written.unwrap_or(&cycle[0])];
            return Err(Problem::RecursiveInline { name: rule.name.clone() }.at(rule.location));
        }
        let mut expansions = self.productions.map(|_| Vec::new());
        let mut total = 0;
        for rule in graph::components(&uses).into_iter().flatten() {
            let is_accept = self.entries.iter().any(|entry| entry.accept == rule);
            for &id in &self.rules[rule].productions {
                let mut variants = vec![self.productions[id].clone()];
                let symbols = self.productions[id].symbols.iter().enumerate().rev();
                for (position, used) in symbols.filter_map(|(at, s)| Some((at, inlined(s)?))) {
                    if is_accept {
                        break;
                    }
                    let inner = self.rules[used].productions.iter().flat_map(|&p| &expansions[p]);
                    let length = |p: &Production| p.origin.len();
                    let longest = inner.clone().map(length).max().unwrap_or(0)
                        + variants.iter().map(length).max().unwrap_or(0);
                    let count = variants.len() * inner.clone().count();
                    if total + count > MAX_PRODUCTIONS || longest > MAX_LENGTH {
                        let location = self.alternatives[self.alternative_of(id)].location;
                        return Err(Problem::InlineTooLarge { limit: MAX_PRODUCTIONS }.at(location));
                    }
                    let pairs = inner.flat_map(|inner| variants.iter().map(move |v| (v, inner)));
                    variants =
                        pairs.map(|(outer, inner)| outer.with(position, inner)).collect_vec();
                }
                total += variants.len();
                expansions[id] = variants;
            }
        }
        self.set_productions(expansions.into_iter().flatten());
        Ok(())
    }

    /// Makes every use of the rule `old` a use of `new`.
    pub(crate) fn redirect(&mut self, old: RuleId, new: RuleId) {
        let users = self.productions.iter_mut().filter(|production| production.rule != old);
        let uses = users.flat_map(|production| &mut production.symbols);
        uses.filter(|symbol| **symbol == Symbol::Rule(old)).for_each(|s| *s = Symbol::Rule(new));
    }
}
