//! The hypotheses at one position of the beam search, with threshold and histogram pruning.

use super::lattice::Node;

/// A stack is pruned whenever it has this many hypotheses too many.
const SPARE_CAPACITY: usize = 4;

/// Indices of nodes of the lattice. No two have the same state.
pub(super) struct Stack {
    hypotheses: Vec<u32>,
    /// The most by which a hypothesis may cost more than the best.
    pub width: f32,
    capacity: usize,
    max_cost: f32,
}

impl Stack {
    pub fn new(width: f32, capacity: usize) -> Self {
        Self { hypotheses: Vec::new(), width, capacity, max_cost: f32::INFINITY }
    }

    pub fn hypotheses(&self) -> &[u32] {
        &self.hypotheses
    }

    /// Returns a cost above which a new hypothesis is sure to be pruned.
    #[inline(always)]
    pub fn max_cost(&self) -> f32 {
        self.max_cost
    }

    /// Adds `new` to `nodes`, or recombines it with the hypothesis that has its state. Returns the index.
    #[inline(always)]
    pub fn insert(&mut self, nodes: &mut Vec<Node>, new: Node) -> u32 {
        self.max_cost = self.max_cost.min(new.forward + self.width);
        for &index in &self.hypotheses {
            let node = &mut nodes[index as usize];
            if node.context == new.context && node.gap == new.gap {
                node.forward = node.forward.min(new.forward);
                return index;
            }
        }
        let index = nodes.len() as u32;
        nodes.push(new);
        self.hypotheses.push(index);
        if self.hypotheses.len() >= self.capacity.saturating_add(SPARE_CAPACITY) {
            self.prune(nodes);
        }
        index
    }

    /// Sorts the hypotheses by cost, and drops those outside the beam.
    fn prune(&mut self, nodes: &[Node]) {
        let cost = |node: u32| nodes[node as usize].forward;
        self.hypotheses.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let within = self.hypotheses.partition_point(|&node| cost(node) <= self.max_cost);
        self.hypotheses.truncate(within.min(self.capacity));
        if let Some(&last) = self.hypotheses.get(self.capacity - 1) {
            self.max_cost = cost(last);
        }
    }

    /// Appends the hypotheses that are within the beam to `sources`, the best first, and empties the stack.
    pub fn drain_into(&mut self, nodes: &[Node], sources: &mut Vec<u32>) {
        self.prune(nodes);
        sources.append(&mut self.hypotheses);
        self.max_cost = f32::INFINITY;
    }
}
