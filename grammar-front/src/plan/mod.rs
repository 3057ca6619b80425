//! What each reduction has to do, and so which symbols go on a stack at all.
//!
//! Take `sum: a:sum "+" b:NUM s:@span => ...` and `top: sum`. The action wants the values of `sum`
//! and `NUM`, so those go on the stack of values and `"+"` does not. Its span starts where `sum` does
//! and ends with the last token, so `sum` also goes on the stack of *extents*, which hold places. And
//! `top: sum` would pop a value only to push it again: it is *idle*, and needs no code.
//!
//! So a plan starts from what actions and entry points want, and passes each new want down to the
//! productions of its rule until there is none.

mod alike;
mod recipe;

pub use recipe::{Operand, Recipe, SpanSource, Step};

use crate::cfg::{Cfg, Production, ProductionId, RuleId, Sets, Symbol};
use crate::meaning::{Build, Meaning, TypeId};
use crate::util::{FastSet, IdSet, IdVec};

/// The recipes of a grammar, and what they need kept.
#[derive(Debug)]
pub struct Plan {
    /// The recipe of each production.
    pub recipes: IdVec<ProductionId, Recipe>,
    /// The productions whose reduction leaves the values and extents as they are.
    pub idle: IdSet<ProductionId>,
    /// For each production, the first whose reduction does just the same. Substituting a rule or
    /// writing out an optional part makes many that are alike, and so do lists of one type.
    pub first_alike: IdVec<ProductionId, ProductionId>,
    /// Whether any step needs a span.
    pub reads_spans: bool,
    with_value: FastSet<Symbol>,
    with_extent: FastSet<Symbol>,
    /// The symbols of whose extent not only the start is read, but the end too.
    with_end: FastSet<Symbol>,
    spread: IdVec<RuleId, Option<Vec<Symbol>>>,
}

impl Plan {
    /// Plans the productions of `cfg`.
    pub fn new(cfg: &Cfg, sets: &Sets, meaning: &Meaning) -> Self {
        let entries = cfg.entries.iter().map(|entry| Symbol::Rule(entry.rule));
        let mut plan = Self {
            recipes: cfg.productions.map(|production| Recipe::new(cfg, meaning, production)),
            idle: IdSet::new(cfg.productions.len()),
            first_alike: IdVec::default(),
            reads_spans: false,
            with_value: entries.filter(|&entry| meaning.type_of(entry) != TypeId::UNIT).collect(),
            with_extent: FastSet::default(),
            with_end: FastSet::default(),
            spread: cfg.rules.map(|_| None),
        };
        let mut pending: Vec<ProductionId> = cfg.productions.ids().collect();
        while let Some(production) = pending.pop() {
            let changed = plan.keep(cfg, sets, meaning, production);
            let rules = changed.into_iter().filter_map(Symbol::rule);
            pending.extend(rules.flat_map(|rule| &cfg.rules[rule].productions));
        }
        for rule in cfg.rules.ids() {
            plan.spread[rule] = plan.try_spreading(cfg, meaning, rule);
        }
        let idle = cfg.productions.ids().filter(|&production| plan.is_idle(cfg, production));
        plan.idle = IdSet::of(cfg.productions.len(), idle);
        plan.first_alike = alike::first_alike(&plan, cfg, sets, meaning);
        plan
    }

    /// Whether the value of `symbol` goes on the stack.
    pub fn keeps_value(&self, symbol: Symbol) -> bool {
        self.with_value.contains(&symbol)
    }

    /// Whether the extent of `symbol` goes on the stack.
    pub fn keeps_extent(&self, symbol: Symbol) -> bool {
        self.with_extent.contains(&symbol)
    }

    /// Whether anything reads where the extent of `symbol` ends.
    pub fn reads_end(&self, symbol: Symbol) -> bool {
        self.with_end.contains(&symbol)
    }

    /// If `symbol` is a group whose tuple stays on the stack as separate values: their symbols.
    /// Whoever uses the tuple builds it, which saves moving each part twice.
    pub fn spread(&self, symbol: Symbol) -> Option<&[Symbol]> {
        self.spread[symbol.rule()?].as_deref()
    }

    /// Marks the steps of a production that have to run, and gives all that they use.
    ///
    /// An action always runs, as it may have effects. Any other step runs if its result is wanted.
    fn wanted_operands(&mut self, cfg: &Cfg, meaning: &Meaning, id: ProductionId) -> Vec<Operand> {
        let keeps_result = self.keeps_value(Symbol::Rule(cfg.productions[id].rule));
        let Recipe { steps, result } = &mut self.recipes[id];
        let mut wanted = if keeps_result { vec![result.clone()] } else { Vec::new() };
        for (index, step) in steps.iter_mut().enumerate().rev() {
            let build = &meaning.builds[step.alternative];
            step.is_live =
                matches!(build, Build::Action(_)) || wanted.contains(&Operand::Step(index));
            if step.is_live {
                wanted.extend(step.operands.iter().cloned());
            }
        }
        wanted
    }

    /// Keeps the values and extents that a production needs, and gives the symbols for which that is new.
    fn keep(&mut self, cfg: &Cfg, sets: &Sets, meaning: &Meaning, id: ProductionId) -> Vec<Symbol> {
        let Production { rule, symbols, .. } = &cfg.productions[id];
        let mut values = Vec::new();
        let mut extents = Vec::new();
        if self.keeps_extent(Symbol::Rule(*rule)) {
            extents.extend(sets.leading(symbols));
        }
        for operand in self.wanted_operands(cfg, meaning, id) {
            if let Operand::Symbol(index) = operand {
                values.push(symbols[index]);
            }
        }
        for range in self.recipes[id].spans(meaning) {
            let source = SpanSource::of(sets, symbols, range);
            extents.extend(source.symbols().into_iter().map(|index| symbols[index]));
            if let SpanSource::Extents { last: Some(last), .. } = source {
                self.with_end.insert(symbols[last]);
            }
            self.reads_spans = true;
        }
        values.retain(|&symbol| {
            meaning.type_of(symbol) != TypeId::UNIT && self.with_value.insert(symbol)
        });
        extents.retain(|&symbol| self.with_extent.insert(symbol));
        [values, extents].concat()
    }

    /// Spreads `rule` if all that it does is to make a tuple of the values that it pops.
    fn try_spreading(&mut self, cfg: &Cfg, meaning: &Meaning, rule: RuleId) -> Option<Vec<Symbol>> {
        cfg.rules[rule].kind.helper()?;
        let [production] = cfg.rules[rule].productions[..] else { return None };
        let [step] = &self.recipes[production].steps[..] else { return None };
        let Build::Tuple(used) = &meaning.builds[step.alternative] else { return None };
        let symbols = &cfg.productions[production].symbols;
        let is_plain = step.is_live
            && step.operands.iter().cloned().eq(used.iter().copied().map(Operand::Symbol))
            && (0..symbols.len()).all(|at| used.contains(&at) || !self.keeps_value(symbols[at]))
            && used.iter().any(|&at| self.keeps_value(symbols[at]));
        self.recipes[production].steps[0].is_live &= !is_plain;
        is_plain.then(|| used.iter().map(|&at| symbols[at]).collect())
    }

    fn is_idle(&self, cfg: &Cfg, id: ProductionId) -> bool {
        let Production { rule, symbols, .. } = &cfg.productions[id];
        let rule = Symbol::Rule(*rule);
        let recipe = &self.recipes[id];
        let kept = |keeps: fn(&Self, Symbol) -> bool| -> Vec<usize> {
            (0..symbols.len()).filter(|&index| keeps(self, symbols[index])).collect()
        };
        let values_stay = match kept(Self::keeps_value)[..] {
            _ if self.spread(rule).is_some() => true,
            [] => !self.keeps_value(rule),
            [only] if self.spread(symbols[only]).is_some() => false,
            [only] => self.keeps_value(rule) && recipe.result == Operand::Symbol(only),
            _ => false,
        };
        // The extent of the first symbol can stand for the rule's, if nobody reads where it ends or
        // if that is right already.
        let end_stays = !self.reads_end(rule)
            || matches!(symbols[..], [only] if only.rule().is_none() || self.reads_end(only));
        let extents_stay = match kept(Self::keeps_extent)[..] {
            [] => !self.keeps_extent(rule),
            [0] => self.keeps_extent(rule) && end_stays,
            _ => false,
        };
        values_stay && extents_stay && recipe.steps.iter().all(|step| !step.is_live)
    }
}
