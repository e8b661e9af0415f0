//! Fits the mixture weights, the reranker and the threshold by cross-validation.

use std::ops::Range;

use dvhmm::{Counts, DEFAULT_SMOOTHING, Dvhmm};
use edit_core::engine::parallel;

use super::calibration;
use super::counting::{self, corpus_of};
use super::pieces::Piece;
use super::report::{HeldOut, Progress};
use super::unsupervised::prior_shift;
use super::validation::{Fold, choose_threshold, measure, predictions, truth_segments};
use crate::channel::Edit;
use crate::error::Error;
use crate::language::MixtureWeights;
use crate::model::{Background, InDomain, Models};
use crate::{quality, rerank};

const FOLDS: usize = 5;

/// The most pieces of one fold that are corrected in cross-validation.
const MAX_HELD_OUT_PIECES: usize = 3000;

/// The least threshold if there are no pairs and EM found few errors. Much of what it finds in such a text is
/// no error, and the synthetic pairs cannot show that.
const MIN_THRESHOLD_FOR_NEARLY_CLEAN_TEXT: f64 = 0.7;

/// What the parameters are learned from. Either the pairs or all that comes from noisy text may be empty.
pub(super) struct TrainingData<'a> {
    pub channel: &'a Dvhmm,
    pub pairs: &'a [Piece],
    /// The noisy text, with its estimated truth.
    pub estimated: &'a [Piece],
    /// That estimated truth, with errors that are drawn from the channel.
    pub synthetic: &'a [Piece],
    /// The words that recur in that estimated truth.
    pub vocabulary: &'a str,
    /// Returns `false` for an edit that the corrector must not undo.
    pub permits: &'a (dyn Fn(&Edit) -> bool + Sync),
}

/// A corrector's parameters apart from the background model, and their figures on the held-out pairs.
pub(super) struct Fitted {
    pub in_domain: InDomain,
    pub weights: MixtureWeights,
    pub reranker: rerank::Reranker,
    pub min_confidence: f64,
    pub quality: quality::Regression,
    pub held_out: Option<HeldOut>,
}

fn fold_range(pieces: &[Piece], fold: usize) -> Range<usize> {
    fold * pieces.len() / FOLDS..(fold + 1) * pieces.len() / FOLDS
}

fn held_out(pieces: &[Piece], fold: usize) -> &[Piece] {
    let pieces = &pieces[fold_range(pieces, fold)];
    &pieces[..pieces.len().min(MAX_HELD_OUT_PIECES)]
}

impl TrainingData<'_> {
    /// Runs the cross-validation, and learns the final in-domain models from all the data.
    pub fn fit(
        &self,
        background: &Background,
        mut report_progress: impl FnMut(Progress) -> Result<(), Error>,
    ) -> Result<Fitted, Error> {
        let Self { pairs, synthetic, .. } = *self;
        let fold_channels = self.fold_channels()?;
        let fold_models = parallel::map(FOLDS, |fold| {
            let Range { start, end } = fold_range(pairs, fold);
            let others = Vec::from_iter(pairs[..start].iter().chain(&pairs[end..]));
            self.in_domain(&others, &fold_channels[fold])
        });
        let models =
            |fold: usize, weights| Models { background, in_domain: &fold_models[fold], weights };
        let sources = [(pairs, 0.0), (synthetic, -prior_shift(self.estimated))];
        let sources = || sources.into_iter().filter(|(pieces, _)| !pieces.is_empty());
        let initial_weights = MixtureWeights::default();
        // For each fold, the held-out truth of each source, in segments.
        let truths = parallel::map(FOLDS, |fold| {
            Vec::from_iter(sources().map(|(pieces, _)| truth_segments(held_out(pieces, fold))))
        });
        let predictions = parallel::map(FOLDS, |fold| {
            predictions(models(fold, &initial_weights).language(), &truths[fold].concat())
        });
        let predictions = predictions.concat();
        let weights = MixtureWeights::fit(&predictions);
        let right_texts = (0..FOLDS).flat_map(|fold| {
            let models = models(fold, &weights);
            truths[fold].iter().map(move |segments| (models, segments.concat()))
        });
        let baseline =
            quality::Baseline::new(weights.mean_cost_without_cache(&predictions), right_texts);

        // The folds of the real pairs come first.
        let mut folds = Vec::new();
        for (pieces, offset) in sources() {
            for fold in 0..FOLDS {
                let total = FOLDS * sources().count();
                report_progress(Progress::CrossValidation { done: folds.len(), total })?;
                folds.push(Fold::new(models(fold, &weights), fold, held_out(pieces, fold), offset));
            }
        }
        report_progress(Progress::Reranker)?;
        let reranker = rerank::fit(&Vec::from_iter(folds.iter().flat_map(Fold::examples)), FOLDS);
        let mut min_confidence = choose_threshold(&folds, &reranker);
        if pairs.is_empty() && prior_shift(self.estimated) < 0.0 {
            min_confidence = min_confidence.max(MIN_THRESHOLD_FOR_NEARLY_CLEAN_TEXT);
        }
        let held_out_figures =
            (!pairs.is_empty()).then(|| measure(&folds[..FOLDS], &reranker, min_confidence));
        let quality_examples = (0..FOLDS).flat_map(|fold| {
            calibration::examples(models(fold, &weights), baseline, held_out(pairs, fold))
        });
        let quality = quality::Regression::fit(baseline, &Vec::from_iter(quality_examples));

        let in_domain = self.in_domain(&Vec::from_iter(pairs), self.channel);
        Ok(Fitted {
            in_domain,
            weights,
            reranker,
            min_confidence,
            quality,
            held_out: held_out_figures,
        })
    }

    fn in_domain(&self, pairs: &[&Piece], channel: &Dvhmm) -> InDomain {
        let mut in_domain = counting::learn(pairs, self.estimated, self.vocabulary, channel);
        in_domain.edits.edits.retain(self.permits);
        in_domain
    }

    /// Returns for each fold the channel that is re-estimated without the pairs of that fold.
    fn fold_channels(&self) -> Result<Vec<Dvhmm>, Error> {
        if self.pairs.is_empty() {
            return Ok(vec![self.channel.clone(); FOLDS]);
        }
        let mut counts: Vec<Option<Counts>> = Vec::new();
        let folds = (0..FOLDS).map(|fold| &self.pairs[fold_range(self.pairs, fold)]);
        for pieces in folds.chain([self.estimated]) {
            let corpus = corpus_of(pieces)?;
            counts.push(if corpus.is_empty() {
                None
            } else {
                Some(self.channel.expected_counts(&corpus)?.0)
            });
        }
        let without = |fold: usize| {
            let mut others = counts[..fold].iter().chain(&counts[fold + 1..]).flatten();
            let Some(mut sum) = others.next().cloned() else { return Ok(self.channel.clone()) };
            for other in others {
                sum.add(other)?;
            }
            Ok(self.channel.reestimated(&sum, DEFAULT_SMOOTHING)?)
        };
        (0..FOLDS).map(without).collect()
    }
}
