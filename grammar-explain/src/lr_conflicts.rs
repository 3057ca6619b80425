//! The errors for the conflicts of an LR table.

use super::Choice;
use super::causes::{self, Cause};
use super::draw::Drawing;
use super::fixes::{Case, Fixer};
use super::{Counterexample, Explainer};
use crate::cfg::{AlternativeId, Cfg, RuleKind};
use crate::diagnostic::{Diagnostic, Problem};
use crate::lr::Decision;
use crate::options::TableOptions;
use crate::tables::Tables;
use crate::util::{CollectVec, join_with};

/// The most errors given for conflicts. The last says how many more there are.
pub(super) const MAX_ERRORS: usize = 50;

impl Explainer<'_> {
    /// The user's alternative that `choice` is part of.
    fn owner(&self, conflict: &Decision, choice: Choice) -> AlternativeId {
        let productions = self.owners.productions(conflict.state, [self.backwards.item(choice)]);
        self.backwards.cfg.alternative_of(productions[0])
    }

    /// What `choice` does, in terms of the user's alternative.
    fn heading(&self, conflict: &Decision, choice: Choice) -> String {
        let cfg = self.backwards.cfg;
        let text = cfg.spell_alternative(self.owner(conflict, choice));
        let Choice::Reduce(production) = choice else {
            return format!("shift {}, for `{text}`", cfg.terminal_name(conflict.terminal));
        };
        match &cfg.rules[cfg.productions[production].rule] {
            rule if rule.kind.helper().is_none() => format!("reduce `{text}`"),
            rule if text.contains(&rule.name) => format!("reduce the `{}` in `{text}`", rule.name),
            // The `x+` inside an `x*` has a name that the user never wrote.
            _ => format!("reduce part of `{text}`"),
        }
    }

    /// The paragraphs that show `example`.
    pub(super) fn details(&self, conflict: &Decision, example: &Counterexample) -> Vec<String> {
        let cfg = self.backwards.cfg;
        let lookahead = cfg.terminal_name(conflict.terminal);
        let prefixes = example.readings.each_ref().map(|reading| {
            let (symbols, dot) = reading.derivation.example(cfg);
            symbols[..dot].to_vec()
        });
        let [first, second] = [0, 1].map(|side| {
            let rule = &cfg.rules[example.readings[side].derivation.rule(cfg)];
            match &prefixes[side][..] {
                [] if rule.kind == RuleKind::Accept => "at the start".into(),
                [] => format!("at the start of `{}`", rule.name),
                symbols => format!("after `{}`", cfg.spell(symbols)),
            }
        });
        let place = if first == second { first } else { format!("{first} and {second}") };
        let place = place[..1].to_uppercase() + &place[1..];
        let mut details = vec![if example.is_unifying {
            format!("{place}, with {lookahead} next, the same input can be read in two ways.")
        } else if example.is_from_merging {
            format!("{place} the parser is in one state, so it cannot tell these apart.")
        } else {
            format!(
                "{place}, with {lookahead} next, the parser must choose before it has seen enough."
            )
        }];
        let drawings =
            Drawing::pair(cfg, example.readings.each_ref().map(|reading| &reading.derivation));
        let mut headings =
            example.readings.each_ref().map(|reading| self.heading(conflict, reading.choice));
        if headings[0] == headings[1] {
            headings[1] = "or the same, with the input divided in another way".into();
        }
        for ((reading, heading), drawing) in example.readings.iter().zip(headings).zip(drawings) {
            let doubt = if reading.is_real {
                String::new()
            } else {
                format!(", though {lookahead} cannot follow it here")
            };
            details.push(format!("  {heading}{doubt}:\n{}", drawing.text(6)));
        }
        details
    }

    /// Whether every alternative in `conflict` is a plain list of symbols, as `expect` requires.
    fn is_plain(&self, conflict: &Decision) -> bool {
        let cfg = self.backwards.cfg;
        let mut items = if conflict.shifts {
            self.owners.shifting(conflict.state, conflict.terminal)
        } else {
            Vec::new()
        };
        items.extend(
            conflict
                .reductions
                .iter()
                .map(|&production| self.backwards.item(Choice::Reduce(production))),
        );
        let symbols = self
            .owners
            .alternatives(conflict.state, items)
            .into_iter()
            .flat_map(|id| &cfg.alternatives[id].symbols);
        symbols
            .filter_map(|symbol| symbol.rule())
            .all(|rule| cfg.rules[rule].kind.helper().is_none())
    }

    fn error(&mut self, cause: &Cause<'_>, fixer: &mut Fixer<'_>) -> Diagnostic {
        let cfg = self.backwards.cfg;
        // Merging is to blame only if it explains every conflict of the cause.
        let conflict = self.backwards.first_not_from_merging(&cause.conflicts);
        let conflict = conflict.unwrap_or(cause.conflicts[0]);
        let example = self.explain(conflict);
        let [first, second] = example
            .readings
            .each_ref()
            .map(|reading| cfg.alternatives[self.owner(conflict, reading.choice)].location);
        let lookahead = join_with(
            "and",
            cause.terminals().into_iter().map(|terminal| cfg.terminal_name(terminal)),
        );
        let summary = if example.is_unifying { ": the grammar is ambiguous" } else { "" };
        let mut error =
            Problem::Conflict { kind: conflict.kind(), lookahead, summary: summary.into() }
                .at(first);
        if !cause.is_open_end || cause.conflicts.len() == 1 {
            let other = if conflict.shifts {
                "the alternative that would shift"
            } else {
                "the other alternative that could be reduced"
            };
            error = error.also(second, other);
        }
        error.details = self.details(conflict, &example);
        let mut others = cause
            .conflicts
            .iter()
            .map(|other| self.owner(other, Choice::Reduce(other.reductions[0])))
            .collect_vec();
        others.dedup();
        if others.len() > 1 && cause.is_open_end {
            let texts =
                others[1..].iter().map(|&other| format!("`{}`", cfg.spell_alternative(other)));
            error.details.push(format!(
                "For the same reason it cannot tell when to reduce {}.",
                join_with("or", texts)
            ));
        }
        let last_resort = if example.is_unifying {
            "rewrite the rules so that only one of the readings is possible"
        } else {
            "write what both readings start with as one rule, so that the choice comes later"
        };
        error.help = fixer.fixes(Case { cause, conflict, example: &example }, Some(last_resort));
        error
    }
}

/// An error for each cause of conflicts that `expect` does not cover.
pub(super) fn errors(cfg: &Cfg, tables: &Tables, options: &TableOptions) -> Vec<Diagnostic> {
    let mut conflicts: Vec<&Decision> = tables.lr.conflicts().collect_vec();
    if conflicts.is_empty() {
        return Vec::new();
    }
    let mut explainer = Explainer::new(tables);
    let is_expected = tables.has_expected_conflicts(options);
    conflicts.retain(|conflict| !is_expected || !explainer.is_plain(conflict));
    // Duplicates have an error of their own, which says more than two equal trees would.
    let written = |production| {
        let alternative = &cfg.alternatives[tables.cfg.alternative_of(production)];
        (alternative.rule, &alternative.symbols)
    };
    conflicts.retain(|conflict| match conflict.reductions[..] {
        [a, b, ..] if !conflict.shifts => {
            tables.cfg.alternative_of(a) == tables.cfg.alternative_of(b) || written(a) != written(b)
        }
        _ => true,
    });
    let mut fixer = Fixer::new(cfg, tables, options);
    let causes = causes::group(tables, &conflicts);
    let mut errors = causes
        .iter()
        .take(MAX_ERRORS)
        .map(|cause| explainer.error(cause, &mut fixer))
        .collect_vec();
    if is_expected {
        let note = "`expect` covers only plain alternatives, with no `?`, repetition or group.";
        errors.iter_mut().for_each(|error| error.details.push(note.into()));
    }
    note_the_rest(&mut errors, causes.len());
    errors
}

pub(super) fn note_the_rest(errors: &mut [Diagnostic], causes: usize) {
    if let Some(last) = errors.last_mut().filter(|_| causes > MAX_ERRORS) {
        last.details
            .push(format!("Conflicts with {} more causes are not shown.", causes - MAX_ERRORS));
    }
}
