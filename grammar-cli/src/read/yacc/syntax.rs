//! A yacc file as it is written, with its symbols not yet resolved.

use super::lexer::Token;
use grammar_core::cfg::Associativity;
use grammar_core::diagnostic::Location;
use grammar_core::options::ConflictCounts;
use std::ops::Range;

/// The conflicts that `%expect` and `%expect-rr` declare, and where.
pub(super) type Expected = (ConflictCounts, Location);

#[derive(Default)]
pub(super) struct File<'t> {
    pub(super) tokens: Vec<Declared<'t>>,
    /// The names after `%nterm`.
    pub(super) nonterminals: Vec<&'t Token<'t>>,
    /// The symbols after `%type`, `%destructor` and `%printer`, none of which defines them.
    pub(super) mentioned: Vec<&'t Token<'t>>,
    pub(super) levels: Vec<(Associativity, Vec<&'t Token<'t>>, Range<usize>)>,
    pub(super) starts: Vec<&'t Token<'t>>,
    pub(super) alternatives: Vec<Alternative<'t>>,
    /// Each `[name]` in an alternative.
    pub(super) references: Vec<&'t Token<'t>>,
    pub(super) lacks_default_precedence: bool,
    pub(super) is_glr: bool,
}

/// A token after `%token`, or on a precedence line.
pub(super) struct Declared<'t> {
    pub(super) name: &'t Token<'t>,
    pub(super) number: Option<usize>,
    pub(super) alias: Option<&'t Token<'t>>,
}

pub(super) struct Alternative<'t> {
    pub(super) head: &'t Token<'t>,
    pub(super) parts: Vec<Part<'t>>,
    /// The action at its end.
    pub(super) action: Option<&'t Token<'t>>,
    pub(super) precedence: Option<&'t Token<'t>>,
    /// The number after `%dprec`.
    pub(super) rank: Option<usize>,
    pub(super) expected: Option<Expected>,
    pub(super) bytes: Range<usize>,
}

pub(super) enum Part<'t> {
    Symbol(&'t Token<'t>),
    MidRule(&'t Token<'t>, Option<Expected>),
}
