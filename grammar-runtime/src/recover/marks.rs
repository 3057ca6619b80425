//! Keeping track of the places at which the symbol `error` could have stood.
//!
//! yacc finds such a place by popping states, which only an LR parser can do. Here it is noted on
//! the way in, and forgotten once the phrase around it is complete. To tell when that is, symbols
//! are counted as they would lie on an LR parser's stack, whatever the parser's family.

use super::patch::Place;
use crate::automaton::{Automaton, Reduced, Sink};
use crate::drive::Configuration;
use crate::stack::{Capacity, Full, Storage};
use crate::token::{ERROR, Token};
use crate::words::Words;
use core::convert::Infallible;

/// A place at which `error` could have come. It travels as the value of the token that came instead.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    place: Place,
    /// The symbols before it. Reducing any of them completes the phrase.
    depth: usize,
}

/// The sink that counts symbols.
#[derive(Clone, Copy)]
struct Depth<'a> {
    /// As in the vocabulary.
    productions: Words<'a>,
    now: usize,
    before_last_shift: usize,
}

impl Sink<()> for Depth<'_> {
    type Error = Infallible;

    fn shift(&mut self, _: Token, _: Option<()>) -> Result<(), Full> {
        self.before_last_shift = self.now;
        self.now += 1;
        Ok(())
    }

    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Reduced<T> {
        let len = self.productions.at(2 * usize::from(production));
        // After panic mode the count may be too low.
        self.now = self.now.saturating_sub(len.into()) + 1;
        Ok(then(production))
    }
}

/// The sink that holds the marks of the phrases that are open, from the outermost.
#[derive(Clone)]
pub(super) struct Marks<'a, Cap: Capacity> {
    depth: Depth<'a>,
    open: Storage<Mark, Cap>,
}

impl<'a, Cap: Capacity> Marks<'a, Cap> {
    pub(super) fn new(productions: Words<'a>) -> Self {
        Self {
            depth: Depth { productions, now: 0, before_last_shift: 0 },
            open: Storage::new(usize::MAX),
        }
    }

    /// No marks, over `depth` symbols.
    #[cfg(feature = "alloc")]
    pub(super) fn resumed(productions: Words<'a>, depth: usize) -> Self {
        let mut marks = Self::new(productions);
        marks.depth.now = depth;
        marks
    }

    /// The mark for `place`, if `parser` can take `error` there.
    pub(super) fn at(
        &self,
        place: Place,
        parser: &Configuration<'_, impl Automaton>,
    ) -> Option<Mark> {
        // Past a fork no shift shows, and the depth is settled when the token is really shifted.
        let mut depth = Depth { before_last_shift: usize::MAX, ..self.depth };
        parser.try_with(ERROR, &mut depth).then_some(Mark { place, depth: depth.before_last_shift })
    }

    pub(super) fn innermost(&self) -> Option<Place> {
        self.open.as_slice().last().map(|mark| mark.place)
    }
}

impl<Cap: Capacity> Sink<Mark> for Marks<'_, Cap> {
    type Error = Infallible;

    fn shift(&mut self, token: Token, mark: Option<Mark>) -> Result<(), Full> {
        if let Some(mut mark) = mark {
            mark.depth = mark.depth.min(self.depth.now);
            let mut open = self.open.open();
            open.pop_while(|outer| outer.depth >= mark.depth);
            // Without room, an outer phrase has to do.
            _ = open.push(mark);
        }
        self.depth.shift(token, None)
    }

    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Reduced<T> {
        let next = self.depth.reduce(production, then);
        self.open.open().pop_while(|mark| mark.depth >= self.depth.now);
        next
    }
}
