//! The options of a search for many words in running text.

use noisy_io::nfc;
use tree_match::{Finder, Overlap};

use super::options::MetricOptions;
use crate::error::{Error, Result};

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
            let costs = costs.iter().map(|(from, to, cost)| (nfc(from), nfc(to), *cost));
            let options = MetricOptions {
                costs: Some(costs.collect()),
                ignore_case: self.ignore_case,
                ..metric.clone()
            };
            builder.build(words, &options.cost_table()?)
        } else {
            let unsupported =
                || Error::Options("text is searched by edit distance, not by similarity".into());
            builder
                .build(words, &metric.metric.unwrap_or_default().classic().ok_or_else(unsupported)?)
        };
        Ok(finder?)
    }
}
