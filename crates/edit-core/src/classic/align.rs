//! Chooses the algorithm for an optimal unit-cost edit script of one pair.

use super::pair::{damerau_distance, myers_distance, trim_common_affixes};
use super::strip::LongPair;
use super::variant::Classic;
use crate::engine::Traceback;
use crate::engine::myers::{INDEL, LEVENSHTEIN, OSA, Recurrence};
use crate::weighted::unit_costs;
use crate::{EditKind, Script, Symbol};

/// Returns an optimal script under `RECURRENCE`.
fn myers_script<const RECURRENCE: Recurrence>(x: &[Symbol], y: &[Symbol]) -> Option<Script> {
    let mut path = Traceback::new(x.len(), y.len());
    let (prefix, x, y) = trim_common_affixes(x, y);
    let suffix = path.i - prefix - x.len();
    for _ in 0..suffix {
        path.step(EditKind::Match, 1, 1, 0.0);
    }
    let distance = myers_distance::<RECURRENCE>(x, y, usize::MAX)?;
    // A horizontal gap widens a strip, whose columns the traceback must store, and a vertical gap does
    // not. So the longer text labels the rows, which may exchange insertions and deletions.
    let exchanged = x.len() < y.len();
    let pair = if exchanged { LongPair::<RECURRENCE>::new(y, x) } else { LongPair::new(x, y) };
    pair.traceback(distance, &mut |kind| match (kind, exchanged) {
        (EditKind::Match, _) => path.step(kind, 1, 1, 0.0),
        (EditKind::Insert, false) | (EditKind::Delete, true) => {
            path.step(EditKind::Insert, 0, 1, 1.0)
        }
        (EditKind::Delete, false) | (EditKind::Insert, true) => {
            path.step(EditKind::Delete, 1, 0, 1.0)
        }
        (EditKind::Transpose, _) => path.step(kind, 2, 2, 1.0),
        _ => path.step(kind, 1, 1, 1.0),
    });
    for _ in 0..prefix {
        path.step(EditKind::Match, 1, 1, 0.0);
    }
    Some(path.finish(0.0))
}

/// Returns the script that aligns two texts of equal length position by position.
fn hamming_script(x: &[Symbol], y: &[Symbol]) -> Script {
    let mut path = Traceback::new(x.len(), y.len());
    for (a, b) in x.iter().zip(y).rev() {
        let (kind, cost) =
            if a == b { (EditKind::Match, 0.0) } else { (EditKind::Substitute, 1.0) };
        path.step(kind, 1, 1, cost);
    }
    path.finish(0.0)
}

impl Classic {
    /// Returns an optimal script in symbol positions, or `None` if the distance is undefined.
    pub(super) fn script(self, x: &[Symbol], y: &[Symbol]) -> Option<Script> {
        match self {
            Self::Levenshtein => myers_script::<LEVENSHTEIN>(x, y),
            Self::Osa => myers_script::<OSA>(x, y),
            Self::Damerau => {
                // The slow weighted kernel is needed only if the OSA script is not already optimal.
                let osa = myers_script::<OSA>(x, y)?;
                let distance = damerau_distance(x, y, osa.cost() as usize)? as f64;
                if distance < osa.cost() {
                    Some(unit_costs::damerau().align_with_distance(x, y, distance))
                } else {
                    Some(osa)
                }
            }
            Self::Indel => myers_script::<INDEL>(x, y),
            Self::Lcs => {
                // Only the unmatched symbols of the longer text count.
                let free_kind = if x.len() < y.len() { EditKind::Delete } else { EditKind::Insert };
                let mut script = myers_script::<INDEL>(x, y)?;
                for edit in script.edits_mut().iter_mut().filter(|edit| edit.kind == free_kind) {
                    edit.cost = 0.0;
                }
                Some(script)
            }
            Self::Hamming => (x.len() == y.len()).then(|| hamming_script(x, y)),
        }
    }
}
