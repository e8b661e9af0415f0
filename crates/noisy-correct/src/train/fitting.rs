//! Fits the mixture weights, the reranker and the threshold by cross-validation.

use std::ops::Range;

use dvhmm::{Counts, DEFAULT_SMOOTHING, Dvhmm};
use edit_core::engine::parallel;

use super::counting::{self, corpus_of};
use super::mixture::predictions;
use super::report::{HeldOut, Progress};
use super::segment_pairs::SegmentPair;
use super::unsupervised::prior_shift;
use super::validation::{Fold, Proposals, held_out_changes, measure, truth_segments};
use super::{calibration, threshold};
use crate::channel::Edit;
use crate::error::Error;
use crate::language::MixtureWeights;
use crate::model::{Background, InDomain, Models};
use crate::settings::Settings;
use crate::{quality, rerank};

/// What the parameters are learned from. Either the pairs or all that comes from noisy text may be empty.
pub(super) struct TrainingData<'a> {
    pub channel: &'a Dvhmm,
    pub pairs: &'a [SegmentPair],
    /// The noisy text, with its estimated truth.
    pub estimated: &'a [SegmentPair],
    /// That estimated truth, with errors that are drawn from the channel.
    pub synthetic: &'a [SegmentPair],
    /// The words that recur in that estimated truth.
    pub vocabulary: &'a str,
    /// Returns `false` for an edit that the corrector must not undo.
    pub permits: &'a (dyn Fn(&Edit) -> bool + Sync),
    pub settings: &'a Settings,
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

impl TrainingData<'_> {
    /// Runs the cross-validation, and learns the final in-domain models from all the data.
    pub fn fit(
        &self,
        background: &Background,
        mut report_progress: impl FnMut(Progress) -> Result<(), Error>,
    ) -> Result<Fitted, Error> {
        let Self { pairs, synthetic, settings, .. } = *self;
        let Settings { correction, training, unsupervised } = settings;
        let fold_count = training.validation.folds;
        let prior_shift = prior_shift(self.estimated, &unsupervised.synthetic);
        let fold_channels = self.fold_channels()?;
        let fold_models = parallel::map(fold_count, |fold| {
            let Range { start, end } = self.fold_range(pairs, fold);
            let others = Vec::from_iter(pairs[..start].iter().chain(&pairs[end..]));
            self.in_domain(&others, &fold_channels[fold])
        });
        let models = |fold: usize, weights| Models {
            background,
            in_domain: &fold_models[fold],
            weights,
            settings: correction,
        };
        let sources = [(pairs, 0.0), (synthetic, -prior_shift)];
        let sources = || sources.into_iter().filter(|(pairs, _)| !pairs.is_empty());
        let initial_weights = MixtureWeights::initial(&training.language);
        // For each fold, the held-out truth of each source, in segments.
        let truths =
            parallel::map(fold_count, |fold| {
                Vec::from_iter(sources().map(|(pairs, _)| {
                    truth_segments(self.held_out(pairs, fold), &correction.decoder)
                }))
            });
        let predictions = parallel::map(fold_count, |fold| {
            predictions(models(fold, &initial_weights).language(), &truths[fold].concat(), settings)
        });
        let predictions = predictions.concat();
        let weights = MixtureWeights::fit(&predictions, &training.language);
        let right_texts = (0..fold_count).flat_map(|fold| {
            let models = models(fold, &weights);
            truths[fold].iter().map(move |segments| (models, segments.concat()))
        });
        let baseline = quality::Baseline::new(
            weights.mean_cost_without_cache(&predictions),
            right_texts,
            &training.regression,
        );

        // The folds of the real pairs come first.
        let mut folds = Vec::new();
        for (pairs, offset) in sources() {
            for fold in 0..fold_count {
                let total = fold_count * sources().count();
                report_progress(Progress::CrossValidation { done: folds.len(), total })?;
                folds.push(Fold::new(
                    models(fold, &weights),
                    fold,
                    self.held_out(pairs, fold),
                    offset,
                    &training.validation,
                ));
            }
        }
        report_progress(Progress::Reranker)?;
        let examples = folds.iter().flat_map(|fold| fold.examples(&training.validation));
        let reranker = rerank::fit(&Vec::from_iter(examples), settings);
        let proposals = parallel::map(folds.len(), |fold| {
            Proposals::new(&folds[fold], &reranker, &correction.reranker)
        });
        let mut min_confidence =
            threshold::choose(&held_out_changes(&proposals), &training.threshold);
        if pairs.is_empty() && prior_shift < 0.0 {
            min_confidence =
                min_confidence.max(unsupervised.synthetic.min_threshold_if_nearly_clean);
        }
        let held_out_figures =
            (!pairs.is_empty()).then(|| measure(&proposals[..fold_count], min_confidence));
        let quality_examples = (0..fold_count).flat_map(|fold| {
            calibration::examples(
                models(fold, &weights),
                baseline,
                self.held_out(pairs, fold),
                &training.regression,
            )
        });
        let quality = quality::Regression::fit(
            baseline,
            &Vec::from_iter(quality_examples),
            &training.regression,
        );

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

    fn fold_range(&self, pairs: &[SegmentPair], fold: usize) -> Range<usize> {
        let fold_count = self.settings.training.validation.folds;
        fold * pairs.len() / fold_count..(fold + 1) * pairs.len() / fold_count
    }

    /// Returns those of `pairs` that are decoded in `fold`.
    fn held_out<'p>(&self, pairs: &'p [SegmentPair], fold: usize) -> &'p [SegmentPair] {
        let pairs = &pairs[self.fold_range(pairs, fold)];
        &pairs[..pairs.len().min(self.settings.training.validation.max_held_out_segments)]
    }

    fn in_domain(&self, pairs: &[&SegmentPair], channel: &Dvhmm) -> InDomain {
        let mut in_domain = counting::learn(
            pairs,
            self.estimated,
            self.vocabulary,
            channel,
            &self.settings.training,
        );
        in_domain.edits.edits.retain(self.permits);
        in_domain
    }

    /// Returns for each fold the channel that is re-estimated without the pairs of that fold.
    fn fold_channels(&self) -> Result<Vec<Dvhmm>, Error> {
        let fold_count = self.settings.training.validation.folds;
        if self.pairs.is_empty() {
            return Ok(vec![self.channel.clone(); fold_count]);
        }
        let mut counts: Vec<Option<Counts>> = Vec::new();
        let folds = (0..fold_count).map(|fold| &self.pairs[self.fold_range(self.pairs, fold)]);
        for pairs in folds.chain([self.estimated]) {
            let corpus = corpus_of(pairs)?;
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
        (0..fold_count).map(without).collect()
    }
}
