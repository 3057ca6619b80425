//! Printing what a parse gave, as text or JSON.

use super::input::Input;
use super::{Found, Outcome, derivation};
use crate::Failure;
use crate::output::{self, Output};
use grammar_core::cfg::Cfg;
use grammar_runtime::__private::{Report, Vocabulary};
use grammar_runtime::{Edit, Span, Tree};
use serde_json::{Value, json};
use std::convert::Infallible;

/// `leftmost` says which derivation to show, if any.
pub(super) fn show(
    outcome: &Outcome<'_>,
    cfg: &Cfg,
    vocabulary: &Vocabulary<'_>,
    input: &Input,
    leftmost: Option<bool>,
    output: &mut Output,
) -> Result<(), Failure> {
    let derivation = outcome
        .tree
        .as_ref()
        .zip(leftmost)
        .map(|(tree, leftmost)| derivation::forms(cfg, tree, leftmost))
        .transpose()?;
    let report = |found| Report::new(found, vocabulary, |never, _| match *never {});
    let trees =
        outcome.readings.as_ref().map_or(outcome.tree.as_slice(), |readings| &readings.trees);
    if output.is_json {
        let step = |row: &Vec<String>| json!({"stack": row[0], "input": row[1], "action": row[2]});
        let mut fields = json!({
            "tree": trees.first().map(Tree::to_string),
            "errors": outcome.errors.iter().map(|found| error_json(cfg, found, &report(found))).collect::<Value>(),
            "trace": outcome.trace.as_ref().map(|trace| trace[1..].iter().map(step).collect::<Value>()),
            "derivation": derivation,
        });
        if let Some(readings) = &outcome.readings {
            fields["readings"] = readings.count.into();
            fields["trees"] = trees.iter().map(Tree::to_string).collect();
        }
        output.json(&fields)?;
    } else {
        if let Some(trace) = &outcome.trace {
            output.table(trace)?;
            output.line("")?;
        }
        if let Some(forms) = derivation {
            forms.iter().enumerate().try_for_each(|(step, form)| {
                output.line(format!("{} {form}", if step == 0 { "  " } else { "=>" }))
            })?;
            output.line("")?;
        }
        trees.iter().try_for_each(|tree| output.line(tree.to_string()))?;
        output.flush()?;
        if let Some(readings) =
            outcome.readings.as_ref().filter(|all| all.count > trees.len() as u64)
        {
            let at_least = if readings.count == u64::MAX { "at least " } else { "" };
            output::note(&format!(
                "these are {} of {at_least}{} trees",
                trees.len(),
                readings.count
            ));
        }
        for rendered in outcome.errors.iter().map(|found| report(found).render(&input.bytes)) {
            output::complain(
                &input
                    .name
                    .as_ref()
                    .map_or(rendered.to_string(), |name| rendered.path(name).to_string()),
            );
        }
    }
    if outcome.errors.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

fn error_json(cfg: &Cfg, found: &Found, report: &Report<'_, Infallible, Infallible>) -> Value {
    let name =
        |terminal: u16| cfg.terminals.get(usize::from(terminal)).map(|terminal| &terminal.name);
    let span = |span: Span| json!({"start": span.start, "end": span.end});
    let edits = found.edits.iter().map(|edit| {
        let (kind, old, new) = match *edit {
            Edit::Insert { terminal, .. } => ("insert", None, Some(terminal)),
            Edit::Replace { old, new, .. } => ("replace", old, Some(new)),
            Edit::Delete { terminal, .. } => ("delete", terminal, None),
            _ => ("swap", None, None),
        };
        json!({"edit": kind, "old": old.and_then(name), "new": new.and_then(name), "span": span(edit.span())})
    });
    json!({
        "message": report.to_string(),
        "span": span(found.fault.span()),
        "found": found.fault.found().and_then(name),
        "expected": grammar_runtime::__private::members(&found.expected).map(name).collect::<Vec<_>>(),
        "repair": edits.collect::<Value>(),
    })
}
