//! Short inputs that lead to each state of a table, and where they lead in a changed table.

use crate::cfg::{Cfg, ProductionId, RuleId, RuleKind, Symbol, TerminalId};
use crate::lr::{Action, StateId};
use crate::tables::Tables;
use crate::util::{CollectVec, IdVec};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Symbols that need more terminals than this are not spelled out.
const MAX_LENGTH: usize = 200;
/// What `error` counts as, so that an input has it only where nothing else will do.
const ERROR_LENGTH: usize = 20;

/// An input for one entry point.
#[derive(Clone, PartialEq, Eq)]
pub struct Input {
    /// The index of the entry point.
    pub entry: usize,
    /// Its terminals.
    pub terminals: Vec<TerminalId>,
}

/// A symbol, and the state in which it is taken.
type Edge = (StateId, Symbol);

/// The shortest ways into the states of an automaton.
pub struct Routes<'a> {
    tables: &'a Tables,
    /// The production that starts each rule's shortest derivation.
    shortest: IdVec<RuleId, Option<ProductionId>>,
    lengths: IdVec<RuleId, usize>,
    /// The states that can be reached, each after the one that it is reached from.
    order: Vec<StateId>,
    /// The edges into each state. That of the shortest route is first. A start has none.
    edges: IdVec<StateId, Vec<Edge>>,
}

fn terminal_length(terminal: TerminalId) -> usize {
    if terminal == TerminalId::ERROR { ERROR_LENGTH } else { 1 }
}

impl<'a> Routes<'a> {
    /// Finds them for `tables`.
    pub fn new(tables: &'a Tables) -> Self {
        let Tables { cfg, lr, .. } = tables;
        let mut routes = Self {
            tables,
            shortest: cfg.rules.map(|_| None),
            lengths: cfg.rules.map(|_| usize::MAX),
            order: Vec::new(),
            edges: lr.automaton.states.map(|_| Vec::new()),
        };
        for (rule, production) in cfg.shortest_productions(|each| Some(terminal_length(each))) {
            routes.shortest[rule] = Some(production);
            routes.lengths[rule] = routes.length(&cfg.productions[production].symbols);
        }
        let mut distances = lr.automaton.states.map(|_| None);
        let starts = lr.automaton.starts.iter();
        let mut queue: BinaryHeap<_> = starts.map(|&start| Reverse((0_usize, start))).collect();
        while let Some(Reverse((distance, state))) = queue.pop() {
            if distances[state].is_some_and(|least| least < distance) {
                continue;
            }
            routes.order.push(state);
            for (symbol, target) in lr.automaton.states[state].transitions() {
                let decision = symbol.terminal().and_then(|t| lr.decision_at(state, t));
                if decision.is_some_and(|decision| !matches!(decision.action, Action::Shift(_))) {
                    continue;
                }
                let distance = distance.saturating_add(routes.length(&[symbol]));
                let edges = &mut routes.edges[target];
                edges.push((state, symbol));
                if distances[target].is_none_or(|least| distance < least) {
                    let last = edges.len() - 1;
                    edges.swap(0, last);
                    distances[target] = Some(distance);
                    queue.push(Reverse((distance, target)));
                }
            }
        }
        routes
    }

    /// The length of the shortest input that `symbols` match.
    pub fn length(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().fold(0, |sum, &symbol| {
            sum.saturating_add(match symbol {
                Symbol::Terminal(terminal) => terminal_length(terminal),
                Symbol::Rule(rule) => self.lengths[rule],
            })
        })
    }

    /// The shortest input that `symbols` match, unless it is too long to show.
    pub fn spell_out(&self, symbols: &[Symbol]) -> Option<Vec<TerminalId>> {
        if self.length(symbols) > MAX_LENGTH {
            return None;
        }
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect_vec();
        let mut terminals = Vec::new();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => terminals.push(terminal),
                // Even the tree of an empty input can be huge.
                Symbol::Rule(rule) if self.lengths[rule] == 0 => {}
                Symbol::Rule(rule) => {
                    let production = &self.tables.cfg.productions[self.shortest[rule]?];
                    pending.extend(production.symbols.iter().rev());
                }
            }
        }
        Some(terminals)
    }

    /// Up to `most` inputs that lead to `state`: the shortest, then those that leave its route at
    /// one place, the nearest to `state` first.
    pub fn inputs_to(&self, state: StateId, most: usize) -> Vec<Input> {
        let mut inputs = self.input_through(state, &[]).into_iter().collect_vec();
        let (mut here, mut rest) = (state, Vec::new());
        while let [(before, symbol), others @ ..] = &self.edges[here][..]
            && inputs.len() < most
            && rest.len() < MAX_LENGTH
        {
            // All edges into a state have the same symbol.
            rest.insert(0, *symbol);
            let detours = others.iter().take(most - inputs.len());
            inputs.extend(detours.filter_map(|&(other, _)| self.input_through(other, &rest)));
            here = *before;
        }
        inputs
    }

    /// The shortest input that leads to `state`, followed by one for `rest`.
    fn input_through(&self, mut state: StateId, rest: &[Symbol]) -> Option<Input> {
        let mut symbols: Vec<Symbol> = rest.iter().rev().copied().collect_vec();
        while let Some(&(before, symbol)) = self.edges[state].first() {
            symbols.push(symbol);
            state = before;
        }
        symbols.reverse();
        let entry = self.tables.lr.automaton.starts.iter().position(|&start| start == state)?;
        Some(Input { entry, terminals: self.spell_out(&symbols)? })
    }

    /// For each state, the state of `changed` that the same symbols lead to.
    pub(super) fn counterparts(&self, changed: &Tables) -> IdVec<StateId, Option<StateId>> {
        let automaton = &self.tables.lr.automaton;
        let mut counterparts = automaton.states.map(|_| None);
        for (&start, &same) in automaton.starts.iter().zip(&changed.lr.automaton.starts) {
            counterparts[start] = Some(same);
        }
        for &state in &self.order {
            if let Some(&(before, symbol)) = self.edges[state].first() {
                counterparts[state] = counterparts[before]
                    .and_then(|before| follow(&self.tables.cfg, changed, before, symbol));
            }
        }
        counterparts
    }
}

/// Where `symbol` leads in `changed`, which may have written it out. This recurses only as deep as
/// groups nest.
fn follow(cfg: &Cfg, changed: &Tables, state: StateId, symbol: Symbol) -> Option<StateId> {
    changed.lr.automaton.states[state].target(symbol).or_else(|| {
        let is_choice = |&rule: &RuleId| matches!(cfg.rules[rule].kind, RuleKind::Choice(_));
        cfg.bodies(symbol.rule().filter(is_choice)?).find_map(|body| {
            body.iter().try_fold(state, |state, &inner| follow(cfg, changed, state, inner))
        })
    })
}
