//! The part of a DFA that becomes code, as a graph over bytes that nested blocks can express.

use grammar_front::lexer::{ClassId, DfaState, Lexer};
use grammar_front::util::graph::reach;
use grammar_front::util::{CollectVec, IdSet, Interner, PutInOrder};
use std::collections::BTreeMap;

/// The most states of one mode that become code, and how far from the start they may lie. The
/// tables take care of the rest.
const MAX_NODES: usize = 200;
const MAX_DEPTH: usize = 24;
/// The most nodes that repeat a state. Several modes together may have twice as many.
const MAX_COPIES: usize = 32;
/// A graph of so many nodes takes no further mode, as its blocks would nest ever deeper.
const MAX_SHARED: usize = 100;

/// What a node stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// The first node. Its exits list modes, and not bytes.
    Choice,
    /// The start of a token in this mode.
    Start(u8),
    /// A state within a token, which may well be one that tokens start in.
    Within(DfaState),
}

impl Place {
    pub(super) fn state(self, lexer: &Lexer) -> DfaState {
        match self {
            Self::Choice => DfaState::DEAD,
            Self::Start(mode) => lexer.dfa.starts[usize::from(mode)],
            Self::Within(state) => state,
        }
    }
}

/// Where a byte leads that does not end the token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Edge {
    /// To this node.
    To(usize),
    /// To a state that only the tables have, or that takes a whole character to find.
    Unsure,
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) place: Place,
    /// The bytes with which the token goes on, by where they lead.
    pub(super) exits: BTreeMap<Edge, Vec<u8>>,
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
    fn new(place: Place, exits: BTreeMap<Edge, Vec<u8>>) -> Self {
        Self { place, exits, dominator: 0, rank: 0, is_join: false, is_loop_head: false }
    }

    /// The bytes that lead to `node`.
    pub(super) fn leading_to(&self, node: usize) -> &[u8] {
        self.exits.get(&Edge::To(node)).map_or(&[], |bytes| bytes)
    }

    /// Where `byte` leads, unless it ends the token.
    pub(super) fn edge(&self, byte: u8) -> Option<Edge> {
        self.exits.iter().find(|(_, bytes)| bytes.contains(&byte)).map(|(&edge, _)| edge)
    }

    /// The nodes that it leads to.
    pub(super) fn successors(&self) -> Vec<usize> {
        let mut successors = Vec::new();
        for edge in self.exits.keys() {
            if let Edge::To(node) = *edge {
                successors.push(node);
            }
        }
        successors
    }

    fn redirect(&mut self, old: usize, new: Edge) {
        if let Some(bytes) = self.exits.remove(&Edge::To(old)) {
            let all = self.exits.entry(new).or_default();
            all.extend(bytes);
            all.put_in_order();
        }
    }
}

/// The nodes of as many of `modes` as fit. A state that several of them reach is there once.
pub(super) fn build(lexer: &Lexer, modes: &[u8]) -> Vec<Node> {
    let mut nodes = explore(lexer, modes);
    let most = nodes.len() + MAX_COPIES * nodes[0].exits.len().min(2);
    while let Some((from, head)) = structure(&mut nodes) {
        let body = loop_body(&nodes, head, common_dominator(&nodes, from, head));
        if nodes.len() + body.len() <= most {
            enter_only_at(&mut nodes, head, &body);
        } else {
            nodes[from].redirect(head, Edge::Unsure);
        }
    }
    nodes
}

/// The nodes on the ways from `head` back to it that do not pass `outer`.
fn loop_body(nodes: &[Node], head: usize, outer: usize) -> Vec<usize> {
    let (mut after, mut before) = (vec![Vec::new(); nodes.len()], vec![Vec::new(); nodes.len()]);
    for from in (0..nodes.len()).filter(|&node| node != outer) {
        after[from] = nodes[from].successors();
        after[from].iter().for_each(|&to| before[to].push(from));
    }
    let [ahead, behind] = [after, before]
        .map(|edges| reach(nodes.len(), [head], |node: usize| edges[node].iter().copied()));
    ahead.iter().filter(|&node| node != head && behind.contains(node)).collect_vec()
}

/// Gives the other ways into a loop their own copies of its `body`, which lead to its `head`.
///
/// A loop in Rust has one way in. That of `"([^"\\]|\\.)+"` has two, as an escape may come first.
fn enter_only_at(nodes: &mut Vec<Node>, head: usize, body: &[usize]) {
    let mut copies = vec![None; nodes.len()];
    let mut outside =
        (0..nodes.len()).filter(|node| *node != head && !body.contains(node)).collect_vec();
    while let Some(from) = outside.pop() {
        for to in nodes[from].successors().into_iter().filter(|to| body.contains(to)) {
            let copy = *copies[to].get_or_insert_with(|| {
                outside.push(nodes.len());
                nodes.push(nodes[to].clone());
                nodes.len() - 1
            });
            nodes[from].redirect(to, Edge::To(copy));
        }
    }
}

/// A node for each state near the start of one of `modes`, after one that chooses among those.
fn explore(lexer: &Lexer, modes: &[u8]) -> Vec<Node> {
    let dfa = &lexer.dfa;
    let classes = (0..=u8::MAX).map(|byte| dfa.alphabet.class_of(byte.into())).collect_vec();
    let mut places = Interner::<usize, Place>::default();
    let (mut nodes, mut depths) = (vec![Node::new(Place::Choice, BTreeMap::new())], vec![0]);
    places.intern(Place::Choice);
    for &mode in modes {
        let (start, most) = (places.intern(Place::Start(mode)), nodes.len() + MAX_NODES);
        nodes[0].exits.insert(Edge::To(start), vec![mode]);
        depths.push(0);
        while let Some(&place) = places.values.get(nodes.len()) {
            let depth = depths[nodes.len()] + 1;
            let mut exits = BTreeMap::<Edge, Vec<u8>>::new();
            for run in targets(lexer, &classes, place.state(lexer)).chunk_by(|a, b| a.1 == b.1) {
                let has_room = depths.len() < most && depth <= MAX_DEPTH;
                let edge = match run[0].1.map(Place::Within) {
                    Some(next) if has_room || places.values.contains(&next) => {
                        Edge::To(places.intern(next))
                    }
                    _ => Edge::Unsure,
                };
                depths.resize(places.values.len(), depth);
                exits.entry(edge).or_default().extend(run.iter().map(|each| each.0));
            }
            nodes.push(Node::new(place, exits));
        }
        if nodes.len() >= MAX_SHARED {
            break;
        }
    }
    nodes
}

/// Each byte with which a token goes on from `state`, and the state after it if the byte tells.
fn targets(lexer: &Lexer, classes: &[ClassId], state: DfaState) -> Vec<(u8, Option<DfaState>)> {
    let (row, beyond_ascii) = (&lexer.dfa.transitions[state], beyond_ascii(lexer, state));
    let mut targets = Vec::with_capacity(classes.len());
    for byte in 0..=u8::MAX {
        let is_unit = byte.is_ascii() || lexer.bytes;
        let target = if is_unit { Some(row[classes[usize::from(byte)]]) } else { beyond_ascii };
        if target != Some(DfaState::DEAD) {
            targets.push((byte, target));
        }
    }
    targets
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

/// Finds loops and joins. It stops at an edge that goes back into a loop with another way in.
fn structure(nodes: &mut [Node]) -> Option<(usize, usize)> {
    let mut order = Vec::new();
    visit(nodes, 0, &mut IdSet::new(nodes.len()), &mut order);
    order.reverse();
    for (rank, &node) in order.iter().enumerate() {
        (nodes[node].rank, nodes[node].is_loop_head) = (rank, false);
    }
    let mut entered = IdSet::new(nodes.len());
    // In this order, all forward edges into a node are seen before any edge out of it.
    for from in order {
        for to in nodes[from].successors() {
            if nodes[to].rank > nodes[from].rank {
                nodes[to].is_join = !entered.insert(to);
                nodes[to].dominator = if nodes[to].is_join {
                    common_dominator(nodes, nodes[to].dominator, from)
                } else {
                    from
                };
            } else if common_dominator(nodes, to, from) == to {
                nodes[to].is_loop_head |= to != from;
            } else {
                return Some((from, to));
            }
        }
    }
    None
}

fn visit(nodes: &[Node], node: usize, seen: &mut IdSet<usize>, postorder: &mut Vec<usize>) {
    if seen.insert(node) {
        for next in nodes[node].successors() {
            visit(nodes, next, seen, postorder);
        }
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
