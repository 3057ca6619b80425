//! Examples for the conflicts of an LR table.

use super::merging::Origin;
use super::paths::{Backwards, Course, Path};
use super::unify::Unifier;
use super::{Choice, Derivation};
use crate::lr::{Decision, Owners, StateId};
use crate::tables::Tables;
use crate::util::CollectVec;

/// The most configurations that the search for an ambiguity tries for one conflict, and for all
/// conflicts of a grammar. Later conflicts still get the least number, which finds most.
const MAX_STEPS: usize = 150_000;
const MAX_TOTAL_STEPS: usize = 3_000_000;
const LEAST_STEPS: usize = 2_000;

/// Why a cell has two actions.
#[derive(Clone, Debug)]
pub struct Counterexample {
    /// How each of two actions can be right. A shift comes last.
    pub readings: [Reading; 2],
    /// Whether both are of one example, which proves the grammar ambiguous.
    pub is_unifying: bool,
    /// Whether no input leads to both actions, so that only merging states brought them together.
    pub is_from_merging: bool,
}

/// How one action can be right.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The action.
    pub choice: Choice,
    /// An input for which it is.
    pub derivation: Derivation,
    /// Whether the look-ahead can really come next. Under `lr0` and `slr1` it may not.
    pub is_real: bool,
}

/// Finds examples for the conflicts of one table.
pub struct Explainer<'a> {
    pub(super) backwards: Backwards<'a>,
    pub(super) owners: Owners<'a>,
    steps_left: usize,
}

impl<'a> Explainer<'a> {
    /// Prepares to explain the LR table of `tables`.
    pub fn new(tables: &'a Tables) -> Self {
        let Tables { cfg, sets, lr, .. } = tables;
        Self {
            backwards: Backwards::new(cfg, sets, lr),
            owners: Owners::new(cfg, &lr.automaton),
            steps_left: MAX_TOTAL_STEPS,
        }
    }

    /// An example for `conflict`: an ambiguous one, if the search finds it.
    pub fn explain(&mut self, conflict: &Decision) -> Counterexample {
        let reductions = conflict.reductions.iter().map(|&production| Choice::Reduce(production));
        let mut choices = reductions.collect_vec();
        if conflict.shifts {
            choices.extend(
                self.owners
                    .shifting(conflict.state, conflict.terminal)
                    .into_iter()
                    .map(Choice::Shift),
            );
        }
        let seconds = if conflict.shifts { conflict.reductions.len() } else { 1 };
        let pairs = (seconds..choices.len()).flat_map(|second| {
            (0..second.min(conflict.reductions.len())).map(move |first| [first, second])
        });
        let pairs = pairs.take(64).map(|pair| pair.map(|index| choices[index])).collect_vec();
        let allowed = self.steps_left.clamp(LEAST_STEPS, MAX_STEPS);
        let mut steps = allowed;
        let unified = Unifier::new(&self.backwards).unify(
            conflict.state,
            conflict.terminal,
            &pairs,
            &mut steps,
        );
        self.steps_left = self.steps_left.saturating_sub(allowed - steps);
        let is_unifying = unified.is_some();
        let mut is_from_merging = false;
        let readings = match unified {
            Some((index, [first, second])) => {
                [(pairs[index][0], first, true), (pairs[index][1], second, true)]
            }
            None => match self.backwards.origin(conflict) {
                Origin::Shared { reductions, states } => {
                    self.two_examples(conflict, reductions.map(Choice::Reduce), &states)
                }
                origin => {
                    is_from_merging = origin == Origin::Merging;
                    self.two_examples(conflict, pairs[0], &[])
                }
            },
        };
        let reading = |(choice, derivation, is_real): (_, Derivation, _)| Reading {
            choice,
            derivation: derivation.finish(&self.backwards.fillers),
            is_real,
        };
        Counterexample { readings: readings.map(reading), is_unifying, is_from_merging }
    }

    /// Two examples that pass `states`, and are the same up to the conflict if they can be.
    fn two_examples(
        &self,
        conflict: &Decision,
        choices: [Choice; 2],
        states: &[StateId],
    ) -> [(Choice, Derivation, bool); 2] {
        let backwards = &self.backwards;
        let path = |side: usize, is_real: bool, course: Course<'_>| {
            let lookahead = is_real.then_some(conflict.terminal);
            backwards.path(conflict.state, choices[side], lookahead, course)
        };
        let alone = |side| {
            let course = Course { states, ends: &[] };
            match path(side, true, course) {
                Some(path) => (path, true),
                None => (path(side, false, course).expect("a live state can be reached"), false),
            }
        };
        let [(first, first_real), (second, second_real)] = [0, 1].map(alone);
        let derivations = if let Some(follower) = path(1, second_real, first.course()) {
            self.up_to_meeting(&first, &follower)
        } else if let Some(follower) = path(0, first_real, second.course()) {
            let [second, first] = self.up_to_meeting(&second, &follower);
            [first, second]
        } else {
            self.with_contexts([&first, &second])
        };
        let [first, second] = derivations;
        [(choices[0], first, first_real), (choices[1], second, second_real)]
    }

    /// The phrase at which `follower` met `leader`, as each of them derives it.
    fn up_to_meeting(&self, leader: &Path, follower: &Path) -> [Derivation; 2] {
        let meeting = follower.outermost();
        let same = leader.phrases.iter().find(|phrase| phrase.coincides_with(meeting));
        let same = same.copied().unwrap_or(leader.outermost());
        [self.backwards.derivation(leader, same), self.backwards.derivation(follower, meeting)]
    }

    /// For paths with different pasts: the smallest phrases of one rule that show the difference.
    fn with_contexts(&self, [first, second]: [&Path; 2]) -> [Derivation; 2] {
        let backwards = &self.backwards;
        let derive = |[one, other]: [_; 2]| {
            [backwards.derivation(first, one), backwards.derivation(second, other)]
        };
        let prefix = |derivation: &Derivation| {
            let (mut symbols, dot) = derivation.example(backwards.cfg);
            symbols.truncate(dot);
            symbols
        };
        let of_one_rule = first.phrases.iter().filter_map(|&one| {
            Some([one, *second.phrases.iter().find(|other| other.rule == one.rule)?])
        });
        (of_one_rule.map(derive).find(|[one, other]| prefix(one) != prefix(other)))
            .unwrap_or_else(|| derive([first.outermost(), second.outermost()]))
    }
}
