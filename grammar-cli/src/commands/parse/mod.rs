//! `grammar parse`.

mod derivation;
mod descent;
mod global;
mod input;
mod trace;

pub(super) use input::{Reader, replayed};

use super::counted;
use crate::Failure;
use crate::arguments::{Method, ParseArguments, Recovery};
use crate::output::{self, Output};
use crate::read::Source;
use crate::views::Grid;
use grammar_core::cfg::{Cfg, Sets};
use grammar_core::guide::Guide;
use grammar_core::interpreter::{AnyTable, Capacity, Interpreter};
use grammar_core::options::Algorithm;
use grammar_core::tables::Tables;
use grammar_runtime::__private::{
    Context, Fault, Patches, Report, Settings, Syntax, TreeBuilder, Vocabulary, survey,
};
use grammar_runtime::{Edit, Span, Tree};
use input::{Input, Word};
use serde_json::{Value, json};
use std::convert::Infallible;

/// A set with room for the terminals of any grammar.
pub(super) type Set = [u8; 1_280];

/// One error in the input.
struct Found {
    fault: Fault<Infallible, Infallible>,
    expected: Set,
    context: Context,
    edits: Vec<Edit<u16>>,
}

/// All that a parse gives.
#[derive(Default)]
struct Outcome<'a> {
    tree: Option<Tree<'a, u16, [u8]>>,
    errors: Vec<Found>,
    trace: Option<Grid>,
}

pub(super) fn run(arguments: &ParseArguments, output: &mut Output) -> Result<(), Failure> {
    let algorithm = arguments.algorithm.and_then(|method| {
        if let Method::Tables(algorithm) = method { Some(algorithm) } else { None }
    });
    let mut source = arguments.file.one()?.under(algorithm);
    let reader = Reader::new(&source)?;
    let input = reader.read(arguments)?;
    let entry = entry(source.written()?, arguments.start.as_deref())?;
    if let Some(method @ (Method::Descent | Method::Backtrack)) = arguments.algorithm {
        return descend(&source, method, entry, &input, arguments, output);
    }
    let mut tables = runnable_tables(&source)?;
    if source.block().is_some_and(|block| !block.surface.hints.is_empty())
        && tables.is_free_of_conflicts()
    {
        tables = source.check(None).unwrap_or(tables);
    }
    let interpreter =
        Interpreter::new(&tables, source.block()).map_err(|error| source.refuse(&error))?;
    interpreter.view(|syntax| {
        let mut outcome = match arguments.recovery {
            Some(Recovery::Global) => global::repair(&tables.cfg, syntax, entry, &input)?,
            recovery => drive(syntax, entry, &input, &input.words, recovery),
        };
        outcome.trace = match (&tables.ll, arguments.trace) {
            (_, false) => None,
            (Some(parser), true) => Some(descent::table_trace(parser, entry, &input)?),
            (None, true) => Some(trace::shifts_and_reductions(&tables, syntax, entry, &input)?),
        };
        show(
            &outcome,
            &tables.cfg,
            syntax.vocabulary,
            &input,
            arguments.derivation.then_some(tables.ll.is_some()),
            output,
        )
    })
}

fn entry(cfg: &Cfg, wanted: Option<&str>) -> Result<usize, Failure> {
    let names: Vec<_> = cfg.entries.iter().map(|entry| &*cfg.rules[entry.rule].name).collect();
    let found = wanted.map_or(Some(0), |wanted| names.iter().position(|&name| name == wanted));
    found.ok_or_else(|| {
        Failure::Usage(format!(
            "`{}` is no entry point; the grammar has {}",
            wanted.unwrap_or_default(),
            names.join(", ")
        ))
    })
}

/// Tables that every input gets through. Conflicts are settled as yacc does, or by the first choice.
pub(super) fn runnable_tables(source: &Source) -> Result<Tables, Failure> {
    if source.cfg.as_ref().is_some_and(|cfg| !cfg.cycles().is_empty()) {
        return Err(source.give_up());
    }
    let mut tables = source.tables()?;
    if let Some(parser) = &mut tables.ll {
        for conflict in &tables.ll_conflicts {
            parser.table.rows[conflict.rule]
                .iter_mut()
                .filter(|cell| cell.terminal == conflict.terminal)
                .for_each(|cell| cell.productions.truncate(1));
        }
    }
    let is_expected = tables.ll.is_none()
        && source.options.expect.is_some_and(|(counts, _)| counts == tables.lr.counts());
    if !tables.is_free_of_conflicts() && !is_expected {
        let how = if let Algorithm::Ll(_) = source.options.algorithm {
            "the first alternative wins"
        } else {
            "a shift wins, or else the earlier rule"
        };
        output::warning(&format!(
            "the grammar has conflicts, in which {how}; `grammar check` explains them"
        ));
    }
    Ok(tables)
}

/// Runs the runtime's own recovery over `words`, which without `recovery` stops at the first error.
fn drive<'a>(
    syntax: &Syntax<'a, AnyTable<'_>>,
    entry: usize,
    input: &'a Input,
    words: &[Word],
    recovery: Option<Recovery>,
) -> Outcome<'a> {
    let settings = Settings {
        max_errors: if recovery.is_some() { Settings::new(entry).max_errors } else { 1 },
        uses_error_symbol: recovery == Some(Recovery::Error),
        repairs: recovery == Some(Recovery::Repair),
        swaps: false,
        ..Settings::new(entry)
    };
    let mut errors = Vec::new();
    let patches: Patches<Capacity> = survey(syntax, settings, replayed(words), |found| {
        errors.push(Found {
            fault: found.fault,
            expected: found.expected,
            context: found.context,
            edits: found.edits.into(),
        });
    });
    let mut builder = TreeBuilder::<Infallible>::new(syntax.vocabulary);
    let has_tree = patches.is_complete()
        && (recovery.is_some() || errors.is_empty())
        && patches.replay(syntax, settings, replayed(words), &mut builder).is_ok();
    Outcome {
        tree: has_tree.then(|| builder.finish(Some(&input.bytes[..]), |terminal| terminal)),
        errors,
        trace: None,
    }
}

fn descend(
    source: &Source,
    method: Method,
    entry: usize,
    input: &Input,
    arguments: &ParseArguments,
    output: &mut Output,
) -> Result<(), Failure> {
    if arguments.recovery.is_some() {
        return Err(Failure::Usage(
            "descent and backtrack stop at the first error; use --recovery with another algorithm"
                .into(),
        ));
    }
    let cfg = descent::prepared(source)?;
    let table = grammar_core::ll::Table::new(&cfg, &Sets::new(&cfg));
    if method == Method::Descent && table.conflicts().next().is_some() {
        let conflicts = counted(table.conflicts().count(), "LL(1) conflict");
        output::warning(&format!(
            "the grammar has {conflicts}, in which the first alternative wins; `--algorithm backtrack` tries them all"
        ));
    }
    let original = source.buildable().ok_or_else(|| source.give_up())?;
    Guide::new(original, source.block()).view(|vocabulary, _| {
        let outcome = descent::parse(
            &cfg,
            Some(&table).filter(|_| method == Method::Descent),
            entry,
            input,
            vocabulary,
            arguments.trace,
        )?;
        show(&outcome, original, vocabulary, input, arguments.derivation.then_some(true), output)
    })
}

/// `leftmost` says which derivation to show, if any.
fn show(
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
    let reports = outcome.errors.iter().map(|Found { fault, expected, context, edits }| Report {
        fault,
        expected,
        context: *context,
        edits,
        vocabulary,
        describe: |never, _| match *never {},
    });
    if output.is_json {
        let step = |row: &Vec<String>| json!({"stack": row[0], "input": row[1], "action": row[2]});
        output.json(&json!({
            "tree": outcome.tree.as_ref().map(Tree::to_string),
            "errors": reports.map(|report| error_json(cfg, &report)).collect::<Value>(),
            "trace": outcome.trace.as_ref().map(|trace| trace[1..].iter().map(step).collect::<Value>()),
            "derivation": derivation,
        }))?;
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
        outcome.tree.iter().try_for_each(|tree| output.line(tree.to_string()))?;
        output.flush()?;
        for rendered in reports.map(|report| report.render(&input.bytes)) {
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

fn error_json(cfg: &Cfg, report: &Report<'_, Infallible, Infallible>) -> Value {
    let name =
        |terminal: u16| cfg.terminals.get(usize::from(terminal)).map(|terminal| &terminal.name);
    let span = |span: Span| json!({"start": span.start, "end": span.end});
    let edits = report.edits.iter().map(|edit| {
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
        "span": span(report.fault.span),
        "found": report.fault.found.and_then(name),
        "expected": grammar_runtime::__private::members(report.expected).map(name).collect::<Vec<_>>(),
        "repair": edits.collect::<Value>(),
    })
}
