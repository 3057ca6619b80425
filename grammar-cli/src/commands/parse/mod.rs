//! `grammar parse`.

mod derivation;
mod descent;
mod global;
mod input;
mod show;
mod trace;

pub(super) use input::{Reader, replayed};

use super::counted;
use crate::Failure;
use crate::arguments::{Method, ParseArguments, Recovery};
use crate::output::{self, Output};
use crate::read::Source;
use crate::views::Grid;
use grammar_core::cfg::{Cfg, RuleKind, Sets, Symbol, TerminalId};
use grammar_core::guide::Guide;
use grammar_core::interpreter::{AnyTable, Capacity, Interpreter, Set};
use grammar_core::options::Algorithm;
use grammar_core::tables::Tables;
use grammar_runtime::__private::{
    Diagnosis, Parse, Patches, Settings, Syntax, TreeBuilder, find_patches,
};
use grammar_runtime::Tree;
use input::{Input, InputToken};
use show::show;
use std::convert::Infallible;

/// One error in the input.
type Found = Diagnosis<Infallible, Infallible, Set>;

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
    let mut input = reader.read(arguments)?;
    let entry = entry(source.written()?, arguments.start.as_deref())?;
    if let Some(method @ (Method::Descent | Method::Backtrack)) = arguments.algorithm {
        // Only hints and soft keywords make these need tables.
        let surface = source.block().map(|block| &block.surface);
        let has_soft = surface.is_some_and(|surface| !surface.soft.is_empty());
        if has_soft || has_hints(&source) {
            let tables = source.tables()?;
            resolve_hints(&mut source, &tables);
            if has_soft {
                let interpreter = Interpreter::new(&tables, source.block());
                let interpreter = interpreter.map_err(|error| source.refuse(&error))?;
                input = interpreter.view(|syntax| input.settled(syntax, entry));
            }
        }
        return descend(&source, method, entry, &input, arguments, output);
    }
    let tables = runnable_tables(&source)?;
    resolve_hints(&mut source, &tables);
    let interpreter =
        Interpreter::new(&tables, source.block()).map_err(|error| source.refuse(&error))?;
    interpreter.view(|syntax| {
        let mut outcome = match arguments.recovery {
            Some(Recovery::Global) => global::repair(&tables.cfg, syntax, entry, &input)?,
            recovery => drive(syntax, entry, &input, &input.tokens, recovery),
        };
        outcome.trace = match (&tables.ll, arguments.trace) {
            (_, false) => None,
            (Some(parser), true) => {
                Some(descent::table_trace(parser, entry, &input.clone().settled(syntax, entry))?)
            }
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

fn has_hints(source: &Source) -> bool {
    source.block().is_some_and(|block| !block.surface.hints.is_empty())
}

/// Finds the errors that the hints stand for, which a conflict would leave in doubt.
fn resolve_hints(source: &mut Source, tables: &Tables) {
    if has_hints(source) && tables.is_free_of_conflicts() {
        source.check(None);
    }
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
    refuse_written_end(&tables.cfg)?;
    if let Some(parser) = &mut tables.ll {
        for conflict in &tables.ll_conflicts {
            parser.table.rows[conflict.rule]
                .iter_mut()
                .filter(|cell| cell.terminal == conflict.terminal)
                .for_each(|cell| cell.productions.truncate(1));
        }
    }
    let is_expected = tables.ll.is_none() && tables.has_expected_conflicts(&source.options);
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

/// The drivers stop at the end of input, so no rule can take it as a token.
fn refuse_written_end(cfg: &Cfg) -> Result<(), Failure> {
    let mut users = cfg
        .productions
        .iter()
        .filter(|production| production.symbols.contains(&Symbol::Terminal(TerminalId::END)));
    match users.find(|production| cfg.rules[production.rule].kind != RuleKind::Accept) {
        None => Ok(()),
        Some(production) => Err(Failure::Fault(format!(
            "`{}` names the end of input, so this grammar can be checked but not run; leave that token out",
            cfg.rules[cfg.source_of(production.rule)].name
        ))),
    }
}

/// Runs the runtime's own recovery over `tokens`, which without `recovery` stops at the first error.
fn drive<'a>(
    syntax: &Syntax<'a, AnyTable<'_>>,
    entry: usize,
    input: &'a Input,
    tokens: &[InputToken],
    recovery: Option<Recovery>,
) -> Outcome<'a> {
    let defaults = Settings::new(entry);
    let settings = Settings {
        max_errors: if recovery.is_some() { defaults.max_errors } else { 1 },
        uses_error_symbol: recovery == Some(Recovery::Error),
        repair_steps: if recovery == Some(Recovery::Repair) { defaults.repair_steps } else { 0 },
        swaps: false,
        ..defaults
    };
    let mut errors = Vec::new();
    let patches: Patches<Capacity> =
        find_patches(syntax, settings, replayed(tokens), &mut |found| errors.push(found));
    let parse = Parse::<_, Capacity>::new(syntax, settings);
    let mut builder = TreeBuilder::<Infallible>::new(syntax.vocabulary);
    let has_tree = patches.is_complete()
        && (recovery.is_some() || errors.is_empty())
        && patches.build_tree(&parse, replayed(tokens), &mut builder).is_ok();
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
    refuse_written_end(&cfg)?;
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
