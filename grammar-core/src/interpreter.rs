//! Running the runtime's drivers on tables that were built a moment ago.

use crate::Block;
use crate::diagnostic::Diagnostic;
use crate::guide::{Followers, Guide};
use crate::lexer::MAX_STATES;
use crate::pack::{self, ParserTable, Purpose};
use crate::tables::Tables;
use grammar_runtime::__private::{
    self as runtime, Automaton, Halt, Next, Sink, State, States, Step,
};
use grammar_runtime::Input;
use std::marker::PhantomData;

/// The stack size for tables that are not known until run time.
pub type Capacity = runtime::Entries<128>;

/// A set with room for the terminals of any grammar.
pub type Set = [u8; 1_280];

/// A packed parser.
pub struct Interpreter {
    table: ParserTable,
    guide: Guide,
}

/// Gives an [`Interpreter`] that is made when it is first wanted, if the tables can be packed.
pub(crate) type Lazy<'a> = &'a dyn Fn() -> Option<&'a Interpreter>;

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
        Ok(Self { table: pack::parser(tables, purpose)?, guide: Guide::of(tables, block) })
    }

    /// Calls `run` with the grammar as the runtime reads it.
    pub fn view<T>(&self, run: impl FnOnce(&runtime::Syntax<'_, AnyTable<'_>>) -> T) -> T {
        let automaton = match &self.table {
            ParserTable::Lr(table) => AnyTable::Lr(table.view()),
            ParserTable::Ll(table) => AnyTable::Ll(table.view()),
        };
        self.guide.view(|vocabulary, recovery| {
            let (soft, closers) = (self.guide.soft.view(), self.guide.closers.view());
            let Followers { sets, steering, sizes } = &self.guide.followers;
            let followers = &runtime::Followers { sets, steering, sizes };
            run(&runtime::Syntax { automaton, soft, closers, vocabulary, recovery, followers })
        })
    }
}

/// The tables of either family.
#[derive(Clone, Copy, Debug)]
pub enum AnyTable<'t> {
    /// Bottom up.
    Lr(runtime::LrTable<'t, true>),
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
    const MAY_FORK: bool = true;

    fn forks(&self) -> Option<runtime::ForkTable<'_>> {
        either!(self, table => table.forks())
    }

    fn terminals(&self) -> runtime::TerminalIndex {
        either!(self, table => table.terminals())
    }

    fn lookahead(&self) -> usize {
        either!(self, table => table.lookahead())
    }

    fn start(&self, entry: usize) -> State {
        either!(self, table => table.start(entry))
    }

    fn is_eager(&self, state: State) -> bool {
        either!(self, table => table.is_eager(state))
    }

    fn feed<V, S: Sink<V>>(
        &self,
        state: &mut State,
        stack: &mut States<'_, '_>,
        next: Next<'_, '_, V>,
        sink: &mut S,
    ) -> Result<Step, Halt<S::Error>> {
        either!(self, table => table.feed(state, stack, next, sink))
    }
}

/// The code of a lexer that has only tables. Whatever needs a function is refused.
pub struct TablesOnly<I: ?Sized>(PhantomData<I>);

impl<I: Input + ?Sized> runtime::Scanner for TablesOnly<I> {
    type Input = I;
    type StateSet = [u8; MAX_STATES / 8 + 1];
    type Levels = [runtime::Width; runtime::MAX_LEVELS];
    type State = ();

    fn extend(_: u16, (): &mut (), _: &I, _: &I) -> Option<usize> {
        None
    }
}
