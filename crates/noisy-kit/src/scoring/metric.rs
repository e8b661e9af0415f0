//! One interface to every metric: unit-cost, weighted, learned, or with limits on the number of edits.

use std::borrow::Cow;
use std::sync::Arc;

use constrained_gt::Constrained;
use edit_core::{EditKind, Metric, Script};
use serde::Serialize;

use super::case::{folded, unfold_ranges};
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
    /// Fails if the options conflict, or if the costs or the constraints are invalid.
    pub fn build(self) -> Result<AnyMetric> {
        self.check_conflicts()?;
        let implementation = if self.is_constrained() {
            Implementation::Constrained(self.constrained_metric()?.into())
        } else if let Some(model) = &self.model {
            Implementation::Unconstrained(model.to_metric())
        } else if self.normalized {
            Implementation::Unconstrained(Arc::new(self.cost_table()?.normalized()))
        } else if self.costs.is_some() {
            Implementation::Unconstrained(Arc::new(self.cost_table()?))
        } else {
            let metric = self.metric.unwrap_or_default();
            Implementation::Unconstrained(
                metric.to_metric(self.unit.unwrap_or_default(), self.similarity)?,
            )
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

    /// Checks the lengths of two texts, and folds their case if that is ignored.
    fn prepare<'a>(&self, texts: [&'a str; 2]) -> Result<[Cow<'a, str>; 2]> {
        texts.iter().try_for_each(|text| check_length(text, self.max_length()))?;
        Ok(texts.map(|text| folded(text, self.options.ignore_case)))
    }

    /// Returns the cost of turning `truth` into `observed`, or `None` if that is impossible or costs
    /// more than `max_cost`.
    ///
    /// # Errors
    ///
    /// Fails if a model is given a text longer than [`MAX_SCORED_LENGTH`], or if a constrained
    /// distance would exceed its memory limit.
    pub fn distance(&self, truth: &str, observed: &str, max_cost: f64) -> Result<Option<f64>> {
        let texts = self.prepare([truth, observed])?;
        let [truth, observed] = texts.each_ref().map(|text| &**text);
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
    /// Fails in the same cases as [`Self::distance`], or if the metric has no edits.
    pub fn align(&self, truth: &str, observed: &str) -> Result<Option<Script>> {
        if self.options.metric.is_some_and(|metric| metric.classic().is_none()) {
            let problem = "jaro, jaro_winkler, token_sort and token_set have no alignment: choose an edit distance";
            return Err(Error::Options(problem.into()));
        }
        let texts = self.prepare([truth, observed])?;
        let mut script = match &self.implementation {
            Implementation::Unconstrained(metric) => metric.align(&*texts[0], &*texts[1]),
            Implementation::Constrained(metric) => metric.align(&*texts[0], &*texts[1])?,
        };
        if let Some(script) = script.as_mut().filter(|_| self.options.ignore_case) {
            unfold_ranges(script, truth, observed);
        }
        Ok(script)
    }

    /// Indexes `entries` for search under this metric.
    ///
    /// `frequencies`, one for each entry, break ties in favour of common entries. Under a DVHMM they are a prior
    /// probability instead, which is part of the cost.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InList`] if a model is given an entry longer than [`MAX_SCORED_LENGTH`], or if a
    /// frequency is negative or not finite.
    pub fn dictionary(
        &self,
        entries: &[impl AsRef<str>],
        frequencies: Option<&[f64]>,
    ) -> Result<AnyDictionary> {
        check_lengths("entry", entries, self.max_length())?;
        let ignore_case = self.options.ignore_case;
        let prior = self.options.model.as_deref().and_then(AnyModel::dvhmm).zip(frequencies);
        let order = frequencies.filter(|_| prior.is_none()).map(commonest_first).transpose()?;
        let entry_at =
            |position| order.as_ref().map_or(position, |order: &Vec<usize>| order[position]);
        let texts = (0..entries.len())
            .map(|position| folded(entries[entry_at(position)].as_ref(), ignore_case));
        let index = match (&self.implementation, prior) {
            (_, Some((model, frequencies))) => Index::Unconstrained(
                model.dictionary_with_frequencies(texts.zip(frequencies.iter().copied()))?.into(),
            ),
            (Implementation::Unconstrained(metric), _) => {
                Index::Unconstrained(metric.dictionary(texts).into())
            }
            (Implementation::Constrained(metric), _) => {
                Index::Constrained(metric.dictionary(texts).into())
            }
        };
        Ok(AnyDictionary { index, order, ignore_case, max_query_length: self.max_length() })
    }
}

/// Returns the indices of `frequencies` from the highest to the lowest. Equal ones keep their order.
fn commonest_first(frequencies: &[f64]) -> Result<Vec<usize>> {
    if let Some(index) =
        frequencies.iter().position(|frequency| !(0.0..f64::INFINITY).contains(frequency))
    {
        let error = Error::Options(format!(
            "the frequency {} is not a number from 0 up",
            frequencies[index]
        ));
        return Err(error.in_list("entry", index));
    }
    let mut order = Vec::from_iter(0..frequencies.len());
    order.sort_by(|&a, &b| frequencies[b].total_cmp(&frequencies[a]));
    Ok(order)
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
    /// False for a match, whose two sides can still differ in a case that is ignored.
    #[serde(skip)]
    pub is_error: bool,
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
            is_error: edit.kind != EditKind::Match
                && truth[edit.truth.clone()] != observed[edit.observed.clone()],
        };
        script.edits().iter().map(with_text).collect()
    }
}
