//! The search for edits, breadth first by their number.

use super::probe::Prober;
use super::{Candidate, Change, Lexeme, Window};
use crate::automaton::Automaton;
use crate::vocabulary::{END, NONE, TerminalIndex};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// The tokens that must parse after the last edit and from the error on, unless the input ends.
const CONFIRMING: usize = 3;
/// The most edits in a repair, but for closing what is open at the end of input.
const MAX_EDITS: usize = 8;
const MAX_EDITS_AT_END: usize = 2;
/// The most tokens inserted to close what is open there, and the most for each level.
const MAX_CLOSING: usize = 1_000;
const MAX_CLOSING_RUN: usize = 8;
/// The most pieces of invalid text that one edit deletes.
const MAX_INVALID_RUN: usize = 1_000;
/// The weight of a token that can never be inserted, of a swap, and what a replacement adds.
const HEAVIEST: usize = 5;
const SWAP: usize = 3;
const REPLACE: usize = 2;

struct Search<'a, 'p, A, I> {
    prober: &'a mut Prober<'p, A>,
    window: &'a mut Window<I>,
    swaps: bool,
}

/// The candidates with the fewest edits after which the parse goes on for a while.
pub(super) fn least_edits<A: Automaton, K, L, I: Iterator<Item = Lexeme<K, L>>>(
    prober: &mut Prober<'_, A>,
    window: &mut Window<I>,
    start: Candidate,
    swaps: bool,
) -> Vec<Candidate> {
    let mut search = Search { prober, window, swaps };
    let mut level = Vec::new();
    let mut place = Some(start);
    while let Some(candidate) = place.filter(|candidate| candidate.position <= search.window.error)
    {
        place = search.shifted(candidate.clone());
        level.push(Candidate { weight: search.window.error - candidate.position, ..candidate });
    }
    let at_error = level.last().cloned();
    let is_at_end = search.window.terminal(search.window.error) == END;
    let mut seen = BTreeSet::new();
    for edits in 1..=if is_at_end { MAX_EDITS_AT_END } else { MAX_EDITS } {
        let mut next: Vec<Candidate> =
            level.iter().flat_map(|candidate| search.edited(candidate)).collect();
        next.sort_by_key(|candidate| candidate.weight);
        next.retain(|candidate| seen.insert((candidate.position, candidate.probe.clone())));
        let mut found = Vec::new();
        level.clear();
        for candidate in next {
            // Only edits near the error are worth adding to, or the search would spread too thin.
            let is_near = edits > 1 || candidate.changes[0].0 + 1 >= search.window.error;
            found.extend(search.confirmed(candidate, Some(&mut level).filter(|_| is_near)));
        }
        if !found.is_empty() {
            return found;
        }
    }
    at_error
        .filter(|_| is_at_end)
        .and_then(|candidate| search.closed(candidate))
        .into_iter()
        .collect()
}

impl<A: Automaton, K, L, I: Iterator<Item = Lexeme<K, L>>> Search<'_, '_, A, I> {
    fn weight(&self, terminal: TerminalIndex) -> Option<usize> {
        self.prober
            .syntax
            .recovery
            .weights
            .get(usize::from(terminal))
            .filter(|&&weight| weight > 0)
            .map(|&weight| weight.into())
    }

    /// `candidate` one token of the input further, if it can take that.
    fn shifted(&mut self, mut candidate: Candidate) -> Option<Candidate> {
        let terminal = self.window.terminal(candidate.position);
        candidate.position += 1;
        (terminal != END && self.prober.advance(&mut candidate.probe, terminal))
            .then_some(candidate)
    }

    /// `candidate` once it has shown that it parses on. Where it stood on the way goes in `stops`.
    fn confirmed(
        &mut self,
        mut candidate: Candidate,
        mut stops: Option<&mut Vec<Candidate>>,
    ) -> Option<Candidate> {
        let goal = candidate.position.max(self.window.error) + CONFIRMING;
        while candidate.position < goal {
            stops.iter_mut().for_each(|stops| stops.push(candidate.clone()));
            if self.window.terminal(candidate.position) == END {
                return self.prober.takes(&candidate.probe, END).then_some(candidate);
            }
            candidate = self.shifted(candidate)?;
        }
        Some(candidate)
    }

    /// `candidate` with one more change, which takes `terminals` in place of `count` tokens.
    fn changed(
        &mut self,
        candidate: &Candidate,
        change: Change,
        weight: usize,
        terminals: &[TerminalIndex],
        count: usize,
    ) -> Option<Candidate> {
        let mut probe = candidate.probe.clone();
        terminals.iter().all(|&terminal| self.prober.advance(&mut probe, terminal)).then(|| {
            Candidate {
                changes: [&candidate.changes[..], &[(candidate.position, change)]].concat(),
                weight: candidate.weight + weight,
                probe,
                position: candidate.position + count,
            }
        })
    }

    fn insertions(&mut self, candidate: &Candidate) -> Vec<Candidate> {
        let each = (0..self.prober.syntax.automaton.terminals()).filter_map(|terminal| {
            let weight = self.weight(terminal).filter(|_| self.prober.steps_left > 0)?;
            self.prober.takes(&candidate.probe, terminal).then(|| {
                self.changed(candidate, Change::Insert(terminal), weight, &[terminal], 0)
            })?
        });
        each.collect()
    }

    /// Every way to add one edit to `candidate`.
    fn edited(&mut self, candidate: &Candidate) -> Vec<Candidate> {
        let mut all = self.insertions(candidate);
        let (position, next) = (candidate.position, self.window.terminal(candidate.position));
        if next == END || self.prober.steps_left == 0 {
            return all;
        }
        let loss = if next == NONE { 0 } else { self.weight(next).unwrap_or(HEAVIEST) };
        let replacements = all.iter().filter_map(|inserted| {
            let mut replaced = Candidate { position: position + 1, ..inserted.clone() };
            let (_, change) = replaced.changes.last_mut()?;
            let Change::Insert(terminal) = *change else { return None };
            *change = Change::Replace(terminal);
            replaced.weight = replaced.weight.max(candidate.weight + loss) + REPLACE;
            (terminal != next).then_some(replaced)
        });
        let replacements: Vec<_> = replacements.collect();
        // A run of text that is no token goes as a whole.
        let count = (position..position + MAX_INVALID_RUN)
            .take_while(|&at| next == NONE && self.window.terminal(at) == NONE)
            .count()
            .max(1);
        all.extend(self.changed(candidate, Change::Delete(count), loss, &[], count));
        let second = self.window.terminal(position + 1);
        if self.swaps && second != END && second != next {
            all.extend(self.changed(candidate, Change::Swap, SWAP, &[second, next], 2));
        }
        all.extend(replacements);
        all
    }

    /// At the end of input: closes level after level, each with the fewest tokens.
    fn closed(&mut self, mut candidate: Candidate) -> Option<Candidate> {
        while !self.prober.takes(&candidate.probe, END) {
            let depth = candidate.probe.depth();
            let mut level = Vec::from([candidate]);
            let mut runs = 0..MAX_CLOSING_RUN;
            candidate = loop {
                runs.next()?;
                level = level.iter().flat_map(|candidate| self.insertions(candidate)).collect();
                level.sort_by_key(|candidate| (candidate.probe.clone(), candidate.weight));
                level.dedup_by(|later, earlier| later.probe == earlier.probe);
                let closing = level.iter().filter(|candidate| {
                    candidate.probe.depth() < depth || self.prober.takes(&candidate.probe, END)
                });
                if let Some(best) = closing.min_by_key(|candidate| {
                    (candidate.probe.depth(), candidate.weight, &candidate.changes)
                }) {
                    break Some(best.clone()).filter(|best| best.changes.len() <= MAX_CLOSING)?;
                }
            };
        }
        Some(candidate)
    }
}
