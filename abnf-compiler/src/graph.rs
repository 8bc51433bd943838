//! Algorithms on directed graphs, given as each node's successors. None recurses natively.

/// The strongly connected components of a graph.
pub struct Components {
    /// Each node's component. An edge never leads to a component with a higher number.
    pub of: Vec<usize>,
    /// The nodes by rising component, so that a node comes after what it reaches, cycles aside.
    pub order: Vec<usize>,
    /// For each node, whether it lies on a cycle.
    pub cyclic: Vec<bool>,
}

impl Components {
    /// Tarjan's algorithm.
    pub fn new(edges: &[Vec<usize>]) -> Self {
        const UNSEEN: usize = usize::MAX;
        let mut of = vec![UNSEEN; edges.len()];
        let mut order = Vec::with_capacity(edges.len());
        let mut number = vec![UNSEEN; edges.len()];
        let mut low = vec![0; edges.len()];
        let (mut open, mut numbered, mut components) = (Vec::new(), 0, 0);
        for root in 0..edges.len() {
            if number[root] != UNSEEN {
                continue;
            }
            let mut path = vec![(root, 0)];
            while let Some((node, next)) = path.pop() {
                if next == 0 {
                    (number[node], low[node]) = (numbered, numbered);
                    numbered += 1;
                    open.push(node);
                }
                if let Some(&to) = edges[node].get(next) {
                    path.push((node, next + 1));
                    if number[to] == UNSEEN {
                        path.push((to, 0));
                    } else if of[to] == UNSEEN {
                        low[node] = low[node].min(number[to]);
                    }
                    continue;
                }
                if let Some(&(parent, _)) = path.last() {
                    low[parent] = low[parent].min(low[node]);
                }
                if low[node] == number[node] {
                    while let Some(member) = open.pop() {
                        of[member] = components;
                        order.push(member);
                        if member == node {
                            break;
                        }
                    }
                    components += 1;
                }
            }
        }
        let is_cyclic = |node: usize| edges[node].iter().any(|&to| of[to] == of[node]);
        Self { cyclic: (0..edges.len()).map(is_cyclic).collect(), of, order }
    }

    /// Whether each of two nodes reaches the other. An edge between such nodes lies on a cycle.
    pub fn together(&self, a: usize, b: usize) -> bool {
        self.of[a] == self.of[b]
    }
}

/// Which nodes can be reached from `starts`, themselves included.
pub fn reachable(edges: &[Vec<usize>], starts: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    let mut todo: Vec<usize> = starts.into_iter().collect();
    while let Some(node) = todo.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            todo.extend(&edges[node]);
        }
    }
    seen
}

/// The graph with every edge turned round.
pub fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    reversed
}

/// Finds a fixed point. `update` recomputes a node's value from those of its successors, and says
/// whether it changed.
pub fn settle(edges: &[Vec<usize>], mut update: impl FnMut(usize) -> bool) {
    let users = reversed(edges);
    let mut todo = std::collections::VecDeque::from(Components::new(edges).order);
    let mut queued = vec![true; edges.len()];
    while let Some(node) = todo.pop_front() {
        queued[node] = false;
        if update(node) {
            for &user in &users[node] {
                if !std::mem::replace(&mut queued[user], true) {
                    todo.push_back(user);
                }
            }
        }
    }
}
