//! Which kernel serves which distance.

use std::sync::Arc;

use fearless_simd::dispatch;

use super::bit_lanes::BitLanes;
use super::damerau_lanes::DamerauLanes;
use super::scaled::ScaledLanes;
use super::strip::Strips;
use super::{Classic, damerau, short};
use crate::engine::myers::{INDEL, LEVENSHTEIN, OSA, Recurrence};
use crate::engine::{Index, Kernel, LaneIndex, LaneKernel, Strings, Traceback, simd};
use crate::weighted::Weighted;
use crate::{Alphabet, EditKind, Script, Symbol, Text, Unit};

/// The length of the common start, and both texts without it and without their common end. Some
/// cheapest script keeps those.
fn trim<'a, T: PartialEq>(x: &'a [T], y: &'a [T]) -> (usize, &'a [T], &'a [T]) {
    let start = x.iter().zip(y).take_while(|(a, b)| a == b).count();
    let (x, y) = (&x[start..], &y[start..]);
    let end = x.iter().rev().zip(y.iter().rev()).take_while(|(a, b)| a == b).count();
    (start, &x[..x.len() - end], &y[..y.len() - end])
}

fn count<const RECURRENCE: Recurrence>(x: &[Symbol], y: &[Symbol], limit: usize) -> Option<usize> {
    let (_, x, y) = trim(x, y);
    let (x, y) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    limit.checked_sub(y.len() - x.len())?;
    match short::symbols::<RECURRENCE>(x.len(), x.iter().copied(), y.iter().copied()) {
        Some(count) => (count <= limit).then_some(count),
        None => Strips::<RECURRENCE>::new(x, y).distance(limit),
    }
}

fn count_damerau(x: &[Symbol], y: &[Symbol], limit: usize) -> Option<usize> {
    // A transposition with a gap inside costs at least 2, and one more edit replaces it.
    let osa = count::<OSA>(x, y, limit.saturating_add(limit / 2))?;
    let (_, x, y) = trim(x, y);
    let count = if osa <= 2 { osa } else { damerau::distance(x, y, osa.min(limit)) };
    (count <= limit).then_some(count)
}

/// The count for two strings by characters, if one is short.
#[inline]
fn count_short<const RECURRENCE: Recurrence>(x: &str, y: &str) -> Option<usize> {
    short::ascii::<RECURRENCE>(x.as_bytes(), y.as_bytes()).or_else(|| {
        let (x, y) = if x.len() <= y.len() { (x, y) } else { (y, x) };
        let [rows, columns] = [x, y].map(|text| text.chars().map(u32::from));
        short::symbols::<RECURRENCE>(x.chars().count(), rows, columns)
    })
}

fn script<const RECURRENCE: Recurrence>(x: &[Symbol], y: &[Symbol]) -> Option<Script> {
    let mut path = Traceback::new(x.len(), y.len());
    let (start, x, y) = trim(x, y);
    (start + x.len()..path.i).for_each(|_| path.step(EditKind::Match, 1, 1, 0.0));
    // A gap along a strip takes memory and a gap across strips none, so the longer text is the rows.
    let (distance, flipped) = (count::<RECURRENCE>(x, y, usize::MAX)?, x.len() < y.len());
    let strips = if flipped { Strips::<RECURRENCE>::new(y, x) } else { Strips::new(x, y) };
    strips.trace(distance, &mut |kind| match (kind, flipped) {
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
    (0..start).for_each(|_| path.step(EditKind::Match, 1, 1, 0.0));
    Some(path.finish(0.0))
}

fn script_hamming(x: &[Symbol], y: &[Symbol]) -> Script {
    let mut path = Traceback::new(x.len(), y.len());
    for (a, b) in x.iter().zip(y).rev() {
        let (kind, cost) =
            if a == b { (EditKind::Match, 0.0) } else { (EditKind::Substitute, 1.0) };
        path.step(kind, 1, 1, cost);
    }
    path.finish(0.0)
}

/// The most edits that a cutoff allows.
#[inline]
pub(super) fn limit(max_cost: f64) -> Option<usize> {
    (max_cost >= 0.0).then_some(max_cost as usize)
}

impl Classic {
    /// The distance, if there is one and it is at most `limit`.
    pub(super) fn count(self, x: &[Symbol], y: &[Symbol], limit: usize) -> Option<usize> {
        let gap = x.len().abs_diff(y.len());
        match self {
            Self::Levenshtein => count::<LEVENSHTEIN>(x, y, limit),
            Self::Osa => count::<OSA>(x, y, limit),
            Self::Damerau => count_damerau(x, y, limit),
            Self::Indel => count::<INDEL>(x, y, limit),
            Self::Lcs => {
                let limit = limit.saturating_mul(2).checked_sub(gap)?;
                Some((count::<INDEL>(x, y, limit)? + gap) / 2)
            }
            Self::Hamming if gap > 0 => None,
            Self::Hamming => {
                Some(x.iter().zip(y).filter(|(a, b)| a != b).count()).filter(|&n| n <= limit)
            }
        }
    }

    /// [`count`](Self::count) for texts, by characters. Most pairs need no interning.
    #[inline]
    pub(super) fn count_texts<S: Text + ?Sized>(self, x: &S, y: &S, limit: usize) -> Option<usize> {
        let short = x.as_string().zip(y.as_string()).and_then(|(x, y)| match self {
            Self::Levenshtein => count_short::<LEVENSHTEIN>(x, y),
            Self::Osa => count_short::<OSA>(x, y),
            Self::Indel => count_short::<INDEL>(x, y),
            _ => None,
        });
        match short {
            Some(count) => (count <= limit).then_some(count),
            None => self.count_interned(x, y, limit),
        }
    }

    #[inline(never)]
    fn count_interned<S: Text + ?Sized>(self, x: &S, y: &S, limit: usize) -> Option<usize> {
        let [x, y] = match x.as_string().zip(y.as_string()) {
            Some((x, y)) => [x, y].map(|text| match text.is_ascii() {
                true => text.bytes().map(Symbol::from).collect(),
                false => text.chars().map(Symbol::from).collect(),
            }),
            None => Alphabet::new(Unit::Char).encode([x, y]),
        };
        self.count(&x, &y, limit)
    }

    pub(super) fn script(self, x: &[Symbol], y: &[Symbol]) -> Option<Script> {
        match self {
            Self::Levenshtein => script::<LEVENSHTEIN>(x, y),
            Self::Osa => script::<OSA>(x, y),
            Self::Damerau => {
                let osa = script::<OSA>(x, y)?;
                let cost = count_damerau(x, y, osa.cost() as usize)? as f64;
                Some(if cost < osa.cost() { Weighted::damerau().align_at(x, y, cost) } else { osa })
            }
            Self::Indel => script::<INDEL>(x, y),
            Self::Lcs => {
                let free = if x.len() < y.len() { EditKind::Delete } else { EditKind::Insert };
                let mut script = script::<INDEL>(x, y)?;
                let edits = script.edits_mut().iter_mut();
                edits.filter(|edit| edit.kind == free).for_each(|edit| edit.cost = 0.0);
                Some(script)
            }
            Self::Hamming => (x.len() == y.len()).then(|| script_hamming(x, y)),
        }
    }
}

/// The kernel of a [`Classic`] distance, as a count or scaled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Counting {
    pub classic: Classic,
    pub scaled: bool,
}

impl Counting {
    /// What the count is divided by.
    #[inline]
    pub fn divisor(&self, n: usize, m: usize) -> f64 {
        if self.scaled { self.classic.greatest(n, m) as f64 } else { 1.0 }
    }

    /// The cost for these lengths, from a `count` that takes a limit.
    #[inline]
    pub fn cost(
        &self,
        n: usize,
        m: usize,
        max_cost: f64,
        count: impl FnOnce(usize) -> Option<usize>,
    ) -> Option<f64> {
        let divisor = self.divisor(n, m);
        // The product may be rounded down past a whole number.
        let count = count(limit(max_cost * divisor + 0.5)?)?;
        Some(count as f64 / divisor).filter(|&cost| cost <= max_cost)
    }

    fn boxed(self, lanes: impl LaneKernel + 'static, entries: &Arc<Strings>) -> Box<dyn Index> {
        match self.scaled {
            true => LaneIndex::boxed(ScaledLanes::new(lanes, self, entries), self, entries),
            false => LaneIndex::boxed(lanes, self, entries),
        }
    }
}

impl Kernel for Counting {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        self.cost(truth.len(), observed.len(), max_cost, |limit| {
            self.classic.count(truth, observed, limit)
        })
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        let script = self.classic.script(truth, observed)?;
        Some(script.divided_by(self.divisor(truth.len(), observed.len())))
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        dispatch!(simd::level(), simd => match self.classic {
            Classic::Damerau => self.boxed(DamerauLanes::new(simd, entries), entries),
            classic => self.boxed(BitLanes::new(simd, classic, entries), entries),
        })
    }
}
