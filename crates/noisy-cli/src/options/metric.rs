//! The options that choose a metric and a cutoff.

use std::path::{Path, PathBuf};

use anyhow::Result;
use constrained_gt::CountSet;
use edit_core::Unit;
use noisy_kit::{Cutoff, EditConstraints, MetricOptions, NamedMetric, UNITS};
use serde::Serialize;

use super::parsers::{non_negative, one_of, probability};
use crate::context::Context;
use crate::files::load_model;

/// The metric options of `distance`, `match`, `join` and `find`.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Scoring")]
pub struct MetricArgs {
    /// Edit distance in which every edit costs 1, or a similarity (the last four), whose cost is 1 minus its
    /// value [default: levenshtein]
    #[arg(long, value_parser = one_of(&NamedMetric::ALL), conflicts_with_all = ["costs", "model"])]
    metric: Option<NamedMetric>,
    /// Read edit costs from a table with the columns from, to and cost; unlisted edits cost 1
    #[arg(long, value_name = "FILE", conflicts_with = "model")]
    costs: Option<PathBuf>,
    /// Let an edit cost no more than any chain of edits with the same result, as B to 8 and then 8 to nothing
    #[arg(long, requires = "costs")]
    closed: bool,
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
        let mut options =
            MetricOptions { metric: self.metric, closed: self.closed, ..MetricOptions::default() };
        if let Some(path) = &self.costs {
            let table = context.files.open(path)?.costs()?;
            context.warn_all(&table.warnings);
            options.costs =
                Some(table.rows.into_iter().map(|row| (row.from, row.to, row.cost)).collect());
        }
        if let Some(path) = &self.model {
            options.model = Some(load_model(path)?.into());
        }
        Ok(options)
    }
}

/// The metric options of `distance`, `match` and `join`, which compare whole strings and therefore also
/// support similarities, other units and constraints.
#[derive(Debug, clap::Args)]
pub struct PairMetricArgs {
    #[command(flatten)]
    base: MetricArgs,
    /// Give a similarity from 0 to 1 instead of a cost
    #[arg(long, conflicts_with = "max_cost")]
    similarity: bool,
    /// Keep only results whose similarity is at least S; implies --similarity
    #[arg(long, value_name = "S", value_parser = probability, conflicts_with = "max_cost")]
    min_similarity: Option<f64>,
    /// Ignore the case of letters
    #[arg(short, long)]
    ignore_case: bool,
    /// Take the least mean cost of the edits, instead of their least sum (normalized edit distance)
    #[arg(long)]
    normalized: bool,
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
        Ok(MetricOptions {
            unit: self.unit,
            constraints,
            normalized: self.normalized,
            similarity: self.cutoff().gives_similarity(),
            ignore_case: self.ignore_case,
            ..self.base.load(context)?
        })
    }

    pub fn cutoff(&self) -> Cutoff {
        Cutoff {
            max_cost: self.base.max_cost,
            similarity: self.similarity,
            min_similarity: self.min_similarity,
        }
    }

    /// Returns the heading of the column that [`Score::shown`] fills.
    pub fn score_heading(&self) -> &'static str {
        if self.cutoff().gives_similarity() { "Similarity" } else { "Cost" }
    }

    pub fn score(&self, cost: Option<f64>) -> Score {
        Score {
            cost,
            similarity: self
                .cutoff()
                .gives_similarity()
                .then(|| self.cutoff().similarity_within(cost)),
        }
    }
}

/// The score of a pair, as JSON gives it.
#[derive(Clone, Copy, Serialize)]
pub struct Score {
    /// `None` if the pair is impossible or past the cutoff.
    pub cost: Option<f64>,
    /// The field is omitted unless it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub similarity: Option<Option<f64>>,
}

impl Score {
    /// Returns the one number that a table shows.
    pub fn shown(self) -> Option<f64> {
        self.similarity.unwrap_or(self.cost)
    }
}
