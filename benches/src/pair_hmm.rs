//! The three-state pair HMM of the `bio` crate, over 8 letters, and a plain loop as its oracle.

use bio::stats::LogProb;
use bio::stats::pairhmm::{
    EmissionParameters, GapParameters, PairHMM, StartEndGapParameters, XYEmission,
};

/// The error rate. Substitutions, insertions and deletions are equally likely.
pub const ERRORS: f64 = 0.1;
/// The probability of opening a gap on one side, and of extending it.
const GAP: f64 = ERRORS / 3.0;
const MATCH: f64 = 1.0 - GAP;
const MISMATCH: f64 = GAP / 7.0;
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
    /// The logarithms of `MATCH`, `MISMATCH` and `INSERTED`.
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

/// Returns a function that gives `bio`'s `-ln p` of a pair, and reuses its buffers.
pub fn bio() -> impl FnMut(&str, &str) -> f64 {
    let mut hmm = PairHMM::new(&Global);
    let logs = [MATCH, MISMATCH, INSERTED].map(|p| LogProb(p.ln()));
    move |x, y| -*hmm.prob_related(&Pair { x: x.as_bytes(), y: y.as_bytes(), logs }, &Global, None)
}

/// Computes the same `-ln p` plainly. In `bio`, a path begins with a match or mismatch, and an
/// insertion is never next to a deletion.
pub fn plain(x: &str, y: &str) -> f64 {
    let mut above = vec![[0.0; 3]; y.len() + 1];
    above[0][0] = 1.0;
    for a in x.bytes() {
        let mut row = vec![[0.0; 3]];
        for (j, b) in y.bytes().enumerate() {
            let [paired, deleted, inserted] = above[j];
            let up = above[j + 1];
            let left = row[j];
            let onward = (1.0 - 2.0 * GAP) * paired + (1.0 - GAP) * (deleted + inserted);
            let emitted = if a == b { MATCH } else { MISMATCH };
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
