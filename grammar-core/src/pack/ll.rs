//! Packing an LL table and its productions into a program.

use super::cells::{Layout, REJECT, Row};
use super::{Cells, Purpose, Words};
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use crate::ll::{Cell, Parser};
use crate::util::{FastMap, Id, Interner};
use grammar_runtime::__private::{self as runtime, Opcode};

/// An LL table, as the runtime's type of this name describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct LlTable {
    pub cells: Cells,
    pub terminals: u16,
    pub lookahead: usize,
    pub program: Words,
    pub starts: Words,
}

impl LlTable {
    /// As the runtime reads it.
    pub fn view(&self) -> runtime::LlTable<'_> {
        let &Self { terminals, lookahead, .. } = self;
        let (cells, program, starts) = (self.cells.view(), self.program.view(), self.starts.view());
        runtime::LlTable { cells, terminals, lookahead, program, starts }
    }
}

/// An opcode and its operand. A call names its row by number until the layout is known.
type Instruction = (Opcode, usize);

struct Assembler<'a> {
    cfg: &'a Cfg,
    purpose: Purpose<'a>,
    program: Vec<Instruction>,
    /// Where each run of instructions was placed, so that none is placed twice.
    runs: FastMap<Vec<Instruction>, usize>,
    rows: Interner<usize, RuleId>,
}

impl Assembler<'_> {
    fn place(&mut self, run: Vec<Instruction>) -> usize {
        *self.runs.entry(run).or_insert_with_key(|run| {
            self.program.extend(run);
            self.program.len() - run.len()
        })
    }

    fn compile(&mut self, symbols: &[Symbol]) -> Vec<Instruction> {
        let each = symbols.iter().filter_map(|&symbol| match (symbol, self.cfg.marked(symbol)) {
            (_, Some(production)) if self.purpose.passes_over(production) => None,
            (_, Some(production)) => Some((Opcode::ACT, production.index())),
            (Symbol::Terminal(terminal), _) => Some((Opcode::MATCH, terminal.index())),
            (Symbol::Rule(rule), _) => Some((Opcode::CALL, self.rows.intern(rule))),
        });
        let mut run: Vec<_> = each.collect();
        match run.last_mut() {
            Some((last @ Opcode::CALL, _)) => *last = Opcode::TAIL_CALL,
            Some((last @ Opcode::ACT, _)) => *last = Opcode::ACT_AND_RETURN,
            _ => run.push((Opcode::RETURN, 0)),
        }
        run
    }

    fn sequence(&mut self, symbols: &[Symbol]) -> usize {
        let run = self.compile(symbols);
        self.place(run)
    }

    /// The first instruction for a cell.
    fn cell(&mut self, parser: &Parser, cell: &Cell) -> usize {
        let body = |&production: &ProductionId| &parser.cfg.productions[production].symbols;
        match &cell.productions[..] {
            [] => REJECT,
            [only] if self.program.len() < MAX_RESOLVED => {
                self.sequence(&resolve(parser, body(only), cell.terminal, self.purpose))
            }
            [tried @ .., last] => {
                let mut run: Vec<_> = tried
                    .iter()
                    .map(|branch| (Opcode::FORK, self.sequence(body(branch))))
                    .collect();
                run.extend(self.compile(body(last)));
                self.place(run)
            }
        }
    }
}

/// Calls are resolved ahead of time while the program is smaller than this, and fits the cache.
const MAX_RESOLVED: usize = 1000;

/// `symbols`, with the calls that they start with replaced by what `terminal` selects.
///
/// In full tables, a call stays if tokens are still owed after its first symbol and it has somewhere
/// to return to, because panic mode resumes at such places.
fn resolve(
    parser: &Parser,
    symbols: &[Symbol],
    terminal: TerminalId,
    purpose: Purpose<'_>,
) -> Vec<Symbol> {
    let mut symbols = symbols.to_vec();
    while let Some(&Symbol::Rule(rule)) = symbols.first()
        && let row = &parser.table.rows[rule]
        && let Ok(column) = row.binary_search_by_key(&terminal, |cell| cell.terminal)
        && let [production] = row[column].productions[..]
        && let body @ [_, rest @ ..] = &parser.cfg.productions[production].symbols[..]
        && (matches!(purpose, Purpose::Fast(_))
            || symbols.len() == 1
            || parser.sets.all_nullable(rest))
    {
        symbols.splice(..1, body.iter().copied());
    }
    symbols
}

/// The table, unless it has too many instructions for the format.
pub(super) fn pack(parser: &Parser, lookahead: usize, purpose: Purpose<'_>) -> Option<LlTable> {
    let Parser { cfg, sets, table } = parser;
    let mut assembler = Assembler {
        cfg,
        purpose,
        program: vec![(Opcode::ACCEPT, 0)],
        runs: FastMap::default(),
        rows: Interner::default(),
    };
    let starts: Vec<_> =
        cfg.entries.iter().map(|entry| assembler.sequence(&[Symbol::Rule(entry.rule)])).collect();
    let mut rows = Vec::new();
    while let Some(&rule) = assembler.rows.values.get(rows.len()) {
        let mut cells: Vec<_> = table.rows[rule]
            .iter()
            .map(|cell| (cell.terminal.index(), assembler.cell(parser, cell)))
            .collect();
        let bodies: Vec<_> = cfg.bodies(rule).collect();
        let unread = if let [only] = bodies[..] { assembler.sequence(only) } else { REJECT };
        cells.push((cfg.terminals.len(), unread));
        let empty = bodies.iter().find(|body| sets.all_nullable(body));
        rows.push(Row { cells, default: empty.map_or(REJECT, |body| assembler.sequence(body)) });
    }
    if assembler.program.len() >= runtime::ACCEPT.into() {
        return None;
    }
    let len = assembler.program.len();
    let shortcuts = rows.iter_mut().flat_map(|row| &mut row.cells);
    for (terminal, first) in shortcuts.filter(|_| 3 * len < runtime::ACCEPT.into()) {
        if let Some([(Opcode::MATCH, matched), (next, _), ..]) = assembler.program.get(*first..)
            && matched == terminal
        {
            *first += 1 + if next.needs_terminal() { len } else { 2 * len };
        }
    }
    let columns = cfg.terminals.len() + 1;
    let layout = Layout {
        is_dense: Layout::fits_dense(cfg, rows.len(), columns, 0),
        columns,
        checked_columns: columns,
    };
    let program = assembler.program.iter().flat_map(|&(opcode, operand)| {
        let is_call = matches!(opcode, Opcode::CALL | Opcode::TAIL_CALL);
        [opcode.0.into(), if is_call { layout.row_name(operand) } else { operand }]
    });
    Some(LlTable {
        cells: layout.lay_out(&rows),
        terminals: cfg.terminals.len() as u16,
        lookahead,
        program: program.collect(),
        starts: starts.into_iter().collect(),
    })
}
