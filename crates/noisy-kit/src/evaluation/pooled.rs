//! Scores over a set of pages or utterances.

use hier_align::{ErrorRate, Estimate, Scores};
use serde::Serialize;
use serde_json::{Value, json};

use super::figure::{Figure, ratios};
use super::page_scores::{PageScores, remove_alignment_fields};
use super::text_pair::PageKind;

/// The counts behind the sentence error rate, which is the share of utterances that have a word error.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct UtteranceCounts {
    /// The number of utterances.
    pub truth: usize,
    /// The number of those with a word error.
    pub errors: usize,
    /// The second divided by the first.
    pub rate: Option<f64>,
}

impl UtteranceCounts {
    pub(super) fn add(&mut self, page: &PageScores) {
        self.truth += 1;
        self.errors += usize::from(page.scores.words.errors > 0);
        self.rate = Some(self.errors as f64 / self.truth as f64);
    }
}

/// An error rate or F1 score over a set of pages, with bootstrap confidence intervals.
#[derive(Clone, Debug, Serialize)]
pub struct Statistic {
    /// What is estimated.
    #[serde(rename = "name")]
    pub figure: Figure,
    /// The pooled value and the mean over pages, each with its interval.
    #[serde(flatten)]
    pub estimate: Estimate,
}

/// The sums of the counts of all pages, and the statistics derived from them.
#[derive(Clone, Debug, Serialize)]
pub struct PooledScores {
    /// The summed counts.
    #[serde(flatten)]
    pub scores: Scores,
    /// The counts behind the sentence error rate, if the units are utterances.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub utterances: Option<UtteranceCounts>,
    /// True if every page's alignment of sentences and tokens is proven optimal.
    pub exact: bool,
    /// True if the numbers of errors of some page are not proven minimal.
    pub upper_bounds: bool,
    /// True if sentences and tokens were not asked for on some page.
    #[serde(skip)]
    pub rates_only: bool,
    /// The three error rates, then those of these that were computed: the F1 of sentences, tokens and tags,
    /// and the sentence error rate.
    #[serde(rename = "figures")]
    pub statistics: Vec<Statistic>,
}

impl PooledScores {
    /// Pools the scores of `pages`, with intervals.
    pub fn new<'a>(pages: impl Iterator<Item = &'a PageScores> + Clone, kind: PageKind) -> Self {
        Self::pool(pages, kind, true)
    }

    /// Pools the scores of `pages` without the intervals, which take most of the time.
    pub fn without_intervals<'a>(
        pages: impl Iterator<Item = &'a PageScores> + Clone,
        kind: PageKind,
    ) -> Self {
        Self::pool(pages, kind, false)
    }

    fn pool<'a>(
        pages: impl Iterator<Item = &'a PageScores> + Clone,
        kind: PageKind,
        with_intervals: bool,
    ) -> Self {
        let scores: Scores = pages.clone().map(|page| page.scores).sum();
        let estimates =
            Estimate::of_ratios(pages.clone().map(|page| ratios(&page.scores)), with_intervals);
        let mut utterances = UtteranceCounts::default();
        let [mut exact, mut upper_bounds, mut rates_only] = [true, false, false];
        for page in pages {
            utterances.add(page);
            exact &= page.exact;
            upper_bounds |= page.upper_bounds;
            rates_only |= page.rates_only;
        }
        let utterances = (kind == PageKind::Utterances).then_some(utterances);
        let was_computed = |figure| match figure {
            Figure::Cer | Figure::Wer | Figure::UnorderedWer => true,
            Figure::SentenceF1 | Figure::TokenF1 => !rates_only,
            Figure::TagF1 => !rates_only && scores.tags.is_some(),
            Figure::Ser => utterances.is_some(),
        };
        let statistics = (Figure::ALL.into_iter().zip(estimates))
            .map(|(figure, estimate)| Statistic { figure, estimate })
            .filter(|statistic| was_computed(statistic.figure))
            .collect();
        Self { scores, utterances, exact, upper_bounds, rates_only, statistics }
    }

    /// Returns the fields that users are given.
    pub fn to_json(&self) -> Value {
        let mut json = json!(self);
        if self.rates_only {
            remove_alignment_fields(&mut json);
        }
        json
    }

    /// Returns the character, word and bag-of-words error rates, each with its counts.
    pub fn error_rates(&self) -> impl Iterator<Item = (&Statistic, ErrorRate)> {
        let Scores { characters, words, unordered_words, .. } = self.scores;
        self.statistics.iter().zip([characters, words, unordered_words])
    }

    /// Returns the sentence error rate with its counts, if the units are utterances.
    pub fn sentence_error_rate(&self) -> Option<(&Statistic, UtteranceCounts)> {
        self.statistics.last().zip(self.utterances)
    }
}
