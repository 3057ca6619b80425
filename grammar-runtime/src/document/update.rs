//! Bringing a parse up to date, from left to right.

use super::incident::Incident;
use super::language::Language;
use super::parsed::Parsed;
use super::reparse::{Reparse, Reparsed};
use super::segment::openers;
use crate::automaton::Automaton;
use crate::lex::Scanner;
use crate::recover::Ledger;
use crate::stack::Capacity;
use crate::{bits::Bits, input::Input, span::Span};
use alloc::vec::Vec;

impl<User: Clone + PartialEq, Set: Bits> Parsed<'_, User, Set> {
    /// Parses what is dirty, after an edit that has left its text at `changed`.
    ///
    /// It gives the span outside which nodes have only moved, or none if recovery has to give up, or the input is ambiguous or too deep. No patches
    /// express that, so the store is then no tree of the text. What has been learnt is kept.
    pub fn update<S: Scanner<State = User>, A: Automaton, Cap: Capacity>(
        &mut self,
        language: &Language<'_, S, A>,
        text: &S::Input,
        mut changed: Span,
    ) -> Option<Span> {
        // Incidents move here once all before them is up to date, and they are known to hold.
        let mut settled = Vec::new();
        let mut ledger = Ledger::<Cap::Small>::new();
        self.before_giving_up = None;
        while let Some(first) = self.next_dirty(language, &mut settled, &mut ledger) {
            let mut reparse = Reparse::new(language, text, &self.segments, first);
            let is_done = reparse.run::<Cap>(&mut ledger);
            let mut reparsed = reparse.finish();
            if !is_done {
                self.before_giving_up = Some([&settled[..], &reparsed.incidents].concat());
                break;
            }
            settled.append(&mut reparsed.incidents);
            changed = self.replace(reparsed).map_or(changed, |span| changed.to(span));
        }
        self.incidents.splice(..0, settled);
        // A node that only touches the change may have changed too, so take a character more each way.
        let len = text.as_bytes().len();
        let start = (0..changed.start.min(len)).rfind(|&at| text.is_boundary(at)).unwrap_or(0);
        let end = (changed.end.min(len) + 1..len).find(|&at| text.is_boundary(at)).unwrap_or(len);
        self.before_giving_up.is_none().then_some(Span::new(start, end))
    }

    /// The first dirty segment, once each incident that starts before it is settled or forgotten.
    fn next_dirty<S, A>(
        &mut self,
        language: &Language<'_, S, A>,
        settled: &mut Vec<Incident<User, Set>>,
        ledger: &mut Ledger<impl Capacity>,
    ) -> Option<usize> {
        loop {
            let first = self.segments.iter().position(|segment| segment.is_dirty);
            let offset = first.map_or(usize::MAX, |first| self.segments[first].start);
            let mut count = 0;
            while let Some(incident) = self.incidents.get(count)
                && incident.handling.extent().end < offset
                && (!incident.is_in_doubt || self.has_same_openers(incident))
                && ledger.enter_again(&incident.handling, &language.settings)
            {
                count += 1;
            }
            let held = self.incidents.drain(..count);
            settled.extend(held.map(|incident| Incident { is_in_doubt: false, ..incident }));
            let Some(blocked) = self.incidents.iter().position(|incident| incident.start < offset)
            else {
                return first;
            };
            let start = self.incidents[blocked].start;
            self.forget_incidents(|incident| incident.start == start);
        }
    }

    /// Whether the brackets that `incident` found open are still the same ones.
    fn has_same_openers(&self, incident: &Incident<User, Set>) -> bool {
        let found = self.segments.binary_search_by_key(&incident.start, |segment| segment.start);
        found.is_ok_and(|at| openers(self.segments[..=at].iter().rev()) == incident.openers)
    }

    /// Puts new segments in place of old ones, and gives the span of the nodes that differ.
    fn replace(&mut self, reparsed: Reparsed<User, Set>) -> Option<Span> {
        let Reparsed { old, segments, chunks, next_index, .. } = reparsed;
        let first_chunk = self.segments[old.start].chunk;
        let next = self.segments.get(old.end).map(|next| (next.start, next.index, next.chunk));
        let (end, old_index, end_chunk) =
            next.unwrap_or((usize::MAX, next_index, self.store.chunk_count()));
        let more_tokens = next_index.wrapping_sub(old_index);
        let more_chunks = (first_chunk + chunks.len()).wrapping_sub(end_chunk);
        if more_tokens != 0 || more_chunks != 0 {
            for later in &mut self.segments[old.end..] {
                later.index = later.index.wrapping_add(more_tokens);
                later.chunk = later.chunk.wrapping_add(more_chunks);
            }
        }
        self.segments.splice(old, segments);
        // The parse has passed these without their patches, or changed what they started from.
        self.forget_passed(end);
        for incident in &mut self.incidents {
            incident.handling.move_indices(more_tokens as isize);
            incident.is_in_doubt = true;
        }
        self.store.replace(first_chunk..end_chunk, chunks)
    }

    /// Forgets the incidents that start before `offset`. Only segments from there on have their patches.
    fn forget_passed(&mut self, offset: usize) {
        let first = self.segments.partition_point(|segment| segment.start < offset);
        for incident in self.incidents.extract_if(.., |incident| incident.start < offset) {
            let end = incident.handling.extent().end;
            let touched =
                self.segments[first..].iter_mut().take_while(|segment| segment.start <= end);
            touched.for_each(|segment| segment.is_dirty = true);
        }
    }
}
