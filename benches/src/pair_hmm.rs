//! The three-state pair HMM of the `bio` crate, over 8 letters, and a plain loop to check it by.

use bio::stats::LogProb;
use bio::stats::pairhmm::{
    EmissionParameters, GapParameters, PairHMM, StartEndGapParameters, XYEmission,
};

/// The share of symbols in error, a third of them of each kind.
pub const ERRORS: f64 = 0.1;
/// To open a gap on one side, or to extend it.
const GAP: f64 = ERRORS / 3.0;
const KEPT: f64 = 1.0 - GAP;
const MISREAD: f64 = GAP / 7.0;
const INSERTED: f64 = 1.0 / 8.0;

struct Global;

impl GapParameters for Global {
    fn prob_gap_x(&self) -> LogProb {
        LogProb(GAP.ln())
    }

    fn prob_gap_y(&self) -> LogProb {
        self.prob_gap_x()
    }

    fn prob_gap_x_extend(&self) -> LogProb {
        self.prob_gap_x()
    }

    fn prob_gap_y_extend(&self) -> LogProb {
        self.prob_gap_x()
    }
}

impl StartEndGapParameters for Global {
    fn free_start_gap_x(&self) -> bool {
        false
    }

    fn free_end_gap_x(&self) -> bool {
        false
    }
}

struct Pair<'a> {
    x: &'a [u8],
    y: &'a [u8],
    /// Of `KEPT`, `MISREAD` and `INSERTED`.
    logs: [LogProb; 3],
}

impl EmissionParameters for Pair<'_> {
    fn prob_emit_xy(&self, i: usize, j: usize) -> XYEmission {
        match self.x[i] == self.y[j] {
            true => XYEmission::Match(self.logs[0]),
            false => XYEmission::Mismatch(self.logs[1]),
        }
    }

    fn prob_emit_x(&self, _: usize) -> LogProb {
        LogProb::ln_one()
    }

    fn prob_emit_y(&self, _: usize) -> LogProb {
        self.logs[2]
    }

    fn len_x(&self) -> usize {
        self.x.len()
    }

    fn len_y(&self) -> usize {
        self.y.len()
    }
}

/// `-ln p` of a pair, with one set of buffers for all pairs.
pub fn bio() -> impl FnMut(&str, &str) -> f64 {
    let (mut hmm, logs) =
        (PairHMM::new(&Global), [KEPT, MISREAD, INSERTED].map(|p| LogProb(p.ln())));
    move |x, y| -*hmm.prob_related(&Pair { x: x.as_bytes(), y: y.as_bytes(), logs }, &Global, None)
}

/// The same sum. In `bio` a path begins with a pair of symbols, and two kinds of gap never touch.
pub fn plain(x: &str, y: &str) -> f64 {
    let mut above = vec![[0.0; 3]; y.len() + 1];
    above[0][0] = 1.0;
    for a in x.bytes() {
        let mut row = vec![[0.0; 3]];
        for (j, b) in y.bytes().enumerate() {
            let ([paired, deleted, inserted], up, left) = (above[j], above[j + 1], row[j]);
            let onward = (1.0 - 2.0 * GAP) * paired + (1.0 - GAP) * (deleted + inserted);
            let emitted = if a == b { KEPT } else { MISREAD };
            row.push([
                emitted * onward,
                GAP * (up[0] + up[1]),
                INSERTED * GAP * (left[0] + left[2]),
            ]);
        }
        above = row;
    }
    -above[y.len()].iter().sum::<f64>().ln()
}
