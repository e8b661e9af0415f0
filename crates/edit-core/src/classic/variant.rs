//! The enumeration of the unit-cost distances.

/// A distance that counts edits. The variants are also exported under their own names.
///
/// [`levenshtein`](crate::levenshtein) and the other free functions return the plain count. As a
/// [`Metric`](crate::Metric), each variant also has cutoffs, scripts, dictionaries and matrices, and
/// through [`Find`](crate::Find) it searches a text.
///
/// ```
/// use edit_core::{Damerau, Levenshtein, Metric, Osa, Unit};
///
/// assert_eq!(Levenshtein.distance_within("kitten", "sitting", 2.0), None);
/// assert_eq!(Osa.distance("ca", "abc"), Some(3.0));
/// assert_eq!(Damerau.distance("ca", "abc"), Some(2.0));
/// assert_eq!(Levenshtein.by(Unit::Word).distance("to be or not", "to he or"), Some(2.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Classic {
    /// Insertions, deletions and substitutions.
    #[default]
    Levenshtein,
    /// Optimal string alignment: Levenshtein's edits, and transpositions of two adjacent symbols that
    /// are not edited again.
    Osa,
    /// Full Damerau–Levenshtein: swapped symbols may have insertions or deletions between them.
    Damerau,
    /// Insertions and deletions.
    Indel,
    /// The length of the longer text minus that of a longest common subsequence. In a script, the
    /// matches are that subsequence, and unmatched symbols of the shorter text cost nothing.
    Lcs,
    /// Substitutions only. The distance between texts of different lengths is undefined.
    Hamming,
}

impl Classic {
    /// Returns the greatest possible distance between texts of `n` and `m` symbols. It is at least 1,
    /// so that it can be a divisor.
    #[inline]
    pub(super) fn max_distance(self, n: usize, m: usize) -> usize {
        if self == Self::Indel { n + m } else { n.max(m) }.max(1)
    }
}
