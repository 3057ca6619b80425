//! Reading the text around an error, for its habits and for the places that are worth an edit.

use super::balance::Balance;
use super::candidate::{Candidate, Progress};
use super::context::{Context, Gap};
use super::cost;
use super::habits::{Example, Habits};
use super::looks::Looks;
use super::outline::Line;
use super::problem::Problem;
use super::scene::Scene;
use super::scope::Scope;
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::lex::Steer;
use crate::recover::{checkpoint::Checkpoint, patch::Place};
use crate::stack::Capacity;
use crate::token::{END, NONE, Token};
use alloc::vec::Vec;

/// How many tokens before an error are read for their habits, and how many after it.
pub(in crate::recover) const WINDOW: usize = 800;
pub(super) const AFTER: usize = 600;
/// The same at a glance, which is enough for most errors.
pub(in crate::recover) const GLANCE: usize = 56;
pub(super) const GLANCE_AFTER: usize = 88;
/// How many tokens before an error an edit may lie with no more reason than that.
const NEAR: usize = 32;
/// The most badly indented lines before those at which edits are tried.
const MAX_SUSPECTS: usize = 12;
/// The most bytes before such a line in which they are.
const SUSPECT_REACH: usize = 200;

/// Where to edit. All its numbers are [positions](Scene::position).
pub(super) struct Survey<'a, A, S> {
    /// The text as it is: at the start of the survey, at `near`, and one token before the error.
    unedited: [Candidate<'a, A, S>; 3],
    /// The lines whose indentation is a surprise that nothing after them has explained.
    suspects: Vec<Line>,
    /// From here on, every place is tried.
    pub(super) near: usize,
    /// The start of the statement in hand, which may lack its first word.
    pub(super) statement: Option<usize>,
    /// Whether the token at fault is a closer that lacks its opener, which may be anywhere in the statement.
    pub(super) lacks_opener: bool,
    /// The first place at which one edit is likely to do: mostly that of the statement or line.
    pub(super) likely: usize,
    /// The last two ends of lines from there on.
    pub(super) line_ends: Vec<usize>,
    /// The place before the token at fault, and that after it.
    pub(super) error: usize,
    pub(super) past_error: usize,
    pub(super) scope: Scope,
}

/// What is noted on the way to the error.
#[derive(Default)]
struct Notes {
    examples: Vec<Example>,
    lines: Vec<Line>,
    balance: Balance,
    suspects: Vec<Line>,
    /// Where the last line is that begins an item of a list, such as a statement.
    statement: Option<usize>,
    /// The position before the next token.
    position: usize,
}

impl Notes {
    /// Reads on to `until`. Habits are learnt only from what `is_studied`.
    fn read<A: Automaton, S: Source + Clone>(
        &mut self,
        scene: &Scene<'_, A>,
        reading: &mut Candidate<'_, A, S>,
        until: Place,
        is_studied: bool,
    ) -> Option<()> {
        self.position = scene.position(&reading.reader);
        let on_token = |context: &Context, token: Token| {
            let seen = scene.see(token);
            self.balance.add(scene, token);
            if is_studied {
                self.examples.push(Example { context: *context, seen, position: self.position });
            }
            self.position = if scene.text.is_empty() { self.position + 1 } else { token.span.end };
            seen
        };
        let on_line = |line: Line| {
            while let Some(from) = line.vouches_from
                && self.suspects.pop_if(|suspect| suspect.after > from).is_some()
            {}
            if line.begins_item() {
                self.statement = Some(line.after);
            }
            if !line.is_usual() {
                self.suspects.push(line);
            }
            if is_studied && line.is_telling() {
                self.lines.push(line);
            }
        };
        (reading.read(scene, (until, usize::MAX), on_token, on_line) == Progress::GoesOn)
            .then_some(())
    }

    /// Notes the tokens after the error, which only the lexer can read.
    fn read_past_error<A, S: Source>(&mut self, scene: &Scene<'_, A>, mut source: S, count: usize) {
        // A bracket or string that was left open must not hide the lines after it.
        source.steer(Steer::Unwind);
        let mut context = Context::START;
        for number in 0..count {
            let Some(read) = source.next(|_| false) else { break };
            let (token, seen) = (read.token, scene.see(read.token));
            self.balance.add(scene, token);
            if token.terminal == END {
                break;
            } else if number > 0 && token.terminal != NONE {
                self.examples.push(Example { context, seen, position: self.position });
            }
            context.add(scene.syntax, seen);
            self.position = if scene.text.is_empty() { self.position + 1 } else { token.span.end };
        }
    }
}

impl<'a, A: Automaton, S: Source + Clone> Survey<'a, A, S> {
    /// Reads from `start` to so many tokens `after` the error. It fails only if the input nests too deeply on the way.
    pub(super) fn new(
        scene: &Scene<'_, A>,
        from: &Checkpoint<'a, A, impl Capacity, S>,
        problem: &Problem<'_>,
        after: usize,
    ) -> Option<(Self, Habits)> {
        let before = |tokens| Place::before(problem.place.index.saturating_sub(tokens));
        let start = Candidate::new(from);
        let (mut notes, mut reading) = (Notes::default(), start.clone());
        from.history.parts().1.iter().for_each(|&opener| notes.balance.add(scene, opener));
        notes
            .examples
            .reserve((problem.place.index - start.reader.place.index).min(WINDOW) + after);
        notes.read(scene, &mut reading, before(WINDOW), false)?;
        notes.read(scene, &mut reading, before(NEAR).max(problem.patched_until), true)?;
        let at_near = reading.clone();
        let (near, first_near) = (scene.position(&reading.reader), notes.examples.len());
        notes.read(scene, &mut reading, before(1), true)?;
        let at_last = reading.clone();
        notes.read(scene, &mut reading, problem.place, true)?;
        let error = scene.position(&reading.reader);

        let close_by = &notes.examples[first_near..];
        let line_starts =
            close_by.iter().rev().filter(|example| example.seen.gap == Gap::LineBreak);
        let line_ends: Vec<_> = line_starts.map(|example| example.position).take(2).collect();
        let (statement, scope) = (notes.statement, Scope::new(scene, &reading, problem.token));
        let line = statement.filter(|&start| start >= near).or(line_ends.first().copied());
        let mut likely = line.unwrap_or(near);
        if scope.misfit.is_some() {
            likely = first_that_matters(scene.text, close_by, likely).unwrap_or(near);
        }

        let mut rest = reading.reader.clone();
        notes.balance.add(scene, rest.skip(|terminal| reading.can_take(terminal)));
        let fault = scene.as_written(problem.token);
        let lacks_opener =
            scene.looks(fault) == Looks::Closer && notes.balance.has_spare_closer(scene, fault);
        let past_error = scene.position(&rest);
        notes.position = past_error;
        notes.read_past_error(scene, rest.source, after);

        let Notes { examples, lines, mut suspects, balance, .. } = notes;
        let mut habits = Habits::new(scene.syntax, &scene.looks, examples, balance);
        let is_suspect =
            |line: &Line| suspects.binary_search_by_key(&line.after, |each| each.after).is_ok();
        lines.iter().filter(|line| !is_suspect(line)).for_each(|line| habits.learn_line(line));
        suspects.retain(|line| habits.line(line) >= cost::SURPRISE);
        // A fault upsets the lines after it, so the first may be the cause; or else one of the last.
        if suspects.len() > MAX_SUSPECTS {
            suspects.drain(MAX_SUSPECTS / 2..suspects.len() - MAX_SUSPECTS / 2);
        }
        let survey = Self {
            unedited: [start, at_near, at_last],
            suspects,
            near,
            statement,
            lacks_opener,
            likely,
            line_ends,
            error,
            past_error,
            scope,
        };
        Some((survey, habits))
    }

    /// The text as it is, read up to `position`, which is no later than the `error`.
    pub(super) fn unedited(
        &self,
        scene: &Scene<'_, A>,
        error: Place,
        position: usize,
    ) -> Candidate<'a, A, S> {
        let [start, near, last] = &self.unedited;
        let nearest = match position {
            _ if position >= scene.position(&last.reader) && self.scope.is_local => last,
            _ if position >= self.near => near,
            _ => start,
        };
        let mut reading = nearest.clone();
        reading.read(scene, (error, position), |_, token| scene.see(token), drop);
        reading
    }

    /// The first position from `from` on at which a badly indented line calls for edits.
    pub(super) fn next_suspect(&self, from: usize) -> Option<usize> {
        let suspect = self.suspects.iter().find(|suspect| suspect.after >= from)?;
        Some(reach(suspect).max(from))
    }

    /// Whether a badly indented line comes next at `position`.
    pub(super) fn is_before_suspect(&self, position: usize) -> bool {
        self.suspects.iter().any(|suspect| suspect.after == position)
    }
}

/// Where the first token from the position `from` on is whose edit can part the two of a misfit.
///
/// That is the last of the `examples`, unless a string before it might end elsewhere.
fn first_that_matters(text: &[u8], examples: &[Example], from: usize) -> Option<usize> {
    let is_quoted = |(token, next): &(&Example, &Example)| {
        let last_byte = text.get(next.position.wrapping_sub(1));
        token.position >= from
            && token.seen.word != 0
            && last_byte.is_some_and(u8::is_ascii_punctuation)
    };
    let quoted = examples.iter().zip(examples.iter().skip(1)).find(is_quoted);
    quoted.map(|(token, _)| token).or(examples.last()).map(|token| token.position)
}

/// Where the edits for a `suspect` start: at the line before it, which may lack an opener.
fn reach(suspect: &Line) -> usize {
    suspect.previous_after.max(suspect.after.saturating_sub(SUSPECT_REACH))
}
