//! The pass that finds each error, and the patches for it.

use super::checkpoint::Checkpoint;
use super::panic_mode::Resumed;
use super::patch::{Patches, Place};
use crate::automaton::Automaton;
use crate::bits::Bits;
use crate::drive::{Settings, Source, Syntax};
use crate::error::{Cause, Diagnosis, Fault};
use crate::stack::Capacity;
use core::convert::Infallible;

/// How many tokens before an error a repair may start.
const LOOK_BACK: usize = 16;
/// After `error`, this many tokens must be taken before another error is reported, as in yacc.
const QUIET_TOKENS: usize = 3;
/// How often an `error` alternative may reach back before the error before it, which means reading
/// the input again from its start.
const MAX_REREADS: usize = 100;

/// Reports each error of `source` in order, and gives the patches. `syntax` must make every reduction.
#[inline(never)]
pub fn find_patches<A: Automaton, Cap: Capacity, S: Source + Clone, Set: Bits>(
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
        patched_until: Place::default(),
        quiet_until: 0,
        errors: 0,
        rereads: 0,
    };
    while let Some((place, fault)) =
        finder.checkpoint.next_fault(finder.patches.as_slice(), settings.max_depth)
    {
        if finder.recover(place, fault, report).is_none() {
            finder.patches.lose(place.index);
            break;
        }
    }
    finder.patches
}

struct Finder<'a, A, Cap: Capacity, S> {
    settings: Settings,
    /// The start, or the last place at which panic mode gave something up.
    origin: Checkpoint<'a, A, Cap, S>,
    /// A place before the next error, from which parsing goes on.
    checkpoint: Checkpoint<'a, A, Cap, S>,
    patches: Patches<Cap>,
    /// The place after the last repair, into which the next may not reach back.
    patched_until: Place,
    /// The index of the first token at which an error is reported again.
    quiet_until: usize,
    errors: usize,
    rereads: usize,
}

impl<'a, A: Automaton, Cap: Capacity, S: Source + Clone> Finder<'a, A, Cap, S> {
    /// Reports the error at `place` and gets past it, or gives none if recovery ends there.
    #[cfg_attr(not(feature = "alloc"), allow(unused_mut, unused_variables))]
    fn recover<Set: Bits>(
        &mut self,
        place: Place,
        fault: Fault<Infallible, S::Error>,
        report: &mut dyn FnMut(Diagnosis<Infallible, S::Error, Set>),
    ) -> Option<()> {
        let is_reported = place.index >= self.quiet_until;
        self.errors += usize::from(is_reported);
        if self.errors > self.settings.max_errors {
            return None;
        }
        if let Cause::Ambiguous(_) = fault.cause {
            report(Diagnosis::plain(fault));
            return None;
        }
        let patches = self.patches.as_slice();
        let earliest = Place::before(place.index.saturating_sub(LOOK_BACK)).max(self.patched_until);
        // The search for the next fault may notice the depth limit late, or another fault first.
        let is_too_deep = matches!(fault.cause, Cause::TooDeep);
        let before = self.checkpoint.advanced(patches, earliest);
        let at_error = before.as_ref().and_then(|before| before.advanced(patches, place));
        let (Some(before), Some(mut at_error), false) = (before, at_error, is_too_deep) else {
            report(Diagnosis::plain(Fault { cause: Cause::TooDeep, ..fault }));
            return None;
        };
        let (parser, mut rest) = (at_error.parser.configuration(), at_error.reader.clone());
        at_error.skip(&mut rest);
        let mut diagnosis =
            at_error.history.diagnose(fault, &parser, is_reported.then_some(rest.source));
        let is_patched = self.use_error_symbol(&at_error);
        #[cfg(feature = "alloc")]
        let is_patched =
            is_patched || self.repair(before, place).map(|edits| diagnosis.edits = edits).is_some();
        if is_reported {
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

    /// Goes on from a checkpoint that lies after all patches.
    fn resume_at(&mut self, mut checkpoint: Checkpoint<'a, A, Cap, S>) {
        checkpoint.reader.place.patches = self.patches.as_slice().len();
        self.patched_until = checkpoint.reader.place;
        self.checkpoint = checkpoint;
    }

    /// Patches the error by an `error` alternative, if there is one for it.
    fn use_error_symbol(&mut self, at_error: &Checkpoint<'a, A, Cap, S>) -> bool {
        let Some(from) = at_error.place_for_error() else { return false };
        let is_reread = from < self.checkpoint.reader.place;
        self.rereads += usize::from(is_reread);
        if is_reread && self.rereads > MAX_REREADS {
            return false;
        }
        let earlier = if is_reread { &self.origin } else { &self.checkpoint };
        let Some(start) = earlier.advanced(self.patches.as_slice(), from) else { return false };
        let Some((patch, after)) = start.replace_with_error(at_error.reader.place.index) else {
            return false;
        };
        self.patches.truncate(start.reader.place.patches);
        self.patches.push(patch);
        self.quiet_until = after.reader.place.index + QUIET_TOKENS;
        self.resume_at(after);
        true
    }

    /// Patches the error at `place` by a repair from `before` on, if one is found.
    #[cfg(feature = "alloc")]
    fn repair(
        &mut self,
        before: Checkpoint<'a, A, Cap, S>,
        place: Place,
    ) -> Option<crate::error::Edits> {
        let found = super::repair::find(&before, place.index, &mut self.settings);
        let last = found.last()?;
        found.iter().for_each(|&patch| self.patches.push(patch));
        let patches = self.patches.as_slice().len();
        self.patched_until = Place { index: last.index + last.count, patches };
        self.checkpoint = before;
        Some(found.iter().map(|patch| patch.edit).collect())
    }
}
