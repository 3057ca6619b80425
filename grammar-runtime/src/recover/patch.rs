//! Changes to the tokens, and the source that makes them.

use crate::drive::{Read, Source};
use crate::error::Edit;
use crate::lex::Steer;
use crate::span::Span;
use crate::stack::{Capacity, Storage};
use crate::token::{CanTake, TerminalIndex, Token};

/// An edit that takes the place of `count` tokens, from the one with this `index` on.
///
/// A phrase that becomes the symbol `error` is a replacement by that terminal.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Patch {
    pub(super) index: usize,
    /// The end of the token before it.
    pub(super) after: usize,
    pub(super) count: usize,
    pub(super) edit: Edit<TerminalIndex>,
    /// Whether the text is lexed again from the end of the edit, wherever its token ended.
    pub(super) is_cut: bool,
}

impl Patch {
    /// The patch for the next `count` tokens of `reader`.
    pub(super) fn new<S>(reader: &Reader<S>, count: usize, edit: Edit<TerminalIndex>) -> Self {
        Self { index: reader.place.index, after: reader.end, count, edit, is_cut: false }
    }

    /// Whether it only ends a token early, for another to be put in there. That changes no text.
    #[cfg(feature = "alloc")]
    pub(super) fn is_shortening(&self) -> bool {
        self.is_cut && matches!(self.edit, Edit::Replace { old: Some(_), .. })
    }
}

/// The patches that make an input parse, in order.
pub struct Patches<Cap: Capacity> {
    list: Storage<Patch, Cap>,
    /// The index of the token from which no patch helps.
    pub(super) lost: Option<usize>,
}

impl<Cap: Capacity> Patches<Cap> {
    pub(super) fn new() -> Self {
        Self { list: Storage::new(usize::MAX), lost: None }
    }

    pub(super) fn as_slice(&self) -> &[Patch] {
        self.list.as_slice()
    }

    pub(super) fn push(&mut self, patch: Patch) {
        if self.list.open().push(patch).is_err() {
            self.lose(patch.index);
        }
    }

    /// Adds a patch that may lie before others.
    #[cfg(feature = "alloc")]
    pub(super) fn insert(&mut self, patch: Patch) {
        let before = self.as_slice().partition_point(|other| other.index <= patch.index);
        let later = self.as_slice()[before..].to_vec();
        self.truncate(before);
        [patch].into_iter().chain(later).for_each(|each| self.push(each));
    }

    /// Keeps only the first `count` patches.
    pub(super) fn truncate(&mut self, count: usize) {
        self.list.open().truncate(count);
    }

    pub(super) fn lose(&mut self, index: usize) {
        self.lost.get_or_insert(index);
    }

    /// The tokens of `reader` with the patches, for as far as those help.
    pub(crate) fn over<'a, S: Source>(&'a self, reader: &'a mut Reader<S>) -> Patched<'a, S> {
        reader.patched(self.as_slice(), Place::before(self.lost.unwrap_or(usize::MAX)))
    }

    /// Whether they make up a token in `span`, or just beside it.
    pub(crate) fn make_up_any_at(&self, span: Span) -> bool {
        self.as_slice().iter().any(|patch| {
            let own = patch.edit.span();
            matches!(patch.edit, Edit::Insert { .. } | Edit::Replace { .. })
                && own.start <= span.end
                && span.start <= own.end
        })
    }

    /// Whether the whole input parses with them.
    pub fn is_complete(&self) -> bool {
        self.lost.is_none()
    }
}

/// A point in the patched input. Several lie before one token if patches insert there.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// The index of the next token.
    pub(super) index: usize,
    /// How many patches lie behind.
    pub(super) patches: usize,
}

impl Place {
    /// After all the input.
    pub(super) const END: Self = Self { index: usize::MAX, patches: 0 };

    /// The first point at which the token `index` is next.
    pub(super) fn before(index: usize) -> Self {
        Self { index, patches: 0 }
    }

    /// The point before the token that has just been read.
    pub(super) fn before_last(self) -> Self {
        Self { index: self.index.saturating_sub(1), ..self }
    }
}

/// A source that knows its place.
#[derive(Clone)]
pub(crate) struct Reader<S> {
    pub(super) source: S,
    pub(super) place: Place,
    /// The end of the last token read.
    pub(super) end: usize,
}

impl<S: Source> Reader<S> {
    pub(crate) fn new(source: S) -> Self {
        Self { source, place: Place::default(), end: 0 }
    }

    /// A reader for a `source` that is at the token `index`, before any of the `patches` there.
    #[cfg(feature = "alloc")]
    pub(super) fn resumed(source: S, patches: &[Patch], index: usize, end: usize) -> Self {
        let patches = patches.partition_point(|patch| patch.index < index);
        Self { source, place: Place { index, patches }, end }
    }

    #[inline]
    fn next(&mut self, can_take: impl CanTake) -> Read<S::Value, S::Error> {
        let read = self.source.next(can_take).expect("a source under recovery does not pause");
        self.place.index += 1;
        self.end = read.token.span.end;
        read
    }

    /// The one of `patches` that applies before the next token, if any does.
    #[inline]
    pub(super) fn due<'p>(&self, patches: &'p [Patch]) -> Option<&'p Patch> {
        patches.get(self.place.patches).filter(|patch| patch.index == self.place.index)
    }

    /// Leaves out the next token.
    pub(super) fn skip(&mut self, can_take: impl CanTake) -> Token {
        let token = self.source.skip(can_take);
        self.place.index += 1;
        self.end = token.span.end;
        token
    }

    /// The input from here on with `patches`, which pauses at `until`.
    pub(super) fn patched<'a>(&'a mut self, patches: &'a [Patch], until: Place) -> Patched<'a, S> {
        Patched { reader: self, patches, until, swapped: None }
    }
}

/// The tokens of a [`Reader`], as patches change them. A token that they put in has no value.
pub(crate) struct Patched<'a, S: Source> {
    pub(super) reader: &'a mut Reader<S>,
    patches: &'a [Patch],
    until: Place,
    /// The token that a swap has passed over, which comes next.
    pub(super) swapped: Option<Read<S::Value, S::Error>>,
}

impl<S: Source> Patched<'_, S> {
    /// Applies the patches that are due and only leave tokens out.
    pub(super) fn pass_deleted(&mut self, can_take: impl CanTake) {
        while let Some(patch) = self.reader.due(self.patches)
            && matches!(patch.edit, Edit::Delete { .. })
            && self.reader.place < self.until
            && self.swapped.is_none()
        {
            self.apply(patch, &can_take);
        }
    }

    /// Applies a `patch` that is due, and gives the first token that it puts in.
    #[inline(never)]
    fn apply(
        &mut self,
        patch: &Patch,
        can_take: &dyn Fn(TerminalIndex) -> bool,
    ) -> Option<Read<S::Value, S::Error>> {
        let reader = &mut *self.reader;
        reader.place.patches += 1;
        let made_up = match patch.edit {
            Edit::Insert { terminal, at } => Some(Token { terminal, span: Span::at(at) }),
            Edit::Replace { new, span, .. } => Some(Token { terminal: new, span }),
            Edit::Delete { .. } => None,
            // The spans stay in order, so that those of rules do.
            Edit::Swap { first, second } => {
                let token = Token { terminal: first.0, span: second.1 };
                self.swapped = Some(Read { token, value: reader.next(can_take).value });
                let token = Token { terminal: second.0, span: first.1 };
                return Some(Read { token, value: reader.next(can_take).value });
            }
        };
        (0..patch.count).for_each(|_| _ = reader.skip(can_take));
        if patch.is_cut {
            reader.end = patch.edit.span().end;
            reader.source.steer(Steer::ResumeAt(reader.end));
        }
        let token = made_up?;
        reader.source.steer(Steer::Inserted(token.terminal));
        Some(Read { token, value: Ok(None) })
    }
}

impl<S: Source> Source for Patched<'_, S> {
    type Value = S::Value;
    type Error = S::Error;

    #[inline]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<S::Value, S::Error>> {
        if self.swapped.is_some() {
            return self.swapped.take();
        }
        while self.reader.place < self.until {
            let Some(patch) = self.reader.due(self.patches) else {
                return Some(self.reader.next(can_take));
            };
            if let Some(read) = self.apply(patch, &can_take) {
                return Some(read);
            }
        }
        None
    }
}
