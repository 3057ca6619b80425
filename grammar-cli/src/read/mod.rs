//! Reading grammar files of every notation into one form.

mod bnf;
mod decode;
pub mod ebnf;
mod heading;
mod remarks;
mod rust;
pub(crate) mod spelling;
pub mod yacc;

pub use decode::{Decoded, decode, read_bytes};
use remarks::excerpt;
pub(crate) use remarks::translate_help;
pub use rust::Configuration;
use rust::Surroundings;

use crate::Failure;
use grammar_core::cfg::{Cfg, RuleId, RuleKind, Symbol, Usefulness};
use grammar_core::diagnostic::{self, Diagnostic, Location, Problem, Severity};
use grammar_core::options::{Algorithm, Notation, TableOptions};
use grammar_core::tables::Tables;
use grammar_core::util::{FastSet, IdVec};
use grammar_core::{Block, explain, pipeline, transform};
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

/// The most bytes in a grammar file.
pub const MAX_GRAMMAR_BYTES: u64 = 16 << 20;

/// One grammar of a file. Its tables are not yet built.
pub struct Source {
    /// The file, as messages call it.
    pub name: String,
    /// All the text of the file, and after it that of each of the `included`.
    pub text: Rc<str>,
    /// The other files that its parts lie in.
    pub included: Vec<IncludedFile>,
    /// The bytes of `text` at each location.
    pub places: IdVec<Location, Range<usize>>,
    /// The grammar, with `#[inline]` rules substituted, unless faults leave holes in it.
    pub cfg: Option<Cfg>,
    /// How to build its tables.
    pub options: TableOptions,
    /// What is wrong so far.
    pub diagnostics: Vec<Diagnostic>,
    /// What only its notation has.
    pub extras: Extras,
}

/// A file with a part of some [`Source`].
pub struct IncludedFile {
    /// The file, as messages call it.
    pub name: String,
    /// Where its text starts in that of the source.
    pub start: usize,
}

/// What only one notation has.
pub enum Extras {
    /// A `grammar!` block.
    Block(Box<Block>),
    /// A yacc file.
    Yacc(yacc::Extras),
    /// An EBNF file.
    Ebnf(ebnf::Extras),
    /// Nothing.
    Bnf,
}

/// The grammars in the file at `path`: several only if it is Rust with several blocks.
///
/// # Errors
/// If the file cannot be read, or holds no grammar.
pub fn file(path: &Path) -> Result<Vec<Source>, Failure> {
    configured_file(path, &Configuration::default())
}

/// The same, with the `configuration` that `#[cfg]` is to see.
///
/// # Errors
/// If the file cannot be read, or holds no grammar.
pub fn configured_file(path: &Path, configuration: &Configuration) -> Result<Vec<Source>, Failure> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let notation = match &*extension {
        "rs" => Notation::Macro,
        "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" | "bison" => Notation::Yacc,
        "bnf" => Notation::Bnf,
        "ebnf" => Notation::Ebnf,
        _ => {
            return Err(Failure::Usage(format!(
                "cannot tell the notation of {}: its name must end in .rs, .y, .yy, .ypp, .bnf or .ebnf",
                path.display()
            )));
        }
    };
    let name = path.display().to_string();
    let Decoded { text, guessed_line } = decode(&name, read_bytes(path, MAX_GRAMMAR_BYTES)?)?;
    let sources =
        grammars(&name, &text, notation, Surroundings { path: Some(path), configuration })?;
    match guessed_line {
        Some(line) if !sources.iter().all(Source::is_ascii) => Err(Failure::Fault(format!(
            "{name} is not UTF-8 (see line {line}), and has symbols beyond ASCII; save it as UTF-8"
        ))),
        _ => Ok(sources),
    }
}

/// The grammars in `text`.
///
/// # Errors
/// If it is Rust that holds no grammar.
pub fn text(name: &str, text: &str, notation: Notation) -> Result<Vec<Source>, Failure> {
    grammars(
        name,
        text,
        notation,
        Surroundings { path: None, configuration: &Configuration::default() },
    )
}

fn grammars(
    name: &str,
    text: &str,
    notation: Notation,
    surroundings: Surroundings<'_>,
) -> Result<Vec<Source>, Failure> {
    let text = &*decode::with_line_feeds(text);
    let blank = || Source {
        name: name.into(),
        text: text.into(),
        included: Vec::new(),
        places: std::iter::once(0..0).collect(),
        cfg: None,
        options: TableOptions { notation, ..TableOptions::default() },
        diagnostics: Vec::new(),
        extras: Extras::Bnf,
    };
    match notation {
        Notation::Macro => rust::read(&blank(), surroundings),
        Notation::Yacc => Ok(vec![yacc::read(blank()).judged()]),
        Notation::Bnf => Ok(vec![bnf::read(blank()).judged()]),
        Notation::Ebnf => Ok(vec![ebnf::read(blank()).judged()]),
    }
}

impl Source {
    fn locate(&mut self, bytes: Range<usize>) -> Location {
        self.places.push(bytes)
    }

    fn report(&mut self, problem: Problem, bytes: Range<usize>) {
        let location = self.locate(bytes);
        self.diagnostics.push(problem.at(location));
    }

    /// The name of the file that `location` lies in, and that file's bytes in `text`.
    pub(crate) fn file_at(&self, location: Location) -> (&str, Range<usize>) {
        let later = self.included.partition_point(|file| file.start <= self.places[location].start);
        let end = self.included.get(later).map_or(self.text.len(), |file| file.start - 1);
        match self.included[..later].last() {
            Some(file) => (&file.name, file.start..end),
            None => (&self.name, 0..end),
        }
    }

    /// The `grammar!` block, if it is one.
    pub fn block(&self) -> Option<&Block> {
        if let Extras::Block(block) = &self.extras { Some(block) } else { None }
    }

    /// Whether anything found so far is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether a guess at the file's encoding can only have touched its comments and code.
    fn is_ascii(&self) -> bool {
        let mut patterns =
            self.block().into_iter().flat_map(|block| block.lowered.lexer.patterns.iter());
        let names = |cfg: &Cfg| {
            cfg.terminals.iter().all(|t| t.name.is_ascii())
                && cfg.rules.iter().all(|rule| rule.name.is_ascii())
        };
        patterns.all(|pattern| pattern.text.is_ascii()) && self.cfg.as_ref().is_none_or(names)
    }

    /// Adds the faults that a `grammar!` would have. As in Bison, yacc may have useless rules.
    fn judged(mut self) -> Self {
        let Some(cfg) = &self.cfg else { return self };
        let Usefulness { productive, reachable } = Usefulness::new(cfg);
        let mut found = [cfg.unproductive_rules(), cfg.duplicate_alternatives()].concat();
        if self.options.notation == Notation::Yacc {
            let has_sentences = cfg.entries.iter().all(|entry| productive.contains(entry.rule));
            let expects_reductions =
                self.options.expect.is_some_and(|(counts, _)| counts.reduce_reduce > 0);
            let useful = cfg.alternatives.iter().filter(|each| reachable.contains(each.rule));
            let useful: FastSet<_> = useful.map(|each| each.location).collect();
            for found in &mut found {
                let is_harmless = match found.problem {
                    Problem::Unproductive { .. } => has_sentences,
                    _ => expects_reductions || !useful.contains(&found.location),
                };
                if is_harmless {
                    found.severity = Severity::Warning;
                }
            }
        }
        let reported: FastSet<_> = found.iter().map(|found| found.location).collect();
        for (id, rule) in cfg.rules.entries() {
            let is_excepted = matches!(&self.extras, Extras::Ebnf(extras) if extras.excepted.contains(&spelling::key(&rule.name)));
            let is_written = rule.kind == RuleKind::Written && !rule.name.starts_with("$@");
            if is_written
                && !reachable.contains(id)
                && !is_excepted
                && !reported.contains(&rule.location)
            {
                found.push(Problem::Unreachable { name: rule.name.clone() }.at(rule.location));
            }
        }
        found.extend(transform::remove_useless(cfg).cycle_errors());
        self.diagnostics.append(&mut found);
        self
    }

    /// Makes `rule` the first entry point of a grammar that is not a block, and judges it anew.
    pub(crate) fn start_from(&mut self, rule: RuleId) {
        let Some(cfg) = &mut self.cfg else { return };
        cfg.entries[0].rule = rule;
        let accepting = cfg.rules[cfg.entries[0].accept].productions[0];
        let alternative = cfg.alternative_of(accepting);
        cfg.productions[accepting].symbols[0] = Symbol::Rule(rule);
        cfg.alternatives[alternative].symbols[0] = Symbol::Rule(rule);
        self.diagnostics =
            [cfg.unproductive_rules(), transform::remove_useless(cfg).cycle_errors()].concat();
    }

    /// Whether a rule that takes part in some sentence can derive itself and nothing else.
    pub fn has_cycles(&self) -> bool {
        self.cfg.as_ref().is_some_and(|cfg| !transform::remove_useless(cfg).cycles().is_empty())
    }

    /// The grammar, if tables can be built for it.
    pub fn buildable(&self) -> Option<&Cfg> {
        let cfg = self.cfg.as_ref()?;
        let productive = Usefulness::new(cfg).productive;
        cfg.entries.iter().all(|entry| productive.contains(entry.rule)).then_some(cfg)
    }

    /// Builds the tables, and adds every diagnostic that the macro would give.
    pub fn check(&mut self, algorithm: Option<Algorithm>) -> Option<Tables> {
        self.options.algorithm = algorithm.unwrap_or(self.options.algorithm);
        let mut found = Vec::new();
        let tables = match &mut self.extras {
            Extras::Block(block) => pipeline::checked_tables(block, &self.options, &mut found),
            _ => self
                .buildable()
                .and_then(|cfg| explain::checked_tables(cfg, &self.options, &mut found)),
        };
        found.iter_mut().for_each(|found| translate_help(found, self.options.notation));
        self.diagnostics.append(&mut found);
        diagnostic::tidy(&mut self.diagnostics);
        self.diagnostics.sort_by_key(|found| (found.severity, self.places[found.location].start));
        tables
    }
}
