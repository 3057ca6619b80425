//! Finding the edits that most likely give back what the writer meant.
//!
//! A repair has a [cost](cost), in bits: how unlikely its edits are as mistakes, plus how unlikely the
//! mended text is. The second part is judged by the [`habits`] of the text around the error: which
//! tokens follow which, and how lines are indented against the phrases that are open ([`outline`]).
//!
//! ```text
//! if a then         An `end` is missing, and the parser can tell only at the end of input.
//!   b()             But `c` stands left of the block that it would be part of, which is rare.
//! c()               With `end` before it, the text costs far less than with `end` after it.
//! ```
//!
//! The [`survey`] reads up to the error, learns the habits, and lists the places at which an edit is
//! worth trying. The [`search`] then follows all edited readings side by side, until one is left.
//! Most errors are mended [at a glance](at_a_glance), from some lines. The rest get a wider survey
//! and a quick search, and a thorough one if they cannot [`trust`] the result of that.
//!
//! Edits before the error are as in Burke and Fisher, "A practical method for LR and LL syntactic
//! error diagnosis and recovery". Preferring what parses furthest is as in Diekmann and Tratt, "Don't
//! Panic! Better, Fewer, Syntax Errors for LR Parsers". Work is limited by counts, never by a clock,
//! so every machine finds the same.

mod balance;
mod candidate;
mod context;
mod cost;
mod counts;
mod forced;
mod foresight;
mod frequencies;
mod habits;
mod looks;
mod offers;
mod open_token;
mod outline;
mod prices;
mod problem;
mod runs;
mod scene;
mod scope;
mod search;
mod spacing;
mod spelling;
mod split;
mod survey;
mod trust;

use super::checkpoint::Checkpoint;
use super::panic_mode::Resumed;
use super::patch::Patch;
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::stack::Capacity;
use crate::token::END;
use alloc::vec::Vec;
use context::Gap;
use scene::Scene;
use search::{Effort, Search};
use survey::Survey;

pub(super) use problem::Problem;
pub(super) use survey::{GLANCE, WINDOW};

/// The best repair of one search.
struct Found {
    patches: Vec<Patch>,
    is_convincing: bool,
    has_accepted: bool,
}

/// As [`find`], but only if one edit mends the error beyond doubt. `start` need not lie far back.
pub(super) fn at_a_glance<A: Automaton, Cap: Capacity, S: Source + Clone>(
    start: &Checkpoint<'_, A, Cap, S>,
    patches: &[Patch],
    problem: Problem<'_>,
) -> Option<Vec<Patch>> {
    let scene = Scene::new(start.parser.syntax, start.reader.source.text(), patches);
    let fault = problem.token.terminal;
    // The opener that such a closer lacks may have been anywhere.
    let ends_block =
        scene.syntax.is_closer(fault) && scene.see(problem.token).gap == Gap::LineBreak;
    if problem.hint.is_some() || fault == END || ends_block {
        return None;
    }
    let (survey, mut habits) = Survey::new(&scene, start, &problem, survey::GLANCE_AFTER)?;
    // So may that of a closer whose statement began out of sight.
    if survey.lacks_opener && survey.statement.is_none() {
        return None;
    }
    let best =
        Search::new(&scene, &problem, &survey, &mut habits, Effort::Glance).run(&mut None)?;
    (best.margin >= cost::CLEAR_MARGIN && best.is_convincing(&scene, &habits))
        .then_some(best.patches)
}

/// The patches from `start` on that repair the `problem`, or none. It has the earlier `patches`.
pub(super) fn find<A: Automaton, Cap: Capacity, S: Source + Clone>(
    start: &Checkpoint<'_, A, Cap, S>,
    patches: &[Patch],
    problem: Problem<'_>,
) -> Vec<Patch> {
    let scene =
        Scene::new(start.parser.syntax, start.reader.source.text(), patches).counting_choices();
    let Some((survey, mut habits)) = Survey::new(&scene, start, &problem, survey::AFTER) else {
        return Vec::new();
    };
    let mut weak = None;
    let mut search = |effort| {
        let best = Search::new(&scene, &problem, &survey, &mut habits, effort).run(&mut weak)?;
        Some(Found {
            is_convincing: best.is_convincing(&scene, &habits),
            has_accepted: best.has_accepted,
            patches: best.patches,
        })
    };
    // A hint may fit an error that it was not written for, so it must mend that all by itself.
    let meant = problem.hint.and_then(|hint| {
        search(Effort::Hinted(hint)).filter(|meant| meant.patches.len() <= hint.edits())
    });
    let best = match meant {
        Some(meant) if meant.is_convincing => Some(meant),
        meant => match search(Effort::Quick) {
            Some(quick) if quick.is_convincing => Some(quick),
            quick => match search(Effort::Thorough).or(quick) {
                Some(other) if other.is_convincing || other.has_accepted => Some(other),
                other => meant.or(other),
            },
        },
    };
    // A repair that soon leads to another error still keeps the value, where panic mode may lose it.
    let can_skip = || {
        let at_error = start.advanced(patches, problem.place);
        matches!(at_error.and_then(|mut at_error| at_error.panic()), Some(Resumed::Skipping(_)))
    };
    let weak = || weak.filter(|_| !can_skip()).map(|weak| weak.patches);
    best.map(|best| best.patches).or_else(weak).unwrap_or_default()
}
