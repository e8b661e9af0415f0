//! The paper's algorithm as it is printed. The working kernel is tested against it.

use ndarray::{Array4, ArrayView4};

use crate::pair::Pair;
use crate::{Constraints, Counted};

/// The size of one of the two arrays.
///
/// The last axis is ours, for changed symbols. Without a limit on them it has one place.
pub(crate) fn shape(n: usize, m: usize, limits: &Constraints) -> [usize; 4] {
    let changes = limits.allowed(Counted::Substitution);
    let unlimited = changes.covers(0, limits.allowed(Counted::AlignedPair).most());
    [m + 1, n + 1, n.min(m) + 1, if unlimited { 1 } else { n.min(m) + 1 }]
}

/// Theorem 3: `W(i, e, s, t)` from its neighbours in `current`, and from `previous`, for `t - 1`.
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

/// Algorithm Gen_Constrained_Distance, for `limits` that have been fitted to the pair.
pub(crate) fn distance(pair: &Pair, limits: &Constraints) -> f64 {
    let (n, m) = (pair.truth.len(), pair.observed.len());
    let mut current = Array4::from_elem(shape(n, m, limits), f64::INFINITY);
    let (mut previous, mut distance) = (current.clone(), f64::INFINITY);
    let changes = current.dim().3;
    for t in 0..=limits.allowed(Counted::Transposition).most() {
        for i in 0..=m - 2 * t {
            for e in 0..=n - 2 * t {
                for s in 0..=(m - i - 2 * t).min(n - e - 2 * t) {
                    for c in 0..changes {
                        let arrays = [current.view(), previous.view()];
                        current[[i, e, s, c]] = recurrence(pair, arrays, t, [i, e, s, c]);
                    }
                }
            }
        }
        // Theorems 4 and 5.
        for i in limits.reduce(n, m, t).iter() {
            for c in limits.allowed(Counted::Substitution).iter().take_while(|&c| c < changes) {
                distance = distance.min(current[[i, n + i - m, m - i - 2 * t, c]]);
            }
        }
        std::mem::swap(&mut current, &mut previous);
    }
    distance + pair.costs.end
}
