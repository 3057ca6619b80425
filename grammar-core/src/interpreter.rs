//! Running the runtime's drivers on tables that were built a moment ago.

use crate::cfg::{Cfg, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::lexer::MAX_STATES;
use crate::lower::Lowered;
use crate::pack::{self, ParserTable, Words};
use crate::tables::Tables;
use crate::util::IdSet;
use grammar_runtime::__private::{
    self as runtime, Automaton, Full, Halt, Next, Semantics, State, States, Step,
};
use grammar_runtime::Input;
use std::marker::PhantomData;

/// The stack size for tables that are not known until run time.
pub type Capacity = runtime::Inline<128>;

/// A packed parser that makes every reduction.
pub struct Interpreter {
    table: ParserTable,
    terminals: Vec<String>,
    rules: Vec<String>,
    shapes: Words,
    soft: Words,
}

impl Interpreter {
    /// Packs `tables`, with the names and soft keywords of `lowered` if they come from a block.
    ///
    /// # Errors
    /// If the tables do not fit the runtime's format.
    pub fn new(tables: &Tables, lowered: Option<&Lowered>) -> Result<Self, Diagnostic> {
        let cfg = &tables.cfg;
        let terminals = lowered.map_or_else(|| plain_names(cfg), Lowered::terminal_names);
        let (rules, shapes) = pack::tree_shapes(cfg);
        Ok(Self {
            table: pack::parser(tables, &IdSet::new(cfg.productions.len()))?,
            terminals: terminals.into_iter().map(String::from).collect(),
            rules,
            shapes,
            soft: lowered.map(Lowered::soft_keywords).unwrap_or_default().into_iter().collect(),
        })
    }

    /// Calls `run` with the grammar as the runtime reads it.
    pub fn view<T>(&self, run: impl FnOnce(&runtime::Syntax<'_, AnyTable<'_>>) -> T) -> T {
        let [terminals, rules] = [&self.terminals, &self.rules]
            .map(|names| names.iter().map(|name| &**name).collect::<Vec<_>>());
        let vocabulary = runtime::Vocabulary {
            terminals: &terminals,
            rules: &rules,
            productions: self.shapes.view(),
        };
        let automaton = match &self.table {
            ParserTable::Lr(table) => AnyTable::Lr(table.view()),
            ParserTable::Ll(table) => AnyTable::Ll(table.view()),
        };
        run(&runtime::Syntax { automaton, soft: self.soft.view(), vocabulary: &vocabulary })
    }
}

fn plain_names(cfg: &Cfg) -> Vec<&str> {
    cfg.terminals.ids().map(|terminal: TerminalId| cfg.terminal_name(terminal)).collect()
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

/// The code of a lexer that has only tables. A `with` function takes nothing more.
pub struct TablesOnly<I: ?Sized>(PhantomData<I>);

impl<I: Input + ?Sized> runtime::Scanner for TablesOnly<I> {
    type Input = I;
    type StateSet = [u8; MAX_STATES / 8 + 1];

    fn extend(_: u16, _: &I, _: &I) -> Option<usize> {
        Some(0)
    }
}
