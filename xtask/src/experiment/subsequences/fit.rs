//! How closely the generated strings resemble those of the paper's Tables III and IV.

use constrained_gt::Noisy;
use edit_core::ndarray::Array1;

use crate::report::{Finding, Table};

/// Table IV: the mean errors in one of the paper's 500 noisy strings.
const PAPER_MEAN_ERRORS: [(&str, f64); 6] = [
    ("Insertions", 2.142),
    ("Deletions", 30.442),
    ("Substitutions", 3.220),
    ("Transpositions", 5.410),
    ("All errors", 41.214),
    ("Percent of the length", 68.69),
];

/// The mean and the standard deviation of some quantities in the 48 strings of Table III. Their runs
/// are found as by [`runs`].
const PAPER_SPREADS: [(&str, [f64; 2]); 4] = [
    ("Length of a kept run", [5.84, 2.34]),
    ("Length of a deleted run", [5.81, 2.48]),
    ("Fraction of the line that is kept", [0.499, 0.074]),
    ("Errors besides the deleted runs", [11.63, 3.24]),
];

/// The greatest relative difference from a mean of the paper.
const MEAN_TOLERANCE: f64 = 0.1;

/// The same for a standard deviation. From 48 strings, one is known to 10%, and this is twice that.
const SPREAD_TOLERANCE: f64 = 0.2;

/// Returns whether each run of `line` is kept, and its length, in an embedding of `subsequence` with the
/// fewest runs. Table III prints only the subsequences, so the runs have to be inferred.
fn runs(line: &str, subsequence: &str) -> Vec<(bool, usize)> {
    let (line, kept) = (line.as_bytes(), subsequence.as_bytes());
    // At `[i][j][was_kept]`: the fewest further runs once `i` letters are read and `j` of them kept.
    let mut fewest = vec![vec![[line.len(); 2]; kept.len() + 1]; line.len() + 1];
    fewest[line.len()][kept.len()] = [0; 2];
    let best_step = |fewest: &[Vec<[usize; 2]>], i: usize, j: usize, was_kept: Option<bool>| {
        let step = |keeps: bool| {
            let rest = fewest[i + 1][j + usize::from(keeps)][usize::from(keeps)];
            (rest + usize::from(was_kept != Some(keeps)), keeps)
        };
        if kept.get(j) == Some(&line[i]) { step(false).min(step(true)) } else { step(false) }
    };
    for (i, j) in (0..line.len()).rev().flat_map(|i| (0..=kept.len()).map(move |j| (i, j))) {
        fewest[i][j] = [false, true].map(|was_kept| best_step(&fewest, i, j, Some(was_kept)).0);
    }
    let mut is_kept: Vec<bool> = Vec::new();
    let mut j = 0;
    for i in 0..line.len() {
        let (_, keeps) = best_step(&fewest, i, j, is_kept.last().copied());
        j += usize::from(keeps);
        is_kept.push(keeps);
    }
    is_kept.chunk_by(bool::eq).map(|run| (run[0], run.len())).collect()
}

/// The statistics of generated strings.
pub struct Fit {
    /// In the order of [`PAPER_MEAN_ERRORS`].
    mean_errors: [f64; 6],
    /// In the order of [`PAPER_SPREADS`].
    spreads: [[f64; 2]; 4],
}

impl Fit {
    /// Measures `samples`, each of which is a line and its noisy subsequence.
    pub fn new(samples: &[(String, Noisy)]) -> Self {
        let mean = |count: fn(&(String, Noisy)) -> usize| {
            samples.iter().map(count).sum::<usize>() as f64 / samples.len() as f64
        };
        let insertions = mean(|(_, noisy)| noisy.insertions);
        let deletions = mean(|(_, noisy)| noisy.deletions);
        let substitutions = mean(|(_, noisy)| noisy.substitutions);
        let transpositions = mean(|(_, noisy)| noisy.transpositions);
        let total = insertions + deletions + substitutions + transpositions;
        let percent = 100.0 * total / mean(|(line, _)| line.len());

        let mut quantities: [Vec<f64>; 4] = Default::default();
        let [kept_runs, deleted_runs, kept_fractions, other_errors] = &mut quantities;
        for (line, noisy) in samples {
            // The end of the line cuts the last run short.
            for (is_kept, len) in runs(line, &noisy.subsequence).into_iter().rev().skip(1) {
                if is_kept { &mut *kept_runs } else { &mut *deleted_runs }.push(len as f64);
            }
            kept_fractions.push(noisy.subsequence.len() as f64 / line.len() as f64);
            let errors =
                noisy.insertions + noisy.deletions + noisy.substitutions + noisy.transpositions;
            other_errors.push((errors - (line.len() - noisy.subsequence.len())) as f64);
        }
        Self {
            mean_errors: [insertions, deletions, substitutions, transpositions, total, percent],
            spreads: quantities
                .map(Array1::from)
                .map(|values| [values.mean().unwrap_or(f64::NAN), values.std(1.0)]),
        }
    }

    pub fn tables(&self) -> [Table; 2] {
        let mut errors =
            Table::new("Table IV: mean errors in a noisy string", ["Error", "Paper", "Generated"]);
        for ((name, paper), ours) in PAPER_MEAN_ERRORS.into_iter().zip(self.mean_errors) {
            errors.push(name, 2, [paper, ours]);
        }
        let mut spreads = Table::new(
            "Table III: means and standard deviations",
            [
                "Quantity",
                "Paper's mean",
                "Generated mean",
                "Paper's deviation",
                "Generated deviation",
            ],
        );
        for ((name, paper), ours) in PAPER_SPREADS.into_iter().zip(self.spreads) {
            spreads.push(name, 3, [paper[0], ours[0], paper[1], ours[1]]);
        }
        [spreads, errors]
    }

    pub fn findings(&self) -> [Finding; 2] {
        let finding = |what: &str, paper: &str, tolerance: f64, pairs: Vec<(f64, f64)>| {
            let differences = || pairs.iter().map(|(paper, ours)| (ours / paper - 1.0).abs());
            let largest = 100.0 * differences().fold(0.0, f64::max);
            Finding {
                claim: format!(
                    "The generated strings have the paper's {what}, to within {:.0}%.",
                    100.0 * tolerance
                ),
                paper: paper.into(),
                measured: format!("the largest difference is {largest:.1}%"),
                holds: differences().all(|difference| difference <= tolerance),
            }
        };
        let of_table_iii = |moment: usize| {
            let both = PAPER_SPREADS.iter().zip(self.spreads);
            both.map(move |(paper, ours)| (paper.1[moment], ours[moment]))
        };
        let of_table_iv = PAPER_MEAN_ERRORS.iter().map(|paper| paper.1).zip(self.mean_errors);
        let means = of_table_iv.chain(of_table_iii(0)).collect();
        [
            finding("mean errors and run lengths", "Tables III and IV.", MEAN_TOLERANCE, means),
            finding(
                "standard deviations",
                "Table III.",
                SPREAD_TOLERANCE,
                of_table_iii(1).collect(),
            ),
        ]
    }
}

#[cfg(test)]
mod tests {
    use constrained_gt::{ConfusionMatrix, Noise};

    use super::*;

    #[test]
    fn a_subsequence_is_embedded_in_the_fewest_runs() {
        assert_eq!(runs("abxabcyz", "abcz"), [(false, 3), (true, 3), (false, 1), (true, 1)]);
        assert_eq!(runs("abc", ""), [(false, 3)]);
        assert_eq!(runs("abc", "abc"), [(true, 3)]);
    }

    #[test]
    fn geometric_runs_lack_the_papers_spread() {
        let letters = noisy_data::letters(noisy_data::PROSE);
        let has_spread = |mut noise: Noise| {
            let lines = (0..500).map(|number| &letters[60 * number..][..60]);
            let samples = Vec::from_iter(lines.map(|line| (line.into(), noise.sample(line))));
            Fit::new(&samples).findings()[1].holds
        };
        assert!(has_spread(Noise::paper(&ConfusionMatrix::qwerty(), 1)));
        assert!(!has_spread(Noise::new(&ConfusionMatrix::qwerty(), 1)));
    }
}
