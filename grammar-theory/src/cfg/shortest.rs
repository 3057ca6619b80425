//! The shortest strings that rules derive.

use super::{Cfg, ProductionId, RuleId, TerminalId};
use crate::util::IdSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl Cfg {
    /// Each rule with the production that starts its cheapest derivation, after all rules in that
    /// production (Knuth, "A generalization of Dijkstra's algorithm").
    ///
    /// A terminal without a `cost` may not be used. Rules that then derive nothing are left out.
    pub fn shortest_productions(
        &self,
        cost: impl Fn(TerminalId) -> Option<usize>,
    ) -> Vec<(RuleId, ProductionId)> {
        let mut uses = self.rules.map(|_| Vec::new());
        // For each production: its cost so far, and how many of its rules have none yet.
        let mut progress = self.productions.map(|_| (0, 0));
        let mut ready = BinaryHeap::new();
        for (id, production) in self.productions.entries() {
            let terminals = production.symbols.iter().filter_map(|symbol| symbol.terminal());
            let Some(own) = terminals.map(&cost).sum::<Option<usize>>() else { continue };
            let rules = production.symbols.iter().filter_map(|symbol| symbol.rule());
            progress[id] = (own, rules.map(|rule| uses[rule].push(id)).count());
            ready.extend((progress[id].1 == 0).then_some(Reverse((own, id))));
        }
        let (mut done, mut order) = (IdSet::new(self.rules.len()), Vec::new());
        while let Some(Reverse((total, production))) = ready.pop() {
            let rule = self.productions[production].rule;
            if done.insert(rule) {
                order.push((rule, production));
                for &user in &uses[rule] {
                    progress[user] = (progress[user].0.saturating_add(total), progress[user].1 - 1);
                    ready.extend(
                        (progress[user].1 == 0).then_some(Reverse((progress[user].0, user))),
                    );
                }
            }
        }
        order
    }
}
