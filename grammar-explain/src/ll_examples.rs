//! Examples for the conflicts of an LL table.
//!
//! The table is that of a rewritten grammar, so everything is mapped back: markers name the
//! alternatives, and rules that the user did not write are replaced with what they match.

use super::derivation::Fillers;
use crate::cfg::{AlternativeId, Cfg, ProductionId, RuleId, RuleKind, Site, Symbol, TerminalId};
use crate::ll::{Cell, Parser};
use crate::util::{CollectVec, FastMap, FastSet, IdVec};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// The most symbols in one part of an example.
const MAX_SHOWN: usize = 40;

/// Why a cell has two productions.
#[derive(Clone, Debug)]
pub struct LlConflict {
    /// `FIRST/FIRST`, or `FIRST/FOLLOW` if one of them lets the terminal come from beyond it.
    pub kind: &'static str,
    /// The symbols that lead to the choice.
    pub prefix: Vec<Symbol>,
    /// For each of two productions, the user's alternative and how the input then goes on.
    pub ways: [(AlternativeId, Vec<Symbol>); 2],
    /// Whether each takes the terminal itself.
    pub(super) takes: [bool; 2],
}

/// Finds examples for the conflicts of one LL parser.
pub struct LlExplainer<'a> {
    pub(super) original: &'a Cfg,
    pub(super) parser: &'a Parser,
    fillers: Fillers<'a>,
    uses: IdVec<RuleId, Vec<Site>>,
}

impl<'a> LlExplainer<'a> {
    /// Prepares to explain `parser`, which was made from the grammar `original`.
    pub fn new(original: &'a Cfg, parser: &'a Parser) -> Self {
        let uses = parser.cfg.uses();
        Self { original, parser, fillers: Fillers::new(&parser.cfg, &parser.sets), uses }
    }

    /// An example for the first two productions of `cell`.
    pub fn explain(&self, cell: &Cell) -> LlConflict {
        let Parser { cfg, sets, .. } = self.parser;
        let productions = [cell.productions[0], cell.productions[1]];
        let bodies = productions.map(|production| &cfg.productions[production].symbols[..]);
        let takes = bodies.map(|body| sets.can_start(body, cell.terminal));
        let (before, after) =
            self.context(cell.rule, Some(cell.terminal).filter(|_| takes != [true; 2]));
        let ways = [0, 1].map(|side| {
            let symbols = [bodies[side], &after].concat();
            (
                self.alternative(&symbols, cell.rule),
                self.shown(&self.led_by(symbols, cell.terminal)),
            )
        });
        let kind = if takes[0] == takes[1] { "FIRST/FIRST" } else { "FIRST/FOLLOW" };
        LlConflict { kind, prefix: self.shown(&before), ways, takes }
    }

    /// The fewest symbols around `rule` in what an entry point derives, with `follower` next.
    fn context(&self, rule: RuleId, follower: Option<TerminalId>) -> (Vec<Symbol>, Vec<Symbol>) {
        let Parser { cfg, sets, .. } = self.parser;
        let mut came_from = FastMap::default();
        let mut queue = BinaryHeap::from([Reverse((0, (rule, follower), None))]);
        while let Some(Reverse((cost, place, step))) = queue.pop() {
            if came_from.contains_key(&place) {
                continue;
            }
            came_from.insert(place, step);
            if cfg.rules[place.0].kind == RuleKind::Accept {
                let (mut before, mut after) = (Vec::new(), Vec::new());
                for (_, Site { production, position }) in
                    std::iter::successors(step, |(inner, _)| came_from[inner])
                {
                    let symbols = &cfg.productions[production].symbols;
                    before.extend(&symbols[..position]);
                    after.splice(..0, symbols[position + 1..].iter().copied());
                }
                return (before, after);
            }
            for &site in &self.uses[place.0] {
                let user = &cfg.productions[site.production];
                let rest = &user.symbols[site.position + 1..];
                let sought = place.1.filter(|&terminal| !sets.can_start(rest, terminal));
                if sought.is_none() || sets.all_nullable(rest) {
                    let solid =
                        user.symbols.iter().filter(|&&symbol| !sets.is_nullable(symbol)).count();
                    queue.push(Reverse((cost + solid, (user.rule, sought), Some((place, site)))));
                }
            }
        }
        Default::default()
    }

    /// `symbols`, expanded until `terminal` is the first.
    fn led_by(&self, symbols: Vec<Symbol>, terminal: TerminalId) -> Vec<Symbol> {
        let Parser { cfg, sets, .. } = self.parser;
        let mut symbols = symbols
            .into_iter()
            .skip_while(|&symbol| !sets.can_start(&[symbol], terminal))
            .collect_vec();
        if let Some(&Symbol::Rule(rule)) = symbols.first() {
            for (production, skipped) in self.fillers.leading_to(rule, terminal) {
                symbols.splice(..1, cfg.productions[production].symbols[skipped..].iter().copied());
            }
        }
        symbols
    }

    /// `symbols` with only terminals and the user's own rules left.
    fn shown(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let cfg = &self.parser.cfg;
        let (mut shown, mut pending) = (Vec::new(), symbols.iter().rev().copied().collect_vec());
        while let Some(symbol) = pending.pop().filter(|_| shown.len() < MAX_SHOWN) {
            match symbol.rule().filter(|&rule| cfg.rules[rule].kind != RuleKind::Written) {
                Some(rule) if self.parser.sets.is_nullable(symbol) => _ = rule,
                Some(rule) => pending.extend(
                    self.fillers
                        .shortest(rule)
                        .iter()
                        .flat_map(|&p| cfg.productions[p].symbols.iter().rev()),
                ),
                None => shown.extend(
                    Some(symbol).filter(|&symbol| symbol != Symbol::Terminal(TerminalId::END)),
                ),
            }
        }
        shown
    }

    /// The first of the user's alternatives that `symbols` complete.
    fn alternative(&self, symbols: &[Symbol], rule: RuleId) -> AlternativeId {
        let cfg = &self.parser.cfg;
        let is_written =
            |production: &ProductionId| self.original.kind_of(*production) == RuleKind::Written;
        let (mut pending, mut entered) =
            (VecDeque::from_iter(symbols.iter().copied()), FastSet::default());
        while let Some(symbol) = pending.pop_front() {
            if let Some(production) = cfg.marked(symbol).filter(is_written) {
                return self.original.alternative_of(production);
            } else if let Some(inner) = symbol.rule().filter(|&inner| {
                matches!(cfg.rules[inner].kind, RuleKind::Derived(_)) && entered.insert(inner)
            }) {
                let body = self
                    .fillers
                    .shortest(inner)
                    .into_iter()
                    .flat_map(|production| &cfg.productions[production].symbols);
                body.rev().for_each(|&symbol| pending.push_front(symbol));
            }
        }
        self.original.alternative_of(self.original.rules[cfg.source_of(rule)].productions[0])
    }
}
