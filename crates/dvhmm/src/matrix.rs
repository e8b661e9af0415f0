//! Products and power series of small square matrices, with the same rounding on every processor.

use ndarray::Array2;

/// The series in [`closure`] ends when every entry of the next power is below this.
const NEGLIGIBLE_TERM: f64 = 1e-60;

/// Returns the Kleene closure `I + A + A² + …` of a non-negative matrix `A`. Its entry `[p, q]` is the
/// total weight of all paths from `p` to `q`. If the series diverges, some entries are huge or not finite.
///
/// The series is evaluated by repeated squaring, as `(I + A)(I + A²)(I + A⁴)…`.
pub(crate) fn closure(matrix: Array2<f64>) -> Array2<f64> {
    let mut sum = Array2::eye(matrix.nrows());
    let mut power = matrix;
    for _ in 0..64 {
        if power.iter().all(|&weight| weight < NEGLIGIBLE_TERM) {
            break;
        }
        sum = &sum + product(&sum, &power);
        power = product(&power, &power);
    }
    sum
}

/// Returns the matrix product `a b`. Unlike ndarray's `dot`, it sums in a fixed order and uses no fused
/// multiply-add, so the result does not depend on the processor.
pub(crate) fn product(a: &Array2<f64>, b: &Array2<f64>) -> Array2<f64> {
    Array2::from_shape_fn(a.dim(), |(i, j)| (0..a.nrows()).map(|k| a[[i, k]] * b[[k, j]]).sum())
}
