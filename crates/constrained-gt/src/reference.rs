//! The constrained distance by the paper's own algorithm, as an oracle for the optimised kernel.
//!
//! **Method.** Algorithm Gen_Constrained_Distance of Oommen and Loke, in their notation.
//! `W(i, e, s, t)` is the least cost of a script with `i` insertions, `e` deletions, `s` aligned
//! pairs and `t` transpositions. We add an index `c`, the number of aligned pairs whose symbols
//! differ.
//!
//! **Complexity.** For texts of `n` and `m` symbols, `O(nm min(n, m))` memory, and as much time for
//! each value of `t`. A constraint on substitutions multiplies both by `min(n, m)`.
//!
//! **Invariant.** The counts determine the prefixes that a script covers: `e + s + 2t` truth
//! symbols and `i + s + 2t` observed symbols. `W` for `t` therefore depends only on `W` for `t` and
//! `t - 1`.

use ndarray::{Array4, ArrayView4};

use crate::constraints::{Constraints, Counted};
use crate::pair::Pair;

/// Returns the shape of the array `W[i, e, s, c]` for one value of `t`. The last axis has length 1
/// if substitutions are unconstrained.
pub(crate) fn shape(n: usize, m: usize, constraints: &Constraints) -> [usize; 4] {
    let substitutions = constraints.allowed(Counted::Substitution);
    let unlimited = substitutions.covers(0, constraints.allowed(Counted::AlignedPair).largest());
    [m + 1, n + 1, n.min(m) + 1, if unlimited { 1 } else { n.min(m) + 1 }]
}

/// Computes the cell `at` of `W` by Theorem 3. `current` is the array for `t` transpositions, and
/// `previous` the array for `t - 1`.
fn recurrence(
    pair: &Pair,
    [current, previous]: [ArrayView4<f64>; 2],
    t: usize,
    at: [usize; 4],
) -> f64 {
    let [i, e, s, c] = at;
    let (r, q) = (e + s + 2 * t, i + s + 2 * t);
    let mut best = if (r, q, c) == (0, 0, 0) { 0.0 } else { f64::INFINITY };
    if i > 0 {
        best = best.min(current[[i - 1, e, s, c]] + pair.costs.insert(pair.observed[q - 1]));
    }
    if e > 0 {
        best = best.min(current[[i, e - 1, s, c]] + pair.costs.delete(pair.truth[r - 1]));
    }
    if s > 0 {
        let changed = current.dim().3 > 1 && pair.truth[r - 1] != pair.observed[q - 1];
        if let Some(c) = c.checked_sub(usize::from(changed)) {
            best = best.min(current[[i, e, s - 1, c]] + pair.substitute(r - 1, q - 1));
        }
    }
    if t > 0 {
        best = best.min(previous[at] + pair.transpose(r - 2, q - 2));
    }
    best
}

/// Returns the constrained distance, or infinity if there is none. `constraints` must have been
/// restricted to the lengths of `pair`.
pub(crate) fn distance(pair: &Pair, constraints: &Constraints) -> f64 {
    let (n, m) = (pair.truth.len(), pair.observed.len());
    let mut current = Array4::from_elem(shape(n, m, constraints), f64::INFINITY);
    let mut previous = current.clone();
    let mut distance = f64::INFINITY;
    let substitutions = current.dim().3;
    for t in 0..=constraints.allowed(Counted::Transposition).largest() {
        for i in 0..=m - 2 * t {
            for e in 0..=n - 2 * t {
                for s in 0..=(m - i - 2 * t).min(n - e - 2 * t) {
                    for c in 0..substitutions {
                        let arrays = [current.view(), previous.view()];
                        current[[i, e, s, c]] = recurrence(pair, arrays, t, [i, e, s, c]);
                    }
                }
            }
        }
        // Theorems 4 and 5: the distance is the minimum over the feasible counts.
        for i in constraints.reduce(n, m, t).iter() {
            for c in
                constraints.allowed(Counted::Substitution).iter().take_while(|&c| c < substitutions)
            {
                distance = distance.min(current[[i, n + i - m, m - i - 2 * t, c]]);
            }
        }
        std::mem::swap(&mut current, &mut previous);
    }
    distance + pair.costs.end
}
