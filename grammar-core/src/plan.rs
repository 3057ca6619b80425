//! What each reduction has to do, and so which symbols go on a stack at all.
//!
//! A production's origin lists the alternatives that it is made of. Running through that list gives
//! a *recipe*, from which all steps that no action can observe are dropped.

use crate::cfg::{AlternativeId, Cfg, Piece, Production, ProductionId, RuleId, Sets, Symbol};
use crate::meaning::{Argument, Build, Meaning, TypeId};
use crate::util::{IdSet, IdVec};
use std::ops::Range;

/// An input of a [`Step`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    /// The value of the production's symbol at this index.
    Symbol(usize),
    /// The result of the step at this index.
    Step(usize),
    /// The span of these symbols of the production.
    Span(Range<usize>),
}

/// One alternative's [`Build`], within a production.
#[derive(Clone, Debug)]
pub struct Step {
    /// The alternative.
    pub alternative: AlternativeId,
    /// What its build uses, in order.
    pub operands: Vec<Operand>,
    /// The production's symbols that it covers.
    pub symbols: Range<usize>,
    /// Whether it has to run.
    pub is_live: bool,
}

/// How a production makes its value.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// The steps, in the order that they run.
    pub steps: Vec<Step>,
    /// The value.
    pub result: Operand,
}

/// The recipes of a grammar, and what they need kept.
#[derive(Debug)]
pub struct Plan {
    /// The recipe of each production.
    pub recipes: IdVec<ProductionId, Recipe>,
    /// The productions whose reduction leaves the values and extents as they are.
    pub idle: IdSet<ProductionId>,
    /// Whether any step needs a span.
    pub reads_spans: bool,
    terminals: usize,
    valued: IdSet<usize>,
    spanned: IdSet<usize>,
    /// The symbols of which not only the start is read, but the end too.
    measured: IdSet<usize>,
    spread: IdVec<RuleId, Option<Vec<Symbol>>>,
}

/// Which extents give the span of some symbols of a production.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SpanSource {
    /// None: it is the last token.
    LastToken,
    /// It is empty and lies before the production's first symbol, which is not its end.
    BeforeFirst,
    /// It starts in one of the `leading` symbols, or is empty if they all are. It ends where the
    /// symbol `last` does, or with the last token.
    Extents {
        /// The symbols that may hold the first token.
        leading: Range<usize>,
        /// The symbol at its end, unless that is the production's end.
        last: Option<usize>,
    },
}

impl SpanSource {
    /// How to find the span of `range` among `symbols`.
    pub fn of(sets: &Sets, symbols: &[Symbol], range: &Range<usize>) -> Self {
        let at_end = range.end == symbols.len();
        match symbols[range.clone()] {
            [Symbol::Terminal(_)] if at_end => Self::LastToken,
            [] if range.end == 0 && !at_end => Self::BeforeFirst,
            ref covered => Self::Extents {
                leading: range.start..range.start + sets.leading(covered).len(),
                last: (!at_end).then(|| range.end - 1),
            },
        }
    }
}

impl Plan {
    /// Plans the productions of `cfg`.
    pub fn new(cfg: &Cfg, sets: &Sets, meaning: &Meaning) -> Self {
        let none = IdSet::new(cfg.symbol_count());
        let mut plan = Self {
            recipes: cfg.productions.map(|production| recipe(cfg, meaning, production)),
            idle: IdSet::new(cfg.productions.len()),
            reads_spans: false,
            terminals: cfg.terminals.len(),
            valued: none.clone(),
            spanned: none.clone(),
            measured: none,
            spread: cfg.rules.map(|_| None),
        };
        let entries = cfg.entries.iter().map(|entry| Symbol::Rule(entry.rule));
        for entry in entries.filter(|&entry| meaning.type_of(entry) != TypeId::UNIT) {
            plan.valued.insert(cfg.symbol_index(entry));
        }
        let mut pending: Vec<ProductionId> = cfg.productions.ids().collect();
        while let Some(production) = pending.pop() {
            let wanted =
                plan.demand(cfg, sets, meaning, production).into_iter().filter_map(Symbol::rule);
            pending.extend(wanted.flat_map(|rule| &cfg.rules[rule].productions));
        }
        for rule in cfg.rules.ids() {
            plan.spread[rule] = plan.try_spreading(cfg, meaning, rule);
        }
        let idle = cfg.productions.ids().filter(|&production| plan.is_idle(cfg, production));
        plan.idle = IdSet::of(cfg.productions.len(), idle);
        plan
    }

    /// Whether the value of `symbol` goes on the stack.
    pub fn keeps_value(&self, symbol: Symbol) -> bool {
        self.valued.contains(self.index(symbol))
    }

    /// Whether the extent of `symbol` goes on the stack.
    pub fn keeps_extent(&self, symbol: Symbol) -> bool {
        self.spanned.contains(self.index(symbol))
    }

    /// If `symbol` is a group whose tuple stays on the stack as separate values: their symbols.
    /// Whoever uses the tuple builds it, which saves moving each part twice.
    pub fn spread(&self, symbol: Symbol) -> Option<&[Symbol]> {
        self.spread[symbol.rule()?].as_deref()
    }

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

    fn index(&self, symbol: Symbol) -> usize {
        use crate::util::Id;
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Rule(rule) => self.terminals + rule.index(),
        }
    }

    /// Marks what a production needs, and gives the symbols of which more is needed than before.
    fn demand(
        &mut self,
        cfg: &Cfg,
        sets: &Sets,
        meaning: &Meaning,
        id: ProductionId,
    ) -> Vec<Symbol> {
        let Production { rule, symbols, .. } = &cfg.productions[id];
        let (keeps_value, keeps_extent) =
            (self.keeps_value(Symbol::Rule(*rule)), self.keeps_extent(Symbol::Rule(*rule)));
        let Recipe { steps, result } = &mut self.recipes[id];
        let mut wanted = Vec::from_iter(keeps_value.then(|| result.clone()));
        for (index, step) in steps.iter_mut().enumerate().rev() {
            let action = if let Build::Action(action) = &meaning.builds[step.alternative] {
                Some(action)
            } else {
                None
            };
            step.is_live = action.is_some() || wanted.contains(&Operand::Step(index));
            if step.is_live {
                wanted.extend(step.operands.iter().cloned());
                wanted.extend(
                    action
                        .filter(|action| action.may_fail)
                        .map(|_| Operand::Span(step.symbols.clone())),
                );
            }
        }
        let (mut values, mut extents) = (Vec::new(), Vec::new());
        extents.extend(if keeps_extent { 0..sets.leading(symbols).len() } else { 0..0 });
        self.reads_spans |= wanted.iter().any(|operand| matches!(operand, Operand::Span(_)));
        for operand in wanted {
            match operand {
                Operand::Symbol(index) => values.push(symbols[index]),
                Operand::Step(_) => {}
                Operand::Span(range) => match SpanSource::of(sets, symbols, &range) {
                    SpanSource::LastToken => {}
                    SpanSource::BeforeFirst => extents.push(0),
                    SpanSource::Extents { leading, last } => {
                        extents.extend(leading.chain(last));
                        last.inspect(|&last| {
                            _ = self.measured.insert(cfg.symbol_index(symbols[last]))
                        });
                    }
                },
            }
        }
        values.retain(|&symbol| {
            meaning.type_of(symbol) != TypeId::UNIT && self.valued.insert(cfg.symbol_index(symbol))
        });
        let extents = extents.into_iter().map(|index| symbols[index]);
        values.extend(extents.filter(|&symbol| self.spanned.insert(cfg.symbol_index(symbol))));
        values
    }

    fn is_idle(&self, cfg: &Cfg, id: ProductionId) -> bool {
        let Production { rule, symbols, .. } = &cfg.productions[id];
        let (rule, recipe) = (Symbol::Rule(*rule), &self.recipes[id]);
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
        let is_measured = |symbol: Symbol| self.measured.contains(self.index(symbol));
        let end_stays = !is_measured(rule)
            || matches!(symbols[..], [only] if only.rule().is_none() || is_measured(only));
        let extents_stay = match kept(Self::keeps_extent)[..] {
            [] => !self.keeps_extent(rule),
            [0] => self.keeps_extent(rule) && end_stays,
            _ => false,
        };
        values_stay && extents_stay && recipe.steps.iter().all(|step| !step.is_live)
    }
}

fn recipe(cfg: &Cfg, meaning: &Meaning, production: &Production) -> Recipe {
    let mut steps = Vec::new();
    let mut stack: Vec<(Operand, TypeId, Range<usize>)> = Vec::new();
    let mut taken = 0;
    for &piece in &production.origin {
        let Piece::Alternative(alternative) = piece else {
            stack.push((
                Operand::Symbol(taken),
                meaning.type_of(production.symbols[taken]),
                taken..taken + 1,
            ));
            taken += 1;
            continue;
        };
        let parts = stack.split_off(stack.len() - cfg.alternatives[alternative].symbols.len());
        let symbols = parts.first().map_or(taken, |part| part.2.start)..taken;
        let value_type = meaning.rule_types[cfg.alternatives[alternative].rule];
        let value = |index: usize| parts[index].0.clone();
        let operands = match &meaning.builds[alternative] {
            // Between types that are written alike there is nothing to check or convert.
            Build::Forward(index) if parts[*index].1 == value_type => {
                stack.push((value(*index), value_type, symbols));
                continue;
            }
            Build::Nothing | Build::Absent | Build::Empty => Vec::new(),
            Build::Forward(index) => vec![value(*index)],
            Build::Present | Build::Singleton => vec![value(0)],
            Build::Append(index) => vec![value(0), value(*index)],
            Build::Tuple(indices) => indices.iter().copied().map(value).collect(),
            Build::Action(action) => (action.parameters.iter())
                .map(|parameter| match parameter.argument {
                    Argument::Value(index) => value(index),
                    Argument::SpanOf(index) => Operand::Span(parts[index].2.clone()),
                    Argument::Span => Operand::Span(symbols.clone()),
                })
                .collect(),
        };
        stack.push((Operand::Step(steps.len()), value_type, symbols.clone()));
        steps.push(Step { alternative, operands, symbols, is_live: false });
    }
    Recipe { steps, result: stack.pop().expect("an origin ends with an alternative").0 }
}
