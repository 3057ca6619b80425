//! How one production makes its value.
//!
//! A production may be several alternatives in one, where a rule was substituted or an optional part
//! written out. Its origin lists them in postfix order, so evaluating that list gives its steps.

use crate::cfg::{AlternativeId, Cfg, Piece, Production, Sets, Symbol};
use crate::meaning::{Argument, Build, Meaning, TypeId};
use std::ops::Range;

/// An input of a [`Step`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// The value of the production's symbol at this index.
    Symbol(usize),
    /// The result of the step at this index.
    Step(usize),
    /// The span of these symbols of the production.
    Span(Range<usize>),
    /// What errors are reported to.
    Errors,
    /// Whether recovery made up a token in these symbols of the production.
    Repaired(Range<usize>),
}

/// One alternative's [`Build`], within a production.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

/// A symbol or a finished alternative, while an origin is evaluated.
struct Part {
    value: Operand,
    value_type: TypeId,
    /// The production's symbols that it covers.
    symbols: Range<usize>,
}

impl Recipe {
    /// Whether some action in it has `@errors` or `@repaired`.
    pub fn meets_recovery(&self) -> bool {
        let mut operands = self.steps.iter().flat_map(|step| &step.operands);
        operands.any(|operand| matches!(operand, Operand::Errors | Operand::Repaired(_)))
    }

    /// The symbols whose spans its actions need, for themselves or for their errors.
    pub fn spans<'a>(&'a self, meaning: &Meaning) -> Vec<&'a Range<usize>> {
        let mut spans = Vec::new();
        for step in &self.steps {
            for operand in &step.operands {
                if let Operand::Span(symbols) = operand {
                    spans.push(symbols);
                }
            }
            if matches!(&meaning.builds[step.alternative], Build::Action(action) if action.may_fail)
            {
                spans.push(&step.symbols);
            }
        }
        spans
    }

    /// The recipe of `production`, with no step live yet.
    pub(super) fn new(cfg: &Cfg, meaning: &Meaning, production: &Production) -> Self {
        let mut steps = Vec::new();
        let mut stack: Vec<Part> = Vec::new();
        let mut taken = 0;
        for &piece in &production.origin {
            let Piece::Alternative(alternative) = piece else {
                let value_type = meaning.type_of(production.symbols[taken]);
                stack.push(Part {
                    value: Operand::Symbol(taken),
                    value_type,
                    symbols: taken..taken + 1,
                });
                taken += 1;
                continue;
            };
            let parts = stack.split_off(stack.len() - cfg.alternatives[alternative].symbols.len());
            let symbols = parts.first().map_or(taken, |part| part.symbols.start)..taken;
            let value_type = meaning.rule_types[cfg.alternatives[alternative].rule];
            let value = match &meaning.builds[alternative] {
                // Between types that are written alike there is nothing to check or convert.
                Build::Forward(index) if parts[*index].value_type == value_type => {
                    parts[*index].value.clone()
                }
                build => {
                    let operands = operands(build, &parts, &symbols);
                    steps.push(Step {
                        alternative,
                        operands,
                        symbols: symbols.clone(),
                        is_live: false,
                    });
                    Operand::Step(steps.len() - 1)
                }
            };
            stack.push(Part { value, value_type, symbols });
        }
        Self { steps, result: stack.pop().expect("an origin ends with an alternative").value }
    }
}

/// What `build` uses of the `parts` of its alternative, which covers `symbols`.
fn operands(build: &Build, parts: &[Part], symbols: &Range<usize>) -> Vec<Operand> {
    let value = |index: usize| parts[index].value.clone();
    match build {
        Build::Nothing | Build::Absent | Build::Empty => Vec::new(),
        Build::Forward(index) => vec![value(*index)],
        Build::Present | Build::Singleton => vec![value(0)],
        Build::Append(index) => vec![value(0), value(*index)],
        Build::Tuple(indices) => indices.iter().copied().map(value).collect(),
        Build::Action(action) => (action.parameters.iter())
            .map(|parameter| match parameter.argument {
                Argument::Value(index) => value(index),
                Argument::SpanOf(index) => Operand::Span(parts[index].symbols.clone()),
                Argument::Span => Operand::Span(symbols.clone()),
                Argument::Errors => Operand::Errors,
                Argument::Repaired => Operand::Repaired(symbols.clone()),
            })
            .collect(),
    }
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

    /// The symbols whose extents it reads.
    pub fn symbols(&self) -> Vec<usize> {
        match self {
            Self::LastToken => Vec::new(),
            Self::BeforeFirst => vec![0],
            Self::Extents { leading, last } => leading.clone().chain(*last).collect(),
        }
    }
}
