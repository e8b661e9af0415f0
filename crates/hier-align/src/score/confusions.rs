//! Confusion counts: how often each piece of truth was recognised as each wrong text.

use std::ops::AddAssign;

use edit_core::{Edit, EditKind};
use foldhash::HashMap;

use super::comparison::Comparison;
use super::evaluation::Evaluation;
use crate::align::Shape;
use crate::text::Token;

/// One distinct error, with its number of occurrences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Confusion<'a> {
    /// The truth side, which is empty for an insertion.
    pub from: &'a str,
    /// The observed side, which is empty for a deletion.
    pub to: &'a str,
    /// The number of occurrences.
    pub count: usize,
}

/// The confusion counts for one level: characters, tokens or tags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally(HashMap<(String, String), usize>);

impl Tally {
    fn record(&mut self, from: impl Into<String>, to: impl Into<String>) {
        *self.0.entry((from.into(), to.into())).or_default() += 1;
    }

    /// Returns all confusions by descending count. Ties are sorted by `from`, then by `to`.
    pub fn commonest(&self) -> Vec<Confusion<'_>> {
        let mut all: Vec<_> =
            self.0.iter().map(|((from, to), &count)| Confusion { from, to, count }).collect();
        all.sort_unstable_by_key(|error| (std::cmp::Reverse(error.count), error.from, error.to));
        all
    }
}

/// Serialises the list that [`commonest`](Tally::commonest) returns.
#[cfg(feature = "serde")]
impl serde::Serialize for Tally {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.commonest())
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Tally {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        struct OwnedConfusion {
            from: String,
            to: String,
            count: usize,
        }
        let errors = Vec::<OwnedConfusion>::deserialize(deserializer)?.into_iter();
        Ok(Self(errors.map(|error| ((error.from, error.to), error.count)).collect()))
    }
}

/// The confusion counts of one page. Use `+=` to sum them over several pages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Confusions {
    /// Character confusions. A run of consecutive errors counts as one confusion, such as `rn → m`,
    /// if it is within the aligner's [limit](crate::Aligner::characters). In a longer run, each
    /// edit counts separately.
    pub characters: Tally,
    /// The token groups that have an error, a split or a merge. The tokens of each side are joined
    /// with spaces.
    pub tokens: Tally,
    /// The differing tags of tokens that are aligned one to one.
    pub tags: Tally,
}

impl AddAssign for Confusions {
    fn add_assign(&mut self, other: Self) {
        let levels = [
            (&mut self.characters, other.characters),
            (&mut self.tokens, other.tokens),
            (&mut self.tags, other.tags),
        ];
        for (sum, tally) in levels {
            for (error, count) in tally.0 {
                *sum.0.entry(error).or_default() += count;
            }
        }
    }
}

/// Counts the character confusions of `comparison`. A run of errors is one confusion if it has at most
/// `max_len` truth and observed characters.
fn character_confusions(comparison: &Comparison, max_len: (usize, usize)) -> Tally {
    let Comparison { truth, observed, characters, .. } = comparison;
    let mut tally = Tally::default();
    let is_error = |edit: &Edit| edit.kind != EditKind::Match;
    let runs = characters.edits().chunk_by(|a, b| is_error(a) == is_error(b));
    for run in runs.filter(|run| is_error(&run[0])) {
        let count_except = |kind| run.iter().filter(|edit| edit.kind != kind).count();
        let truth_len = count_except(EditKind::Insert);
        let observed_len = count_except(EditKind::Delete);
        let is_one_confusion = truth_len <= max_len.0 && observed_len <= max_len.1;
        for edits in run.chunks(if is_one_confusion { run.len() } else { 1 }) {
            let (first, last) = (&edits[0], &edits[edits.len() - 1]);
            tally.record(
                &truth[first.truth.start..last.truth.end],
                &observed[first.observed.start..last.observed.end],
            );
        }
    }
    tally
}

fn join_with_spaces(tokens: &[Token]) -> String {
    tokens.iter().map(|token| &token.text[..]).collect::<Vec<_>>().join(" ")
}

impl Evaluation {
    /// Counts the confusions of characters, tokens and tags.
    pub fn confusions(&self) -> Confusions {
        let characters = character_confusions(&self.comparison, self.max_confusion_len);
        let mut tokens = Tally::default();
        let mut tags = Tally::default();
        for group in self.alignment.tokens() {
            let truth = &self.truth.tokens()[group.truth.clone()];
            let observed = &self.observed.tokens()[group.observed.clone()];
            if group.shape != Shape::OneToOne || !group.errors.is_empty() {
                tokens.record(join_with_spaces(truth), join_with_spaces(observed));
            }
            if let ([Token { tag: Some(from), .. }], [Token { tag: Some(to), .. }]) =
                (truth, observed)
                && from != to
            {
                tags.record(from, to);
            }
        }
        Confusions { characters, tokens, tags }
    }
}
