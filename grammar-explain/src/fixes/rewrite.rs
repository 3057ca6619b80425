//! The fixes that change the rules: `#[inline]`, and a tighter operand.

use super::{Case, Fix, Fixer, MOST_EDITS};
use crate::cfg::{RuleId, RuleKind, Symbol, Usefulness};
use crate::util::{CollectVec, IdSet, join_with};

impl Fixer<'_> {
    pub(super) fn inline(&mut self, case: Case<'_>) -> Option<Fix> {
        let cfg = &self.tables.cfg;
        let reduced = case.cause.conflicts.iter().flat_map(|conflict| &conflict.reductions);
        let rules = reduced.map(|&production| cfg.productions[production].rule).collect_vec();
        self.inlining(rules, case, "the parser can decide later")
    }

    /// For `e op e`, where the operators have a precedence that the rule `op` hides. Any other fix
    /// would put them all on one level.
    pub(super) fn inline_operators(&mut self, case: Case<'_>) -> Option<Fix> {
        let cfg = &self.tables.cfg;
        let has_level = |symbol: &Symbol| {
            symbol.terminal().is_some_and(|terminal| cfg.terminals[terminal].level.is_some())
        };
        let reduced =
            case.cause.conflicts.iter().map(|conflict| &cfg.productions[conflict.reductions[0]]);
        let used =
            reduced.flat_map(|production| &production.symbols).filter_map(|symbol| symbol.rule());
        let operators = used
            .filter(|&rule| {
                cfg.bodies(rule).all(|body| {
                    !body.is_empty() && body.iter().all(|symbol| symbol.terminal().is_some())
                })
            })
            .filter(|&rule| cfg.bodies(rule).any(|body| body.iter().any(has_level)));
        self.inlining(operators.collect_vec(), case, "the precedence of its operators applies")
    }

    fn inlining(&mut self, rules: Vec<RuleId>, case: Case<'_>, effect: &str) -> Option<Fix> {
        let cfg = &self.tables.cfg;
        let written = rules.into_iter().filter(|&rule| cfg.rules[rule].kind == RuleKind::Written);
        let rules = IdSet::<RuleId>::of(cfg.rules.len(), written);
        if !(1..=MOST_EDITS).contains(&rules.len()) {
            return None;
        }
        let mut changed = self.cfg.clone();
        changed.inline_rules(&rules).ok()?;
        let trial = self.trial(&changed, case)?;
        let names = rules.iter().map(|rule| format!("`rule {}`", cfg.rules[rule].name));
        let help = format!("put `#[inline]` before {}, so that {effect}", join_with("and", names));
        Some(self.offer(help, case, trial))
    }

    /// For `atom: "@" expr` under layers of operators: `"@" atom`.
    pub(super) fn tighten(&mut self, case: Case<'_>) -> Option<Fix> {
        let alternative = self.tables.cfg.alternative_of(case.cause.conflicts[0].reductions[0]);
        let mut changed = self.cfg.clone();
        let production =
            changed.productions.ids().find(|&id| changed.alternative_of(id) == alternative)?;
        let production = &mut changed.productions[production];
        let own = Symbol::Rule(production.rule);
        let loose = std::mem::replace(production.symbols.last_mut()?, own);
        let symbols = production.symbols.clone();
        // The rule may have no other way to end.
        let productive = |cfg| Usefulness::new(cfg).productive;
        if loose == own || symbols.len() == 1 || productive(&changed) != productive(self.cfg) {
            return None;
        }
        let trial = self.trial(&changed, case)?;
        let help = format!(
            "write `{}`, so that it takes no more than one `{}`",
            changed.spell(&symbols),
            changed.name(own)
        );
        Some(self.offer(help, case, trial))
    }
}
