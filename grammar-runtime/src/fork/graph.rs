//! The graph-structured stack, and the readings that lie on its edges.

use crate::automaton::State;
use alloc::vec::Vec;

/// A state that some reading has been in. Those of the frozen stack come first, from the bottom.
pub(super) type NodeId = u32;
/// A symbol between two states. Those of the frozen stack come first.
pub type EdgeId = u32;
/// The end of a list.
pub(super) const NIL: u32 = u32::MAX;

/// The parser's stack under the graph, in two parts.
pub type Frozen<'a> = [&'a [State]; 2];

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// A row, or a cell that says what to reduce.
    pub(super) state: State,
    /// Whether one path leads from it to the bottom.
    pub(super) is_linear: bool,
    /// Its newest edge, and the least node that any of its edges leads to.
    pub(super) edges: EdgeId,
    pub(super) lowest: NodeId,
    /// How many tokens of the graph lie before it.
    pub(super) position: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: NodeId,
    /// The node nearer to the bottom.
    pub(super) to: NodeId,
    /// The next older edge of `from`.
    pub(super) next: EdgeId,
    /// Its newest reading. In the frozen stack there is none.
    pub(super) phrases: u32,
}

/// One way to read the text of an edge.
#[derive(Clone, Copy)]
pub struct Phrase {
    /// Whether `symbol` is a terminal, and not a production.
    pub is_token: bool,
    /// What was shifted or reduced.
    pub symbol: u16,
    /// The cell that did so, if it was chosen at a fork; else `REJECT`.
    pub(super) choice: u16,
    /// Where its edges lie in `Layer::children`, the last first.
    pub(super) children: (u32, u32),
    /// The next older reading of the same edge.
    pub(super) rival: u32,
}

/// What one token adds to a graph, or all that tokens have added.
#[derive(Clone, Default)]
pub(super) struct Layer {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) phrases: Vec<Phrase>,
    pub(super) children: Vec<EdgeId>,
    /// The nodes at which readings wait for the next token.
    pub(super) tops: Vec<NodeId>,
}

impl Layer {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
        self.phrases.clear();
        self.children.clear();
        self.tops.clear();
    }
}

/// All readings since a fork.
#[derive(Clone, Default)]
pub struct Graph {
    /// The depth of the frozen stack, and the state over it.
    pub(super) depth: u32,
    root: State,
    pub(super) all: Layer,
    /// The tokens that it has taken.
    pub(super) position: u32,
    /// The work that may still be done.
    pub(super) steps: usize,
    /// Whether any edge has several readings.
    pub(super) has_rivals: bool,
    /// The cell that accepted the input, as `Phrase::choice`.
    pub(super) last_choice: Option<u16>,
}

/// The steps that a graph may take at first. Each token allows it more.
const FIRST_STEPS: usize = 2_000_000;

impl Graph {
    /// Starts again, for a parser in `state`.
    #[inline]
    pub fn reset(&mut self, state: State, frozen: Frozen<'_>) {
        self.all.clear();
        self.depth = (frozen[0].len() + frozen[1].len()) as u32;
        self.all.tops.push(self.depth);
        (self.root, self.position, self.steps) = (state, 0, FIRST_STEPS);
        (self.has_rivals, self.last_choice) = (false, None);
    }

    /// About how many words it takes.
    pub(crate) fn size(&self) -> usize {
        self.all.nodes.len() + self.all.edges.len()
    }

    /// Numbers that are equal for two graphs over one stack only if they take the same input.
    pub(crate) fn key(&self) -> impl Iterator<Item = u16> {
        let ends = self.all.edges.iter().flat_map(|edge| [edge.from, edge.to]);
        let halves = ends.flat_map(|node| [node as u16, (node >> 16) as u16]);
        self.all.nodes.iter().map(|node| node.state).chain(halves)
    }

    #[inline]
    pub(super) fn next_node(&self) -> NodeId {
        self.depth + 1 + self.all.nodes.len() as u32
    }

    #[inline]
    pub(super) fn next_edge(&self) -> EdgeId {
        self.depth + self.all.edges.len() as u32
    }

    /// A node. For one of the frozen stack, the state is right only at the top.
    #[inline]
    pub(super) fn node(&self, id: NodeId) -> Node {
        match id.checked_sub(self.depth + 1) {
            Some(index) => self.all.nodes[index as usize],
            None => {
                let below = id.wrapping_sub(1);
                Node { state: self.root, is_linear: true, edges: below, lowest: below, position: 0 }
            }
        }
    }

    #[inline]
    pub(super) fn edge(&self, id: EdgeId) -> Edge {
        match id.checked_sub(self.depth) {
            Some(index) => self.all.edges[index as usize],
            None => Edge { from: id + 1, to: id, next: NIL, phrases: NIL },
        }
    }

    /// The readings of an edge, the newest first.
    pub fn readings(&self, edge: EdgeId) -> impl Iterator<Item = Phrase> {
        let phrase = |id: u32| self.all.phrases.get(id as usize).copied();
        core::iter::successors(phrase(self.edge(edge).phrases), move |last| phrase(last.rival))
    }

    /// The edges of a reading, the last first.
    pub fn children(&self, phrase: Phrase) -> &[EdgeId] {
        &self.all.children[phrase.children.0 as usize..phrase.children.1 as usize]
    }

    /// The numbers of the tokens on an edge, as far as they came after the fork.
    pub fn tokens(&self, edge: EdgeId) -> core::ops::Range<usize> {
        let Edge { from, to, .. } = self.edge(edge);
        self.node(to).position as usize..self.node(from).position as usize
    }

    /// If one stack is left, its edges over the frozen one, from the top down.
    pub fn sole_stack(&self) -> Option<impl Iterator<Item = EdgeId>> {
        let &[top] = &self.all.tops[..] else { return None };
        let below = |node| (node > self.depth).then(|| self.node(node).edges);
        let edges = core::iter::successors(below(top), move |&edge| below(self.edge(edge).to));
        self.node(top).is_linear.then_some(edges)
    }
}
