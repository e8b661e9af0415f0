//! The expected counts of one pair.
//!
//! In place of backward weights, the probability 1 flows from the last cell to the first, and at
//! each cell divides among the ways in as the forward weights do. It needs no scaling, and a cell
//! that gets next to nothing can be passed over.

use std::collections::VecDeque;
use std::ops::Range;

use edit_core::{Levenshtein, Metric, Symbol};

use super::counts::Tally;
use crate::emissions::Observed;
use crate::gram::{self, Gram};
use crate::lattice::{Lattice, Row};
use crate::machine::Machine;

/// A pair with a side this short has all its cells filled.
const SHORT: usize = 20;

/// A corridor starts with so many columns on each side of a unit-cost script.
const FIRST_MARGIN: usize = 4;

/// It is widened if any cell at its side carries more of the probability than this.
const MOST_AT_SIDE: f64 = 1e-3;

/// What training may leave out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortcuts {
    pub corridor: bool,
    /// An emission less likely than this at its place is not counted.
    pub least: f64,
}

/// For each row, the columns of a unit-cost script.
fn script_columns(truth: &[Symbol], observed: &[Symbol]) -> Vec<Range<usize>> {
    let script = Metric::<str>::kernel(&Levenshtein)
        .align(truth, observed)
        .expect("gaps join any two texts");
    let mut rows = Vec::with_capacity(truth.len() + 1);
    rows.push(0..1);
    for edit in script.edits() {
        let end = edit.observed.end;
        rows.resize(edit.truth.end + 1, end..end);
        rows[edit.truth.end].end = end + 1;
    }
    rows
}

/// One pair's counts, kept apart until its corridor has proved wide enough.
#[derive(Default)]
pub(super) struct Flow<const N: usize> {
    /// By `[from][to]`, still to be multiplied by the transition.
    taken: Vec<[f64; N]>,
    emitted: Vec<(usize, Gram, Gram, f64)>,
    /// For the current row and those above it, the probability of entering each state at each column.
    arriving: VecDeque<Vec<[f64; N]>>,
    most_at_side: f64,
}

impl<const N: usize> Flow<N> {
    /// Adds the pair's counts to `tally` and returns `ln W(x, y)`, unless the pair is impossible.
    pub fn count(
        &mut self,
        machine: &Machine,
        (truth, observed, weight): (&[Symbol], &[Symbol], f64),
        shortcuts: Shortcuts,
        tally: &mut Tally,
    ) -> Option<f64> {
        let (text, m) = (Observed::new(observed), observed.len());
        let script = (shortcuts.corridor && truth.len().min(m) > SHORT)
            .then(|| script_columns(truth, observed));
        let mut margin = FIRST_MARGIN;
        let ln_weight = loop {
            let widened = |row: &Range<usize>| {
                row.start.saturating_sub(margin)..(m + 1).min(row.end + margin)
            };
            let corridor: Option<Vec<_>> = script
                .as_ref()
                .filter(|_| 2 * margin < m)
                .map(|rows| rows.iter().map(widened).collect());
            let ln_weight = self.run(machine, truth, &text, corridor.as_deref(), shortcuts.least);
            if corridor.is_none() || (ln_weight.is_finite() && self.most_at_side <= MOST_AT_SIDE) {
                break Some(ln_weight).filter(|ln| ln.is_finite())?;
            }
            margin *= 3;
        };
        for ((from, to), count) in tally.taken.indexed_iter_mut() {
            *count += weight * self.taken[from][to] * machine.transitions[[from, to]];
        }
        for &(state, from, to, count) in &self.emitted {
            *tally.states[state].emitted.entry((from, to)).or_default() += weight * count;
        }
        Some(ln_weight)
    }

    fn run(
        &mut self,
        machine: &Machine,
        truth: &[Symbol],
        text: &Observed,
        corridor: Option<&[Range<usize>]>,
        least: f64,
    ) -> f64 {
        let columns = |i: usize| corridor.map_or(0..text.grams.len(), |rows| rows[i].clone());
        let (n, mut ln_weight) = (truth.len(), 0.0);
        self.taken.clear();
        self.taken.resize(machine.edge() + 1, [0.0; N]);
        self.emitted.clear();
        self.most_at_side = 0.0;
        self.arriving.resize(machine.longest + 1, Vec::new());
        let blank = |cells: &mut Vec<[f64; N]>, i: Option<usize>| {
            cells.clear();
            cells.resize(i.map_or(0, |i| columns(i).len()), [0.0; N]);
        };
        self.arriving
            .iter_mut()
            .enumerate()
            .for_each(|(up, cells)| blank(cells, n.checked_sub(up)));

        Lattice::<N, false>::new(machine, truth, text, corridor).rewind(|row, i| {
            if i == n {
                ln_weight = Lattice::<N, false>::ln_weight(machine, row);
                self.arriving[0][row.cells.len() - 1][machine.edge()] =
                    f64::from(ln_weight.is_finite());
            }
            let starts =
                std::array::from_fn(|up| i.checked_sub(up).map_or(0, |i| columns(i).start));
            self.drain(
                machine,
                row,
                (gram::pack(&truth[i.saturating_sub(machine.longest)..i]), text),
                starts,
                least,
            );
            self.arriving.rotate_left(1);
            blank(&mut self.arriving[machine.longest], i.checked_sub(machine.longest + 1));
        });
        ln_weight
    }

    /// Passes on all that has arrived in `row`. `starts` has its first column, and those above.
    fn drain(
        &mut self,
        machine: &Machine,
        row: &Row<N>,
        (truth, text): (Gram, &Observed),
        starts: [usize; crate::MAX_LENGTH + 1],
        least: f64,
    ) {
        for (at, cell) in row.cells.iter().enumerate().rev() {
            let (j, arriving) = (row.start + at, self.arriving[0][at]);
            let all: f64 = arriving.iter().sum();
            if all <= least * 1e-3 {
                continue;
            } else if (at == 0 && j > 0) || (at + 1 == row.cells.len() && j < text.symbols.len()) {
                self.most_at_side = self.most_at_side.max(all);
            }
            let per_weight: [f64; N] =
                std::array::from_fn(|to| arriving[to] / cell.entering[to].max(f64::MIN_POSITIVE));
            for (taken, left) in self.taken.iter_mut().zip(cell.left) {
                taken.iter_mut().zip(per_weight).for_each(|(taken, share)| *taken += left * share);
            }
            let onward = machine.leave(&per_weight);
            for (state, emissions) in machine.states.iter().enumerate() {
                let (count, (up, left)) =
                    (cell.left[state] * onward[state], emissions.state.lengths());
                if let Some(source) = self.arriving[up].get_mut(j.wrapping_sub(left + starts[up])) {
                    source[state] = count;
                }
                if count > least {
                    self.emitted.push((
                        state,
                        truth & gram::mask(up),
                        text.grams[j] & gram::mask(left),
                        count,
                    ));
                }
            }
        }
    }
}
