//! What was read as what, and how often.

use std::ops::AddAssign;

use edit_core::{Edit, EditKind};
use foldhash::HashMap;

use crate::{Comparison, Evaluation, Shape, Token};

/// One error, with its count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Confusion<'a> {
    /// The truth, which is empty for an insertion.
    pub from: &'a str,
    /// What was observed.
    pub to: &'a str,
    /// How often.
    pub count: usize,
}

/// The errors of one level.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally(HashMap<(String, String), usize>);

impl Tally {
    fn count(&mut self, from: impl Into<String>, to: impl Into<String>) {
        *self.0.entry((from.into(), to.into())).or_default() += 1;
    }

    /// The commonest first, and equally common ones in alphabetical order.
    pub fn commonest(&self) -> Vec<Confusion<'_>> {
        let mut all: Vec<_> =
            self.0.iter().map(|((from, to), &count)| Confusion { from, to, count }).collect();
        all.sort_unstable_by_key(|error| (std::cmp::Reverse(error.count), error.from, error.to));
        all
    }
}

/// As the list of its [`commonest`](Tally::commonest).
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
        struct Owned {
            from: String,
            to: String,
            count: usize,
        }
        let errors = Vec::<Owned>::deserialize(deserializer)?.into_iter();
        Ok(Self(errors.map(|error| ((error.from, error.to), error.count)).collect()))
    }
}

/// The errors of a page. Those of several pages add up.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Confusions {
    /// A run of wrong characters is one error, such as `rn → m`, if it is within the aligner's
    /// [limit](crate::Aligner::characters). In a longer run each edit is one.
    pub characters: Tally,
    /// Groups of tokens, with a space between the tokens of a side.
    pub tokens: Tally,
    /// The tags of tokens that are paired one to one.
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
            tally
                .0
                .into_iter()
                .for_each(|(error, count)| *sum.0.entry(error).or_default() += count);
        }
    }
}

impl Evaluation {
    /// Counts its errors.
    pub fn confusions(&self) -> Confusions {
        let (mut all, Comparison { truth, observed, characters, .. }) =
            (Confusions::default(), &self.comparison);
        let wrong = |edit: &Edit| edit.kind != EditKind::Match;
        for run in
            characters.edits().chunk_by(|a, b| wrong(a) == wrong(b)).filter(|run| wrong(&run[0]))
        {
            let lacking = |kind| run.iter().filter(|edit| edit.kind != kind).count();
            let whole = lacking(EditKind::Insert) <= self.longest.0
                && lacking(EditKind::Delete) <= self.longest.1;
            for edits in run.chunks(if whole { run.len() } else { 1 }) {
                let (first, last) = (&edits[0], &edits[edits.len() - 1]);
                all.characters.count(
                    &truth[first.truth.start..last.truth.end],
                    &observed[first.observed.start..last.observed.end],
                );
            }
        }
        let spaced = |tokens: &[Token]| {
            tokens.iter().map(|token| &token.text[..]).collect::<Vec<_>>().join(" ")
        };
        for group in self.alignment.tokens() {
            let (x, y) = (
                &self.truth.tokens()[group.truth.clone()],
                &self.observed.tokens()[group.observed.clone()],
            );
            if group.shape != Shape::OneToOne || !group.errors.is_empty() {
                all.tokens.count(spaced(x), spaced(y));
            }
            if let ([Token { tag: Some(from), .. }], [Token { tag: Some(to), .. }]) = (x, y)
                && from != to
            {
                all.tags.count(from, to);
            }
        }
        all
    }
}
