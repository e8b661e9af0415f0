//! Training on labelled strings, by pairing each with its nearest neighbours in its own class.
//!
//! **Method.** The pairing of Oncina and Sebban (2006), extended to several neighbours and to
//! several rounds, each of which finds the neighbours with the previous round's model.
//!
//! **Complexity.** Each round searches every class once for each of its members, which is quadratic
//! in the size of the class at worst, and then runs EM.
//!
//! **Invariant.** An example is never paired with itself, though it may be paired with an equal
//! string at another index.

use std::hash::Hash;

use edit_core::{AsText, Keep, Metric, Text};
use indexmap::IndexMap;

use crate::corpus::Corpus;
use crate::em::nothing_usable;
use crate::error::{Error, check_positive};
use crate::kind::Kind;
use crate::model::Transducer;
use crate::report::{Report, SkipReason, Skipped, Stop};
use crate::trainer::Trainer;

/// Options for turning labelled strings into training pairs. Each string is paired with its nearest
/// neighbours in its own class, as if it were a noisy copy of them.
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
    /// Returns the default pairing: one neighbour and one round. The neighbour is the truth of each
    /// pair, as the labelled examples are in a [`Classifier`](crate::Classifier).
    pub fn new() -> Self {
        Self { neighbours: 1, rounds: 1, neighbour_is_truth: true }
    }

    /// Returns Oncina and Sebban's pairing, which is [`new`](Self::new) with the neighbour as the
    /// observed text.
    pub fn paper() -> Self {
        Self { neighbour_is_truth: false, ..Self::new() }
    }

    /// Sets the number of neighbours that each string is paired with.
    pub fn neighbours(self, neighbours: usize) -> Self {
        Self { neighbours, ..self }
    }

    /// Sets the number of training rounds. Each round after the first finds the neighbours again
    /// with the model of the previous round.
    ///
    /// With [`Trainer::max_passes`] set to 1, the neighbours are recomputed at every pass of EM.
    pub fn rounds(self, rounds: usize) -> Self {
        Self { rounds, ..self }
    }

    /// Returns the pairs of one round under `metric`, as `(truth, observed)` indices into
    /// `examples`.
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
                let others = matches
                    .iter()
                    .map(|hit| members[hit.index])
                    .filter(|&neighbour| neighbour != example);
                pairs.extend(
                    others.take(self.neighbours).map(|neighbour| self.orient((neighbour, example))),
                );
            }
        }
        pairs
    }

    /// Converts `(neighbour, example)` to `(truth, observed)`. The conversion is its own inverse.
    fn orient(self, (first, second): (usize, usize)) -> (usize, usize) {
        if self.neighbour_is_truth { (first, second) } else { (second, first) }
    }
}

impl<K: Kind, S: Text + ?Sized> Trainer<'_, K, S> {
    /// Trains on `(text, label)` examples, paired according to `pairing`. The first round finds the
    /// neighbours with `metric`, and the model uses the symbol unit of `metric`.
    ///
    /// The report describes the last round. Its skipped indices refer to `examples`, and list the
    /// examples that had no usable pair.
    ///
    /// # Errors
    ///
    /// Fails as [`train`](Self::train) does. It also returns [`Error::InvalidOption`] if `pairing`
    /// has 0 neighbours or 0 rounds, and [`Error::NothingUsable`] if no example has a neighbour in
    /// its class.
    pub fn train_on_classes<A: AsText<Text = S>, L: Hash + Eq>(
        &mut self,
        examples: impl IntoIterator<Item = (A, L)>,
        metric: impl Metric<S>,
        pairing: Pairing,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        check_positive("neighbours", pairing.neighbours)?;
        check_positive("rounds", pairing.rounds)?;
        let examples: Vec<(A, L)> = examples.into_iter().collect();
        let mut trained = self.train_round(&examples, &metric, pairing, self.start.clone())?;
        for _ in 1..pairing.rounds {
            if trained.1.stop == Stop::Interrupted {
                break;
            }
            let model = &trained.0;
            let start = Some(model.clone());
            // A dictionary treats its entries, here the neighbours, as truths. If the neighbours
            // are the observed texts, the model's arguments must be exchanged.
            trained = match pairing.neighbour_is_truth {
                true => self.train_round(&examples, model, pairing, start)?,
                false => self.train_round(&examples, &model.swapped(), pairing, start)?,
            };
        }
        Ok(trained)
    }

    fn train_round<A: AsText<Text = S>, L: Hash + Eq>(
        &mut self,
        examples: &[(A, L)],
        metric: &dyn Metric<S>,
        pairing: Pairing,
        start: Option<Transducer<K, S>>,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        let pairs = pairing.pairs(examples, metric);
        let mut skip_reasons = vec![Some(SkipReason::NoNeighbour); examples.len()];
        let mut corpus = Corpus::new(metric.symbols().unit());
        for &(truth, observed) in &pairs {
            corpus.push((&examples[truth].0, &examples[observed].0))?;
            skip_reasons[pairing.orient((truth, observed)).1] = None;
        }
        let list_skipped = |skip_reasons: Vec<Option<SkipReason>>| -> Vec<Skipped> {
            let skip_reasons = skip_reasons.into_iter().enumerate();
            skip_reasons
                .filter_map(|(index, reason)| Some(Skipped { index, reason: reason? }))
                .collect()
        };
        if pairs.is_empty() {
            return Err(nothing_usable(&list_skipped(skip_reasons)));
        }
        let (model, mut report) = self.train_from(start, &corpus)?;
        // The report lists skipped pairs. An example counts as skipped only if all its pairs were.
        let mut usable_pairs = vec![0; examples.len()];
        for &pair in &pairs {
            usable_pairs[pairing.orient(pair).1] += 1;
        }
        for pair in &report.skipped {
            let example = pairing.orient(pairs[pair.index]).1;
            usable_pairs[example] -= 1;
            skip_reasons[example] = (usable_pairs[example] == 0).then_some(pair.reason);
        }
        report.skipped = list_skipped(skip_reasons);
        Ok((model, report))
    }
}
