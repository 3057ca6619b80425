//! Examples for the conflicts of an LR table.

use super::paths::{Backwards, Path};
use super::unify::Unifier;
use super::{Choice, Derivation};
use crate::lr::{Decision, Owners};
use crate::tables::Tables;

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
        let mut choices: Vec<_> = reductions.collect();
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
        let pairs: Vec<_> = pairs.take(64).map(|pair| pair.map(|index| choices[index])).collect();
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
        let readings = match unified {
            Some((index, [first, second])) => {
                [(pairs[index][0], first, true), (pairs[index][1], second, true)]
            }
            None => self.two_examples(conflict, &pairs),
        };
        let reading = |(choice, derivation, is_real): (_, Derivation, _)| Reading {
            choice,
            derivation: derivation.finish(&self.backwards.fillers),
            is_real,
        };
        Counterexample { readings: readings.map(reading), is_unifying }
    }

    /// Two examples, which are the same up to the conflict unless only merging states caused it.
    fn two_examples(
        &self,
        conflict: &Decision,
        pairs: &[[Choice; 2]],
    ) -> [(Choice, Derivation, bool); 2] {
        let path = |choice, is_real: bool, along: Option<&Path>| {
            let along = along.map(|path| &path.states[..]);
            self.backwards.path(conflict.state, choice, is_real.then_some(conflict.terminal), along)
        };
        let alone = |choice| match path(choice, true, None) {
            Some(path) => (path, true),
            None => (path(choice, false, None).expect("every live state can be reached"), false),
        };
        let [first, second] = pairs[0];
        let ((first_path, first_real), (second_path, second_real)) = (alone(first), alone(second));
        let (first_path, second_path) = match path(second, second_real, Some(&first_path)) {
            Some(matching) => (first_path, matching),
            None => {
                (path(first, first_real, Some(&second_path)).unwrap_or(first_path), second_path)
            }
        };
        [(first, first_path.derivation, first_real), (second, second_path.derivation, second_real)]
    }
}
