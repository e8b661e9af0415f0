//! One column of the lattice for a whole word of rows: Myers (1999) for Levenshtein, Hyyrö (2003)
//! for transpositions, and Hyyrö (2004) for the longest common subsequence.
//!
//! Neighbouring cells differ by -1, 0 or 1, so a column is two bits a row.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not};

/// Which recurrence to run, as a const parameter.
pub(super) type Rule = u8;
pub(super) const LEVENSHTEIN: Rule = 0;
pub(super) const OSA: Rule = 1;
pub(super) const INDEL: Rule = 2;

/// A bit for each row: an integer, or a vector of them.
pub(super) trait Word:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// Addition that wraps.
    fn plus(self, other: Self) -> Self;

    /// Moves each bit to the next row, and takes the lowest bit of `first` for the first.
    #[inline(always)]
    fn next_row(self, first: Self) -> Self {
        self.plus(self) | first
    }
}

/// A [`Word`] for one pair.
pub(super) trait Integer: Word + From<bool> {
    /// How many of the first `rows` bits are set. That is from one row to all of them.
    fn count(self, rows: usize) -> usize;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Word for $integer {
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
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

/// A vector whose lanes are words that have nothing to do with each other.
#[derive(Clone, Copy)]
pub(super) struct Lanes<V>(pub V);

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
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// The latest column.
#[derive(Clone, Copy, Debug)]
pub(super) struct Column<W> {
    /// The rows whose cell is one more than the cell above.
    pub more: W,
    /// The rows whose cell is one less.
    pub less: W,
    /// For transpositions: the rows whose cell equals its diagonal neighbour, and those that matched.
    level: W,
    matched: W,
}

/// How a column differs from the one before.
#[derive(Clone, Copy, Debug)]
pub(super) struct Across<W> {
    /// The rows whose cell is one more than the cell to its left.
    pub more: W,
    /// The rows whose cell is one less.
    pub less: W,
    /// The rows that can be the upper one of a transposition.
    pub swap: W,
}

impl<W: Word> Across<W> {
    /// The lattice's top edge, where each column is one more insertion.
    #[inline(always)]
    pub fn edge(zero: W, one: W) -> Self {
        Self { more: one, less: zero, swap: zero }
    }

    #[inline(always)]
    pub fn map(self, map: impl Fn(W) -> W) -> Self {
        Self { more: map(self.more), less: map(self.less), swap: map(self.swap) }
    }
}

impl<W: Word> Column<W> {
    /// The lattice's left edge, where each row is one more deletion.
    #[inline(always)]
    pub fn edge(zero: W) -> Self {
        Self { more: !zero, less: zero, level: !zero, matched: zero }
    }

    /// Moves to the next column, whose symbol is that of the `matched` rows. `above` is the row
    /// above this word, in its lowest bit.
    #[inline(always)]
    pub fn step<const RULE: Rule>(&mut self, matched: W, above: Across<W>) -> Across<W> {
        let Self { more, less, .. } = *self;
        if RULE == INDEL {
            let taken = more & matched;
            let sum = more.plus(taken).plus(above.less);
            let carried = taken | (more & !sum);
            self.more = sum | (more & !matched);
            self.less = !self.more;
            return Across { more: !carried, less: carried, ..above };
        }
        let free = matched | above.less;
        let mut level = ((free & more).plus(more) ^ more) | free | less;
        let mut swap = above.swap;
        if RULE == OSA {
            swap = !self.level & matched;
            level = level | (swap.next_row(above.swap) & self.matched);
            (self.level, self.matched) = (level, matched);
        }
        let across = Across { more: less | !(level | more), less: level & more, swap };
        let (more, less) = (across.more.next_row(above.more), across.less.next_row(above.less));
        (self.more, self.less) = (less | !(level | more), more & level);
        across
    }
}
