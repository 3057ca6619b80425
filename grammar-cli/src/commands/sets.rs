//! `grammar sets`.

use crate::Failure;
use crate::output::Output;
use crate::read::Source;
use grammar_core::cfg::{Cfg, RuleId, Sets, TerminalSet, Usefulness};
use serde_json::{Map, Value, json};

/// The names in `set`, with the end of input last.
pub(super) fn names<'c>(cfg: &'c Cfg, set: &TerminalSet) -> Vec<&'c str> {
    crate::views::columns(cfg)
        .filter(|&terminal| set.contains(terminal))
        .map(|terminal| &*cfg.terminals[terminal].name)
        .collect()
}

pub(super) fn run(source: &Source, output: &mut Output) -> Result<(), Failure> {
    let cfg = source.written()?;
    let (sets, Usefulness { productive, reachable }) = (Sets::new(cfg), Usefulness::new(cfg));
    let rules = || crate::views::written_rules(cfg);
    let those = |test: &dyn Fn(RuleId) -> bool| {
        rules().filter(|&rule| test(rule)).map(|rule| &*cfg.rules[rule].name).collect::<Vec<_>>()
    };
    let unproductive = those(&|rule| !productive.contains(rule));
    let unreachable = those(&|rule| productive.contains(rule) && !reachable.contains(rule));
    if output.is_json {
        let each = |sets: &grammar_core::util::IdVec<RuleId, TerminalSet>| -> Map<String, Value> {
            rules()
                .map(|rule| (cfg.rules[rule].name.clone(), names(cfg, &sets[rule]).into()))
                .collect()
        };
        let (nullable, useless) =
            (those(&|rule| sets.nullable.contains(rule)), those(&|rule| !reachable.contains(rule)));
        return output.json(&json!({
            "nullable": nullable, "first": each(&sets.first), "follow": each(&sets.follow),
            "useless": useless, "unproductive": unproductive, "unreachable": unreachable,
        }));
    }
    let row = |rule| {
        let nullable = if sets.nullable.contains(rule) { "yes" } else { "no" };
        vec![
            cfg.rules[rule].name.clone(),
            nullable.into(),
            names(cfg, &sets.first[rule]).join(" "),
            names(cfg, &sets.follow[rule]).join(" "),
        ]
    };
    let heading = ["rule", "nullable", "FIRST", "FOLLOW"].map(String::from).to_vec();
    output.table(&[heading].into_iter().chain(rules().map(row)).collect::<Vec<_>>())?;
    for (kind, names) in [("unproductive", unproductive), ("unreachable", unreachable)]
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
    {
        output.line(format!("\n{kind}: {}", names.join(" ")))?;
    }
    Ok(())
}
