//! Grouping conflicts by their cause, so that one mistake is one error.
//!
//! A rule that can end with itself, such as an expression with a prefix operator, is open on the
//! right: whatever can follow it can follow its last part too. That puts a conflict in every
//! production on the way round, so all those are one cause. Any other conflicts share a cause if
//! they reduce the same alternatives.

use crate::cfg::{AlternativeId, Cfg, ProductionId, RuleId, Sets, TerminalId};
use crate::lr::{Decision, Owners};
use crate::tables::Tables;
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, IdVec, Interner, PutInOrder};

/// Conflicts with one cause.
pub struct Cause<'a> {
    /// The one that shows the cause best comes first.
    pub conflicts: Vec<&'a Decision>,
    /// Whether it is a rule that is open on the right.
    pub(super) is_open_end: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    OpenEnd(usize),
    Reducing(bool, Vec<AlternativeId>),
}

/// The causes of `conflicts`.
pub fn group<'a>(tables: &'a Tables, conflicts: &[&'a Decision]) -> Vec<Cause<'a>> {
    let Tables { cfg, sets, lr, .. } = tables;
    let owners = Owners::new(cfg, &lr.automaton);
    let families = families(cfg, sets);
    let (mut keys, mut causes) = (Interner::<usize, Key>::default(), Vec::new());
    for &conflict in conflicts {
        let family = match conflict.reductions[..] {
            [only] => Some(families[cfg.productions[only].rule])
                .filter(|&own| last_rules(cfg, sets, only).any(|last| families[last] == own)),
            _ => None,
        };
        let key = family.map(Key::OpenEnd).unwrap_or_else(|| {
            let items = conflict
                .reductions
                .iter()
                .map(|&production| lr.automaton.items.last(cfg, production));
            Key::Reducing(conflict.shifts, owners.alternatives(conflict.state, items))
        });
        let index = keys.intern(key);
        causes.resize_with(keys.values.len(), || Cause {
            conflicts: Vec::new(),
            is_open_end: family.is_some(),
        });
        causes[index].conflicts.push(conflict);
    }
    for cause in causes.iter_mut().filter(|cause| cause.is_open_end) {
        cause.conflicts.put_in_order_by(|conflict| {
            let production = conflict.reductions[0];
            (!opens_the_end(cfg, sets, production), production, conflict.state)
        });
    }
    causes
}

impl Cause<'_> {
    /// The look-aheads, in order of first sight.
    pub(super) fn terminals(&self) -> Vec<TerminalId> {
        let mut terminals = Interner::<usize, _>::default();
        self.conflicts.iter().for_each(|conflict| _ = terminals.intern(conflict.terminal));
        terminals.values.to_vec()
    }
}

/// The rules that `production` can end with.
fn last_rules<'a>(
    cfg: &'a Cfg,
    sets: &Sets,
    production: ProductionId,
) -> impl Iterator<Item = RuleId> + use<'a> {
    let symbols = &cfg.productions[production].symbols;
    let last_solid = symbols.iter().rposition(|&symbol| !sets.is_nullable(symbol)).unwrap_or(0);
    symbols[last_solid..].iter().filter_map(|symbol| symbol.rule())
}

/// A number for each rule, the same for those that can end with each other.
fn families(cfg: &Cfg, sets: &Sets) -> IdVec<RuleId, usize> {
    let ends_with: Graph<RuleId> = cfg
        .rules
        .map(|rule| rule.productions.iter().flat_map(|&p| last_rules(cfg, sets, p)).collect_vec());
    let mut families = cfg.rules.map(|_| 0);
    for (family, rules) in graph::components(&ends_with).into_iter().enumerate() {
        rules.into_iter().for_each(|rule| families[rule] = family);
    }
    families
}

/// Whether `production` ends with a rule that can start with the production's own: a looser one.
fn opens_the_end(cfg: &Cfg, sets: &Sets, production: ProductionId) -> bool {
    let starts = graph::reach(cfg.rules.len(), last_rules(cfg, sets, production), |rule| {
        cfg.bodies(rule).flat_map(|body| sets.leading(body)).filter_map(|symbol| symbol.rule())
    });
    starts.contains(cfg.productions[production].rule)
}
