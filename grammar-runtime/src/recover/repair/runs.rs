//! Several edits at one place, for a phrase that is missing or a line that was never finished.
//!
//! Runs are tried from the cheapest on, with a guess at what each has still to pay, as in A*.

use super::candidate::{Candidate, Offer};
use super::context::is_fixed;
use super::cost::{self, BIT, Cost};
use super::habits::Habits;
use super::looks::Looks;
use super::offers::Site;
use super::scene::Scene;
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::token::{END, NONE, TerminalIndex, Token};
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::{boxed::Box, vec::Vec};
use core::cmp::Reverse;

/// The most edits in a repair, but for closing what is open.
const MAX_EDITS: usize = 8;
/// The most of each [`Kind`] that are tried at one point of a run. More would lead to little that is new.
const MAX_OPERATORS: usize = 2;
const MAX_OPENERS: usize = 1;
const MAX_VALUES: usize = 2;
const MAX_OTHERS: usize = 8;
/// Where more terminals than this can come, the operators that a long text does not use are left out.
const MANY_CHOICES: u8 = 16;
/// The most levels that are closed at the end of a line, and the most tokens at the end of input.
const MAX_LEVELS: usize = 8;
const MAX_CLOSING: usize = 1_000;
/// The most runs that are tried to close one level, in those two cases.
const TRIES_AT_LINE_END: usize = 16;
const TRIES_AT_END: usize = 1_000;
/// The most that is guessed for the next terminal of a run.
const OPEN_ENDED: Cost = 5 * BIT;
/// When closing, a closer is tried as if it cost this much less, and an operator this much more.
const CLOSING_BIAS: Cost = 6 * BIT;

/// The work that may still be done. A step is about one terminal tried on one reading.
pub(super) type Steps = core::num::Saturating<usize>;

/// The steps that it takes to copy `reading` and give it a token.
pub(super) fn steps_to_copy<A: Automaton, S: Source + Clone>(
    reading: &Candidate<'_, A, S>,
) -> usize {
    10 + reading.parser.size() / 4 + reading.patches.len() / 2
}

/// What an edit puts in.
enum Kind {
    Operator,
    Opener,
    /// A token with text of its own.
    Value,
    Other,
    /// A closer, a token of a layout, or nothing.
    Ending,
}

impl Kind {
    fn of<A>(scene: &Scene<'_, A>, offer: &Offer) -> Self {
        let Some(terminal) = offer.made_up().filter(|_| !offer.patch.is_cut) else {
            return Self::Ending;
        };
        match scene.syntax.closer(terminal) {
            _ if scene.syntax.recovery.layout.contains(&terminal) => Self::Ending,
            Some(closer) if closer == terminal => Self::Ending,
            Some(_) => Self::Opener,
            None if scene.is_operator(terminal) => Self::Operator,
            None if is_fixed(scene.syntax, terminal) => Self::Other,
            None => Self::Value,
        }
    }
}

/// What is offered at a site besides insertions.
pub(super) type Extras<'f, 'a, A, S> = &'f dyn Fn(&mut Site<'_, 'a, A, S>);

pub(super) struct Runs<'s, 'a, A, S> {
    pub(super) scene: &'s Scene<'s, A>,
    pub(super) habits: &'s Habits,
    pub(super) steps: &'s mut Steps,
    /// Whether the error shows only later.
    pub(super) is_early: bool,
    /// The readings that can take their next token.
    pub(super) found: &'s mut Vec<Box<Candidate<'a, A, S>>>,
}

impl<'a, A: Automaton, S: Source + Clone> Runs<'_, 'a, A, S> {
    /// Tries the cheapest so many runs. Their first edit may be among the `extras`.
    pub(super) fn cheapest(
        &mut self,
        from: &Candidate<'a, A, S>,
        tries: usize,
        extras: Extras<'_, 'a, A, S>,
    ) {
        self.explore(from, tries, Some(extras), |_| false);
    }

    /// Closes level after level of what is open, each with the cheapest run.
    pub(super) fn closing(&mut self, from: &Candidate<'a, A, S>) {
        let is_at_end = from.peek().terminal == END;
        let (levels, tries) = match is_at_end {
            true => (MAX_CLOSING, TRIES_AT_END),
            false => (MAX_LEVELS, TRIES_AT_LINE_END),
        };
        let mut reading = Box::new(from.clone());
        for _ in 0..levels {
            let depth = reading.depth();
            let is_closed =
                |after: &Candidate<'a, A, S>| after.depth() < depth || after.can_take(END);
            let Some(closed) = self.explore(&reading, tries, None, is_closed) else { return };
            if closed.can_take(END) || closed.patches.len() > MAX_CLOSING {
                return;
            }
            reading = closed;
        }
    }

    /// Tries runs until one reaches the `goal`. Without `extras` it only inserts, and favours closers.
    fn explore(
        &mut self,
        from: &Candidate<'a, A, S>,
        mut tries: usize,
        extras: Option<Extras<'_, 'a, A, S>>,
        goal: impl Fn(&Candidate<'a, A, S>) -> bool,
    ) -> Option<Box<Candidate<'a, A, S>>> {
        let (scene, habits) = (self.scene, self.habits);
        // Each reading with its next token; each offer with the index of the reading that it is for.
        let mut readings: Vec<(Box<Candidate<'a, A, S>>, Token)> = Vec::new();
        let mut offers: Vec<(usize, Offer)> = Vec::new();
        // For each reading, how many more offers of each kind may be tried.
        let mut room: Vec<[usize; 5]> = Vec::new();
        let mut queue = BinaryHeap::new();
        let mut seen = BTreeSet::new();
        let (mut reading, mut bias) = (Box::new(from.clone()), 0);
        loop {
            let mut site = Site::new(scene, habits, &reading);
            site.is_early = self.is_early;
            *self.steps -=
                usize::from(scene.syntax.automaton.terminals()) + site.next.span.len() / 64;
            let edits =
                reading.patches.len() - if extras.is_some() { 0 } else { from.patches.len() };
            if edits < MAX_EDITS {
                let has_many = habits.is_long()
                    && habits.choices_after(reading.context.last.terminal) > MANY_CHOICES;
                site.insertions(|terminal| !(has_many && self.is_unused_operator(terminal)));
                match extras {
                    Some(extras) if readings.is_empty() => extras(&mut site),
                    Some(_) => site.deletion(),
                    None => {}
                }
            }
            let Site { next, offers: new, .. } = site;
            *self.steps -= 2 * new.len();
            // Most terminals never come in the text. They differ only in rarity, so one look-up serves all.
            let of_unheard = habits.terminal(&reading.context, NONE);
            for offer in new {
                let mut estimate = reading.cost + offer.price;
                let mut bias = bias;
                if let Some(terminal) = offer.made_up() {
                    estimate += match habits.frequencies.is_unheard_of(terminal) {
                        true => of_unheard + habits.rarity(terminal) - habits.rarity(NONE),
                        false => habits.terminal(&reading.context, terminal),
                    };
                    estimate += self.still_to_pay(terminal, next);
                    bias += if extras.is_none() { self.closing_bias(terminal) } else { 0 };
                }
                // Runs that leave this text will pay for it later.
                bias -= match offer.patch.count {
                    0 => 0,
                    _ if offer.patch.is_cut || next.terminal == NONE => {
                        cost::of_spelling(offer.patch.edit.span().len())
                    }
                    _ => habits.word_anywhere(scene.see(next), next.span.len()),
                };
                queue.push((Reverse(estimate + bias), Reverse(offers.len()), bias));
                offers.push((readings.len(), offer));
            }
            if !readings.is_empty() && reading.fits(next) {
                self.found.push(reading.clone());
            }
            if !readings.is_empty() && goal(&reading) {
                return Some(reading);
            }
            readings.push((reading, next));
            room.push([MAX_OPERATORS, MAX_OPENERS, MAX_VALUES, MAX_OTHERS, usize::MAX]);
            (reading, bias) = loop {
                let (_, Reverse(index), bias) = queue.pop().filter(|_| self.steps.0 > 0)?;
                let (parent, offer) = offers[index];
                let left = &mut room[parent][Kind::of(scene, &offer) as usize];
                if *left == 0 || !readings[parent].0.allows(&offer) {
                    continue;
                }
                *left -= 1;
                tries = tries.checked_sub(1)?;
                let (mut child, next) = (readings[parent].0.clone(), readings[parent].1);
                *self.steps -= steps_to_copy(&child);
                if child.edit(scene, habits, offer, next).is_some()
                    && seen.insert((
                        child.syntactic_key(),
                        scene.position(&child.reader),
                        child.gaps.has_started_line,
                    ))
                {
                    break (child, bias);
                }
            };
        }
    }

    fn is_unused_operator(&self, terminal: TerminalIndex) -> bool {
        matches!(self.scene.looks(terminal), Looks::Sign(_))
            && self.habits.frequencies.is_unheard_of(terminal)
            && self.scene.is_operator(terminal)
    }

    /// A guess at what a run must cost after `terminal`, until the token `next` fits.
    fn still_to_pay(&self, terminal: TerminalIndex, next: Token) -> Cost {
        match self.scene.syntax.followers.may_follow(terminal, next.terminal) {
            true => 0,
            false => self.habits.most_after(terminal).min(OPEN_ENDED),
        }
    }

    fn closing_bias(&self, terminal: TerminalIndex) -> Cost {
        if self.scene.syntax.is_closer(terminal) {
            -CLOSING_BIAS
        } else if self.scene.is_operator(terminal) {
            CLOSING_BIAS
        } else {
            0
        }
    }
}
