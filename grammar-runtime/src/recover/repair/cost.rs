//! How unlikely something is, and the price of each kind of mistake.
//!
//! A cost is the negative logarithm of a probability, so costs add where probabilities multiply.
//! The prices are estimates of how people err, against a forgotten closer. They know nothing of any
//! language. Those for one token were fitted to damaged Lua and Python together, and then rounded.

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
pub(super) const UNUSUAL: Cost = 5 * BIT / 2;

// Tokens that are missing.

/// A token with text of its own.
pub(super) const FORGOTTEN_VALUE: Cost = 7 * BIT / 2;
/// A comma in brackets, and one outside.
pub(super) const COMMA_IN_BRACKETS: Cost = -3 * BIT;
pub(super) const BARE_COMMA: Cost = -BIT / 2;
/// An `=`; and what it adds after a word that comes nowhere else, which is more likely defined than used.
pub(super) const EQUALS: Cost = -2 * BIT;
pub(super) const AFTER_NEW_WORD: Cost = -2 * BIT;
/// A dot beside a blank.
pub(super) const SPACED_DOT: Cost = 5 * BIT;
/// Each character of any other sign, and each of the third to fifth letters of a keyword. The
/// commonest are the shortest.
pub(super) const FORGOTTEN_SIGN: Cost = 5 * BIT / 4;
pub(super) const LONGER_KEYWORD: Cost = BIT;
/// A keyword right after another edit, where the grammar mostly leaves no choice.
pub(super) const FURTHER_KEYWORD: Cost = BIT / 2;
/// An opener; one in the middle of a list; and what it adds for one for which the text has no closer to spare.
pub(super) const FORGOTTEN_OPENER: Cost = 2 * BIT;
pub(super) const OPENER_AFTER_COMMA: Cost = 3 * BIT;
pub(super) const UNMATCHED_OPENER: Cost = 6 * BIT;
/// A closer that is forgotten neither at the end of a line nor where the error shows.
pub(super) const EARLY_CLOSER: Cost = 4 * BIT;
/// What it adds that the text has room for a token: several blanks, or for a closer an empty line.
pub(super) const WIDE_GAP: Cost = -3 * BIT;
pub(super) const EMPTY_LINE: Cost = -5 * BIT / 2;
/// A token that would take the lexer out of its first mode, and so change all that follows.
pub(super) const NEW_MODE: Cost = 24 * BIT;
/// What speaks for a block where the grammar wants one, and a line merely lacks its indentation.
pub(super) const UNINDENTED: Cost = -12 * BIT;
/// A line break, which anyone would have seen to be missing.
pub(super) const JOINED_LINES: Cost = 6 * BIT;

// Tokens that are too many, or wrong.

/// A token too many, and a closer in the text of a string. What it is costs more, the rarer that is.
pub(super) const EXTRA_TOKEN: Cost = 10 * BIT;
pub(super) const CLOSER_IN_TEXT: Cost = 18 * BIT;
/// A token that repeats the one before it.
pub(super) const REPEATED_TOKEN: Cost = 9 * BIT / 2;
/// What a long text adds for that, or for a bracket. Its habits make more of what is missing seem unusual.
pub(super) const EXTRA_IN_LONG_TEXT: Cost = 3 * BIT;
/// One more right after it.
pub(super) const MORE_EXTRA: Cost = 6 * BIT;
/// A wrong token, to which the same applies.
pub(super) const WRONG_TOKEN: Cost = 16 * BIT;
/// Two tokens in the wrong order.
pub(super) const SWAPPED: Cost = 12 * BIT;
/// A keyword where a name belongs.
pub(super) const KEYWORD_AS_NAME: Cost = 10 * BIT;
/// A sign that is nearly the right one, or a bracket for another; and one that is doubled or halved, as `=` is for `==`.
pub(super) const SIMILAR_SIGN: Cost = 184;
pub(super) const DOUBLED_SIGN: Cost = BIT;
/// A word that is nearly a keyword, and occurs nowhere else.
pub(super) const MISSPELT: Cost = 8 * BIT;
/// A token that was never closed, and that text taken for no token at all.
pub(super) const LEFT_OPEN: Cost = 5 * BIT / 2;
pub(super) const STRAY_TEXT: Cost = 4 * BIT;
/// A token that was closed by the wrong quote.
pub(super) const CLOSED_LATE: Cost = 6 * BIT;

// Where edits lie.

/// One more edit, next to the last; and the same at the end of a line, which may be unfinished.
pub(super) const LONGER_MISTAKE: Cost = 8 * BIT;
pub(super) const UNFINISHED_LINE: Cost = 2 * BIT;
/// One more edit, away from the last.
pub(super) const SECOND_MISTAKE: Cost = 16 * BIT;
/// An edit before the token at fault.
pub(super) const EARLY: Cost = BIT / 2;

// What the search keeps.

/// A reading that is so far behind the best is given up.
pub(super) const BEAM: Cost = 40 * BIT;
/// The same in a quick search, after which a thorough one can make up for a mistake.
pub(super) const QUICK_BEAM: Cost = 12 * BIT;
/// And at a glance, once all readings are past the error.
pub(super) const GLANCE_BEAM: Cost = 7 * BIT / 2;
/// A repair that wins by this much on a short stretch of text seldom loses on a longer one.
pub(super) const CLEAR_MARGIN: Cost = 7 * BIT / 4;
/// It may win by this much less against a rival that puts in no sign or keyword. More text says little of those.
pub(super) const WEAK_RIVAL: Cost = 2 * BIT;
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
