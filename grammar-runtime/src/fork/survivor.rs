//! Choosing among the readings of the one stack that is left, and listing the choices that make it.

use super::graph::{EdgeId, Graph, Phrase};
use crate::automaton::{ForkTable, REJECT};
use crate::token::{NONE, TerminalIndex};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// Two readings of one edge, of which neither is better.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub(super) edge: EdgeId,
    /// The productions in which they differ.
    pub(super) productions: [u16; 2],
}

/// The best reading of an edge.
#[derive(Clone, Copy)]
struct Verdict {
    best: Phrase,
    /// How many soft keywords it reads as names.
    names: u32,
    tie: Option<[u16; 2]>,
}

/// Memory that is kept from fork to fork.
#[derive(Clone, Default)]
pub(super) struct Survivor {
    /// The cells that it chose, the last first.
    pub(super) choices: Vec<u16>,
    /// The tokens that it reads as names, by number.
    pub(super) names: Vec<(usize, TerminalIndex)>,
    /// For each edge of the graph, if any has rivals.
    verdicts: Vec<Option<Verdict>>,
    pending: Vec<EdgeId>,
    sides: [Vec<EdgeId>; 2],
}

impl Survivor {
    /// Finds the best reading of `stack`, and gives the leftmost of its outermost ties.
    ///
    /// `written` says what each token is if it is not read as a name.
    pub(super) fn find(
        &mut self,
        table: &ForkTable<'_>,
        graph: &Graph,
        stack: impl Iterator<Item = EdgeId>,
        written: impl Fn(usize) -> TerminalIndex,
    ) -> Option<Tie> {
        self.pending.clear();
        self.pending.extend(stack);
        self.pending.reverse();
        self.verdicts.clear();
        if graph.has_rivals {
            self.judge_all(table, graph, &written);
        }
        self.names.clear();
        self.choices.clear();
        self.choices.extend(graph.last_choice.filter(|&choice| choice != REJECT));
        // The edges under the last tie lie in `pending` from `inside` on.
        let (mut first_tie, mut inside) = (None, usize::MAX);
        while let Some(edge) = self.pending.pop() {
            let Some(phrase) = self.best(graph, edge) else { continue };
            if self.pending.len() < inside {
                let tie = self.verdict(graph, edge).and_then(|verdict| verdict.tie);
                first_tie = tie.map(|productions| Tie { edge, productions }).or(first_tie);
                inside = tie.map_or(usize::MAX, |_| self.pending.len());
            }
            self.choices.extend((phrase.choice != REJECT).then_some(phrase.choice));
            self.pending.extend(graph.children(phrase).iter().rev());
            if phrase.is_token && phrase.symbol != written(graph.tokens(edge).start) {
                self.names.push((graph.tokens(edge).start, phrase.symbol));
            }
        }
        first_tie
    }

    fn verdict(&self, graph: &Graph, edge: EdgeId) -> Option<Verdict> {
        *self.verdicts.get(edge.checked_sub(graph.depth)? as usize)?
    }

    /// There is none for an edge of the frozen stack.
    fn best(&self, graph: &Graph, edge: EdgeId) -> Option<Phrase> {
        self.verdict(graph, edge)
            .map(|verdict| verdict.best)
            .or_else(|| graph.readings(edge).next())
    }

    /// Judges the edges in `pending` and all under them, from the bottom up. No grammar has a cycle.
    fn judge_all(
        &mut self,
        table: &ForkTable<'_>,
        graph: &Graph,
        written: &impl Fn(usize) -> TerminalIndex,
    ) {
        self.verdicts.resize(graph.all.edges.len(), None);
        let roots = self.pending.len();
        self.pending.extend_from_within(..);
        while let Some(&edge) = self.pending[roots..].last() {
            let (before, verdicts) = (self.pending.len(), &self.verdicts);
            let is_open = |&edge: &EdgeId| {
                edge.checked_sub(graph.depth)
                    .is_some_and(|index| verdicts[index as usize].is_none())
            };
            if is_open(&edge) {
                let children = graph.readings(edge).flat_map(|phrase| graph.children(phrase));
                self.pending.extend(children.copied().filter(is_open));
                if self.pending.len() > before {
                    continue;
                }
                self.verdicts[(edge - graph.depth) as usize] =
                    self.judge(table, graph, edge, written);
            }
            self.pending.pop();
        }
    }

    fn judge(
        &mut self,
        table: &ForkTable<'_>,
        graph: &Graph,
        edge: EdgeId,
        written: &impl Fn(usize) -> TerminalIndex,
    ) -> Option<Verdict> {
        let names = |this: &Self, phrase: Phrase| {
            let below =
                graph.children(phrase).iter().filter_map(|&child| this.verdict(graph, child));
            let is_name = phrase.is_token && phrase.symbol != written(graph.tokens(edge).start);
            below.fold(u32::from(is_name), |sum, child| sum.saturating_add(child.names))
        };
        let mut readings = graph.readings(edge).enumerate();
        let (mut winner, first) = readings.next()?;
        let mut verdict = Verdict { best: first, names: names(self, first), tie: None };
        let mut has_met_tie = false;
        for (index, phrase) in readings {
            let rival = Verdict { best: phrase, names: names(self, phrase), tie: None };
            let (order, tie) = match verdict.names.cmp(&rival.names) {
                Ordering::Equal => self.compare(table, graph, [phrase, verdict.best]),
                order => (order, None),
            };
            if order.is_gt() {
                (verdict, winner) = (rival, index);
            }
            verdict.tie = tie.or(verdict.tie);
            has_met_tie |= tie.is_some();
        }
        // To beat one of two tied readings is not to beat the other.
        for phrase in graph.readings(edge).take(if has_met_tie { winner } else { 0 }) {
            if verdict.tie.is_none() && names(self, phrase) == verdict.names {
                verdict.tie = self.compare(table, graph, [verdict.best, phrase]).1;
            }
        }
        Some(verdict)
    }

    /// How two readings rank, by the first of the user's alternatives in which they differ, from the
    /// top down and from left to right. At a tie, the productions that stand for those come with it.
    ///
    /// Even tied readings are put in order, so that the best does not depend on which was found first.
    fn compare(
        &mut self,
        table: &ForkTable<'_>,
        graph: &Graph,
        tops: [Phrase; 2],
    ) -> (Ordering, Option<[u16; 2]>) {
        self.sides.iter_mut().for_each(Vec::clear);
        // Each is the reading in hand, or none for a token or a symbol of the frozen stack.
        let (mut heads, mut named) = (tops.map(Some), tops.map(|phrase| phrase.symbol));
        let rank = |head: Option<Phrase>| head.map(|phrase| table.rank(phrase.symbol));
        loop {
            let ranks = heads.map(rank);
            // A repetition or a group is no alternative, so its parts are compared in its place.
            let helpers = ranks.map(|rank| rank.is_some_and(|rank| rank.alternative == NONE));
            let goes_on = if helpers.contains(&true) { helpers } else { [true; 2] };
            if !helpers.contains(&true) {
                if let [Some(first), Some(second)] = heads {
                    named = [first.symbol, second.symbol];
                }
                let [first, second] = ranks.map(Option::unwrap_or_default);
                let [one, other] = ranks.map(|rank| rank.map(|rank| rank.alternative));
                if one != other {
                    let order = first.own.cmp(&second.own);
                    return (order.then(one.cmp(&other)), order.is_eq().then_some(named));
                } else if first.inlined != second.inlined {
                    return (first.inlined.cmp(&second.inlined), None);
                }
            }
            for side in (0..2).filter(|&side| goes_on[side]) {
                self.sides[side]
                    .extend(heads[side].iter().flat_map(|&phrase| graph.children(phrase)));
            }
            // What both have in common tells nothing.
            while goes_on == [true; 2]
                && self.sides[0].last().is_some_and(|last| self.sides[1].last() == Some(last))
            {
                self.sides.iter_mut().for_each(|side| _ = side.pop());
            }
            for side in (0..2).filter(|&side| goes_on[side]) {
                let edge = self.sides[side].pop();
                if edge.is_none()
                    && self.sides[1 - side].is_empty()
                    && goes_on == [true; 2]
                    && side == 0
                {
                    return (Ordering::Equal, Some(named));
                }
                heads[side] =
                    edge.and_then(|edge| self.best(graph, edge)).filter(|phrase| !phrase.is_token);
            }
        }
    }
}
