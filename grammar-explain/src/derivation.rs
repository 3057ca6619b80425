//! Trees that show how an example is derived.

use crate::cfg::{
    AlternativeId, Cfg, Piece, ProductionId, RuleId, RuleKind, Sets, Symbol, TerminalId,
};
use crate::lr::{Item, Items};
use crate::util::{CollectVec, Id, IdVec, define_id};
use std::collections::VecDeque;

/// The most nodes that filling in empty rules and helpers may add to one derivation.
const MAX_FILLED: usize = 2_000;

define_id! {
    struct NodeId;
}

#[derive(Clone, Debug)]
enum Node {
    /// The place of the conflict.
    Dot,
    Leaf(Symbol),
    Branch(ProductionId, Vec<NodeId>),
}

/// A derivation, built from the conflict outwards and to the right.
#[derive(Clone, Debug)]
pub struct Derivation {
    nodes: IdVec<NodeId, Node>,
    root: NodeId,
    /// The leaves after the dot that may still be expanded, in order.
    open: VecDeque<NodeId>,
}

/// One step of a walk round a derivation, in the alternatives that the user wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The place of the conflict.
    Dot,
    /// A symbol that is not expanded.
    Leaf(Symbol),
    /// This alternative is complete. Its symbols are the last so many things before it, dots apart.
    Complete(AlternativeId),
}

/// The cheapest ways to get rid of rules, or to make them start with a terminal.
pub(super) struct Fillers<'a> {
    cfg: &'a Cfg,
    sets: &'a Sets,
    shortest: IdVec<RuleId, Option<ProductionId>>,
}

impl<'a> Fillers<'a> {
    pub(super) fn new(cfg: &'a Cfg, sets: &'a Sets) -> Self {
        let mut shortest = cfg.rules.map(|_| None);
        cfg.shortest_productions(|_| Some(1))
            .into_iter()
            .for_each(|(rule, production)| shortest[rule] = Some(production));
        Self { cfg, sets, shortest }
    }

    pub(super) fn shortest(&self, rule: RuleId) -> Option<ProductionId> {
        self.shortest[rule]
    }

    /// The fewest productions that lead from `rule` to `terminal` at its start, each with the
    /// number of empty symbols that it passes over.
    pub(super) fn leading_to(
        &self,
        rule: RuleId,
        terminal: TerminalId,
    ) -> Vec<(ProductionId, usize)> {
        let mut came_from = self.cfg.rules.map(|_| None);
        let mut pending = VecDeque::from([rule]);
        while let Some(current) = pending.pop_front() {
            for &production in &self.cfg.rules[current].productions {
                for (skipped, &symbol) in
                    self.sets.leading(&self.cfg.productions[production].symbols).iter().enumerate()
                {
                    match symbol {
                        Symbol::Terminal(found) if found == terminal => {
                            let steps =
                                std::iter::successors(Some((production, skipped)), |&(p, _)| {
                                    came_from[self.cfg.productions[p].rule]
                                });
                            return steps.collect_vec().into_iter().rev().collect_vec();
                        }
                        Symbol::Rule(next) if next != rule && came_from[next].is_none() => {
                            came_from[next] = Some((production, skipped));
                            pending.push_back(next);
                        }
                        _ => {}
                    }
                }
            }
        }
        Vec::new()
    }
}

impl Derivation {
    /// The derivation of just `item`, with the dot where the item has it.
    pub(super) fn new(cfg: &Cfg, items: &Items, item: Item) -> Self {
        let mut derivation = Self {
            nodes: [Node::Dot].into_iter().collect(),
            root: NodeId::new(0),
            open: VecDeque::new(),
        };
        derivation.wrap(cfg, items, item, 0);
        derivation
    }

    /// Makes all so far the symbol after the dot of `caller`.
    pub(super) fn ascend(&mut self, cfg: &Cfg, items: &Items, caller: Item) {
        self.wrap(cfg, items, caller, 1);
    }

    fn wrap(&mut self, cfg: &Cfg, items: &Items, item: Item, replaced: usize) {
        let site = items.sites[item];
        let symbols = &cfg.productions[site.production].symbols;
        let before = self.leaves(&symbols[..site.position]);
        let after = self.leaves(&symbols[site.position + replaced..]);
        self.open.extend(&after);
        self.root = self
            .nodes
            .push(Node::Branch(site.production, [before, vec![self.root], after].concat()));
    }

    fn leaves(&mut self, symbols: &[Symbol]) -> Vec<NodeId> {
        symbols.iter().map(|&symbol| self.nodes.push(Node::Leaf(symbol))).collect_vec()
    }

    fn branch(&mut self, cfg: &Cfg, leaf: NodeId, production: ProductionId) -> Vec<NodeId> {
        let children = self.leaves(&cfg.productions[production].symbols);
        self.nodes[leaf] = Node::Branch(production, children.clone());
        children
    }

    /// Leaves the next open symbol as it is.
    pub(super) fn pass(&mut self) {
        self.open.pop_front();
    }

    /// Replaces the next open symbol with a production.
    pub(super) fn expand(&mut self, cfg: &Cfg, production: ProductionId) {
        if let Some(leaf) = self.open.pop_front() {
            self.branch(cfg, leaf, production)
                .into_iter()
                .rev()
                .for_each(|child| self.open.push_front(child));
        }
    }

    /// Lets the next open symbol match nothing.
    pub(super) fn erase(&mut self, fillers: &Fillers<'_>) {
        let next = self.open.pop_front().into_iter().collect_vec();
        self.fill(fillers, next, |_| true);
    }

    /// Expands open symbols until `terminal` comes straight after the dot, if it can.
    pub(super) fn lead_with(&mut self, fillers: &Fillers<'_>, terminal: TerminalId) {
        while let Some(&Node::Leaf(symbol @ Symbol::Rule(rule))) =
            self.open.front().map(|&next| &self.nodes[next])
        {
            if fillers.sets.first[rule].contains(terminal) {
                for (production, skipped) in fillers.leading_to(rule, terminal) {
                    self.expand(fillers.cfg, production);
                    (0..skipped).for_each(|_| self.erase(fillers));
                }
            } else if fillers.sets.is_nullable(symbol) {
                self.erase(fillers);
            } else {
                break;
            }
        }
    }

    /// Expands every helper that is left, so that the example has only the user's own symbols.
    pub(super) fn finish(mut self, fillers: &Fillers<'_>) -> Self {
        self.fill(fillers, self.nodes.ids().collect_vec(), |kind| kind.helper().is_some());
        self
    }

    fn fill(
        &mut self,
        fillers: &Fillers<'_>,
        mut pending: Vec<NodeId>,
        wanted: impl Fn(RuleKind) -> bool,
    ) {
        while let Some(node) = pending.pop() {
            // The limit is for each leaf, so that a symbol is filled alike in both readings.
            let (mut inner, most) = (vec![node], self.nodes.len() + MAX_FILLED);
            while let Some(node) = inner.pop().filter(|_| self.nodes.len() < most) {
                if let Node::Leaf(Symbol::Rule(rule)) = self.nodes[node]
                    && let Some(production) =
                        fillers.shortest(rule).filter(|_| wanted(fillers.cfg.rules[rule].kind))
                {
                    inner.extend(self.branch(fillers.cfg, node, production));
                }
            }
        }
    }

    /// The rule that it derives from.
    pub(super) fn rule(&self, cfg: &Cfg) -> RuleId {
        let Node::Branch(production, _) = self.nodes[self.root] else {
            unreachable!("a derivation starts as a production")
        };
        cfg.productions[production].rule
    }

    /// The tree in postfix order.
    pub fn shapes(&self, cfg: &Cfg) -> Vec<Shape> {
        let (mut shapes, mut pending) = (Vec::new(), vec![Ok(self.root)]);
        while let Some(next) = pending.pop() {
            match next.map(|node| &self.nodes[node]) {
                Err(alternative) => shapes.push(Shape::Complete(alternative)),
                Ok(Node::Dot) => shapes.push(Shape::Dot),
                Ok(Node::Leaf(symbol)) => shapes.push(Shape::Leaf(*symbol)),
                Ok(Node::Branch(production, children)) => {
                    let (mut children, mut steps) =
                        (children.iter().copied().peekable(), Vec::new());
                    let is_dot = |child: &NodeId| matches!(self.nodes[*child], Node::Dot);
                    for piece in &cfg.productions[*production].origin {
                        match *piece {
                            Piece::Symbol => steps.extend(
                                children.next_if(is_dot).into_iter().chain(children.next()).map(Ok),
                            ),
                            Piece::Alternative(alternative) => steps.push(Err(alternative)),
                        }
                    }
                    steps.extend(children.map(Ok));
                    pending.extend(steps.into_iter().rev());
                }
            }
        }
        shapes
    }

    /// The symbols that it derives, and how many of them come before the dot.
    pub fn example(&self, cfg: &Cfg) -> (Vec<Symbol>, usize) {
        let (mut symbols, mut dot) = (Vec::new(), 0);
        for shape in self.shapes(cfg) {
            match shape {
                Shape::Dot => dot = symbols.len(),
                Shape::Leaf(symbol) => symbols.push(symbol),
                Shape::Complete(_) => {}
            }
        }
        (symbols, dot)
    }
}
