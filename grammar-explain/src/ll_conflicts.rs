//! The errors for the conflicts of an LL table.

use super::Explainer;
use super::causes;
use super::fixes::{Case, Fixer, how_to_choose};
use super::lr_conflicts::{MAX_ERRORS, note_the_rest};
use super::{LlConflict, LlExplainer};
use crate::cfg::{Cfg, TerminalId};
use crate::diagnostic::{Diagnostic, Problem};
use crate::ll::{Cell, Lookahead, Parser};
use crate::options::{Algorithm, Construction, TableOptions};
use crate::tables::Tables;
use crate::util::{CollectVec, FastMap, Interner, join_with};

/// The most look-ahead that is tried as a fix.
const MOST_ADVISED: usize = 4;

impl LlExplainer<'_> {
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
        let causes = causes::group(tables, &tables.lr.conflicts().collect_vec());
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
            let case = Case { cause, conflict: decision, example: &example };
            error.help.extend(self.fixer.fixes(case, None));
        }
        if error.help.is_empty() {
            error
                .help
                .push("rewrite the rules so that the next token tells the two ways apart".into());
        }
    }
}
