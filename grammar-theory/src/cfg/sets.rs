//! Nullable rules, FIRST and FOLLOW.

use super::{Cfg, RuleId, Symbol, TerminalId, TerminalSet};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, IdSet, IdVec};

/// What each rule can start with and be followed by.
#[derive(Clone, Debug)]
pub struct Sets {
    /// The rules that can match nothing.
    pub nullable: IdSet<RuleId>,
    /// The terminals that each rule can start with.
    pub first: IdVec<RuleId, TerminalSet>,
    /// The terminals that can come after each rule, in what an entry point derives.
    pub follow: IdVec<RuleId, TerminalSet>,
}

impl Sets {
    /// Computes the sets of `cfg`.
    pub fn new(cfg: &Cfg) -> Self {
        let empty = cfg.rules.map(|_| cfg.no_terminals());
        let nullable = cfg.rules_deriving(|_| false);
        let mut sets = Self { nullable, first: empty.clone(), follow: empty };
        sets.find_first(cfg);
        sets.find_follow(cfg);
        sets
    }

    fn find_first(&mut self, cfg: &Cfg) {
        let mut starts_with: Graph<RuleId> = cfg.rules.map(|_| Vec::new());
        for production in cfg.productions.iter() {
            for &symbol in self.leading(&production.symbols) {
                match symbol {
                    Symbol::Terminal(terminal) => _ = self.first[production.rule].insert(terminal),
                    Symbol::Rule(rule) => starts_with[production.rule].push(rule),
                }
            }
        }
        graph::close(&starts_with, &mut self.first);
    }

    fn find_follow(&mut self, cfg: &Cfg) {
        let reachable = cfg.reachable(|_| true);
        let mut ends: Graph<RuleId> = cfg.rules.map(|_| Vec::new());
        for production in cfg.productions.iter().filter(|p| reachable.contains(p.rule)) {
            let (mut next, mut at_end) = (cfg.no_terminals(), true);
            for &symbol in production.symbols.iter().rev() {
                if let Symbol::Rule(rule) = symbol {
                    self.follow[rule].add_all(&next);
                    if at_end {
                        ends[rule].push(production.rule);
                    }
                }
                if !self.is_nullable(symbol) {
                    (next, at_end) = (cfg.no_terminals(), false);
                }
                self.add_first(&[symbol], &mut next);
            }
        }
        graph::close(&ends, &mut self.follow);
    }

    /// Whether `symbol` can match nothing.
    #[inline(always)]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.nullable.contains(rule))
    }

    /// Whether all of `symbols` can match nothing.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that may supply the first token: all up to the first that is never empty.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |last| &symbols[..=last])
    }

    /// Adds the terminals that `symbols` can start with to `set`.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) {
        for &symbol in self.leading(symbols) {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal),
                Symbol::Rule(rule) => set.add_all(&self.first[rule]),
            };
        }
    }

    /// Whether `symbols` can start with `terminal`.
    pub fn can_start(&self, symbols: &[Symbol], terminal: TerminalId) -> bool {
        self.leading(symbols).iter().any(|&symbol| match symbol {
            Symbol::Terminal(other) => other == terminal,
            Symbol::Rule(rule) => self.first[rule].contains(terminal),
        })
    }

    /// The terminals that can be next when a parser is before `symbols`, at the end of `rule`.
    pub fn predict(&self, cfg: &Cfg, rule: RuleId, symbols: &[Symbol]) -> TerminalSet {
        let at_end = self.all_nullable(symbols);
        let mut set = if at_end { self.follow[rule].clone() } else { cfg.no_terminals() };
        self.add_first(symbols, &mut set);
        set
    }
}

impl Cfg {
    /// The rules that derive some string of only `allowed` terminals, in linear time.
    pub(crate) fn rules_deriving(&self, allowed: impl Fn(TerminalId) -> bool) -> IdSet<RuleId> {
        let mut uses = self.rules.map(|_| Vec::new());
        let mut missing = self.productions.map(|_| 0usize);
        let mut ready = Vec::new();
        for (id, production) in self.productions.entries() {
            if production.symbols.iter().filter_map(|symbol| symbol.terminal()).all(&allowed) {
                for rule in production.symbols.iter().filter_map(|symbol| symbol.rule()) {
                    uses[rule].push(id);
                    missing[id] += 1;
                }
                ready.extend((missing[id] == 0).then_some(production.rule));
            }
        }
        graph::reach(self.rules.len(), ready, |rule| {
            let completed = uses[rule].iter().filter(|&&production| {
                missing[production] -= 1;
                missing[production] == 0
            });
            completed.map(|&production| self.productions[production].rule).collect_vec()
        })
    }

    /// The rules that the entry points lead to, through right-hand sides that are `usable`.
    pub fn reachable(&self, usable: impl Fn(&[Symbol]) -> bool) -> IdSet<RuleId> {
        let usable = &usable;
        graph::reach(self.rules.len(), self.entries.iter().map(|entry| entry.accept), |rule| {
            self.bodies(rule).filter(move |body| usable(body)).flatten().filter_map(|s| s.rule())
        })
    }
}
