//! What the text around an error usually looks like.
//!
//! It counts what comes after each of several contexts, from the broadest to the narrowest, and
//! blends their estimates as in Witten and Bell, "The zero-frequency problem". With little text, all
//! that is left is a guess that every terminal is as likely as any other.

use super::context::{Context, Gap, Seen, mix};
use super::cost::{self, Cost};
use super::outline::{Alignment, Line};
use crate::automaton::Automaton;
use crate::drive::Syntax;
use crate::token::TerminalIndex;
use alloc::vec::Vec;
use core::ops::Range;

/// How many tokens from an edit on have a context that it changes.
const REACH: usize = 3;
/// How many slots are tried for one key. A key that finds none free is not counted.
const PROBES: usize = 4;
/// In percent: the share that broader contexts keep in an estimate, and the weight that each kind of
/// outcome in a context gives to the chance of a new kind.
const SHARE: usize = 30;
const DOUBT: usize = 200;

/// A token of the text to learn from.
#[derive(Clone, Copy)]
pub(super) struct Example {
    pub(super) context: Context,
    pub(super) seen: Seen,
    /// The position of a reader before it.
    pub(super) position: usize,
}

/// The counts of a context, or of a context together with what came after it.
#[derive(Clone, Copy, Default)]
struct Slot {
    key: u32,
    count: u16,
    /// For a context: how many different things came after it.
    kinds: u16,
}

pub(super) struct Habits {
    /// A hash table. Its length is a power of two.
    slots: Vec<Slot>,
    terminals: TerminalIndex,
    /// For each terminal, the most that the one after it costs.
    ceilings: Vec<Cost>,
    /// In order of position.
    examples: Vec<Example>,
    /// The examples that are left out of the counts for now.
    hidden: Range<usize>,
}

/// The keys of the contexts from which the next terminal is guessed.
#[inline]
fn before_terminal(context: &Context) -> [u32; 5] {
    let Context { last, before_last, .. } = context;
    let after = mix(1, last.terminal.into());
    let within = mix(after, context.bracket() | u32::from(context.line_head) << 8);
    let earlier = if last.gap == Gap::LineBreak { u32::MAX } else { before_last.terminal.into() };
    let word = if last.word == 0 { before_last.word } else { last.word };
    [2, after, mix(after ^ context.bracket(), earlier), within, mix(!after, word)]
}

#[inline]
fn before_gap(context: &Context, terminal: TerminalIndex) -> [u32; 2] {
    let before = mix(3, terminal.into());
    [before, mix(before, context.last.terminal.into())]
}

#[inline]
fn before_word(context: &Context, terminal: TerminalIndex) -> [u32; 3] {
    let Context { last, before_last, .. } = context;
    let of_terminal = mix(4, terminal.into());
    let after = mix(of_terminal, last.terminal.into());
    [of_terminal, after, mix(after, last.word ^ before_last.word.rotate_left(1))]
}

/// Whether a word is the one before last again, as in `name = name`.
fn is_echo(context: &Context, seen: Seen) -> bool {
    seen.word != 0 && seen.word == context.before_last.word
}

fn before_echo(context: &Context) -> [u32; 1] {
    [mix(mix(7, context.last.terminal.into()), context.bracket())]
}

fn before_alignment(line: &Line) -> [u32; 2] {
    [mix(5, line.is_closer.into()), mix(6, line.terminal.into())]
}

impl Habits {
    pub(super) fn new(syntax: &Syntax<'_, impl Automaton>, examples: Vec<Example>) -> Self {
        let terminals = syntax.automaton.terminals();
        let ceiling = |last| syntax.followers.count(last).map_or(Cost::MAX, cost::of_choice);
        let ceilings = (0..terminals).map(ceiling).collect();
        let slots = alloc::vec![Slot::default(); (6 * examples.len() + 256).next_power_of_two()];
        let mut habits = Self { slots, terminals, ceilings, examples, hidden: 0..0 };
        (0..habits.examples.len()).for_each(|index| habits.count_example(index, 1));
        habits
    }

    pub(super) fn learn_line(&mut self, line: &Line) {
        self.count_all(before_alignment(line), line.alignment as u32, 1);
    }

    /// Leaves the tokens just after `position` out of the counts, and takes in those left out before.
    ///
    /// They are about to be judged, and a mistake must not count as a habit.
    pub(super) fn hide(&mut self, position: usize) {
        let first = self.examples.partition_point(|example| example.position < position);
        let hidden = first..self.examples.len().min(first + REACH);
        let before = core::mem::replace(&mut self.hidden, hidden.clone());
        for index in before.clone().filter(|index| !hidden.contains(index)) {
            self.count_example(index, 1);
        }
        for index in hidden.filter(|index| !before.contains(index)) {
            self.count_example(index, -1);
        }
    }

    pub(super) fn terminal(&self, context: &Context, terminal: TerminalIndex) -> Cost {
        let guess = 1.0 / f32::from(self.terminals);
        let usual = cost::of(self.estimate(guess, &before_terminal(context), terminal.into()));
        // Habits know nothing of a phrase that the text has only once, but many of its tokens are forced.
        usual.min(self.ceilings[usize::from(context.last.terminal)])
    }

    /// The cost of `terminal` at a place of which nothing is known.
    pub(super) fn rarity(&self, terminal: TerminalIndex) -> Cost {
        let [anywhere, ..] = before_terminal(&Context::START);
        cost::of(self.estimate(1.0 / f32::from(self.terminals), &[anywhere], terminal.into()))
    }

    pub(super) fn gap(&self, context: &Context, terminal: TerminalIndex, gap: Gap) -> Cost {
        self.gap_in(&before_gap(context, terminal), gap)
    }

    /// The same at a place of which nothing is known.
    pub(super) fn gap_anywhere(&self, terminal: TerminalIndex, gap: Gap) -> Cost {
        self.gap_in(&before_gap(&Context::START, terminal)[..1], gap)
    }

    fn gap_in(&self, contexts: &[u32], gap: Gap) -> Cost {
        let guess = if gap == Gap::LineBreak { 0.1 } else { 0.45 };
        cost::of(self.estimate(guess, contexts, gap as u32))
    }

    /// The cost of the text of a token, which is `len` bytes long. A new word has to be spelled out.
    pub(super) fn word(&self, context: &Context, seen: Seen, len: usize) -> Cost {
        let contexts = before_word(context, seen.terminal);
        let cost = self.word_in(&contexts, seen, len);
        match is_echo(context, seen) {
            true => cost.min(cost::of(self.estimate(0.0, &before_echo(context), 1))),
            false => cost,
        }
    }

    /// The same at a place of which nothing is known.
    pub(super) fn word_anywhere(&self, seen: Seen, len: usize) -> Cost {
        self.word_in(&before_word(&Context::START, seen.terminal)[..1], seen, len)
    }

    fn word_in(&self, contexts: &[u32], seen: Seen, len: usize) -> Cost {
        match seen.word {
            0 => 0,
            word if self.knows_word(seen) => cost::of(self.estimate(0.0, contexts, word)),
            word => cost::of(self.estimate(1.0, contexts, word)) + cost::of_spelling(len),
        }
    }

    pub(super) fn knows_word(&self, seen: Seen) -> bool {
        let [anywhere, ..] = before_word(&Context::START, seen.terminal);
        self.slot(mix(anywhere, seen.word)).count > 0
    }

    pub(super) fn line(&self, line: &Line) -> Cost {
        if line.alignment == Alignment::Unknown {
            return 0;
        }
        cost::of(self.estimate(line.guess(), &before_alignment(line), line.alignment as u32))
    }

    /// The probability of `outcome`. Each of `contexts` corrects the guess, by more the more it has seen.
    ///
    /// They overlap, so what one has never seen the next has not either, and the last estimate is far
    /// too sure. So the earlier ones keep a share.
    #[inline]
    fn estimate(&self, mut guess: f32, contexts: &[u32], outcome: u32) -> f32 {
        let (mut blend, share) = (guess, SHARE as f32 / 100.0);
        for &context in contexts {
            if let Slot { count: total @ 1.., kinds, .. } = self.slot(context) {
                let count = self.slot(mix(context, outcome)).count;
                let doubt = f32::from(kinds.max(1)) * (DOUBT as f32 / 100.0);
                guess = (f32::from(count) + doubt * guess) / (f32::from(total) + doubt);
            }
            blend = share * blend + (1.0 - share) * guess;
        }
        blend
    }

    fn count_example(&mut self, index: usize, change: i16) {
        let Example { context, seen, .. } = self.examples[index];
        self.count_all(before_terminal(&context), seen.terminal.into(), change);
        self.count_all(before_gap(&context, seen.terminal), seen.gap as u32, change);
        if seen.word != 0 {
            self.count_all(before_word(&context, seen.terminal), seen.word, change);
            self.count_all(before_echo(&context), is_echo(&context, seen).into(), change);
        }
    }

    #[inline]
    fn count_all<const N: usize>(&mut self, contexts: [u32; N], outcome: u32, change: i16) {
        for context in contexts {
            let Some(pair) = self.claim(mix(context, outcome)) else { continue };
            let was_known = pair.count > 0;
            pair.count = pair.count.saturating_add_signed(change);
            let new_kinds = i16::from(pair.count > 0) - i16::from(was_known);
            let Some(all) = self.claim(context) else { continue };
            all.count = all.count.saturating_add_signed(change);
            all.kinds = all.kinds.saturating_add_signed(new_kinds);
        }
    }

    /// Where `key` is, or else would go.
    #[inline]
    fn find(&self, key: u32) -> Option<usize> {
        let mut probes = (0..PROBES).map(|probe| (key as usize + probe) & (self.slots.len() - 1));
        probes.find(|&index| self.slots[index].key == key || self.slots[index].key == 0)
    }

    #[inline]
    fn slot(&self, key: u32) -> Slot {
        self.find(key).map_or(Slot::default(), |index| self.slots[index])
    }

    #[inline]
    fn claim(&mut self, key: u32) -> Option<&mut Slot> {
        let index = self.find(key)?;
        self.slots[index].key = key;
        Some(&mut self.slots[index])
    }
}
