//! What it costs to have forgotten a token, to have one too many, or to have written one for another.

use super::context::{Gap, is_fixed};
use super::cost::{self, Cost};
use super::looks::Looks;
use super::offers::{Room, Site};
use super::spelling::{self, Likeness};
use crate::automaton::Automaton;
use crate::drive::Source;
use crate::error::Edit;
use crate::token::TerminalIndex;

impl<A: Automaton, S: Source + Clone> Site<'_, '_, A, S> {
    pub(super) fn price_of_forgetting(&self, terminal: TerminalIndex) -> Cost {
        let syntax = self.scene.syntax;
        let [newline, indent, _] = syntax.recovery.layout;
        let (is_first_edit, is_closer) =
            (self.reading.patches.is_empty(), syntax.is_closer(terminal));
        let for_room = match self.room {
            Room::Blanks => cost::WIDE_GAP,
            Room::Line if is_closer => cost::EMPTY_LINE,
            _ => 0,
        };
        let for_place = if is_closer && self.is_early && !self.is_at_line_end() {
            cost::EARLY_CLOSER
        } else if self.is_unmatched_opener(terminal) {
            cost::UNMATCHED_OPENER
        } else if terminal == newline && is_first_edit {
            cost::JOINED_LINES
        } else if terminal == indent && is_first_edit && self.is_before_line() {
            cost::UNINDENTED
        } else {
            0
        };
        self.price_by_looks(self.scene.looks(terminal)) + for_room + for_place
    }

    /// Whether `terminal` would open a bracket that nothing closes. At the end of a line it may open
    /// a long block, unless a layout makes the blocks.
    pub(super) fn is_unmatched_opener(&self, terminal: TerminalIndex) -> bool {
        self.scene.looks(terminal) == Looks::Opener
            && !self.habits.balance.has_spare_closer(self.scene, terminal)
            && (self.scene.syntax.has_blocks() || !self.is_at_line_end())
    }

    fn price_by_looks(&self, looks: Looks) -> Cost {
        let context = &self.reading.context;
        match looks {
            Looks::Comma if context.is_in_signs() => cost::COMMA_IN_BRACKETS,
            Looks::Comma => cost::BARE_COMMA,
            Looks::Equals if self.habits.is_only_use(context.last) => {
                cost::EQUALS + self.habits.as_trusted(cost::AFTER_NEW_WORD)
            }
            Looks::Equals => cost::EQUALS,
            Looks::Dot if self.seen.gap == Gap::Blank => cost::SPACED_DOT,
            Looks::Opener if self.scene.looks(context.last.terminal) == Looks::Comma => {
                cost::OPENER_AFTER_COMMA
            }
            Looks::Opener => cost::FORGOTTEN_OPENER,
            Looks::Dot | Looks::Closer | Looks::Layout => 0,
            Looks::Sign(len) => Cost::from(len) * cost::FORGOTTEN_SIGN,
            Looks::Keyword(_) if self.reading.is_editing => cost::FURTHER_KEYWORD,
            Looks::Keyword(len) => Cost::from(len.clamp(2, 5) - 2) * cost::LONGER_KEYWORD,
            Looks::SoftKeyword | Looks::Value | Looks::Other => cost::FORGOTTEN_VALUE,
        }
    }

    /// The price of the next token being one too many. It is written as the terminal `own`.
    pub(super) fn price_of_extra(&self, own: TerminalIndex) -> Cost {
        let (last, word) = (self.reading.context.last, self.seen.word);
        let deleted = self.just_deleted();
        let is_like_deleted =
            matches!(deleted, Some(Edit::Delete { terminal, .. }) if terminal == self.old());
        let looks = self.scene.looks(own);
        let in_long_text = self.habits.as_trusted(cost::EXTRA_IN_LONG_TEXT);
        if (last.terminal == own && (last.word == word || looks == Looks::Closer))
            || (is_like_deleted && (word == 0 || looks == Looks::Closer))
        {
            return cost::REPEATED_TOKEN + in_long_text;
        }
        let mistake = match looks {
            _ if deleted.is_some() => cost::MORE_EXTRA,
            Looks::Closer if self.reading.reader.source.modes().0 != 0 => cost::CLOSER_IN_TEXT,
            Looks::Opener | Looks::Closer => cost::EXTRA_TOKEN + in_long_text,
            _ => cost::EXTRA_TOKEN,
        };
        mistake + if self.old().is_some() { self.rarity() } else { self.habits.rarity(own) }
    }

    /// The price of writing the next token for `new`, if that is an easy mistake to make.
    ///
    /// The token is this `literal`, if it is one.
    pub(super) fn price_of_slip(&self, literal: Option<&[u8]>, new: TerminalIndex) -> Option<Cost> {
        let syntax = self.scene.syntax;
        let written = literal.unwrap_or(self.scene.text_at(self.next.span));
        let is_bracket = |terminal| self.scene.looks(terminal).is_bracket();
        if is_bracket(self.scene.as_written(self.next)) && is_bracket(new) {
            return Some(cost::SIMILAR_SIGN);
        } else if !is_fixed(syntax, new) {
            let is_keyword = literal?.iter().all(u8::is_ascii_alphabetic);
            return is_keyword.then_some(cost::KEYWORD_AS_NAME);
        }
        Some(match spelling::likeness(written, self.scene.literal(new)?)? {
            Likeness::Misspelt if literal.is_none() && !self.habits.knows_word(self.seen) => {
                cost::MISSPELT
            }
            Likeness::Doubled => cost::DOUBLED_SIGN,
            Likeness::Similar => cost::SIMILAR_SIGN,
            Likeness::Misspelt => cost::WRONG_TOKEN + self.rarity() / 2,
        })
    }

    /// What it costs that the next token is this one and no other.
    pub(super) fn rarity(&self) -> Cost {
        let (seen, len) = (self.seen, self.next.span.len());
        match self.old() {
            Some(old) => self.habits.rarity(old) + self.habits.word_anywhere(seen, len),
            None => cost::of_spelling(len),
        }
    }
}
