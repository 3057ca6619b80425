//! Merging states that no input tells apart (Hopcroft), and then classes that no state does.

use super::{Alphabet, ClassId, Dfa, DfaState};
use grammar_theory::util::{CollectVec, Id, IdVec, Interner};

pub(super) fn minimise(dfa: &Dfa) -> Dfa {
    let blocks = equivalent_states(dfa);
    // Numbering blocks by first sight keeps the dead state first.
    let mut numbers = Interner::<DfaState, usize>::default();
    let merged = blocks.map(|&block| numbers.intern(block));
    let mut kept = IdVec::<DfaState, DfaState>::default();
    for (old, &new) in merged.entries() {
        if new == kept.next_id() {
            kept.push(old);
        }
    }
    let mut columns = Interner::<ClassId, Vec<DfaState>>::default();
    let classes: IdVec<ClassId, ClassId> = (0..dfa.alphabet.classes)
        .map(|class| {
            columns.intern(
                kept.iter()
                    .map(|&old| merged[dfa.transitions[old][ClassId::new(class)]])
                    .collect_vec(),
            )
        })
        .collect();
    let mut ranges =
        dfa.alphabet.ranges.iter().map(|&(start, class)| (start, classes[class])).collect_vec();
    ranges.dedup_by_key(|range| range.1);
    Dfa {
        alphabet: Alphabet { ranges, classes: columns.values.len() },
        transitions: kept
            .ids()
            .map(|state| columns.values.map(|column| column[state.index()]))
            .collect(),
        accepts: kept.map(|&old| dfa.accepts[old]),
        gates: kept.map(|&old| dfa.gates[old]),
        starts: dfa.starts.iter().map(|&start| merged[start]).collect_vec(),
    }
}

/// A number for each state, the same for those that are equivalent.
fn equivalent_states(dfa: &Dfa) -> IdVec<DfaState, usize> {
    let mut sources = dfa.transitions.map(|_| Vec::new());
    for (from, row) in dfa.transitions.entries() {
        row.entries().for_each(|(class, &to)| sources[to].push((class, from)));
    }
    let mut partition = Partition::new(dfa);
    let mut pending: Vec<usize> = (0..partition.blocks.len()).collect_vec();
    let mut by_class = IdVec::<ClassId, Vec<DfaState>>::filled(dfa.alphabet.classes, Vec::new());
    while let Some(splitter) = pending.pop() {
        for &state in &partition.blocks[splitter] {
            sources[state].iter().for_each(|&(class, from)| by_class[class].push(from));
        }
        for states in by_class.iter_mut().filter(|states| !states.is_empty()) {
            pending.extend(partition.split(states.drain(..)));
        }
    }
    partition.places.map(|place| place.0)
}

struct Partition {
    blocks: Vec<Vec<DfaState>>,
    /// Each state's block, and its index there.
    places: IdVec<DfaState, (usize, usize)>,
    /// How many states at the front of each block are about to be split off.
    marked: Vec<usize>,
}

impl Partition {
    /// The states, grouped by what they accept and by their gates.
    fn new(dfa: &Dfa) -> Self {
        let (mut kinds, mut blocks) = (Interner::<usize, _>::default(), Vec::<Vec<_>>::new());
        let places = dfa.accepts.entries().map(|(state, &accept)| {
            let block = kinds.intern((accept, dfa.gates[state]));
            blocks.resize(kinds.values.len(), Vec::new());
            blocks[block].push(state);
            (block, blocks[block].len() - 1)
        });
        Self { places: places.collect(), marked: vec![0; blocks.len()], blocks }
    }

    /// Separates `states` from the others in their blocks, and gives the new blocks.
    ///
    /// The smaller part is always the new one, so each state moves at most log n times.
    fn split(&mut self, states: impl Iterator<Item = DfaState>) -> std::ops::Range<usize> {
        let (mut touched, first_new) = (Vec::new(), self.blocks.len());
        for state in states {
            let (block, index) = self.places[state];
            let front = self.marked[block];
            touched.extend((front == 0).then_some(block));
            self.blocks[block].swap(index, front);
            self.places[self.blocks[block][index]].1 = index;
            self.places[state].1 = front;
            self.marked[block] += 1;
        }
        for block in touched {
            let marked = std::mem::take(&mut self.marked[block]);
            let states = &mut self.blocks[block];
            let moved: Vec<_> = if 2 * marked >= states.len() {
                states.split_off(marked)
            } else {
                let moved = (0..marked).rev().map(|index| states.swap_remove(index)).collect_vec();
                (0..marked).for_each(|index| self.places[states[index]].1 = index);
                moved
            };
            if !moved.is_empty() {
                moved
                    .iter()
                    .enumerate()
                    .for_each(|(index, &state)| self.places[state] = (self.blocks.len(), index));
                self.blocks.push(moved);
                self.marked.push(0);
            }
        }
        first_new..self.blocks.len()
    }
}
