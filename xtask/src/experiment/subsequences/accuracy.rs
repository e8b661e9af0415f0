//! The accuracy of each algorithm, in the paper and on a data set.

use anyhow::Result;
use constrained_gt::{Constrained, Constraints};
use dvhmm::Dvhmm;
use edit_core::{CostTable, Keep, Match, Metric};

use super::datasets::Dataset;

/// Table V: each value of `Kt`, and the accuracy that the paper reports for it.
pub const PAPER_ACCURACY_BY_KT: [(f64, f64); 15] = [
    (1.0, 85.4),
    (1.3, 88.4),
    (1.5, 90.0),
    (1.7, 91.6),
    (2.0, 92.4),
    (2.3, 92.8),
    (2.5, 93.0),
    (2.7, 93.2),
    (3.0, 93.4),
    (3.3, 93.4),
    (3.6, 93.8),
    (4.0, 94.0),
    (4.3, 93.6),
    (4.5, 93.4),
    (5.0, 93.4),
];

/// Table VI: each algorithm, and the accuracy that the paper reports for it.
pub const PAPER_ACCURACY_BY_ALGORITHM: [(&str, f64); 4] = [
    ("Wagner and Fischer", 64.2),
    ("Lowrance and Wagner", 75.6),
    ("Unconstrained, Kt = 1", 74.6),
    ("Constrained, the paper's Kt = 4", 94.0),
];
pub const WAGNER_FISCHER: usize = 0;
pub const CONSTRAINED: usize = 3;

/// Returns the costs of the paper's Lowrance–Wagner baseline: the mean cost of each kind of edit,
/// and the lowest transposition cost that the algorithm allows with those.
fn lowrance_wagner_costs(costs: &CostTable) -> Result<CostTable> {
    let letters = || costs.alphabet().iter();
    let mean_cost = |edits: Vec<(&str, &str)>| {
        edits.iter().filter_map(|(from, to)| costs.cost(from, to)).sum::<f64>() / edits.len() as f64
    };
    let insertion = mean_cost(letters().map(|to| ("", to)).collect());
    let deletion = mean_cost(letters().map(|from| (from, "")).collect());
    let letter_pairs = letters().flat_map(|from| letters().map(move |to| (from, to)));
    let substitution = mean_cost(letter_pairs.filter(|(from, to)| from != to).collect());
    Ok(CostTable::builder()
        .insertion(insertion)
        .deletion(deletion)
        .substitution(substitution)
        .damerau_transposition((insertion + deletion) / 2.0)
        .build()?)
}

/// Each accuracy is the percentage of noisy strings whose nearest line is the true one.
impl Dataset {
    fn queries(&self) -> impl Iterator<Item = &String> {
        self.pairs.iter().map(|pair| &pair.1)
    }

    fn percent_correct(&self, results: Vec<Vec<Match>>) -> f64 {
        let answers = results.iter().map(|hits| hits.first().map(|hit| &self.lines[hit.index]));
        let correct = answers.zip(&self.pairs).filter(|(answer, pair)| *answer == Some(&pair.0));
        100.0 * correct.count() as f64 / self.pairs.len() as f64
    }

    fn accuracy(&self, metric: impl Metric) -> f64 {
        let dictionary = metric.dictionary(&self.lines);
        self.percent_correct(dictionary.search_many(self.queries(), Keep::all().best(1)))
    }

    fn accuracy_with_transpositions(&self, kt: f64, constraints: Constraints) -> Result<f64> {
        let builder = Constrained::builder(&self.costs).transposition_cost(1.0, kt);
        let metric = builder.constraints(constraints).nearest_feasible(true).build()?;
        let dictionary = metric.dictionary(&self.lines);
        Ok(self.percent_correct(dictionary.search_many(self.queries(), Keep::all().best(1))?))
    }

    fn constrained_accuracy(&self, kt: f64) -> Result<f64> {
        let constraints = Constraints::new().insertions(1..=3).transpositions(4..=6);
        self.accuracy_with_transpositions(kt, constraints)
    }

    /// Returns the accuracies in the order of [`PAPER_ACCURACY_BY_KT`].
    pub fn accuracy_by_kt(&self) -> Result<Vec<f64>> {
        PAPER_ACCURACY_BY_KT.iter().map(|&(kt, _)| self.constrained_accuracy(kt)).collect()
    }

    /// Returns the accuracies in the order of [`PAPER_ACCURACY_BY_ALGORITHM`].
    fn accuracy_by_algorithm(&self) -> Result<Vec<f64>> {
        Ok(vec![
            self.accuracy(&self.costs),
            self.accuracy(lowrance_wagner_costs(&self.costs)?),
            self.accuracy_with_transpositions(1.0, Constraints::new())?,
            self.constrained_accuracy(4.0)?,
        ])
    }
}

/// The mean accuracies on one or more data sets of the same kind.
pub struct Results {
    pub name: &'static str,
    pub credit: String,
    /// The number of noisy strings in one of the data sets.
    pub strings: usize,
    pub by_algorithm: Vec<f64>,
    pub by_kt: Vec<f64>,
    /// The constrained distance with the `Kt` that is best on the training strings.
    pub tuned: f64,
    pub dvhmm: f64,
}

impl Results {
    pub fn new(datasets: &[Dataset], tuned_index: usize, model: &Dvhmm) -> Result<Self> {
        let means = |accuracies: &dyn Fn(&Dataset) -> Result<Vec<f64>>| {
            let all = datasets.iter().map(accuracies).collect::<Result<Vec<_>>>()?;
            let mean = |at: usize| all.iter().map(|one| one[at]).sum::<f64>() / all.len() as f64;
            anyhow::Ok(Vec::from_iter((0..all[0].len()).map(mean)))
        };
        let by_kt = means(&Dataset::accuracy_by_kt)?;
        Ok(Self {
            name: datasets[0].name,
            credit: datasets[0].credit.clone(),
            strings: datasets[0].pairs.len(),
            by_algorithm: means(&Dataset::accuracy_by_algorithm)?,
            tuned: by_kt[tuned_index],
            by_kt,
            dvhmm: means(&|dataset| Ok(vec![dataset.accuracy(model)]))?[0],
        })
    }
}
