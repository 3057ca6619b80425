//! The input from a fork up to where one reading is left.

use super::advance::{Advanced, Scratch};
use super::graph::{Frozen, Graph};
use super::lanes::Lanes;
use super::survivor::Survivor;
use crate::automaton::{ForkTable, Reduced, Sink, State, Ties};
use crate::span::Span;
use crate::stack::Full;
use crate::token::{NONE, TerminalIndex, Token};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The most tokens that lanes take. A question about the next one has the graph take them all.
const MAX_IN_LANES: usize = 16;
/// After so many tokens each, a region looks whether the next leaves just one of its readings. It
/// is a prime, so that input which repeats is not always looked at in the same place.
const LOOK_EVERY: usize = 61;

/// What became of a token that came to a fork, or after one.
pub(crate) enum Forked {
    /// Several readings are left, or a tie that is reported if the input turns out to be valid.
    Open,
    /// One is left. The tokens that waited can be taken, with its choices. The last may fork again.
    Settled,
    /// No reading can take it. Nothing has changed.
    Rejected,
    /// The parse ends with [`Region::ambiguity`].
    Ambiguous,
}

/// The memory of a parser for its forks.
#[derive(Clone)]
pub(crate) struct Region<V> {
    /// Whether `graph` is in use.
    pub(crate) is_open: bool,
    pub(crate) graph: Graph,
    /// The terminals that lanes have taken in its place. While there are any, it has taken none.
    pub(crate) in_lanes: Vec<TerminalIndex>,
    lanes: Lanes,
    /// The tokens since the fork.
    pub(crate) waiting: VecDeque<(Token, Option<V>)>,
    /// Text with two readings, and their productions. If the steps ran out, the second is [`NONE`].
    pub(crate) ambiguity: Option<(Span, [u16; 2])>,
    scratch: Scratch,
    survivor: Survivor,
}

impl<V> Region<V> {
    pub(crate) fn new() -> Self {
        let (graph, in_lanes, lanes, scratch, survivor) = Default::default();
        Self {
            is_open: false,
            graph,
            in_lanes,
            lanes,
            waiting: VecDeque::new(),
            ambiguity: None,
            scratch,
            survivor,
        }
    }

    /// The same readings, for a parser that needs no values.
    pub(crate) fn without_values(&self) -> Region<()> {
        let waiting = self.waiting.iter().map(|&(token, _)| (token, None)).collect();
        Region { is_open: self.is_open, graph: self.graph.clone(), waiting, ..Region::new() }
    }

    /// The cells that the survivor chose, the last first.
    pub(crate) fn choices(&mut self) -> &mut Vec<u16> {
        &mut self.survivor.choices
    }

    /// Takes a token, which may also be read as `name`, for a parser that is in `state` or has forked.
    ///
    /// Under [`Ties::Located`], `starts` holds the offset of each symbol on the frozen stack.
    #[inline(never)]
    pub(crate) fn take(
        &mut self,
        table: &ForkTable<'_>,
        (state, frozen): (State, Frozen<'_>),
        (token, value): (Token, Option<V>),
        name: Option<TerminalIndex>,
        (ties, starts): (Ties, &[usize]),
    ) -> Forked {
        if !self.is_open {
            self.graph.reset(state, frozen);
            self.lanes.reset(state, self.graph.depth as usize);
        }
        // A parser that may be asked about every token is better served by the graph.
        let may_use_lanes =
            if self.is_open { !self.in_lanes.is_empty() } else { ties == Ties::Refused };
        if may_use_lanes
            && name.is_none()
            && self.in_lanes.len() < MAX_IN_LANES
            && self.lanes.advance(table, frozen, token.terminal).is_some()
        {
            self.waiting.push_back((token, value));
            return self.after_lanes(token.terminal);
        }
        for terminal in self.in_lanes.drain(..) {
            self.graph.advance(table, frozen, &[terminal], &mut self.scratch);
        }
        // A token may end one fork and begin the next. A chain of those would all be kept.
        if self.waiting.len() % LOOK_EVERY == LOOK_EVERY - 1
            && name.is_none()
            && self.ambiguity.is_none()
            && self.graph.narrow_to_taker(table, frozen, token.terminal)
            && self.settle(table, ties, starts)
        {
            self.waiting.push_back((token, value));
            self.is_open = false;
            return Forked::Settled;
        }
        let terminals = &[token.terminal, name.unwrap_or(NONE)][..1 + usize::from(name.is_some())];
        let advanced = self.graph.advance(table, frozen, terminals, &mut self.scratch);
        match advanced {
            Advanced::Rejected => return Forked::Rejected,
            Advanced::Exhausted(production) => {
                let first = self.waiting.front().map_or(token, |&(first, _)| first);
                self.ambiguity = Some((first.span.to(token.span), [production, NONE]));
                return Forked::Ambiguous;
            }
            Advanced::Shifted | Advanced::Accepted => self.waiting.push_back((token, value)),
        }
        self.is_open = true;
        // A tie is looked for again at the end, since a wider one may have closed round it.
        let is_last = advanced == Advanced::Accepted;
        if (self.ambiguity.is_none() || is_last) && self.settle(table, ties, starts) {
            self.is_open = false;
            return Forked::Settled;
        }
        if is_last { Forked::Ambiguous } else { Forked::Open }
    }

    fn after_lanes(&mut self, terminal: TerminalIndex) -> Forked {
        self.is_open = self.lanes.survivor().is_none();
        let Some(choices) = self.lanes.survivor() else {
            self.in_lanes.push(terminal);
            return Forked::Open;
        };
        self.in_lanes.clear();
        self.survivor.choices.clear();
        self.survivor.choices.extend(choices.iter().rev());
        Forked::Settled
    }

    /// Whether one reading is left. If a tie is, that is noted.
    fn settle(&mut self, table: &ForkTable<'_>, ties: Ties, starts: &[usize]) -> bool {
        let (graph, waiting) = (&self.graph, &mut self.waiting);
        let Some(stack) = graph.sole_stack() else { return false };
        let tie = self.survivor.find(table, graph, stack, |index| waiting[index].0.terminal);
        let Some(tie) = tie.filter(|_| ties != Ties::Ignored) else {
            self.survivor.names.iter().for_each(|&(index, name)| waiting[index].0.terminal = name);
            return true;
        };
        let tokens = graph.tokens(tie.edge);
        let earlier = starts.get(graph.edge(tie.edge).to as usize..).unwrap_or_default();
        let start =
            earlier.iter().fold(waiting[tokens.start].0.span.start, |least, &at| least.min(at));
        let last = tokens.end.checked_sub(1).map(|last| waiting[last].0.span.end);
        self.ambiguity =
            Some((Span::new(start, last.unwrap_or(start).max(start)), tie.productions));
        false
    }
}

/// A sink that also notes where each symbol on the stack starts, so that a tie can say so.
pub(crate) struct Locating<'a, K> {
    pub(crate) sink: &'a mut K,
    pub(crate) table: &'a ForkTable<'a>,
    pub(crate) starts: Option<&'a mut Vec<usize>>,
}

impl<V, K: Sink<V>> Sink<V> for Locating<'_, K> {
    type Error = K::Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, token: Token, value: Option<V>) -> Result<(), Full> {
        if let Some(starts) = &mut self.starts {
            starts.push(token.span.start);
        }
        self.sink.shift(token, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce<T>(&mut self, production: u16, then: impl FnOnce(u16) -> T) -> Reduced<T, K::Error> {
        if let Some(starts) = &mut self.starts {
            merge(starts, self.table.length(production));
        }
        self.sink.reduce(production, then)
    }
}

/// Makes one symbol of the last `count`. An empty one starts nowhere.
#[inline(never)]
fn merge(starts: &mut Vec<usize>, count: usize) {
    let start = starts.drain(starts.len().saturating_sub(count)..).min();
    starts.push(start.unwrap_or(usize::MAX));
}
