//! The edits that could be made at one place, each with its price.

use super::candidate::{Candidate, Offer};
use super::context::{Gap, Seen};
use super::cost::{self, Cost};
use super::habits::Habits;
use super::looks::Looks;
use super::scene::Scene;
use crate::automaton::Automaton;
use crate::bits;
use crate::drive::{Source, Syntax};
use crate::error::Edit;
use crate::recover::patch::Patch;
use crate::token::{END, NONE, TerminalIndex, Token};
use crate::vocabulary::Meant;
use alloc::vec::Vec;

/// The most pieces of invalid text that one edit deletes.
const MAX_INVALID_RUN: usize = 1_000;

/// Blanks that the next token does not need, and so where another may have been meant to go.
#[derive(Clone, Copy)]
pub(super) enum Room {
    None,
    /// Several, within a line.
    Blanks,
    /// A line with no token.
    Line,
}

/// A reading, about to be edited before its `next` token.
pub(super) struct Site<'s, 'a, A, S> {
    pub(super) scene: &'s Scene<'s, A>,
    pub(super) habits: &'s Habits,
    pub(super) reading: &'s Candidate<'a, A, S>,
    pub(super) next: Token,
    /// That token as habits see it.
    pub(super) seen: Seen,
    pub(super) room: Room,
    /// Whether the error shows only after that.
    pub(super) is_early: bool,
    pub(super) offers: Vec<Offer>,
    /// If no other edit is to follow: the terminal after the next, which a replacement must suit.
    second: Option<TerminalIndex>,
}

impl<'s, 'a, A: Automaton, S: Source + Clone> Site<'s, 'a, A, S> {
    /// A site for an edit that others may follow.
    pub(super) fn new(
        scene: &'s Scene<'s, A>,
        habits: &'s Habits,
        reading: &'s Candidate<'a, A, S>,
    ) -> Self {
        Self::before(scene, habits, reading, reading.peek())
    }

    /// A site for an edit after which the text must go on as it is.
    pub(super) fn for_one_edit(
        scene: &'s Scene<'s, A>,
        habits: &'s Habits,
        reading: &'s Candidate<'a, A, S>,
    ) -> Self {
        let mut ahead = reading.ahead().map(|read| read.token);
        let [next, second] = [(); 2].map(|()| ahead.next().unwrap_or(Token::nowhere(END)));
        Self { second: Some(second.terminal), ..Self::before(scene, habits, reading, next) }
    }

    fn before(
        scene: &'s Scene<'s, A>,
        habits: &'s Habits,
        reading: &'s Candidate<'a, A, S>,
        next: Token,
    ) -> Self {
        let seen = scene.see(next);
        let gap = scene.text.get(reading.reader.end..next.span.start).unwrap_or_default();
        let room = match seen.gap {
            Gap::Blank if gap.len() > 1 => Room::Blanks,
            Gap::LineBreak if gap.iter().filter(|&&byte| byte == b'\n').nth(1).is_some() => {
                Room::Line
            }
            _ => Room::None,
        };
        Self {
            scene,
            habits,
            reading,
            next,
            seen,
            room,
            is_early: false,
            offers: Vec::new(),
            second: None,
        }
    }

    /// The terminals that can be made up here, before the token `then` if that is known.
    ///
    /// The parser may yet refuse them. To ask it takes far longer, so that is left to the last.
    pub(super) fn inventable<F: Fn(TerminalIndex) -> bool>(
        &self,
        then: Option<TerminalIndex>,
        is_wanted: F,
    ) -> impl Iterator<Item = TerminalIndex> + use<'s, A, S, F> {
        let Syntax { ref automaton, recovery, followers, .. } = *self.scene.syntax;
        let (scene, mode) = (self.scene, self.reading.reader.source.modes().0);
        // Such as the prefix and quote of a string with fields, which would turn code into text.
        let opens_text = move |terminal| {
            mode == 0
                && bits::contains(followers.steering, terminal)
                && scene.looks(terminal) == Looks::Value
        };
        let mut modes = recovery.lexable.chunks(usize::from(automaton.terminals()).div_ceil(8));
        let lexable = modes.nth(mode.into());
        let last = self.reading.context.last.terminal;
        followers.after(last, automaton.terminals()).filter(move |&terminal| {
            scene.looks(terminal) != Looks::Other
                && is_wanted(terminal)
                && then.is_none_or(|then| followers.may_go_before(terminal, then))
                && !opens_text(terminal)
                && lexable.is_none_or(|set| bits::contains(set, terminal))
        })
    }

    fn can_make_up(&self, terminal: TerminalIndex) -> bool {
        self.inventable(None, |_| true).any(|each| each == terminal)
            && self.reading.can_take(terminal)
    }

    /// Whether only the end of a line or of the input comes next.
    pub(super) fn is_at_line_end(&self) -> bool {
        let is_line_break = matches!(self.scene.text_at(self.next.span), [b'\n' | b'\r', ..]);
        self.is_before_line() || is_line_break || self.next.span.is_empty()
    }

    /// Whether a slip in the next token might show only much later: it starts a line, or is a bracket.
    pub(super) fn may_be_far_slip(&self) -> bool {
        self.is_before_line() || self.scene.syntax.closer(self.next.terminal).is_some()
    }

    pub(super) fn is_before_line(&self) -> bool {
        self.seen.gap == Gap::LineBreak && !self.reading.gaps.has_started_line
    }

    /// The terminal of the next token, unless that is none.
    pub(super) fn old(&self) -> Option<TerminalIndex> {
        (self.next.terminal != NONE).then_some(self.next.terminal)
    }

    pub(super) fn offer(
        &mut self,
        edit: Edit<TerminalIndex>,
        count: usize,
        price: Cost,
    ) -> &mut Offer {
        let reading = self.reading;
        let for_more = match reading.is_editing {
            _ if reading.patches.is_empty() => 0,
            true if count == 0 && self.is_at_line_end() => cost::UNFINISHED_LINE,
            // A correct line is not edited to excuse a broken one.
            true if count > 0 && self.is_before_line() => cost::SECOND_MISTAKE,
            true if self.just_deleted().is_some() && matches!(edit, Edit::Delete { .. }) => 0,
            true => cost::LONGER_MISTAKE,
            // The input may be unfinished, whatever else is wrong with it.
            false if self.next.terminal == END => cost::LONGER_MISTAKE,
            false => cost::SECOND_MISTAKE,
        };
        let (patch, index) = (Patch::new(&reading.reader, count, edit), self.offers.len());
        self.offers.push(Offer { patch, price: price + for_more, starts_line: false });
        &mut self.offers[index]
    }

    /// Offers to insert each terminal that `is_wanted`.
    pub(super) fn insertions(&mut self, is_wanted: impl Fn(TerminalIndex) -> bool) {
        for terminal in self.inventable(self.second.map(|_| self.next.terminal), is_wanted) {
            self.insertion(terminal, self.price_of_forgetting(terminal));
        }
    }

    /// Whether the next token starts a line or a bracket.
    pub(super) fn may_start_phrase(&self) -> bool {
        self.is_before_line() || self.scene.looks(self.next.terminal) == Looks::Opener
    }

    fn insertion(&mut self, terminal: TerminalIndex, price: Cost) {
        let layout = self.scene.syntax.recovery.layout;
        let (reading, is_before_line) = (self.reading, self.is_before_line());
        // Under a layout, what follows a line break must also follow the indentation.
        let is_on_next_line = is_before_line
            && layout.contains(&reading.context.last.terminal)
            && !layout.contains(&terminal);
        let last = reading.patches.last().filter(|_| reading.is_editing);
        let end = last.map_or(0, |last| last.edit.span().end).max(reading.reader.end);
        let at = if is_on_next_line { self.next.span.start } else { end };
        if !is_on_next_line {
            self.offer(Edit::Insert { terminal, at }, 0, price);
        }
        if is_before_line && !layout.contains(&terminal) {
            self.offer(Edit::Insert { terminal, at }, 0, price).starts_line = true;
        }
    }

    /// Whether the next token may go. The end of a block may not, for the block would stay open.
    fn may_remove(&self) -> bool {
        let [_, _, dedent] = self.scene.syntax.recovery.layout;
        self.old().is_none_or(|old| old != END && old != dedent)
    }

    /// The deletion of the token before the next, if that has just been made.
    pub(super) fn just_deleted(&self) -> Option<Edit<TerminalIndex>> {
        let last = self.reading.patches.last().filter(|_| self.reading.is_editing);
        last.map(|patch| patch.edit).filter(|edit| matches!(edit, Edit::Delete { .. }))
    }

    pub(super) fn deletion(&mut self) {
        if !self.may_remove() {
            return;
        }
        let (mut span, mut count) = (self.next.span, 1);
        let price = match self.scene.as_written(self.next) {
            NONE => {
                // A run of text that is no token goes as a whole.
                let rest = self.reading.ahead().skip(1).take(MAX_INVALID_RUN);
                for read in rest.take_while(|read| read.token.terminal == NONE) {
                    (span, count) = (span.to(read.token.span), count + 1);
                }
                cost::STRAY_TEXT + cost::of_spelling(span.len())
            }
            own => self.price_of_extra(own),
        };
        self.offer(Edit::Delete { terminal: self.old(), span }, count, price);
    }

    /// Offers the terminals that the next token looks like, and if `any_will_do`, the others too.
    pub(super) fn replacements(&mut self, any_will_do: bool) {
        if !self.may_remove() {
            return;
        }
        let mistake = match self.old() {
            // A wrong indentation has no text, and stands for the token that it should have given.
            None if self.next.span.is_empty() => cost::STRAY_TEXT,
            _ => cost::WRONG_TOKEN,
        };
        let ordinary = any_will_do.then(|| mistake + self.rarity());
        // What follows text that is no token, or a token that steers the lexer, may change with it.
        let steering = self.scene.syntax.followers.steering;
        let is_plain = self.old().is_some_and(|old| !bits::contains(steering, old));
        let literal = self.old().and_then(|old| self.scene.literal(old));
        // A word that the text has elsewhere is no slip.
        if !any_will_do && literal.is_none() && self.habits.knows_word(self.seen) {
            return;
        }
        let written = self.scene.looks(self.scene.as_written(self.next));
        let scene = self.scene;
        let is_wanted = move |new| any_will_do || written.may_be_slip_for(scene.looks(new));
        for new in self.inventable(self.second.filter(|_| is_plain), is_wanted) {
            if let Some(price) = self.price_of_slip(literal, new).or(ordinary)
                && new != self.next.terminal
            {
                self.offer(Edit::Replace { old: self.old(), new, span: self.next.span }, 1, price);
            }
        }
    }

    pub(super) fn swap(&mut self) {
        let (first, Some(second)) = (self.next, self.reading.ahead().nth(1)) else { return };
        let layout = self.scene.syntax.recovery.layout;
        let is_movable = |terminal| ![END, NONE].contains(&terminal) && !layout.contains(&terminal);
        let word =
            |token: Token| self.habits.word_anywhere(self.scene.see(token), token.span.len());
        let price = cost::SWAPPED + word(first) + word(second.token);
        let [first, second] = [first, second.token].map(|token| (token.terminal, token.span));
        if is_movable(first.0) && is_movable(second.0) && first.0 != second.0 {
            self.offer(Edit::Swap { first, second }, 2, price);
        }
    }

    /// Offers one step of what a hint means, which is no edit if it keeps the token.
    pub(super) fn meant(&mut self, step: Meant) {
        match step {
            Meant::Insert(terminal) if self.can_make_up(terminal) => self.insertion(terminal, 0),
            Meant::Replace(new) if self.can_make_up(new) && self.may_remove() => {
                self.offer(Edit::Replace { old: self.old(), new, span: self.next.span }, 1, 0);
            }
            Meant::Delete => self.deletion(),
            _ => {}
        }
    }
}
