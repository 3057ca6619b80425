//! Taking keywords out of the DFA, for a perfect hash table.
//!
//! A literal that some pattern for names matches too adds no length to any match. So the DFA can
//! find the name, and a look-up then tells whether it is the keyword.

use super::determinise::Subsets;
use super::pattern::Expression;
use super::{DfaState, KeywordTable, LexerSpec, PatternId, PatternSpec};
use grammar_runtime::__private::Keyword;
use grammar_theory::util::{CollectVec, FastMap, IdSet, PutInOrder};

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
            let host = |state: DfaState| match names.winners[state][..] {
                [host] if possible_hosts.contains(host) && spec.rank(id) < spec.rank(host) => {
                    Some(host)
                }
                _ => None,
            };
            let states = states_after(&names, mode, &text, spec.ignore_case);
            if let Some(all) = states.into_iter().map(host).collect::<Option<Vec<_>>>() {
                patterns.insert(id);
                all.into_iter().for_each(|host| _ = hosts.insert(host));
                by_mode[usize::from(mode)]
                    .extend(pattern.outcome.terminal.map(|terminal| (text, terminal)));
            }
        }
    }
    let tables =
        by_mode.iter().map(|keywords| KeywordTable::new(keywords, spec.ignore_case)).collect_vec();
    Ok(Extracted { patterns, hosts, tables })
}

fn is_plain(pattern: &PatternSpec) -> bool {
    let outcome = pattern.outcome;
    outcome.terminal.is_some() && !outcome.has_effects() && !pattern.may_fail()
}

/// The states that `text` leads to, in all its spellings.
fn states_after(names: &Subsets, mode: u8, text: &[u8], ignore_case: bool) -> Vec<DfaState> {
    text.iter().fold(vec![names.dfa.starts[usize::from(mode)]], |states, &byte| {
        let spellings = [byte, if ignore_case { byte.to_ascii_uppercase() } else { byte }];
        let mut next = states
            .iter()
            .flat_map(|&state| spellings.map(|byte| names.dfa.step(state, byte.into())))
            .collect_vec();
        next.put_in_order();
        next.dedup();
        next
    })
}
