//! What the text around an error usually looks like.
//!
//! It [counts](super::counts) what comes after each of several contexts. A broad one gives a first cost,
//! and each narrower one moves that by its weight. With little text, all that is left is a guess from
//! the [looks](super::looks) of each terminal.
//!
//! The weights were fitted to damaged Lua and Python together. None is about either language.

use super::balance::Balance;
use super::context::{Context, Gap, Seen, mix};
use super::cost::{self, Cost};
use super::counts::Counts;
use super::frequencies::Frequencies;
use super::looks::Looks;
use super::outline::Line;
use super::spacing::{HiddenGaps, Spacing};
use crate::automaton::Automaton;
use crate::drive::Syntax;
use crate::token::TerminalIndex;
use alloc::vec::Vec;
use core::ops::Range;

/// How many tokens from an edit on have a context that it changes.
const REACH: usize = 3;

/// In percent: the weight of the last terminal, and of each of [`narrow_contexts`].
const LAST_TERMINAL: Cost = 63;
const TERMINAL_BEFORE: Cost = 96;
const LAST_WORD: Cost = 90;
/// That of the context [`within_call`].
const CALLER: Cost = 53;
/// The same for a word: the weights of the last terminal, and of the last words.
const WORD_AFTER_TERMINAL: Cost = 84;
const WORD_AFTER_WORDS: Cost = 118;
/// And that of the gap before a token.
const GAP: Cost = 163;
/// And that of what a cost has [over its limit](Habits::softly_at_most).
const EXCESS: Cost = 35;

/// In a text of so many tokens, those weights count half.
const SHORT_TEXT: usize = 24;
/// The most that a word costs if it is the one before last again, as in `name = name`.
const ECHO: Cost = 7 * cost::BIT / 2;

/// A token of the text to learn from.
#[derive(Clone, Copy)]
pub(super) struct Example {
    pub(super) context: Context,
    pub(super) seen: Seen,
    /// The position of a reader before it.
    pub(super) position: usize,
}

pub(super) struct Habits {
    counts: Counts,
    spacing: Spacing,
    /// In percent: how far the weights count. They were fitted to long texts, and a short one misleads.
    trust: Cost,
    pub(super) frequencies: Frequencies,
    pub(super) balance: Balance,
    /// For each terminal, how many can follow it. It is empty if that is not known.
    choices: Vec<u8>,
    /// In order of position.
    examples: Vec<Example>,
    /// The examples that are left out of the counts for now.
    hidden: Range<usize>,
}

#[inline]
fn after_last(context: &Context) -> u32 {
    mix(1, context.last.terminal.into())
}

/// The last terminal together with the one before it, and with the last word.
#[inline]
fn narrow_contexts(context: &Context) -> [u32; 2] {
    let (Context { last, before_last, .. }, after) = (context, after_last(context));
    let earlier = if last.gap == Gap::LineBreak { u32::MAX } else { before_last.terminal.into() };
    let word = if last.word == 0 { before_last.word } else { last.word };
    [mix(after ^ context.bracket(), earlier), mix(after.rotate_left(8), word)]
}

/// The word before the innermost bracket, with the phrase in that. It knows how many arguments a call has.
#[inline]
fn within_call(context: &Context) -> u32 {
    mix(context.caller() << 8 | 8, context.phrase())
}

fn any_word(terminal: TerminalIndex) -> u32 {
    mix(4, terminal.into())
}

/// The contexts of the text of a token: its terminal; with the last terminal; and with the last words.
#[inline]
fn before_word(context: &Context, terminal: TerminalIndex) -> [u32; 3] {
    let Context { last, before_last, .. } = context;
    let after = mix(any_word(terminal), last.terminal.into());
    [any_word(terminal), after, mix(after, last.word ^ before_last.word.rotate_left(1))]
}

fn before_alignment(line: &Line) -> [u32; 2] {
    [mix(5, line.is_closer.into()), mix(6, line.terminal.into())]
}

impl Habits {
    pub(super) fn new(
        syntax: &Syntax<'_, impl Automaton>,
        looks: &[Looks],
        examples: Vec<Example>,
        balance: Balance,
    ) -> Self {
        let mut habits = Self {
            counts: Counts::new(),
            spacing: Spacing::new(looks),
            trust: (100 * examples.len() / (examples.len() + SHORT_TEXT)) as Cost,
            frequencies: Frequencies::new(looks),
            choices: syntax.followers.sizes.to_vec(),
            examples,
            balance,
            hidden: 0..0,
        };
        (0..habits.examples.len()).for_each(|index| habits.count_example::<1>(index));
        habits
    }

    pub(super) fn learn_line(&mut self, line: &Line) {
        for context in before_alignment(line) {
            self.counts.add(context, line.alignment as u32, 1);
        }
    }

    /// Leaves the tokens just after `position` out of the counts, and takes in those left out before.
    ///
    /// They are about to be judged, and a mistake must not count as a habit.
    pub(super) fn hide(&mut self, position: usize) {
        let first = self.examples.partition_point(|example| example.position < position);
        let hidden = first..self.examples.len().min(first + REACH);
        let before = core::mem::replace(&mut self.hidden, hidden.clone());
        for index in before.clone().filter(|index| !hidden.contains(index)) {
            self.count_example::<1>(index);
        }
        for index in hidden.filter(|index| !before.contains(index)) {
            self.count_example::<-1>(index);
        }
    }

    /// The cost of the gap before a token and of its `len` bytes, after any tokens that were made up.
    pub(super) fn appearance(
        &self,
        context: &Context,
        gaps: HiddenGaps,
        seen: Seen,
        len: usize,
    ) -> Cost {
        let odds = self.spacing.between(context, seen.terminal);
        self.weigh(gaps.cost(odds, seen), GAP) + self.word(context, seen, len)
    }

    /// Adds the gap before a made-up `terminal` to the `gaps`, and gives what it costs at once.
    pub(super) fn hide_gap(
        &self,
        context: &Context,
        gaps: &mut HiddenGaps,
        terminal: TerminalIndex,
        starts_line: bool,
    ) -> Cost {
        let odds = self.spacing.between(context, terminal);
        self.weigh(gaps.add(odds, starts_line), GAP)
    }

    pub(super) fn terminal(&self, context: &Context, terminal: TerminalIndex) -> Cost {
        let anywhere = self.frequencies.chance(terminal);
        let after = self.counts.estimate(after_last(context), terminal.into(), anywhere);
        let mut usual = cost::of(anywhere) + self.correction(anywhere, after, LAST_TERMINAL);
        let weights = [TERMINAL_BEFORE, LAST_WORD];
        for (context, weight) in narrow_contexts(context).into_iter().zip(weights) {
            usual += self.correction(
                after,
                self.counts.estimate(context, terminal.into(), after),
                weight,
            );
        }
        let in_call = self.counts.estimate(within_call(context), terminal.into(), anywhere);
        usual += self.correction(anywhere, in_call, CALLER);
        self.softly_at_most(usual, self.most_after(context.last.terminal))
    }

    /// A `cost` that is over its `limit` keeps only a share of the excess, which still tells rivals apart.
    pub(super) fn softly_at_most(&self, cost: Cost, limit: Cost) -> Cost {
        cost.min(limit) + self.weigh(cost - cost.min(limit), EXCESS)
    }

    /// How many terminals can come after `last`, or the most if that is not known.
    pub(super) fn choices_after(&self, last: TerminalIndex) -> u8 {
        self.choices.get(usize::from(last)).copied().unwrap_or(u8::MAX)
    }

    /// The most that any terminal costs after `last`.
    pub(super) fn most_after(&self, last: TerminalIndex) -> Cost {
        self.choices.get(usize::from(last)).map_or(Cost::MAX, |&count| cost::of_choice(count))
    }

    /// The cost of `terminal` at a place of which nothing is known.
    pub(super) fn rarity(&self, terminal: TerminalIndex) -> Cost {
        cost::of(self.frequencies.chance(terminal))
    }

    /// The cost of the text of a token, which is `len` bytes long.
    fn word(&self, context: &Context, seen: Seen, len: usize) -> Cost {
        if seen.word == 0 {
            return 0;
        }
        let [_, by_terminal, by_words] = before_word(context, seen.terminal);
        let (anywhere, spelling) = self.chance_of_word(seen, len);
        let after_terminal = self.counts.estimate(by_terminal, seen.word, anywhere);
        let after_words = self.counts.estimate(by_words, seen.word, after_terminal);
        let usual = cost::of(anywhere)
            + spelling
            + self.correction(anywhere, after_terminal, WORD_AFTER_TERMINAL)
            + self.correction(after_terminal, after_words, WORD_AFTER_WORDS);
        if seen.word == context.before_last.word { usual.min(ECHO) } else { usual }
    }

    /// The same at a place of which nothing is known.
    pub(super) fn word_anywhere(&self, seen: Seen, len: usize) -> Cost {
        if seen.word == 0 {
            return 0;
        }
        let (chance, spelling) = self.chance_of_word(seen, len);
        cost::of(chance) + spelling
    }

    /// The chance of a known word; or that of any new one, with the cost of spelling this one out.
    fn chance_of_word(&self, seen: Seen, len: usize) -> (f32, Cost) {
        let (guess, spelling) =
            if self.knows_word(seen) { (0.0, 0) } else { (1.0, cost::of_spelling(len)) };
        (self.counts.estimate(any_word(seen.terminal), seen.word, guess), spelling)
    }

    pub(super) fn knows_word(&self, seen: Seen) -> bool {
        self.counts.of(any_word(seen.terminal), seen.word) > 0
    }

    /// Whether a word that has been counted comes nowhere else.
    pub(super) fn is_only_use(&self, seen: Seen) -> bool {
        seen.word != 0 && self.counts.of(any_word(seen.terminal), seen.word) <= 1
    }

    pub(super) fn line(&self, line: &Line) -> Cost {
        if !line.is_telling() {
            return 0;
        }
        let [broad, narrow] = before_alignment(line);
        let broad = self.counts.estimate(broad, line.alignment as u32, line.guess());
        let narrow = self.counts.estimate(narrow, line.alignment as u32, broad);
        // What one context has never seen the next has not either, so the last alone is far too sure.
        cost::of(0.1 * line.guess() + 0.2 * broad + 0.7 * narrow)
    }

    /// How much a `narrower` estimate moves the cost of a `broader` one, with this `weight`.
    fn correction(&self, broader: f32, narrower: f32, weight: Cost) -> Cost {
        self.weigh(cost::of(narrower) - cost::of(broader), weight)
    }

    /// Whether the text is long enough for what it lacks to mean something.
    pub(super) fn is_long(&self) -> bool {
        self.examples.len() > 4 * SHORT_TEXT
    }

    /// Nearly all of `cost` in a long text, and little in a short one.
    pub(super) fn as_trusted(&self, cost: Cost) -> Cost {
        self.weigh(cost, 100)
    }

    fn weigh(&self, cost: Cost, weight: Cost) -> Cost {
        cost * weight * self.trust / 10_000
    }

    fn count_example<const CHANGE: i16>(&mut self, index: usize) {
        let Example { context, seen, .. } = self.examples[index];
        let Self { counts, spacing, frequencies, .. } = self;
        frequencies.add(seen.terminal, CHANGE);
        spacing.count(&context, seen, CHANGE);
        let [with_terminal, with_word] = narrow_contexts(&context);
        counts.add(after_last(&context), seen.terminal.into(), CHANGE);
        counts.add(with_terminal, seen.terminal.into(), CHANGE);
        counts.add(with_word, seen.terminal.into(), CHANGE);
        counts.add(within_call(&context), seen.terminal.into(), CHANGE);
        if seen.word != 0 {
            let [anywhere, by_terminal, by_words] = before_word(&context, seen.terminal);
            counts.add(anywhere, seen.word, CHANGE);
            counts.add(by_terminal, seen.word, CHANGE);
            counts.add(by_words, seen.word, CHANGE);
        }
    }
}
