//! Parsing from a dirty segment up to a clean one, and handling the errors on the way.

use super::incident::Incident;
use super::language::Language;
use super::segment::{Entry, Segment, openers};
use super::watch::{Log, Watched};
use crate::automaton::{Automaton, Ties};
use crate::drive::{AnySource, Configuration, History, Speculation, WithTrivia};
use crate::error::{Cause, Fault};
use crate::lex::{Lexer, Scanner};
use crate::recover::{Ledger, Stop};
use crate::stack::Capacity;
use crate::tree::{Chunk, TreeBuilder};
use crate::{bits::Bits, input::Input, span::Span, token::Token};
use alloc::{rc::Rc, vec::Vec};
use core::convert::Infallible;
use core::ops::Range;

/// A segment holds a copy of the stack, so on a deep one it gets a token for so many states.
const STATES_PER_TOKEN: usize = 4;

pub(super) struct Reparse<'a, S: Scanner, A, Set> {
    language: &'a Language<'a, S, A>,
    text: &'a S::Input,
    log: Rc<Log<S::State>>,
    old: &'a [Segment<S::State>],
    /// So far, `old` runs from the first segment that is replaced to the next that might not be, and
    /// the last of `segments` is the one that is being parsed.
    new: Reparsed<S::State, Set>,
    /// Whether a segment has been run into the next for being short. Doing so again might never end.
    has_merged: bool,
    /// No segment is to end at this offset, or later.
    uncut_from: usize,
}

/// What takes the place of some segments.
pub(super) struct Reparsed<User, Set> {
    pub(super) old: Range<usize>,
    pub(super) segments: Vec<Segment<User>>,
    pub(super) chunks: Vec<Chunk>,
    /// The number of tokens before the segment that follows them.
    pub(super) next_index: usize,
    pub(super) incidents: Vec<Incident<User, Set>>,
}

/// What to do at a pause between two tokens.
enum Verdict {
    GoOn,
    /// End the segment here, if the parser and lexer allow.
    Cut,
    /// The same; and a clean segment starts here, perhaps in the same state.
    Meet,
}

impl<'a, S: Scanner, A: Automaton, Set: Bits> Reparse<'a, S, A, Set> {
    pub(super) fn new(
        language: &'a Language<'a, S, A>,
        text: &'a S::Input,
        old: &'a [Segment<S::State>],
        first: usize,
    ) -> Self {
        let (segments, chunks, incidents) = ([old[first].emptied()].into(), Vec::new(), Vec::new());
        let new = Reparsed { old: first..first, segments, chunks, next_index: 0, incidents };
        Self {
            language,
            text,
            log: Log::new(text.as_bytes().len()),
            old,
            new,
            has_merged: false,
            uncut_from: usize::MAX,
        }
    }

    /// Parses until it meets a clean segment or the end. It gives false if it must give up.
    pub(super) fn run<Cap: Capacity>(&mut self, ledger: &mut Ledger<Cap::Small>) -> bool {
        loop {
            let again_from = match self.parse::<Cap>(ledger) {
                Err(stop) => {
                    let Some(incident) = self.handle(stop, ledger) else { return false };
                    let first_patched = incident.handling.first_index();
                    self.new.incidents.push(incident);
                    self.last_from(first_patched)
                }
                // The root was complete before the last segment, which so has no chunk to hold its
                // trivia. The one before must go on to the end.
                Ok(())
                    if self.own_chunks_before(self.segment(self.head()))
                        == self.new.chunks.len() =>
                {
                    self.uncut_from = self.segment(self.head()).start;
                    self.head() - 1
                }
                Ok(()) => return true,
            };
            self.rewind(again_from);
        }
    }

    pub(super) fn finish(self) -> Reparsed<S::State, Set> {
        self.new
    }

    /// A segment of the parse so far: an old one, or from the first dirty one on a new one.
    fn segment(&self, number: usize) -> &Segment<S::State> {
        match number.checked_sub(self.new.old.start) {
            Some(own) => &self.new.segments[own],
            None => &self.old[number],
        }
    }

    /// The number of the one that is being parsed.
    fn head(&self) -> usize {
        self.new.old.start + self.new.segments.len() - 1
    }

    /// The number of the last that starts at or before the token with this `index`.
    fn last_from(&self, index: usize) -> usize {
        let is_before = |segment: &Segment<_>| segment.index <= index;
        match self.new.segments.partition_point(is_before) {
            0 => self.old[..self.new.old.start].partition_point(is_before) - 1,
            count => self.new.old.start + count - 1,
        }
    }

    fn openers(&self, number: usize) -> Vec<Token> {
        let first = self.new.old.start;
        let own = &self.new.segments[..(number + 1).saturating_sub(first)];
        openers(own.iter().rev().chain(self.old[..first.min(number + 1)].iter().rev()))
    }

    /// How many of the new chunks come before a new `segment`.
    fn own_chunks_before(&self, segment: &Segment<S::State>) -> usize {
        segment.chunk - self.old[self.new.old.start].chunk
    }

    /// Makes the segment `number` the one that is being parsed.
    fn rewind(&mut self, number: usize) {
        let head = self.segment(number).emptied();
        self.new.old.start = self.new.old.start.min(number);
        self.new.segments.truncate(number - self.new.old.start);
        self.new.chunks.truncate(self.own_chunks_before(&head));
        self.new.segments.push(head);
    }

    /// Parses from the start of the last segment. At a fault, the chunks of that segment are junk.
    fn parse<Cap: Capacity>(&mut self, ledger: &Ledger<Cap::Small>) -> Result<(), Stop> {
        let Language { syntax, settings, .. } = *self.language;
        let mut open = self.openers(self.head());
        let head = self.segment(self.head());
        let from = head.resumption(self.language, self.text, &open, Some(&self.log));
        self.log.take(0);
        let mut parser = Speculation::<_, Cap>::resumed(
            syntax,
            from.state,
            from.stack,
            settings.max_depth,
            Ties::Refused,
        );
        let mut history = History::<Cap::Small>::resumed(from.previous, &open);
        let mut builder =
            TreeBuilder::<Infallible>::resume(syntax.vocabulary, head.start as u32, from.depth);
        let (first_chunk, mut trivia) = (head.chunk, Vec::new());
        let mut tokens = ledger.tokens(WithTrivia(from.source, &mut trivia), from.index, from.end);
        let mut size = self.language.segment_tokens.max(from.stack.len() / STATES_PER_TOKEN);
        self.new.old.end = self.old.partition_point(|old| old.start <= tokens.end());
        let outcome = loop {
            let (index, offset) = self.next_pause(tokens.index(), tokens.end(), size);
            tokens.pause_at(index, offset);
            match builder.build(|sink| parser.run(&mut tokens, drop, sink, history.noting(syntax)))
            {
                Ok(false) => {}
                Ok(true) => {
                    self.close(&mut open, history.parts().1);
                    self.new.old.end = self.old.len();
                    break Ok(());
                }
                Err(fault) => break Err(tokens.stop(fault)),
            }
            let (index, offset) = (tokens.index(), tokens.end());
            let verdict = self.judge(index, offset, size, ledger);
            if let Verdict::Cut | Verdict::Meet = verdict
                && offset < self.uncut_from
                && builder.last_end() == Some(offset)
                && let Some(entry) = entry(
                    &parser.configuration(),
                    &tokens.source().0,
                    offset,
                    &history,
                    builder.depth(),
                )
            {
                let is_met = matches!(verdict, Verdict::Meet)
                    && self.old[self.new.old.end].details.entry.as_ref() == Some(&entry);
                if !is_met && index - self.segment(self.head()).index < size {
                    continue;
                }
                builder.cut();
                self.close(&mut open, history.parts().1);
                if is_met {
                    self.new.next_index = index;
                    break Ok(());
                }
                size = self.language.segment_tokens.max(entry.stack.len() / STATES_PER_TOKEN);
                let chunk = first_chunk + builder.chunk_count();
                self.new.segments.push(Segment::new(offset, index, chunk, Some(entry)));
            }
        };
        tokens.leave_out(&mut builder);
        drop(tokens);
        if outcome.is_err() {
            builder.forget_pieces_from(self.segment(self.head()).start, &mut trivia);
        }
        self.new.chunks.extend(builder.into_chunks(&trivia));
        outcome
    }

    /// The index and the offset at which to pause next, for a parse that is at `index` and `offset`.
    fn next_pause(&mut self, index: usize, offset: usize, size: usize) -> (usize, usize) {
        let next = &mut self.new.old.end;
        while self.old.get(*next).is_some_and(|old| old.is_dirty || old.start <= offset) {
            *next += 1;
        }
        let clean_start = self.old.get(*next).map_or(usize::MAX, |old| old.start);
        let first = self.segment(self.head()).index;
        (if index < first + size { first + size } else { first + 2 * size }, clean_start)
    }

    fn judge(
        &mut self,
        index: usize,
        offset: usize,
        size: usize,
        ledger: &Ledger<impl Capacity>,
    ) -> Verdict {
        let head = self.segment(self.head());
        let (tokens, bytes) = (index - head.index, offset - head.start);
        let clean_start = self.old.get(self.new.old.end).map_or(usize::MAX, |old| old.start);
        if clean_start == offset && ledger.is_behind(index, offset) {
            // Short segments would pile up where text is deleted bit by bit.
            let is_merged = tokens < size / 4 && !core::mem::replace(&mut self.has_merged, true);
            return if is_merged { Verdict::GoOn } else { Verdict::Meet };
        }
        // To cut just before a clean segment would leave a short one.
        let is_near_clean = clean_start > offset && clean_start - offset < bytes / 2;
        if tokens >= 2 * size || (tokens >= size && !is_near_clean) {
            Verdict::Cut
        } else {
            Verdict::GoOn
        }
    }

    /// Completes the last segment. The brackets that were `open` at its start are `now` at its end.
    fn close(&mut self, open: &mut Vec<Token>, now: &[Token]) {
        let horizon = self.language.horizon(self.text, self.log.seen().end);
        let last = self.new.segments.len() - 1;
        let segment = &mut self.new.segments[last];
        let start = segment.start;
        segment.kept_brackets =
            open.iter().zip(now).take_while(|(one, other)| one == other).count();
        let opened = now[segment.kept_brackets..].iter().map(|&Token { terminal, span }| Token {
            terminal,
            span: Span::new(span.start - start, span.end - start),
        });
        segment.details.opened = opened.collect();
        segment.details.calls = self.log.take(start);
        segment.has_calls = !segment.details.calls.is_empty();
        segment.looked = horizon - start;
        segment.is_dirty = false;
        open.clear();
        open.extend(now);
    }

    /// Recovers from a fault as a fresh parse would, unless no patches can mend it.
    fn handle(
        &self,
        stop: Stop,
        ledger: &mut Ledger<impl Capacity>,
    ) -> Option<Incident<S::State, Set>> {
        let Language { syntax, settings, .. } = *self.language;
        if let Fault { cause: Cause::TooDeep | Cause::Ambiguous(_), .. } = stop.fault {
            return None;
        }
        let log = Some(&self.log);
        let [mut number, nearer, nearest] =
            stop.starts(&settings).map(|index| self.last_from(index));
        let mut stride = 1;
        // An `error` alternative may reach back any distance, so go back until one is in sight.
        while number > 0
            && ledger.may_reach_before(
                syntax,
                settings,
                self.segment(number)
                    .resumption(self.language, self.text, &self.openers(number), None)
                    .erased(),
                &stop,
            )
        {
            (number, stride) = (number.saturating_sub(stride), 2 * stride);
        }
        self.log.take(0);
        let starts = [number, nearer, nearest].map(|later| later.max(number));
        let starts = starts.map(|number| (self.segment(number), self.openers(number)));
        let places = starts.each_ref().map(|(segment, openers)| {
            segment.resumption(self.language, self.text, openers, log).erased()
        });
        let origin = AnySource::new(self.language.lexer(self.text, None, log));
        let handling = ledger.handle(syntax, settings, origin, places, stop)?;
        // Recovery has often read less than it might have, and at times all the text from its start.
        let seen = self.log.seen();
        let [far, near, _] = starts.map(|(segment, openers)| (segment.start, openers));
        let (start, openers) =
            [near, far].into_iter().find(|(start, _)| *start <= seen.start).unwrap_or_default();
        let looked = self.language.horizon(self.text, seen.end) - start;
        Some(Incident {
            handling,
            start,
            openers,
            looked,
            calls: self.log.take(start),
            is_in_doubt: false,
        })
    }
}

/// The state of a parse at `offset`, unless tokens are waiting or the lexer has gone further.
fn entry<S: Scanner, A: Automaton>(
    parser: &Configuration<'_, A>,
    lexer: &Lexer<'_, '_, Watched<S>>,
    offset: usize,
    history: &History<impl Capacity>,
    depth: usize,
) -> Option<Entry<S::State>> {
    let (saved, own) = lexer.saved_at(offset).filter(|_| !parser.is_waiting())?;
    Some(Entry {
        state: parser.state,
        stack: parser.stack.concat().into(),
        depth,
        brackets: history.parts().1.len(),
        previous: history.parts().0,
        lexer: saved,
        user: own.state.clone(),
    })
}
