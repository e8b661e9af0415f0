//! Chooses the algorithm for the unit-cost distance of one pair.

use super::strip::LongPair;
use super::variant::Classic;
use super::{damerau, single_word};
use crate::engine::myers::{INDEL, LEVENSHTEIN, OSA, Recurrence};
use crate::{Alphabet, Symbol, Text, Unit};

/// Returns the length of the common prefix, and both texts without their common prefix and suffix.
/// At unit costs some optimal script matches both affixes, so the distance is unchanged.
pub(super) fn trim_common_affixes<'a, T: PartialEq>(
    x: &'a [T],
    y: &'a [T],
) -> (usize, &'a [T], &'a [T]) {
    let prefix = x.iter().zip(y).take_while(|(a, b)| a == b).count();
    let (x, y) = (&x[prefix..], &y[prefix..]);
    let suffix = x.iter().rev().zip(y.iter().rev()).take_while(|(a, b)| a == b).count();
    (prefix, &x[..x.len() - suffix], &y[..y.len() - suffix])
}

/// Returns the distance under `RECURRENCE` if it is at most `limit`.
pub(super) fn myers_distance<const RECURRENCE: Recurrence>(
    x: &[Symbol],
    y: &[Symbol],
    limit: usize,
) -> Option<usize> {
    let (_, x, y) = trim_common_affixes(x, y);
    let (x, y) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    if y.len() - x.len() > limit {
        return None;
    }
    match single_word::distance::<RECURRENCE>(x.len(), x.iter().copied(), y.iter().copied()) {
        Some(distance) => (distance <= limit).then_some(distance),
        None => LongPair::<RECURRENCE>::new(x, y).distance(limit),
    }
}

/// Returns the full Damerau distance if it is at most `limit`.
///
/// The much faster OSA distance is computed first. A transposition with gaps inside costs at least 2,
/// and OSA can do the same with one more edit, so `damerau <= osa <= 1.5 * damerau`. That rejects
/// distant pairs, sets the width of the band, and proves the two equal when `osa <= 2`.
pub(super) fn damerau_distance(x: &[Symbol], y: &[Symbol], limit: usize) -> Option<usize> {
    let osa = myers_distance::<OSA>(x, y, limit.saturating_add(limit / 2))?;
    let (_, x, y) = trim_common_affixes(x, y);
    let distance = if osa <= 2 { osa } else { damerau::distance(x, y, osa.min(limit)) };
    (distance <= limit).then_some(distance)
}

/// Returns the distance in characters, or `None` if the string with fewer bytes has over 128 characters.
#[inline]
fn short_string_distance<const RECURRENCE: Recurrence>(x: &str, y: &str) -> Option<usize> {
    single_word::ascii_distance::<RECURRENCE>(x.as_bytes(), y.as_bytes()).or_else(|| {
        let (x, y) = if x.len() <= y.len() { (x, y) } else { (y, x) };
        let [rows, columns] = [x, y].map(|text| text.chars().map(u32::from));
        single_word::distance::<RECURRENCE>(x.chars().count(), rows, columns)
    })
}

/// Returns the greatest number of edits within `max_cost`, or `None` if that is negative or NaN.
#[inline]
pub(super) fn max_edits(max_cost: f64) -> Option<usize> {
    (max_cost >= 0.0).then_some(max_cost as usize)
}

impl Classic {
    /// Returns the distance between interned texts, if it is defined and at most `limit`.
    pub(crate) fn count_edits(self, x: &[Symbol], y: &[Symbol], limit: usize) -> Option<usize> {
        let length_difference = x.len().abs_diff(y.len());
        match self {
            Self::Levenshtein => myers_distance::<LEVENSHTEIN>(x, y, limit),
            Self::Osa => myers_distance::<OSA>(x, y, limit),
            Self::Damerau => damerau_distance(x, y, limit),
            Self::Indel => myers_distance::<INDEL>(x, y, limit),
            Self::Lcs => {
                // The LCS distance is half the sum of the indel distance and the length difference.
                let indel_limit = limit.saturating_mul(2).checked_sub(length_difference)?;
                Some((myers_distance::<INDEL>(x, y, indel_limit)? + length_difference) / 2)
            }
            Self::Hamming if length_difference > 0 => None,
            Self::Hamming => {
                Some(x.iter().zip(y).filter(|(a, b)| a != b).count()).filter(|&n| n <= limit)
            }
        }
    }

    /// Does what [`count_edits`](Self::count_edits) does, for texts that are not yet interned. Strings
    /// are compared by characters, and short ones without allocating.
    #[inline]
    pub(super) fn count_text_edits<S: Text + ?Sized>(
        self,
        x: &S,
        y: &S,
        limit: usize,
    ) -> Option<usize> {
        let fast_path = x.as_string().zip(y.as_string()).and_then(|(x, y)| match self {
            Self::Levenshtein => short_string_distance::<LEVENSHTEIN>(x, y),
            Self::Osa => short_string_distance::<OSA>(x, y),
            Self::Indel => short_string_distance::<INDEL>(x, y),
            _ => None,
        });
        match fast_path {
            Some(distance) => (distance <= limit).then_some(distance),
            None => self.intern_and_count_edits(x, y, limit),
        }
    }

    /// The slow path of [`count_text_edits`](Self::count_text_edits). A character's code point serves
    /// as its symbol, so only tokens need an alphabet.
    #[inline(never)]
    fn intern_and_count_edits<S: Text + ?Sized>(self, x: &S, y: &S, limit: usize) -> Option<usize> {
        let [x, y] = match x.as_string().zip(y.as_string()) {
            Some((x, y)) => [x, y].map(|text| match text.is_ascii() {
                true => text.bytes().map(Symbol::from).collect(),
                false => text.chars().map(Symbol::from).collect(),
            }),
            None => Alphabet::new(Unit::Char).encode([x, y]),
        };
        self.count_edits(&x, &y, limit)
    }
}
