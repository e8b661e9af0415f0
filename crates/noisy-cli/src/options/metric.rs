//! The options that choose a metric and a cutoff.

use std::path::{Path, PathBuf};

use anyhow::Result;
use constrained_gt::CountSet;
use edit_core::{Classic, Unit};
use noisy_kit::{EditConstraints, MetricOptions, UNITS};

use super::parsers::{non_negative, one_of};
use crate::context::Context;
use crate::files::load_model;

/// The metric options of `distance`, `match` and `find`.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Scoring")]
pub struct MetricArgs {
    /// Edit distance in which every edit costs 1; `noisy find` does not support damerau
    /// [default: levenshtein]
    #[arg(long, value_parser = one_of(&MetricOptions::METRICS), conflicts_with_all = ["costs", "model"])]
    metric: Option<Classic>,
    /// Read edit costs from a table with the columns from, to and cost; unlisted edits cost 1
    #[arg(long, value_name = "FILE", conflicts_with = "model")]
    costs: Option<PathBuf>,
    /// Score with a model from `noisy train`
    #[arg(long, value_name = "MODEL")]
    model: Option<PathBuf>,
    /// Keep only results whose cost is at most C
    #[arg(long, value_name = "C", value_parser = non_negative, allow_negative_numbers = true)]
    pub max_cost: Option<f64>,
}

impl MetricArgs {
    /// Returns the files that the options name.
    pub fn input_paths(&self) -> impl Iterator<Item = &Path> {
        self.costs.iter().chain(&self.model).map(|path| &**path)
    }

    /// Reads the cost table or the model, if one is named, and returns the options.
    pub fn load(&self, context: &Context) -> Result<MetricOptions> {
        let mut options = MetricOptions { metric: self.metric, ..MetricOptions::default() };
        if let Some(path) = &self.costs {
            let table = context.files.open(path)?.costs()?;
            context.warn_all(table.notes);
            options.costs =
                Some(table.rows.into_iter().map(|row| (row.from, row.to, row.cost)).collect());
        }
        if let Some(path) = &self.model {
            options.model = Some(load_model(path)?.into());
        }
        Ok(options)
    }
}

/// The metric options of `distance` and `match`, which compare whole strings and therefore also
/// support other units and constraints.
#[derive(Debug, clap::Args)]
pub struct PairMetricArgs {
    #[command(flatten)]
    base: MetricArgs,
    /// What counts as one symbol [default: the model's unit, or char]
    #[arg(long, value_parser = one_of(&UNITS))]
    unit: Option<Unit>,
    /// Allowed numbers of insertions, such as 3, 1-3, 2- (at least 2) or 1,4
    #[arg(long, value_name = "COUNTS", help_heading = "Constraints")]
    insertions: Option<CountSet>,
    /// Allowed numbers of deletions
    #[arg(long, value_name = "COUNTS", help_heading = "Constraints")]
    deletions: Option<CountSet>,
    /// Allowed numbers of substitutions
    #[arg(long, value_name = "COUNTS", help_heading = "Constraints")]
    substitutions: Option<CountSet>,
    /// Allowed numbers of transpositions; any of the three transposition options enables them
    #[arg(long, value_name = "COUNTS", help_heading = "Constraints")]
    transpositions: Option<CountSet>,
    /// Base cost of a transposition: observing ab as cd costs B + K * (sub(a,d) + sub(b,c)), where
    /// sub is the substitution cost [default: 1]
    #[arg(long, value_name = "B", value_parser = non_negative, help_heading = "Constraints")]
    transposition_cost: Option<f64>,
    /// Weight of the substitution costs inside a transposition [default: 1]
    #[arg(long, value_name = "K", value_parser = non_negative, help_heading = "Constraints")]
    transposition_weight: Option<f64>,
}

impl PairMetricArgs {
    /// Reads the cost table or the model, if one is named, and returns the options.
    pub fn load(&self, context: &Context) -> Result<MetricOptions> {
        let constraints = EditConstraints {
            insertions: self.insertions.clone(),
            deletions: self.deletions.clone(),
            substitutions: self.substitutions.clone(),
            transpositions: self.transpositions.clone(),
            transposition_cost: self.transposition_cost,
            transposition_weight: self.transposition_weight,
        };
        Ok(MetricOptions { unit: self.unit, constraints, ..self.base.load(context)? })
    }

    /// Returns the cutoff, which is infinite unless `--max-cost` is given.
    pub fn max_cost(&self) -> f64 {
        self.base.max_cost.unwrap_or(f64::INFINITY)
    }
}
