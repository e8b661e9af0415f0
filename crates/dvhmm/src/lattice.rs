//! The weight `W(x, y)` of one pair, and its best path.
//!
//! **Method.** The forward algorithm, or the Viterbi algorithm, for a pair HMM: equations 7 and 8 of
//! Takasu (2006). The lattice has a row for each prefix of the truth and a column for each prefix of the
//! observed text, and is filled row by row. Each cell is [scaled](crate::scaled) against underflow.
//!
//! **Complexity.** `O(n m Q²)` time for texts of `n` and `m` symbols and `Q` states. The weight needs only
//! the last few rows, which take `O(m Q)` memory. The best path needs every row, and recomputes them from
//! checkpoints if they are too large to keep.
//!
//! **Invariant.** Cell `(i, j)` holds, for each state, the sum or the maximum over all paths that emit exactly
//! `x[..i]` and `y[..j]`. Every state emits at least one symbol, so a cell depends only on earlier cells.

use std::ops::Range;
use std::rc::Rc;

use edit_core::Symbol;
use edit_core::engine::{rewind, simd};
use fearless_simd::dispatch;

use crate::emissions::Observed;
use crate::hmm::{Hmm, dispatch_width};
use crate::limits::MAX_LENGTH;
use crate::scaled::{self, Scaled};

/// The forward weights of one cell. `N` is the model's [`width`](Hmm::width).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell<const N: usize> {
    /// The weight of the paths by the state that emitted last, before the next transition.
    pub leaving: [f64; N],
    /// The weight of the paths by the state that emits next, after the transition into it.
    pub entering: [f64; N],
    /// The [exponent](Scaled) of both vectors.
    pub scale: i32,
}

/// One row of the lattice, or the part of it that lies in a band.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row<const N: usize> {
    /// The column of `cells[0]`.
    pub first_column: usize,
    pub cells: Vec<Cell<N>>,
}

impl<const N: usize> Row<N> {
    /// Returns the cell in column `j`, if the row has it.
    #[inline(always)]
    pub fn get(&self, j: usize) -> Option<&Cell<N>> {
        self.cells.get(j.wrapping_sub(self.first_column))
    }

    /// Returns `ln` of the weight of entering the final state from the row's last cell. For the last row,
    /// that is the weight of the whole pair.
    pub fn ln_final_weight(&self, hmm: &Hmm) -> f64 {
        let cell = self.cells.last().expect("a row has at least one cell");
        scaled::ln(cell.entering[hmm.start_or_final_state()], cell.scale)
    }
}

/// The rows that the next row can depend on, newest first. They are shared, so a checkpoint is cheap.
pub(crate) type RecentRows<const N: usize> = [Option<Rc<Row<N>>>; MAX_LENGTH];

fn newest<const N: usize>(rows: &RecentRows<N>) -> &Row<N> {
    rows[0].as_deref().expect("at least one row has been filled")
}

/// Computes the rows of one pair. With `VITERBI` a cell holds the maximum over paths, and otherwise the sum.
pub(crate) struct Lattice<'a, const N: usize, const VITERBI: bool> {
    hmm: &'a Hmm,
    truth: &'a [Symbol],
    observed: &'a Observed<'a>,
    /// For each row, the columns to fill. `None` means all of them.
    band: Option<&'a [Range<usize>]>,
    /// For each state in turn, the weight of its emission that ends in each column of the current row.
    emission_weights: Vec<f64>,
}

impl<'a, const N: usize, const VITERBI: bool> Lattice<'a, N, VITERBI> {
    pub fn new(
        hmm: &'a Hmm,
        truth: &'a [Symbol],
        observed: &'a Observed,
        band: Option<&'a [Range<usize>]>,
    ) -> Self {
        Self { hmm, truth, observed, band, emission_weights: Vec::new() }
    }

    /// Computes row `i` into `row`, from the rows `above` it.
    #[inline(always)]
    fn fill_row(&mut self, i: usize, above: &RecentRows<N>, row: &mut Row<N>) {
        let Self { hmm, truth, observed, .. } = *self;
        let columns = self.band.map_or(0..observed.grams.len(), |band| band[i].clone());
        let row_len = columns.len();
        let boundary = hmm.start_or_final_state();
        let empty_row = Row::default();
        self.emission_weights.clear();
        self.emission_weights.resize(boundary * row_len, 0.0);
        // For each state, the row in which its emission starts, or `None` for the current row, and the
        // number of columns that the emission spans.
        let mut sources = [(None, 0); N];
        let weights_by_state = self.emission_weights.chunks_exact_mut(row_len);
        for ((emissions, weights), source) in
            hmm.states.iter().zip(weights_by_state).zip(&mut sources)
        {
            let (truth_len, observed_len) = emissions.state.lengths();
            let source_row =
                truth_len.checked_sub(1).map(|up| above[up].as_deref().unwrap_or(&empty_row));
            *source = (source_row, observed_len);
            let first_end = columns.start.max(observed_len);
            if truth_len <= i && first_end < columns.end {
                let out = &mut weights[first_end - columns.start..];
                emissions.fill_weights(
                    &truth[i - truth_len..i],
                    observed,
                    first_end..columns.end,
                    out,
                );
            }
        }

        row.first_column = columns.start;
        row.cells.clear();
        row.cells.reserve(row_len);
        let mut scale = 0;
        for (offset, j) in columns.enumerate() {
            let mut leaving = [0.0; N];
            let mut scales = [scale; N];
            for (state, &(source_row, observed_len)) in sources[..boundary].iter().enumerate() {
                if let Some(cell) = source_row.unwrap_or(row).get(j.wrapping_sub(observed_len)) {
                    leaving[state] =
                        cell.entering[state] * self.emission_weights[state * row_len + offset];
                    scales[state] = cell.scale;
                }
            }
            // Every path leaves the start state in the first cell.
            leaving[boundary] = f64::from(i + j == 0);
            Scaled { values: leaving, scale } =
                Scaled::with_common_scale(leaving, &scales[..boundary]);
            let entering = if VITERBI {
                hmm.viterbi_transition(&leaving)
            } else {
                hmm.forward_transition(&leaving)
            };
            row.cells.push(Cell { leaving, entering, scale });
        }
    }

    /// Computes row `i` and makes it the newest of `rows`. The row that drops out is left in `spare`, so that
    /// the next call can reuse its memory, unless a checkpoint still refers to it.
    fn advance(&mut self, rows: &mut RecentRows<N>, i: usize, spare: &mut Option<Rc<Row<N>>>) {
        let mut row = spare.take().unwrap_or_default();
        let cells = Rc::make_mut(&mut row);
        // The compiler vectorises the loops for the processor. That does not change their rounding.
        dispatch!(simd::level(), _simd => self.fill_row(i, rows, cells));
        let needed = &mut rows[..self.hmm.max_truth_len.max(1)];
        needed.rotate_right(1);
        *spare = needed[0].replace(row).filter(|oldest| Rc::strong_count(oldest) == 1);
    }

    /// Calls `visit(row, i)` for each row from the last to the first. Rows that are too large to keep
    /// are recomputed from checkpoints.
    pub fn visit_rows_in_reverse(mut self, mut visit: impl FnMut(&Row<N>, usize)) {
        let max_row_len = match self.band {
            Some(band) => band.iter().map(Range::len).max().unwrap_or(0),
            None => self.observed.grams.len(),
        };
        let checkpoint_bytes = max_row_len * size_of::<Cell<N>>() * self.hmm.max_truth_len.max(1);
        let last_row = self.truth.len();
        let mut next = |above: &RecentRows<N>, i| {
            let mut rows = above.clone();
            self.advance(&mut rows, i, &mut None);
            rows
        };
        let first = next(&RecentRows::default(), 0);
        rewind(first, last_row, checkpoint_bytes, next, |rows, i| visit(newest(rows), i));
    }
}

/// Returns what [`ln_weight`] does, or `-∞` as soon as `gives_up(rows, i)` is true after some row `i`.
#[inline]
pub(crate) fn ln_weight_unless<const N: usize>(
    hmm: &Hmm,
    truth: &[Symbol],
    observed: &Observed,
    viterbi: bool,
    gives_up: impl Fn(&RecentRows<N>, usize) -> bool,
) -> f64 {
    fn run<const N: usize, const VITERBI: bool>(
        mut lattice: Lattice<N, VITERBI>,
        gives_up: impl Fn(&RecentRows<N>, usize) -> bool,
    ) -> f64 {
        let mut rows = RecentRows::default();
        let mut spare = None;
        for i in 0..=lattice.truth.len() {
            lattice.advance(&mut rows, i, &mut spare);
            if gives_up(&rows, i) {
                return f64::NEG_INFINITY;
            }
        }
        newest(&rows).ln_final_weight(lattice.hmm)
    }
    if viterbi {
        run(Lattice::<N, true>::new(hmm, truth, observed, None), gives_up)
    } else {
        run(Lattice::<N, false>::new(hmm, truth, observed, None), gives_up)
    }
}

/// Returns `ln W(x, y)`. With `viterbi`, returns `ln` of the best path's weight instead.
pub(crate) fn ln_weight(hmm: &Hmm, truth: &[Symbol], observed: &Observed, viterbi: bool) -> f64 {
    fn run<const N: usize>(hmm: &Hmm, truth: &[Symbol], observed: &Observed, viterbi: bool) -> f64 {
        ln_weight_unless::<N>(hmm, truth, observed, viterbi, |_, _| false)
    }
    dispatch_width!(hmm, run(hmm, truth, observed, viterbi))
}

/// Returns the states of the best path in order, without the start and final states. Returns `None` if no
/// path emits the pair.
pub(crate) fn best_path(hmm: &Hmm, truth: &[Symbol], observed: &Observed) -> Option<Vec<usize>> {
    fn run<const N: usize>(hmm: &Hmm, truth: &[Symbol], observed: &Observed) -> Option<Vec<usize>> {
        let boundary = hmm.start_or_final_state();
        let mut reversed_path = Vec::new();
        // The traceback's current cell, and the state that the path enters from it.
        let mut cursor = Some((truth.len(), observed.symbols.len(), boundary));
        Lattice::<N, true>::new(hmm, truth, observed, None).visit_rows_in_reverse(
            |row, row_index| {
                // The traceback ends in the first cell. Two empty texts start there, and still need one step
                // to check that the start state leads to the final state.
                while let Some((i, j, next)) = cursor
                    .filter(|&(i, j, _)| i == row_index && (i + j > 0 || reversed_path.is_empty()))
                {
                    let cell = &row.cells[j];
                    // This repeats the forward pass's multiplication, so the comparison is exact.
                    let attains_maximum = |&state: &usize| {
                        cell.leaving[state] * hmm.transitions[[state, next]] == cell.entering[next]
                    };
                    cursor = None;
                    if cell.entering[next] > 0.0
                        && let Some(state) = (0..=boundary).find(attains_maximum)
                    {
                        reversed_path.push(state);
                        let (truth_len, observed_len) = hmm
                            .states
                            .get(state)
                            .map_or((0, 0), |emissions| emissions.state.lengths());
                        cursor = Some((i - truth_len, j - observed_len, state));
                    }
                }
            },
        );
        cursor.map(|_| reversed_path.into_iter().rev().filter(|&state| state != boundary).collect())
    }
    dispatch_width!(hmm, run(hmm, truth, observed))
}
