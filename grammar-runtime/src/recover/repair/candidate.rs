//! A repair on trial.

use crate::automaton::Automaton;
use crate::drive::{Source, Speculation};
use crate::error::Edit;
use crate::recover::checkpoint::Checkpoint;
use crate::recover::patch::{Patch, Place, Reader};
use crate::stack::{Capacity, Entries};
use crate::token::{TerminalIndex, Token};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A candidate's own stack is no deeper than this, which bounds the cost of copying it.
const MAX_OWN: usize = 1_024;
/// So many bytes of input count as one more step.
const BYTES_PER_STEP: usize = 256;

/// The work that may still be done. A step is about one token fed to one candidate.
pub(super) type Steps = core::num::Saturating<usize>;

/// Some patches, and the parse after them. It reads for itself, as its tokens may depend on them.
#[derive(Clone)]
pub(super) struct Candidate<'a, A, S> {
    pub(super) patches: Vec<Patch>,
    /// How unlikely they are to be what was meant, among sequences as long.
    pub(super) weight: usize,
    pub(super) parser: Box<Speculation<'a, A, Entries<16>>>,
    pub(super) reader: Box<Reader<S>>,
}

/// How a candidate has fared with some tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Progress {
    /// It could not take the token with this index, and is of no use now.
    FailedAt(usize),
    /// It took them all.
    GoesOn,
    /// It took them all, and the input is complete.
    Accepted,
}

impl<'a, A: Automaton, S: Source + Clone> Candidate<'a, A, S> {
    pub(super) fn new(start: &'a Checkpoint<'_, A, impl Capacity, S>) -> Self {
        let mut reader = Box::new(start.reader.clone());
        reader.place.patches = 0;
        Self {
            patches: Vec::new(),
            weight: 0,
            parser: Box::new(start.parser.branch(MAX_OWN)),
            reader,
        }
    }

    /// The index of its next token.
    pub(super) fn index(&self) -> usize {
        self.reader.place.index
    }

    /// The states on its stack.
    pub(super) fn depth(&self) -> usize {
        self.parser.configuration().stack.iter().map(|part| part.len()).sum()
    }

    /// Candidates with equal keys do the same with the rest of the input.
    pub(super) fn key(&self) -> impl Ord + use<A, S> {
        (self.index(), self.reader.end, self.parser.key())
    }

    pub(super) fn can_take(&self, terminal: TerminalIndex, steps: &mut Steps) -> bool {
        let parser = self.parser.configuration();
        *steps -= 1 + parser.stack[1].len() / 32;
        parser.can_take(terminal)
    }

    /// The tokens from the next on, as a patch here would read them.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token> {
        let mut reader = Reader::clone(&self.reader);
        core::iter::repeat_with(move || {
            reader.skip(|next| self.parser.configuration().can_take(next))
        })
    }

    /// Parses on until the token `index` is next, and all its patches lie behind.
    pub(super) fn advance(&mut self, index: usize, steps: &mut Steps) -> Progress {
        let (first, offset) = (self.index(), self.reader.end);
        let until = Place { index, patches: self.patches.len() };
        let outcome = self.parser.recognise(self.reader.patched(&self.patches, until));
        let bytes = self.reader.end.saturating_sub(offset);
        *steps -= (self.index() - first).max(1) + bytes / BYTES_PER_STEP;
        match outcome {
            Ok(true) => Progress::Accepted,
            Ok(false) => Progress::GoesOn,
            Err(_) => Progress::FailedAt(self.index()),
        }
    }

    /// A copy with an `edit` in place of the next `count` tokens, if the parser can take that.
    pub(super) fn edited(
        &self,
        edit: Edit<TerminalIndex>,
        count: usize,
        weight: usize,
        steps: &mut Steps,
    ) -> Option<Self> {
        if let Some((graph, _)) = self.parser.configuration().waiting.graph {
            // An open fork is copied too.
            *steps = core::num::Saturating(steps.0.checked_sub(graph.size() / 8)?);
        }
        let (mut copy, index) = (self.clone(), self.index());
        copy.patches.push(Patch { index, count, edit });
        copy.weight += weight;
        (copy.advance(index + count, steps) == Progress::GoesOn).then_some(copy)
    }
}
