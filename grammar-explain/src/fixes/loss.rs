//! The search for a sentence that a grammar accepts before a fix, and refuses after it.
//!
//! Both tables are run on the same inputs. Take `s: "a" "b" "c", x "b"; x: "a"`, and the fix
//! "always shift". The input `a b` leads to the conflict and takes its look-ahead. Each reading then
//! has a shortest ending: `c`, and nothing. The fixed table refuses `a b`, so that is lost.
//!
//! The search goes breadth first, from inputs that lead to the conflicts, which reaches deep into a
//! large grammar; then from the empty input, which misses no short sentence of a small one. Whether
//! two grammars have the same language is undecidable, so finding nothing proves nothing.

use crate::cfg::TerminalId;
use crate::lr::Decision;
use crate::recogniser::{OutOfSteps, Recogniser, Tops};
use crate::routes::{Input, Routes};
use crate::tables::Tables;
use crate::util::{CollectVec, PutInOrder};
use std::collections::VecDeque;

/// The most steps that each table takes in each of the two searches for one fix, and that all
/// searches of a grammar take together. Later fixes still get the least number.
const MAX_STEPS: usize = 20_000;
const MAX_TOTAL_STEPS: usize = 600_000;
const LEAST_STEPS: usize = 3_000;
/// The most inputs that the search from the conflicts starts with.
const MAX_SEEDS: usize = 24;
/// The search from the empty input tries every sentence up to this length, if its steps last.
const MAX_EXHAUSTED: usize = 8;
/// The search from the conflicts tries every way to go on for this many terminals.
const MAX_AFTER_CONFLICT: usize = 4;

/// The searches of one grammar.
pub(super) struct LossFinder<'a> {
    tables: &'a Tables,
    steps_left: usize,
}

/// An input so far, with the stacks of both tables.
struct Prefix {
    input: Input,
    before: Tops,
    after: Tops,
    /// How many more terminals may be tried after it.
    reach: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Conflicts,
    EmptyInput,
}

struct Search<'a> {
    routes: &'a Routes<'a>,
    before: Recogniser<'a>,
    after: Recogniser<'a>,
}

impl<'a> LossFinder<'a> {
    pub(super) fn new(tables: &'a Tables) -> Self {
        Self { tables, steps_left: MAX_TOTAL_STEPS }
    }

    /// A sentence, without its end of input, that is lost by settling `conflicts` as `fixed` does.
    pub(super) fn find(
        &mut self,
        routes: &Routes<'_>,
        conflicts: &[&Decision],
        fixed: &Tables,
    ) -> Option<Input> {
        let entries = 0..self.tables.cfg.entries.len();
        let empty = entries.map(|entry| Input { entry, terminals: Vec::new() }).collect_vec();
        let searches = [(Start::Conflicts, seeds(routes, conflicts)), (Start::EmptyInput, empty)];
        searches.into_iter().find_map(|(start, inputs)| {
            let steps = self.steps_left.clamp(LEAST_STEPS, MAX_STEPS);
            let [before, after] = [self.tables, fixed].map(|each| Recogniser::new(each, steps));
            let mut search = Search { routes, before, after };
            let found = search.run(start, inputs);
            let used = 2 * steps - search.before.steps_left() - search.after.steps_left();
            self.steps_left = self.steps_left.saturating_sub(used);
            let mut sentence = found.ok()??;
            sentence.terminals.pop();
            Some(sentence)
        })
    }
}

/// Inputs that end with the look-ahead of a conflict, from the shortest.
fn seeds(routes: &Routes<'_>, conflicts: &[&Decision]) -> Vec<Input> {
    let spread = conflicts.iter().step_by(conflicts.len().div_ceil(MAX_SEEDS));
    let each = MAX_SEEDS / spread.len();
    let mut seeds = Vec::new();
    for conflict in spread {
        for mut input in routes.inputs_to(conflict.state, each) {
            input.terminals.push(conflict.terminal);
            if !seeds.contains(&input) {
                seeds.push(input);
            }
        }
    }
    seeds.put_in_order_by(|seed| seed.terminals.len());
    seeds
}

impl Prefix {
    fn is_finished(&self) -> bool {
        self.input.terminals.last() == Some(&TerminalId::END)
    }
}

impl Search<'_> {
    fn run(&mut self, start: Start, inputs: Vec<Input>) -> Result<Option<Input>, OutOfSteps> {
        // The end of input counts as a terminal.
        let reach = if start == Start::Conflicts { MAX_AFTER_CONFLICT } else { MAX_EXHAUSTED + 1 };
        let mut pending = VecDeque::new();
        for Input { entry, terminals } in inputs {
            let empty = Prefix {
                input: Input { entry, terminals: Vec::new() },
                before: self.before.start(entry),
                after: self.after.start(entry),
                reach,
            };
            let Some(seed) = self.extended(&empty, &terminals)? else { continue };
            if let Some(lost) = self.lost_ending(&seed)? {
                return Ok(Some(lost));
            }
            pending.push_back(Prefix { reach, ..seed });
        }
        while let Some(prefix) = pending.pop_front() {
            if prefix.reach == 0 || prefix.is_finished() {
                continue;
            }
            for terminal in self.before.candidates(&prefix.before).iter() {
                let Some(next) = self.extended(&prefix, &[terminal])? else { continue };
                // Endings cost too much to try everywhere. Several tops mean several readings.
                let is_promising = start == Start::Conflicts && next.before.len() > 1;
                if (next.after.is_empty() || is_promising)
                    && let Some(lost) = self.lost_ending(&next)?
                {
                    return Ok(Some(lost));
                }
                pending.push_back(next);
            }
        }
        Ok(None)
    }

    /// `prefix` and then `more`, unless that was refused even before the fix.
    fn extended(
        &mut self,
        prefix: &Prefix,
        more: &[TerminalId],
    ) -> Result<Option<Prefix>, OutOfSteps> {
        let before = self.before.run(&prefix.before, more)?;
        if before.is_empty() {
            return Ok(None);
        }
        Ok(Some(Prefix {
            input: followed_by(&prefix.input, more),
            before,
            after: self.after.run(&prefix.after, more)?,
            reach: prefix.reach.saturating_sub(more.len()),
        }))
    }

    /// A lost sentence among the shortest that start with `prefix`, one for each reading.
    fn lost_ending(&mut self, prefix: &Prefix) -> Result<Option<Input>, OutOfSteps> {
        if prefix.is_finished() {
            return Ok(prefix.after.is_empty().then(|| prefix.input.clone()));
        }
        let routes = self.routes;
        let mut endings = self.before.endings(&prefix.before, |rest| routes.length(rest))?;
        endings.put_in_order_by(|ending| routes.length(ending));
        for ending in endings.iter().filter_map(|ending| routes.spell_out(ending)) {
            if self.after.run(&prefix.after, &ending)?.is_empty()
                && !self.before.run(&prefix.before, &ending)?.is_empty()
            {
                return Ok(Some(followed_by(&prefix.input, &ending)));
            }
        }
        Ok(None)
    }
}

fn followed_by(input: &Input, more: &[TerminalId]) -> Input {
    Input { entry: input.entry, terminals: [&input.terminals, more].concat() }
}
