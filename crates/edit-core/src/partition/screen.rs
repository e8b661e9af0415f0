//! Counts the edits between the query and a candidate, before the slower pair kernel sees it.
//!
//! **Method.** Myers' bit-parallel algorithm ([`crate::engine::myers`]), with the query's match masks
//! prepared once. The candidates of a group have equal lengths, so the loop's branches are predictable.
//!
//! **Complexity.** One step for each symbol of the candidate. A query of over 64 symbols is not screened.
//!
//! **Invariant.** The OSA distance is at most 1.5 times the full Damerau distance, and equal to it up
//! to 2. So no candidate within the limit is dropped.

use super::edit_bound::EditSet;
use crate::classic::distance_from_masks;
use crate::engine::myers::{INDEL, LEVENSHTEIN, OSA, Recurrence};

/// The work of screening one symbol of a candidate.
const STEP_WORK: f64 = 3.0;

/// What the screen knows of a candidate's bytes.
pub(super) enum Outcome {
    /// They are exactly this many edits from the query's, which is within the limit.
    Within(usize),
    TooFar,
    Unknown,
}

/// A query prepared for screening.
pub(super) struct Screen {
    rows: usize,
    /// The positions of each byte in the query. They are used only if it has at most 64.
    masks: [u64; 256],
}

impl Screen {
    /// The screen of an empty query.
    pub const EMPTY: Self = Self { rows: 0, masks: [0; 256] };

    /// Appends `bytes` to the query. The masks are filled in place, because they are slow to move.
    #[inline]
    pub fn extend(&mut self, bytes: impl Iterator<Item = u8>) {
        for byte in bytes {
            self.masks[usize::from(byte)] |= 1 << (self.rows % u64::BITS as usize);
            self.rows += 1;
        }
    }

    /// Estimates the work for a candidate of `n` symbols, or returns `None` if all candidates pass.
    pub fn work(&self, n: usize) -> Option<f64> {
        (self.rows <= u64::BITS as usize).then_some(STEP_WORK * (n + 2) as f64)
    }

    /// Compares `candidate` with the query, and with the limit of `k` edits.
    #[inline(always)]
    pub fn check(&self, candidate: &[u8], edit_set: EditSet, k: usize) -> Outcome {
        if self.rows > u64::BITS as usize {
            return Outcome::Unknown;
        }
        let edits = match edit_set {
            EditSet::Indel => self.distance::<INDEL>(candidate),
            EditSet::Levenshtein => self.distance::<LEVENSHTEIN>(candidate),
            EditSet::Osa | EditSet::Damerau => self.distance::<OSA>(candidate),
        };
        match edit_set {
            EditSet::Damerau if (3..=k + k / 2).contains(&edits) => Outcome::Unknown,
            _ if edits <= k => Outcome::Within(edits),
            _ => Outcome::TooFar,
        }
    }

    #[inline(always)]
    fn distance<const RECURRENCE: Recurrence>(&self, candidate: &[u8]) -> usize {
        let masks = candidate.iter().map(|&byte| self.masks[usize::from(byte)]);
        distance_from_masks::<RECURRENCE, u64>(self.rows, masks)
    }
}
