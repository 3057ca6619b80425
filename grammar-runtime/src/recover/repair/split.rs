//! Putting a token into the middle of some text.
//!
//! Without its `{`, the string `f"to name}"` has one piece of text, `to name`. No edit between two
//! tokens mends that. So the text is cut short, and a token that leaves its mode is put in after it.

use super::candidate::{Candidate, Offer};
use super::context::is_in_word;
use super::cost;
use super::offers::Site;
use crate::automaton::Automaton;
use crate::bits;
use crate::drive::Source;
use crate::error::Edit;
use crate::recover::patch::Patch;
use crate::span::Span;
use alloc::{boxed::Box, vec::Vec};

/// The most words of a text before which it is split, the last ones.
const MAX_WORDS: usize = 8;
/// How many tokens must parse after the one that is put in.
const PROBE: usize = 3;

impl<'a, A: Automaton, S: Source + Clone> Site<'_, 'a, A, S> {
    /// Adds a reading for each way to split the next token, if that is text in a mode of its own.
    pub(super) fn splits(&self, born: &mut Vec<Box<Candidate<'a, A, S>>>) {
        let Self { scene, habits, reading, next, .. } = *self;
        let can_be_made_up =
            scene.syntax.recovery.weights.get(usize::from(next.terminal)) > Some(&0);
        if reading.reader.source.modes().0 == 0
            || self.seen.word == 0
            || !can_be_made_up
            || !reading.fits(next)
        {
            return;
        }
        let text = scene.text_at(next.span);
        let starts =
            (1..text.len()).rev().filter(|&at| is_in_word(text[at]) && !is_in_word(text[at - 1]));
        for len in starts.take(MAX_WORDS) {
            let span = Span::new(next.span.start, next.span.start + len);
            let edit = Edit::Replace { old: Some(next.terminal), new: next.terminal, span };
            let patch = Patch { is_cut: true, ..Patch::new(&reading.reader, 1, edit) };
            let price = cost::of_spelling(len);
            let mut shortened = reading.clone();
            if shortened
                .edit(scene, habits, Offer { patch, price, starts_line: false }, next)
                .is_some()
            {
                Site::new(scene, habits, &shortened).changes_of_mode(born);
            }
        }
    }

    /// Adds a reading for each insertion that makes the rest of the text into other tokens.
    fn changes_of_mode(&self, born: &mut Vec<Box<Candidate<'a, A, S>>>) {
        let Self { scene, habits, reading, next, .. } = *self;
        let steering = scene.syntax.followers.steering;
        for terminal in
            self.inventable(None, |_| true).filter(|&terminal| bits::contains(steering, terminal))
        {
            let edit = Edit::Insert { terminal, at: reading.reader.end };
            let patch = Patch::new(&reading.reader, 0, edit);
            if reading.survives(patch, patch.index + PROBE) {
                let offer = Offer { patch, price: 0, starts_line: false };
                let mut edited = Box::new(reading.clone());
                born.extend(edited.edit(scene, habits, offer, next).map(|()| edited));
            }
        }
    }
}
