//! Finding the productions that can share the code of their reduction.

use super::{Operand, Plan, Step};
use crate::cfg::{AlternativeId, Cfg, ProductionId, Sets, Symbol};
use crate::meaning::{Build, Meaning, TypeId};
use crate::util::{CollectVec, FastMap, IdVec};
use std::mem::{self, Discriminant};
use std::ops::Range;

/// All that the code of a reduction depends on.
#[derive(PartialEq, Eq, Hash)]
struct Shape {
    rule: SymbolShape,
    reads_end: bool,
    symbols: Vec<SymbolShape>,
    /// The steps that run. Operands count only those.
    steps: Vec<StepShape>,
    result: Option<Operand>,
}

#[derive(PartialEq, Eq, Hash)]
struct SymbolShape {
    /// The type of its value, if that is kept.
    value: Option<TypeId>,
    spread: Option<Vec<Symbol>>,
    keeps_extent: bool,
    /// These two decide where a span is found.
    is_terminal: bool,
    is_nullable: bool,
}

#[derive(PartialEq, Eq, Hash)]
struct StepShape {
    work: Work,
    operands: Vec<Operand>,
    symbols: Range<usize>,
}

#[derive(PartialEq, Eq, Hash)]
enum Work {
    Action(AlternativeId),
    /// Any other build is the same wherever it makes a value of the same type.
    Plain(Discriminant<Build>, TypeId),
}

pub(super) fn first_alike(
    plan: &Plan,
    cfg: &Cfg,
    sets: &Sets,
    meaning: &Meaning,
) -> IdVec<ProductionId, ProductionId> {
    let symbol_shape = |&symbol: &Symbol| SymbolShape {
        value: plan.keeps_value(symbol).then(|| meaning.type_of(symbol)),
        spread: plan.spread(symbol).map(Vec::from),
        keeps_extent: plan.keeps_extent(symbol),
        is_terminal: symbol.rule().is_none(),
        is_nullable: sets.all_nullable(&[symbol]),
    };
    let work = |&Step { alternative, .. }: &Step| match &meaning.builds[alternative] {
        Build::Action(_) => Work::Action(alternative),
        build => Work::Plain(
            mem::discriminant(build),
            meaning.rule_types[cfg.alternatives[alternative].rule],
        ),
    };
    let mut firsts = FastMap::default();
    let each = cfg.productions.entries().map(|(id, production)| {
        if plan.idle.contains(id) {
            return id;
        }
        let recipe = &plan.recipes[id];
        let renumbered = |operand: &Operand| match *operand {
            Operand::Step(index) => {
                Operand::Step(recipe.steps[..index].iter().filter(|step| step.is_live).count())
            }
            _ => operand.clone(),
        };
        let steps = recipe.steps.iter().filter(|step| step.is_live).map(|step| StepShape {
            work: work(step),
            operands: step.operands.iter().map(renumbered).collect_vec(),
            symbols: step.symbols.clone(),
        });
        let rule = Symbol::Rule(production.rule);
        let shape = Shape {
            rule: symbol_shape(&rule),
            reads_end: plan.reads_end(rule),
            symbols: production.symbols.iter().map(symbol_shape).collect_vec(),
            steps: steps.collect_vec(),
            result: plan.keeps_value(rule).then(|| renumbered(&recipe.result)),
        };
        *firsts.entry(shape).or_insert(id)
    });
    each.collect()
}
