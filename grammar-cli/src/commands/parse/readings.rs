//! Every tree of an ambiguous input, from the graph that the parser builds at forks.

use super::input::Input;
use grammar_core::interpreter::AnyTable;
use grammar_core::util::FastMap;
use grammar_runtime::__private::{Advanced, Automaton, EdgeId, Graph, Reading, Scratch, Sink};
use grammar_runtime::__private::{Syntax, Token, TreeBuilder};
use grammar_runtime::Tree;
use std::convert::Infallible;

/// The most trees that are shown.
const MAX_TREES: u64 = 100;

pub(super) struct Readings<'a> {
    /// How many there are, up to what the type holds.
    pub(super) count: u64,
    pub(super) trees: Vec<Tree<'a, u16, [u8]>>,
}

/// The readings of `input`, whatever their ranks. There are none unless it is valid and can fork.
pub(super) fn all<'a>(
    syntax: &Syntax<'a, AnyTable<'_>>,
    entry: usize,
    input: &'a Input,
) -> Option<Readings<'a>> {
    let (table, frozen) = (syntax.automaton.forks()?, [&[][..], &[]]);
    let (mut graph, scratch) = (Graph::default(), &mut Scratch::default());
    graph.reset(syntax.automaton.start(entry), frozen);
    for token in input.tokens.iter().chain(input.tokens.last().into_iter().cycle()) {
        let terminal = token.read.clone().ok()?;
        let both = Vec::from_iter([terminal].into_iter().chain(syntax.rival_name(terminal)));
        let mut advanced = graph.advance(&table, frozen, &both, scratch);
        if let (Advanced::Rejected, Some(name)) = (advanced, syntax.fallback(terminal)) {
            advanced = graph.advance(&table, frozen, &[name], scratch);
        }
        match advanced {
            Advanced::Shifted => {}
            Advanced::Accepted => break,
            Advanced::Rejected | Advanced::Exhausted(_) => return None,
        }
    }
    let root = graph.sole_stack()?.next()?;
    let forest = Forest::new(&graph, root);
    let count = forest.counts[&root];
    let trees = (0..count.min(MAX_TREES)).map(|number| forest.tree(root, number, syntax, input));
    Some(Readings { count, trees: trees.collect() })
}

struct Forest<'g> {
    graph: &'g Graph,
    /// The number of trees of each edge.
    counts: FastMap<EdgeId, u64>,
}

enum Task {
    /// The tree of an edge with this number.
    Visit(EdgeId, u64),
    Reduce(u16),
}

impl<'g> Forest<'g> {
    fn new(graph: &'g Graph, root: EdgeId) -> Self {
        let (mut forest, mut pending) = (Self { graph, counts: FastMap::default() }, vec![root]);
        while let Some(&edge) = pending.last() {
            let before = pending.len();
            if !forest.counts.contains_key(&edge) {
                let children = graph.readings(edge).flat_map(|reading| graph.children(reading));
                pending.extend(children.filter(|child| !forest.counts.contains_key(child)));
            }
            if pending.len() == before {
                let each = graph.readings(edge).map(|reading| forest.count(reading));
                forest.counts.insert(edge, each.fold(0, u64::saturating_add));
                pending.pop();
            }
        }
        forest
    }

    fn count(&self, reading: Reading) -> u64 {
        self.graph
            .children(reading)
            .iter()
            .map(|child| self.counts[child])
            .fold(1, u64::saturating_mul)
    }

    /// The number picks a reading, and what is left of it gives a digit to each child.
    fn tree<'a>(
        &self,
        root: EdgeId,
        number: u64,
        syntax: &Syntax<'a, AnyTable<'_>>,
        input: &'a Input,
    ) -> Tree<'a, u16, [u8]> {
        let mut builder = TreeBuilder::<Infallible>::new(syntax.vocabulary);
        let mut tasks = vec![Task::Visit(root, number)];
        while let Some(task) = tasks.pop() {
            let (edge, mut number) = match task {
                Task::Visit(edge, number) => (edge, number),
                Task::Reduce(production) => {
                    _ = Sink::<()>::reduce(&mut builder, production, drop);
                    continue;
                }
            };
            let is_chosen = |&reading: &Reading| {
                number.checked_sub(self.count(reading)).map(|rest| number = rest).is_none()
            };
            let reading =
                self.graph.readings(edge).find(is_chosen).expect("the number is below the count");
            if reading.is_token {
                let index = self.graph.tokens(edge).start.min(input.tokens.len() - 1);
                _ = builder.shift(
                    Token { terminal: reading.symbol, span: input.tokens[index].span },
                    Some(()),
                );
                continue;
            }
            tasks.push(Task::Reduce(reading.symbol));
            for &child in self.graph.children(reading) {
                tasks.push(Task::Visit(child, number % self.counts[&child]));
                number /= self.counts[&child];
            }
        }
        builder.finish(Some(&input.bytes[..]), &[], |terminal| terminal)
    }
}
