//! Recovery one error at a time, for a parse that is resumed in the middle of its input.
//!
//! A [`Ledger`] holds what the finder carries from one error to the next, and a [`Handling`] what one
//! error has done to that. So the errors before some place need not be handled again to go on there.

use super::checkpoint::{Checkpoint, Resumption};
use super::find::{Finder, MAX_REREADS, QUIET_TOKENS, Tally};
use super::patch::{Patch, Patches, Place, Reader};
use super::repair::{GLANCE, WINDOW};
use super::tree::leave_out;
use crate::automaton::Automaton;
use crate::drive::{AnySource, Read, Settings, Source, Syntax};
use crate::error::{Diagnosis, Edit, Fault};
use crate::stack::Capacity;
use crate::token::{CanTake, TerminalIndex, Token};
use crate::{bits::Bits, span::Span, tree::TreeBuilder};
use alloc::vec::Vec;
use core::convert::Infallible;

/// A fault of the patched parse, and the place before its token.
pub(crate) struct Stop {
    pub(crate) fault: Fault<Infallible, Infallible>,
    place: Place,
}

impl Stop {
    /// The indices of the tokens from which recovery reads. It needs the first, and the others save it time.
    pub(crate) fn starts(&self, settings: &Settings) -> [usize; 3] {
        // With the extra tokens, no error before the first can silence this one.
        let look_back = QUIET_TOKENS + if settings.repairs { WINDOW } else { 0 };
        [look_back, GLANCE, 0].map(|tokens| self.place.index.saturating_sub(tokens))
    }
}

/// What was done about one error.
#[derive(Clone)]
pub(crate) struct Handling<Set> {
    token: Token,
    errors: Vec<Diagnosis<Infallible, Infallible, Set>>,
    /// The last so many patches gave way to `added`.
    removed: usize,
    added: Vec<Patch>,
    /// From the token before the first patch that changed, to the end of the last or of the fault.
    extent: Span,
    first_index: usize,
    before: Tally,
    after: Tally,
    /// Where it moved the finder's checkpoint, if it did: the index, and how many patches lay ahead.
    floor: Option<(usize, usize)>,
}

impl<Set: Bits> Handling<Set> {
    pub(crate) fn errors(&self) -> &[Diagnosis<Infallible, Infallible, Set>] {
        &self.errors
    }

    /// The token at fault.
    pub(crate) fn token(&self) -> Token {
        self.token
    }

    /// The text whose parse is not as it would be without this handling.
    pub(crate) fn extent(&self) -> Span {
        self.extent
    }

    /// The index of the token at which that starts.
    pub(crate) fn first_index(&self) -> usize {
        self.first_index
    }

    /// Moves each of its offsets to where `moved` says.
    pub(crate) fn move_offsets(&mut self, moved: impl Fn(usize) -> usize) {
        let span = |span: &mut Span| *span = Span::new(moved(span.start), moved(span.end));
        let edit = |edit: &mut Edit<TerminalIndex>| match edit {
            Edit::Insert { at, .. } => *at = moved(*at),
            Edit::Delete { span: own, .. } | Edit::Replace { span: own, .. } => span(own),
            Edit::Swap { first, second } => {
                [first, second].into_iter().for_each(|each| span(&mut each.1))
            }
        };
        span(&mut self.token.span);
        span(&mut self.extent);
        for patch in &mut self.added {
            patch.after = moved(patch.after);
            edit(&mut patch.edit);
        }
        for error in &mut self.errors {
            span(&mut error.fault.token.span);
            error.unclosed.iter_mut().for_each(|opener| span(&mut opener.span));
            error.edits.iter_mut().for_each(edit);
        }
    }

    /// Notes that there are `more` tokens before it.
    pub(crate) fn move_indices(&mut self, more: isize) {
        let Tally { patched_until, quiet_until, .. } = &mut self.after;
        let own = [&mut self.first_index, &mut patched_until.index, quiet_until].into_iter();
        let floor = self.floor.iter_mut().map(|(index, _)| index);
        for index in own.chain(floor).chain(self.added.iter_mut().map(|patch| &mut patch.index)) {
            *index = index.saturating_add_signed(more);
        }
    }
}

/// What the errors so far have left.
pub(crate) struct Ledger<Cap: Capacity> {
    patches: Patches<Cap>,
    tally: Tally,
    /// The finder never looks back past this place, unless it reads all again.
    floor: Place,
    /// The offset up to which they have changed the parse.
    end: usize,
}

impl<Cap: Capacity> Ledger<Cap> {
    pub(crate) fn new() -> Self {
        Self { patches: Patches::new(), tally: Tally::default(), floor: Place::default(), end: 0 }
    }

    /// Whether all errors and patches lie behind the place with this token `index` and `offset`.
    pub(crate) fn is_behind(&self, index: usize, offset: usize) -> bool {
        let last = self.patches.as_slice().last();
        self.end < offset && last.is_none_or(|patch| patch.index < index)
    }

    /// Does again what was done about the next error.
    pub(crate) fn enter<Set>(&mut self, handling: &Handling<Set>) {
        self.patches.truncate(self.patches.as_slice().len() - handling.removed);
        handling.added.iter().for_each(|&patch| self.patches.push(patch));
        self.count(handling);
    }

    /// The same, unless a limit would make it come out differently after the errors so far.
    pub(crate) fn enter_again<Set>(
        &mut self,
        handling: &Handling<Set>,
        settings: &Settings,
    ) -> bool {
        let (before, after) = (handling.before, handling.after);
        let is_alike = |count: fn(Tally) -> usize, limit: usize| {
            let (then, now) = (count(before), count(self.tally));
            then == now || then.max(now) + (count(after) - then) <= limit
        };
        let holds = is_alike(|tally| tally.errors, settings.max_errors)
            && is_alike(|tally| tally.rereads, MAX_REREADS)
            && handling.removed <= self.patches.as_slice().len();
        if holds {
            self.enter(handling);
        }
        holds
    }

    /// Takes note of all that `handling` has done but its patches.
    fn count<Set>(&mut self, handling: &Handling<Set>) {
        let Handling { before, after, floor, .. } = *handling;
        let patches = self.patches.as_slice().len();
        self.tally = Tally {
            errors: self.tally.errors + (after.errors - before.errors),
            rereads: self.tally.rereads + (after.rereads - before.rereads),
            patched_until: Place { patches, ..after.patched_until },
            quiet_until: after.quiet_until,
        };
        if let Some((index, ahead)) = floor {
            self.floor = Place { index, patches: patches.saturating_sub(ahead) };
        }
        self.end = self.end.max(handling.extent.end);
    }

    /// The patched tokens of a `source` that is at the token `index`, after one that has this `end`.
    pub(crate) fn tokens<S: Source>(&self, source: S, index: usize, end: usize) -> Tokens<'_, S> {
        let patches = self.patches.as_slice();
        let reader = Reader::resumed(source, patches, index, end);
        Tokens { first_patch: reader.place.patches, reader, patches, pause: (0, 0), is_due: false }
    }

    /// Whether the `error` that is to stand for `stop` might have to start before `from`.
    pub(crate) fn may_reach_before<A: Automaton>(
        &self,
        syntax: &Syntax<'_, A>,
        settings: Settings,
        from: Resumption<'_, AnySource<'_, Infallible>>,
        stop: &Stop,
    ) -> bool {
        let patches = self.patches.as_slice();
        let start = Checkpoint::<_, Cap, _>::resumed(syntax, settings, patches, from);
        start.is_marking
            && start
                .advanced(patches, stop.place)
                .is_some_and(|there| there.place_for_error().is_none())
    }

    /// Handles the next error, unless recovery gives up or gives up a phrase. It is of no use then.
    ///
    /// `origin` is the input from its start. `places` lie at or before those of [`Stop::starts`].
    pub(crate) fn handle<'t, A: Automaton, Set: Bits>(
        &mut self,
        syntax: &Syntax<'_, A>,
        settings: Settings,
        origin: AnySource<'t, Infallible>,
        places: [Resumption<'_, AnySource<'t, Infallible>>; 3],
        Stop { fault, place }: Stop,
    ) -> Option<Handling<Set>> {
        let earlier = self.patches.as_slice().to_vec();
        let saved = places.map(|place| Checkpoint::resumed(syntax, settings, &earlier, place));
        let mut finder = Finder {
            settings,
            origin: Checkpoint::new(syntax, settings, origin),
            checkpoint: saved[0].advanced(&earlier, self.floor)?,
            patches: core::mem::replace(&mut self.patches, Patches::new()),
            tally: self.tally,
        };
        let first_floor = finder.checkpoint.reader.place;
        let (token, mut errors) = (fault.token, Vec::new());
        finder.recover(place, fault, &saved, &mut |error| errors.push(error))?;
        self.patches = Some(finder.patches).filter(Patches::is_complete)?;

        let (patches, floor) = (self.patches.as_slice(), finder.checkpoint.reader.place);
        let kept = earlier.iter().zip(patches).take_while(|(one, other)| one == other).count();
        let changed = || earlier[kept..].iter().chain(&patches[kept..]);
        let spans = changed().map(|patch| Span::at(patch.after).to(patch.edit.span()));
        let handling = Handling {
            token,
            errors,
            removed: earlier.len() - kept,
            added: patches[kept..].to_vec(),
            extent: spans.fold(token.span, Span::to),
            first_index: changed().map(|patch| patch.index).fold(place.index, usize::min),
            before: self.tally,
            after: finder.tally,
            floor: (floor != first_floor).then_some((floor.index, patches.len() - floor.patches)),
        };
        self.count(&handling);
        Some(handling)
    }
}

/// Patched tokens that pause where a parse can be resumed.
pub(crate) struct Tokens<'a, S> {
    reader: Reader<S>,
    patches: &'a [Patch],
    first_patch: usize,
    /// The index and the offset, at either of which it is to pause.
    pause: (usize, usize),
    is_due: bool,
}

impl<S: Source> Tokens<'_, S> {
    /// The number of tokens read.
    pub(crate) fn index(&self) -> usize {
        self.reader.place.index
    }

    /// The end of the last.
    pub(crate) fn end(&self) -> usize {
        self.reader.end
    }

    pub(crate) fn source(&self) -> &S {
        &self.reader.source
    }

    /// Makes it pause once it has come to the token `index` or to `offset`, and has given some token.
    pub(crate) fn pause_at(&mut self, index: usize, offset: usize) {
        (self.pause, self.is_due) = ((index, offset), false);
    }

    /// The next token of the input, with the patches that come before it or take its place.
    pub(crate) fn one(&mut self) -> impl Source {
        let until = Place::before(self.reader.place.index + 1);
        self.reader.patched(self.patches, until)
    }

    /// Completes a `fault` at the token that it has just given.
    pub(crate) fn stop(&self, fault: Fault<Infallible, Infallible>) -> Stop {
        Stop { fault, place: self.reader.place.before_last() }
    }

    /// Tells `builder` what the patches so far have left out.
    pub(crate) fn leave_out<E>(&self, builder: &mut TreeBuilder<'_, E>) {
        leave_out(&self.patches[self.first_patch..self.reader.place.patches], builder);
    }
}

impl<S: Source> Source for Tokens<'_, S> {
    type Value = S::Value;
    type Error = S::Error;

    #[inline]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<S::Value, S::Error>> {
        if self.is_due {
            return None;
        }
        let end_before = self.reader.end;
        // No patch for a tree is a swap, so there is nothing to remember between two tokens.
        let read = self.reader.patched(self.patches, Place::END).next(can_take);
        let (Place { index, patches }, end) = (self.reader.place, self.reader.end);
        // Of the places at one offset only the first counts, and the patches there come after it.
        self.is_due = (index >= self.pause.0 || end >= self.pause.1)
            && end > end_before
            && self.patches[..patches].last().is_none_or(|patch| patch.index < index);
        read
    }
}
