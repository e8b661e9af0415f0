//! Which counts a lattice must keep, and how far.
//!
//! The paper keeps `(i, e, s, t)`. A cell `(r, q)` with `i` and `t` says the same, and a count needs
//! keeping only as far as a limit can tell its values apart. The longer text is the rows. Then the
//! rarer kind of gap, here called *the* gaps, is the one that moves along a row, and the one kept.

use crate::{Constraints, CountSet, Counted};

/// One count that a lattice keeps, from 0 to `top`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Axis {
    pub top: usize,
    /// Whether `top` stands for that or more. If not, a script that passes it is dropped.
    pub open: bool,
}

impl Axis {
    /// For the counts `allowed`, where other limits rule out any above `most`.
    fn new(allowed: &CountSet, most: usize, exact: bool) -> Self {
        match allowed.last_run() {
            (first, last) if last >= most && !exact && first < most => {
                Self { top: first, open: true }
            }
            (_, last) => Self { top: last.min(most), open: false },
        }
    }

    pub fn len(self) -> usize {
        self.top + 1
    }

    /// The counts from which one more edit leads to `count`.
    pub fn before(self, count: usize) -> impl Iterator<Item = usize> {
        count.checked_sub(1).into_iter().chain((self.open && count == self.top).then_some(count))
    }
}

/// Gaps, substitutions and transpositions so far.
pub(crate) type State = [usize; 3];

/// The work for one pair of lengths.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// Whether the observed text is the rows.
    pub flipped: bool,
    pub rows: usize,
    pub columns: usize,
    pub gaps: Axis,
    pub changes: Axis,
    pub swaps: Axis,
    /// No script that is allowed has more gaps.
    pub most_gaps: usize,
    /// The result of `Constraints::fit`.
    pub limits: Constraints,
    /// Whether aligned pairs are limited, which ties the gaps to the transpositions.
    tied: bool,
}

impl Plan {
    /// With `exact`, no axis of gaps or transpositions is open.
    pub fn new(limits: Constraints, n: usize, m: usize, exact: bool) -> Self {
        let (flipped, rows, columns) = (m > n, n.max(m), n.min(m));
        let gaps = limits.allowed(if flipped { Counted::Deletion } else { Counted::Insertion });
        let [swaps, pairs, changes] =
            [Counted::Transposition, Counted::AlignedPair, Counted::Substitution]
                .map(|op| limits.allowed(op));
        let tied = !pairs.covers(0, columns - gaps.least() - 2 * swaps.least());
        // Where pairs are limited, their least count leaves less room for the others.
        let room = columns - pairs.least();
        let most_gaps = gaps.most().min(room.saturating_sub(2 * swaps.least()));
        Self {
            gaps: Axis::new(gaps, room.saturating_sub(2 * swaps.least()), exact || tied),
            changes: Axis::new(changes, pairs.most().max(1), false),
            swaps: Axis::new(swaps, room.saturating_sub(gaps.least()) / 2, exact || tied),
            flipped,
            rows,
            columns,
            most_gaps,
            limits,
            tied,
        }
    }

    pub fn states(&self) -> usize {
        self.gaps.len().saturating_mul(self.changes.len()).saturating_mul(self.swaps.len())
    }

    /// Where a state is among all.
    #[inline(always)]
    pub fn place(&self, [gaps, changes, swaps]: State) -> usize {
        (gaps * self.changes.len() + changes) * self.swaps.len() + swaps
    }

    pub fn allowed_gaps(&self) -> &CountSet {
        self.limits.allowed(if self.flipped { Counted::Deletion } else { Counted::Insertion })
    }

    /// The states that a whole script may end in.
    pub fn ends(&self) -> impl Iterator<Item = State> {
        let counts = |operation, axis: Axis| {
            self.limits.allowed(operation).iter().take_while(move |&count| count <= axis.top)
        };
        let gaps = self.allowed_gaps().iter().take_while(|&gaps| gaps <= self.gaps.top);
        let both = gaps.flat_map(move |gaps| {
            counts(Counted::Transposition, self.swaps).map(move |swaps| (gaps, swaps))
        });
        let paired = both.filter(|&(gaps, swaps)| {
            let pairs = self.columns.checked_sub(gaps + 2 * swaps);
            !self.tied
                || pairs.is_some_and(|s| self.limits.allowed(Counted::AlignedPair).contains(s))
        });
        paired.flat_map(move |(gaps, swaps)| {
            counts(Counted::Substitution, self.changes).map(move |changes| [gaps, changes, swaps])
        })
    }
}
