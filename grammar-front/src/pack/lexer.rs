//! Packing a lexer.

use super::{NONE, Words};
use crate::lexer::{DfaState, KeywordTable, Layout, Lexer};
use crate::util::graph::{self, Graph};
use crate::util::{CollectVec, Id, IdVec};
use grammar_runtime::__private::{self as runtime, Condition, Keyword, Outcome};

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
    pub conditions: Option<Conditions>,
    pub layout: Option<Layout>,
    /// Of the layout's indentation: `is_skipped` and `skip_starts`.
    pub skips: (bool, Vec<u8>),
}

/// The conditions of a lexer, as the runtime's type of this name describes them.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the runtime documents the format")]
pub struct Conditions {
    pub each: Vec<Condition>,
    pub gated: Vec<u64>,
    pub ahead: Box<LexerTable>,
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
            conditions: lexer.conditions.as_ref().map(|conditions| Conditions {
                each: conditions.each.clone(),
                gated: if dfa.gates.iter().any(|&gates| gates != 0) {
                    dfa.gates.to_vec()
                } else {
                    Vec::new()
                },
                ahead: Self::new(&conditions.ahead).into(),
            }),
            layout: lexer.layout.clone(),
            skips: lexer.layout.as_ref().map_or_else(Default::default, |layout| {
                (lexer.skips_indentation(layout.newline), lexer.skip_starts(layout.newline))
            }),
        }
    }

    /// Whether the input can end inside a skip that takes any prose, as it can in `/* */`.
    pub fn has_block_comments(&self) -> bool {
        self.view(|table| table.has_block_comments())
    }

    /// Calls `run` with the table as the runtime reads it.
    pub fn view<T>(&self, run: impl FnOnce(&runtime::LexerTable<'_>) -> T) -> T {
        let slot = |slot: &Option<(Vec<u8>, u16)>| {
            slot.as_ref().map_or(Keyword::FREE, |(text, terminal)| Keyword::new(text, *terminal))
        };
        let slots: Vec<Vec<_>> = self
            .keywords
            .iter()
            .map(|table| table.slots.iter().map(slot).collect_vec())
            .collect_vec();
        let keywords = self.keywords.iter().zip(&slots).map(|(table, slots)| runtime::Keywords {
            seed: table.seed,
            displacements: &table.displacements,
            slots,
            wide: table.is_wide(),
            ignore_case: table.ignore_case,
        });
        let ahead = self.conditions.as_ref().map(|conditions| conditions.ahead.automaton());
        let conditions = self.conditions.as_ref().zip(ahead.as_ref());
        let conditions = conditions.map(|(Conditions { each, gated, .. }, ahead)| {
            runtime::Conditions { each, gated, ahead }
        });
        run(&runtime::LexerTable {
            keywords: &keywords.collect_vec(),
            conditions: conditions.as_ref(),
            layout: self.layout().as_ref(),
            ..self.automaton()
        })
    }

    /// The layout as the runtime reads it.
    pub fn layout(&self) -> Option<runtime::Layout<'_>> {
        let Layout { newline, blocks, ref joins, tab } = *self.layout.as_ref()?;
        let (is_skipped, ref skip_starts) = self.skips;
        let indentation = blocks.map(|(indent, dedent)| runtime::Indentation {
            indent,
            dedent,
            tab,
            is_skipped,
            skip_starts,
        });
        Some(runtime::Layout { newline, joins, indentation })
    }

    fn automaton(&self) -> runtime::LexerTable<'_> {
        runtime::LexerTable {
            low_classes: self.low_classes.view(),
            range_starts: self.range_starts.view(),
            range_classes: self.range_classes.view(),
            classes: self.classes,
            transitions: self.transitions.view(),
            accepts: self.accepts.view(),
            headings: self.headings.view(),
            outcomes: &self.outcomes,
            starts: self.starts.view(),
            keywords: &[],
            conditions: None,
            layout: None,
        }
    }
}

/// For each state, the terminal of every match that it can lead to, or [`NONE`] if they differ.
/// `ERROR` stands for skipped text without a name.
fn headings(lexer: &Lexer) -> IdVec<DfaState, Option<usize>> {
    let dfa = &lexer.dfa;
    let common = |a, b| if a == b { a } else { NONE };
    let successors: Graph<DfaState> =
        dfa.transitions.ids().map(|state| dfa.successors(state)).collect();
    let mut headings = IdVec::from_iter(dfa.accepts.ids().map(|state| {
        let terminal = |outcome: Outcome| {
            usize::from(outcome.terminal.or(outcome.trivia).unwrap_or(runtime::ERROR))
        };
        lexer.chain(state).map(|(_, outcome)| terminal(outcome)).reduce(common)
    }));
    for component in graph::components(&successors) {
        let reached = component.iter().flat_map(|state| successors[*state].iter().chain([state]));
        let heading = reached.filter_map(|&state| headings[state]).reduce(common);
        component.iter().for_each(|&state| headings[state] = heading);
    }
    headings
}
