//! Tables as people read them: numbered states, named symbols, and grids. Several commands show them.

use grammar_core::cfg::{Cfg, ProductionId, RuleId, RuleKind, Symbol, TerminalId};
use grammar_core::ll;
use grammar_core::lr::{Action, Item, Settled, StateId};
use grammar_core::tables::Tables;
use grammar_core::util::{Id, IdVec};

/// Rows of cells. The first is the heading.
pub(crate) type Grid = Vec<Vec<String>>;

/// The terminals in the order that books list them: the end of input comes last.
pub(crate) fn columns(cfg: &Cfg) -> impl Iterator<Item = TerminalId> + use<> {
    cfg.terminals.ids().skip(2).chain([TerminalId::ERROR, TerminalId::END])
}

pub(crate) fn written_rules(cfg: &Cfg) -> impl Iterator<Item = RuleId> {
    cfg.rules.ids().filter(|&rule| cfg.rules[rule].kind == RuleKind::Written)
}

/// `symbols` without the markers of actions.
pub(crate) fn visible(cfg: &Cfg, symbols: &[Symbol]) -> Vec<Symbol> {
    symbols.iter().copied().filter(|&symbol| cfg.marked(symbol).is_none()).collect()
}

pub(crate) fn body(cfg: &Cfg, production: ProductionId) -> String {
    cfg.spell(&visible(cfg, &cfg.productions[production].symbols))
}

pub(crate) fn production(cfg: &Cfg, production: ProductionId) -> String {
    format!("{} -> {}", cfg.rules[cfg.productions[production].rule].name, body(cfg, production))
}

/// `grid` without the columns that have only a heading.
fn without_blank_columns(mut grid: Grid) -> Grid {
    let is_used: Vec<bool> = (0..grid[0].len())
        .map(|column| grid[1..].iter().any(|row| !row[column].is_empty()))
        .collect();
    for row in &mut grid {
        let mut is_used = is_used.iter();
        row.retain(|_| is_used.next() == Some(&true));
    }
    grid
}

/// The rules of an LL table that have cells, each with them.
pub(crate) fn ll_rows<'a>(
    cfg: &'a Cfg,
    table: &'a ll::Table,
) -> impl Iterator<Item = (&'a str, &'a [ll::Cell])> {
    let rows = table
        .rows
        .entries()
        .filter(|(rule, cells)| cfg.rules[*rule].kind != RuleKind::Accept && !cells.is_empty());
    rows.map(|(rule, cells)| (&*cfg.rules[rule].name, &cells[..]))
}

pub(crate) fn ll_cell(cfg: &Cfg, productions: &[ProductionId]) -> String {
    let bodies: Vec<_> = productions.iter().map(|&production| body(cfg, production)).collect();
    if bodies.is_empty() { "error".into() } else { bodies.join(" / ") }
}

pub(crate) fn ll_grid(cfg: &Cfg, table: &ll::Table) -> Grid {
    let heading = [String::new()]
        .into_iter()
        .chain(columns(cfg).map(|terminal| cfg.terminals[terminal].name.clone()));
    let rows = ll_rows(cfg, table).map(|(name, cells)| {
        let cell = |terminal| {
            cells
                .iter()
                .find(|cell| cell.terminal == terminal)
                .map(|cell| ll_cell(cfg, &cell.productions))
                .unwrap_or_default()
        };
        [name.into()].into_iter().chain(columns(cfg).map(cell)).collect()
    });
    without_blank_columns([heading.collect()].into_iter().chain(rows).collect())
}

/// One thing that a state does with a terminal. Productions count from 1, and states from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Move {
    Shift(usize),
    Reduce(ProductionId),
    Accept,
    Error,
}

impl Move {
    /// As in a grid: `s4`, `r2`.
    pub(crate) fn short(self) -> String {
        match self {
            Self::Shift(state) => format!("s{state}"),
            Self::Reduce(production) => format!("r{}", production.index() + 1),
            Self::Accept => "acc".into(),
            Self::Error => "err".into(),
        }
    }

    pub(crate) fn long(self, cfg: &Cfg) -> String {
        match self {
            Self::Shift(state) => format!("shift {state}"),
            Self::Reduce(id) => format!("reduce {}", production(cfg, id)),
            Self::Accept => "accept".into(),
            Self::Error => "error".into(),
        }
    }
}

/// An LR table with the states that a parser can be in, numbered from 0.
pub(crate) struct LrView<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) states: Vec<StateId>,
    numbers: IdVec<StateId, Option<usize>>,
}

impl<'a> LrView<'a> {
    pub(crate) fn new(tables: &'a Tables) -> Self {
        let states: Vec<_> = tables.lr.states(&tables.cfg).collect();
        let mut numbers = tables.lr.automaton.states.map(|_| None);
        states.iter().enumerate().for_each(|(number, &state)| numbers[state] = Some(number));
        Self { tables, states, numbers }
    }

    pub(crate) fn number(&self, state: StateId) -> Option<usize> {
        self.numbers[state]
    }

    /// The items of `state` as text. A complete one has its look-ahead, unless that is long.
    pub(crate) fn items(&self, state: StateId, with_closure: bool) -> Vec<String> {
        const MOST_LOOKAHEADS: usize = 12;
        let Tables { cfg, lr, .. } = self.tables;
        let (data, items) = (&lr.automaton.states[state], &lr.automaton.items);
        let mut all = lr.automaton.closure(cfg, state);
        all.retain(|item| {
            with_closure || data.kernel.contains(item) || items.next[*item].is_none()
        });
        let text = |item: Item| {
            let reduction = data.reductions.iter().find(|each| {
                items.last(cfg, each.production) == item && each.lookahead.len() <= MOST_LOOKAHEADS
            });
            let lookahead = reduction.map(|each| {
                columns(cfg)
                    .filter(|&t| each.lookahead.contains(t))
                    .map(|t| &*cfg.terminals[t].name)
                    .collect::<Vec<_>>()
            });
            let spelled = items.spell(cfg, item);
            lookahead.map_or(spelled.clone(), |names| format!("{spelled}   [{}]", names.join(" ")))
        };
        all.into_iter().map(text).collect()
    }

    /// What `state` does with each terminal. In a conflict, what the parser does comes first.
    pub(crate) fn moves(&self, state: StateId) -> Vec<(TerminalId, Vec<Move>)> {
        let Tables { cfg, lr, .. } = self.tables;
        let cells = lr.actions(cfg, state).into_iter().map(|(terminal, action)| {
            let mut moves = vec![match action {
                Action::Shift(target) => self.numbers[target].map_or(Move::Accept, Move::Shift),
                Action::Reduce(production) => Move::Reduce(production),
                Action::Error => Move::Error,
            }];
            let conflicts = lr
                .decisions_in(state)
                .iter()
                .filter(|decision| decision.terminal == terminal)
                .filter(|decision| matches!(decision.settled, Settled::Default | Settled::Fork));
            moves.extend(
                conflicts
                    .flat_map(|conflict| &conflict.reductions)
                    .filter(|&&other| Action::Reduce(other) != action)
                    .map(|&other| Move::Reduce(other)),
            );
            (terminal, moves)
        });
        cells.collect()
    }

    pub(crate) fn gotos(&self, state: StateId) -> impl Iterator<Item = (RuleId, usize)> {
        self.tables.lr.automaton.states[state]
            .gotos
            .iter()
            .filter_map(|&(rule, target)| Some((rule, self.numbers[target]?)))
    }

    /// The productions with their numbers.
    pub(crate) fn productions(&self) -> impl Iterator<Item = (usize, String)> {
        let cfg = &self.tables.cfg;
        cfg.productions
            .ids()
            .filter(|&id| cfg.kind_of(id) != RuleKind::Accept)
            .map(|id| (id.index() + 1, production(cfg, id)))
    }

    /// The action and goto table.
    pub(crate) fn grid(&self) -> Grid {
        let cfg = &self.tables.cfg;
        let symbols: Vec<_> =
            columns(cfg).map(Symbol::Terminal).chain(cfg.rules.ids().map(Symbol::Rule)).collect();
        let heading = ["state"]
            .into_iter()
            .chain(symbols.iter().map(|&symbol| cfg.name(symbol)))
            .map(String::from);
        let rows = self.states.iter().enumerate().map(|(number, &state)| {
            let mut cells = vec![String::new(); cfg.symbol_count()];
            for (terminal, moves) in self.moves(state) {
                cells[terminal.index()] =
                    moves.iter().map(|each| each.short()).collect::<Vec<_>>().join("/");
            }
            self.gotos(state).for_each(|(rule, target)| {
                cells[cfg.symbol_index(Symbol::Rule(rule))] = target.to_string()
            });
            [number.to_string()]
                .into_iter()
                .chain(symbols.iter().map(|&symbol| cells[cfg.symbol_index(symbol)].clone()))
                .collect()
        });
        without_blank_columns([heading.collect()].into_iter().chain(rows).collect())
    }
}
