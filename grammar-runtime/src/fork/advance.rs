//! One token, for all readings.
//!
//! What it adds goes into a layer of its own, so a token that is only tried, or is refused, leaves
//! the graph as it was.
//!
//! An empty phrase is an edge between two new nodes, and may close a loop. So a path can gain an edge
//! in its middle after its first node has been dealt with (Nozohoor-Farshi, "GLR parsing for
//! ε-grammars"). To reduce each path just once, new edges are taken in order, and each with the paths
//! in which it is the newest.

use super::graph::{Edge, EdgeId, Frozen, Graph, Layer, NIL, Node, NodeId, Phrase};
use crate::automaton::{ForkTable, Move, REJECT, State};
use crate::token::{END, TerminalIndex};
use alloc::vec::Vec;

/// What each token adds to the steps that a graph may take, so that linear work is never refused.
const STEPS_PER_TOKEN: usize = 500;

/// What became of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advanced {
    /// Some reading took it.
    Shifted,
    /// It was the end of a complete input.
    Accepted,
    /// No reading can take it.
    Rejected,
    /// The steps ran out, at a reduction of this production.
    Exhausted(u16),
}

/// Memory that is kept from token to token, to spare the allocator.
#[derive(Clone, Default)]
pub struct Scratch {
    new: Layer,
    /// The shifts that wait for all reductions: from where, to which state, and as what.
    shifts: Vec<(NodeId, State, Phrase)>,
    /// The edges between two new nodes.
    empty: Vec<EdgeId>,
    /// The ways from a new node to the edge in hand: each is an edge, the index of the way that goes
    /// on from it, and its length.
    approaches: Vec<(EdgeId, usize, usize)>,
    /// The edges of the reduction in hand, from the top down.
    path: Vec<EdgeId>,
}

struct Advance<'a> {
    table: &'a ForkTable<'a>,
    frozen: Frozen<'a>,
    old: &'a Graph,
    scratch: &'a mut Scratch,
    terminal: TerminalIndex,
    /// The first node that was made for this terminal.
    first: NodeId,
    steps: usize,
    has_rivals: bool,
    /// The node that accepts, with its choice.
    accepting: Option<(NodeId, u16)>,
}

/// The production at which the steps ran out.
type Work = Result<(), u16>;

impl Graph {
    /// Takes a token that may be any of `terminals`.
    pub fn advance(
        &mut self,
        table: &ForkTable<'_>,
        frozen: Frozen<'_>,
        terminals: &[TerminalIndex],
        scratch: &mut Scratch,
    ) -> Advanced {
        let mut advance = Advance::new(table, frozen, self, scratch);
        let outcome = advance.run(terminals);
        let Advance { steps, has_rivals, accepting, .. } = advance;
        if let Advanced::Shifted | Advanced::Accepted = outcome {
            // The end of input is always there, so it must earn nothing.
            self.steps = steps + if terminals == [END] { 0 } else { STEPS_PER_TOKEN };
            self.has_rivals |= has_rivals;
            self.last_choice = accepting.map(|(_, choice)| choice);
            self.absorb(&mut scratch.new);
        }
        outcome
    }

    /// Whether any reading can take `terminal`. If that is too much work, the real step will say so.
    pub(crate) fn can_take(
        &self,
        table: &ForkTable<'_>,
        frozen: Frozen<'_>,
        terminal: TerminalIndex,
    ) -> bool {
        Advance::new(table, frozen, self, &mut Scratch::default()).run(&[terminal])
            != Advanced::Rejected
    }

    /// If just one top can take `terminal`, drops the others and says so.
    pub(super) fn narrow_to_taker(
        &mut self,
        table: &ForkTable<'_>,
        frozen: Frozen<'_>,
        terminal: TerminalIndex,
    ) -> bool {
        let tops = core::mem::take(&mut self.all.tops);
        let mut takers = tops.iter().copied().filter(|&top| {
            self.all.tops = [top].into();
            self.can_take(table, frozen, terminal)
        });
        let taker = takers.next().filter(|_| takers.next().is_none());
        self.all.tops = taker.map_or(tops, |top| [top].into());
        taker.is_some()
    }

    fn absorb(&mut self, new: &mut Layer) {
        self.all.edges.extend_from_slice(&new.edges);
        self.all.phrases.extend_from_slice(&new.phrases);
        self.all.children.extend_from_slice(&new.children);
        for &node in &new.nodes {
            // A node's first edge leads to an older one.
            let Edge { to, next, .. } = self.edge(node.edges);
            self.all.nodes.push(Node { is_linear: next == NIL && self.node(to).is_linear, ..node });
        }
        core::mem::swap(&mut self.all.tops, &mut new.tops);
        self.position += 1;
    }
}

impl<'a> Advance<'a> {
    fn new(
        table: &'a ForkTable<'a>,
        frozen: Frozen<'a>,
        old: &'a Graph,
        scratch: &'a mut Scratch,
    ) -> Self {
        scratch.new.clear();
        scratch.shifts.clear();
        let (first, steps) = (old.next_node(), old.steps);
        Self {
            table,
            frozen,
            old,
            scratch,
            terminal: END,
            first,
            steps,
            has_rivals: false,
            accepting: None,
        }
    }

    fn run(&mut self, terminals: &[TerminalIndex]) -> Advanced {
        for &terminal in terminals {
            if let Err(production) = self.reduce_all(terminal) {
                return Advanced::Exhausted(production);
            }
        }
        if let Some((node, _)) = self.accepting {
            self.scratch.new.tops.push(node);
            return Advanced::Accepted;
        }
        self.first = self.next_node();
        for index in 0..self.scratch.shifts.len() {
            let (from, state, phrase) = self.scratch.shifts[index];
            self.link(state, self.old.position + 1, from, phrase);
        }
        let tops = self.first..self.next_node();
        self.scratch.new.tops.extend(tops);
        if self.scratch.shifts.is_empty() { Advanced::Rejected } else { Advanced::Shifted }
    }

    /// Makes every reduction that `terminal` allows, and notes who can then take it.
    fn reduce_all(&mut self, terminal: TerminalIndex) -> Work {
        (self.terminal, self.first) = (terminal, self.next_node());
        self.scratch.empty.clear();
        let (mut node, mut edge) = (self.first, self.next_edge());
        for &top in &self.old.all.tops {
            self.start_at(top, true)?;
        }
        loop {
            if node < self.next_node() {
                self.start_at(node, false)?;
                node += 1;
            } else if edge < self.next_edge() {
                self.reduce_through(edge)?;
                edge += 1;
            } else {
                return Ok(());
            }
        }
    }

    /// Makes the moves of `node` that need no new edge.
    fn start_at(&mut self, node: NodeId, is_old: bool) -> Work {
        for (choice, each) in self.table.moves(self.state(node), self.terminal) {
            match each {
                Move::Accept => self.accepting = Some((node, choice)),
                Move::Shift(state) => {
                    let phrase = Phrase {
                        is_token: true,
                        symbol: self.terminal,
                        choice,
                        children: (0, 0),
                        rival: NIL,
                    };
                    self.scratch.shifts.push((node, state, phrase));
                    self.steps = self.steps.checked_sub(1).ok_or(0u16)?;
                }
                Move::Reduce(production) if is_old || self.table.length(production) == 0 => {
                    self.scratch.path.clear();
                    self.reduce_from(node, production, choice, NIL)?;
                }
                Move::Reduce(_) => {}
            }
        }
        Ok(())
    }

    /// Reduces along every path in which `newest` is the newest edge.
    fn reduce_through(&mut self, newest: EdgeId) -> Work {
        self.scratch.approaches.clear();
        self.scratch.approaches.push((newest, 0, 1));
        let mut index = 0;
        while let Some(&(edge, _, len)) = self.scratch.approaches.get(index) {
            let start = self.edge(edge).from;
            for (choice, each) in self.table.moves(self.state(start), self.terminal) {
                if let Move::Reduce(production) = each
                    && self.table.length(production) >= len
                {
                    let Scratch { approaches, path, .. } = &mut *self.scratch;
                    path.clear();
                    let way = core::iter::successors(Some(approaches[index]), |way| {
                        Some(approaches[way.1])
                    });
                    path.extend(way.take(len).map(|way| way.0));
                    self.reduce_from(self.edge(newest).to, production, choice, newest)?;
                }
            }
            for at in 0..if len < self.table.longest() { self.scratch.empty.len() } else { 0 } {
                let earlier = self.scratch.empty[at];
                if earlier < newest && self.edge(earlier).to == start {
                    self.steps = self.steps.checked_sub(1).ok_or(0u16)?;
                    self.scratch.approaches.push((earlier, index, len + 1));
                }
            }
            index += 1;
        }
        Ok(())
    }

    /// Completes `path` from `node` in every way that has no edge past `newest`, and reduces each.
    fn reduce_from(&mut self, node: NodeId, production: u16, choice: u16, newest: EdgeId) -> Work {
        let (fixed, len) = (self.scratch.path.len(), self.table.length(production));
        let mut next = if fixed == len { NIL } else { self.node(node).edges };
        loop {
            self.steps = self.steps.checked_sub(1).ok_or(production)?;
            if self.scratch.path.len() == len {
                let below =
                    self.scratch.path[fixed..].last().map_or(node, |&last| self.edge(last).to);
                self.reduce(below, production, choice);
            } else if next != NIL {
                let edge = self.edge(next);
                if next <= newest {
                    self.scratch.path.push(next);
                }
                next = if next <= newest { self.node(edge.to).edges } else { edge.next };
                continue;
            }
            let Some(&last) = self.scratch.path[fixed..].last() else { return Ok(()) };
            self.scratch.path.pop();
            next = self.edge(last).next;
        }
    }

    /// Makes a phrase of `path`, which ends at `below`.
    fn reduce(&mut self, below: NodeId, production: u16, choice: u16) {
        let state = self.table.goto(self.state(below), production);
        let Scratch { new, path, .. } = &mut *self.scratch;
        let start = (self.old.all.children.len() + new.children.len()) as u32;
        new.children.extend_from_slice(path);
        let children = (start, start + path.len() as u32);
        let phrase = Phrase { is_token: false, symbol: production, choice, children, rival: NIL };
        debug_assert_ne!(state, REJECT, "what can start in a state has a goto there");
        self.link(state, self.old.position, below, phrase);
    }

    /// Puts `phrase` on the edge to `below` from the new node for `state`. Either is made if need be.
    fn link(&mut self, state: State, position: u32, below: NodeId, mut phrase: Phrase) {
        let (first_node, first_edge, next_edge) =
            (self.old.next_node(), self.old.next_edge(), self.next_edge());
        let Scratch { new, empty, .. } = &mut *self.scratch;
        let own = (self.first - first_node) as usize;
        let known = new.nodes[own..].iter().position(|node| node.state == state);
        let index = known.map_or(new.nodes.len(), |index| own + index);
        if known.is_none() {
            new.nodes.push(Node { state, is_linear: false, edges: NIL, lowest: NIL, position });
        }
        let (node, phrases) =
            (&mut new.nodes[index], (self.old.all.phrases.len() + new.phrases.len()) as u32);
        // A right-recursive rule gives one node many edges, each lower than the last.
        let mut id = if below < node.lowest { NIL } else { node.edges };
        while id != NIL && new.edges[(id - first_edge) as usize].to != below {
            id = new.edges[(id - first_edge) as usize].next;
            self.steps = self.steps.saturating_sub(1);
        }
        if id == NIL {
            let from = first_node + index as u32;
            new.edges.push(Edge { from, to: below, next: node.edges, phrases });
            (node.edges, node.lowest) = (next_edge, node.lowest.min(below));
            empty.extend((below >= self.first).then_some(next_edge));
        } else {
            phrase.rival =
                core::mem::replace(&mut new.edges[(id - first_edge) as usize].phrases, phrases);
            self.has_rivals = true;
        }
        new.phrases.push(phrase);
    }

    fn next_node(&self) -> NodeId {
        self.old.next_node() + self.scratch.new.nodes.len() as u32
    }

    fn next_edge(&self) -> EdgeId {
        self.old.next_edge() + self.scratch.new.edges.len() as u32
    }

    #[inline]
    fn node(&self, id: NodeId) -> Node {
        let new = id.checked_sub(self.old.next_node());
        new.map_or_else(|| self.old.node(id), |index| self.scratch.new.nodes[index as usize])
    }

    #[inline]
    fn edge(&self, id: EdgeId) -> Edge {
        let new = id.checked_sub(self.old.next_edge());
        new.map_or_else(|| self.old.edge(id), |index| self.scratch.new.edges[index as usize])
    }

    #[inline]
    fn state(&self, id: NodeId) -> State {
        let ([lower, upper], index) = (self.frozen, id as usize);
        match id < self.old.depth {
            true => lower.get(index).copied().unwrap_or_else(|| upper[index - lower.len()]),
            false => self.node(id).state,
        }
    }
}
