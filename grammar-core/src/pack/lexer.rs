//! Packing a lexer.

use super::{NONE, Words};
use crate::lexer::{DfaState, KeywordTable, Lexer};
use crate::util::graph::{self, Graph};
use crate::util::{Id, IdVec};
use grammar_runtime::__private::{self as runtime, Keyword, Outcome};

/// The units whose class is looked up directly.
const LOW_UNITS: u32 = 256;

/// A lexer, as the runtime's type of this name describes it.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct LexerTable {
    pub low_classes: Words,
    pub range_starts: Words,
    pub range_classes: Words,
    pub classes: usize,
    pub transitions: Words,
    pub accepts: Words,
    pub headings: Words,
    pub outcomes: Vec<Outcome>,
    pub starts: Words,
    pub keywords: Vec<KeywordTable>,
}

impl LexerTable {
    /// Packs `lexer`.
    pub fn new(lexer: &Lexer) -> Self {
        let (dfa, alphabet) = (&lexer.dfa, &lexer.dfa.alphabet);
        let mut high = vec![(LOW_UNITS, alphabet.class_of(LOW_UNITS))];
        high.extend(alphabet.ranges.iter().filter(|&&(start, _)| start > LOW_UNITS));
        let mut range_starts = Words::default();
        high.iter().for_each(|&(start, _)| range_starts.push_wide(start as usize));
        Self {
            low_classes: (0..LOW_UNITS).map(|unit| alphabet.class_of(unit).index()).collect(),
            range_starts,
            range_classes: high.iter().map(|(_, class)| class.index()).collect(),
            classes: alphabet.classes,
            transitions: dfa
                .transitions
                .iter()
                .flat_map(|row| row.iter().map(|state| state.index()))
                .collect(),
            accepts: dfa.accepts.iter().map(|accept| accept.map_or(NONE, Id::index)).collect(),
            headings: headings(lexer).into_iter().map(|heading| heading.unwrap_or(NONE)).collect(),
            outcomes: lexer.outcomes.to_vec(),
            starts: dfa.starts.iter().map(|start| start.index()).collect(),
            keywords: lexer.keywords.clone(),
        }
    }

    /// Calls `run` with the table as the runtime reads it.
    pub fn view<T>(&self, run: impl FnOnce(&runtime::LexerTable<'_>) -> T) -> T {
        let slot = |slot: &Option<(Vec<u8>, u16)>| {
            slot.as_ref().map_or(Keyword::FREE, |(text, terminal)| Keyword::new(text, *terminal))
        };
        let slots: Vec<Vec<_>> =
            self.keywords.iter().map(|table| table.slots.iter().map(slot).collect()).collect();
        let keywords = self.keywords.iter().zip(&slots).map(|(table, slots)| runtime::Keywords {
            seed: table.seed,
            displacements: &table.displacements,
            slots,
            wide: table.is_wide(),
            ignore_case: table.ignore_case,
        });
        run(&runtime::LexerTable {
            low_classes: self.low_classes.view(),
            range_starts: self.range_starts.view(),
            range_classes: self.range_classes.view(),
            classes: self.classes,
            transitions: self.transitions.view(),
            accepts: self.accepts.view(),
            headings: self.headings.view(),
            outcomes: &self.outcomes,
            starts: self.starts.view(),
            keywords: &keywords.collect::<Vec<_>>(),
        })
    }
}

/// For each state, the terminal of every match that it can lead to, or [`NONE`] if they differ.
fn headings(lexer: &Lexer) -> IdVec<DfaState, Option<usize>> {
    let dfa = &lexer.dfa;
    let successors: Graph<DfaState> =
        dfa.transitions.ids().map(|state| dfa.successors(state)).collect();
    let mut headings = dfa.accepts.map(|accept| {
        accept.map(|outcome| lexer.outcomes[outcome].terminal.map_or(NONE, usize::from))
    });
    for component in graph::components(&successors) {
        let reached = component.iter().flat_map(|state| successors[*state].iter().chain([state]));
        let common = reached
            .filter_map(|&state| headings[state])
            .reduce(|a, b| if a == b { a } else { NONE });
        component.iter().for_each(|&state| headings[state] = common);
    }
    headings
}
