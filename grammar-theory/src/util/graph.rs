//! Directed graphs, given as each node's successors. Nothing here recurses.

use super::{CollectVec, Id, IdSet, IdVec, PutInOrder};
use std::mem;

/// The successors of each node.
pub type Graph<N> = IdVec<N, Vec<N>>;

/// The strongly connected components (Tarjan), each sorted and after all that it leads to.
pub fn components<N: Id>(graph: &Graph<N>) -> Vec<Vec<N>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // The least height on `open` that each node reaches, counted from 1.
    let mut low = IdVec::<N, usize>::filled(graph.len(), UNSEEN);
    let (mut open, mut path, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for root in graph.ids() {
        let mut entering = Some(root).filter(|&root| low[root] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, height, edge)) = path.last_mut() else { break };
            match graph[*node].get(*edge) {
                Some(&next) if low[next] == UNSEEN => entering = Some(next),
                Some(&next) => {
                    low[*node] = low[*node].min(low[next]);
                    *edge += 1;
                }
                None => {
                    if low[*node] == *height {
                        let mut component = open.split_off(*height - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
                        component.put_in_order();
                        found.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}

/// The components in which a node can reach itself.
pub fn cycles<N: Id>(graph: &Graph<N>) -> Vec<Vec<N>> {
    let mut found = components(graph);
    found.retain(|nodes| nodes.len() > 1 || graph[nodes[0]].contains(&nodes[0]));
    found.put_in_order();
    found
}

/// Adds to each node's set those of all nodes that it reaches, with one union for each edge.
///
/// This is the Digraph algorithm of DeRemer and Pennello, with the components found first.
pub fn close<N: Id, M: Id>(graph: &Graph<N>, sets: &mut IdVec<N, IdSet<M>>) {
    for component in components(graph) {
        let leader = component[0];
        let mut union = mem::take(&mut sets[leader]);
        for &member in &component {
            for &next in &graph[member] {
                if next != leader {
                    union.add_all(&sets[next]);
                }
            }
        }
        for &member in &component[1..] {
            sets[member] = union.clone();
        }
        sets[leader] = union;
    }
}

/// The `roots` and all that they lead to, among `bound` nodes.
pub fn reach<N: Id, S: IntoIterator<Item = N>>(
    bound: usize,
    roots: impl IntoIterator<Item = N>,
    mut successors: impl FnMut(N) -> S,
) -> IdSet<N> {
    let mut seen = IdSet::new(bound);
    let mut pending: Vec<N> = roots.into_iter().filter(|&root| seen.insert(root)).collect_vec();
    while let Some(node) = pending.pop() {
        pending.extend(successors(node).into_iter().filter(|&next| seen.insert(next)));
    }
    seen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_after_what_they_lead_to() {
        let graph: Graph<usize> =
            [vec![1], vec![2, 3], vec![1], vec![], vec![4]].into_iter().collect();
        assert_eq!(components(&graph), [vec![3], vec![1, 2], vec![0], vec![4]]);
        assert_eq!(cycles(&graph), [vec![1, 2], vec![4]]);
    }

    #[test]
    fn a_long_ring_is_closed_without_recursion() {
        let graph: Graph<usize> = (0..200_000).map(|node| vec![(node + 1) % 200_000]).collect();
        let mut sets = graph.ids().map(|node| IdSet::of(3, [node % 3])).collect();
        close(&graph, &mut sets);
        assert!(sets.iter().all(|set: &IdSet<usize>| set.len() == 3));
    }
}
