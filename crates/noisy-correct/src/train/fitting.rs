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
use crate::settings::{CorrectionSettings, Settings};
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

/// The models of cross-validation. Those of a fold have not seen its pairs.
struct FoldModels<'a> {
    background: &'a Background,
    in_domain: Vec<InDomain>,
    weights: MixtureWeights,
    settings: &'a CorrectionSettings,
}

impl FoldModels<'_> {
    fn count(&self) -> usize {
        self.in_domain.len()
    }

    fn of(&self, fold: usize) -> Models<'_> {
        let Self { background, in_domain, weights, settings } = self;
        Models { background, in_domain: &in_domain[fold], weights, settings }
    }
}

impl TrainingData<'_> {
    /// Runs the cross-validation, and learns the final in-domain models from all the data.
    pub fn fit(
        &self,
        background: &Background,
        mut report_progress: impl FnMut(Progress) -> Result<(), Error>,
    ) -> Result<Fitted, Error> {
        let Settings { correction, training, .. } = self.settings;
        let mut models = self.fold_models(background)?;
        let baseline = self.fit_mixture(&mut models);
        let folds = self.decode_folds(&models, &mut report_progress)?;

        report_progress(Progress::Reranker)?;
        let examples = folds.iter().flat_map(|fold| fold.examples(&training.validation));
        let reranker = rerank::fit(&Vec::from_iter(examples), self.settings);
        let proposals = parallel::map(folds.len(), |fold| {
            Proposals::new(&folds[fold], &reranker, &correction.reranker)
        });
        let min_confidence = self.choose_threshold(&proposals);
        let has_pairs = !self.pairs.is_empty();
        Ok(Fitted {
            held_out: has_pairs.then(|| measure(&proposals[..models.count()], min_confidence)),
            quality: self.fit_quality(&models, baseline),
            in_domain: self.in_domain(&Vec::from_iter(self.pairs), self.channel),
            weights: models.weights,
            reranker,
            min_confidence,
        })
    }

    fn prior_shift(&self) -> f32 {
        prior_shift(self.estimated, &self.settings.unsupervised.synthetic)
    }

    /// Returns the real pairs and the synthetic ones, if there are any, each with the
    /// [logit offset](rerank::Example::logit_offset) of its examples.
    fn sources(&self) -> Vec<(&[SegmentPair], f32)> {
        let sources = [(self.pairs, 0.0), (self.synthetic, -self.prior_shift())];
        sources.into_iter().filter(|(pairs, _)| !pairs.is_empty()).collect()
    }

    /// Returns the models of each fold, with the initial mixture weights.
    fn fold_models<'a>(&'a self, background: &'a Background) -> Result<FoldModels<'a>, Error> {
        let channels = self.fold_channels()?;
        let in_domain = parallel::map(channels.len(), |fold| {
            let Range { start, end } = self.fold_range(self.pairs, fold);
            let others = self.pairs[..start].iter().chain(&self.pairs[end..]);
            self.in_domain(&Vec::from_iter(others), &channels[fold])
        });
        let weights = MixtureWeights::initial(&self.settings.training.language);
        Ok(FoldModels { background, in_domain, weights, settings: &self.settings.correction })
    }

    /// Fits the mixture weights of `models` to the held-out truth, and returns that truth's statistics.
    fn fit_mixture(&self, models: &mut FoldModels) -> quality::Baseline {
        let Settings { correction, training, .. } = self.settings;
        let sources = self.sources();
        // For each fold, the held-out truth of each source, in segments.
        let truths = parallel::map(models.count(), |fold| {
            let held_out = sources.iter().map(|(pairs, _)| self.held_out(pairs, fold));
            Vec::from_iter(held_out.map(|pairs| truth_segments(pairs, &correction.decoder)))
        });
        let predictions = parallel::map(models.count(), |fold| {
            predictions(models.of(fold).language(), &truths[fold].concat(), self.settings)
        });
        let predictions = predictions.concat();
        models.weights = MixtureWeights::fit(&predictions, &training.language);

        let texts = truths.iter().enumerate().flat_map(|(fold, truths)| {
            let models = models.of(fold);
            truths.iter().map(move |segments| (models, segments.concat()))
        });
        let mean_cost = models.weights.mean_cost_without_cache(&predictions);
        quality::Baseline::new(mean_cost, texts, &training.regression)
    }

    /// Decodes each fold of each source. Those of the real pairs come first.
    fn decode_folds(
        &self,
        models: &FoldModels,
        mut report_progress: impl FnMut(Progress) -> Result<(), Error>,
    ) -> Result<Vec<Fold>, Error> {
        let (sources, settings) = (self.sources(), &self.settings.training.validation);
        let total = models.count() * sources.len();
        let mut folds = Vec::new();
        for (pairs, logit_offset) in sources {
            for fold in 0..models.count() {
                report_progress(Progress::CrossValidation { done: folds.len(), total })?;
                let held_out = self.held_out(pairs, fold);
                folds.push(Fold::new(models.of(fold), fold, held_out, logit_offset, settings));
            }
        }
        Ok(folds)
    }

    fn choose_threshold(&self, proposals: &[Proposals]) -> f64 {
        let Settings { training, unsupervised, .. } = self.settings;
        let threshold = threshold::choose(&held_out_changes(proposals), &training.threshold);
        if self.pairs.is_empty() && self.prior_shift() < 0.0 {
            threshold.max(unsupervised.synthetic.min_threshold_if_nearly_clean)
        } else {
            threshold
        }
    }

    fn fit_quality(&self, models: &FoldModels, baseline: quality::Baseline) -> quality::Regression {
        let settings = &self.settings.training.regression;
        let examples = (0..models.count()).flat_map(|fold| {
            let held_out = self.held_out(self.pairs, fold);
            calibration::examples(models.of(fold), baseline, held_out, settings)
        });
        quality::Regression::fit(baseline, &Vec::from_iter(examples), settings)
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
