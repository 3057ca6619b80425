//! The search for edits, breadth first by their number.

use super::candidate::{Candidate, Progress, Steps};
use crate::automaton::Automaton;
use crate::drive::{Source, Syntax};
use crate::error::Edit;
use crate::token::{END, NONE, TerminalIndex, Token};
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

struct Search<'a, 's, A, S> {
    /// The index of the token at fault.
    error: usize,
    swaps: bool,
    syntax: &'a Syntax<'a, A>,
    steps: &'s mut Steps,
    /// The candidates to add an edit to.
    level: Vec<Candidate<'a, A, S>>,
}

/// The candidates with the fewest edits after which the parse goes on for a while.
pub(super) fn least_edits<'a, A: Automaton, S: Source + Clone>(
    mut start: Candidate<'a, A, S>,
    error: usize,
    swaps: bool,
    steps: &mut Steps,
) -> Vec<Candidate<'a, A, S>> {
    let mut search = Search { error, swaps, syntax: start.parser.syntax, steps, level: Vec::new() };
    // The further back an edit lies, the less likely it is.
    while start.index() < error {
        search.level.push(Candidate { weight: error - start.index(), ..start.clone() });
        if start.advance(start.index() + 1, search.steps) != Progress::GoesOn {
            return Vec::new();
        }
    }
    search.level.push(start.clone());
    let is_at_end = start.ahead().next().is_some_and(|token| token.terminal == END);
    let mut seen = BTreeSet::new();
    for edits in 1..=if is_at_end { MAX_EDITS_AT_END } else { MAX_EDITS } {
        let level = core::mem::take(&mut search.level);
        let mut next: Vec<_> = level.iter().flat_map(|each| search.one_edit_more(each)).collect();
        next.sort_by_key(|candidate| candidate.weight);
        next.retain(|candidate| seen.insert(candidate.key()));
        let mut found = Vec::new();
        for candidate in next {
            // Only edits near the error are worth adding to, or the search would spread too thin.
            let is_near = edits > 1 || candidate.patches[0].index + 1 >= error;
            found.extend(search.confirmed(candidate, is_near));
        }
        if !found.is_empty() {
            return found;
        }
    }
    if is_at_end { search.closed(start).into_iter().collect() } else { Vec::new() }
}

impl<'a, A: Automaton, S: Source + Clone> Search<'a, '_, A, S> {
    /// What it costs to insert or delete `terminal`, unless it cannot be inserted.
    fn weight(&self, terminal: TerminalIndex) -> Option<usize> {
        let weight = *self.syntax.recovery.weights.get(usize::from(terminal))?;
        (weight > 0).then_some(weight.into())
    }

    /// `candidate` once it has shown that it parses on. If it `is_near`, each place on the way may get another edit.
    fn confirmed(
        &mut self,
        mut candidate: Candidate<'a, A, S>,
        is_near: bool,
    ) -> Option<Candidate<'a, A, S>> {
        let goal = candidate.index().max(self.error) + CONFIRMING;
        while candidate.index() < goal {
            if is_near {
                self.level.push(candidate.clone());
            }
            match candidate.advance(candidate.index() + 1, self.steps) {
                Progress::FailedAt(_) => return None,
                Progress::GoesOn => {}
                Progress::Accepted => break,
            }
        }
        Some(candidate)
    }

    /// The terminals that can be made up and come next, each with its weight.
    fn insertable(&mut self, candidate: &Candidate<'_, A, S>) -> Vec<(TerminalIndex, usize)> {
        let mut all = Vec::new();
        for terminal in 0..self.syntax.automaton.terminals() {
            if let Some(weight) = self.weight(terminal)
                && self.steps.0 > 0
                && candidate.can_take(terminal, self.steps)
            {
                all.push((terminal, weight));
            }
        }
        all
    }

    /// Every way to add one edit to `candidate`.
    fn one_edit_more(&mut self, candidate: &Candidate<'a, A, S>) -> Vec<Candidate<'a, A, S>> {
        let insertable = self.insertable(candidate);
        let at = candidate.reader.end;
        // Each with the number of tokens that it takes the place of, and its weight.
        let mut edits: Vec<_> = insertable
            .iter()
            .map(|&(terminal, weight)| (Edit::Insert { terminal, at }, 0, weight))
            .collect();
        let mut ahead = candidate.ahead();
        if self.steps.0 > 0
            && let (Some(next), Some(second)) = (ahead.next(), ahead.next())
            && next.terminal != END
        {
            let Token { terminal, span } = next;
            let old = (terminal != NONE).then_some(terminal);
            let loss = old.map_or(0, |old| self.weight(old).unwrap_or(HEAVIEST));
            // A run of text that is no token goes as a whole.
            let invalid = [next, second].into_iter().chain(ahead).take(MAX_INVALID_RUN);
            let run = invalid.take_while(|token| token.terminal == NONE).enumerate().last();
            let (more, last) = run.unwrap_or((0, next));
            edits.push((Edit::Delete { terminal: old, span: span.to(last.span) }, 1 + more, loss));
            if self.swaps && old.is_some() && ![END, NONE, terminal].contains(&second.terminal) {
                let swap =
                    Edit::Swap { first: (terminal, span), second: (second.terminal, second.span) };
                edits.push((swap, 2, SWAP));
            }
            for &(new, weight) in insertable.iter().filter(|each| each.0 != terminal) {
                edits.push((Edit::Replace { old, new, span }, 1, weight.max(loss) + REPLACE));
            }
        }
        let each = edits.into_iter();
        each.filter_map(|(edit, count, weight)| candidate.edited(edit, count, weight, self.steps))
            .collect()
    }

    /// At the end of input: closes level after level, each with the fewest tokens.
    fn closed(&mut self, mut candidate: Candidate<'a, A, S>) -> Option<Candidate<'a, A, S>> {
        while !candidate.can_take(END, self.steps) {
            let depth = candidate.depth();
            let mut level = Vec::from([candidate]);
            let mut runs = 0..MAX_CLOSING_RUN;
            candidate = loop {
                runs.next()?;
                level = level.iter().flat_map(|each| self.one_edit_more(each)).collect();
                level.sort_by_key(|each| (each.depth(), each.weight));
                let mut seen = BTreeSet::new();
                level.retain(|each| seen.insert(each.key()));
                let closes = |each: &Candidate<'_, A, S>| {
                    each.depth() < depth || each.can_take(END, self.steps)
                };
                if let Some(best) = level.iter().position(closes) {
                    break level.swap_remove(best);
                }
            };
            if candidate.patches.len() > MAX_CLOSING {
                return None;
            }
        }
        Some(candidate)
    }
}
