//! The subset construction (Rabin and Scott).

use super::nfa::{Nfa, NfaState, Node};
use super::pattern::{Expression, UnitSets};
use super::{Alphabet, ClassId, Dfa, DfaState, LexerSpec, MAX_STATES, PatternId};
use grammar_theory::util::{CollectVec, FastSet, Id, IdVec, Interner, PutInOrder};

/// The most NFA nodes, the most cells in the DFA, and the most visits to nodes while building it.
const MAX_NODES: usize = 200_000;
const MAX_CELLS: usize = 4_000_000;
const MAX_WORK: usize = 20_000_000;

/// A DFA whose states still know their patterns. Its `accepts` is empty.
pub(super) struct Subsets {
    pub(super) dfa: Dfa,
    /// The patterns that can win in each state, the best first. All but the last may fail.
    pub(super) winners: IdVec<DfaState, Vec<PatternId>>,
    /// For each pattern, one that beats it somewhere.
    pub(super) beaten_by: IdVec<PatternId, Option<PatternId>>,
}

impl Subsets {
    /// The DFA of `expressions`, or the pattern that makes it too large.
    pub(super) fn new(
        spec: &LexerSpec,
        sets: &UnitSets,
        expressions: &[&(PatternId, Expression)],
    ) -> Result<Self, PatternId> {
        let sizes = expressions.iter().map(|(id, expression)| (expression.size(), *id));
        if sizes.clone().fold(0, |sum, (size, _)| size.saturating_add(sum)) > MAX_NODES {
            return Err(sizes.max().expect("the size comes from somewhere").1);
        }
        let (mut nfa, mut firsts) = (Nfa::default(), vec![Vec::new(); spec.modes]);
        for (id, expression) in expressions {
            firsts[usize::from(spec.patterns[*id].mode)].push(nfa.add(*id, expression));
        }
        let (alphabet, contents) = Alphabet::new(sets, spec.bytes);
        let mut states = States {
            nfa: &nfa,
            subsets: Interner::default(),
            seen: nfa.nodes.map(|_| 0),
            visit: 0,
            work: 0,
        };
        states.reached(&mut Vec::new());
        let starts = firsts.iter_mut().map(|firsts| states.reached(firsts)).collect_vec();
        let mut transitions = IdVec::default();
        let mut targets = IdVec::<ClassId, Vec<NfaState>>::filled(alphabet.classes, Vec::new());
        while let Some(subset) = states.subsets.values.get(transitions.len()) {
            for &node in subset {
                if let Node::Step(set, next) = nfa.nodes[node] {
                    contents[set].iter().for_each(|&class| targets[class].push(next));
                }
            }
            transitions.push(states.row(&mut targets));
            let count = states.subsets.values.len();
            if count > MAX_STATES || count * alphabet.classes > MAX_CELLS || states.work > MAX_WORK
            {
                return Err(states.largest_pattern());
            }
        }
        let mut beaten_by = spec.patterns.map(|_| None);
        let winners = states.subsets.values.map(|subset| {
            let matched = subset.iter().filter(|&&node| matches!(nfa.nodes[node], Node::Accept));
            let mut ranked = matched.map(|&node| nfa.patterns[node]).collect_vec();
            ranked.put_in_order_by(|&pattern| spec.rank(pattern));
            if let Some(sure) = ranked.iter().position(|&id| !spec.patterns[id].may_fail()) {
                for loser in ranked.split_off(sure + 1) {
                    beaten_by[loser].get_or_insert(ranked[sure]);
                }
            }
            ranked
        });
        let gates = states.subsets.values.map(|subset| {
            let mut gates = subset.iter().map(|&node| spec.patterns[nfa.patterns[node]].gate);
            gates.try_fold(0, |all, gate| Some(all | 1 << gate?)).unwrap_or(0)
        });
        Ok(Self {
            dfa: Dfa { alphabet, transitions, accepts: IdVec::default(), gates, starts },
            winners,
            beaten_by,
        })
    }
}

struct States<'a> {
    nfa: &'a Nfa,
    /// The nodes of each state, forks apart, sorted.
    subsets: Interner<DfaState, Vec<NfaState>>,
    /// The last visit that saw each node.
    seen: IdVec<NfaState, usize>,
    visit: usize,
    work: usize,
}

impl States<'_> {
    /// The state for the `targets` of each class. It leaves those empty.
    fn row(&mut self, targets: &mut IdVec<ClassId, Vec<NfaState>>) -> IdVec<ClassId, DfaState> {
        // Within a name or a string, most classes lead where the one before does.
        let (mut row, mut last, mut state) = (IdVec::default(), Vec::new(), DfaState::DEAD);
        for nodes in targets.iter_mut() {
            if nodes.is_empty() {
                row.push(DfaState::DEAD);
                continue;
            }
            if *nodes != last {
                last.clone_from(nodes);
                state = self.reached(nodes);
            }
            self.work += nodes.len();
            nodes.clear();
            row.push(state);
        }
        row
    }

    /// The state for `pending` and all that they fork to. It leaves `pending` empty.
    fn reached(&mut self, pending: &mut Vec<NfaState>) -> DfaState {
        self.visit += 1;
        let mut subset = Vec::new();
        while let Some(node) = pending.pop() {
            self.work += 1;
            if self.seen[node] != self.visit {
                self.seen[node] = self.visit;
                match &self.nfa.nodes[node] {
                    Node::Fork(branches) => pending.extend_from_slice(branches),
                    _ => subset.push(node),
                }
            }
        }
        // Nodes were built backwards, so they are mostly found in descending order.
        subset.put_in_order_by(|node| node.index());
        self.subsets.intern(subset)
    }

    /// The pattern that by itself accounts for the most of the recent states.
    fn largest_pattern(&self) -> PatternId {
        let pattern = |node: &NfaState| self.nfa.patterns[*node];
        let recent = self.subsets.values.iter().rev().take(500);
        let parts: FastSet<_> =
            recent.flat_map(|subset| subset.chunk_by(|a, b| pattern(a) == pattern(b))).collect();
        let mut patterns = parts.iter().map(|part| pattern(&part[0])).collect_vec();
        patterns.put_in_order();
        patterns
            .chunk_by(|a, b| a == b)
            .max_by_key(|same| same.len())
            .expect("some state has nodes")[0]
    }
}
