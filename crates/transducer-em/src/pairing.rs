//! Training pairs from labelled strings.

use std::hash::Hash;

use edit_core::{AsText, Keep, Metric, Text};
use indexmap::IndexMap;

use crate::em::nothing_usable;
use crate::error::check_positive;
use crate::kind::Kind;
use crate::{Corpus, Error, Report, SkipReason, Skipped, Stop, Trainer, Transducer};

/// How labelled strings become training pairs: each is paired with its nearest neighbours in its
/// own class, as if it were a noisy copy of them.
///
/// ```
/// use transducer_em::edit_core::Levenshtein;
/// use transducer_em::{Classifier, Conditional, Pairing};
///
/// let examples = [("0011", 'a'), ("00111", 'a'), ("0012", 'a'), ("7766", 'b'), ("766", 'b')];
/// let pairing = Pairing::new().neighbours(2).rounds(2);
/// let (model, _) = Conditional::trainer().train_on_classes(examples, Levenshtein, pairing)?;
/// assert_eq!(Classifier::new(&model, examples).classify("776"), Some(&'b'));
/// # Ok::<(), transducer_em::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Pairing {
    neighbours: usize,
    rounds: usize,
    neighbour_is_truth: bool,
}

impl Default for Pairing {
    fn default() -> Self {
        Self::new()
    }
}

impl Pairing {
    /// One neighbour, found once. It is the truth of the pair, as it is in a [`Classifier`](crate::Classifier).
    pub fn new() -> Self {
        Self { neighbours: 1, rounds: 1, neighbour_is_truth: true }
    }

    /// Oncina and Sebban's scheme: the same pairs, but with the neighbour as the observed text.
    pub fn paper() -> Self {
        Self { neighbour_is_truth: false, ..Self::new() }
    }

    /// Pairs each string with so many neighbours.
    pub fn neighbours(self, neighbours: usize) -> Self {
        Self { neighbours, ..self }
    }

    /// Trains so many times, each time on the neighbours that the model before it finds.
    ///
    /// With [`Trainer::max_passes`] at 1, the pairs are renewed at every pass.
    pub fn rounds(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    /// The pairs of one round under `metric`, as `(truth, observed)` places in `examples`.
    pub fn pairs<A: AsText, L: Hash + Eq>(
        self,
        examples: &[(A, L)],
        metric: impl Metric<A::Text>,
    ) -> Vec<(usize, usize)> {
        let mut classes: IndexMap<&L, Vec<usize>> = IndexMap::new();
        for (index, (_, label)) in examples.iter().enumerate() {
            classes.entry(label).or_default().push(index);
        }
        let mut pairs = Vec::new();
        for members in classes.values() {
            let texts = || members.iter().map(|&index| &examples[index].0);
            let keep = Keep::all().best(self.neighbours.saturating_add(1));
            let found = metric.dictionary(texts()).search_many(texts(), keep);
            for (&example, matches) in members.iter().zip(found) {
                let others =
                    matches.iter().map(|hit| members[hit.index]).filter(|&at| at != example);
                pairs.extend(others.take(self.neighbours).map(|at| self.orient((at, example))));
            }
        }
        pairs
    }

    /// From `(neighbour, example)` to `(truth, observed)`, or back.
    fn orient(self, (first, second): (usize, usize)) -> (usize, usize) {
        if self.neighbour_is_truth { (first, second) } else { (second, first) }
    }
}

impl<K: Kind, S: Text + ?Sized> Trainer<'_, K, S> {
    /// Trains on `(text, label)` examples, paired as `pairing` says. The first neighbours are found
    /// with `metric`, whose unit the model takes.
    ///
    /// The report is that of the last round. It lists as left out the examples that had no pair
    /// to learn from.
    pub fn train_on_classes<A: AsText<Text = S>, L: Hash + Eq>(
        &mut self,
        examples: impl IntoIterator<Item = (A, L)>,
        metric: impl Metric<S>,
        pairing: Pairing,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        check_positive("neighbours", pairing.neighbours)?;
        check_positive("rounds", pairing.rounds)?;
        let examples: Vec<(A, L)> = examples.into_iter().collect();
        let mut trained = self.round(&examples, &metric, pairing, self.start.clone())?;
        for _ in 1..pairing.rounds {
            if trained.1.stop == Stop::Interrupted {
                break;
            }
            // A dictionary takes its entries, the neighbours, for the truth.
            let (model, start) = (&trained.0, Some(trained.0.clone()));
            trained = match pairing.neighbour_is_truth {
                true => self.round(&examples, model, pairing, start)?,
                false => self.round(&examples, &model.swapped(), pairing, start)?,
            };
        }
        Ok(trained)
    }

    fn round<A: AsText<Text = S>, L: Hash + Eq>(
        &mut self,
        examples: &[(A, L)],
        metric: &dyn Metric<S>,
        pairing: Pairing,
        start: Option<Transducer<K, S>>,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        let pairs = pairing.pairs(examples, metric);
        let mut reasons = vec![Some(SkipReason::NoNeighbour); examples.len()];
        let mut corpus = Corpus::new(metric.symbols().unit());
        for &(truth, observed) in &pairs {
            corpus.push((&examples[truth].0, &examples[observed].0))?;
            reasons[pairing.orient((truth, observed)).1] = None;
        }
        let listed = |reasons: Vec<Option<SkipReason>>| -> Vec<Skipped> {
            let reasons = reasons.into_iter().enumerate();
            reasons.filter_map(|(index, reason)| Some(Skipped { index, reason: reason? })).collect()
        };
        if pairs.is_empty() {
            return Err(nothing_usable(&listed(reasons)));
        }
        let (model, mut report) = self.train_from(start, &corpus)?;
        let mut used = vec![0; examples.len()];
        pairs.iter().for_each(|&pair| used[pairing.orient(pair).1] += 1);
        for pair in &report.skipped {
            let example = pairing.orient(pairs[pair.index]).1;
            used[example] -= 1;
            reasons[example] = (used[example] == 0).then_some(pair.reason);
        }
        report.skipped = listed(reasons);
        Ok((model, report))
    }
}
