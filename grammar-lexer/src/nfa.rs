//! The nondeterministic automaton of some patterns (Thompson).

use super::PatternId;
use super::pattern::{Expression, SetId};
use grammar_theory::util::{CollectVec, IdVec, define_id};

define_id! {
    pub(super) struct NfaState;
}

pub(super) enum Node {
    /// Take one unit of the set.
    Step(SetId, NfaState),
    /// Go on in all of these, taking nothing.
    Fork(Vec<NfaState>),
    /// The pattern has matched.
    Accept,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub(super) nodes: IdVec<NfaState, Node>,
    /// The pattern that each node is part of. A pattern's nodes are consecutive.
    pub(super) patterns: IdVec<NfaState, PatternId>,
}

impl Nfa {
    /// Adds a pattern, and gives its first node.
    pub(super) fn add(&mut self, pattern: PatternId, expression: &Expression) -> NfaState {
        let accept = self.nodes.push(Node::Accept);
        let first = self.before(expression, accept);
        while self.patterns.len() < self.nodes.len() {
            self.patterns.push(pattern);
        }
        first
    }

    /// The node that matches `expression` and goes on at `next`. Building backwards patches nothing.
    fn before(&mut self, expression: &Expression, next: NfaState) -> NfaState {
        match expression {
            Expression::One(set) => self.nodes.push(Node::Step(*set, next)),
            Expression::Sequence(parts) => {
                parts.iter().rev().fold(next, |next, part| self.before(part, next))
            }
            Expression::Choice(parts) => {
                let firsts = parts.iter().map(|part| self.before(part, next)).collect_vec();
                self.nodes.push(Node::Fork(firsts))
            }
            Expression::Repeat { inner, min, max: None } => {
                let again = self.nodes.push(Node::Fork(Vec::new()));
                let body = self.before(inner, again);
                self.nodes[again] = Node::Fork(vec![body, next]);
                (1..*min)
                    .fold(if *min == 0 { again } else { body }, |next, _| self.before(inner, next))
            }
            Expression::Repeat { inner, min, max: Some(max) } => {
                let optional = (*min..*max).fold(next, |rest, _| {
                    let body = self.before(inner, rest);
                    self.nodes.push(Node::Fork(vec![body, next]))
                });
                (0..*min).fold(optional, |next, _| self.before(inner, next))
            }
        }
    }
}
