//! One reading of the input: some patches, the parse after them, and what that has cost so far.

use super::context::{Context, Seen, mix};
use super::cost::{self, Cost};
use super::habits::Habits;
use super::outline::{Alignment, Line, Outline, Outlining};
use super::scene::Scene;
use super::spacing::HiddenGaps;
use crate::automaton::Automaton;
use crate::drive::{Read, Source, Speculation};
use crate::error::Edit;
use crate::recover::checkpoint::Checkpoint;
use crate::recover::patch::{Patch, Patched, Place, Reader};
use crate::stack::{Capacity, Entries};
use crate::token::{CanTake, END, NONE, TerminalIndex, Token};
use alloc::vec::Vec;

/// The states that a reading holds with no allocation.
const INLINE_STATES: usize = 64;

/// After so many lines that stand as they should, one that does not says nothing of the last edit.
const EXCUSING_LINES: usize = 2;

/// An edit that could be made before the next token.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) patch: Patch,
    /// How unlikely the mistake is that it undoes.
    pub(super) price: Cost,
    /// Whether a token that it inserts starts the next line, and does not end the last.
    pub(super) starts_line: bool,
}

impl Offer {
    /// The terminal that it puts in, if any.
    pub(super) fn made_up(&self) -> Option<TerminalIndex> {
        match self.patch.edit {
            Edit::Insert { terminal, .. } | Edit::Replace { new: terminal, .. } => Some(terminal),
            Edit::Delete { .. } | Edit::Swap { .. } => None,
        }
    }
}

/// How a reading has fared with some tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    /// It could not take one, and is of no use now.
    Failed,
    GoesOn,
    /// The input is complete.
    Accepted,
}

/// It reads for itself, as its tokens may depend on its patches.
#[derive(Clone)]
pub(super) struct Candidate<'a, A, S> {
    pub(super) patches: Vec<Patch>,
    pub(super) cost: Cost,
    /// The least by which it has beaten a reading with other tokens.
    pub(super) margin: Cost,
    pub(super) parser: Speculation<'a, A, Entries<INLINE_STATES>>,
    pub(super) reader: Reader<S>,
    outline: Outline,
    pub(super) context: Context,
    /// How many tokens it has taken since its last edit, of those from the error on. Those of a
    /// layout do not count, as they would fit many a wrong repair.
    pub(super) taken: usize,
    /// Whether it has come to the end of a complete input.
    pub(super) has_accepted: bool,
    /// Whether it has taken none at all since its last edit.
    pub(super) is_editing: bool,
    /// What its last edits have done to the gap before the next token.
    pub(super) gaps: HiddenGaps,
    /// How many lines it has begun since its last edit, unless the indentation of one was a surprise.
    pub(super) calm_lines: Option<usize>,
    /// Whether it has made an unusual edit, or met a line whose indentation is a surprise.
    pub(super) is_doubtful: bool,
}

impl<'a, A: Automaton, S: Source + Clone> Candidate<'a, A, S> {
    pub(super) fn new(start: &Checkpoint<'a, A, impl Capacity, S>) -> Self {
        Self {
            patches: Vec::new(),
            cost: 0,
            margin: Cost::MAX,
            parser: start.parser.copied(),
            reader: start.reader.clone(),
            outline: Outline::default(),
            context: Context::START,
            taken: 0,
            has_accepted: false,
            is_editing: false,
            gaps: HiddenGaps::NONE,
            calm_lines: Some(0),
            is_doubtful: false,
        }
    }

    /// The states on its stack.
    pub(super) fn depth(&self) -> usize {
        self.parser.configuration().stack.iter().map(|part| part.len()).sum()
    }

    /// A hash that is equal for readings whose parsers take the same tokens from here on.
    pub(super) fn syntactic_key(&self) -> u64 {
        self.parser.fingerprint()
    }

    /// A hash of what else decides how much those tokens cost.
    pub(super) fn costing_key(&self) -> u32 {
        let Context { last, before_last, .. } = self.context;
        mix(mix(last.terminal.into(), before_last.terminal.into()), self.outline.fingerprint())
    }

    /// Whether an edit may come next. An older patch that is due here must keep its place.
    pub(super) fn may_be_edited(&self, scene: &Scene<'_, A>) -> bool {
        let Place { index, patches } = self.reader.place;
        scene.patches.get(patches).is_none_or(|patch| patch.index > index)
    }

    pub(super) fn can_take(&self, terminal: TerminalIndex) -> bool {
        self.parser.configuration().can_take(terminal)
    }

    /// Whether the parser can take what `offer` puts in. Offers are made without asking it.
    pub(super) fn allows(&self, offer: &Offer) -> bool {
        offer.made_up().is_none_or(|terminal| self.can_take(terminal))
    }

    /// The tokens from the next on, as this parser would have them lexed.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Read<S::Value, S::Error>> {
        let mut source = self.reader.source.clone();
        core::iter::from_fn(move || source.next(|terminal| self.can_take(terminal)))
    }

    pub(super) fn peek(&self) -> Token {
        self.ahead().next().map_or(Token::nowhere(END), |read| read.token)
    }

    pub(super) fn fits(&self, token: Token) -> bool {
        token.terminal != NONE && self.parser.configuration().fits(token.terminal)
    }

    /// Parses on up to a place or a position, whichever comes first. It costs nothing.
    ///
    /// `on_token` is given each token with its context.
    pub(super) fn read(
        &mut self,
        scene: &Scene<'_, A>,
        (until, position): (Place, usize),
        mut on_token: impl FnMut(&Context, Token) -> Seen,
        on_line: impl FnMut(Line),
    ) -> Progress {
        let Scene { syntax, text, patches, .. } = *scene;
        let tokens = self.reader.patched(patches, until);
        let mut source = UpTo { tokens, scene, position, is_out_of_step: false };
        let mut sink = Outlining { outline: &mut self.outline, syntax, text, on_line };
        let context = &mut self.context;
        let on_taken = |token| {
            let seen = on_token(context, token);
            context.add(syntax, seen);
        };
        match self.parser.run(&mut source, drop, &mut sink, on_taken) {
            Ok(true) => Progress::Accepted,
            Ok(false) if !source.is_out_of_step => Progress::GoesOn,
            _ => Progress::Failed,
        }
    }

    /// Takes the next token, and pays for it.
    pub(super) fn step(&mut self, scene: &Scene<'_, A>, habits: &Habits) -> Progress {
        let until = Place::before(self.reader.place.index + 1);
        self.pay_up_to(scene, Some(habits), habits, (until, usize::MAX))
    }

    /// Goes on to `position`, and pays only for lines. Far from any edit, tokens cost all readings alike.
    pub(super) fn stride(
        &mut self,
        scene: &Scene<'_, A>,
        habits: &Habits,
        position: usize,
    ) -> Progress {
        self.pay_up_to(scene, None, habits, (Place::END, position))
    }

    /// The same for so many `tokens`.
    pub(super) fn hop(&mut self, scene: &Scene<'_, A>, habits: &Habits, tokens: usize) -> Progress {
        let until = Place::before(self.reader.place.index + tokens);
        self.pay_up_to(scene, None, habits, (until, usize::MAX))
    }

    fn pay_up_to(
        &mut self,
        scene: &Scene<'_, A>,
        for_tokens: Option<&Habits>,
        for_lines: &Habits,
        limit: (Place, usize),
    ) -> Progress {
        let mut gaps = core::mem::replace(&mut self.gaps, HiddenGaps::NONE);
        let (mut token_cost, mut line_cost, mut taken) = (0, 0, 0);
        let (mut lines, mut is_surprised) = (0, false);
        let is_cheap_to_copy =
            for_tokens.is_some() && scene.counts_choices() && self.parser.size() <= INLINE_STATES;
        let mut before = is_cheap_to_copy.then(|| self.parser.clone());
        let on_token = |context: &Context, token: Token| {
            let (seen, gaps) = (scene.see(token), core::mem::replace(&mut gaps, HiddenGaps::NONE));
            taken += usize::from(!scene.syntax.recovery.layout.contains(&token.terminal));
            if let Some(habits) = for_tokens {
                token_cost += match before.take() {
                    Some(parser) => {
                        scene.cost_of(habits, context, seen.terminal, &parser.configuration())
                    }
                    None => habits.terminal(context, seen.terminal),
                };
                token_cost += habits.appearance(context, gaps, seen, token.span.len());
            }
            Seen { gap: gaps.mended(seen.gap), ..seen }
        };
        // Several edits can open two blocks on one line, which shows only once the first is closed.
        let mut is_past_phrase = self.patches.len() < 2 || self.calm_lines > Some(0);
        let first_edit = self.patches.first().map_or(0, |patch| patch.after);
        let calm_before = self.calm_lines.filter(|_| !self.patches.is_empty());
        let on_line = |line: Line| {
            let cost = for_lines.line(&line);
            line_cost += cost * cost::LINE_WEIGHT / cost::BIT;
            is_past_phrase |= line.vouches_from.is_some_and(|from| from <= first_edit);
            let is_excused = calm_before.is_some_and(|calm| calm + lines >= EXCUSING_LINES);
            is_surprised |= !is_excused && !line.is_usual() && cost >= cost::SURPRISE;
            lines += usize::from(is_past_phrase && line.alignment != Alignment::Unknown);
        };
        let (start, is_new_mode) =
            (self.reader.end, self.is_editing && self.reader.source.modes().0 != 0);
        let progress = self.read(scene, limit, on_token, on_line);
        // In the wrong mode, all the lines after an edit may pass for text.
        let text = scene.text.get(start..self.reader.end).filter(|_| is_new_mode);
        self.is_doubtful |= text.is_some_and(|text| text.contains(&b'\n'));
        (self.is_editing, self.has_accepted) = (false, progress == Progress::Accepted);
        self.taken += taken;
        self.calm_lines = self.calm_lines.filter(|_| !is_surprised).map(|calm| calm + lines);
        self.is_doubtful |= is_surprised;
        self.cost += token_cost + line_cost;
        progress
    }

    /// Whether it takes all tokens before the index `goal` after `patch`.
    ///
    /// Most edits fail at once, and this finds out for much less than making them.
    pub(super) fn survives(&self, patch: Patch, goal: usize) -> bool {
        let (mut parser, mut reader) = (self.parser.clone(), self.reader.clone());
        reader.place.patches = 0;
        let until = Place { index: goal.max(patch.index + patch.count), patches: 0 };
        let until = until.max(Place { index: patch.index, patches: 1 });
        parser.recognise(reader.patched(&[patch], until)).is_ok()
    }

    /// Makes an edit before the token `next`, unless the parser cannot take that.
    pub(super) fn edit(
        &mut self,
        scene: &Scene<'_, A>,
        habits: &Habits,
        offer: Offer,
        next: Token,
    ) -> Option<()> {
        let Offer { patch, mut price, starts_line } = offer;
        let mode = self.reader.source.modes().0;
        let earlier_patches = core::mem::take(&mut self.reader.place.patches);
        let mut tokens = [None; 2];
        let own = [patch];
        let mut source = self.reader.patched(&own, Place { index: patch.index, patches: 1 });
        for token in &mut tokens {
            let read = source.next(|terminal| self.parser.configuration().can_take(terminal));
            *token = read.map(|read| read.token);
        }
        self.reader.place.patches = earlier_patches;
        for token in tokens.into_iter().flatten() {
            self.cost += scene
                .cost_of(habits, &self.context, token.terminal, &self.parser.configuration())
                .max(0);
            let seen = if patch.count == 0 {
                self.cost +=
                    habits.hide_gap(&self.context, &mut self.gaps, token.terminal, starts_line);
                Seen::inserted(token.terminal, scene.see(next).gap, starts_line)
            } else {
                let seen = Seen { word: 0, ..scene.see(token) };
                let gaps = core::mem::replace(&mut self.gaps, HiddenGaps::NONE);
                self.cost += habits.appearance(&self.context, gaps, seen, 0);
                seen
            };
            self.context.add(scene.syntax, seen);
            let span = if starts_line { next.span } else { token.span };
            self.take_made_up(scene, habits, Token { span, ..token })?;
        }
        if let Edit::Delete { .. } = patch.edit {
            self.gaps.leave(scene.see(next).gap);
        }
        if mode == 0 && self.reader.source.modes().0 != 0 {
            price += cost::NEW_MODE;
        }
        self.patches.push(patch);
        self.cost += price;
        self.is_doubtful |= price >= cost::EVERYDAY && !patch.is_cut && next.terminal != NONE;
        (self.taken, self.calm_lines, self.is_editing) = (0, Some(0), true);
        Some(())
    }

    fn take_made_up(&mut self, scene: &Scene<'_, A>, habits: &Habits, token: Token) -> Option<()> {
        let Scene { syntax, text, .. } = *scene;
        let on_line = |line| self.cost += habits.line(&line) * cost::LINE_WEIGHT / cost::BIT;
        let mut sink = Outlining { outline: &mut self.outline, syntax, text, on_line };
        let outcome = self.parser.run(&mut Some((token, None)), |()| (), &mut sink, drop);
        matches!(outcome, Ok(false)).then_some(())
    }
}

/// Patched tokens that pause at a position.
struct UpTo<'a, 's, A, S: Source> {
    tokens: Patched<'a, S>,
    scene: &'a Scene<'s, A>,
    position: usize,
    /// Whether a new patch has changed the tokens so that an older one after it has lost its place.
    is_out_of_step: bool,
}

impl<A, S: Source> Source for UpTo<'_, '_, A, S> {
    type Value = S::Value;
    type Error = S::Error;

    #[inline]
    fn next(&mut self, can_take: impl CanTake) -> Option<Read<S::Value, S::Error>> {
        let reader = &*self.tokens.reader;
        if self.tokens.swapped.is_none() {
            if let Some(patch) = self.scene.patches.get(reader.place.patches) {
                self.is_out_of_step = patch.index < reader.place.index
                    || (patch.index == reader.place.index && patch.after != reader.end);
            }
            if self.is_out_of_step || self.scene.position(reader) >= self.position {
                return None;
            }
        }
        self.tokens.next(can_take)
    }
}
