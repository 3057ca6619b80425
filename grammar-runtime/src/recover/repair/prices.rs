//! What it costs to have forgotten a token, or to have written one for another.

use super::context::{Gap, is_fixed};
use super::cost::{self, Cost};
use super::offers::Site;
use super::spelling::{self, Likeness};
use crate::automaton::Automaton;
use crate::drive::{KEYWORD_WEIGHT, PUNCTUATION_WEIGHT, Source};
use crate::token::TerminalIndex;

impl<A: Automaton, S: Source + Clone> Site<'_, '_, A, S> {
    pub(super) fn price_of_forgetting(&self, terminal: TerminalIndex) -> Cost {
        let syntax = self.scene.syntax;
        let [newline, indent, _] = syntax.recovery.layout;
        let is_first_edit = self.reading.patches.is_empty();
        let own = match syntax.recovery.weights[usize::from(terminal)] {
            PUNCTUATION_WEIGHT => cost::FORGOTTEN_SIGN + self.price_of_sign(terminal),
            // A soft keyword often stands for a name.
            KEYWORD_WEIGHT if syntax.fallback(terminal).is_none() => {
                let word = self.scene.literal(terminal);
                cost::FORGOTTEN_KEYWORD
                    + word.map_or(0, |word| word.len().clamp(2, 5) as Cost - 2)
                        * cost::LONGER_KEYWORD
            }
            _ => cost::FORGOTTEN_VALUE,
        };
        own + if syntax.is_closer(terminal) && self.is_early && !self.is_at_line_end() {
            cost::EARLY_CLOSER
        } else if terminal == newline && is_first_edit {
            cost::JOINED_LINES
        } else if terminal == indent && is_first_edit && self.is_before_line() {
            cost::UNINDENTED
        } else {
            0
        }
    }

    /// What the looks of a sign add to its price. This decides where a text is too short for habits.
    fn price_of_sign(&self, terminal: TerminalIndex) -> Cost {
        let syntax = self.scene.syntax;
        let opener = syntax.recovery.weights.get(self.reading.context.bracket() as usize);
        match self.scene.literal(terminal) {
            Some(b",") if opener == Some(&PUNCTUATION_WEIGHT) => cost::COMMA_IN_BRACKETS,
            Some(b".") if self.seen.gap == Gap::Blank => cost::SPACED_DOT,
            Some([_, more @ ..]) => more.len() as Cost * cost::LONGER_SIGN,
            _ => 0,
        }
    }

    /// The price of writing the next token for `new`, if that is an easy mistake to make.
    ///
    /// The token is this `literal`, if it is one.
    pub(super) fn price_of_slip(&self, literal: Option<&[u8]>, new: TerminalIndex) -> Option<Cost> {
        let syntax = self.scene.syntax;
        let written = literal.unwrap_or(self.scene.text_at(self.next.span));
        let is_sign = |terminal| {
            syntax.recovery.weights.get(usize::from(terminal)) == Some(&PUNCTUATION_WEIGHT)
        };
        let is_bracket = |terminal| is_sign(terminal) && syntax.closer(terminal).is_some();
        if is_bracket(self.next.terminal) && is_bracket(new) {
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
