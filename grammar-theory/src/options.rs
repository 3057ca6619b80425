//! What a grammar asks of the construction of its tables.

use crate::diagnostic::Location;
use std::fmt;
use std::str::FromStr;

/// The greatest k of LL(k).
pub const MAX_LOOKAHEAD: usize = 8;

/// A way to build a parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// Bottom up.
    Lr(Construction),
    /// LALR(1), with a fork at every conflict.
    Glr,
    /// Top down, with this many terminals of look-ahead at most.
    Ll(usize),
}

/// A way to build LR tables, from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Construction {
    /// No look-ahead.
    Lr0,
    /// FOLLOW sets as look-ahead.
    Slr1,
    /// Exact look-ahead for each LR(0) state.
    Lalr1,
    /// LALR(1), with states split wherever merging them changes the parser.
    Ielr1,
    /// Canonical LR(1).
    Lr1,
}

impl Default for Algorithm {
    fn default() -> Self {
        Self::Lr(Construction::Lalr1)
    }
}

impl Construction {
    /// Every construction.
    pub const ALL: [Self; 5] = [Self::Lr0, Self::Slr1, Self::Lalr1, Self::Ielr1, Self::Lr1];

    /// Its name in a grammar and on the command line.
    pub fn name(self) -> &'static str {
        ["lr0", "slr1", "lalr1", "ielr1", "lr1"][self as usize]
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lr(construction) => f.write_str(construction.name()),
            Self::Glr => f.write_str("glr"),
            Self::Ll(1) => f.write_str("ll1"),
            Self::Ll(k) => write!(f, "ll({k})"),
        }
    }
}

impl FromStr for Algorithm {
    type Err = String;

    /// Takes `ll2` as well as `ll(2)`.
    fn from_str(name: &str) -> Result<Self, String> {
        let plain = name.replace(['(', ')', ' '], "");
        if let Some(k) = plain.strip_prefix("ll").filter(|k| k.starts_with(char::is_numeric)) {
            let k = k.parse().ok().filter(|k| (1..=MAX_LOOKAHEAD).contains(k));
            return k.map(Self::Ll).ok_or(format!("the k of ll(k) goes from 1 to {MAX_LOOKAHEAD}"));
        }
        if plain == "glr" {
            return Ok(Self::Glr);
        }
        let known = Construction::ALL.into_iter().find(|known| known.name() == plain);
        known.map(Self::Lr).ok_or_else(|| {
            format!(
                "unknown algorithm `{name}`: use lalr1, ielr1, lr1, slr1, lr0, glr, ll1, or ll(2) and up"
            )
        })
    }
}

/// Numbers of conflicts, counted as Bison does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// One for each state and terminal with a shift and any reduction.
    pub shift_reduce: usize,
    /// One less than the reductions, for each state and terminal with several.
    pub reduce_reduce: usize,
}

/// The notation in which messages offer fixes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `grammar!`.
    #[default]
    Macro,
    /// yacc and Bison.
    Yacc,
    /// Textbook BNF, which has no declarations.
    Bnf,
    /// EBNF, which has none either.
    Ebnf,
}

/// How to build a grammar's tables.
#[derive(Clone, Copy, Debug, Default)]
pub struct TableOptions {
    /// The algorithm.
    pub algorithm: Algorithm,
    /// The conflicts to accept, and where that was asked for.
    pub expect: Option<(ConflictCounts, Location)>,
    /// The notation of the grammar.
    pub notation: Notation,
}
