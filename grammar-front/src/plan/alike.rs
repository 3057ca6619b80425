//! Finding the productions that can share the code of their reduction.

use super::{Operand, Plan, Step};
use crate::cfg::{Cfg, ProductionId, RuleId, Sets, Symbol};
use crate::meaning::{Meaning, TypeId};
use crate::util::{CollectVec, FastMap, IdVec};

/// All that the code of a reduction depends on.
#[derive(PartialEq, Eq, Hash)]
struct Shape {
    rule: RuleId,
    symbols: Vec<SymbolShape>,
    /// The steps that run. Operands count only those.
    steps: Vec<Step>,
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
        let steps = recipe.steps.iter().filter(|step| step.is_live).map(|step| Step {
            operands: step.operands.iter().map(renumbered).collect_vec(),
            ..step.clone()
        });
        let shape = Shape {
            rule: production.rule,
            symbols: production.symbols.iter().map(symbol_shape).collect_vec(),
            steps: steps.collect_vec(),
            result: plan
                .keeps_value(Symbol::Rule(production.rule))
                .then(|| renumbered(&recipe.result)),
        };
        *firsts.entry(shape).or_insert(id)
    });
    each.collect()
}
