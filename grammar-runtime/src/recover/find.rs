//! The pass that finds each error, and the patches for it.

use super::checkpoint::Checkpoint;
use super::panic_mode::Resumed;
use super::patch::{Patches, Place};
use crate::automaton::Automaton;
use crate::bits::Bits;
use crate::drive::{Settings, Source, Syntax};
use crate::error::{Cause, Diagnosis, Fault, hint_for};
use crate::stack::Capacity;
use core::convert::Infallible;
#[cfg(feature = "alloc")]
use {super::repair, alloc::vec::Vec};

/// After `error`, this many tokens must be taken before another error is reported, as in yacc.
pub(super) const QUIET_TOKENS: usize = 3;
/// How often an `error` alternative may reach back before the error before it, which means reading
/// the input again from its start.
pub(super) const MAX_REREADS: usize = 100;
/// On the way to the next error, a checkpoint is left after every so many tokens.
#[cfg(feature = "alloc")]
const STRIDE: usize = 64;

/// Reports each error of `source` in order, and gives the patches. `syntax` must make every reduction.
pub fn find_patches<A: Automaton, Cap: Capacity, S: Source + Clone, Set: Bits>(
    syntax: &Syntax<'_, A>,
    settings: Settings,
    source: S,
    report: &mut dyn FnMut(Diagnosis<Infallible, S::Error, Set>),
) -> Patches<Cap> {
    #[cfg(feature = "alloc")]
    let source = crate::drive::AnySource::new(source);
    find_all(syntax, settings, source, report)
}

#[inline(never)]
fn find_all<A: Automaton, Cap: Capacity, S: Source + Clone, Set: Bits>(
    syntax: &Syntax<'_, A>,
    settings: Settings,
    source: S,
    report: &mut dyn FnMut(Diagnosis<Infallible, S::Error, Set>),
) -> Patches<Cap> {
    let origin = Checkpoint::<_, Cap, _>::new(syntax, settings, source);
    let mut finder = Finder {
        settings,
        checkpoint: origin.clone(),
        origin,
        patches: Patches::new(),
        tally: Tally::default(),
    };
    #[cfg(feature = "alloc")]
    let trail = &mut Vec::new();
    #[cfg(not(feature = "alloc"))]
    let trail = &mut [];
    while let Some((place, fault)) = finder.next_fault(trail) {
        if finder.recover(place, fault, trail, report).is_none() {
            finder.patches.lose(place.index);
            break;
        }
    }
    finder.patches
}

pub(super) struct Finder<'a, A, Cap: Capacity, S> {
    pub(super) settings: Settings,
    /// The start, or the last place at which panic mode gave something up.
    pub(super) origin: Checkpoint<'a, A, Cap, S>,
    /// A place before the next error, from which parsing goes on.
    pub(super) checkpoint: Checkpoint<'a, A, Cap, S>,
    pub(super) patches: Patches<Cap>,
    pub(super) tally: Tally,
}

/// What the errors so far mean for the next, besides their patches.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// The place after the last patch.
    pub(super) patched_until: Place,
    /// The index of the first token at which an error is reported again.
    pub(super) quiet_until: usize,
    pub(super) errors: usize,
    pub(super) rereads: usize,
}

impl<'a, A: Automaton, Cap: Capacity, S: Source + Clone> Finder<'a, A, Cap, S> {
    /// The next fault, and the place before its token. The `trail` gets checkpoints that lead up to it.
    #[cfg(feature = "alloc")]
    fn next_fault(
        &mut self,
        trail: &mut Vec<Checkpoint<'a, A, Cap, S>>,
    ) -> Option<(Place, Fault<Infallible, S::Error>)> {
        let patches = self.patches.as_slice();
        // Marks take long to make, so they are left until it is known that there is an error.
        if self.checkpoint.is_marking {
            return self.checkpoint.fault_before(Place::END, patches, self.settings.max_depth);
        }
        let strides = (STRIDE, repair::WINDOW / STRIDE + 1);
        let found = self.checkpoint.next_fault_leaving(patches, strides, trail)?;
        self.checkpoint = trail[0].clone();
        Some(found)
    }

    #[cfg(not(feature = "alloc"))]
    fn next_fault(
        &self,
        _trail: &mut [Checkpoint<'a, A, Cap, S>; 0],
    ) -> Option<(Place, Fault<Infallible, S::Error>)> {
        self.checkpoint.fault_before(Place::END, self.patches.as_slice(), self.settings.max_depth)
    }

    /// Reports the error at `place` and gets past it, or gives none if recovery ends there.
    ///
    /// `saved` are places before the error that are at hand, in order. The first stands in for the
    /// origin when `error` is put in. The others lack the marks, and only save time.
    #[cfg_attr(not(feature = "alloc"), allow(unused_mut, unused_variables))]
    pub(super) fn recover<Set: Bits>(
        &mut self,
        place: Place,
        fault: Fault<Infallible, S::Error>,
        saved: &[Checkpoint<'a, A, Cap, S>],
        report: &mut dyn FnMut(Diagnosis<Infallible, S::Error, Set>),
    ) -> Option<()> {
        let is_reported = place.index >= self.tally.quiet_until;
        self.tally.errors += usize::from(is_reported);
        if self.tally.errors > self.settings.max_errors {
            return None;
        }
        if let Cause::Ambiguous(_) = fault.cause {
            report(Diagnosis::plain(fault));
            return None;
        }
        // The search for the next fault may notice the depth limit late, or another fault first.
        let is_too_deep = matches!(fault.cause, Cause::TooDeep);
        let (Some(mut at_error), false) = (self.approach(place, saved), is_too_deep) else {
            report(Diagnosis::plain(Fault { cause: Cause::TooDeep, ..fault }));
            return None;
        };
        let (parser, mut rest) = (at_error.parser.configuration(), at_error.reader.clone());
        at_error.skip(&mut rest);
        let token = fault.token;
        let mut diagnosis: Diagnosis<_, _, Set> =
            at_error.history.explain(fault, &parser, Some(&rest.source));

        // A hint that says what was meant knows more than an `error` alternative.
        let vocabulary = at_error.parser.syntax.vocabulary;
        let expected = diagnosis.expected;
        let hint = hint_for(vocabulary, &diagnosis.fault, diagnosis.previous, expected.bytes());
        let before = at_error.reader.source.text().get(..at_error.reader.end);
        let hint = hint.filter(|hint| hint.means_after(before) && self.settings.repairs);
        let mut is_patched = hint.is_none() && self.use_error_symbol(&at_error, saved.first());
        #[cfg(feature = "alloc")]
        if !is_patched && self.settings.repairs {
            let (patched_until, swaps) = (self.tally.patched_until, self.settings.swaps);
            let problem = repair::Problem { place, token, patched_until, swaps, hint };
            if let Some(mut mistakes) = self.repair(problem, diagnosis.fault.token, saved) {
                let room = (self.settings.max_errors - self.tally.errors).saturating_add(1);
                self.tally.errors += mistakes.len() - 1;
                if is_reported {
                    mistakes.truncate(room);
                    self.tell((place, diagnosis), mistakes, saved, report);
                }
                return Some(());
            }
        }
        is_patched =
            is_patched || (hint.is_some() && self.use_error_symbol(&at_error, saved.first()));
        if is_reported {
            at_error.history.find_unclosed(&mut diagnosis, parser.syntax, Some(rest.source));
            report(diagnosis);
        }
        if !is_patched {
            match at_error.panic()? {
                Resumed::Skipping(patch) => self.patches.push(patch),
                Resumed::Retreating => {
                    self.patches.lose(place.index);
                    self.origin = at_error.clone();
                }
            }
            self.resume_at(at_error);
        }
        Some(())
    }

    /// The checkpoint at `place`.
    fn approach(
        &mut self,
        place: Place,
        saved: &[Checkpoint<'a, A, Cap, S>],
    ) -> Option<Checkpoint<'a, A, Cap, S>> {
        // With saved places to read from, most repairs need no checkpoint that far back.
        if saved.is_empty() || self.checkpoint.is_marking {
            self.follow(place)?;
        }
        self.last_before(place.index, saved).advanced(self.patches.as_slice(), place)
    }

    /// Moves its checkpoint on, as far as a repair of the error at `place` need not look back.
    pub(super) fn follow(&mut self, place: Place) -> Option<()> {
        #[cfg(feature = "alloc")]
        let look_back = if self.settings.repairs { repair::WINDOW } else { 0 };
        #[cfg(not(feature = "alloc"))]
        let look_back = 0;
        let behind = Place::before(place.index.saturating_sub(look_back));
        self.checkpoint = self.checkpoint.advanced(self.patches.as_slice(), behind)?;
        Some(())
    }

    /// Of its own checkpoint and the `saved` ones, the nearest to the token `index`.
    pub(super) fn last_before<'s>(
        &'s self,
        index: usize,
        saved: &'s [Checkpoint<'a, A, Cap, S>],
    ) -> &'s Checkpoint<'a, A, Cap, S> {
        let own = &self.checkpoint;
        let is_between = |each: &&Checkpoint<'a, A, Cap, S>| {
            own.reader.place < each.reader.place && each.reader.place.index <= index
        };
        saved.iter().rfind(is_between).filter(|_| !own.is_marking).unwrap_or(own)
    }

    /// Goes on from a checkpoint that lies after all patches.
    fn resume_at(&mut self, mut checkpoint: Checkpoint<'a, A, Cap, S>) {
        checkpoint.reader.place.patches = self.patches.as_slice().len();
        self.tally.patched_until = checkpoint.reader.place;
        self.checkpoint = checkpoint;
    }

    /// Patches the error by an `error` alternative, if there is one for it.
    fn use_error_symbol(
        &mut self,
        at_error: &Checkpoint<'a, A, Cap, S>,
        nearby: Option<&Checkpoint<'a, A, Cap, S>>,
    ) -> bool {
        let Some(from) = at_error.place_for_error() else { return false };
        let is_reread = from < self.checkpoint.reader.place;
        self.tally.rereads += usize::from(is_reread);
        if is_reread && self.tally.rereads > MAX_REREADS {
            return false;
        }
        let earlier = if is_reread { nearby.unwrap_or(&self.origin) } else { &self.checkpoint };
        let Some(start) = earlier.advanced(self.patches.as_slice(), from) else { return false };
        let Some((patch, after)) = start.replace_with_error(at_error.reader.place.index) else {
            return false;
        };
        self.patches.truncate(start.reader.place.patches);
        self.patches.push(patch);
        self.tally.quiet_until = after.reader.place.index + QUIET_TOKENS;
        self.resume_at(after);
        true
    }
}
