//! Reading grammar files of every notation into one form.

mod bnf;
mod decode;
mod rust;
pub mod yacc;

pub use decode::{Decoded, decode, read_bytes};

use crate::Failure;
use grammar_core::cfg::{Cfg, RuleKind, Usefulness};
use grammar_core::diagnostic::{self, Diagnostic, Location, Problem, Severity};
use grammar_core::options::{Algorithm, Notation, TableOptions};
use grammar_core::tables::Tables;
use grammar_core::util::IdVec;
use grammar_core::{Block, explain};
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

/// The most bytes in a grammar file.
pub const MAX_GRAMMAR_BYTES: u64 = 16 << 20;

/// One grammar of a file. Its tables are not yet built.
pub struct Source {
    /// The file, as messages call it.
    pub name: String,
    /// All the text of the file.
    pub text: Rc<str>,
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

/// What only one notation has.
pub enum Extras {
    /// A `grammar!` block.
    Block(Box<Block>),
    /// A yacc file.
    Yacc(yacc::Extras),
    /// Nothing.
    Bnf,
}

/// The grammars in the file at `path`: several only if it is Rust with several blocks.
///
/// # Errors
/// If the file cannot be read, or holds no grammar.
pub fn file(path: &Path) -> Result<Vec<Source>, Failure> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let notation = match &*extension {
        "rs" => Notation::Macro,
        "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" | "bison" => Notation::Yacc,
        "bnf" => Notation::Bnf,
        _ => {
            return Err(Failure::Usage(format!(
                "cannot tell the notation of {}: its name must end in .rs, .y, .yy, .ypp or .bnf",
                path.display()
            )));
        }
    };
    let name = path.display().to_string();
    let Decoded { text, guessed_line } = decode(&name, read_bytes(path, MAX_GRAMMAR_BYTES)?)?;
    let sources = self::text(&name, &text, notation)?;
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
    let blank = || Source {
        name: name.into(),
        text: text.into(),
        places: std::iter::once(0..0).collect(),
        cfg: None,
        options: TableOptions { notation, ..TableOptions::default() },
        diagnostics: Vec::new(),
        extras: Extras::Bnf,
    };
    match notation {
        Notation::Macro => rust::read(&blank()),
        Notation::Yacc => Ok(vec![yacc::read(blank()).judged()]),
        Notation::Bnf | Notation::Ebnf => Ok(vec![bnf::read(blank()).judged()]),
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
        let mut found = [cfg.unproductive_rules(), cfg.duplicate_alternatives()].concat();
        let Usefulness { productive, reachable } = Usefulness::new(cfg);
        if self.options.notation == Notation::Yacc {
            let is_harmless = |problem: &Problem| match problem {
                Problem::Unproductive { .. } => {
                    cfg.entries.iter().all(|entry| productive.contains(entry.rule))
                }
                _ => self.options.expect.is_some_and(|(counts, _)| counts.reduce_reduce > 0),
            };
            found
                .iter_mut()
                .filter(|found| is_harmless(&found.problem))
                .for_each(|found| found.severity = Severity::Warning);
        }
        let useless = cfg
            .rules
            .entries()
            .filter(|&(id, rule)| rule.kind == RuleKind::Written && !reachable.contains(id));
        let useless = useless.filter(|(_, rule)| {
            found.iter().all(|found| found.location != rule.location)
                && !rule.name.starts_with("$@")
        });
        let useless: Vec<_> = useless
            .map(|(_, rule)| Problem::Unreachable { name: rule.name.clone() }.at(rule.location))
            .collect();
        self.diagnostics.extend([found, useless, cfg.cycle_errors()].concat());
        self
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
            Extras::Block(block) => block.checked_tables(&self.options, &mut found),
            _ => self
                .buildable()
                .and_then(|cfg| explain::checked_tables(cfg, &self.options, &mut found)),
        };
        self.diagnostics.append(&mut found);
        diagnostic::tidy(&mut self.diagnostics);
        self.diagnostics.sort_by_key(|found| (found.severity, self.places[found.location].start));
        tables
    }
}
