//! Tables in the runtime's formats, which are specified there.
//!
//! The macro writes them out as constants. The command line and the tests view them in place, and so
//! run the very drivers that generated code does.

mod cells;
mod lexer;
mod ll;
mod lr;

pub use cells::Cells;
pub use lexer::{Conditions, LexerTable};
pub use ll::LlTable;
pub use lr::{Forks, LrTable};

use crate::cfg::ProductionId;
use crate::diagnostic::{Diagnostic, Location, Problem};
use crate::tables::Tables;
use crate::util::IdSet;
use grammar_runtime::__private as runtime;

/// Little-endian `u16`s.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words(pub Vec<u8>);

impl Words {
    fn push(&mut self, word: usize) {
        self.0.push(word as u8);
        self.0.push((word >> 8) as u8);
    }

    /// Two words, the low half first.
    fn push_wide(&mut self, number: usize) {
        self.push(number);
        self.push(number >> 16);
    }

    /// As the runtime reads them.
    pub fn view(&self) -> runtime::Words<'_> {
        runtime::Words::new(&self.0)
    }
}

impl FromIterator<usize> for Words {
    fn from_iter<I: IntoIterator<Item = usize>>(words: I) -> Self {
        let mut all = Self::default();
        words.into_iter().for_each(|word| all.push(word));
        all
    }
}

const NONE: usize = runtime::NONE as usize;

/// The tables of either family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParserTable {
    /// Bottom up.
    Lr(LrTable),
    /// Top down.
    Ll(LlTable),
}

impl ParserTable {
    /// The bytes that they take.
    pub fn size(&self) -> usize {
        match self {
            Self::Lr(table) => table.cells.size() + table.productions.0.len(),
            Self::Ll(table) => table.cells.size() + table.program.0.len(),
        }
    }

    /// Whether tables of this kind depend on their [`Purpose`]. Packed LR tables do not.
    pub fn takes_shortcuts(&self) -> bool {
        !matches!(self, Self::Lr(LrTable { cells: Cells::Packed { .. }, .. }))
    }
}

/// What a parser's tables are packed for.
#[derive(Clone, Copy, Debug)]
pub enum Purpose<'a> {
    /// Trees and recovery: every reduction is made, and panic mode can resume after any phrase.
    Full,
    /// Speed. The reductions of these idle productions may be left out.
    Fast(&'a IdSet<ProductionId>),
}

impl Purpose<'_> {
    fn passes_over(self, production: ProductionId) -> bool {
        matches!(self, Self::Fast(idle) if idle.contains(production))
    }
}

/// Packs `tables`.
///
/// # Errors
/// If the tables do not fit the format.
pub fn parser(tables: &Tables, purpose: Purpose<'_>) -> Result<ParserTable, Diagnostic> {
    let packed = match &tables.ll {
        Some(parser) => ll::pack(parser, tables.lookahead, purpose).map(ParserTable::Ll),
        None => lr::pack(tables, purpose).map(ParserTable::Lr),
    };
    let too_large =
        Problem::TooLarge { what: "distinct entries in its tables", limit: runtime::ACCEPT.into() };
    packed.ok_or(too_large.at(Location::WHOLE))
}

#[test]
fn the_theory_has_the_runtimes_constants() {
    use crate::cfg::TerminalId;
    assert_eq!([TerminalId::END, TerminalId::ERROR].map(u16::from), [runtime::END, runtime::ERROR]);
    assert_eq!(crate::options::MAX_LOOKAHEAD, runtime::MAX_LOOKAHEAD);
}
