//! The Jaro and Jaro–Winkler similarities of one pair.
//!
//! **Method.** Jaro (1989) and Winkler (1990). From left to right, each symbol of `y` is matched with the
//! first equal and unmatched symbol of `x` that is at most the *window radius* away. Short texts find it
//! with bit masks. Long texts sort their positions by symbol, and merge the two lists.
//!
//! **Complexity.** `O(n + m)` word operations if both texts are ASCII and have at most 64 symbols, and
//! `O((n + m) log(n + m))` for long texts.
//!
//! **Invariant.** Only equal symbols compete for a match, and their matches never cross. So a merge of
//! each symbol's positions finds the same matches, whichever text leads.

use crate::{Alphabet, Symbol, Text};

/// The greatest number of symbols of a common prefix that earn Winkler's bonus.
pub(super) const MAX_PREFIX: usize = 4;

/// The share of the missing similarity that each symbol of the prefix adds.
pub(super) const PREFIX_WEIGHT: f64 = 0.1;

/// Winkler's bonus applies only above this Jaro similarity.
const BOOST_THRESHOLD: f64 = 0.7;

/// How the counts of a pair become its similarity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Formula {
    Jaro,
    JaroWinkler,
}

/// Returns Jaro's similarity of texts of `n` and `m` symbols. It has no branches, so that a loop over
/// lanes is vectorised.
#[inline(always)]
pub(super) fn jaro(n: f64, m: f64, matches: f64, transpositions: f64) -> f64 {
    let similarity = (matches / n + matches / m + (matches - transpositions) / matches) / 3.0;
    let without_matches = if n + m == 0.0 { 1.0 } else { 0.0 };
    if matches > 0.0 { similarity } else { without_matches }
}

/// Adds Winkler's bonus for `prefix` common symbols to Jaro's similarity.
#[inline(always)]
pub(super) fn boost(jaro: f64, prefix: f64) -> f64 {
    if jaro > BOOST_THRESHOLD { jaro + prefix * PREFIX_WEIGHT * (1.0 - jaro) } else { jaro }
}

impl Formula {
    /// Returns the similarity of two texts of bytes or interned symbols.
    pub fn similarity<T: Copy + Eq + Into<Symbol>>(self, x: &[T], y: &[T]) -> f64 {
        let radius = (x.len().max(y.len()) / 2).saturating_sub(1);
        let (matches, out_of_order) = if x.len().max(y.len()) > u64::BITS as usize {
            count_by_merging(x, y, radius)
        } else if x.iter().fold(0, |all, &symbol| all | symbol.into()) < 128 {
            let mut masks = [0_u64; 128];
            for (row, &symbol) in x.iter().enumerate() {
                masks[symbol.into() as usize % 128] |= 1 << row;
            }
            count_with_masks(x, y, radius, |b| masks.get(b.into() as usize).copied().unwrap_or(0))
        } else {
            let mask_of = |b| x.iter().rev().fold(0, |mask, &a| mask << 1 | u64::from(a == b));
            count_with_masks(x, y, radius, mask_of)
        };
        let jaro = jaro(x.len() as f64, y.len() as f64, matches as f64, (out_of_order / 2) as f64);
        if self == Self::Jaro {
            return jaro;
        }
        boost(jaro, x.iter().zip(y).take(MAX_PREFIX).take_while(|(a, b)| a == b).count() as f64)
    }

    /// Returns the similarity of two texts that are not yet interned.
    pub fn text_similarity<S: Text + ?Sized>(self, x: &S, y: &S) -> f64 {
        let [x, y] = match x.as_string().zip(y.as_string()) {
            Some((x, y)) if x.is_ascii() && y.is_ascii() => {
                return self.similarity(x.as_bytes(), y.as_bytes());
            }
            Some((x, y)) => [x, y].map(|text| text.chars().map(Symbol::from).collect()),
            None => Alphabet::default().encode([x, y]),
        };
        self.similarity(&x, &y)
    }
}

/// Returns the number of matches, and the number of places at which the two sequences of matched symbols
/// differ. Both texts have at most 64 symbols, and `mask_of` gives a symbol's positions in `x`.
#[inline(always)]
fn count_with_masks<T: Copy + Eq>(
    x: &[T],
    y: &[T],
    radius: usize,
    mask_of: impl Fn(T) -> u64,
) -> (usize, usize) {
    let (mut x_matched, mut y_matched) = (0_u64, 0_u64);
    let mut window = (2 << radius) - 1;
    for (j, &symbol) in y.iter().enumerate() {
        let free = mask_of(symbol) & window & !x_matched;
        x_matched |= free & free.wrapping_neg();
        y_matched |= u64::from(free != 0) << j;
        window = window << 1 | u64::from(j < radius);
    }
    let (mut matches, mut out_of_order) = (0, 0);
    while x_matched != 0 {
        let (i, j) = (x_matched.trailing_zeros(), y_matched.trailing_zeros());
        matches += 1;
        out_of_order += usize::from(x[i as usize] != y[j as usize]);
        x_matched &= x_matched - 1;
        y_matched &= y_matched - 1;
    }
    (matches, out_of_order)
}

/// Returns what [`count_with_masks`] does, for texts of any length.
fn count_by_merging<T: Copy + Eq + Into<Symbol>>(
    x: &[T],
    y: &[T],
    radius: usize,
) -> (usize, usize) {
    let [x_sorted, y_sorted] = [x, y].map(|text| {
        let mut sorted: Vec<(Symbol, usize)> = text.iter().map(|&s| s.into()).zip(0..).collect();
        sorted.sort_unstable();
        sorted
    });
    let (mut x_matched, mut y_matched) = (vec![None; x.len()], vec![None; y.len()]);
    let (mut x_next, mut y_next) = (0, 0);
    while let Some((&(a, i), &(b, j))) = x_sorted.get(x_next).zip(y_sorted.get(y_next)) {
        let is_match = a == b && i.abs_diff(j) <= radius;
        if is_match {
            (x_matched[i], y_matched[j]) = (Some(a), Some(b));
        }
        x_next += usize::from(is_match || (a, i) < (b, j));
        y_next += usize::from(is_match || (a, i) > (b, j));
    }
    let pairs = || x_matched.iter().flatten().zip(y_matched.iter().flatten());
    (pairs().count(), pairs().filter(|(a, b)| a != b).count())
}
