//! Closing a table under chained edits.

use indexmap::IndexSet;
use ndarray::Array2;

use super::costs::{Costs, Substitutions, least};
use super::rules::Rules;
use crate::{Error, Symbol};

/// The cost of every side against every other takes 537 MB at this size.
const MOST_SIDES: usize = 8192;

/// Gives each edit the cost of its cheapest chain, where each link turns one whole side into the
/// next. `sides` are those of the listed edits.
pub(super) fn close<'a>(
    costs: &mut Costs,
    sides: impl Iterator<Item = &'a Vec<Symbol>>,
) -> Result<(), Error> {
    let classes = costs.other() as usize + 1;
    // No symbol, each class, then the longer sides.
    let mut nodes: IndexSet<Vec<Symbol>> = IndexSet::from([vec![]]);
    nodes.extend((0..classes).map(|class| vec![class as Symbol]).chain(sides.cloned()));
    if nodes.len() - 2 > MOST_SIDES {
        return Err(Error::TooLargeToClose { sides: nodes.len() - 2, most: MOST_SIDES });
    }
    let mut chains = Array2::from_shape_fn((nodes.len(), nodes.len()), |(from, to)| {
        // The last class against itself stands for two different symbols outside the alphabet.
        let to = if to == classes { &[classes as Symbol][..] } else { &nodes[to] };
        costs.edit(&nodes[from], to).unwrap_or(f64::INFINITY)
    });
    chains[[0, 0]] = 0.0;
    shorten(&mut chains, classes);

    let singles = 1..=classes;
    costs.insert = singles.clone().map(|to| chains[[0, to]]).collect();
    costs.delete = singles.clone().map(|from| chains[[from, 0]]).collect();
    let substitute = Array2::from_shape_fn((classes, classes), |(a, b)| chains[[a + 1, b + 1]]);
    costs.substitute = Substitutions::Dense(substitute);
    costs.rules = Rules::default();
    for ((from, to), &cost) in
        chains.indexed_iter().filter(|((from, to), _)| *from.max(to) > classes)
    {
        costs.rules.insert(&nodes[from], &nodes[to], cost);
    }
    Ok(())
}

/// Floyd and Warshall's algorithm. No chain passes through the empty side, since a deletion and an
/// insertion can follow each other in any table.
fn shorten(chains: &mut Array2<f64>, classes: usize) {
    let relax = |costs: &mut [f64], first: f64, onward: &[f64]| {
        costs.iter_mut().zip(onward).for_each(|(cost, rest)| *cost = least(*cost, first + rest));
    };
    let mut dearest_single = vec![f64::INFINITY; chains.nrows()];
    for via in 1..chains.nrows() {
        let onward = chains.row(via).to_vec();
        for (mut row, dearest) in chains.rows_mut().into_iter().zip(&mut dearest_single) {
            let (first, row) = (row[via], row.as_slice_mut().expect("it is row-major"));
            if first == f64::INFINITY {
                continue;
            }
            relax(&mut row[..1], first, &onward);
            relax(&mut row[classes + 1..], first, &onward[classes + 1..]);
            // In a large table most substitutions have the default cost, and start no chain to
            // another symbol. Passing over them keeps the work near the square of its size.
            if first < *dearest {
                relax(&mut row[1..=classes], first, &onward[1..]);
                *dearest = row[1..=classes].iter().copied().fold(0.0, f64::max);
            }
        }
    }
}
