//! What is known of a document's parse, and what an edit leaves of that.

use super::incident::Incident;
use super::language::LOOK_BEHIND;
use super::segment::Segment;
use crate::error::Diagnosis;
use crate::lex::Scanner;
use crate::token::{NONE, TerminalIndex};
use crate::tree::{Node, Store};
use crate::{bits::Bits, input::Input, span::Span, vocabulary::Vocabulary};
use alloc::vec::Vec;
use core::convert::Infallible;

/// A parse with a lexer whose `scan` functions remember a `User`.
#[derive(Clone)]
pub struct Parsed<'t, User, Set> {
    /// The chunks of the segments. It is the tree of the text if none of those is dirty.
    pub(super) store: Store<'t>,
    /// There is at least one. Each that is clean ends in the state in which the next starts.
    pub(super) segments: Vec<Segment<User>>,
    /// In the order in which a fresh parse meets them. The clean segments have their patches.
    pub(super) incidents: Vec<Incident<User, Set>>,
    /// If recovery has had to give up, the incidents before that. No segment need have their patches.
    pub(super) before_giving_up: Option<Vec<Incident<User, Set>>>,
}

/// An edit: some text has been replaced.
#[derive(Clone, Copy)]
pub struct Replacement {
    /// Where it was.
    pub old: Span,
    /// How much is there now.
    pub len: usize,
}

impl Replacement {
    /// Where the new text is.
    pub fn span(self) -> Span {
        Span::new(self.old.start, self.old.start + self.len)
    }

    /// Where an offset of the old text is now. One within what was replaced goes to its end.
    fn moved(self, offset: usize) -> usize {
        if offset <= self.old.start {
            offset
        } else {
            self.span().end + offset.saturating_sub(self.old.end)
        }
    }
}

impl<'t, User: Clone + PartialEq, Set: Bits> Parsed<'t, User, Set> {
    /// Nothing has been parsed.
    pub fn new(vocabulary: &'t Vocabulary<'t>) -> Self {
        let (store, segments) =
            (Store::new(vocabulary, NONE), [Segment::new(0, 0, 0, None)].into());
        Self { store, segments, incidents: Vec::new(), before_giving_up: None }
    }

    /// The root of the tree of `text`, once it is up to date.
    pub fn root<'a, T: Copy, I: Input + ?Sized>(
        &'a self,
        text: &'a I,
        terminal: fn(TerminalIndex) -> T,
    ) -> Node<'a, 'a, T, I> {
        Node::root(&self.store, Some(text), terminal)
    }

    /// The errors, once it is up to date.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnosis<Infallible, Infallible, Set>> {
        self.incidents.iter().flat_map(|incident| incident.handling.errors())
    }

    /// Moves what lies after an edit, and forgets what may depend on it. `text` has the edit.
    pub fn follow<S: Scanner<State = User>>(&mut self, edit: Replacement, text: &S::Input) {
        self.forget_incidents(|incident| incident.is_touched_by::<S>(edit.old, text));
        for incident in &mut self.incidents {
            incident.move_offsets(|offset| edit.moved(offset));
        }
        let reached =
            self.segments.partition_point(|segment| segment.start <= edit.old.end + LOOK_BEHIND);
        let (before, after) = self.segments.split_at_mut(reached);
        for segment in before {
            let holds = |segment: &Segment<User>| {
                segment.details.calls.iter().all(|call| call.holds::<S>(text, segment.start))
            };
            segment.is_dirty = segment.is_dirty
                || segment.start.saturating_add(segment.looked) >= edit.old.start
                || (segment.has_calls && !holds(segment));
            segment.start = edit.moved(segment.start);
        }
        after.iter_mut().for_each(|segment| segment.start = edit.moved(segment.start));
    }

    /// Drops some incidents. The segments that have their patches or their errors become dirty.
    pub(super) fn forget_incidents(&mut self, is_doomed: impl Fn(&Incident<User, Set>) -> bool) {
        for incident in self.incidents.extract_if(.., |incident| is_doomed(incident)) {
            let Span { start, end } = incident.handling.extent();
            let first = self.segments.partition_point(|segment| segment.start <= start) - 1;
            let touched =
                self.segments[first..].iter_mut().take_while(|segment| segment.start <= end);
            touched.for_each(|segment| segment.is_dirty = true);
        }
    }
}
