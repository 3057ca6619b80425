//! The pass that finds each error, and the patches for it.

use super::checkpoint::Checkpoint;
use super::panic_mode::Resumed;
use super::patch::{Patches, Place};
#[cfg(feature = "alloc")]
use super::repair::{self, Budget};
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
        #[cfg(feature = "alloc")]
        budget: Budget::new(settings.repairs),
    };
    while let Some((place, fault)) =
        finder.checkpoint.next_fault(finder.patches.as_slice(), settings.max_depth)
    {
        if finder.recover(place, Diagnosis::plain(fault), report).is_none() {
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
    #[cfg(feature = "alloc")]
    budget: Budget,
}

impl<'a, A: Automaton, Cap: Capacity, S: Source + Clone> Finder<'a, A, Cap, S> {
    /// Reports the error at `place` and gets past it, or gives none if recovery ends there.
    fn recover<Set: Bits>(
        &mut self,
        place: Place,
        mut diagnosis: Diagnosis<Infallible, S::Error, Set>,
        report: &mut dyn FnMut(Diagnosis<Infallible, S::Error, Set>),
    ) -> Option<()> {
        let is_reported = place.index >= self.quiet_until;
        self.errors += usize::from(is_reported);
        if self.errors > self.settings.max_errors {
            return None;
        }
        let (before, mut at_error) = match self.approach(place) {
            Ok(both) if !matches!(diagnosis.fault.cause, Cause::TooDeep) => both,
            too_deep => {
                report(too_deep.err().map_or(diagnosis, Diagnosis::plain));
                return None;
            }
        };
        if is_reported {
            let mut rest = at_error.reader.clone();
            at_error.skip(&mut rest);
            diagnosis = at_error.history.diagnose(
                diagnosis.fault,
                &at_error.parser.configuration(),
                Some(rest),
            );
        }
        let is_patched =
            self.use_error_symbol(&at_error) || self.repair(before, place, &mut diagnosis);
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

    /// The checkpoints at which a repair of the error at `place` may start, and at that error.
    #[allow(clippy::type_complexity)]
    fn approach(
        &self,
        place: Place,
    ) -> Result<(Checkpoint<'a, A, Cap, S>, Checkpoint<'a, A, Cap, S>), Fault<Infallible, S::Error>>
    {
        let earliest = Place::before(place.index.saturating_sub(LOOK_BACK)).max(self.patched_until);
        let before = self.checkpoint.advanced(self.patches.as_slice(), earliest)?;
        let at_error = before.advanced(self.patches.as_slice(), place)?;
        Ok((before, at_error))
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
        let Ok(start) = earlier.advanced(self.patches.as_slice(), from) else { return false };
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
    fn repair<Set>(
        &mut self,
        before: Checkpoint<'a, A, Cap, S>,
        place: Place,
        diagnosis: &mut Diagnosis<Infallible, S::Error, Set>,
    ) -> bool {
        let found = repair::find(&before, place.index, self.settings.swaps, &mut self.budget);
        let Some(last) = found.last() else { return false };
        diagnosis.edits = found.iter().map(|patch| patch.edit).collect();
        found.iter().for_each(|&patch| self.patches.push(patch));
        self.patched_until =
            Place { index: last.index + last.count, patches: self.patches.as_slice().len() };
        self.checkpoint = before;
        true
    }

    #[cfg(not(feature = "alloc"))]
    fn repair<T>(&mut self, _: Checkpoint<'a, A, Cap, S>, _: Place, _: T) -> bool {
        false
    }
}
