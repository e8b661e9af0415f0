//! The forward and forward-backward algorithms of the conditional transducer, as straightforward `f64`
//! loops with flat tables and reused buffers. They take symbols that are already indices, and do not
//! guard against underflow. Both favour them in a comparison of speed.

use transducer_em::Conditional;

/// ε and the eight directions of a chain code.
const SIDE: usize = 9;

/// A number for each operation on chain codes, at `[truth][observed]`. `[0][0]` is termination.
pub type Table = [[f64; SIDE]; SIDE];

/// A chain code as indices of a [`Table`].
pub fn to_indices(code: &str) -> Vec<usize> {
    code.bytes().map(|step| usize::from(step - b'0') + 1).collect()
}

/// Fills a table with `value(from, to)` for each operation.
pub fn tabulate(value: impl Fn(&str, &str) -> f64) -> Table {
    let symbol = |index: usize| &"01234567"[index.saturating_sub(1)..index];
    std::array::from_fn(|from| std::array::from_fn(|to| value(symbol(from), symbol(to))))
}

pub fn probabilities(model: &Conditional) -> Table {
    tabulate(|from, to| model.operation(from, to))
}

fn first_row(c: &Table, y: &[usize], row: &mut [f64]) {
    row[0] = 1.0;
    for (j, &b) in y.iter().enumerate() {
        row[j + 1] = row[j] * c[0][b];
    }
}

/// Turns a row of `α` into the next, in place.
fn next_row(c: &Table, a: usize, y: &[usize], row: &mut [f64]) {
    let from_a = &c[a];
    let mut diagonal = row[0];
    row[0] *= from_a[0];
    let mut left = row[0];
    for (cell, &b) in row[1..].iter_mut().zip(y) {
        left = diagonal * from_a[b] + *cell * from_a[0] + left * c[0][b];
        diagonal = std::mem::replace(cell, left);
    }
}

/// The entry that makes `y` likeliest, and `-ln p`.
pub fn nearest(c: &Table, entries: &[Vec<usize>], y: &[usize]) -> (usize, f64) {
    let mut row = vec![0.0; y.len() + 1];
    let mut best = (0, 0.0);
    for (index, x) in entries.iter().enumerate() {
        first_row(c, y, &mut row);
        for &a in x {
            next_row(c, a, y, &mut row);
        }
        if row[y.len()] > best.1 {
            best = (index, row[y.len()]);
        }
    }
    (best.0, -(best.1 * c[0][0]).ln())
}

/// The expectation step.
pub fn expected_counts(c: &Table, pairs: &[(Vec<usize>, Vec<usize>)]) -> Table {
    let mut counts = [[0.0; SIDE]; SIDE];
    let mut alpha = Vec::new();
    let mut beta = Vec::new();
    for (x, y) in pairs {
        let m = y.len();
        let width = m + 1;
        alpha.resize((x.len() + 1) * width, 0.0);
        first_row(c, y, &mut alpha);
        for (i, &a) in (1..).zip(x) {
            alpha.copy_within((i - 1) * width..i * width, i * width);
            next_row(c, a, y, &mut alpha[i * width..][..width]);
        }

        // One row of β, divided by the pair's probability.
        beta.resize(width, 0.0);
        beta[m] = alpha[alpha.len() - 1].recip();
        for j in (0..m).rev() {
            beta[j] = c[0][y[j]] * beta[j + 1];
            counts[0][y[j]] += alpha[x.len() * width + j] * beta[j];
        }
        for (alpha, &a) in alpha.chunks_exact(width).zip(x).rev() {
            let mut diagonal = beta[m];
            beta[m] *= c[a][0];
            let mut right = beta[m];
            let mut deleted = alpha[m] * beta[m];
            for ((cell, &alpha), &b) in beta[..m].iter_mut().zip(&alpha[..m]).zip(y).rev() {
                let steps = [c[a][b] * diagonal, c[a][0] * *cell, c[0][b] * right];
                counts[a][b] += alpha * steps[0];
                deleted += alpha * steps[1];
                counts[0][b] += alpha * steps[2];
                right = steps[0] + steps[1] + steps[2];
                diagonal = std::mem::replace(cell, right);
            }
            counts[a][0] += deleted;
        }
        counts[0][0] += 1.0;
    }
    counts
}
