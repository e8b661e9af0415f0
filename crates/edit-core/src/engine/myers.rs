//! The bit-parallel step that computes one column of a unit-cost edit distance matrix.
//!
//! **Method.** Myers (1999) for Levenshtein distance, in the notation of Hyyrö (2003), who also adds
//! transpositions (optimal string alignment). Indel distance uses the LCS recurrence of Hyyrö (2004).
//!
//! **Complexity.** A step takes a constant number of word operations, so an `m` × `n` matrix takes
//! `O(⌈m / w⌉ n)` for words of `w` bits.
//!
//! **Invariant.** Adjacent cells of the matrix differ by -1, 0 or +1. A column is therefore fixed by
//! its top cell and two bit vectors, which mark the rows where it rises and where it falls. Bit `i`
//! belongs to row `i + 1`, and carries run only towards higher bits, so unused high bits never
//! affect the rows in use.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not};

/// Which recurrence to run. It is an integer because const parameters cannot be enums.
pub type Recurrence = u8;
/// Insertions, deletions and substitutions.
pub const LEVENSHTEIN: Recurrence = 0;
/// Optimal string alignment: Levenshtein with transpositions of adjacent symbols.
pub const OSA: Recurrence = 1;
/// Insertions and deletions only.
pub const INDEL: Recurrence = 2;

/// A bit vector with one bit for each row: a machine word, or a SIMD vector of independent words.
pub trait Word:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// Adds, and discards the carry out of the highest bit.
    fn wrapping_add(self, other: Self) -> Self;

    /// Shifts every bit to the next row, and puts `carry`, which is 0 or 1, in the first row.
    #[inline(always)]
    fn shift_in(self, carry: Self) -> Self {
        self.wrapping_add(self) | carry
    }
}

/// A [`Word`] that is a single integer.
pub trait Integer: Word + From<bool> {
    /// Counts the set bits among the lowest `rows`, which must be from 1 to the word's width.
    fn count(self, rows: usize) -> usize;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Word for $integer {
            #[inline(always)]
            fn wrapping_add(self, other: Self) -> Self {
                <$integer>::wrapping_add(self, other)
            }
        }

        impl Integer for $integer {
            #[inline(always)]
            fn count(self, rows: usize) -> usize {
                (self << (Self::BITS as usize - rows)).count_ones() as usize
            }
        }
    )*};
}

integers!(u16, u64, u128);

/// A SIMD vector in which each lane is an independent [`Word`]: no carry crosses lanes.
#[derive(Clone, Copy)]
pub struct Lanes<V>(pub V);

macro_rules! lane_operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<V: $operator<Output = V>> $operator for Lanes<V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

lane_operators!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<V: Not<Output = V>> Not for Lanes<V> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl<V> Word for Lanes<V>
where
    V: Copy + Add<Output = V> + Not<Output = V>,
    V: BitAnd<Output = V> + BitOr<Output = V> + BitXor<Output = V>,
{
    #[inline(always)]
    fn wrapping_add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// One word of the current column, as vertical differences.
#[derive(Clone, Copy, Debug)]
pub struct Column<W> {
    /// Vertical positive: the rows whose cell is one more than the cell above.
    pub vp: W,
    /// Vertical negative: the rows whose cell is one less than the cell above.
    pub vn: W,
    /// Diagonal zero: the rows whose cell equals its upper-left neighbour. Kept only for [`OSA`].
    d0: W,
    /// The match mask of the current column. Kept only for [`OSA`].
    pm: W,
}

/// The horizontal differences between a column and the one before it.
#[derive(Clone, Copy, Debug)]
pub struct Horizontal<W> {
    /// Horizontal positive: the rows whose cell is one more than the cell to its left.
    pub hp: W,
    /// Horizontal negative: the rows whose cell is one less than the cell to its left.
    pub hn: W,
    /// The rows that can be the upper row of a transposition.
    pub tr: W,
}

impl<W: Word> Horizontal<W> {
    /// The carry from row 0 of the matrix, where each column adds one insertion.
    #[inline(always)]
    pub fn top_row(zero: W, one: W) -> Self {
        Self { hp: one, hn: zero, tr: zero }
    }

    /// Applies `map` to each of the three bit vectors.
    #[inline(always)]
    pub fn map(self, map: impl Fn(W) -> W) -> Self {
        Self { hp: map(self.hp), hn: map(self.hn), tr: map(self.tr) }
    }
}

impl<W: Word> Column<W> {
    /// Column 0 of the matrix, where each row adds one deletion.
    #[inline(always)]
    pub fn first(zero: W) -> Self {
        Self { vp: !zero, vn: zero, d0: !zero, pm: zero }
    }

    /// Advances to the next column, and returns the horizontal differences of this word's rows.
    ///
    /// The match mask `pm` marks the rows whose symbol equals the new column's symbol. `carry` holds,
    /// in its lowest bits, the horizontal differences of the row just above this word.
    #[inline(always)]
    pub fn step<const RECURRENCE: Recurrence>(
        &mut self,
        pm: W,
        carry: Horizontal<W>,
    ) -> Horizontal<W> {
        let Self { vp, vn, .. } = *self;
        if RECURRENCE == INDEL {
            // Without substitutions no difference is 0, so `vn` and `hp` are complements, and `hn`
            // is the carry out of each bit of the LCS recurrence's addition.
            let matches = vp & pm;
            let sum = vp.wrapping_add(matches).wrapping_add(carry.hn);
            let hn = matches | (vp & !sum);
            self.vp = sum | (vp & !pm);
            self.vn = !self.vp;
            return Horizontal { hp: !hn, hn, ..carry };
        }
        let x = pm | carry.hn;
        let mut d0 = ((x & vp).wrapping_add(vp) ^ vp) | x | vn;
        let mut tr = carry.tr;
        if RECURRENCE == OSA {
            tr = !self.d0 & pm;
            d0 = d0 | (tr.shift_in(carry.tr) & self.pm);
            self.d0 = d0;
            self.pm = pm;
        }
        let horizontal = Horizontal { hp: vn | !(d0 | vp), hn: d0 & vp, tr };
        let hp = horizontal.hp.shift_in(carry.hp);
        let hn = horizontal.hn.shift_in(carry.hn);
        self.vp = hn | !(d0 | hp);
        self.vn = hp & d0;
        horizontal
    }

    /// Does the [`LEVENSHTEIN`] step for a column of a single word, in Myers' own form. That has no `d0`, so
    /// each column waits for fewer operations of the last. It needs more registers, which slows vectors.
    #[inline(always)]
    pub(crate) fn step_single_word(&mut self, pm: W, zero: W, one: W) {
        let Self { vp, vn, .. } = *self;
        let sum = (pm & vp).wrapping_add(vp);
        let hp = (vn | !(sum | (vp | pm))).shift_in(one);
        let hn = ((pm & vp) | (vp & !sum)).shift_in(zero);
        let xv = pm | vn;
        self.vp = hn | !(xv | hp);
        self.vn = hp & xv;
    }
}
