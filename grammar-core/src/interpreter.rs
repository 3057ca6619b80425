//! Running the runtime's drivers on tables that were built a moment ago.

use crate::Block;
use crate::diagnostic::Diagnostic;
use crate::guide::Guide;
use crate::lexer::MAX_STATES;
use crate::pack::{self, ParserTable, Purpose};
use crate::tables::Tables;
use grammar_runtime::__private::{
    self as runtime, Automaton, Full, Halt, Next, Semantics, State, States, Step,
};
use grammar_runtime::Input;
use std::marker::PhantomData;

/// The stack size for tables that are not known until run time.
pub type Capacity = runtime::Inline<128>;

/// A packed parser.
pub struct Interpreter {
    table: ParserTable,
    guide: Guide,
}

impl Interpreter {
    /// Packs `tables`, with all that `block` declares if they come from one.
    ///
    /// # Errors
    /// If the tables do not fit the runtime's format.
    pub fn new(tables: &Tables, block: Option<&Block>) -> Result<Self, Diagnostic> {
        Self::with_purpose(tables, block, Purpose::Full)
    }

    /// The same, with the shortcuts that `purpose` allows.
    ///
    /// # Errors
    /// If the tables do not fit the runtime's format.
    pub fn with_purpose(
        tables: &Tables,
        block: Option<&Block>,
        purpose: Purpose<'_>,
    ) -> Result<Self, Diagnostic> {
        Ok(Self { table: pack::parser(tables, purpose)?, guide: Guide::new(&tables.cfg, block) })
    }

    /// Calls `run` with the grammar as the runtime reads it.
    pub fn view<T>(&self, run: impl FnOnce(&runtime::Syntax<'_, AnyTable<'_>>) -> T) -> T {
        let automaton = match &self.table {
            ParserTable::Lr(table) => AnyTable::Lr(table.view()),
            ParserTable::Ll(table) => AnyTable::Ll(table.view()),
        };
        self.guide.view(|vocabulary, recovery| {
            run(&runtime::Syntax { automaton, soft: self.guide.soft.view(), vocabulary, recovery })
        })
    }
}

/// The tables of either family.
#[derive(Clone, Copy, Debug)]
pub enum AnyTable<'t> {
    /// Bottom up.
    Lr(runtime::LrTable<'t>),
    /// Top down.
    Ll(runtime::LlTable<'t>),
}

macro_rules! either {
    ($any:expr, $table:ident => $body:expr) => {
        match $any {
            AnyTable::Lr($table) => $body,
            AnyTable::Ll($table) => $body,
        }
    };
}

impl Automaton for AnyTable<'_> {
    fn terminals(&self) -> runtime::TerminalIndex {
        either!(self, table => table.terminals())
    }

    fn lookahead(&self) -> usize {
        either!(self, table => table.lookahead())
    }

    fn start(&self, entry: usize, stack: &mut impl States) -> Result<State, Full> {
        either!(self, table => table.start(entry, stack))
    }

    fn retreat<'s>(&self, stack: &'s [State]) -> Option<(State, &'s [State])> {
        either!(self, table => table.retreat(stack))
    }

    fn feed<K, S: Semantics<K>>(
        &self,
        state: &mut State,
        stack: &mut impl States,
        next: Next<'_, K>,
        semantics: &mut S,
    ) -> Result<Step, Halt<S::Error>> {
        either!(self, table => table.feed(state, stack, next, semantics))
    }
}

/// The code of a lexer that has only tables. Whatever needs a `with` function is refused.
pub struct TablesOnly<I: ?Sized>(PhantomData<I>);

impl<I: Input + ?Sized> runtime::Scanner for TablesOnly<I> {
    type Input = I;
    type StateSet = [u8; MAX_STATES / 8 + 1];

    fn extend(_: u16, _: &I, _: &I) -> Option<usize> {
        None
    }
}
