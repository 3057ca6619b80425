//! Fixes for conflicts. Each is tried on a copy of the grammar, and offered only if it works.

mod precedence;

use super::causes::Cause;
use crate::cfg::{
    AlternativeId, Cfg, ProductionId, RuleId, RuleKind, Symbol, TerminalId, Usefulness,
};
use crate::lr::{Decision, Owners};
use crate::options::{Algorithm, Construction, Notation, TableOptions};
use crate::tables::Tables;
use crate::util::{FastSet, IdSet, join_with};

/// The most productions that all trial builds together may have. A few builds are always made.
const BUDGET: usize = 20_000;
const LEAST_BUILDS: usize = 4;
/// A fix that asks for more changes than this is no help.
const MOST_EDITS: usize = 3;

/// What identifies a conflict across builds: its look-ahead and the alternatives that it reduces.
type Signature = (TerminalId, Vec<AlternativeId>);

fn signature(tables: &Tables, conflict: &Decision) -> Signature {
    let mut alternatives: Vec<_> = conflict
        .reductions
        .iter()
        .map(|&production| tables.cfg.alternative_of(production))
        .collect();
    alternatives.sort_unstable();
    (conflict.terminal, alternatives)
}

fn signatures(tables: &Tables) -> FastSet<Signature> {
    tables.lr.conflicts().map(|conflict| signature(tables, conflict)).collect()
}

pub(super) struct Fixer<'a> {
    /// The grammar before anything was written out.
    cfg: &'a Cfg,
    tables: &'a Tables,
    options: TableOptions,
    known: FastSet<Signature>,
    builds_left: usize,
    /// The conflicts of each stronger construction that has been tried.
    stronger: Vec<(Construction, Option<FastSet<Signature>>)>,
}

impl<'a> Fixer<'a> {
    pub(super) fn new(cfg: &'a Cfg, tables: &'a Tables, options: &TableOptions) -> Self {
        let builds_left = (BUDGET / cfg.productions.len().max(tables.cfg.productions.len()))
            .clamp(LEAST_BUILDS, 100);
        Self {
            cfg,
            tables,
            options: *options,
            known: signatures(tables),
            builds_left,
            stronger: Vec::new(),
        }
    }

    /// The fixes that remove `cause`. Only where the grammar `is_ambiguous` may one drop a reading.
    pub(super) fn fixes(&mut self, cause: &Cause<'_>, is_ambiguous: bool) -> Vec<String> {
        let is_macro = self.options.notation == Notation::Macro;
        let mut fixes = Vec::new();
        if !is_ambiguous {
            fixes.extend(self.algorithm(cause));
            fixes.extend(is_macro.then(|| self.inline(cause)).flatten());
        } else if let Some(inline) = is_macro.then(|| self.inline_operators(cause)).flatten() {
            fixes.push(inline);
        } else {
            let is_about_operators = self.is_about_operators(cause);
            let preference =
                (is_macro && !is_about_operators).then(|| self.prefer(cause)).flatten();
            // Precedence that only ends a repetition works, but is no way to say what is meant.
            let is_roundabout = preference.is_some() && self.reduces_only_helpers(cause);
            if self.options.notation != Notation::Bnf && !is_roundabout {
                fixes.extend(self.precedence(cause));
            }
            fixes.extend(preference);
            if is_macro && is_about_operators && fixes.is_empty() {
                fixes.extend(self.prefer(cause));
            }
            fixes.extend(
                (fixes.is_empty() && cause.is_open_end).then(|| self.tighten(cause)).flatten(),
            );
        }
        fixes
    }

    fn build(&mut self, cfg: &Cfg, algorithm: Algorithm) -> Option<Tables> {
        self.builds_left = self.builds_left.checked_sub(1)?;
        Tables::new(cfg, &TableOptions { algorithm, ..self.options }).ok()
    }

    fn is_gone(&self, cause: &Cause<'_>, left: &FastSet<Signature>) -> bool {
        left.is_subset(&self.known)
            && cause
                .conflicts
                .iter()
                .all(|conflict| !left.contains(&signature(self.tables, conflict)))
    }

    /// Whether `changed` lacks the conflicts of `cause`, and has no new one.
    fn works(&mut self, changed: &Cfg, cause: &Cause<'_>) -> bool {
        self.build(changed, self.options.algorithm).is_some_and(|tables| {
            self.is_gone(cause, &signatures(&tables))
                && tables.ll_conflicts.len() < self.tables.ll_conflicts.len().max(1)
        })
    }

    fn algorithm(&mut self, cause: &Cause<'_>) -> Option<String> {
        let Algorithm::Lr(current) = self.options.algorithm else { return None };
        // SLR(1) is never advised, as LALR(1) takes more in as many states.
        let better = [Construction::Lalr1, Construction::Ielr1]
            .into_iter()
            .filter(|&better| better > current)
            .enumerate()
            .find(|&(index, better)| {
                if self.stronger.len() == index {
                    let left = self
                        .build(self.cfg, Algorithm::Lr(better))
                        .map(|tables| signatures(&tables));
                    self.stronger.push((better, left));
                }
                let is_left = |left: &FastSet<_>| {
                    cause
                        .conflicts
                        .iter()
                        .any(|conflict| left.contains(&signature(self.tables, conflict)))
                };
                self.stronger[index].1.as_ref().is_some_and(|left| !is_left(left))
            })?;
        Some(format!(
            "`{}` removes this conflict: {}",
            better.1.name(),
            how_to_choose(Algorithm::Lr(better.1), self.options.notation)
        ))
    }

    fn inline(&mut self, cause: &Cause<'_>) -> Option<String> {
        let cfg = &self.tables.cfg;
        let reduced = cause.conflicts.iter().flat_map(|conflict| &conflict.reductions);
        let rules = reduced.map(|&production| cfg.productions[production].rule).collect();
        self.inlining(rules, cause, "the parser can decide later")
    }

    /// For `e op e`, where the operators have a precedence that the rule `op` hides. Any other fix
    /// would put them all on one level.
    fn inline_operators(&mut self, cause: &Cause<'_>) -> Option<String> {
        let cfg = &self.tables.cfg;
        let has_level = |symbol: &Symbol| {
            symbol.terminal().is_some_and(|terminal| cfg.terminals[terminal].level.is_some())
        };
        let reduced =
            cause.conflicts.iter().map(|conflict| &cfg.productions[conflict.reductions[0]]);
        let used =
            reduced.flat_map(|production| &production.symbols).filter_map(|symbol| symbol.rule());
        let operators = used
            .filter(|&rule| {
                cfg.bodies(rule).all(|body| {
                    !body.is_empty() && body.iter().all(|symbol| symbol.terminal().is_some())
                })
            })
            .filter(|&rule| cfg.bodies(rule).any(|body| body.iter().any(has_level)));
        self.inlining(operators.collect(), cause, "the precedence of its operators applies")
    }

    fn inlining(&mut self, rules: Vec<RuleId>, cause: &Cause<'_>, effect: &str) -> Option<String> {
        let cfg = &self.tables.cfg;
        let written = rules.into_iter().filter(|&rule| cfg.rules[rule].kind == RuleKind::Written);
        let rules = IdSet::<RuleId>::of(cfg.rules.len(), written);
        if !(1..=MOST_EDITS).contains(&rules.len()) {
            return None;
        }
        let mut changed = self.cfg.clone();
        let works = changed.inline_rules(&rules).is_ok() && self.works(&changed, cause);
        let names = rules.iter().map(|rule| format!("`rule {}`", cfg.rules[rule].name));
        works.then(|| {
            format!("put `#[inline]` before {}, so that {effect}", join_with("and", names))
        })
    }

    fn prefer(&mut self, cause: &Cause<'_>) -> Option<String> {
        let (cfg, automaton) = (&self.tables.cfg, &self.tables.lr.automaton);
        let owners = Owners::new(cfg, automaton);
        let winners = cause.conflicts.iter().flat_map(|conflict| match conflict.shifts {
            true => {
                let kernel = &automaton.states[conflict.state].kernel;
                let going_on =
                    owners.continuing(&self.tables.sets, conflict.state, conflict.terminal);
                // Where the rule to reduce could shift itself, that is the plainest place.
                let reduced = cfg.productions[conflict.reductions[0]].rule;
                let mut own = owners.shifting(conflict.state, conflict.terminal);
                own.retain(|&item| automaton.items.rule(cfg, item) == reduced);
                let outer =
                    going_on.into_iter().filter(|item| own.is_empty() && kernel.contains(item));
                owners.alternatives(conflict.state, outer.chain(own.iter().copied()))
            }
            false => owners
                .alternatives(conflict.state, [automaton.items.last(cfg, conflict.reductions[0])]),
        });
        let winners = IdSet::<AlternativeId>::of(cfg.alternatives.len(), winners);
        let mut changed = self.cfg.clone();
        winners.iter().for_each(|winner| changed.alternatives[winner].attributes.preferred = true);
        let works = (1..=MOST_EDITS).contains(&winners.len()) && self.works(&changed, cause);
        let texts = winners.iter().map(|winner| self.place_of(winner));
        let conflict = cause.conflicts[0];
        let rival = conflict.reductions.get(1).map(|&rival| automaton.items.last(cfg, rival));
        let effect = if conflict.shifts {
            "to always shift"
        } else if owners
            .alternatives(conflict.state, rival)
            .iter()
            .any(|&rival| winners.contains(rival))
        {
            // Both readings are of one alternative, so its greed decides and not their order.
            "to let the earlier part take all that it can"
        } else {
            "to always take the first reading"
        };
        works.then(|| format!("{effect}, put `#[prefer]` before {}", join_with("and", texts)))
    }

    /// For `atom: "@" expr` under layers of operators: `"@" atom`.
    fn tighten(&mut self, cause: &Cause<'_>) -> Option<String> {
        let alternative = self.tables.cfg.alternative_of(cause.conflicts[0].reductions[0]);
        let mut changed = self.cfg.clone();
        let production =
            changed.productions.ids().find(|&id| changed.alternative_of(id) == alternative)?;
        let production = &mut changed.productions[production];
        let own = Symbol::Rule(production.rule);
        let loose = std::mem::replace(production.symbols.last_mut()?, own);
        let symbols = production.symbols.clone();
        // The rule may have no other way to end.
        let productive = |cfg| Usefulness::new(cfg).productive;
        let works = loose != own
            && symbols.len() > 1
            && productive(&changed) == productive(self.cfg)
            && self.works(&changed, cause);
        works.then(|| {
            format!(
                "write `{}`, so that it takes no more than one `{}`",
                changed.spell(&symbols),
                changed.name(own)
            )
        })
    }

    /// An alternative as it stands in the grammar, and its rule.
    fn place_of(&self, alternative: AlternativeId) -> String {
        let alternative = &self.cfg.alternatives[alternative];
        let empty = if self.options.notation == Notation::Yacc { "%empty" } else { "()" };
        let symbols = if alternative.symbols.is_empty() {
            empty.into()
        } else {
            self.cfg.spell(&alternative.symbols)
        };
        format!("`{symbols}` in `{}`", self.cfg.rules[alternative.rule].name)
    }

    fn last_terminal(&self, production: ProductionId) -> Option<TerminalId> {
        self.tables.cfg.productions[production]
            .symbols
            .iter()
            .rev()
            .find_map(|symbol| symbol.terminal())
    }

    fn is_about_operators(&self, cause: &Cause<'_>) -> bool {
        let terminals = cause.terminals();
        cause.conflicts.iter().any(|conflict| {
            self.last_terminal(conflict.reductions[0]).is_some_and(|last| terminals.contains(&last))
        })
    }

    fn reduces_only_helpers(&self, cause: &Cause<'_>) -> bool {
        let cfg = &self.tables.cfg;
        let mut reduced = cause.conflicts.iter().flat_map(|conflict| &conflict.reductions);
        reduced
            .all(|&production| cfg.rules[cfg.productions[production].rule].kind.helper().is_some())
    }
}

/// What to write to have `algorithm`.
pub(super) fn how_to_choose(algorithm: Algorithm, notation: Notation) -> String {
    match (notation, algorithm) {
        (Notation::Macro, _) => format!("start the grammar with `#![algorithm({algorithm})]`"),
        (Notation::Yacc, Algorithm::Lr(Construction::Ielr1)) => "add `%define lr.type ielr`".into(),
        _ => format!("use `--algorithm {}`", algorithm.to_string().replace(['(', ')'], "")),
    }
}
