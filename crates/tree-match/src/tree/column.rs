//! The live cells of `N` for one node of the suffix tree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use edit_core::Symbol;

use super::Graph;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub node: u32,
    /// What it is about to enter.
    pub state: u32,
    pub cost: f64,
}

/// Builds one column after another.
pub(super) struct Filler<'a> {
    graph: &'a Graph,
    pub cells: Vec<Cell>,
    /// By node and state: its place in `cells`, if that cell says so too.
    places: Vec<u32>,
    /// The cells about to emit nothing observed. A node comes before those below it.
    deleting: BinaryHeap<Reverse<(u32, u32)>>,
}

impl<'a> Filler<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            cells: Vec::new(),
            places: vec![0; graph.entering.len()],
            deleting: BinaryHeap::new(),
        }
    }

    /// Offers a path that has just left `state`, or the start, at `node`.
    #[inline]
    pub fn arrive(&mut self, node: usize, state: usize, cost: f64) {
        let (graph, row) = (self.graph, node * self.graph.width);
        if cost + graph.left[row + state] > 0.0 {
            return;
        }
        let onward = graph.transitions[state * graph.width..][..graph.width].iter();
        for (next, (transition, outlook)) in onward.zip(&graph.entering[row..]).enumerate() {
            let cell = Cell { node: node as u32, state: next as u32, cost: cost + transition };
            if cell.cost + outlook > 0.0 {
                continue;
            }
            let (place, fresh) = (&mut self.places[row + next], self.cells.len() as u32);
            match self.cells.get_mut(*place as usize) {
                Some(old) if (old.node, old.state) == (cell.node, cell.state) => {
                    old.cost = old.cost.min(cell.cost)
                }
                _ => {
                    *place = fresh;
                    self.cells.push(cell);
                    if graph.shapes.get(next).is_some_and(|shape| shape.1 == 0) {
                        self.deleting.push(Reverse((cell.node, fresh)));
                    }
                }
            }
        }
    }

    /// Lets the state of `cell` emit `to`.
    #[inline]
    pub fn emit(&mut self, cell: Cell, to: &[Symbol]) {
        let (graph, node, state) = (self.graph, cell.node as usize, cell.state as usize);
        if let [symbol] = *to
            && let kept @ ..f64::INFINITY = graph.kept(state, symbol)
            && let Some(child) = graph.tree.child(node, symbol)
        {
            self.arrive(child, state, cell.cost + kept);
        }
        for step in graph.steps(node * graph.width + state) {
            if cell.cost + step.outlook > 0.0 {
                break;
            }
            self.arrive(step.target as usize, state, cell.cost + graph.emission(step.side, to));
        }
    }

    /// Adds what follows by deletions.
    #[inline]
    pub fn delete(&mut self) {
        while let Some(Reverse((_, place))) = self.deleting.pop() {
            self.emit(self.cells[place as usize], &[]);
        }
    }
}
