//! A way to score pairs, put together from a user's options.

use std::sync::Arc;

use constrained_gt::{Constrained, ConstrainedDictionary, Constraints, CountSet};
use edit_core::{Classic, CostTable, Keep, Match, Metric, Script, Unit};
use serde::Serialize;
use tree_match::{Finder, FinderBuilder};

use crate::{Error, MAX_SIDE, Model, Result, check_length};

/// Limits on the number of each edit. Any of the last three turns transpositions on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Limits {
    pub insertions: Option<CountSet>,
    pub deletions: Option<CountSet>,
    pub substitutions: Option<CountSet>,
    pub transpositions: Option<CountSet>,
    pub transposition_cost: Option<f64>,
    pub transposition_weight: Option<f64>,
}

/// At most one of the first three is given.
#[derive(Clone, Debug, Default)]
pub struct Scoring {
    pub metric: Option<Classic>,
    pub costs: Option<Vec<(String, String, f64)>>,
    pub model: Option<Arc<Model>>,
    pub unit: Option<Unit>,
    pub limits: Limits,
}

pub enum Scorer {
    /// With the most characters that a text may have.
    Plain(Arc<dyn Metric + Send + Sync>, usize),
    Constrained(Box<Constrained>),
}

pub enum Dictionary {
    Plain(Box<edit_core::Dictionary>, usize),
    Constrained(Box<ConstrainedDictionary>),
}

/// An edit with its text.
#[derive(Clone, Debug, Serialize)]
pub struct Step<'a> {
    pub from: &'a str,
    pub to: &'a str,
    pub cost: f64,
}

impl<'a> Step<'a> {
    pub fn all(script: &Script, truth: &'a str, observed: &'a str) -> Vec<Self> {
        let step = |edit: &edit_core::Edit| Self {
            from: &truth[edit.truth.clone()],
            to: &observed[edit.observed.clone()],
            cost: edit.cost,
        };
        script.edits().iter().map(step).collect()
    }
}

fn conflict<T>(problem: &str) -> Result<T> {
    Err(Error::Options(problem.into()))
}

impl Scoring {
    pub const METRICS: [(&str, Classic); 3] = [
        ("levenshtein", Classic::Levenshtein),
        ("osa", Classic::Osa),
        ("damerau", Classic::Damerau),
    ];

    fn check(&self) -> Result<()> {
        let given = [self.metric.is_some(), self.costs.is_some(), self.model.is_some()];
        if given.into_iter().filter(|&given| given).count() > 1 {
            conflict("a metric, costs and a model are three ways to score: give one")
        } else if self
            .model
            .as_ref()
            .zip(self.unit)
            .is_some_and(|(model, unit)| model.unit() != unit)
        {
            conflict("the model was trained on another unit: leave the unit out")
        } else {
            Ok(())
        }
    }

    fn table(&self) -> Result<CostTable> {
        let costs = self.costs.iter().flatten().map(|(from, to, cost)| (from, to, *cost));
        Ok(CostTable::builder().unit(self.unit.unwrap_or_default()).costs(costs).build()?)
    }

    fn constrained(&self) -> Result<Constrained> {
        if self.model.is_some() || self.metric.is_some_and(|metric| metric != Classic::Levenshtein)
        {
            return conflict(
                "limits on edits go with Levenshtein or with costs; for swaps, give a transposition cost",
            );
        }
        let Limits {
            insertions,
            deletions,
            substitutions,
            transpositions,
            transposition_cost,
            transposition_weight,
        } = &self.limits;
        let set = |counts: &Option<CountSet>| counts.clone().unwrap_or_else(|| (..).into());
        let constraints = Constraints::new().insertions(set(insertions)).deletions(set(deletions));
        let constraints =
            constraints.substitutions(set(substitutions)).transpositions(set(transpositions));
        let mut builder = Constrained::builder(&self.table()?).constraints(constraints);
        if transpositions.is_some() || transposition_cost.or(*transposition_weight).is_some() {
            builder = builder.transposition_cost(
                transposition_cost.unwrap_or(1.0),
                transposition_weight.unwrap_or(1.0),
            );
        }
        Ok(builder.build()?)
    }

    pub fn scorer(&self) -> Result<Scorer> {
        self.check()?;
        let metric = self.metric.unwrap_or_default();
        Ok(match (&self.model, self.unit) {
            _ if self.limits != Limits::default() => {
                Scorer::Constrained(self.constrained()?.into())
            }
            (Some(model), _) => Scorer::Plain(model.metric(), MAX_SIDE),
            _ if self.costs.is_some() => Scorer::Plain(Arc::new(self.table()?), usize::MAX),
            (_, None | Some(Unit::Char)) => Scorer::Plain(Arc::new(metric), usize::MAX),
            (_, Some(unit)) => Scorer::Plain(Arc::new(metric.by(unit)), usize::MAX),
        })
    }

    pub fn dictionary(
        &self,
        entries: &[impl AsRef<str>],
        frequencies: Option<&[f64]>,
    ) -> Result<Dictionary> {
        let entries = entries.iter().map(AsRef::as_ref);
        if self.model.is_some() {
            entries.clone().try_for_each(|entry| check_length(entry, MAX_SIDE))?;
        }
        Ok(match (self.scorer()?, frequencies, self.model.as_deref()) {
            (Scorer::Plain(metric, most), None, _) => {
                Dictionary::Plain(metric.dictionary(entries).into(), most)
            }
            (Scorer::Constrained(metric), None, _) => {
                Dictionary::Constrained(metric.dictionary(entries).into())
            }
            (_, Some(frequencies), Some(Model::Dvhmm(model))) => Dictionary::Plain(
                model.dictionary_with_frequencies(entries.zip(frequencies.iter().copied()))?.into(),
                MAX_SIDE,
            ),
            _ => return conflict("frequencies need a model of the kind dvhmm, dvhmm4 or dvhmm6"),
        })
    }

    pub fn finder(&self, options: FinderBuilder, words: &[impl AsRef<str>]) -> Result<Finder> {
        self.check()?;
        Ok(match (&self.model, &self.costs) {
            (Some(model), _) => options.build(words, model.scoring()),
            (_, Some(_)) => options.build(words, &self.table()?),
            _ => options.build(words, &self.metric.unwrap_or_default()),
        }?)
    }
}

impl Scorer {
    pub fn distance(&self, truth: &str, observed: &str, max_cost: f64) -> Result<Option<f64>> {
        match self {
            Self::Plain(metric, most) => check_length(truth, *most)
                .and(check_length(observed, *most))
                .map(|()| metric.distance_within(truth, observed, max_cost)),
            Self::Constrained(metric) => Ok(metric.distance_within(truth, observed, max_cost)?),
        }
    }

    pub fn align(&self, truth: &str, observed: &str) -> Result<Option<Script>> {
        match self {
            Self::Plain(metric, most) => check_length(truth, *most)
                .and(check_length(observed, *most))
                .map(|()| metric.align(truth, observed)),
            Self::Constrained(metric) => Ok(metric.align(truth, observed)?),
        }
    }
}

impl Dictionary {
    pub fn search(&self, queries: &[impl AsRef<str>], keep: Keep) -> Result<Vec<Vec<Match>>> {
        let queries = queries.iter().map(AsRef::as_ref);
        match self {
            Self::Plain(dictionary, most) => {
                queries.clone().try_for_each(|query| check_length(query, *most))?;
                Ok(dictionary.search_many(queries, keep))
            }
            Self::Constrained(dictionary) => Ok(dictionary.search_many(queries, keep)?),
        }
    }
}
