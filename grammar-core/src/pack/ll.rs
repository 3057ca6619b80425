//! Packing an LL table and its productions into a program.

use super::cells::{Layout, REJECT, Row};
use super::{Cells, Words};
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use crate::ll::Parser;
use crate::util::{Id, IdSet, IdVec, Interner, define_id};
use grammar_runtime::__private as runtime;

/// An LL table, as the runtime's type of this name describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct LlTable {
    pub cells: Cells,
    pub terminals: u16,
    pub lookahead: usize,
    pub program: Words,
    pub first_call: u16,
    pub first_action: u16,
    pub first_fork: u16,
    pub starts: Words,
}

impl LlTable {
    /// As the runtime reads it.
    pub fn view(&self) -> runtime::LlTable<'_> {
        let &Self { terminals, lookahead, first_call, first_action, first_fork, .. } = self;
        let (cells, program, starts) = (self.cells.view(), self.program.view(), self.starts.view());
        runtime::LlTable {
            cells,
            terminals,
            lookahead,
            program,
            first_call,
            first_action,
            first_fork,
            starts,
        }
    }
}

define_id! {
    struct InstructionId;
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Target {
    Instruction(InstructionId),
    Return,
    Reject,
}

/// The kinds are in the order that the format wants.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Operation {
    Match(TerminalId),
    Call(usize),
    Action(ProductionId),
    Fork(Target),
}

struct Assembler<'a> {
    cfg: &'a Cfg,
    idle: &'a IdSet<ProductionId>,
    /// Each with what follows it. Productions that end alike share their instructions.
    instructions: Interner<InstructionId, (Operation, Target)>,
    rows: Interner<usize, RuleId>,
}

impl Assembler<'_> {
    fn instruction(&mut self, operation: Operation, next: Target) -> Target {
        Target::Instruction(self.instructions.intern((operation, next)))
    }

    fn sequence(&mut self, symbols: &[Symbol]) -> Target {
        symbols.iter().rev().fold(Target::Return, |next, &symbol| {
            let operation = match (symbol, self.cfg.marked(symbol)) {
                (_, Some(production)) if self.idle.contains(production) => return next,
                (_, Some(production)) => Operation::Action(production),
                (Symbol::Terminal(terminal), _) => Operation::Match(terminal),
                (Symbol::Rule(rule), _) => Operation::Call(self.rows.intern(rule)),
            };
            self.instruction(operation, next)
        })
    }
}

/// Calls are resolved ahead of time while the program is smaller than this, and fits the cache.
const MAX_RESOLVED: usize = 1000;

/// `symbols`, with the calls that they start with replaced by what `terminal` selects.
///
/// A call stays if tokens are still owed after its first symbol and it has somewhere to return to,
/// because panic mode resumes at such places.
fn resolve(parser: &Parser, symbols: &[Symbol], terminal: TerminalId) -> Vec<Symbol> {
    let mut symbols = symbols.to_vec();
    while let Some(&Symbol::Rule(rule)) = symbols.first()
        && let row = &parser.table.rows[rule]
        && let Ok(column) = row.binary_search_by_key(&terminal, |cell| cell.terminal)
        && let [production] = row[column].productions[..]
        && let body @ [_, rest @ ..] = &parser.cfg.productions[production].symbols[..]
        && (symbols.len() == 1 || parser.sets.all_nullable(rest))
    {
        symbols.splice(..1, body.iter().copied());
    }
    symbols
}

/// The table, unless it has too many instructions for the format.
pub(super) fn pack(
    parser: &Parser,
    lookahead: usize,
    idle: &IdSet<ProductionId>,
) -> Option<LlTable> {
    let Parser { cfg, sets, table } = parser;
    let mut assembler =
        Assembler { cfg, idle, instructions: Interner::default(), rows: Interner::default() };
    let starts: Vec<_> =
        cfg.entries.iter().map(|entry| assembler.sequence(&[Symbol::Rule(entry.rule)])).collect();
    let mut rows = Vec::new();
    while let Some(&rule) = assembler.rows.values.get(rows.len()) {
        let productions = &cfg.rules[rule].productions;
        let firsts: Vec<_> = cfg.bodies(rule).map(|body| assembler.sequence(body)).collect();
        let first = |production: &ProductionId| {
            firsts[productions.binary_search(production).expect("it is the rule's")]
        };
        let mut cells = Vec::new();
        for cell in &table.rows[rule] {
            if let [only] = cell.productions[..]
                && assembler.instructions.values.len() < MAX_RESOLVED
            {
                let symbols = resolve(parser, &cfg.productions[only].symbols, cell.terminal);
                cells.push((cell.terminal.index(), assembler.sequence(&symbols)));
                continue;
            }
            let choices = cell.productions.iter().map(first).rev();
            let target = choices.reduce(|otherwise, branch| {
                assembler.instruction(Operation::Fork(branch), otherwise)
            });
            cells.push((cell.terminal.index(), target.unwrap_or(Target::Reject)));
        }
        cells.push((
            cfg.terminals.len(),
            if let [only] = firsts[..] { only } else { Target::Reject },
        ));
        let empty = cfg.bodies(rule).position(|body| sets.all_nullable(body));
        rows.push((cells, empty.map_or(Target::Reject, |index| firsts[index])));
    }
    let instructions = assembler.instructions.values;
    if instructions.len() >= runtime::LlTable::RETURN.into() {
        return None;
    }
    let mut order: Vec<InstructionId> = instructions.ids().collect();
    order.sort_by_key(|&id| instructions[id].0);
    let mut numbers = IdVec::<InstructionId, usize>::filled(order.len(), 0);
    order.iter().enumerate().for_each(|(number, &id)| numbers[id] = number);
    let encode = |target| match target {
        Target::Instruction(id) => numbers[id],
        Target::Return => runtime::LlTable::RETURN.into(),
        Target::Reject => REJECT,
    };
    let columns = cfg.terminals.len() + 1;
    let layout = Layout {
        is_dense: Layout::fits_dense(cfg, rows.len(), columns, 0),
        columns,
        checked_columns: columns,
    };
    let program = order.iter().flat_map(|&id| {
        let operand = match instructions[id].0 {
            Operation::Match(terminal) => terminal.index(),
            Operation::Call(row) => layout.row_name(row),
            Operation::Action(production) => production.index(),
            Operation::Fork(branch) => encode(branch),
        };
        [operand, encode(instructions[id].1)]
    });
    let first = |least: Operation| order.partition_point(|&id| instructions[id].0 < least) as u16;
    let row = |(cells, default): (Vec<(usize, Target)>, _)| Row {
        cells: cells.into_iter().map(|(column, target)| (column, encode(target))).collect(),
        default: encode(default),
    };
    Some(LlTable {
        cells: layout.lay_out(&rows.into_iter().map(row).collect::<Vec<_>>()),
        terminals: cfg.terminals.len() as u16,
        lookahead,
        program: program.collect(),
        first_call: first(Operation::Call(0)),
        first_action: first(Operation::Action(ProductionId::new(0))),
        first_fork: first(Operation::Fork(Target::Instruction(InstructionId::new(0)))),
        starts: starts.into_iter().map(encode).collect(),
    })
}
