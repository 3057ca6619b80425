//! How unlikely something is, and the price of each kind of mistake.
//!
//! A cost is the negative logarithm of a probability, so costs add where probabilities multiply.
//! The prices are estimates of how people err. They know nothing of any language.

/// In sixteenths of a bit.
pub(super) type Cost = i64;

pub(super) const BIT: Cost = 16;

/// The cost of a probability, to within a tenth of a bit. `core` has no logarithm, but the
/// representation of a float is nearly one.
pub(super) fn of(probability: f32) -> Cost {
    (Cost::from(1f32.to_bits()) - Cost::from(probability.to_bits())) >> 19
}

/// The cost of so many bytes of text that has not been seen before.
pub(super) fn of_spelling(bytes: usize) -> Cost {
    bytes as Cost * NEW_BYTE
}

/// The most that a terminal costs where the grammar leaves so many `choices`.
pub(super) fn of_choice(choices: u8) -> Cost {
    of(1.0 / f32::from(choices.max(1))) * DOUBLED_CHOICES / BIT
}

const NEW_BYTE: Cost = 4 * BIT;
/// What twice as many choices cost. It is more than a bit, as the text has not made this one before.
const DOUBLED_CHOICES: Cost = 9 * BIT / 8;
/// A terminal that costs less than this is not worth counting the choices for.
pub(super) const UNUSUAL: Cost = 4 * BIT;
/// One more edit, next to the last; and the same at the end of a line, which may be unfinished.
pub(super) const LONGER_MISTAKE: Cost = 8 * BIT;
pub(super) const UNFINISHED_LINE: Cost = 2 * BIT;
/// One more edit, away from the last.
pub(super) const SECOND_MISTAKE: Cost = 16 * BIT;
/// For each token between an edit and the error, and the most for all of them.
pub(super) const DISTANCE: Cost = BIT / 4;
pub(super) const MOST_DISTANCE: Cost = BIT;
/// A forgotten sign; a keyword; and a token with text of its own.
pub(super) const FORGOTTEN_SIGN: Cost = BIT / 2;
pub(super) const FORGOTTEN_KEYWORD: Cost = BIT / 2;
pub(super) const FORGOTTEN_VALUE: Cost = 3 * BIT;
/// What it adds for a comma in brackets, for a dot beside a blank, and for each further character.
pub(super) const COMMA_IN_BRACKETS: Cost = -BIT;
pub(super) const SPACED_DOT: Cost = 3 * BIT;
pub(super) const LONGER_SIGN: Cost = BIT;
/// And for each of the third to fifth letters of a keyword. The commonest are the shortest.
pub(super) const LONGER_KEYWORD: Cost = BIT / 4;
/// A closer that is forgotten neither at the end of a line nor where the error shows.
pub(super) const EARLY_CLOSER: Cost = 6 * BIT;
/// A forgotten token that would take the lexer out of its first mode, and so change all that follows.
pub(super) const NEW_MODE: Cost = 24 * BIT;
/// What speaks for a block where the grammar wants one, and a line merely lacks its indentation.
pub(super) const UNINDENTED: Cost = -12 * BIT;
/// A line break that was forgotten, which anyone would have seen.
pub(super) const JOINED_LINES: Cost = 6 * BIT;
/// A token too many. What it is costs more, the rarer that is.
pub(super) const EXTRA_TOKEN: Cost = 10 * BIT;
/// The same, if it repeats the token before it.
pub(super) const REPEATED_TOKEN: Cost = 6 * BIT;
/// One more right after it.
pub(super) const MORE_EXTRA: Cost = 6 * BIT;
/// A wrong token, to which the same applies.
pub(super) const WRONG_TOKEN: Cost = 16 * BIT;
/// Two tokens in the wrong order.
pub(super) const SWAPPED: Cost = 12 * BIT;
/// A keyword where a name belongs.
pub(super) const KEYWORD_AS_NAME: Cost = 10 * BIT;
/// A sign that is nearly the right one, or a bracket for another; and one that is doubled or halved, as `=` is for `==`.
pub(super) const SIMILAR_SIGN: Cost = 10 * BIT;
pub(super) const DOUBLED_SIGN: Cost = BIT;
/// A word that is nearly a keyword, and occurs nowhere else.
pub(super) const MISSPELT: Cost = 8 * BIT;
/// A token that was never closed, and that text taken for no token at all.
pub(super) const LEFT_OPEN: Cost = 2 * BIT;
pub(super) const STRAY_TEXT: Cost = 4 * BIT;
/// A token that was closed by the wrong quote.
pub(super) const CLOSED_LATE: Cost = 6 * BIT;

/// A reading that is so far behind the best is given up.
pub(super) const BEAM: Cost = 40 * BIT;
/// The same in a quick search, after which a thorough one can make up for a mistake.
pub(super) const QUICK_BEAM: Cost = 12 * BIT;
/// And at a glance, once all readings are past the error.
pub(super) const GLANCE_BEAM: Cost = 4 * BIT;
/// A repair that wins by this much on a short stretch of text seldom loses on a longer one.
pub(super) const CLEAR_MARGIN: Cost = 2 * BIT;
/// A reading that needs another edit gets none if it is this far behind one that does not.
pub(super) const SECOND_CHANCE: Cost = 8 * BIT;
/// What it is worth that a repair lets one more token through before the next error.
pub(super) const PROGRESS: Cost = BIT;
/// What the indentation of a line costs for each bit of its own. People mind it more than any habit.
pub(super) const LINE_WEIGHT: Cost = 3 * BIT / 2;
/// What a later error costs: a repair that avoids it may cost this much more.
pub(super) const LATER_ERROR: Cost = 32 * BIT;
/// The further away that error is, the more likely it is one of its own, and the less it costs: this
/// much less at twice the distance, down to the least.
pub(super) const TWICE_AS_FAR: Cost = 2 * BIT;
pub(super) const LEAST_BEAM: Cost = 16 * BIT;
/// An edit whose price is below this needs no look at edits further back.
pub(super) const EVERYDAY: Cost = 10 * BIT;
/// A line whose indentation costs this much suggests a fault.
pub(super) const SURPRISE: Cost = 4 * BIT;
