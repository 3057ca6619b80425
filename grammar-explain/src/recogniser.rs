//! A recogniser that takes every action of an open conflict, and obeys what is settled.
//!
//! It accepts what a grammar with conflicts is meant to accept. The stacks form a graph, as in
//! Tomita, "Efficient Parsing for Natural Language". A node never changes once its terminal has
//! been shifted, so a search can go on from any prefix in several ways.

use crate::cfg::{ProductionId, RuleId, RuleKind, Symbol, TerminalId, TerminalSet};
use crate::lr::{Action, Item, Settled, StateId};
use crate::tables::Tables;
use crate::util::{CollectVec, FastSet, IdVec, PutInOrder, define_id};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

define_id! {
    /// A state on one of the stacks, which share their bottoms.
    pub struct NodeId;
}

/// The top of each stack after some prefix. There is none if the prefix is refused.
pub type Tops = Vec<NodeId>;

/// The steps are used up, so nothing is known of the input.
pub struct OutOfSteps;

struct Node {
    state: StateId,
    below: Vec<NodeId>,
}

#[derive(PartialEq, Eq)]
enum Link {
    NewNode,
    /// Under a node that was there.
    NewEdge,
    Known,
}

/// One production on a way to finish an input.
#[derive(Clone, Copy)]
struct Finishing {
    /// The production, with the dot where the input so far ends.
    item: Item,
    /// The node on which it started.
    base: NodeId,
    /// The index of the production that is finished just before it.
    inner: Option<usize>,
}

/// Runs LR tables on terminals, and follows every action of a cell.
pub struct Recogniser<'a> {
    tables: &'a Tables,
    nodes: IdVec<NodeId, Node>,
    steps_left: usize,
}

impl<'a> Recogniser<'a> {
    /// A recogniser that takes at most so many `steps` in all.
    pub fn new(tables: &'a Tables, steps: usize) -> Self {
        Self { tables, nodes: IdVec::default(), steps_left: steps }
    }

    pub(super) fn steps_left(&self) -> usize {
        self.steps_left
    }

    fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        if self.steps_left == 0 { Err(OutOfSteps) } else { Ok(()) }
    }

    /// The stack before any input, for the entry point with this index.
    pub fn start(&mut self, entry: usize) -> Tops {
        let state = self.tables.lr.automaton.starts[entry];
        vec![self.nodes.push(Node { state, below: Vec::new() })]
    }

    /// At least the terminals that can come next.
    pub(super) fn candidates(&self, tops: &[NodeId]) -> TerminalSet {
        let mut terminals = self.tables.cfg.no_terminals();
        for &top in tops {
            let state = &self.tables.lr.automaton.states[self.nodes[top].state];
            state.shifts.iter().for_each(|shift| _ = terminals.insert(shift.0));
            state.reductions.iter().for_each(|each| _ = terminals.add_all(&each.lookahead));
        }
        terminals
    }

    /// The stacks after `input`. It is a sentence if it ends with the end of input and has any.
    pub fn run(&mut self, tops: &[NodeId], input: &[TerminalId]) -> Result<Tops, OutOfSteps> {
        let mut tops = tops.to_vec();
        for &terminal in input {
            tops = self.feed(tops, terminal)?;
        }
        Ok(tops)
    }

    fn feed(&mut self, mut level: Tops, terminal: TerminalId) -> Result<Tops, OutOfSteps> {
        let Tables { cfg, lr, .. } = self.tables;
        let (mut shifted, mut is_complete) = (Vec::new(), false);
        while !is_complete {
            is_complete = true;
            let mut index = 0;
            while index < level.len() {
                let node = level[index];
                index += 1;
                self.spend(1)?;
                let (shift, reductions) = self.actions(self.nodes[node].state, terminal);
                if let Some(target) = shift {
                    self.link(&mut shifted, target, node);
                }
                for &production in reductions {
                    let production = &cfg.productions[production];
                    for base in self.pop(node, production.symbols.len())? {
                        let state = &lr.automaton.states[self.nodes[base].state];
                        if let Some(target) = state.target(Symbol::Rule(production.rule)) {
                            // Reductions that are done already may have a path over a new edge.
                            is_complete &= self.link(&mut level, target, base) != Link::NewEdge;
                        }
                    }
                }
            }
        }
        Ok(shifted)
    }

    /// The shift and the reductions that nothing in the grammar has ruled out.
    fn actions(&self, id: StateId, terminal: TerminalId) -> (Option<StateId>, &'a [ProductionId]) {
        let table = &self.tables.lr;
        let state = &table.automaton.states[id];
        let shift = state.target(Symbol::Terminal(terminal));
        let Some(decision) = table.decision_at(id, terminal) else {
            let only = state.reductions.iter().find(|each| each.lookahead.contains(terminal));
            return (shift, only.map_or(&[], |only| std::slice::from_ref(&only.production)));
        };
        match &decision.action {
            Action::Error => (None, &[]),
            _ if matches!(decision.settled, Settled::Default | Settled::Fork) => {
                (shift.filter(|_| decision.shifts), &decision.reductions)
            }
            Action::Shift(_) => (shift, &[]),
            Action::Reduce(production) => (None, std::slice::from_ref(production)),
        }
    }

    /// Puts `state` on `base`. A `level` has one node for each state.
    fn link(&mut self, level: &mut Tops, state: StateId, base: NodeId) -> Link {
        let Some(&node) = level.iter().find(|&&node| self.nodes[node].state == state) else {
            level.push(self.nodes.push(Node { state, below: vec![base] }));
            return Link::NewNode;
        };
        if self.nodes[node].below.contains(&base) {
            return Link::Known;
        }
        self.nodes[node].below.push(base);
        Link::NewEdge
    }

    /// The nodes that lie `count` symbols below `top`.
    fn pop(&mut self, top: NodeId, count: usize) -> Result<Vec<NodeId>, OutOfSteps> {
        let mut nodes = vec![top];
        for _ in 0..count {
            if let [only] = nodes[..] {
                nodes.clone_from(&self.nodes[only].below);
            } else {
                nodes =
                    nodes.iter().flat_map(|&node| &self.nodes[node].below).copied().collect_vec();
                nodes.put_in_order();
                nodes.dedup();
            }
            self.spend(nodes.len())?;
        }
        Ok(nodes)
    }

    /// For each production under way on a top, the symbols of least `length` that finish the input
    /// through it. They pay no heed to precedence, so the parser may refuse them.
    pub fn endings(
        &mut self,
        tops: &[NodeId],
        length: impl Fn(&[Symbol]) -> usize,
    ) -> Result<Vec<Vec<Symbol>>, OutOfSteps> {
        let mut endings = Vec::new();
        for &top in tops {
            for &item in &self.tables.lr.automaton.states[self.nodes[top].state].kernel {
                for base in self.pop(top, self.tables.lr.automaton.items.sites[item].position)? {
                    let ending = self.ending(Finishing { item, base, inner: None }, &length)?;
                    endings.extend(ending.filter(|ending| !endings.contains(ending)));
                }
            }
        }
        Ok(endings)
    }

    fn ending(
        &mut self,
        first: Finishing,
        length: impl Fn(&[Symbol]) -> usize,
    ) -> Result<Option<Vec<Symbol>>, OutOfSteps> {
        let Tables { cfg, lr, .. } = self.tables;
        let (items, states) = (&lr.automaton.items, &lr.automaton.states);
        let mut ways = vec![first];
        let mut queue = BinaryHeap::from([Reverse((0_usize, 0))]);
        let mut done = FastSet::<(NodeId, RuleId)>::default();
        while let Some(Reverse((so_far, index))) = queue.pop() {
            let Finishing { item, base, .. } = ways[index];
            let rule = items.rule(cfg, item);
            if cfg.rules[rule].kind == RuleKind::Accept {
                let outermost_first = std::iter::successors(Some(index), |&at| ways[at].inner);
                let mut rests =
                    outermost_first.map(|at| items.rest(cfg, ways[at].item)).collect_vec();
                rests.reverse();
                return Ok(Some(rests.concat()));
            }
            if !done.insert((base, rule)) {
                continue;
            }
            let target = states[self.nodes[base].state].target(Symbol::Rule(rule));
            for &item in target.iter().flat_map(|&target| &states[target].kernel) {
                self.spend(1)?;
                let total = so_far.saturating_add(length(items.rest(cfg, item)));
                for base in self.pop(base, items.sites[item].position - 1)? {
                    queue.push(Reverse((total, ways.len())));
                    ways.push(Finishing { item, base, inner: Some(index) });
                }
            }
        }
        Ok(None)
    }
}
