//! Packing an LR table, with the shortcuts that make it fast.
//!
//! - A state that can only reduce gets no row: the way into it says what to reduce.
//! - A reduction of one symbol that computes nothing is passed over, straight to its goto.
//! - A rule whose gotos all lead to one place gets no column.

use super::cells::{Layout, REJECT, Row, commonest};
use super::{Cells, NONE, Purpose, Words};
use crate::cfg::{
    AlternativeId, Cfg, Production, ProductionId, RuleId, RuleKind, Symbol, TerminalId,
};
use crate::lr::{Action, StateId, Table};
use crate::tables::Tables;
use crate::util::{Id, IdSet, IdVec, Interner};
use grammar_runtime::__private as runtime;

/// An LR table, as the runtime's type of this name describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct LrTable {
    pub cells: Cells,
    pub terminals: u16,
    pub first_eager: u16,
    pub first_fused: u16,
    pub productions: Words,
    pub starts: Words,
    pub forks: Option<Forks>,
}

/// The forks of a table, as the runtime's type of this name describes them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct Forks {
    pub cells: Words,
    pub ranks: Words,
    pub longest: u16,
}

impl LrTable {
    /// As the runtime reads it.
    pub fn view(&self) -> runtime::LrTable<'_, true> {
        let Self { cells, terminals, first_eager, first_fused, productions, starts, forks } = self;
        runtime::LrTable {
            cells: cells.view(),
            terminals: *terminals,
            first_eager: *first_eager,
            first_fused: *first_fused,
            productions: productions.view(),
            starts: starts.view(),
            forks: forks.as_ref().map(|Forks { cells, ranks, longest }| runtime::Forks {
                cells: cells.view(),
                ranks: ranks.view(),
                longest: *longest,
            }),
        }
    }
}

/// What a cell says.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Enter(usize),
    Fused(ProductionId),
    Reduce(ProductionId),
    /// The fork at this offset.
    Fork(usize),
    Accept,
    Reject,
}

/// The table, unless it has too many rows and productions for the format.
pub(super) fn pack(tables: &Tables, purpose: Purpose<'_>) -> Option<LrTable> {
    let (cfg, table) = (&tables.cfg, &tables.lr);
    let unranked;
    let purpose = match purpose {
        Purpose::Fast(idle) if tables.has_forks() => {
            unranked = without_ranks(cfg, idle);
            Purpose::Fast(&unranked)
        }
        purpose => purpose,
    };
    let states = States::new(cfg, table);
    let checked_columns = cfg.terminals.len() + 1;
    let other_values = 2 * cfg.productions.len() + states.fork_words;
    // Passing over reductions makes rows differ that were equal, which a packed table pays for.
    let mut packer = Packer { cfg, table, states: &states, purpose };
    let mut gotos = packer.gotos();
    let columns = |gotos: &IdVec<RuleId, Goto>| {
        checked_columns + gotos.iter().filter(|goto| matches!(goto, Goto::Column(_))).count()
    };
    let dense = Layout::dense(cfg, states.rows.len(), columns(&gotos), other_values);
    if dense.is_none() {
        packer.purpose = Purpose::Full;
        gotos = packer.gotos();
    }
    let layout = Layout { dense, columns: columns(&gotos), checked_columns };
    let first_fused = layout.row_name(states.rows.len());
    if first_fused + other_values >= runtime::ACCEPT.into() || layout.columns >= NONE {
        return None;
    }
    let encode = |entry| match entry {
        Entry::Enter(row) => layout.row_name(row),
        Entry::Fused(production) => first_fused + production.index(),
        Entry::Reduce(production) => first_fused + cfg.productions.len() + production.index(),
        Entry::Fork(offset) => first_fused + 2 * cfg.productions.len() + offset,
        Entry::Accept => runtime::ACCEPT.into(),
        Entry::Reject => REJECT,
    };
    let rows: Vec<Row> =
        states.rows.iter().map(|&state| packer.row(state, &gotos, encode)).collect();
    let productions = cfg.productions.iter().flat_map(|production| match gotos[production.rule] {
        Goto::Column(column) => [production.symbols.len(), column, NONE],
        Goto::Constant(entry) => [production.symbols.len(), 0, encode(entry)],
        Goto::Never => [production.symbols.len(), 0, 0],
    });
    let forks = tables.has_forks().then(|| {
        let cells = states.forks.values.iter().flat_map(|actions| {
            actions.iter().map(|&action| encode(states.entry(action))).chain([REJECT])
        });
        let longest = cfg.productions.iter().map(|production| production.symbols.len()).max();
        Forks { cells: cells.collect(), ranks: ranks(cfg), longest: longest.unwrap_or(0) as u16 }
    });
    Some(LrTable {
        forks,
        cells: layout.lay_out(&rows),
        terminals: cfg.terminals.len() as u16,
        first_eager: layout.row_name(states.first_eager) as u16,
        first_fused: first_fused as u16,
        productions: productions.collect(),
        starts: table.automaton.starts.iter().map(|&start| encode(states.entries[start])).collect(),
    })
}

/// Those of the `idle` productions that can be passed over with no change to how readings rank:
/// neither they have a rank, nor the productions that would be compared in their place.
fn without_ranks(cfg: &Cfg, idle: &IdSet<ProductionId>) -> IdSet<ProductionId> {
    let is_ranked = |production: &Production| {
        production.alternatives().any(|id| cfg.alternatives[id].attributes.rank != 0)
    };
    let shows_rank = |rule: RuleId| {
        let own = &cfg.rules[rule];
        own.kind.helper().is_some()
            || own.productions.iter().any(|&id| is_ranked(&cfg.productions[id]))
    };
    let kept = idle.iter().filter(|&id| {
        let production = &cfg.productions[id];
        !is_ranked(production)
            && !production.symbols.iter().filter_map(|symbol| symbol.rule()).any(shows_rank)
    });
    IdSet::of(cfg.productions.len(), kept)
}

/// The three words of each production's `Rank`.
fn ranks(cfg: &Cfg) -> Words {
    let each = cfg.productions.iter().flat_map(|production| {
        let is_written =
            |&id: &AlternativeId| cfg.rules[cfg.alternatives[id].rule].kind == RuleKind::Written;
        let mut written = production.alternatives().rev().filter(is_written);
        let rank = |id: AlternativeId| cfg.alternatives[id].attributes.rank;
        let own = written.next();
        let ranks = [own.map(rank), written.map(rank).max()]
            .map(|rank| usize::from(rank.unwrap_or(0) as u16));
        [own.map_or(NONE, Id::index), ranks[0], ranks[1]]
    });
    each.collect()
}

struct States {
    /// The distinct forks, the offset of each, and the words that they take in all.
    forks: Interner<usize, Vec<Action>>,
    fork_offsets: Vec<usize>,
    fork_words: usize,
    /// The terminals at which each state forks, and the offsets of those forks.
    forking: IdVec<StateId, Vec<(TerminalId, usize)>>,
    actions: IdVec<StateId, Vec<(TerminalId, Action)>>,
    /// What it means to enter each state.
    entries: IdVec<StateId, Entry>,
    /// The states that have rows.
    rows: Vec<StateId>,
    /// The index of the first of those that reduce whatever comes next. They come last.
    first_eager: usize,
}

impl States {
    fn new(cfg: &Cfg, table: &Table) -> Self {
        let all = &table.automaton.states;
        let mut states = Self {
            forks: Interner::default(),
            fork_offsets: Vec::new(),
            fork_words: 0,
            forking: all.map(|_| Vec::new()),
            actions: all.map(|_| Vec::new()),
            entries: all.map(|_| Entry::Accept),
            rows: Vec::new(),
            first_eager: 0,
        };
        for decision in table.forks() {
            let number = states.forks.intern(decision.actions());
            if number == states.fork_offsets.len() {
                states.fork_offsets.push(states.fork_words);
                states.fork_words += states.forks.values[number].len() + 1;
            }
            states.forking[decision.state].push((decision.terminal, states.fork_offsets[number]));
        }
        let mut eager = Vec::new();
        for state in table.states(cfg) {
            states.actions[state] = table.actions(cfg, state);
            match states.only_reduction(state) {
                Some(production) if cfg.productions[production].symbols.is_empty() => {
                    eager.push(state)
                }
                Some(production) => states.entries[state] = Entry::Fused(production),
                None => states.rows.push(state),
            }
        }
        states.first_eager = states.rows.len();
        states.rows.append(&mut eager);
        for (row, &state) in states.rows.iter().enumerate() {
            states.entries[state] = Entry::Enter(row);
        }
        states
    }

    fn entry(&self, action: Action) -> Entry {
        match action {
            Action::Shift(target) => self.entries[target],
            Action::Reduce(production) => Entry::Reduce(production),
            Action::Error => Entry::Reject,
        }
    }

    /// The production that is reduced whatever comes next, if nothing else can be done.
    fn only_reduction(&self, state: StateId) -> Option<ProductionId> {
        let actions = Some(&self.actions[state]).filter(|_| self.forking[state].is_empty())?;
        let (_, first @ Action::Reduce(production)) = *actions.first()? else { return None };
        actions.iter().all(|&(_, action)| action == first).then_some(production)
    }
}

/// Where the gotos of one rule are found.
#[derive(Clone, Copy)]
enum Goto {
    Never,
    Constant(Entry),
    Column(usize),
}

struct Packer<'a> {
    cfg: &'a Cfg,
    table: &'a Table,
    states: &'a States,
    purpose: Purpose<'a>,
}

impl Packer<'_> {
    /// What it means to go from the state `from` to the state `to`.
    fn transition(&self, from: StateId, to: StateId) -> Entry {
        let mut entry = self.states.entries[to];
        while let Entry::Fused(production) = entry
            && self.purpose.passes_over(production)
            && self.cfg.productions[production].symbols.len() == 1
        {
            let goto = self.table.automaton.states[from]
                .target(Symbol::Rule(self.cfg.productions[production].rule));
            entry = self.states.entries[goto.expect("what can start in a state has a goto there")];
        }
        entry
    }

    fn gotos(&self) -> IdVec<RuleId, Goto> {
        let mut gotos = self.cfg.rules.map(|_| Goto::Never);
        for &state in &self.states.rows {
            for &(rule, target) in &self.table.automaton.states[state].gotos {
                let entry = self.transition(state, target);
                gotos[rule] = match gotos[rule] {
                    Goto::Never => Goto::Constant(entry),
                    Goto::Constant(same) if same == entry => continue,
                    _ => Goto::Column(0),
                };
            }
        }
        let varying = gotos.iter_mut().filter(|goto| matches!(goto, Goto::Column(_)));
        varying
            .zip(self.cfg.terminals.len() + 1..)
            .for_each(|(goto, column)| *goto = Goto::Column(column));
        gotos
    }

    fn row(
        &self,
        state: StateId,
        gotos: &IdVec<RuleId, Goto>,
        encode: impl Fn(Entry) -> usize,
    ) -> Row {
        let actions = &self.states.actions[state];
        let mut cells = Vec::with_capacity(actions.len());
        for &(terminal, action) in actions {
            let fork = self.states.forking[state].iter().find(|fork| fork.0 == terminal);
            let entry = match (fork, action) {
                (Some(&(_, offset)), _) => Entry::Fork(offset),
                (None, Action::Shift(target)) => self.transition(state, target),
                (None, action) => self.states.entry(action),
            };
            cells.push((terminal.index(), encode(entry)));
        }
        cells.push((
            self.cfg.terminals.len(),
            encode(self.states.only_reduction(state).map_or(Entry::Reject, Entry::Reduce)),
        ));
        let state_data = &self.table.automaton.states[state];
        for &(rule, target) in &state_data.gotos {
            if let Goto::Column(column) = gotos[rule] {
                cells.push((column, encode(self.transition(state, target))));
            }
        }
        let reductions = state_data
            .reductions
            .iter()
            .map(|each| (encode(Entry::Reduce(each.production)), each.lookahead.len()));
        // An empty production as the default could be reduced without end on a wrong terminal.
        let reductions = reductions.zip(&state_data.reductions).filter(|(_, each)| {
            !self.cfg.productions[each.production].symbols.is_empty()
                || self.table.decisions_in(state).is_empty()
        });
        Row { cells, default: commonest(reductions.map(|(counted, _)| counted)).unwrap_or(REJECT) }
    }
}
