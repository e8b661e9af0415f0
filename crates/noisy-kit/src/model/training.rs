//! Training a model of any kind by expectation-maximisation (EM).
//!
//! The caller may supply the E-step. The Python package uses that to split a corpus into shards,
//! compute each shard's [`ExpectedCounts`] on a different machine, and add them up.

use std::ops::ControlFlow;

use dvhmm::{Dvhmm, Objective, Topology};
use edit_core::Alphabet;
use serde::{Deserialize, Serialize};
use transducer_em::engine::Expectation;
use transducer_em::{Corpus, Error, Pass, Report, Transducer};

use super::any_model::AnyModel;
use super::kind::ModelKind;

/// A user's options for training. An option that is `None` takes the default of the model's kind.
#[derive(Clone, Copy, Debug)]
pub struct TrainingOptions {
    /// The kind of model to train.
    pub kind: ModelKind,
    /// The strength of smoothing. With 0, training gives the maximum-likelihood estimate.
    pub smoothing: Option<f64>,
    /// The maximum number of EM iterations.
    pub max_passes: Option<usize>,
}

/// The result of an E-step: the expected number of uses of each edit in some training pairs.
#[derive(Clone, Serialize, Deserialize)]
pub enum ExpectedCounts {
    /// The counts under a conditional or joint transducer.
    Transducer(Box<Expectation<transducer_em::Counts>>),
    /// The counts under a DVHMM: first for the training pairs, then for the held-out pairs.
    Dvhmm(Box<Expectation<[dvhmm::Counts; 2]>>),
}

fn kind_mismatch() -> Error {
    Error::InvalidModel("the counts were computed with a different kind of model".into())
}

impl ExpectedCounts {
    /// Adds the counts of another shard.
    ///
    /// # Errors
    ///
    /// Fails if the two were computed with incompatible models.
    pub fn add(&mut self, other: &Self) -> Result<(), Error> {
        match (self, other) {
            (Self::Transducer(sum), Self::Transducer(other)) => {
                sum.add(other, transducer_em::Counts::add)
            }
            (Self::Dvhmm(sum), Self::Dvhmm(other)) => {
                sum.add(other, |[training, held_out], [other_training, other_held_out]| {
                    training.add(other_training)?;
                    held_out.add(other_held_out)
                })
            }
            _ => Err(kind_mismatch()),
        }
    }

    /// Returns the log-likelihood of the counted pairs, excluding those that are held out.
    pub fn log_likelihood(&self) -> f64 {
        match self {
            Self::Transducer(counts) => counts.log_likelihood,
            Self::Dvhmm(counts) => counts.log_likelihood,
        }
    }
}

/// Applies [`TrainingOptions`] to a trainer. It is a macro because the transducer's trainer and the
/// DVHMM's have the same methods but share no trait.
macro_rules! apply_options {
    ($options:expr, $trainer:expr) => {{
        let mut trainer = $trainer;
        if let Some(smoothing) = $options.smoothing {
            trainer = trainer.smoothing(smoothing);
        }
        if let Some(max_passes) = $options.max_passes {
            trainer = trainer.max_passes(max_passes);
        }
        trainer
    }};
}

/// A callback that runs after each EM iteration, and can stop the training.
type OnPass<'a> = &'a mut (dyn FnMut(&Pass) -> ControlFlow<()> + Send);

/// Computes the expected counts of the whole corpus under the current model.
type EStep<'a> = &'a dyn Fn(AnyModel) -> Result<ExpectedCounts, Error>;

impl TrainingOptions {
    /// Trains a model on `corpus`.
    ///
    /// # Errors
    ///
    /// Fails if the corpus has no usable pair or too many distinct symbols, if an option is invalid,
    /// or if the kind is [`ModelKind::Corrector`].
    pub fn train(&self, corpus: &Corpus, on_pass: OnPass) -> Result<(AnyModel, Report), Error> {
        let e_step = |model| self.expected_counts(&model, corpus, 0, corpus.len());
        self.train_with_e_step(corpus.alphabet(), corpus.len(), &e_step, on_pass)
    }

    /// Trains a model on a corpus that is stored elsewhere. Only its alphabet and its number of pairs
    /// are needed here, and `e_step` is called whenever its expected counts are needed.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Self::train`], and if `e_step` fails or returns the counts of a
    /// different kind of model.
    pub fn train_with_e_step(
        &self,
        alphabet: &Alphabet,
        total_pairs: usize,
        e_step: EStep,
        on_pass: OnPass,
    ) -> Result<(AnyModel, Report), Error> {
        match self.kind {
            ModelKind::Conditional => {
                self.train_transducer(AnyModel::Conditional, alphabet, total_pairs, e_step, on_pass)
            }
            ModelKind::Joint => {
                self.train_transducer(AnyModel::Joint, alphabet, total_pairs, e_step, on_pass)
            }
            ModelKind::Dvhmm | ModelKind::Dvhmm4 | ModelKind::Dvhmm6 => {
                let e_step = |model: &Dvhmm| match e_step(AnyModel::Dvhmm(model.clone()))? {
                    ExpectedCounts::Dvhmm(counts) => Ok(*counts),
                    ExpectedCounts::Transducer(_) => Err(kind_mismatch()),
                };
                let (model, report) = self.dvhmm_trainer().on_pass(on_pass).train_by(
                    alphabet,
                    total_pairs,
                    e_step,
                )?;
                Ok((AnyModel::Dvhmm(model), report))
            }
            ModelKind::Corrector => {
                Err(Error::InvalidModel("a corrector is not trained by EM alone".into()))
            }
        }
    }

    /// Runs the E-step on one shard of a corpus.
    ///
    /// The shard starts at index `first_pair` of a corpus of `total_pairs` pairs. These positions
    /// decide which pairs a DVHMM holds out, so the result does not depend on how the corpus is split.
    ///
    /// # Errors
    ///
    /// Fails if the shard is incompatible with the model, as when their units differ.
    pub fn expected_counts(
        &self,
        model: &AnyModel,
        shard: &Corpus,
        first_pair: usize,
        total_pairs: usize,
    ) -> Result<ExpectedCounts, Error> {
        Ok(match model {
            AnyModel::Conditional(model) => {
                ExpectedCounts::Transducer(model.expectation(shard, first_pair)?.into())
            }
            AnyModel::Joint(model) => {
                ExpectedCounts::Transducer(model.expectation(shard, first_pair)?.into())
            }
            AnyModel::Dvhmm(model) => ExpectedCounts::Dvhmm(
                self.dvhmm_trainer().expectation(model, shard, first_pair, total_pairs)?.into(),
            ),
            AnyModel::Corrector(corrector) => {
                let channel = AnyModel::Dvhmm(corrector.channel().clone());
                self.expected_counts(&channel, shard, first_pair, total_pairs)?
            }
        })
    }

    fn dvhmm_trainer<'a>(&self) -> dvhmm::Trainer<'a> {
        let trainer = apply_options!(self, Dvhmm::trainer());
        match self.kind {
            ModelKind::Dvhmm4 => trainer.topology(Topology::dvhmm4()).objective(Objective::Joint),
            ModelKind::Dvhmm6 => trainer.topology(Topology::dvhmm6()).objective(Objective::Joint),
            _ => trainer,
        }
    }

    /// Trains a transducer of the kind `K`, which `variant` wraps in an [`AnyModel`].
    fn train_transducer<K: transducer_em::kind::Kind>(
        &self,
        variant: fn(Transducer<K>) -> AnyModel,
        alphabet: &Alphabet,
        total_pairs: usize,
        e_step: EStep,
        on_pass: OnPass,
    ) -> Result<(AnyModel, Report), Error> {
        let e_step = |model: &Transducer<K>| match e_step(variant(model.clone()))? {
            ExpectedCounts::Transducer(counts) => Ok(*counts),
            ExpectedCounts::Dvhmm(_) => Err(kind_mismatch()),
        };
        let (model, report) = apply_options!(self, Transducer::trainer())
            .on_pass(on_pass)
            .train_by(alphabet, total_pairs, e_step)?;
        Ok((variant(model), report))
    }
}
