//! The longest match at one place, from the tables.

use super::conditions::Judge;
use super::dead_ends::DeadEnds;
use super::fault::{LexFault, Unit};
use super::scanner::Scanner;
use super::table::{DEAD, LexerTable};
use crate::input::Input;

/// A match.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) outcome: u16,
    pub(super) end: usize,
    /// The state of the DFA at its end.
    pub(super) state: u16,
}

/// One search for the longest match.
pub(super) struct Search<'a, S: Scanner> {
    pub(super) table: &'a LexerTable<'a>,
    pub(super) input: &'a S::Input,
    pub(super) start: usize,
    pub(super) mode: u8,
    /// There is none if no pattern has a condition or a `scan` function.
    pub(super) judge: Option<Judge<'a, S::Input>>,
    /// The state in which the DFA stopped, and the offset.
    pub(super) stop: (u16, usize),
}

impl<S: Scanner> Search<'_, S> {
    /// The longest match that does not end after `limit`.
    pub(super) fn longest(
        &mut self,
        mut dead_ends: Option<DeadEnds<S::StateSet>>,
        limit: usize,
    ) -> Option<Match> {
        let table = self.table;
        let (mut state, mut offset) = (table.starts.at(self.mode.into()), self.start);
        let mut longest = None;
        while let Some((unit, len)) = self.input.unit_at(offset) {
            let class = table.class_of(unit);
            let next = table.step(state, class);
            if next == DEAD || (S::HAS_CONDITIONS && (offset + len > limit || self.is_barred(next)))
            {
                break;
            }
            (state, offset) = (next, offset + len);
            if let Some(outcome) = self.first_allowed(table.outcome_at(state), offset) {
                longest = Some(Match { outcome, end: offset, state });
            }
            if S::HAS_DEAD_ENDS
                && let Some(known) = &dead_ends
            {
                dead_ends = known.step(table, class);
                if let Some(known) = &dead_ends
                    && known.contains(state)
                    && self.trusts(known, offset)
                {
                    if let Some(judge) = &mut self.judge {
                        judge.has_refused |= known.is_refused;
                    }
                    break;
                }
            }
        }
        self.stop = (state, offset);
        longest
    }

    /// The first of `outcome` and those that it beats whose condition holds at `end`.
    #[inline]
    pub(super) fn first_allowed(&mut self, mut outcome: Option<u16>, end: usize) -> Option<u16> {
        let Some(judge) = self.judge.as_mut().filter(|_| S::HAS_CONDITIONS) else { return outcome };
        loop {
            let candidate = &self.table.outcomes[usize::from(outcome?)];
            let is_out = candidate.may_decline && judge.has_given_up;
            if !is_out && candidate.condition.is_none_or(|condition| judge.allows(condition, end)) {
                return outcome;
            }
            outcome = candidate.otherwise;
        }
    }

    /// Notes that a `scan` function has declined, and whether no more are to be asked.
    pub(super) fn decline(&mut self, is_last: bool) {
        if let Some(judge) = &mut self.judge {
            (judge.has_refused, judge.has_given_up) = (true, is_last);
        }
    }

    /// The gates of the patterns that are known not to apply here.
    pub(super) fn shut_gates(&self) -> u64 {
        self.judge.as_ref().map_or(0, |judge| judge.shut)
    }

    /// Whether the DFA ran so far past `end` that it met a loop. A shorter overrun is bounded, and
    /// cheaper to repeat than to remember.
    pub(super) fn has_overrun(&self, end: usize) -> bool {
        self.stop.1 > end + self.table.longest_without_loop()
    }

    fn is_barred(&mut self, state: u16) -> bool {
        self.judge.as_mut().is_some_and(|judge| judge.bars(state))
    }

    /// Whether dead ends that were found for another token hold for this one too.
    ///
    /// They do if the same gates are shut, once every pattern of bounded length lies behind.
    fn trusts(&mut self, known: &DeadEnds<S::StateSet>, offset: usize) -> bool {
        let Some(judge) = self.judge.as_mut().filter(|_| S::HAS_CONDITIONS) else { return true };
        offset - self.start > self.table.longest_without_loop() && !judge.is_any_open(known.shut)
    }

    /// Why nothing matched, and where the faulty text ends.
    pub(super) fn fault(&self) -> (LexFault, usize) {
        let (state, mut offset) = self.stop;
        let terminal = self.table.heading_at(state);
        // An open `"""` is cut short by the end of input, though an assertion has refused its `""`.
        let is_unfinished =
            offset == self.input.as_bytes().len() && self.table.outcome_at(state).is_none();
        let is_refused =
            |judge: &Judge<'_, _>| judge.has_refused && !(is_unfinished && judge.shut == 0);
        if S::HAS_CONDITIONS
            && let Some(judge) = &self.judge
            && (is_refused(judge) || terminal.is_some_and(|terminal| judge.hides(terminal)))
        {
            // The text is not the start of a token that could match here.
            offset = self.start;
        }
        match Unit::at(self.input, offset) {
            Some((unit, len)) if offset == self.start => (LexFault::NoToken(unit), offset + len),
            stop => (LexFault::Incomplete { terminal, stop: stop.map(|(unit, _)| unit) }, offset),
        }
    }
}
