//! Finding the least edits after which an input parses on.
//!
//! Single edits are tried at the error and some tokens before it, as in Burke and Fisher, "A
//! practical method for LR and LL syntactic error diagnosis and recovery". Longer sequences are
//! searched from the error on, and all of least cost are ranked by how far the parse then gets, as
//! in Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers". Unlike there,
//! work is limited by counting steps, so every machine finds the same.

mod candidate;
mod rank;
mod search;

use super::checkpoint::Checkpoint;
use super::patch::Patch;
use crate::automaton::Automaton;
use crate::drive::{Settings, Source};
use crate::stack::Capacity;
use alloc::vec::Vec;
use candidate::Candidate;
use core::num::Saturating;

/// The most steps for one error.
const MAX_STEPS: usize = 400_000;

/// The patches from `start` on that repair the error at the token `error`, or none.
///
/// The steps that it takes come off those in `settings`.
pub(super) fn find<A: Automaton, Cap: Capacity, S: Source + Clone>(
    start: &Checkpoint<'_, A, Cap, S>,
    error: usize,
    settings: &mut Settings,
) -> Vec<Patch> {
    let (swaps, left) = (settings.swaps, &mut settings.repair_steps);
    let allowed = MAX_STEPS.min(*left);
    let mut searching = Saturating(allowed);
    let found = search::least_edits(Candidate::new(start), error, swaps, &mut searching);
    // Ranking has steps of its own, so that what a long search has found is not wasted.
    let mut ranking = Saturating(MAX_STEPS);
    let best = rank::furthest(found, &mut ranking);
    *left = left.saturating_sub(allowed - searching.0 + MAX_STEPS - ranking.0);
    best.map(|best| best.patches).unwrap_or_default()
}
