//! The errors for the conflicts of an LL table.
//!
//! The table is that of a rewritten grammar, so everything is mapped back: markers name the
//! alternatives, and rules that the user did not write are replaced with what they match.

use super::Explainer;
use super::causes;
use super::derivation::Fillers;
use super::fixes::{Fixer, how_to_choose};
use super::lr_conflicts::{MAX_ERRORS, note_the_rest};
use crate::cfg::{AlternativeId, Cfg, ProductionId, RuleId, RuleKind, Site, Symbol, TerminalId};
use crate::diagnostic::{Diagnostic, Problem};
use crate::ll::{Cell, Lookahead, Parser};
use crate::options::{Algorithm, Construction, TableOptions};
use crate::tables::Tables;
use crate::util::{FastMap, FastSet, IdVec, Interner, join_with};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// The most look-ahead that is tried as a fix.
const MOST_ADVISED: usize = 4;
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
    takes: [bool; 2],
}

/// Finds examples for the conflicts of one LL parser.
pub struct LlExplainer<'a> {
    original: &'a Cfg,
    parser: &'a Parser,
    fillers: Fillers<'a>,
    uses: IdVec<RuleId, Vec<Site>>,
}

impl<'a> LlExplainer<'a> {
    /// Prepares to explain `parser`, which was made from the grammar `original`.
    pub fn new(original: &'a Cfg, parser: &'a Parser) -> Self {
        let mut uses = parser.cfg.rules.map(|_| Vec::new());
        for (production, body) in parser.cfg.productions.entries() {
            for (position, rule) in body
                .symbols
                .iter()
                .enumerate()
                .filter_map(|(at, symbol)| Some((at, symbol.rule()?)))
            {
                uses[rule].push(Site { production, position });
            }
        }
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
        let mut symbols: Vec<_> = symbols
            .into_iter()
            .skip_while(|&symbol| !sets.can_start(&[symbol], terminal))
            .collect();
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
        let (mut shown, mut pending) =
            (Vec::new(), symbols.iter().rev().copied().collect::<Vec<_>>());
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

    fn details(&self, conflict: &LlConflict, terminal: TerminalId) -> Vec<String> {
        let cfg = &self.parser.cfg;
        let lookahead = cfg.terminal_name(terminal);
        let prefix = if conflict.prefix.is_empty() {
            String::new()
        } else {
            format!("{} ", cfg.spell(&conflict.prefix))
        };
        let place = if prefix.is_empty() {
            "At the start".into()
        } else {
            format!("After `{}`", prefix.trim_end())
        };
        let mut details = vec![format!(
            "{place}, with {lookahead} next, the parser must choose between two ways."
        )];
        for ((alternative, rest), takes) in conflict.ways.iter().zip(conflict.takes) {
            let text = self.original.spell_alternative(*alternative);
            let heading = if takes {
                format!("take {lookahead}, for `{text}`")
            } else {
                format!("leave {lookahead} to what follows, in `{text}`")
            };
            let rest =
                if rest.is_empty() { String::new() } else { format!(" {}", cfg.spell(rest)) };
            details.push(format!("  {heading}:\n      {prefix}•{rest}"));
        }
        details
    }
}

/// An error for each pair of alternatives that the parser cannot choose between.
pub(super) fn errors(cfg: &Cfg, tables: &Tables, options: &TableOptions) -> Vec<Diagnostic> {
    let Some(parser) = tables.ll.as_ref().filter(|_| !tables.ll_conflicts.is_empty()) else {
        return Vec::new();
    };
    let explainer = LlExplainer::new(&tables.cfg, parser);
    let mut keys = Interner::<usize, _>::default();
    let mut groups: Vec<(LlConflict, Vec<&Cell>)> = Vec::new();
    let mut by_productions = FastMap::default();
    for cell in &tables.ll_conflicts {
        let group = *by_productions.entry(&cell.productions).or_insert_with(|| {
            let conflict = explainer.explain(cell);
            let group = keys.intern([conflict.ways[0].0, conflict.ways[1].0]);
            groups.extend((group == groups.len()).then_some((conflict, Vec::new())));
            group
        });
        groups[group].1.push(cell);
    }
    let mut advisor = Advisor::new(cfg, tables, parser, options);
    let mut errors = Vec::new();
    for (conflict, cells) in groups.iter().take(MAX_ERRORS) {
        let mut terminals = Interner::<usize, _>::default();
        cells.iter().for_each(|cell| _ = terminals.intern(cfg.terminal_name(cell.terminal)));
        let [first, second] = [0, 1].map(|side| &tables.cfg.alternatives[conflict.ways[side].0]);
        let summary = format!(" in `{}`", cfg.rules[first.rule].name);
        let problem = Problem::Conflict {
            kind: conflict.kind,
            lookahead: join_with("and", terminals.values),
            summary,
        };
        let mut error =
            problem.at(first.location).also(second.location, "the other alternative that fits");
        error.details = explainer.details(conflict, cells[0].terminal);
        advisor.advise(&mut error, conflict, cells);
        errors.push(error);
    }
    note_the_rest(&mut errors, groups.len());
    errors
}

struct Advisor<'a> {
    tables: &'a Tables,
    options: &'a TableOptions,
    lookahead: Lookahead<'a>,
    causes: Vec<causes::Cause<'a>>,
    explainer: Explainer<'a>,
    fixer: Fixer<'a>,
}

impl<'a> Advisor<'a> {
    fn new(
        cfg: &'a Cfg,
        tables: &'a Tables,
        parser: &'a Parser,
        options: &'a TableOptions,
    ) -> Self {
        let causes = causes::group(tables, &tables.lr.conflicts().collect::<Vec<_>>());
        let (explainer, fixer) = (Explainer::new(tables), Fixer::new(cfg, tables, options));
        Self {
            tables,
            options,
            lookahead: Lookahead::new(&parser.cfg, &parser.sets),
            causes,
            explainer,
            fixer,
        }
    }

    fn advise(&mut self, error: &mut Diagnostic, conflict: &LlConflict, cells: &[&Cell]) {
        let notation = self.options.notation;
        let needed = cells
            .iter()
            .map(|cell| self.lookahead.needed(cell, MOST_ADVISED))
            .try_fold(2, |most, needed| Some(needed?.max(most)));
        if let Some(algorithm) = needed.map(Algorithm::Ll) {
            error.help.push(format!(
                "`{algorithm}` removes this conflict: {}",
                how_to_choose(algorithm, notation)
            ));
        }
        if self.causes.is_empty() {
            let algorithm = Algorithm::Lr(Construction::Lalr1);
            error.help.push(format!(
                "`{algorithm}` takes this grammar as it is: {}",
                how_to_choose(algorithm, notation)
            ));
        }
        // If the LR table has the same trouble, its example shows whether the grammar is ambiguous.
        let is_same = |decision: &&crate::lr::Decision| {
            let mut reduced = decision
                .reductions
                .iter()
                .flat_map(|&p| self.tables.cfg.productions[p].alternatives());
            decision.terminal == cells[0].terminal
                && reduced.any(|id| conflict.ways.iter().any(|way| way.0 == id))
        };
        let same = self
            .causes
            .iter()
            .find_map(|cause| Some((cause, cause.conflicts.iter().copied().find(is_same)?)));
        if let Some((cause, decision)) = same.filter(|_| needed.is_none()) {
            let example = self.explainer.explain(decision);
            if let (true, Problem::Conflict { summary, .. }) =
                (example.is_unifying, &mut error.problem)
            {
                summary.push_str(": the grammar is ambiguous");
                error.details = self.explainer.details(decision, &example);
            }
            error.help.extend(self.fixer.fixes(cause, example.is_unifying));
        }
        if error.help.is_empty() {
            error
                .help
                .push("rewrite the rules so that the next token tells the two ways apart".into());
        }
    }
}
