//! Building and running grammars while a test runs, on the same drivers as generated code.

use grammar_cli::read::{self, Source};
use grammar_core::cfg::ProductionId;
use grammar_core::diagnostic::Severity;
use grammar_core::interpreter::{AnyTable, Capacity, Interpreter, TablesOnly};
use grammar_core::options::Notation;
use grammar_core::pack::{LexerTable, Purpose};
use grammar_core::tables::Tables;
use grammar_core::util::{Id, IdSet};
use grammar_runtime::__private::{
    self as runtime, Diagnosis, Lexer, Parse, Scanner, Settings, Syntax, TreeBuilder, find_patches,
    members,
};
use grammar_runtime::__private::{Full, Halt, Sink, Token};
use grammar_runtime::{Edit, Span};
use std::collections::BTreeSet;
use std::convert::Infallible;

/// Reads the inside of a `grammar!`.
pub fn block(inside: &str) -> Source {
    read::text("test.rs", &format!("grammar! {{ {inside} }}"), Notation::Macro).unwrap().remove(0)
}

pub fn bnf(text: &str) -> Source {
    read::text("test.bnf", text, Notation::Bnf).unwrap().remove(0)
}

pub fn yacc(text: &str) -> Source {
    read::text("test.y", text, Notation::Yacc).unwrap().remove(0)
}

/// The tables of `source` under `algorithm`, with nothing explained.
pub fn tables(source: &Source, algorithm: &str) -> Option<Tables> {
    let options = grammar_core::options::TableOptions {
        algorithm: algorithm.parse().unwrap(),
        ..source.options
    };
    Tables::new(source.buildable()?, &options).ok()
}

/// The full text of each diagnostic of `severity` that `source` has.
pub fn diagnostics(mut source: Source, severity: Severity) -> Vec<String> {
    source.check(None);
    source
        .diagnostics
        .iter()
        .filter(|found| found.severity == severity)
        .map(|found| found.text())
        .collect()
}

pub fn errors(source: Source) -> Vec<String> {
    diagnostics(source, Severity::Error)
}

/// The command line's sets have room for any grammar, and to copy them would take much of a test.
pub type Set = [u8; 128];

/// Likewise a [`TablesOnly`] for small lexers.
pub struct Small;

impl Scanner for Small {
    type Input = str;
    type StateSet = [u8; 64];
    type Levels = <TablesOnly<str> as Scanner>::Levels;
    type State = ();

    fn extend(_: u16, (): &mut (), _: &str, _: &str) -> Option<usize> {
        None
    }
}

/// A tree as it displays and each node's span, or where the error is and what was expected there.
pub type Parsed = Result<(String, Vec<Span>), (usize, BTreeSet<String>)>;

/// The sink that notes what actions could observe: each shift, and each reduction that is not idle.
struct Log<'a> {
    idle: &'a IdSet<ProductionId>,
    observed: Vec<Result<Token, u16>>,
    idle_reductions: usize,
}

impl Sink<()> for Log<'_> {
    type Error = Infallible;

    fn shift(&mut self, token: Token, _: Option<()>) -> Result<(), Full> {
        self.observed.push(Ok(token));
        Ok(())
    }

    fn reduce<T>(
        &mut self,
        production: u16,
        then: impl FnOnce(u16) -> T,
    ) -> Result<T, Halt<Infallible>> {
        if self.idle.contains(ProductionId::new(production.into())) {
            self.idle_reductions += 1;
        } else {
            self.observed.push(Err(production));
        }
        Ok(then(production))
    }
}

/// A parser for a block.
pub struct Parser {
    pub interpreter: Interpreter,
    /// With the shortcuts of generated code, which may leave out the reductions that are `idle`.
    fast: Interpreter,
    idle: IdSet<ProductionId>,
    pub lexer: LexerTable,
}

impl Parser {
    pub fn new(source: &Source, tables: &Tables) -> Self {
        let block = source.block().unwrap();
        // Any set will do for the packer. With one in three kept, chains are both cut and joined.
        let productions = &tables.cfg.productions;
        let idle = IdSet::of(productions.len(), productions.ids().filter(|id| id.index() % 3 != 2));
        Self {
            fast: Interpreter::with_purpose(tables, Some(block), Purpose::Fast(&idle)).unwrap(),
            idle,
            interpreter: Interpreter::new(tables, Some(block)).unwrap(),
            lexer: LexerTable::new(block.lexer.as_ref().unwrap()),
        }
    }

    /// The parser for the inside of a `grammar!`, which must have no error.
    pub fn of(inside: &str) -> Self {
        let mut source = block(inside);
        let tables = source.check(None);
        assert!(!source.has_errors(), "{:#?}", source.diagnostics);
        Self::new(&source, &tables.unwrap())
    }

    /// The result, after checking that both forms of the tables give it.
    pub fn parse(&self, input: &str) -> Parsed {
        self.view(|viewed| viewed.parse(input))
    }

    /// The same for each of `inputs`, in less time.
    pub fn parse_each(&self, inputs: &[String]) -> Vec<Parsed> {
        self.view(|viewed| inputs.iter().map(|input| viewed.parse(input)).collect())
    }

    fn view<T>(&self, run: impl FnOnce(&Viewed<'_>) -> T) -> T {
        self.interpreter.view(|full| {
            self.fast.view(|fast| {
                self.lexer.view(|lexer| run(&Viewed { full, fast, idle: &self.idle, lexer }))
            })
        })
    }

    /// How many reductions the fast tables leave out on a valid `input`.
    pub fn reductions_left_out(&self, input: &str) -> usize {
        self.view(|viewed| {
            let count = |syntax| viewed.log(syntax, input).unwrap().idle_reductions;
            count(viewed.full) - count(viewed.fast)
        })
    }

    /// The place and edits of each error, after checking that the patched input gives a lossless tree.
    pub fn recover(&self, input: &str, repairs: bool) -> Vec<(usize, Vec<Edit<u16>>)> {
        self.interpreter.view(|syntax| {
            self.lexer.view(|lexer| {
                let (mut errors, mut settings) = (Vec::new(), Settings::new(0));
                if !repairs {
                    settings.repairs = false;
                }
                let source = Lexer::<Small>::new(lexer, input);
                let mut report = |found: Diagnosis<_, _, Set>| {
                    errors.push((found.fault.span().start, found.edits.to_vec()));
                };
                let patches = find_patches::<_, Capacity, _, _>(
                    syntax,
                    settings,
                    source.clone(),
                    &mut report,
                );
                let mut builder = TreeBuilder::<Infallible>::new(syntax.vocabulary);
                patches
                    .build_tree(&Parse::<_, Capacity>::new(syntax, settings), source, &mut builder)
                    .unwrap();
                assert_eq!(
                    builder
                        .finish(Some(input), &[], |terminal| terminal)
                        .leaves()
                        .map(|leaf| leaf.text().unwrap())
                        .collect::<String>(),
                    input
                );
                errors
            })
        })
    }

    /// The tree of `input`, which must be valid.
    pub fn tree(&self, input: &str) -> String {
        self.parse(input).unwrap().0
    }
}

/// A [`Parser`] as the runtime reads it.
struct Viewed<'a> {
    full: &'a Syntax<'a, AnyTable<'a>>,
    fast: &'a Syntax<'a, AnyTable<'a>>,
    idle: &'a IdSet<ProductionId>,
    lexer: &'a runtime::LexerTable<'a>,
}

impl<'a> Viewed<'a> {
    fn parse(&self, input: &str) -> Parsed {
        let [full, fast] =
            [self.full, self.fast].map(|syntax| self.log(syntax, input).map(|log| log.observed));
        assert_eq!(fast, full, "{input}");
        let vocabulary = self.full.vocabulary;
        if let Err((span, expected)) = full {
            let name = |terminal| vocabulary.terminals[usize::from(terminal)].into();
            return Err((span.start, expected.into_iter().map(name).collect()));
        }
        let mut builder = TreeBuilder::<Infallible>::new(vocabulary);
        let parse = Parse::<_, Capacity>::new(self.full, Settings::new(0));
        parse.run(Lexer::<Small>::new(self.lexer, input), drop, &mut builder).unwrap();
        let tree = builder.finish(Some(input), &[], |terminal| terminal);
        Ok((tree.to_string(), tree.root().descendants().map(|node| node.span()).collect()))
    }

    /// What a parse does, or the span of its error and what was expected there.
    fn log(
        &self,
        syntax: &Syntax<'_, AnyTable<'_>>,
        input: &str,
    ) -> Result<Log<'a>, (Span, Vec<u16>)> {
        let mut log = Log { idle: self.idle, observed: Vec::new(), idle_reductions: 0 };
        let parse = Parse::<_, Capacity>::new(syntax, Settings::new(0));
        let source = Lexer::<Small>::new(self.lexer, input);
        let Err(fault) = parse.run(source.clone(), drop, &mut log) else { return Ok(log) };
        let error = parse.diagnose::<_, _, Set>(fault, source);
        Err((error.fault.span(), members(&error.expected).collect()))
    }
}
