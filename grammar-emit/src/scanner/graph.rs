//! The part of a DFA that becomes code, as a graph over bytes that nested blocks can express.

use grammar_front::lexer::{DfaState, Lexer};
use grammar_front::util::{CollectVec, IdSet, Interner};
use std::collections::BTreeMap;

/// The most states of one mode that become code, and how far from the start they may lie. The
/// tables take care of the rest.
const MAX_NODES: usize = 200;
const MAX_DEPTH: usize = 24;

/// Where a byte leads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Edge {
    /// To this node.
    To(usize),
    /// To a state that only the tables have, or that takes a whole character to find.
    Unsure,
    /// Nowhere: the token has ended.
    Stop,
}

pub(super) struct Node {
    pub(super) state: DfaState,
    /// One for each byte.
    pub(super) edges: Vec<Edge>,
    /// The nodes that it leads to, itself apart.
    successors: Vec<usize>,
    /// The last node that every path to this one passes.
    pub(super) dominator: usize,
    /// Its place in reverse postorder. Only an edge that closes a loop does not increase it.
    pub(super) rank: usize,
    /// Whether it is reached from several nodes, loops apart.
    pub(super) is_join: bool,
    /// Whether a later node leads back to it.
    pub(super) is_loop_head: bool,
}

impl Node {
    /// For each byte, whether it leads to `node`.
    pub(super) fn leading_to(&self, node: usize) -> Vec<bool> {
        self.edges.iter().map(|&edge| edge == Edge::To(node)).collect_vec()
    }

    /// The bytes with which the token goes on, by where they lead.
    pub(super) fn exits(&self) -> BTreeMap<Edge, Vec<u8>> {
        let mut exits = BTreeMap::<Edge, Vec<u8>>::new();
        for (byte, &edge) in (0..=u8::MAX).zip(&self.edges).filter(|(_, edge)| **edge != Edge::Stop)
        {
            exits.entry(edge).or_default().push(byte);
        }
        exits
    }
}

/// The nodes of the mode that begins in `start`, which comes first.
pub(super) fn build(lexer: &Lexer, start: DfaState) -> Vec<Node> {
    // A token may come back to `start`, but only the first node begins one. So that is `None`.
    let mut states = Interner::<usize, Option<DfaState>>::default();
    let (mut nodes, mut depths) = (Vec::<Node>::new(), vec![0]);
    states.intern(None);
    while let Some(state) = states.values.get(nodes.len()).map(|state| state.unwrap_or(start)) {
        let depth = depths[nodes.len()] + 1;
        let beyond_ascii = beyond_ascii(lexer, state);
        let edge = |byte: u8| match if byte.is_ascii() || lexer.bytes {
            Some(lexer.dfa.step(state, byte.into()))
        } else {
            beyond_ascii
        } {
            Some(DfaState::DEAD) => Edge::Stop,
            Some(next)
                if (depths.len() < MAX_NODES && depth <= MAX_DEPTH)
                    || states.values.contains(&Some(next)) =>
            {
                let node = states.intern(Some(next));
                depths.resize(states.values.len(), depth);
                Edge::To(node)
            }
            _ => Edge::Unsure,
        };
        let edges: Vec<Edge> = (0..=u8::MAX).map(edge).collect_vec();
        let others = edges
            .iter()
            .filter_map(|edge| if let Edge::To(to) = *edge { Some(to) } else { None })
            .filter(|&to| to != nodes.len());
        let successors = IdSet::of(MAX_NODES, others).iter().collect_vec();
        nodes.push(Node {
            state,
            edges,
            successors,
            dominator: 0,
            rank: 0,
            is_join: false,
            is_loop_head: false,
        });
    }
    structure(&mut nodes);
    nodes
}

/// The state for any byte of a character beyond ASCII, if such bytes need not be decoded: they all
/// lead to one state, in which the rest of the character leaves the DFA too.
fn beyond_ascii(lexer: &Lexer, state: DfaState) -> Option<DfaState> {
    let dfa = &lexer.dfa;
    let common = |state| {
        let first = dfa.step(state, 0x80);
        dfa.alphabet
            .classes_from(0x80)
            .all(|class| dfa.transitions[state][class] == first)
            .then_some(first)
    };
    common(state).filter(|&next| common(next) == Some(next))
}

/// Finds loops and joins, and cuts the edges that enter a loop from the side.
fn structure(nodes: &mut [Node]) {
    let mut order = Vec::new();
    visit(nodes, 0, &mut IdSet::new(nodes.len()), &mut order);
    order.reverse();
    order.iter().enumerate().for_each(|(rank, &node)| nodes[node].rank = rank);
    let mut entered = IdSet::new(nodes.len());
    // In this order, all forward edges into a node are seen before any edge out of it.
    for from in order {
        for to in nodes[from].successors.clone() {
            if nodes[to].rank > nodes[from].rank {
                nodes[to].is_join = !entered.insert(to);
                nodes[to].dominator = if nodes[to].is_join {
                    common_dominator(nodes, nodes[to].dominator, from)
                } else {
                    from
                };
            } else if common_dominator(nodes, to, from) == to {
                nodes[to].is_loop_head = true;
            } else {
                nodes[from]
                    .edges
                    .iter_mut()
                    .filter(|edge| **edge == Edge::To(to))
                    .for_each(|edge| *edge = Edge::Unsure);
            }
        }
    }
}

fn visit(nodes: &[Node], node: usize, seen: &mut IdSet<usize>, postorder: &mut Vec<usize>) {
    if seen.insert(node) {
        nodes[node].successors.iter().for_each(|&next| visit(nodes, next, seen, postorder));
        postorder.push(node);
    }
}

/// As in Cooper, Harvey and Kennedy, "A simple, fast dominance algorithm".
fn common_dominator(nodes: &[Node], mut a: usize, mut b: usize) -> usize {
    while a != b {
        let later = if nodes[a].rank > nodes[b].rank { &mut a } else { &mut b };
        *later = nodes[*later].dominator;
    }
    a
}
