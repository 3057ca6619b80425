//! `grammar check`.

use super::{counted, table};
use crate::Failure;
use crate::arguments::TableArguments;
use crate::output::Output;
use crate::progress::{with_bar, with_progress};
use crate::read::Source;
use grammar_core::cfg::{Cfg, Symbol, TerminalId};
use grammar_core::explain::{self, Difference, Explainer, LlExplainer};
use grammar_core::options::Algorithm;
use grammar_core::tables::Tables;
use grammar_core::{pack, transform};
use serde_json::{Value, json};

pub(super) fn run(
    arguments: &TableArguments,
    compare_lr1: bool,
    output: &mut Output,
) -> Result<(), Failure> {
    let (mut has_errors, mut blocks, mut diagnostics) = (false, Vec::new(), Vec::new());
    for mut source in arguments.file.all()? {
        let tables = with_progress("building tables", || source.check(arguments.algorithm));
        let compared = tables
            .as_ref()
            .filter(|_| compare_lr1)
            .map(|tables| explain::compare_with_lr1(&tables.cfg, source.options.notation));
        let differences = compared
            .and_then(|compared| compared.map_err(|error| source.diagnostics.push(error)).ok());
        source
            .diagnostics
            .extend(differences.iter().flatten().map(|difference| difference.diagnostic.clone()));
        has_errors |= source.has_errors();
        if output.is_json {
            blocks.push(to_json(&source, tables.as_ref(), differences.as_deref()));
            diagnostics.extend(source.diagnostics_json());
            continue;
        }
        source.draw(&source.diagnostics);
        // After other errors, a summary of sound tables would read like a pass.
        if let Some(tables) =
            tables.filter(|tables| !source.has_errors() || !tables.is_free_of_conflicts())
        {
            output.line(summary(&source, &tables, differences.as_deref()))?;
        }
    }
    if let Some(mut value) = blocks.first().cloned() {
        value["diagnostics"] = diagnostics.into();
        if blocks.len() > 1 {
            value["blocks"] = blocks.into();
        }
        output.json(&value)?;
    }
    if has_errors { Err(Failure::Reported) } else { Ok(()) }
}

pub(super) fn productions(cfg: &Cfg) -> usize {
    cfg.productions.len() - cfg.entries.len()
}

pub(super) fn summary(
    source: &Source,
    tables: &Tables,
    differences: Option<&[Difference]>,
) -> String {
    let mut parts =
        vec![source.options.algorithm.to_string(), counted(productions(&tables.cfg), "production")];
    let counts = tables.lr.counts();
    let kinds = match tables.ll {
        Some(_) => vec![(tables.ll_conflicts.len(), "conflict")],
        None => vec![
            (counts.shift_reduce, "shift/reduce conflict"),
            (counts.reduce_reduce, "reduce/reduce conflict"),
        ],
    };
    parts.extend(
        tables.ll.is_none().then(|| counted(tables.lr.states(&tables.cfg).count(), "state")),
    );
    parts.extend(
        kinds.into_iter().filter(|&(count, _)| count > 0).map(|(count, kind)| counted(count, kind)),
    );
    if source.has_errors() {
        parts.extend(tables.is_free_of_conflicts().then(|| "with errors".into()));
    } else if is_transformed(source, tables) {
        parts.push("no conflicts once transformed".into());
    } else if tables.is_free_of_conflicts() {
        parts.push("no conflicts".into());
    } else if tables.has_expected_conflicts(&source.options) {
        parts.push("as expected".into());
    }
    parts.extend(differences.map(|differences| {
        format!("{} from LR(1)", counted(differences.len(), "silent difference"))
    }));
    format!("{}: {}", source.name, parts.join(", "))
}

/// Whether the grammar is LL only because it is rewritten, or its precedence is followed.
fn is_transformed(source: &Source, tables: &Tables) -> bool {
    let Algorithm::Ll(most) = source.options.algorithm else { return false };
    let written = source.cfg.as_ref().map(transform::remove_useless);
    tables.is_free_of_conflicts() && written.is_some_and(|cfg| !table::fits_as_written(&cfg, most))
}

fn names(cfg: &Cfg, symbols: &[Symbol]) -> Vec<String> {
    let shown = symbols.iter().filter(|&&symbol| symbol != Symbol::Terminal(TerminalId::END));
    shown.map(|&symbol| cfg.name(symbol).into()).collect()
}

/// What is not known for lack of tables is null.
fn to_json(source: &Source, tables: Option<&Tables>, differences: Option<&[Difference]>) -> Value {
    let counts = tables
        .map(|tables| if tables.ll.is_some() { Default::default() } else { tables.lr.counts() });
    let mut value = json!({
        "algorithm": source.options.algorithm.to_string(),
        "productions": tables.map(|tables| productions(&tables.cfg)),
        "states": tables.map(|tables| if tables.ll.is_some() { 0 } else { tables.lr.states(&tables.cfg).count() }),
        "shift_reduce": counts.map(|counts| counts.shift_reduce),
        "reduce_reduce": counts.map(|counts| counts.reduce_reduce),
        "table_bytes": tables.and_then(|tables| pack::parser(tables, pack::Purpose::Full).ok()).map(|table| table.size()),
        "transformed": tables.map(|tables| is_transformed(source, tables)),
        "conflicts": tables.map(conflicts).unwrap_or_default(),
        "diagnostics": source.diagnostics_json(),
    });
    if let (Some(Tables { cfg, .. }), Some(differences)) = (tables, differences) {
        let each = differences.iter().map(|Difference { prefix, terminal, actions: [lalr, exact], .. }| {
            json!({"lookahead": cfg.terminals[*terminal].name, "prefix": names(cfg, prefix), "lalr1": lalr, "lr1": exact})
        });
        value["differences"] = each.collect();
    }
    value
}

fn conflicts(tables: &Tables) -> Vec<Value> {
    let cfg = &tables.cfg;
    let conflict = |kind: &str,
                    terminal: TerminalId,
                    unifying: bool,
                    [example, other]: [&[Symbol]; 2],
                    dot: usize| {
        let (lookahead, other) =
            (&cfg.terminals[terminal].name, (!unifying).then(|| names(cfg, other)));
        json!({"kind": kind, "lookahead": lookahead, "unifying": unifying, "example": names(cfg, example), "dot": dot, "other_example": other})
    };
    if let Some(parser) = &tables.ll {
        let explainer = LlExplainer::new(cfg, parser);
        let each = with_bar("finding examples", tables.ll_conflicts.iter()).map(|cell| {
            let found = explainer.explain(cell);
            let [first, second] =
                found.ways.each_ref().map(|way| [&found.prefix[..], &way.1].concat());
            conflict(found.kind, cell.terminal, false, [&first, &second], found.prefix.len())
        });
        return each.collect();
    }
    let mut explainer = Explainer::new(tables);
    let each = with_bar("finding examples", tables.lr.conflicts()).map(|decision| {
        let found = explainer.explain(decision);
        let [(first, dot), (second, _)] =
            found.readings.each_ref().map(|reading| reading.derivation.example(cfg));
        conflict(decision.kind(), decision.terminal, found.is_unifying, [&first, &second], dot)
    });
    each.collect()
}
