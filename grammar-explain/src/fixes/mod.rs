//! Fixes for conflicts, and the order in which they are offered.
//!
//! A fix is tried on a copy of the grammar. It is offered if the conflict goes and what the user
//! declared still holds. If it is found to lose a sentence, it comes last and shows that sentence.

mod declared;
mod fork;
mod loss;
mod precedence;
mod prefer;
mod rewrite;
mod trial;

use super::Counterexample;
use super::causes::Cause;
use super::routes::{Input, Routes};
use crate::cfg::{AlternativeId, Cfg, ProductionId, TerminalId};
use crate::lr::{Decision, Owners};
use crate::options::{Algorithm, Construction, Notation, TableOptions};
use crate::tables::Tables;
use crate::util::{CollectVec, FastSet, PutInOrder};
use loss::LossFinder;
use trial::{Signature, signatures};

/// The most productions that all trial builds together may have. A few builds are always made.
const BUDGET: usize = 20_000;
const LEAST_BUILDS: usize = 4;
/// A fix that asks for more changes than this is no help.
const MOST_EDITS: usize = 3;

/// What is to be fixed.
#[derive(Clone, Copy)]
pub(super) struct Case<'a> {
    pub(super) cause: &'a Cause<'a>,
    /// The conflict that the message shows.
    pub(super) conflict: &'a Decision,
    pub(super) example: &'a Counterexample,
}

struct Fix {
    /// What to write, and what that gives.
    help: String,
    /// A sentence that the parser would then refuse.
    lost: Option<Input>,
}

fn all_lose(fixes: &[Fix]) -> bool {
    fixes.iter().all(|fix| fix.lost.is_some())
}

pub(super) struct Fixer<'a> {
    /// The grammar before anything was written out.
    cfg: &'a Cfg,
    tables: &'a Tables,
    options: TableOptions,
    owners: Owners<'a>,
    routes: Routes<'a>,
    losses: LossFinder<'a>,
    known: FastSet<Signature>,
    builds_left: usize,
    /// The conflicts of each stronger construction that has been tried.
    stronger: Vec<Option<FastSet<Signature>>>,
}

impl<'a> Fixer<'a> {
    pub(super) fn new(cfg: &'a Cfg, tables: &'a Tables, options: &TableOptions) -> Self {
        let builds_left = (BUDGET / cfg.productions.len().max(tables.cfg.productions.len()))
            .clamp(LEAST_BUILDS, 100);
        Self {
            cfg,
            tables,
            options: *options,
            owners: Owners::new(&tables.cfg, &tables.lr.automaton),
            routes: Routes::new(tables),
            losses: LossFinder::new(tables),
            known: signatures(tables),
            builds_left,
            stronger: Vec::new(),
        }
    }

    /// The help for `case`: what keeps the language, and then what does not. If no change that
    /// was tried keeps it, `last_resort` stands between the two.
    pub(super) fn fixes(&mut self, case: Case<'_>, last_resort: Option<&str>) -> Vec<String> {
        // Only where the grammar is ambiguous may a fix drop a reading.
        let mut fixes =
            if case.example.is_unifying { self.choices(case) } else { self.delays(case) };
        let last_resort = last_resort.filter(|_| all_lose(&fixes));
        fixes.extend(self.fork(case));
        fixes.extend(last_resort.map(|help| Fix { help: help.into(), lost: None }));
        fixes.put_in_order_by(|fix| fix.lost.is_some());
        let texts = fixes.into_iter().map(|fix| match &fix.lost {
            Some(sentence) => format!("{}\n{}", fix.help, self.name_loss(sentence)),
            None => fix.help,
        });
        texts.collect_vec()
    }

    /// The fixes that let the parser know more when it chooses.
    fn delays(&mut self, case: Case<'_>) -> Vec<Fix> {
        let mut fixes = self.algorithm(case.cause).into_iter().collect_vec();
        if self.options.notation == Notation::Macro {
            fixes.extend(self.inline(case));
        }
        fixes
    }

    /// The fixes that choose a reading.
    fn choices(&mut self, case: Case<'_>) -> Vec<Fix> {
        let is_macro = self.options.notation == Notation::Macro;
        if is_macro && let Some(inline) = self.inline_operators(case) {
            return vec![inline];
        }
        let is_about_operators = self.is_about_operators(case.cause);
        let preferences =
            if is_macro && !is_about_operators { self.preferences(case) } else { Vec::new() };
        // Precedence that only ends a repetition works, but is no way to say what is meant.
        let is_roundabout = !preferences.is_empty() && self.reduces_only_helpers(case.cause);
        let mut fixes = Vec::new();
        if (is_macro || self.options.notation == Notation::Yacc) && !is_roundabout {
            fixes.extend(self.precedence(case));
        }
        fixes.extend(preferences);
        if is_macro && is_about_operators && all_lose(&fixes) {
            fixes.extend(self.preferences(case));
        }
        if case.cause.is_open_end && all_lose(&fixes) {
            fixes.extend(self.tighten(case));
        }
        fixes
    }

    /// A stronger construction only drops actions that no sentence needs, so it loses nothing.
    fn algorithm(&mut self, cause: &Cause<'_>) -> Option<Fix> {
        let Algorithm::Lr(current) = self.options.algorithm else { return None };
        // SLR(1) is never advised, as LALR(1) takes more in as many states.
        let advised = [Construction::Lalr1, Construction::Ielr1].into_iter();
        for (index, better) in advised.filter(|&better| better > current).enumerate() {
            let algorithm = Algorithm::Lr(better);
            if self.stronger.len() == index {
                let left = self.build(self.cfg, algorithm).map(|tables| signatures(&tables));
                self.stronger.push(left);
            }
            if self.stronger[index].as_ref().is_some_and(|left| self.is_gone(cause, left)) {
                let how = how_to_choose(algorithm, self.options.notation);
                let help = format!("`{algorithm}` removes this conflict: {how}");
                return Some(Fix { help, lost: None });
            }
        }
        None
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
