//! A reading as a tree of the user's alternatives, to compare it with the other reading.

use super::{Derivation, Shape};
use crate::cfg::{AlternativeId, Cfg, RuleKind, Symbol, TerminalId};
use crate::util::CollectVec;
use std::ops::Range;

pub(super) struct Tree<'a> {
    cfg: &'a Cfg,
    leaves: Vec<Symbol>,
    /// In postfix order, so the root is last.
    nodes: Vec<Node>,
}

struct Node {
    /// None for a leaf.
    alternative: Option<AlternativeId>,
    leaves: Range<usize>,
    children: Vec<usize>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(cfg: &'a Cfg, derivation: &Derivation) -> Self {
        let mut tree = Self { cfg, leaves: Vec::new(), nodes: Vec::new() };
        let mut stack: Vec<usize> = Vec::new();
        for shape in derivation.shapes(cfg) {
            let here = tree.leaves.len();
            let node = match shape {
                Shape::Dot => continue,
                Shape::Leaf(symbol) => {
                    if symbol != Symbol::Terminal(TerminalId::END) {
                        tree.leaves.push(symbol);
                    }
                    Node { alternative: None, leaves: here..tree.leaves.len(), children: vec![] }
                }
                Shape::Complete(id) => {
                    let children =
                        stack.split_off(stack.len() - cfg.alternatives[id].symbols.len());
                    let start = children.first().map_or(here, |&at| tree.nodes[at].leaves.start);
                    Node { alternative: Some(id), leaves: start..here, children }
                }
            };
            stack.push(tree.nodes.len());
            tree.nodes.push(node);
        }
        tree
    }

    /// The example with brackets round its parts, as in `(e "+" e) "*" e`.
    pub(super) fn grouping(&self) -> String {
        let mut words: Vec<String> =
            self.leaves.iter().map(|&leaf| self.cfg.name(leaf).into()).collect_vec();
        let written = self.nodes.iter().filter(|node| self.written(node).is_some());
        let mut groups = written.map(|node| node.leaves.clone()).collect_vec();
        groups.retain(|group| (2..words.len()).contains(&group.len()));
        groups.dedup();
        for group in groups {
            words[group.start].insert(0, '(');
            words[group.end - 1].push(')');
        }
        words.join(" ")
    }

    /// The topmost alternatives in which two readings of one example differ. There are none if
    /// they first differ within an alternative: in how it divides the text, or in a helper.
    pub(super) fn topmost_difference(&self, other: &Self) -> Option<[AlternativeId; 2]> {
        let mut pending = vec![(self.nodes.last()?, other.nodes.last()?)];
        while let Some((own, theirs)) = pending.pop() {
            if own.alternative != theirs.alternative {
                return Some([self.written(own)?, other.written(theirs)?]);
            }
            for (&own, &theirs) in own.children.iter().zip(&theirs.children).rev() {
                let (own, theirs) = (&self.nodes[own], &other.nodes[theirs]);
                if own.leaves != theirs.leaves {
                    return None;
                }
                pending.push((own, theirs));
            }
        }
        None
    }

    /// The alternative of `node`, if the user wrote it.
    fn written(&self, node: &Node) -> Option<AlternativeId> {
        let id = node.alternative?;
        (self.cfg.rules[self.cfg.alternatives[id].rule].kind == RuleKind::Written).then_some(id)
    }
}
