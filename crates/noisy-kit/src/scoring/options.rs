//! The options that choose a metric.

use std::sync::Arc;

use constrained_gt::{Constrained, Constraints, CountSet};
use edit_core::{CostTable, Unit};

use super::case::add_lower_case_costs;
use super::named::NamedMetric;
use crate::error::{Error, Result};
use crate::model::AnyModel;

/// The allowed number of edits of each kind, for a constrained edit distance.
///
/// `None` allows any number. Transpositions are enabled if any of their three fields is set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EditConstraints {
    /// The allowed numbers of insertions.
    pub insertions: Option<CountSet>,
    /// The allowed numbers of deletions.
    pub deletions: Option<CountSet>,
    /// The allowed numbers of substitutions, not counting matches.
    pub substitutions: Option<CountSet>,
    /// The allowed numbers of transpositions.
    pub transpositions: Option<CountSet>,
    /// `B` in the cost `B + K (sub(a, d) + sub(b, c))` of observing `ab` as `cd`. The default is 1.
    pub transposition_cost: Option<f64>,
    /// `K` in the same formula. The default is 1.
    pub transposition_weight: Option<f64>,
}

/// A user's choice of metric. At most one of `metric`, `costs` and `model` may be set, and with none
/// of them the metric is Levenshtein distance.
#[derive(Clone, Debug, Default)]
pub struct MetricOptions {
    /// An edit distance in which every edit costs 1, or a similarity.
    pub metric: Option<NamedMetric>,
    /// The rows `(from, to, cost)` of a weighted edit distance. Edits that are not listed cost 1.
    pub costs: Option<Vec<(String, String, f64)>>,
    /// A trained model, whose cost is a negative log probability.
    pub model: Option<Arc<AnyModel>>,
    /// What counts as one symbol. The default is the model's unit, or else a character.
    pub unit: Option<Unit>,
    /// Constraints on the edit script. They require Levenshtein distance or `costs`.
    pub constraints: EditConstraints,
    /// If true, an edit of `costs` costs no more than any chain of edits with the same result.
    pub closed: bool,
    /// If true, the cost is the least mean cost of a script's edits, as Marzal and Vidal define it.
    pub normalized: bool,
    /// If true, the cost is 1 minus a similarity. A number of edits is divided by its greatest possible value.
    pub similarity: bool,
    /// If true, the case of both texts is folded. The costs of capitals then apply to small letters too.
    pub ignore_case: bool,
}

impl MetricOptions {
    /// Returns true if the cost is 1 minus a similarity.
    pub fn is_similarity(&self) -> bool {
        self.similarity || self.metric.is_some_and(|metric| metric.classic().is_none())
    }

    /// Returns true if the cost is a whole number of edits.
    pub fn counts_edits(&self) -> bool {
        let EditConstraints { transposition_cost, transposition_weight, .. } = self.constraints;
        let has_unit_costs = self.costs.is_none()
            && self.model.is_none()
            && transposition_cost.or(transposition_weight).is_none();
        has_unit_costs && !self.is_similarity() && !self.normalized
    }

    /// Returns true if the options choose `costs`, or Levenshtein distance, which is a table of unit costs.
    fn has_cost_table(&self) -> bool {
        self.model.is_none() && self.metric.unwrap_or_default() == NamedMetric::default()
    }

    /// Returns true if any constraint or transposition option is set.
    pub fn is_constrained(&self) -> bool {
        self.constraints != EditConstraints::default()
    }

    /// Checks that at most one metric is chosen, and that the unit agrees with the model's.
    pub(super) fn check_conflicts(&self) -> Result<()> {
        let chosen = [self.metric.is_some(), self.costs.is_some(), self.model.is_some()];
        if chosen.into_iter().filter(|&is_chosen| is_chosen).count() > 1 {
            let problem = "a metric, a cost table and a model cannot be combined: give one of them";
            return Err(Error::Options(problem.into()));
        }
        if let (Some(model), Some(unit)) = (&self.model, self.unit)
            && model.unit() != unit
        {
            let problem = "the model was trained with a different unit: omit the unit option";
            return Err(Error::Options(problem.into()));
        }
        let has_other_costs = self.costs.is_some() || self.model.is_some() || self.is_constrained();
        let problem = if self.closed && self.costs.is_none() {
            "only a cost table can be closed: give costs"
        } else if self.similarity && (has_other_costs || self.normalized) {
            "costs, models and constraints have no greatest distance, and so no similarity: use their cost"
        } else if self.normalized && (!self.has_cost_table() || self.is_constrained()) {
            "the normalized distance requires the levenshtein metric or a cost table, without constraints"
        } else {
            return Ok(());
        };
        Err(Error::Options(problem.into()))
    }

    /// Builds the table of `costs`. Without `costs`, it has the unit costs of Levenshtein distance.
    pub(super) fn cost_table(&self) -> Result<CostTable> {
        let mut costs = self.costs.clone().unwrap_or_default();
        if self.ignore_case {
            add_lower_case_costs(&mut costs);
        }
        let costs = costs.iter().map(|(from, to, cost)| (from, to, *cost));
        Ok(CostTable::builder()
            .unit(self.unit.unwrap_or_default())
            .costs(costs)
            .closed(self.closed)
            .build()?)
    }

    /// Builds the constrained edit distance over [`Self::cost_table`].
    pub(super) fn constrained_metric(&self) -> Result<Constrained> {
        if !self.has_cost_table() {
            let problem = "constraints on edits require the levenshtein metric or a cost table; \
                           to allow transpositions, give a transposition cost";
            return Err(Error::Options(problem.into()));
        }
        let EditConstraints {
            insertions,
            deletions,
            substitutions,
            transpositions,
            transposition_cost,
            transposition_weight,
        } = &self.constraints;
        let or_any = |counts: &Option<CountSet>| counts.clone().unwrap_or_else(|| (..).into());
        let constraints = Constraints::new()
            .insertions(or_any(insertions))
            .deletions(or_any(deletions))
            .substitutions(or_any(substitutions))
            .transpositions(or_any(transpositions));
        let mut builder = Constrained::builder(&self.cost_table()?).constraints(constraints);
        if transpositions.is_some()
            || transposition_cost.is_some()
            || transposition_weight.is_some()
        {
            builder = builder.transposition_cost(
                transposition_cost.unwrap_or(1.0),
                transposition_weight.unwrap_or(1.0),
            );
        }
        Ok(builder.build()?)
    }
}
