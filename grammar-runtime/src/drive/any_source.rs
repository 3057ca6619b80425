//! A source whose type is forgotten.
//!
//! Recovery is much code, and would be compiled again for each type of source. With this one, a
//! program holds it once for all its grammars, at the price of an indirect call for each token.

use super::source::{Read, Source, UserState};
use crate::lex::Steer;
use crate::span::Span;
use crate::token::{CanTake, TerminalIndex, Token};
use alloc::boxed::Box;

/// Any source that can be cloned and has errors of type `L`. Its tokens have lost their values.
pub(crate) struct AnySource<'a, L>(Box<dyn DynSource<'a, L> + 'a>);

impl<'a, L> AnySource<'a, L> {
    pub(crate) fn new(source: impl Source<Error = L> + Clone + 'a) -> Self {
        Self(Box::new(source))
    }
}

type Question<'q> = &'q dyn Fn(TerminalIndex) -> bool;

/// What [`Source`] and `Clone` are, in a form that a trait object can have.
trait DynSource<'a, L> {
    fn copy(&self) -> AnySource<'a, L>;
    fn next(&mut self, can_take: Question<'_>) -> Option<Read<(), L>>;
    fn skip(&mut self, can_take: Question<'_>) -> Token;
    fn steer(&mut self, steer: Steer);
    fn text(&self) -> &[u8];
    fn modes(&self) -> (u8, u8);
    fn user_state(&self) -> &dyn UserState;
    fn open_comment(&self, offset: usize) -> Option<Span>;
}

impl<'a, S: Source + Clone + 'a> DynSource<'a, S::Error> for S {
    fn copy(&self) -> AnySource<'a, S::Error> {
        AnySource::new(self.clone())
    }

    fn next(&mut self, can_take: Question<'_>) -> Option<Read<(), S::Error>> {
        let Read { token, value } = Source::next(self, can_take)?;
        Some(Read { token, value: value.map(|value| value.map(drop)) })
    }

    fn skip(&mut self, can_take: Question<'_>) -> Token {
        Source::skip(self, can_take)
    }

    fn steer(&mut self, steer: Steer) {
        Source::steer(self, steer);
    }

    fn text(&self) -> &[u8] {
        Source::text(self)
    }

    fn modes(&self) -> (u8, u8) {
        Source::modes(self)
    }

    fn user_state(&self) -> &dyn UserState {
        Source::user_state(self)
    }

    fn open_comment(&self, offset: usize) -> Option<Span> {
        Source::open_comment(self, offset)
    }
}

impl<L> Clone for AnySource<'_, L> {
    fn clone(&self) -> Self {
        self.0.copy()
    }
}

impl<L> Source for AnySource<'_, L> {
    type Value = ();
    type Error = L;

    #[inline]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<(), L>> {
        self.0.next(&can_take)
    }

    fn skip(&mut self, can_take: impl CanTake) -> Token {
        self.0.skip(&can_take)
    }

    fn steer(&mut self, steer: Steer) {
        self.0.steer(steer);
    }

    fn text(&self) -> &[u8] {
        self.0.text()
    }

    fn modes(&self) -> (u8, u8) {
        self.0.modes()
    }

    fn user_state(&self) -> &dyn UserState {
        self.0.user_state()
    }

    fn open_comment(&self, offset: usize) -> Option<Span> {
        self.0.open_comment(offset)
    }
}
