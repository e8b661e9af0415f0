//! The options of a search for many words in running text.

use std::collections::{BTreeMap, HashSet};

use edit_core::engine::characters::fold_case;
use noisy_io::nfc;
use tree_match::{Finder, Overlap};

use super::options::MetricOptions;
use crate::error::Result;

/// A user's options for a [`Finder`]. Words, costs and text are always compared in NFC.
#[derive(Clone, Copy, Debug, Default)]
pub struct FinderOptions {
    /// The highest cost of a match. The default depends on the metric and on the word's length.
    pub max_cost: Option<f64>,
    /// The amount that is added to the cutoff for each character of the word.
    pub cost_per_character: f64,
    /// Rejects a match that has a letter or digit next to it.
    pub whole_words: bool,
    /// Also matches words and text that differ in case. The costs of capitals then apply to small letters too.
    pub ignore_case: bool,
    /// Treats a run of white space as one space, and rejoins words that are broken at the end of a line.
    pub join_lines: bool,
    /// Also reports a match that overlaps a cheaper match of the same word.
    pub overlapping: bool,
}

/// Gives the lower-case form of each listed edit that edit's cost, unless the form is listed itself or already
/// costs less. No cost rises, so no match is lost.
fn add_lower_case_costs(costs: &mut Vec<(String, String, f64)>) {
    let listed: HashSet<_> = costs.iter().map(|(from, to, _)| (from.clone(), to.clone())).collect();
    let mut added = BTreeMap::new();
    for (from, to, cost) in costs.iter() {
        let [from, to] = [from, to].map(|text| String::from_iter(text.chars().map(fold_case)));
        let is_single_edit = from.chars().count() <= 1 && to.chars().count() <= 1;
        let default = if is_single_edit { 1.0 } else { f64::INFINITY };
        let edit = (from, to);
        if edit.0 != edit.1 && *cost < default && !listed.contains(&edit) {
            let least = added.entry(edit).or_insert(*cost);
            *least = cost.min(*least);
        }
    }
    costs.extend(added.into_iter().map(|((from, to), cost)| (from, to, cost)));
}

impl FinderOptions {
    /// Builds a finder for `words` under `metric`, whose constraints are ignored.
    ///
    /// # Errors
    ///
    /// Fails if the metric options conflict, if a cost or cutoff is invalid, if text search does not
    /// support the metric, or if a word is empty, too long or impossible under the model.
    pub fn build(&self, metric: &MetricOptions, words: &[impl AsRef<str>]) -> Result<Finder> {
        metric.check_conflicts()?;
        let mut builder = Finder::builder()
            .cost_per_character(self.cost_per_character)
            .whole_words(self.whole_words)
            .ignore_case(self.ignore_case)
            .join_lines(self.join_lines)
            .overlap(if self.overlapping { Overlap::All } else { Overlap::Best })
            .normalize(true);
        if let Some(max_cost) = self.max_cost {
            builder = builder.max_cost(max_cost);
        }
        let finder = if let Some(model) = &metric.model {
            builder.build(words, model.as_scoring())
        } else if let Some(costs) = &metric.costs {
            let mut costs =
                Vec::from_iter(costs.iter().map(|(from, to, cost)| (nfc(from), nfc(to), *cost)));
            if self.ignore_case {
                add_lower_case_costs(&mut costs);
            }
            let normalized =
                MetricOptions { costs: Some(costs), unit: metric.unit, ..MetricOptions::default() };
            builder.build(words, &normalized.cost_table()?)
        } else {
            builder.build(words, &metric.metric.unwrap_or_default())
        };
        Ok(finder?)
    }
}
