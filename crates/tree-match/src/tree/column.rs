//! The computation of one column of the [search's table](super): the unpruned cells for one substring.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use edit_core::Symbol;

use super::word_trie::WordTrie;

/// The best known path to a trie node and a state, for the current substring.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    /// The trie node of the word prefix that has been emitted.
    pub node: u32,
    /// The state that the path has entered, and that emits next. It can be the end state.
    pub state: u32,
    pub cost: f64,
}

/// Collects the cells of one column. It is reused for every column of a traversal.
pub(super) struct ColumnBuilder<'a> {
    trie: &'a WordTrie,
    /// The cells of the column. Clearing this list starts the next column.
    pub cells: Vec<Cell>,
    /// By node and state, an index into `cells`. An entry is valid only if that cell has the same node and
    /// state, so the table never needs clearing (the sparse set of Briggs and Torczon, 1993).
    cell_indices: Vec<u32>,
    /// The node and index of each cell in a deletion state that has not been expanded yet. The lowest
    /// node is on top of the heap, so ancestors are expanded before their descendants.
    pending_deletions: BinaryHeap<Reverse<(u32, u32)>>,
}

impl<'a> ColumnBuilder<'a> {
    pub fn new(trie: &'a WordTrie) -> Self {
        Self {
            trie,
            cells: Vec::new(),
            cell_indices: vec![0; trie.lookahead_before_emission.len()],
            pending_deletions: BinaryHeap::new(),
        }
    }

    /// Extends a path by every transition out of `state`, and records the results that are not pruned.
    /// The path has reached `node` at `cost`, and `state` has just emitted or is the start state.
    #[inline]
    pub fn relax_transitions(&mut self, node: usize, state: usize, cost: f64) {
        let trie = self.trie;
        let row = node * trie.stride;
        if cost + trie.lookahead_after_emission[row + state] > 0.0 {
            return;
        }
        let transitions = trie.transitions[state * trie.stride..][..trie.stride].iter();
        let lookaheads = &trie.lookahead_before_emission[row..];
        for (next_state, (transition, lookahead)) in transitions.zip(lookaheads).enumerate() {
            let cell =
                Cell { node: node as u32, state: next_state as u32, cost: cost + transition };
            if cell.cost + lookahead > 0.0 {
                continue;
            }
            let index = &mut self.cell_indices[row + next_state];
            let new_index = self.cells.len() as u32;
            match self.cells.get_mut(*index as usize) {
                Some(existing) if (existing.node, existing.state) == (cell.node, cell.state) => {
                    existing.cost = existing.cost.min(cell.cost)
                }
                _ => {
                    *index = new_index;
                    self.cells.push(cell);
                    if let Some((_, 0)) = trie.emission_lengths.get(next_state) {
                        self.pending_deletions.push(Reverse((cell.node, new_index)));
                    }
                }
            }
        }
    }

    /// Extends the path of `cell` by every emission of `observed` that its state and node allow.
    #[inline]
    pub fn relax_emissions(&mut self, cell: Cell, observed: &[Symbol]) {
        let trie = self.trie;
        let (node, state) = (cell.node as usize, cell.state as usize);
        // A match is looked up directly, because the edges' lookaheads assume an error.
        if let [symbol] = *observed
            && let match_cost @ ..f64::INFINITY = trie.match_cost(state, symbol)
            && let Some(child) = trie.prefixes.child(node, symbol)
        {
            self.relax_transitions(child, state, cell.cost + match_cost);
        }
        for edge in trie.edges(node, state) {
            // The edges are sorted by lookahead, so all later ones would be pruned too.
            if cell.cost + edge.lookahead > 0.0 {
                break;
            }
            let cost = cell.cost + trie.emission_cost(edge.label, observed);
            self.relax_transitions(edge.target as usize, state, cost);
        }
    }

    /// Completes the column with the cells that deletions reach. Deletions consume no text, so they stay
    /// in this column. They only descend the trie, so a cell's cost is final when it is expanded.
    #[inline]
    pub fn relax_deletions(&mut self) {
        while let Some(Reverse((_, index))) = self.pending_deletions.pop() {
            self.relax_emissions(self.cells[index as usize], &[]);
        }
    }
}
