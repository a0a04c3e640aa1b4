//! Graph searches. None recurses, since a spec decides how deep they go.

use super::ids::{Id, IdVec};
use crate::support::sort::Sort;

/// The successors of each vertex.
pub type Graph<I> = IdVec<I, Vec<I>>;

/// Visits depth first from `roots`, and lists each vertex as its visit ends.
pub fn post_order<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> Vec<I> {
    let mut seen = graph.map(|_| false);
    let mut order = Vec::new();
    for root in roots {
        visit(graph, root, &mut seen, &mut order);
    }
    order
}

fn visit<I: Id>(graph: &Graph<I>, root: I, seen: &mut IdVec<I, bool>, order: &mut Vec<I>) {
    if std::mem::replace(&mut seen[root], true) {
        return;
    }
    let mut path = vec![(root, 0)];
    while let Some((vertex, edge)) = path.pop() {
        let Some(&next) = graph[vertex].get(edge) else {
            order.push(vertex);
            continue;
        };
        path.push((vertex, edge + 1));
        if !std::mem::replace(&mut seen[next], true) {
            path.push((next, 0));
        }
    }
}

/// Which vertices can be reached from `roots`, the roots included.
pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> IdVec<I, bool> {
    let mut reached = graph.map(|_| false);
    for vertex in post_order(graph, roots) {
        reached[vertex] = true;
    }
    reached
}

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed: Graph<I> = graph.map(|_| Vec::new());
    for (from, successors) in graph.entries() {
        for &to in successors {
            reversed[to].push(from);
        }
    }
    reversed
}

/// The strongly connected components that hold a cycle, each in ascending order.
pub fn cycles<I: Id + Ord>(graph: &Graph<I>) -> Vec<Vec<I>> {
    let backwards = reversed(graph);
    let mut seen = graph.map(|_| false);
    let mut found = Vec::new();
    for root in post_order(graph, graph.ids()).into_iter().rev() {
        let mut members = Vec::new();
        visit(&backwards, root, &mut seen, &mut members);
        if members.len() > 1 || (members.len() == 1 && graph[root].contains(&root)) {
            members.order();
            found.push(members);
        }
    }
    found.order();
    found
}

/// For each vertex, the index of the component of `cycles` that holds it.
pub fn membership<I: Id>(graph: &Graph<I>, cycles: &[Vec<I>]) -> IdVec<I, Option<usize>> {
    let mut component = graph.map(|_| None);
    for (index, members) in cycles.iter().enumerate() {
        for &member in members {
            component[member] = Some(index);
        }
    }
    component
}

/// Calls `update` on each vertex, successors first, and again whenever it has
/// reported a change in a successor.
pub fn fixpoint<I: Id>(depends_on: &Graph<I>, mut update: impl FnMut(I) -> bool) {
    let dependents = reversed(depends_on);
    let mut queue = std::collections::VecDeque::from(post_order(depends_on, depends_on.ids()));
    let mut queued = depends_on.map(|_| true);
    while let Some(vertex) = queue.pop_front() {
        queued[vertex] = false;
        if update(vertex) {
            for &dependent in &dependents[vertex] {
                if !std::mem::replace(&mut queued[dependent], true) {
                    queue.push_back(dependent);
                }
            }
        }
    }
}
