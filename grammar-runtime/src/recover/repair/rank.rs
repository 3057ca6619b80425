//! Choosing among repairs with as many edits.

use super::candidate::{Candidate, Progress, Steps};
use crate::automaton::Automaton;
use crate::drive::Source;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// The most tokens after an error that are looked at.
const HORIZON: usize = 50_000;

/// The lightest of the `candidates` that get furthest.
///
/// All are run side by side, in strides that double, and those that come to the same configuration
/// become one. That usually leaves one within a statement; two that differ in nesting may need the
/// rest of the input.
pub(super) fn furthest<'a, A: Automaton, S: Source + Clone>(
    mut candidates: Vec<Candidate<'a, A, S>>,
    steps: &mut Steps,
) -> Option<Candidate<'a, A, S>> {
    candidates.sort_by_key(|candidate| candidate.weight);
    let first = candidates.iter().map(Candidate::index).max()?;
    let mut goal = first;
    while candidates.len() > 1 && steps.0 > 0 && goal < first + HORIZON {
        goal += (goal - first).min(steps.0 / candidates.len()) + 1;
        let progress: Vec<_> =
            candidates.iter_mut().map(|each| each.advance(goal, steps)).collect();
        let best = *progress.iter().max()?;
        let (mut progress, mut seen) = (progress.into_iter(), BTreeSet::new());
        candidates
            .retain(|candidate| progress.next() == Some(best) && seen.insert(candidate.key()));
        if best != Progress::GoesOn {
            break;
        }
    }
    candidates.into_iter().next()
}
