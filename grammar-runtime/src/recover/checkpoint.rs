//! A whole parse without actions, saved at one place in the input.

use super::marks::{Mark, Marks};
use super::patch::{Patch, Place, Reader};
use crate::automaton::{Automaton, Silent};
use crate::drive::{History, Outcome, Read, Settings, Source, Speculation, Syntax};
use crate::error::Fault;
use crate::stack::Capacity;
use crate::token::{CanTake, Token};
use core::convert::Infallible;
#[cfg(feature = "alloc")]
use {
    crate::automaton::{State, Ties},
    crate::drive::AnySource,
    crate::token::TerminalIndex,
    alloc::vec::Vec,
};

/// The most words of the parser that are copied for each token that is passed.
#[cfg(feature = "alloc")]
const WORDS_PER_TOKEN: usize = 8;

/// A place between two tokens, with all that it takes to go on from there.
#[cfg(feature = "alloc")]
pub(crate) struct Resumption<'a, S> {
    pub(crate) source: S,
    /// The number of tokens before it, and the end and the terminal of the last.
    pub(crate) index: usize,
    pub(crate) end: usize,
    pub(crate) previous: TerminalIndex,
    pub(crate) state: State,
    pub(crate) stack: &'a [State],
    /// The number of symbols on the stack.
    pub(crate) depth: usize,
    /// The brackets that are open.
    pub(crate) openers: &'a [Token],
}

#[cfg(feature = "alloc")]
impl<'a, S: Source + Clone> Resumption<'a, S> {
    /// The same place, as recovery takes it.
    pub(crate) fn erased<'s>(self) -> Resumption<'a, AnySource<'s, S::Error>>
    where
        S: 's,
    {
        let Self { source, index, end, previous, state, stack, depth, openers } = self;
        let source = AnySource::new(source);
        Resumption { source, index, end, previous, state, stack, depth, openers }
    }
}

#[derive(Clone)]
pub(super) struct Checkpoint<'a, A, Cap: Capacity, S> {
    pub(super) parser: Speculation<'a, A, Cap, Mark>,
    pub(super) reader: Reader<S>,
    pub(super) history: History<Cap>,
    pub(super) marks: Marks<'a, Cap>,
    /// Whether `error` alternatives are in use. If not, no mark is made.
    pub(super) is_marking: bool,
}

impl<'a, A: Automaton, Cap: Capacity, S: Source + Clone> Checkpoint<'a, A, Cap, S> {
    /// The start of the input.
    pub(super) fn new(syntax: &'a Syntax<'a, A>, settings: Settings, source: S) -> Self {
        let start = syntax.automaton.start(settings.entry);
        Self {
            parser: Speculation::new(syntax, start, &[], settings.max_depth),
            reader: Reader::new(source),
            history: History::new(),
            marks: Marks::new(syntax.vocabulary.productions),
            is_marking: syntax.recovery.has_error_symbol && settings.uses_error_symbol,
        }
    }

    /// The same as one that has come to `from` with the `patches`, but that it has no mark before there.
    #[cfg(feature = "alloc")]
    pub(super) fn resumed(
        syntax: &'a Syntax<'a, A>,
        settings: Settings,
        patches: &[Patch],
        from: Resumption<'_, S>,
    ) -> Self {
        Self {
            parser: Speculation::resumed(
                syntax,
                from.state,
                from.stack,
                settings.max_depth,
                Ties::Ignored,
            ),
            reader: Reader::resumed(from.source, patches, from.index, from.end),
            history: History::resumed(from.previous, from.openers),
            marks: Marks::resumed(syntax.vocabulary.productions, from.depth),
            is_marking: syntax.recovery.has_error_symbol && settings.uses_error_symbol,
        }
    }

    /// The first fault from here up to `until`, and the place before its token.
    pub(super) fn fault_before(
        &self,
        until: Place,
        patches: &[Patch],
        max_depth: usize,
    ) -> Option<(Place, Fault<Infallible, S::Error>)> {
        let mut reader = self.reader.clone();
        let mut parser = self.parser.branch::<Cap>(max_depth);
        let fault = parser.recognise(reader.patched(patches, until)).err()?;
        Some((reader.place.before_last(), fault))
    }

    /// The same up to the end, with places that it has passed in the last `kept` strides of `stride` tokens.
    ///
    /// Recovery can then start near the fault, and need not read all up to there again.
    #[cfg(feature = "alloc")]
    pub(super) fn next_fault_leaving(
        &self,
        patches: &[Patch],
        (stride, kept): (usize, usize),
        trail: &mut Vec<Self>,
    ) -> Option<(Place, Fault<Infallible, S::Error>)> {
        let mut walker = self.clone();
        trail.clear();
        loop {
            // They are large, so the old ones go many at a time.
            if trail.len() == 8 * kept {
                trail.drain(..7 * kept);
            }
            trail.push(walker.clone());
            // A copy at every stride would take quadratic time in a long fork or deep nesting.
            let tokens = stride.max(walker.parser.size() / WORDS_PER_TOKEN);
            match walker.run(patches, Place::before(walker.reader.place.index + tokens)) {
                Ok(false) => {}
                Ok(true) => return None,
                Err(fault) => {
                    trail.drain(..trail.len().saturating_sub(kept + 1));
                    return Some((walker.reader.place.before_last(), fault));
                }
            }
        }
    }

    /// Parses on to `until`, and makes no marks.
    fn run(&mut self, patches: &[Patch], until: Place) -> Outcome<Infallible, S> {
        let source = &mut WithoutValues(self.reader.patched(patches, until));
        let note = self.history.noting(self.parser.syntax);
        self.parser.run(source, |never| match never {}, &mut Silent, note)
    }

    /// A copy that has gone on to `until`, unless it nests too deeply on the way.
    pub(super) fn advanced(&self, patches: &[Patch], until: Place) -> Option<Self> {
        let mut copy = self.clone();
        if !self.is_marking {
            return copy.run(patches, until).is_ok().then_some(copy);
        }
        let mut reader = self.reader.clone();
        let mut source = reader.patched(patches, until);
        loop {
            // There is no place in the middle of a swap. Nor is there one before deleted tokens, or
            // it would matter whether an earlier checkpoint had been made after them.
            source.pass_deleted(|terminal| copy.parser.configuration().can_take(terminal));
            let place = source.swapped.is_none().then_some(source.reader.place);
            match source.next(|terminal| copy.parser.configuration().can_take(terminal)) {
                Some(read) => copy.take(read.token, place)?,
                None => return Some(Self { reader, ..copy }),
            }
        }
    }

    /// Feeds the parser a token, before which `error` might stand at `place`.
    pub(super) fn take(&mut self, token: Token, place: Option<Place>) -> Option<()> {
        let mark = match place {
            Some(place) if self.is_marking => self.marks.at(place, &self.parser.configuration()),
            _ => None,
        };
        let note = self.history.noting(self.parser.syntax);
        self.parser.run(&mut Some((token, mark)), |mark| mark, &mut self.marks, note).ok().map(drop)
    }

    /// Passes over the next token, as a patch here would.
    pub(super) fn skip(&self, reader: &mut Reader<S>) -> Token {
        reader.skip(|terminal| self.parser.configuration().can_take(terminal))
    }
}

/// The same tokens, none of which has a value.
struct WithoutValues<S>(S);

impl<S: Source> Source for WithoutValues<S> {
    type Value = Infallible;
    type Error = S::Error;

    #[inline]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<Infallible, S::Error>> {
        let Read { token, value } = self.0.next(can_take)?;
        Some(Read { token, value: value.map(|_| None) })
    }
}
