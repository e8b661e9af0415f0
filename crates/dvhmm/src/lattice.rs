//! The forward pass for one pair, a row at a time: the paper's equations 7 and 8, summed over paths
//! or maximised.

use std::ops::Range;
use std::rc::Rc;

use edit_core::Symbol;
use edit_core::engine::rewind;

use crate::MAX_LENGTH;
use crate::emissions::Observed;
use crate::machine::{self, Machine, Scaled, by_width};

/// The paths that have emitted `i` truth symbols and `j` observed ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell<const N: usize> {
    /// By the state that they have just left, or the start.
    pub left: [f64; N],
    /// By the state that they are about to enter, or the end.
    pub entering: [f64; N],
    pub scale: i32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row<const N: usize> {
    pub start: usize,
    pub cells: Vec<Cell<N>>,
}

impl<const N: usize> Row<N> {
    #[inline(always)]
    pub fn get(&self, j: usize) -> Option<&Cell<N>> {
        self.cells.get(j.wrapping_sub(self.start))
    }
}

/// The latest rows, newest first.
pub(crate) type Front<const N: usize> = [Option<Rc<Row<N>>>; MAX_LENGTH];

/// One pair. With `BEST`, a cell holds its best path, and otherwise the sum of all.
pub(crate) struct Lattice<'a, const N: usize, const BEST: bool> {
    machine: &'a Machine,
    truth: &'a [Symbol],
    observed: &'a Observed<'a>,
    /// The columns of each row, unless all are filled.
    corridor: Option<&'a [Range<usize>]>,
    /// For each state, its emission into each column of the row.
    weights: Vec<f64>,
}

impl<'a, const N: usize, const BEST: bool> Lattice<'a, N, BEST> {
    pub fn new(
        machine: &'a Machine,
        truth: &'a [Symbol],
        observed: &'a Observed,
        corridor: Option<&'a [Range<usize>]>,
    ) -> Self {
        Self { machine, truth, observed, corridor, weights: Vec::new() }
    }

    fn fill(&mut self, i: usize, above: &Front<N>, row: &mut Row<N>) {
        let Self { machine, truth, observed, .. } = *self;
        let columns = self.corridor.map_or(0..observed.grams.len(), |rows| rows[i].clone());
        let (edge, width, none) = (machine.edge(), columns.len(), Row::default());
        self.weights.clear();
        self.weights.resize(edge * width, 0.0);
        // For each state, the row that it comes from unless that is this one, and how far left.
        let mut sources = [(None, 0); N];
        for ((emissions, weights), source) in
            machine.states.iter().zip(self.weights.chunks_exact_mut(width)).zip(&mut sources)
        {
            let (up, left) = emissions.state.lengths();
            *source = (up.checked_sub(1).map(|up| above[up].as_deref().unwrap_or(&none)), left);
            let first = columns.start.max(left);
            if up <= i && first < columns.end {
                emissions.weights(
                    &truth[i - up..i],
                    observed,
                    first..columns.end,
                    &mut weights[first - columns.start..],
                );
            }
        }

        row.start = columns.start;
        row.cells.clear();
        row.cells.reserve(width);
        let mut scale = 0;
        for (at, j) in columns.enumerate() {
            let (mut left, mut scales) = ([0.0; N], [scale; N]);
            for (state, &(source, back)) in sources[..edge].iter().enumerate() {
                if let Some(cell) = source.unwrap_or(row).get(j.wrapping_sub(back)) {
                    left[state] = cell.entering[state] * self.weights[state * width + at];
                    scales[state] = cell.scale;
                }
            }
            left[edge] = f64::from(i + j == 0);
            let gathered = Scaled::gather(left, &scales[..edge]);
            (left, scale) = (gathered.values, gathered.scale);
            let entering = if BEST { machine.enter_best(&left) } else { machine.enter(&left) };
            row.cells.push(Cell { left, entering, scale });
        }
    }

    fn advance(&mut self, front: &mut Front<N>, i: usize, spare: &mut Option<Rc<Row<N>>>) {
        let mut row = spare.take().unwrap_or_default();
        self.fill(i, front, Rc::make_mut(&mut row));
        let kept = &mut front[..self.machine.longest.max(1)];
        kept.rotate_right(1);
        *spare = kept[0].replace(row).filter(|oldest| Rc::strong_count(oldest) == 1);
    }

    /// `ln` of the pair's weight, from its last row.
    pub fn ln_weight(machine: &Machine, last: &Row<N>) -> f64 {
        let cell = last.cells.last().expect("a row has a cell");
        machine::ln(cell.entering[machine.edge()], cell.scale)
    }

    /// Shows `visit` each row and its number, from the last to the first, in bounded memory.
    pub fn rewind(mut self, mut visit: impl FnMut(&Row<N>, usize)) {
        let widths = self.corridor.map(|rows| rows.iter().map(Range::len).max().unwrap_or(0));
        let bytes = widths.unwrap_or(self.observed.grams.len()) * size_of::<Cell<N>>();
        let (last, bytes) = (self.truth.len(), bytes * self.machine.longest.max(1));
        let mut next = |above: &Front<N>, i| {
            let mut front = above.clone();
            self.advance(&mut front, i, &mut None);
            front
        };
        let first = next(&Front::default(), 0);
        rewind(first, last, bytes, next, |front, i| visit(newest(front), i));
    }
}

fn newest<const N: usize>(front: &Front<N>) -> &Row<N> {
    front[0].as_deref().expect("a row has been filled")
}

/// `ln W(x, y)`, or with `best`, `ln` of its greatest term.
pub(crate) fn ln_weight(
    machine: &Machine,
    truth: &[Symbol],
    observed: &Observed,
    best: bool,
) -> f64 {
    fn run<const N: usize, const BEST: bool>(
        machine: &Machine,
        truth: &[Symbol],
        observed: &Observed,
    ) -> f64 {
        let mut lattice = Lattice::<N, BEST>::new(machine, truth, observed, None);
        let (mut front, mut spare) = (Front::default(), None);
        (0..=truth.len()).for_each(|i| lattice.advance(&mut front, i, &mut spare));
        Lattice::<N, BEST>::ln_weight(machine, newest(&front))
    }
    fn either<const N: usize>(
        machine: &Machine,
        truth: &[Symbol],
        observed: &Observed,
        best: bool,
    ) -> f64 {
        if best {
            run::<N, true>(machine, truth, observed)
        } else {
            run::<N, false>(machine, truth, observed)
        }
    }
    by_width!(machine, either(machine, truth, observed, best))
}

/// The states of the best path, or `None` if there is no path.
pub(crate) fn best_path(
    machine: &Machine,
    truth: &[Symbol],
    observed: &Observed,
) -> Option<Vec<usize>> {
    fn run<const N: usize>(
        machine: &Machine,
        truth: &[Symbol],
        observed: &Observed,
    ) -> Option<Vec<usize>> {
        let (edge, mut path) = (machine.edge(), Vec::new());
        let mut place = Some((truth.len(), observed.symbols.len(), edge));
        Lattice::<N, true>::new(machine, truth, observed, None).rewind(|row, number| {
            while let Some((i, j, next)) =
                place.filter(|&(i, j, _)| i == number && (i + j > 0 || path.is_empty()))
            {
                let cell = &row.cells[j];
                let best = |&state: &usize| {
                    cell.left[state] * machine.transitions[[state, next]] == cell.entering[next]
                };
                place = (0..=edge).find(best).filter(|_| cell.entering[next] > 0.0).map(|state| {
                    path.push(state);
                    let (up, left) =
                        machine.states.get(state).map_or((0, 0), |s| s.state.lengths());
                    (i - up, j - left, state)
                });
            }
        });
        place.map(|_| path.into_iter().rev().filter(|&state| state != edge).collect())
    }
    by_width!(machine, run(machine, truth, observed))
}
