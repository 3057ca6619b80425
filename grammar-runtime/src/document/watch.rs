//! Finding out which text a lexer's work depends on.
//!
//! A `with` or `scan` function is given all the rest of the input, and nobody can tell how much of
//! it the function reads. So its calls are noted, and after a later edit they are made again.

use crate::lex::{Layout, LexerTable, Scanned, Scanner};
use crate::token::CanTake;
use crate::{input::Input, span::Span};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::{Cell, RefCell};
use core::marker::PhantomData;

/// The scanner `S`, with a [`Log`] that all clones of a lexer write to.
pub struct Watched<S>(PhantomData<S>);

/// The state of a watched scanner.
#[derive(Clone, Default)]
pub struct WithLog<State> {
    pub(super) state: State,
    pub(super) log: Option<Rc<Log<State>>>,
}

impl<State: PartialEq> PartialEq for WithLog<State> {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}

/// What lexers have done since it was last taken.
pub(super) struct Log<State> {
    text_len: usize,
    seen: Cell<Span>,
    calls: RefCell<Vec<Call<State>>>,
}

const NOTHING: Span = Span::new(usize::MAX, 0);

/// A call of a `with` or `scan` function, and what came of it.
#[derive(Clone, PartialEq)]
pub(super) struct Call<State> {
    function: u16,
    /// Counted from the start of what the call belongs to.
    matched: Span,
    before: State,
    result: (Option<usize>, State),
}

impl<State: PartialEq> Log<State> {
    pub(super) fn new(text_len: usize) -> Rc<Self> {
        Rc::new(Self { text_len, seen: Cell::new(NOTHING), calls: RefCell::default() })
    }

    /// Where lexers have been, without their bounded look-ahead.
    pub(super) fn seen(&self) -> Span {
        self.seen.get()
    }

    /// Empties it, and gives the calls, for an owner that starts at `start`.
    pub(super) fn take(&self, start: usize) -> Box<[Call<State>]> {
        self.seen.set(NOTHING);
        let mut calls = self.calls.take();
        // Recovery reads the same text many times.
        calls.sort_by_key(|call| (call.matched, call.function));
        calls.dedup();
        for Call { matched, .. } in &mut calls {
            *matched = Span::new(matched.start - start, matched.end - start);
        }
        calls.into()
    }
}

impl<State: Clone + PartialEq> Call<State> {
    /// Whether it comes out as it did, in a `text` that has changed only after its match.
    pub(super) fn holds<S: Scanner<State = State>>(&self, text: &S::Input, start: usize) -> bool {
        let matched = Span::new(start + self.matched.start, start + self.matched.end);
        let rest = text.slice(Span::new(matched.end, text.as_bytes().len()));
        let mut state = self.before.clone();
        let more = S::extend(self.function, &mut state, text.slice(matched), rest);
        (more, state) == self.result
    }
}

impl<S: Scanner> Scanner for Watched<S> {
    type Input = S::Input;
    type StateSet = S::StateSet;
    type Levels = S::Levels;
    type State = WithLog<S::State>;

    const HAS_EFFECTS: bool = S::HAS_EFFECTS;
    const HAS_CONDITIONS: bool = S::HAS_CONDITIONS;
    const HAS_CONTEXTUAL: bool = S::HAS_CONTEXTUAL;
    const HAS_DEAD_ENDS: bool = S::HAS_DEAD_ENDS;
    const HAS_LAYOUT: bool = S::HAS_LAYOUT;
    const HAS_TRIVIA: bool = S::HAS_TRIVIA;
    const HAS_BLOCK_COMMENTS: bool = S::HAS_BLOCK_COMMENTS;

    #[inline(always)]
    fn layout<'t>(table: &LexerTable<'t>) -> Option<&'t Layout<'t>> {
        S::layout(table)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(
        input: &S::Input,
        bytes: &[u8],
        offset: usize,
        mode: u8,
        can_take: impl CanTake,
    ) -> Scanned {
        S::scan(input, bytes, offset, mode, can_take)
    }

    fn extend(
        function: u16,
        own: &mut Self::State,
        matched: &S::Input,
        rest: &S::Input,
    ) -> Option<usize> {
        let before = own.state.clone();
        let more = S::extend(function, &mut own.state, matched, rest);
        if let Some(log) = &own.log {
            let end = log.text_len - rest.as_bytes().len();
            let matched = Span::new(end - matched.as_bytes().len(), end);
            let result = (more, own.state.clone());
            log.calls.borrow_mut().push(Call { function, matched, before, result });
            Self::look_at(own, Span::new(matched.start, end.saturating_add(more.unwrap_or(0))));
        }
        more
    }

    #[inline]
    fn look_at(own: &Self::State, span: Span) {
        if let Some(log) = &own.log {
            log.seen.set(log.seen.get().to(span));
        }
    }
}
