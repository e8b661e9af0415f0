//! The working kernel: a plane of the lattice for each state of a `Plan`, a row at a time.
//!
//! A gap along the row comes from another plane, so a row's cells do not wait for each other, and
//! eight are filled at once. Rows are stored by diagonal, and hold only the diagonals that the
//! allowed number of gaps can reach. A cell is an earlier one plus one edit, as in `reference`.

use std::ops::Range;
use std::rc::Rc;

use edit_core::engine::{ROUNDING_MARGIN, Traceback, rewind, rewind_bytes, simd};
use edit_core::{EditKind, Script};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use crate::Counted;
use crate::pair::Pair;
use crate::plan::{Plan, State};

const LANES: usize = 8;
const FAR: f64 = f64::INFINITY;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Cells([f64; LANES]);

/// For each run of eight diagonals, every state. The first and last runs stay infinite.
#[derive(Clone)]
pub(crate) struct Row(Vec<Cells>);

/// The cost of the edits that end in a run of cells.
struct Edits {
    along: Cells,
    /// Pairs that leave the count of substitutions as it is, and those that add to it.
    kept: Cells,
    changed: Cells,
    swapped: Cells,
}

pub(crate) struct Lattice<'a> {
    pair: &'a Pair<'a>,
    plan: &'a Plan,
    level: Level,
}

impl Plan {
    /// The diagonal of the first cell, counted from that of the most gaps down.
    fn origin(&self) -> usize {
        self.rows - self.columns + self.most_gaps
    }

    fn runs(&self) -> usize {
        (self.origin() + self.most_gaps) / LANES + 1
    }

    fn row_bytes(&self) -> usize {
        self.states().saturating_mul((self.runs() + 2) * size_of::<Cells>())
    }

    /// The memory that a distance takes, or a script.
    pub fn bytes(&self, script: bool) -> usize {
        let distance = self.row_bytes().saturating_mul(3);
        if script { rewind_bytes(self.rows, distance).saturating_add(distance) } else { distance }
    }
}

impl<'a> Lattice<'a> {
    pub fn new(pair: &'a Pair<'a>, plan: &'a Plan) -> Self {
        Self { pair, plan, level: simd::level() }
    }

    /// `(truth, observed)` from `(row, column)`.
    #[inline(always)]
    fn orient<T>(&self, row: T, column: T) -> (T, T) {
        if self.plan.flipped { (column, row) } else { (row, column) }
    }

    /// The gap that ends in row or column `at` of the truth, or of the observed text.
    #[inline(always)]
    fn gap(&self, of_truth: bool, at: usize) -> f64 {
        let Pair { costs, truth, observed, .. } = self.pair;
        if of_truth { costs.delete(truth[at - 1]) } else { costs.insert(observed[at - 1]) }
    }

    fn blank(&self) -> Row {
        Row(vec![Cells([FAR; LANES]); (self.plan.runs() + 2) * self.plan.states()])
    }

    /// The cell in column `q` of row `r`.
    pub fn cell(&self, row: &Row, (r, q): (usize, usize), state: State) -> f64 {
        let diagonal =
            (q + self.plan.origin()).checked_sub(r).filter(|&k| k / LANES < self.plan.runs());
        let place = |k: usize| (k / LANES + 1) * self.plan.states() + self.plan.place(state);
        diagonal.map_or(FAR, |k| row.0[place(k)].0[k % LANES])
    }

    #[inline(always)]
    fn edits(&self, r: usize, diagonals: Range<usize>) -> Edits {
        let (plan, far) = (self.plan, Cells([FAR; LANES]));
        let mut edits = Edits { along: far, kept: far, changed: far, swapped: far };
        let counts_changes = plan.changes.top > 0 || !plan.changes.open;
        for k in diagonals {
            let (q, lane) = (k + r - plan.origin(), k % LANES);
            let (i, j) = self.orient(r, q);
            if q > 0 {
                edits.along.0[lane] = self.gap(plan.flipped, q);
            }
            if i.min(j) > 0 {
                let changed = counts_changes && self.pair.truth[i - 1] != self.pair.observed[j - 1];
                let cells = if changed { &mut edits.changed } else { &mut edits.kept };
                cells.0[lane] = self.pair.substitute(i - 1, j - 1);
            }
            if i.min(j) > 1 {
                edits.swapped.0[lane] = self.pair.transpose(i - 2, j - 2);
            }
        }
        edits
    }

    /// Fills row `r`, and returns the least that a script through it can cost, where each gap down
    /// costs at least `cheapest`.
    ///
    /// Cells from which the limits cannot be met are skipped, and may keep what an earlier row left
    /// there. Nothing that can meet them is computed from those.
    #[inline(always)]
    fn fill<S: Simd>(
        &self,
        simd: S,
        r: usize,
        [earlier, above]: [&Row; 2],
        row: &mut Row,
        cheapest: f64,
    ) -> f64 {
        let Plan { gaps, changes, swaps, columns, most_gaps, .. } = *self.plan;
        let (origin, states) = (self.plan.origin(), self.plan.states());
        let load = |cells: &Cells| f64x8::load_array_ref(simd, &cells.0);
        let down = if r == 0 { FAR } else { self.gap(!self.plan.flipped, r) };
        let fewest_swaps = self.plan.limits.allowed(Counted::Transposition).least();
        let (first, last) =
            (origin.saturating_sub(r), (columns + origin - r).min(origin + most_gaps));
        let mut lowest = f64x8::splat(simd, FAR);
        for run in first / LANES..=last / LANES {
            let (low, high) = (first.max(run * LANES), last.min(run * LANES + LANES - 1));
            let Edits { along, kept, changed, swapped } = self.edits(r, low..high + 1);
            let [along_cells, kept, changed, swapped] =
                [&along, &kept, &changed, &swapped].map(load);
            let (leftmost, rightmost) = (low + r - origin, high + r - origin);
            let swap_counts = fewest_swaps.saturating_sub((columns - leftmost) / 2).min(swaps.top)
                ..swaps.top.min(rightmost.min(r) / 2) + 1;

            let (before, here) = row.0[run * states..][..2 * states].split_at_mut(states);
            let (above, above_next) = above.0[(run + 1) * states..][..2 * states].split_at(states);
            let earlier = &earlier.0[(run + 1) * states..][..states];
            let mut least = f64x8::splat(simd, FAR);
            for g in low.saturating_sub(origin).min(gaps.top)..=gaps.top.min(high).min(rightmost) {
                for c in 0..=changes.top.min(rightmost) {
                    for t in swap_counts.clone() {
                        let at = self.plan.place([g, c, t]);
                        let diagonal = load(&above[at]);
                        let mut best = (diagonal.slide::<1>(load(&above_next[at])) + down)
                            .min(diagonal + kept);
                        if c > 0 {
                            best = best.min(load(&above[at - swaps.len()]) + changed);
                        }
                        if changes.open && c == changes.top {
                            best = best.min(diagonal + changed);
                        }
                        if t > 0 {
                            best = best.min(load(&earlier[at - 1]) + swapped);
                        }
                        if swaps.open && t == swaps.top {
                            best = best.min(load(&earlier[at]) + swapped);
                        }
                        if g > 0 {
                            let fewer = at - changes.len() * swaps.len();
                            best = best.min(
                                load(&before[fewer]).slide::<7>(load(&here[fewer])) + along_cells,
                            );
                        }
                        here[at].0 = best.to_array();
                        if r == 0 && at == 0 && low == origin {
                            here[at].0[low % LANES] = 0.0;
                        }
                        if gaps.open && g == gaps.top {
                            let mut left = before[at].0[LANES - 1];
                            for (cell, gap) in here[at].0.iter_mut().zip(along.0) {
                                left = if left + gap < *cell { left + gap } else { *cell };
                                *cell = left;
                            }
                        }
                        least = least.min(best);
                    }
                }
            }
            let to_go =
                f64x8::from_fn(simd, |lane| (run * LANES + lane).saturating_sub(most_gaps) as f64);
            lowest = lowest.min(least + to_go * cheapest);
        }
        lowest.reduce_min()
    }

    /// The last row, unless every script is sure to cost more than `max_cost`.
    pub fn last_row(&self, max_cost: f64) -> Option<Row> {
        let (plan, mut rows) = (self.plan, [(); 3].map(|()| self.blank()));
        let cheapest = (1..=plan.rows).map(|r| self.gap(!plan.flipped, r)).fold(1e100, f64::min);
        let mut hopeless = 0;
        for r in 0..=plan.rows {
            rows.rotate_left(1);
            let [earlier, above, row] = &mut rows;
            let least = self.advance(r, [earlier, above], row, cheapest);
            // A transposition passes over one row. Row 0 is left out, as its first cell is set apart.
            hopeless =
                if r > 0 && least * (1.0 - ROUNDING_MARGIN) > max_cost { hopeless + 1 } else { 0 };
            if hopeless == 2 {
                return None;
            }
        }
        let [.., last] = rows;
        Some(last)
    }

    fn advance(&self, r: usize, rows: [&Row; 2], row: &mut Row, cheapest: f64) -> f64 {
        dispatch!(self.level, simd => self.fill(simd, r, rows, row, cheapest))
    }

    /// The cost of the whole scripts that end in `state`.
    pub fn total(&self, last: &Row, state: State) -> f64 {
        self.cell(last, (self.plan.rows, self.plan.columns), state) + self.pair.costs.end
    }

    /// The distance, or infinity once it is sure to be above `max_cost`.
    pub fn cost(&self, max_cost: f64) -> f64 {
        let cheapest =
            |last| self.plan.ends().map(|end| self.total(&last, end)).fold(FAR, f64::min);
        self.last_row(max_cost).map_or(FAR, cheapest)
    }

    /// The last edit of a cheapest path to a cell: the rows and columns that it takes, its cost, and
    /// the state before it. `rows` are that cell's and the two above.
    fn last_edit(
        &self,
        rows: &[Rc<Row>; 3],
        (r, q): (usize, usize),
        state: State,
    ) -> (usize, usize, f64, State) {
        let (plan, [g, c, t], (i, j)) = (self.plan, state, self.orient(r, q));
        let mut edits = Vec::new();
        if i.min(j) > 0 {
            let cost = self.pair.substitute(i - 1, j - 1);
            match self.pair.truth[i - 1] == self.pair.observed[j - 1] {
                true => edits.push((1, 1, cost, state)),
                false => edits.extend(plan.changes.before(c).map(|c| (1, 1, cost, [g, c, t]))),
            }
        }
        edits.extend((r > 0).then(|| (1, 0, self.gap(!plan.flipped, r), state)));
        if q > 0 {
            edits.extend(plan.gaps.before(g).map(|g| (0, 1, self.gap(plan.flipped, q), [g, c, t])));
        }
        if i.min(j) > 1 {
            let cost = self.pair.transpose(i - 2, j - 2);
            edits.extend(plan.swaps.before(t).map(|t| (2, 2, cost, [g, c, t])));
        }
        let here = self.cell(&rows[0], (r, q), state);
        let leads_here = |&(up, left, cost, before): &(usize, usize, f64, State)| {
            self.cell(&rows[up], (r - up, q - left), before) + cost == here
        };
        edits.into_iter().find(leads_here).expect("a finite cell comes from an earlier one")
    }

    /// A cheapest script, in symbol positions.
    pub fn script(&self) -> Option<Script> {
        let next = |[above, earlier, _]: &[Rc<Row>; 3], r| {
            let mut row = self.blank();
            self.advance(r, [earlier, above], &mut row, 0.0);
            [Rc::new(row), Rc::clone(above), Rc::clone(earlier)]
        };
        let (plan, blank) = (self.plan, Rc::new(self.blank()));
        let first = next(&[(); 3].map(|()| Rc::clone(&blank)), 0);
        let mut path = Traceback::new(self.pair.truth.len(), self.pair.observed.len());
        let mut end = None;
        rewind(first, plan.rows, plan.bytes(false), next, |rows, r| {
            if r == plan.rows {
                let ends = plan.ends().map(|end| (self.total(&rows[0], end), end));
                end = ends
                    .filter(|end| end.0 < FAR)
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .map(|end| end.1);
            }
            while let (Some(state), cell) = (&mut end, self.orient(path.i, path.j))
                && cell.0 == r
                && cell != (0, 0)
            {
                let (up, left, cost, before) = self.last_edit(rows, cell, *state);
                let (truth, observed) = self.orient(up, left);
                let kind = match (truth, observed) {
                    (0, _) => EditKind::Insert,
                    (_, 0) => EditKind::Delete,
                    (2, _) => EditKind::Transpose,
                    _ if self.pair.truth[path.i - 1] == self.pair.observed[path.j - 1] => {
                        EditKind::Match
                    }
                    _ => EditKind::Substitute,
                };
                path.step(kind, truth, observed, cost);
                *state = before;
            }
        });
        end.map(|_| path.finish(self.pair.costs.end))
    }
}
