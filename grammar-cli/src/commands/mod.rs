//! The commands, one to a module.

mod check;
mod classify;
mod from_regex;
mod generate;
mod graph;
mod import;
mod parse;
mod report;
mod sets;
mod table;
mod transform;

use crate::Failure;
use crate::arguments::{Arguments, Command, FileArguments, TableArguments};
use crate::output::Output;
use crate::progress::with_progress;
use crate::read::{self, Source};
use grammar_core::cfg::Cfg;
use grammar_core::diagnostic::Diagnostic;
use grammar_core::options::Algorithm;
use grammar_core::tables::Tables;

pub(crate) fn run(command: Command, output: &mut Output) -> Result<(), Failure> {
    match command {
        Command::Check { grammar, compare_lr1 } => check::run(&grammar, compare_lr1, output),
        Command::Sets(file) => sets::run(&file.one()?, output),
        Command::Table { grammar, transformed } => table::run(&grammar.one()?, transformed, output),
        Command::Classify(file) => classify::run(&file.one()?, output),
        Command::Parse(arguments) => parse::run(&arguments, output),
        Command::Transform(arguments) => transform::run(&arguments, output),
        Command::FromRegex { pattern } => from_regex::run(&pattern, output),
        Command::Generate(arguments) => generate::run(&arguments, output),
        Command::Import { grammar, destination } => {
            output.document("rust", &import::rust(&grammar.one()?)?, destination.path.as_deref())
        }
        Command::Report { grammar, destination } => {
            output.document("html", &report::page(grammar.one()?)?, destination.path.as_deref())
        }
        Command::Graph { grammar, destination } => {
            graph::run(&grammar.one()?, destination.path.as_deref(), output)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut <Arguments as clap::CommandFactory>::command(),
                "grammar",
                &mut script,
            );
            output.document("script", &String::from_utf8_lossy(&script), None)
        }
    }
}

impl FileArguments {
    /// The block that was asked for, or else every grammar of the file.
    fn all(&self) -> Result<Vec<Source>, Failure> {
        let configuration = read::Configuration::new(&self.features, &self.cfg);
        let mut sources = read::configured_file(&self.file, &configuration)?;
        match self.block.map(usize::from) {
            None => Ok(sources),
            Some(block) if block <= sources.len() => Ok(vec![sources.swap_remove(block - 1)]),
            Some(block) => Err(Failure::Usage(format!(
                "there is no block {block}: {} has {}",
                self.file.display(),
                sources.len()
            ))),
        }
    }

    /// The block that was asked for, or else the first grammar of the file.
    fn one(&self) -> Result<Source, Failure> {
        let source = self.all()?.swap_remove(0);
        source.draw_remarks();
        Ok(source)
    }
}

impl TableArguments {
    fn one(&self) -> Result<Source, Failure> {
        Ok(self.file.one()?.under(self.algorithm))
    }
}

impl Source {
    fn under(mut self, algorithm: Option<Algorithm>) -> Self {
        self.options.algorithm = algorithm.unwrap_or(self.options.algorithm);
        self
    }

    /// Draws the errors found so far, and gives up.
    fn give_up(&self) -> Failure {
        self.draw(self.diagnostics.iter().filter(|found| found.is_error()));
        Failure::Reported
    }

    fn refuse(&self, error: &Diagnostic) -> Failure {
        let mut error = error.clone();
        read::translate_help(&mut error, self.options.notation);
        self.draw([&error]);
        Failure::Reported
    }

    /// The rules as the user wrote them, whether they are sound or not.
    fn written(&self) -> Result<&Cfg, Failure> {
        let lowered = self.block().map(|block| &block.lowered).filter(|lowered| lowered.is_whole);
        lowered.map(|lowered| &lowered.cfg).or(self.cfg.as_ref()).ok_or_else(|| self.give_up())
    }

    /// The tables, with any conflicts that they have.
    fn tables(&self) -> Result<Tables, Failure> {
        let cfg = self.buildable().ok_or_else(|| self.give_up())?;
        with_progress("building tables", || Tables::new(cfg, &self.options))
            .map_err(|error| self.refuse(&error))
    }
}

/// `count` and `noun`, which takes an `s` unless there is one.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
