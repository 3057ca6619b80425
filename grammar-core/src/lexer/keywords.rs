//! Taking keywords out of the DFA, and putting them in a perfect hash table.
//!
//! A literal that some pattern for names matches too adds no length to any match. So the DFA can
//! find the name, and a look-up then tells whether it is the keyword.

use super::determinise::Subsets;
use super::pattern::Expression;
use super::{DfaState, LexerSpec, PatternId, PatternSpec};
use crate::util::{FastMap, IdSet};
use grammar_runtime::__private::{Keyword, ModeChange, TerminalIndex};
use std::cmp::Reverse;

/// A mode's keywords, laid out as the runtime's `Keywords` wants them.
#[derive(Clone, Debug)]
pub struct KeywordTable {
    /// The multiplier of the hash.
    pub seed: u64,
    /// How far each bucket is moved.
    pub displacements: Vec<u16>,
    /// The text and terminal in each slot.
    pub slots: Vec<Option<(Vec<u8>, TerminalIndex)>>,
    /// Whether letters match in either case.
    pub ignore_case: bool,
}

pub(super) struct Extracted {
    /// The literals that are keywords.
    pub(super) patterns: IdSet<PatternId>,
    /// The patterns whose matches may be keywords.
    pub(super) hosts: IdSet<PatternId>,
    pub(super) tables: Vec<KeywordTable>,
}

pub(super) fn extract(
    spec: &LexerSpec,
    expressions: &[(PatternId, Expression)],
    determinise: impl Fn(&[&(PatternId, Expression)]) -> Result<Subsets, PatternId>,
) -> Result<Extracted, PatternId> {
    let none = IdSet::new(spec.patterns.len());
    let (mut patterns, mut hosts) = (none.clone(), none);
    let (regexes, literals): (Vec<_>, Vec<_>) =
        expressions.iter().partition(|(id, _)| spec.patterns[*id].is_regex);
    // A bounded pattern may match nothing but keywords, which only the DFA would show.
    let possible_hosts = regexes
        .iter()
        .filter(|(id, expression)| expression.is_unbounded() && is_plain(&spec.patterns[*id]));
    let possible_hosts = IdSet::of(spec.patterns.len(), possible_hosts.map(|(id, _)| *id));
    let key = |pattern: &PatternSpec| {
        (
            pattern.mode,
            if spec.ignore_case { pattern.text.to_ascii_lowercase() } else { pattern.text.clone() },
        )
    };
    let mut spellings = FastMap::<_, usize>::default();
    literals
        .iter()
        .for_each(|(id, _)| *spellings.entry(key(&spec.patterns[*id])).or_default() += 1);
    let mut by_mode = vec![Vec::new(); spec.modes];
    if !literals.is_empty() && !possible_hosts.is_empty() {
        let names = determinise(&regexes)?;
        for &&(id, _) in &literals {
            let pattern = &spec.patterns[id];
            let (mode, text) = key(pattern);
            if !is_plain(pattern)
                || !text.is_ascii()
                || text.contains(&0)
                || text.len() > Keyword::MAX_LEN
                || spellings[&key(pattern)] > 1
            {
                continue;
            }
            let winners = states_after(&names, mode, &text, spec.ignore_case)
                .into_iter()
                .map(|state| names.winners[state]);
            if winners
                .clone()
                .all(|winner| winner.is_some_and(|winner| possible_hosts.contains(winner)))
            {
                patterns.insert(id);
                winners.flatten().for_each(|host| _ = hosts.insert(host));
                by_mode[usize::from(mode)]
                    .extend(pattern.outcome.terminal.map(|terminal| (text, terminal)));
            }
        }
    }
    let tables =
        by_mode.iter().map(|keywords| KeywordTable::new(keywords, spec.ignore_case)).collect();
    Ok(Extracted { patterns, hosts, tables })
}

fn is_plain(pattern: &PatternSpec) -> bool {
    let outcome = pattern.outcome;
    outcome.terminal.is_some() && outcome.function.is_none() && outcome.mode == ModeChange::Stay
}

/// The states that `text` leads to, in all its spellings.
fn states_after(names: &Subsets, mode: u8, text: &[u8], ignore_case: bool) -> Vec<DfaState> {
    text.iter().fold(vec![names.dfa.starts[usize::from(mode)]], |states, &byte| {
        let spellings = [byte, if ignore_case { byte.to_ascii_uppercase() } else { byte }];
        let mut next: Vec<_> = states
            .iter()
            .flat_map(|&state| spellings.map(|byte| names.dfa.step(state, byte.into())))
            .collect();
        next.sort_unstable();
        next.dedup();
        next
    })
}

impl KeywordTable {
    /// With this few keywords, trying seeds soon finds a table that needs no displacement.
    const FEW: usize = 40;

    fn new(keywords: &[(Vec<u8>, TerminalIndex)], ignore_case: bool) -> Self {
        let count = keywords.len();
        let buckets = if count <= Self::FEW { 1 } else { (count / 2).next_power_of_two() };
        let mut seed = 0x9e37_79b9_7f4a_7c15_u64;
        let mut attempts = (0..).filter_map(|attempt| {
            // Knuth's MMIX generator; any fixed sequence of well-mixed odd numbers would do.
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            let slots = (count + count / 2).next_power_of_two() << (attempt / 500).min(4);
            let (displacements, slots) = place(keywords, seed | 1, buckets, slots)?;
            Some(Self { seed: seed | 1, displacements, slots, ignore_case })
        });
        attempts.next().expect("the attempts do not end")
    }

    /// Whether any keyword needs a second word.
    pub fn is_wide(&self) -> bool {
        self.slots.iter().flatten().any(|(text, _)| text.len() > 8)
    }
}

type Slots = Vec<Option<(Vec<u8>, TerminalIndex)>>;

/// Moves each bucket, the largest first, to where all its keywords find free slots.
fn place(
    keywords: &[(Vec<u8>, TerminalIndex)],
    seed: u64,
    buckets: usize,
    size: usize,
) -> Option<(Vec<u16>, Slots)> {
    let mut members = vec![Vec::new(); buckets];
    for keyword in keywords {
        let (bucket, slot) = Keyword::new(&keyword.0, keyword.1).hash(seed, buckets, size);
        if members[bucket].iter().any(|&(other, _)| other == slot) {
            return None;
        }
        members[bucket].push((slot, keyword));
    }
    let mut order: Vec<usize> = (0..buckets).collect();
    order.sort_by_key(|&bucket| Reverse(members[bucket].len()));
    let (mut displacements, mut slots) = (vec![0; buckets], vec![None; size]);
    for bucket in order {
        let is_free = |by: &u16| {
            members[bucket]
                .iter()
                .all(|(slot, _)| slots[(slot + usize::from(*by)) % size].is_none())
        };
        displacements[bucket] = (0..=u16::MAX).take(size).find(is_free)?;
        for &(slot, keyword) in &members[bucket] {
            slots[(slot + usize::from(displacements[bucket])) % size] = Some(keyword.clone());
        }
    }
    Some((displacements, slots))
}
