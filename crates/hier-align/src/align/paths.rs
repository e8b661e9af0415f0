//! The table of the exact search, in which each cell holds a Pareto set of partial alignments.
//!
//! Cell `(i, j)` stands for the first `i` truth tokens and the first `j` observed tokens. Keeping only
//! the cheapest path to a cell would be wrong: a costlier path may have started its current sentence
//! group later, and so may continue where the cheapest would exceed the limit on sentences.

use std::ops::Range;

use super::group::{GroupSpan, Objective};

/// The index of a path in a [`PathTable`].
pub(super) type PathId = u32;

/// Marks the end of a linked list of paths.
const NO_PATH: PathId = PathId::MAX;

/// A partial alignment, stored as its last token group and a back pointer.
#[derive(Clone, Copy)]
pub(super) struct Path {
    pub objective: Objective,
    /// The numbers of truth and observed sentences that precede the current sentence group.
    pub completed_sentences: [u32; 2],
    /// The path that this one extends.
    pub predecessor: PathId,
    /// The numbers of truth and observed tokens in the last token group.
    pub last_group: [u8; 2],
    /// The next path in the same cell. [`PathTable::insert`] sets it.
    pub next_in_cell: PathId,
}

impl Path {
    /// Returns the alignment of no tokens.
    pub fn empty() -> Self {
        Self {
            objective: Objective::default(),
            completed_sentences: [0; 2],
            predecessor: NO_PATH,
            last_group: [0; 2],
            next_in_cell: NO_PATH,
        }
    }

    /// Returns `true` if every continuation of `other` is also allowed after `self`, and gives an
    /// objective that is no worse. Both paths must end in the same cell.
    fn dominates(&self, other: &Self) -> bool {
        self.objective <= other.objective
            && self.completed_sentences[0] >= other.completed_sentences[0]
            && self.completed_sentences[1] >= other.completed_sentences[1]
    }
}

/// The cells `(i, j)` for one `i`.
#[derive(Clone)]
struct Row {
    /// The head of each cell's linked list of paths.
    heads: Vec<PathId>,
    /// A range of columns that contains all non-empty cells.
    occupied: Range<usize>,
}

/// The paths of one pass of the search.
pub(super) struct PathTable {
    /// Every path that was inserted, including those of finished rows, which the traceback needs.
    paths: Vec<Path>,
    /// A ring buffer of the current row and the rows that one token group can reach from it.
    rows: Vec<Row>,
}

impl PathTable {
    /// Creates a table for token groups of up to `max_truth_tokens` truth tokens.
    pub fn new(max_truth_tokens: usize, columns: usize) -> Self {
        let row = Row { heads: vec![NO_PATH; columns], occupied: 0..0 };
        Self { paths: Vec::with_capacity(2 * columns), rows: vec![row; max_truth_tokens + 1] }
    }

    /// Starts a pass, with the empty path in cell `(0, 0)`. All cells must have been taken.
    pub fn restart(&mut self) {
        self.paths.clear();
        self.insert((0, 0), Path::empty());
    }

    /// Returns the memory that the paths occupy.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.paths[..])
    }

    /// Adds `path` to a cell unless a path there dominates it, and unlinks the paths that it dominates.
    pub fn insert(&mut self, (i, j): (usize, usize), path: Path) {
        let slot = self.slot_of_row(i);
        let Row { heads, occupied } = &mut self.rows[slot];
        let mut previous = NO_PATH;
        let mut current = heads[j];
        while let Some(&other) = self.paths.get(current as usize) {
            if other.dominates(&path) {
                return;
            } else if !path.dominates(&other) {
                previous = current;
            } else if previous == NO_PATH {
                heads[j] = other.next_in_cell;
            } else {
                self.paths[previous as usize].next_in_cell = other.next_in_cell;
            }
            current = other.next_in_cell;
        }
        self.paths.push(Path { next_in_cell: heads[j], ..path });
        heads[j] = self.paths.len() as PathId - 1;
        *occupied = if occupied.start == occupied.end {
            j..j + 1
        } else {
            occupied.start.min(j)..occupied.end.max(j + 1)
        };
    }

    /// Returns the index of row `i` in the ring buffer.
    #[inline]
    pub fn slot_of_row(&self, i: usize) -> usize {
        i % self.rows.len()
    }

    /// Empties the leftmost remaining cell of the row in `slot`, and returns its column. Its paths,
    /// of which there may be none, replace the contents of `cell`, best first.
    #[inline]
    pub fn take_next_cell(&mut self, slot: usize, cell: &mut Vec<(PathId, Path)>) -> Option<usize> {
        let j = self.rows[slot].occupied.next()?;
        let head = std::mem::replace(&mut self.rows[slot].heads[j], NO_PATH);
        let with_id = |id: PathId| Some((id, *self.paths.get(id as usize)?));
        cell.clear();
        cell.extend(std::iter::successors(with_id(head), |(_, path)| with_id(path.next_in_cell)));
        cell.sort_unstable_by_key(|(_, path)| path.objective);
        Some(j)
    }

    /// Follows the back pointers from `last`, and returns its token groups in document order.
    pub fn trace_back(&self, last: Path) -> Vec<GroupSpan> {
        let mut spans = Vec::new();
        let mut path = last;
        while let Some(&predecessor) = self.paths.get(path.predecessor as usize) {
            spans.push(GroupSpan {
                truth_tokens: path.last_group[0].into(),
                observed_tokens: path.last_group[1].into(),
                cost: path.objective.cost - predecessor.objective.cost,
            });
            path = predecessor;
        }
        spans.reverse();
        spans
    }
}
