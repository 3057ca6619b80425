//! `grammar transform`, and printing textbook notation.

use crate::Failure;
use crate::arguments::TransformArguments;
use crate::output::{self, Output};
use grammar_core::cfg::{Cfg, RuleKind, Symbol};
use grammar_core::diagnostic::Diagnostic;
use grammar_core::transform;
use serde_json::{Map, Value, json};

pub(super) fn run(arguments: &TransformArguments, output: &mut Output) -> Result<(), Failure> {
    type Step = fn(&Cfg) -> Result<Cfg, Diagnostic>;
    let source = arguments.file.one()?;
    let steps: [(bool, Step); 5] = [
        (arguments.useless, |cfg| Ok(transform::remove_useless(cfg))),
        (arguments.epsilon, transform::remove_empty_productions),
        (arguments.left_recursion, transform::remove_left_recursion),
        (arguments.left_factor, |cfg| {
            let (factored, mut stuck) = transform::left_factor(cfg);
            stuck.pop().map_or(Ok(factored), Err)
        }),
        (arguments.useless, |cfg| Ok(transform::remove_useless(cfg))),
    ];
    let mut cfg = source.written()?.clone();
    let has_preferences =
        cfg.alternatives.iter().any(|each| each.attributes.preferred || each.attributes.rank != 0);
    if !cfg.levels.is_empty() || has_preferences {
        output::warning(
            "textbook notation has no precedence or preferences, so the conflicts that they settle are open in this grammar",
        );
    }
    if cfg.entries.len() > 1 {
        output::warning("textbook notation has one start rule, so the other entry points are lost");
    }
    for (_, step) in steps.into_iter().filter(|(is_wanted, _)| *is_wanted) {
        cfg = step(&cfg).map_err(|error| source.refuse(&error))?;
    }
    // A rule with no production would be read back as a terminal, so its uses must go too.
    while let Some(empty) = cfg
        .productions
        .iter()
        .flat_map(|production| &production.symbols)
        .find(|s| s.rule().is_some_and(|rule| cfg.rules[rule].productions.is_empty()))
        .copied()
    {
        cfg.set_productions(
            cfg.productions
                .iter()
                .filter(|production| !production.symbols.contains(&empty))
                .cloned()
                .collect::<Vec<_>>(),
        );
    }
    if cfg.rules[cfg.entries[0].rule].productions.is_empty() {
        return Err(Failure::Fault(format!(
            "`{}` derives no sentence, so no rule is left",
            cfg.rules[cfg.entries[0].rule].name
        )));
    }
    print(&cfg, output)
}

/// Prints the start rule first, and each new rule after the one that it came from.
pub(super) fn print(cfg: &Cfg, output: &mut Output) -> Result<(), Failure> {
    let start = cfg.entries[0].rule;
    let mut rules: Vec<_> = cfg
        .rules
        .ids()
        .filter(|&rule| {
            cfg.rules[rule].kind != RuleKind::Accept && !cfg.rules[rule].productions.is_empty()
        })
        .collect();
    rules.sort_by_key(|&rule| {
        (rule != start, cfg.source_of(rule) != cfg.source_of(start), cfg.source_of(rule))
    });
    // Spaces separate symbols, so none may hold one.
    let word = |symbol: &Symbol| cfg.name(*symbol).replace(char::is_whitespace, "␣");
    let bodies = |rule| cfg.bodies(rule).map(|body| body.iter().map(word).collect::<Vec<_>>());
    if output.is_json {
        let rules: Map<_, _> = rules
            .iter()
            .map(|&rule| (word(&Symbol::Rule(rule)), bodies(rule).collect::<Value>()))
            .collect();
        return output.json(&json!({"start": word(&Symbol::Rule(start)), "rules": rules}));
    }
    rules.into_iter().try_for_each(|rule| {
        let bodies =
            bodies(rule).map(|words| if words.is_empty() { "ε".into() } else { words.join(" ") });
        output.line(format!(
            "{} -> {}",
            word(&Symbol::Rule(rule)),
            bodies.collect::<Vec<_>>().join(" | ")
        ))
    })
}
