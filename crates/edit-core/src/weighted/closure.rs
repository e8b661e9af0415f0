//! Closes a cost table under chains of edits, so that `a → c` costs no more than `a → b` plus `b → c`.
//!
//! **Method.** The Floyd–Warshall algorithm. The nodes of the graph are the empty string, each cost
//! class and each longer side of a listed edit. The edges are the table's edits.
//!
//! **Complexity.** For `k` nodes, `O(k²)` memory and at worst `O(k³)` time. Time is close to `O(k²)` if
//! most substitutions have the default cost.
//!
//! **Invariant.** After round `via`, each entry is the cost of the cheapest chain whose intermediate
//! nodes are among 1 to `via`. Node 0, the empty string, is never an intermediate node, because any
//! script can already follow a deletion with an insertion.

use indexmap::IndexSet;
use ndarray::Array2;

use crate::engine::{Costs, Rules, Substitutions, fast_min};
use crate::{Error, Symbol};

/// The greatest number of symbols and longer sides. The matrix of chains takes 537 MB at this size.
const MAX_SIDES: usize = 8192;

/// Gives each edit of `costs` the cost of its cheapest chain. `sides` must yield both sides of every
/// listed edit. Fails if there are more than [`MAX_SIDES`] distinct sides.
pub(super) fn close_under_chains<'a>(
    costs: &mut Costs,
    sides: impl Iterator<Item = &'a Vec<Symbol>>,
) -> Result<(), Error> {
    let classes = costs.other() as usize + 1;
    // Node 0 is the empty string, nodes 1 to `classes` are the classes, and the longer sides follow.
    let mut nodes: IndexSet<Vec<Symbol>> = IndexSet::from([vec![]]);
    nodes.extend((0..classes).map(|class| vec![class as Symbol]).chain(sides.cloned()));
    // The empty string and the class of unknown symbols do not count towards the limit.
    let side_count = nodes.len() - 2;
    if side_count > MAX_SIDES {
        return Err(Error::TooLargeToClose { sides: side_count, most: MAX_SIDES });
    }
    let mut chains = Array2::from_shape_fn((nodes.len(), nodes.len()), |(from, to)| {
        // The unknown class against itself stands for two different unknown symbols, so as a target it
        // is represented by a second unknown symbol.
        let to = if to == classes { &[classes as Symbol][..] } else { &nodes[to] };
        costs.edit(&nodes[from], to).unwrap_or(f64::INFINITY)
    });
    chains[[0, 0]] = 0.0;
    floyd_warshall(&mut chains, classes);

    costs.insert = (1..=classes).map(|to| chains[[0, to]]).collect();
    costs.delete = (1..=classes).map(|from| chains[[from, 0]]).collect();
    let substitute = Array2::from_shape_fn((classes, classes), |(a, b)| chains[[a + 1, b + 1]]);
    costs.substitute = Substitutions::Dense(substitute);
    costs.rules = Rules::default();
    for ((from, to), &cost) in chains.indexed_iter() {
        if from.max(to) > classes {
            costs.rules.insert(&nodes[from], &nodes[to], cost);
        }
    }
    Ok(())
}

/// Replaces each entry of `chains` with the cost of the cheapest chain between its two nodes.
fn floyd_warshall(chains: &mut Array2<f64>, classes: usize) {
    let relax = |costs: &mut [f64], to_via: f64, from_via: &[f64]| {
        for (cost, onward) in costs.iter_mut().zip(from_via) {
            *cost = fast_min(*cost, to_via + onward);
        }
    };
    // For each row, an upper bound on its entries in the columns of single symbols.
    let mut max_to_symbol = vec![f64::INFINITY; chains.nrows()];
    for via in 1..chains.nrows() {
        let from_via = chains.row(via).to_vec();
        for (mut row, max_to_symbol) in chains.rows_mut().into_iter().zip(&mut max_to_symbol) {
            let to_via = row[via];
            let row = row.as_slice_mut().expect("the matrix is row-major");
            if to_via == f64::INFINITY {
                continue;
            }
            relax(&mut row[..1], to_via, &from_via);
            relax(&mut row[classes + 1..], to_via, &from_via[classes + 1..]);
            // A chain cannot improve an entry that costs no more than its first part. In a large table
            // most substitutions have the default cost, so this skips most of the work.
            if to_via < *max_to_symbol {
                relax(&mut row[1..=classes], to_via, &from_via[1..]);
                *max_to_symbol = row[1..=classes].iter().copied().fold(0.0, f64::max);
            }
        }
    }
}
