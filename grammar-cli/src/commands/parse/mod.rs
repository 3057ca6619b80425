//! `grammar parse`.

mod derivation;
mod descent;
mod drive;
mod global;
mod input;
mod readings;
mod show;
mod spellings;
mod trace;

pub(super) use input::{Reader, replayed};

use super::counted;
use crate::Failure;
use crate::arguments::{Method, ParseArguments, Recovery};
use crate::output::{self, Output};
use crate::read::{Source, spelling};
use crate::views::{self, Grid};
use drive::Driver;
use grammar_core::cfg::{Cfg, RuleId, Sets};
use grammar_core::guide::Guide;
use grammar_core::interpreter::{Interpreter, Set};
use grammar_core::options::Algorithm;
use grammar_core::tables::Tables;
use grammar_core::util::join_with;
use grammar_runtime::__private::Diagnosis;
use grammar_runtime::Tree;
use input::Input;
use readings::Readings;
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
    /// With `--all`.
    readings: Option<Readings<'a>>,
}

pub(super) fn run(arguments: &ParseArguments, output: &mut Output) -> Result<(), Failure> {
    let algorithm = arguments.algorithm.and_then(|method| {
        if let Method::Tables(algorithm) = method { Some(algorithm) } else { None }
    });
    if arguments.all && arguments.algorithm.is_some() && algorithm != Some(Algorithm::Glr) {
        return Err(Failure::Usage("only glr finds every tree; use `--all` with `-a glr`".into()));
    }
    let algorithm = algorithm.or(arguments.all.then_some(Algorithm::Glr));
    let mut source = arguments.file.one()?.under(algorithm);
    let reader = Reader::new(&source)?;
    let mut input = reader.read(arguments)?;
    let entry = entry(&mut source, arguments.start.as_deref())?;
    if let Some(method @ (Method::Descent | Method::Backtrack)) = arguments.algorithm {
        // Only hints, and soft and contextual tokens, make these need tables.
        let asks_parser = source.block().is_some_and(|block| {
            let mut tokens = block.surface.tokens.iter();
            !block.surface.soft.is_empty() || tokens.any(|token| token.attributes.contextual)
        });
        input.tokens = reader.lexemes(&input.bytes, None);
        if asks_parser || has_hints(&source) {
            let tables = source.tables()?;
            resolve_hints(&mut source, &tables);
            if asks_parser {
                let interpreter = Interpreter::new(&tables, source.block());
                let interpreter = interpreter.map_err(|error| source.refuse(&error))?;
                input = interpreter.view(|syntax| {
                    input.tokens = reader.lexemes(&input.bytes, Some((syntax, entry)));
                    input.settled(syntax, entry)
                });
            }
        }
        return descend(&source, method, entry, &input, arguments, output);
    }
    let tables = runnable_tables(&source)?;
    resolve_hints(&mut source, &tables);
    let interpreter =
        Interpreter::new(&tables, source.block()).map_err(|error| source.refuse(&error))?;
    interpreter.view(|syntax| {
        input.tokens = reader.lexemes(&input.bytes, Some((syntax, entry)));
        let mut outcome = match arguments.recovery {
            Some(Recovery::Global) => global::repair(&tables.cfg, syntax, entry, &input)?,
            recovery => Driver { syntax, entry, input: &input, recovery }.read_by(&reader),
        };
        if arguments.all {
            outcome.readings = Some(match readings::all(syntax, entry, &input) {
                Some(readings) => {
                    outcome.errors.clear();
                    readings
                }
                None => Readings {
                    count: outcome.tree.iter().len() as u64,
                    trees: outcome.tree.take().into_iter().collect(),
                },
            });
        }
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

/// The number of the entry point. Only a `grammar!` says which rules can be one.
fn entry(source: &mut Source, wanted: Option<&str>) -> Result<usize, Failure> {
    let (cfg, Some(wanted)) = (source.written()?, wanted) else { return Ok(0) };
    let name = |rule: RuleId| &*cfg.rules[rule].name;
    let find = |rules: &[RuleId]| {
        let exact = rules.iter().position(|&rule| name(rule) == wanted);
        exact.or_else(|| rules.iter().position(|&rule| spelling::plain_name(name(rule)) == wanted))
    };
    let mut rules: Vec<_> = cfg.entries.iter().map(|entry| entry.rule).collect();
    if let Some(entry) = find(&rules) {
        return Ok(entry);
    } else if source.block().is_none() {
        rules = views::written_rules(cfg).collect();
    }
    let Some(rule) = find(&rules).map(|index| rules[index]) else {
        let kind = if source.block().is_some() { "entry point" } else { "rule" };
        let names = join_with("and", rules.into_iter().map(name));
        return Err(Failure::Usage(format!("`{wanted}` is no {kind}; the grammar has {names}")));
    };
    source.start_from(rule);
    Ok(0)
}

/// Tables that every input gets through. Conflicts are settled as yacc does, or by the first choice.
pub(super) fn runnable_tables(source: &Source) -> Result<Tables, Failure> {
    if source.has_cycles() {
        return Err(source.give_up());
    }
    refuse_endless_ends(source)?;
    let mut tables = source.tables()?;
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

fn refuse_endless_ends(source: &Source) -> Result<(), Failure> {
    let errors = source.cfg.iter().flat_map(Cfg::endless_ends);
    errors.into_iter().next().map_or(Ok(()), |error| Err(source.refuse(&error)))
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
    refuse_endless_ends(source)?;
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
