//! The shortest text of each token, and the modes that have it, for repairs and for generated sentences.

use crate::cfg::TerminalId;
use crate::lexer::{ClassId, DfaState, Lexer};
use crate::util::{CollectVec, Id, IdSet, IdVec};
use std::collections::VecDeque;

/// Some text for each terminal that has any.
pub type Samples = IdVec<TerminalId, Option<Vec<u8>>>;

/// For each of so many `terminals`, the shortest text that lexes as it with no function.
pub fn samples(lexer: &Lexer, terminals: usize) -> Samples {
    let mut samples = IdVec::filled(terminals, None);
    for (text, terminal) in lexer.keywords.iter().flat_map(|table| table.slots.iter().flatten()) {
        samples[TerminalId::new((*terminal).into())] = Some(text.clone());
    }
    for terminal in lexer.layout.iter().flat_map(|layout| layout.blocks).flat_map(<[_; 2]>::from) {
        samples[TerminalId::new(terminal.into())] = Some(Vec::new());
    }
    let (dfa, units) = (&lexer.dfa, plainest_units(lexer));
    let mut came_from = dfa.accepts.map(|_| None);
    let mut pending = VecDeque::from_iter(dfa.starts.iter().copied());
    while let Some(state) = pending.pop_front() {
        for &(unit, class) in &units {
            let next = dfa.transitions[state][class];
            if next.index() == 0 || dfa.starts.contains(&next) || came_from[next].is_some() {
                continue;
            }
            came_from[next] = Some((state, unit));
            pending.push_back(next);
            let outcomes = lexer.chain(next).filter(|(_, outcome)| outcome.function.is_none());
            for terminal in outcomes.filter_map(|(_, outcome)| outcome.terminal) {
                samples[TerminalId::new(terminal.into())].get_or_insert_with(|| {
                    let steps =
                        std::iter::successors(came_from[next], |&(before, _)| came_from[before])
                            .collect_vec();
                    steps
                        .iter()
                        .rev()
                        .flat_map(|&(_, unit)| encode(unit, lexer.bytes))
                        .collect_vec()
                });
            }
        }
    }
    samples
}

/// One unit for each class, with those that read best first: digits, then letters, then signs.
fn plainest_units(lexer: &Lexer) -> Vec<(u32, ClassId)> {
    let alphabet = &lexer.dfa.alphabet;
    let ascii = [b'0'..=b'9', b'a'..=b'z', b'A'..=b'Z', b' '..=b'~', b'\n'..=b'\n']
        .into_iter()
        .flatten()
        .map(u32::from);
    let mut seen = vec![false; alphabet.classes];
    let units = ascii
        .chain(alphabet.ranges.iter().map(|&(start, _)| start))
        .map(|unit| (unit, alphabet.class_of(unit)));
    units.filter(|(_, class)| !std::mem::replace(&mut seen[class.index()], true)).collect_vec()
}

fn encode(unit: u32, is_byte: bool) -> Vec<u8> {
    if is_byte {
        vec![unit as u8]
    } else {
        char::from_u32(unit).unwrap_or_default().to_string().into_bytes()
    }
}

/// For each mode, the terminals that the lexer can give in it.
pub(super) fn lexable(lexer: &Lexer) -> impl Iterator<Item = Vec<TerminalId>> {
    let successors = lexer.dfa.transitions.ids().map(|state| lexer.dfa.successors(state));
    let successors: IdVec<DfaState, _> = successors.collect();
    lexer.dfa.starts.iter().zip(&lexer.keywords).map(move |(&start, keywords)| {
        let mut terminals = keywords.slots.iter().flatten().map(|slot| slot.1).collect_vec();
        let blocks = lexer.layout.iter().flat_map(|layout| layout.blocks);
        terminals.extend(blocks.flat_map(<[_; 2]>::from));
        let mut seen = IdSet::of(successors.len(), [start]);
        let mut pending = vec![start];
        while let Some(state) = pending.pop() {
            terminals.extend(lexer.chain(state).filter_map(|(_, outcome)| outcome.terminal));
            pending.extend(successors[state].iter().filter(|&&next| seen.insert(next)));
        }
        terminals.into_iter().map(|terminal| TerminalId::new(terminal.into())).collect_vec()
    })
}
