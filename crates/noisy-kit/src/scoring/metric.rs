//! One interface to every metric: unit-cost, weighted, learned, or with limits on the number of edits.

use std::sync::Arc;

use constrained_gt::Constrained;
use edit_core::{Metric, Script, Unit};
use serde::Serialize;

use super::dictionary::{AnyDictionary, Index};
use super::options::MetricOptions;
use crate::error::{Error, Result};
use crate::limits::{MAX_SCORED_LENGTH, check_length, check_lengths};
use crate::model::AnyModel;

/// A constrained distance can exceed its memory limit, so it cannot implement the infallible
/// [`Metric`] trait and needs a variant of its own.
enum Implementation {
    Unconstrained(Arc<dyn Metric + Send + Sync>),
    Constrained(Box<Constrained>),
}

/// A metric of any kind, built by [`MetricOptions::build`].
pub struct AnyMetric {
    options: MetricOptions,
    implementation: Implementation,
}

impl MetricOptions {
    /// Builds the metric that these options describe.
    ///
    /// # Errors
    ///
    /// Fails if more than one of `metric`, `costs` and `model` is set, if `unit` (character, grapheme
    /// or word) differs from the model's, if constraints are combined with a model or with a metric other than Levenshtein, or
    /// if the costs or the constraints are invalid.
    pub fn build(self) -> Result<AnyMetric> {
        self.check_conflicts()?;
        let implementation = if self.is_constrained() {
            Implementation::Constrained(self.constrained_metric()?.into())
        } else if let Some(model) = &self.model {
            Implementation::Unconstrained(model.to_metric())
        } else if self.costs.is_some() {
            Implementation::Unconstrained(Arc::new(self.cost_table()?))
        } else {
            let classic = self.metric.unwrap_or_default();
            match self.unit {
                None | Some(Unit::Char) => Implementation::Unconstrained(Arc::new(classic)),
                Some(unit) => Implementation::Unconstrained(Arc::new(classic.by(unit))),
            }
        };
        Ok(AnyMetric { options: self, implementation })
    }
}

impl AnyMetric {
    /// Returns the options from which this metric was built.
    pub fn options(&self) -> &MetricOptions {
        &self.options
    }

    /// Returns the maximum number of characters in a text. Only models have a limit.
    fn max_length(&self) -> usize {
        if self.options.model.is_some() { MAX_SCORED_LENGTH } else { usize::MAX }
    }

    fn check_pair(&self, truth: &str, observed: &str) -> Result<()> {
        check_length(truth, self.max_length())?;
        check_length(observed, self.max_length())
    }

    /// Returns the cost of turning `truth` into `observed`, or `None` if that is impossible or costs
    /// more than `max_cost`.
    ///
    /// # Errors
    ///
    /// Fails if a model is given a text longer than [`MAX_SCORED_LENGTH`], or if a constrained
    /// distance would exceed its memory limit.
    pub fn distance(&self, truth: &str, observed: &str, max_cost: f64) -> Result<Option<f64>> {
        self.check_pair(truth, observed)?;
        Ok(match &self.implementation {
            Implementation::Unconstrained(metric) => {
                metric.distance_within(truth, observed, max_cost)
            }
            Implementation::Constrained(metric) => {
                metric.distance_within(truth, observed, max_cost)?
            }
        })
    }

    /// Returns the cheapest edit script from `truth` to `observed`, or `None` if there is none.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Self::distance`].
    pub fn align(&self, truth: &str, observed: &str) -> Result<Option<Script>> {
        self.check_pair(truth, observed)?;
        Ok(match &self.implementation {
            Implementation::Unconstrained(metric) => metric.align(truth, observed),
            Implementation::Constrained(metric) => metric.align(truth, observed)?,
        })
    }

    /// Indexes `entries` for search under this metric. `frequencies`, one for each entry, give a
    /// prior probability that favours common entries.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InList`] if a model is given an entry longer than [`MAX_SCORED_LENGTH`]. Also
    /// fails if the frequencies are invalid, or are given for a metric that is not a DVHMM.
    pub fn dictionary(
        &self,
        entries: &[impl AsRef<str>],
        frequencies: Option<&[f64]>,
    ) -> Result<AnyDictionary> {
        check_lengths("entry", entries, self.max_length())?;
        let texts = entries.iter().map(AsRef::as_ref);
        let index = match (
            &self.implementation,
            frequencies,
            self.options.model.as_deref().and_then(AnyModel::dvhmm),
        ) {
            (Implementation::Unconstrained(metric), None, _) => {
                Index::Unconstrained(metric.dictionary(texts).into())
            }
            (Implementation::Constrained(metric), None, _) => {
                Index::Constrained(metric.dictionary(texts).into())
            }
            (_, Some(frequencies), Some(model)) => {
                let with_frequencies = texts.zip(frequencies.iter().copied());
                Index::Unconstrained(model.dictionary_with_frequencies(with_frequencies)?.into())
            }
            _ => {
                let problem = "frequencies need a model of the kind dvhmm, dvhmm4, dvhmm6 or corrector: \
                    use such a model, or omit the frequencies";
                return Err(Error::Options(problem.into()));
            }
        };
        Ok(AnyDictionary { index, max_query_length: self.max_length() })
    }
}

/// Like [`edit_core::Edit`], but with substrings instead of ranges.
#[derive(Clone, Debug, Serialize)]
pub struct TextEdit<'a> {
    /// The substring of the truth, which is empty for an insertion.
    pub from: &'a str,
    /// The substring of the observed text, which is empty for a deletion.
    pub to: &'a str,
    /// The cost of this edit.
    pub cost: f64,
}

impl<'a> TextEdit<'a> {
    /// Returns all edits of `script`, matches included.
    ///
    /// # Panics
    ///
    /// May panic if `script` is not an alignment of `truth` with `observed`.
    pub fn from_script(script: &Script, truth: &'a str, observed: &'a str) -> Vec<Self> {
        let with_text = |edit: &edit_core::Edit| Self {
            from: &truth[edit.truth.clone()],
            to: &observed[edit.observed.clone()],
            cost: edit.cost,
        };
        script.edits().iter().map(with_text).collect()
    }
}
