//! The paper's recurrence, in logarithms and with a full table. The kernels are tested against it.

use edit_core::Symbol;
use ndarray::Array3;

use crate::machine::Machine;

fn ln_sum(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

/// `R(i, j, q)` is the weight of emitting both prefixes and being about to enter `q`. With `best`
/// it is that of the best path, as in the paper, and otherwise of all.
pub(crate) fn ln_weight(machine: &Machine, x: &[Symbol], y: &[Symbol], best: bool) -> f64 {
    let (edge, join) = (machine.edge(), if best { f64::max } else { ln_sum });
    let transitions = machine.transitions.mapv(f64::ln);
    let mut r = Array3::from_elem((x.len() + 1, y.len() + 1, edge + 1), f64::NEG_INFINITY);
    (0..=edge).for_each(|q| r[[0, 0, q]] = transitions[[edge, q]]);
    for (i, j) in ndarray::indices((x.len() + 1, y.len() + 1)) {
        for (p, emissions) in machine.states.iter().enumerate() {
            let (up, left) = emissions.state.lengths();
            if up <= i && left <= j {
                let emitted = r[[i - up, j - left, p]]
                    + emissions.weight(&x[i - up..i], &y[j - left..j]).ln();
                (0..=edge)
                    .for_each(|q| r[[i, j, q]] = join(r[[i, j, q]], emitted + transitions[[p, q]]));
            }
        }
    }
    r[[x.len(), y.len(), edge]]
}
