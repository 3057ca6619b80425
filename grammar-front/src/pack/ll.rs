//! Packing an LL table and its productions into a program.

use super::cells::{Layout, REJECT, Row};
use super::{Cells, Purpose, Words};
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use crate::ll::{Cell, Parser};
use crate::util::{CollectVec, Id, Interner};
use grammar_runtime::__private::{self as runtime, Opcode};

/// An LL table, as the runtime's type of this name describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct LlTable {
    pub cells: Cells,
    pub terminals: u16,
    pub lookahead: usize,
    pub states: u16,
    pub program: Words,
    pub starts: Words,
}

impl LlTable {
    /// As the runtime reads it.
    pub fn view(&self) -> runtime::LlTable<'_> {
        let &Self { terminals, lookahead, states, .. } = self;
        let (cells, program, starts) = (self.cells.view(), self.program.view(), self.starts.view());
        runtime::LlTable { cells, terminals, lookahead, states, program, starts }
    }
}

/// A state, until the layout gives it a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    Row(usize),
    Instruction(usize),
}

/// The runtime's opcodes with their operands and next states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Instruction {
    Act(ProductionId, State),
    Call(State, State),
    Return,
    Match(TerminalId, State),
    Fork(State, State),
    Accept,
}

/// Where each terminal leads from a row, and where the others may lead.
struct Choices {
    cells: Vec<(usize, Option<State>)>,
    default: Option<State>,
}

/// Calls are resolved ahead of time while the program is smaller than this, and fits the cache.
const MAX_RESOLVED: usize = 1000;

/// The most symbols that one row stands for.
const MAX_JOINED: usize = 6;

struct Assembler<'a> {
    parser: &'a Parser,
    lookahead: usize,
    purpose: Purpose<'a>,
    /// Each instruction is placed once, so sequences that end alike share their ends.
    program: Interner<usize, Instruction>,
    /// What each row parses: a rule, and in fast tables the symbols that follow it at some call.
    /// Such a joined row saves the call its push and its return.
    rows: Interner<usize, Vec<Symbol>>,
}

impl Assembler<'_> {
    fn place(&mut self, instruction: Instruction) -> State {
        State::Instruction(self.program.intern(instruction))
    }

    fn is_small(&self) -> bool {
        self.program.values.len() < MAX_RESOLVED
    }

    fn is_fast(&self) -> bool {
        matches!(self.purpose, Purpose::Fast(_))
    }

    /// Whether one more joined row leaves the table dense, even if every rule gets a row after it.
    fn may_join(&self) -> bool {
        let cfg = &self.parser.cfg;
        let rows = self.rows.values.len() + cfg.rules.len();
        self.is_fast() && self.is_small() && fits_dense(cfg, self.purpose, rows, MAX_RESOLVED)
    }

    /// `body` and then `rest`, without the actions that need not run.
    fn followed(&self, body: &[Symbol], rest: &[Symbol]) -> Vec<Symbol> {
        let is_idle =
            |symbol| self.parser.cfg.marked(symbol).is_some_and(|p| self.purpose.passes_over(p));
        body.iter().chain(rest).copied().filter(|&symbol| !is_idle(symbol)).collect_vec()
    }

    /// The state that parses `symbols`, of which the last `inherited` came with the row.
    fn compile(&mut self, mut symbols: &[Symbol], inherited: usize) -> State {
        let cfg = &self.parser.cfg;
        let mut pieces = Vec::new();
        while let Some(&symbol) = symbols.first() {
            let is_call = matches!(symbol, Symbol::Rule(_)) && cfg.marked(symbol).is_none();
            // A cut before the inherited symbols leads all levels of nesting to the same row.
            let joined = [symbols.len(), symbols.len().saturating_sub(inherited)]
                .into_iter()
                .find(|len| is_call && (1..=MAX_JOINED).contains(len) && self.may_join());
            pieces.extend(symbols.split_off(..joined.unwrap_or(1)));
        }
        let end = self.place(Instruction::Return);
        pieces.into_iter().rfold(end, |next, piece| match (piece[0], cfg.marked(piece[0])) {
            (_, Some(production)) => self.place(Instruction::Act(production, next)),
            (Symbol::Terminal(terminal), _) => self.place(Instruction::Match(terminal, next)),
            (Symbol::Rule(_), _) => {
                let row = State::Row(self.rows.intern(piece.to_vec()));
                if next == end { row } else { self.place(Instruction::Call(row, next)) }
            }
        })
    }

    /// The state that parses `body` and then `rest`.
    fn sequence(&mut self, body: &[Symbol], rest: &[Symbol]) -> State {
        self.compile(&self.followed(body, rest), rest.len())
    }

    /// Where a cell leads, in a row that ends with `rest`.
    fn cell(&mut self, cell: &Cell, rest: &[Symbol]) -> Option<State> {
        let productions = &self.parser.cfg.productions;
        let body = |&production: &ProductionId| &productions[production].symbols;
        // Only a conflict leaves several where there is no further look-ahead. The first wins.
        let most = if self.lookahead > 1 { cell.productions.len() } else { 1 };
        let (last, tried) = cell.productions.get(..most)?.split_last()?;
        let mut symbols = self.followed(body(last), rest);
        if tried.is_empty() && self.is_small() {
            symbols = self.resolve(symbols, cell.terminal);
        }
        let otherwise = self.compile(&symbols, rest.len());
        Some(tried.iter().rfold(otherwise, |next, branch| {
            let branch = self.sequence(body(branch), rest);
            self.place(Instruction::Fork(branch, next))
        }))
    }

    /// `symbols`, with the calls that they start with replaced by what `terminal` selects.
    ///
    /// In full tables, a call stays if tokens are still owed after its first symbol and it has
    /// somewhere to return to, because panic mode resumes at such places.
    fn resolve(&self, mut symbols: Vec<Symbol>, terminal: TerminalId) -> Vec<Symbol> {
        let Parser { cfg, sets, table } = self.parser;
        while let Some(&Symbol::Rule(rule)) = symbols.first()
            && let row = &table.rows[rule]
            && let Ok(column) = row.binary_search_by_key(&terminal, |cell| cell.terminal)
            && let [production] = row[column].productions[..]
            && let body @ [_, owed @ ..] = &cfg.productions[production].symbols[..]
            && (self.is_fast() || symbols.len() == 1 || sets.all_nullable(owed))
        {
            symbols = self.followed(body, &symbols[1..]);
        }
        symbols
    }

    fn choices(&mut self, rule: RuleId, rest: &[Symbol]) -> Choices {
        let Parser { cfg, sets, table } = self.parser;
        let mut cells = table.rows[rule]
            .iter()
            .map(|cell| (cell.terminal.index(), self.cell(cell, rest)))
            .collect_vec();
        let bodies = cfg.bodies(rule).collect_vec();
        let unread = if let [only] = bodies[..] { Some(self.sequence(only, rest)) } else { None };
        cells.push((cfg.terminals.len(), unread));
        let empty = bodies.iter().find(|body| sets.all_nullable(body));
        Choices { cells, default: empty.map(|body| self.sequence(body, rest)) }
    }
}

/// A cell has two values for each state.
fn fits_dense(cfg: &Cfg, purpose: Purpose<'_>, rows: usize, instructions: usize) -> bool {
    let columns = cfg.terminals.len() + 1;
    Layout::dense(cfg, purpose, rows, columns, rows * columns + 2 * instructions) == Some(0)
}

/// The table, unless it has too many states for the format.
pub(super) fn pack(parser: &Parser, lookahead: usize, purpose: Purpose<'_>) -> Option<LlTable> {
    let cfg = &parser.cfg;
    let mut assembler = Assembler {
        parser,
        lookahead,
        purpose,
        program: Interner::default(),
        rows: Interner::default(),
    };
    let accept = assembler.place(Instruction::Accept);
    let starts: Vec<_> = cfg
        .entries
        .iter()
        .map(|entry| {
            let rule = assembler.sequence(&[Symbol::Rule(entry.rule)], &[]);
            assembler.place(Instruction::Call(rule, accept))
        })
        .collect_vec();
    let mut rows = Vec::new();
    while let Some([Symbol::Rule(rule), rest @ ..]) =
        assembler.rows.values.get(rows.len()).cloned().as_deref()
    {
        rows.push(assembler.choices(*rule, rest));
    }

    let program = &assembler.program.values;
    let columns = cfg.terminals.len() + 1;
    let dense = fits_dense(cfg, purpose, rows.len(), program.len()).then_some(0);
    let layout = Layout { dense, columns, checked_columns: columns };
    let states = program.len() + layout.row_name(rows.len());
    if 2 * states >= runtime::ACCEPT.into() {
        return None;
    }
    let name = |state| match state {
        State::Row(row) => program.len() + layout.row_name(row),
        State::Instruction(number) => number,
    };
    let go_to = |target: Option<State>| target.map_or(REJECT, |state| states + name(state));
    let cell = |&(column, target): &(usize, Option<State>)| {
        if let Some(State::Instruction(number)) = target
            && let Instruction::Match(terminal, next) = program[number]
            && terminal.index() == column
        {
            return (column, name(next));
        }
        (column, go_to(target))
    };
    let rows = rows
        .iter()
        .map(|row| Row {
            cells: row.cells.iter().map(cell).collect_vec(),
            default: go_to(row.default),
        })
        .collect_vec();
    let program = program.iter().flat_map(|&instruction| {
        let (opcode, operand, next) = match instruction {
            Instruction::Act(production, next) => (Opcode::ACT, production.index(), name(next)),
            Instruction::Call(row, next) => (Opcode::CALL, name(row), name(next)),
            Instruction::Return => (Opcode::RETURN, 0, 0),
            Instruction::Match(terminal, next) => (Opcode::MATCH, terminal.index(), name(next)),
            Instruction::Fork(branch, next) => (Opcode::FORK, name(branch), name(next)),
            Instruction::Accept => (Opcode::ACCEPT, 0, 0),
        };
        [opcode.0.into(), operand, next, 0]
    });
    Some(LlTable {
        cells: layout.lay_out(&rows),
        terminals: cfg.terminals.len() as u16,
        lookahead,
        states: states as u16,
        program: program.collect(),
        starts: starts.into_iter().map(name).collect(),
    })
}
