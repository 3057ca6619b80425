//! Choosing among repairs with as many edits.

use super::probe::Prober;
use super::{Candidate, Change, Lexeme, Window};
use crate::automaton::Automaton;
use crate::vocabulary::END;
use alloc::vec::Vec;

/// The most tokens after an error that are looked at.
const HORIZON: usize = 50_000;

/// The changes of the lightest of the `candidates` that get furthest.
///
/// All are run side by side, and those that come to the same configuration become one. That
/// usually leaves one within a statement; two that differ in nesting may need the rest of the input.
pub(super) fn furthest<A: Automaton, K, L, I: Iterator<Item = Lexeme<K, L>>>(
    prober: &mut Prober<'_, A>,
    window: &mut Window<I>,
    mut candidates: Vec<Candidate>,
) -> Option<Vec<(usize, Change)>> {
    candidates.sort_by_key(|candidate| candidate.weight);
    let first = candidates.iter().map(|candidate| candidate.position).min()?;
    for position in first..first + HORIZON {
        if candidates.len() == 1 || prober.steps_left == 0 {
            break;
        }
        let terminal = window.terminal(position);
        let survivors: Vec<bool> = (candidates.iter_mut())
            .map(|candidate| {
                candidate.position > position || prober.advance(&mut candidate.probe, terminal)
            })
            .collect();
        if !survivors.contains(&true) {
            break;
        }
        let mut survivors = survivors.into_iter();
        candidates.retain(|_| survivors.next() == Some(true));
        if terminal == END {
            break;
        } else if (position - first + 1).is_power_of_two() {
            let mut seen = alloc::collections::BTreeSet::new();
            candidates.retain(|candidate| {
                seen.insert((candidate.position.max(position + 1), candidate.probe.clone()))
            });
        }
    }
    candidates.into_iter().next().map(|best| best.changes)
}
