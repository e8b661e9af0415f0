//! Counting the edits of scripts, to learn what limits suit a channel.

use edit_core::{AsText, EditKind, Script, Text};

use crate::{Constrained, Constraints, CountSet, Error};

/// How many edits of each kind there are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct EditCounts {
    /// Observed symbols that are not in the truth.
    pub insertions: usize,
    /// Truth symbols that are not observed.
    pub deletions: usize,
    /// Symbols read as others, outside transpositions.
    pub substitutions: usize,
    /// Pairs of neighbours that changed places.
    pub transpositions: usize,
    /// Symbols read correctly, outside transpositions.
    pub matches: usize,
}

impl EditCounts {
    /// Counts the edits of a script. One of several symbols that is no transposition counts as a
    /// substitution.
    pub fn of(script: &Script) -> Self {
        let mut tally = Self::default();
        for edit in script.edits() {
            *match edit.kind {
                EditKind::Insert => &mut tally.insertions,
                EditKind::Delete => &mut tally.deletions,
                EditKind::Transpose => &mut tally.transpositions,
                EditKind::Match => &mut tally.matches,
                _ => &mut tally.substitutions,
            } += 1;
        }
        tally
    }
}

/// The mean number of each edit in a pair. Made by [`Constrained::estimate`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Expected {
    /// The paper's `Li`.
    pub insertions: f64,
    /// Truth symbols that are not observed.
    pub deletions: f64,
    /// Symbols read as others, outside transpositions.
    pub substitutions: f64,
    /// The paper's `Lt`.
    pub transpositions: f64,
}

impl Expected {
    /// Insertions and transpositions within `spread` of their rounded means. With 0 these are the
    /// limits of the paper's algorithm, and with 1 the small ranges of its experiments.
    pub fn constraints(&self, spread: usize) -> Constraints {
        let around = |mean: f64| {
            let count = mean.round() as usize;
            CountSet::from(count.saturating_sub(spread)..=count.saturating_add(spread))
        };
        Constraints::new()
            .insertions(around(self.insertions))
            .transpositions(around(self.transpositions))
    }
}

impl<S: Text + ?Sized> Constrained<S> {
    /// The mean counts in the cheapest scripts of `(truth, observed)` examples, with this metric's
    /// costs and without its constraints.
    ///
    /// A cheapest script often explains several errors by fewer, so the means are a little low.
    pub fn estimate<A: AsText<Text = S>, B: AsText<Text = S>>(
        &self,
        pairs: impl IntoIterator<Item = (A, B)>,
    ) -> Result<Expected, Error> {
        let mut free = self.clone();
        free.rules.constraints = Constraints::new();
        let tally = |(index, (truth, observed))| {
            Ok(EditCounts::of(
                &free.align(truth, observed)?.ok_or(Error::ImpossibleExample { index })?,
            ))
        };
        let tallies =
            pairs.into_iter().enumerate().map(tally).collect::<Result<Vec<_>, Error>>()?;
        if tallies.is_empty() {
            return Err(Error::NoExamples);
        }
        let mean = |count: fn(&EditCounts) -> usize| {
            tallies.iter().map(count).sum::<usize>() as f64 / tallies.len() as f64
        };
        Ok(Expected {
            insertions: mean(|tally| tally.insertions),
            deletions: mean(|tally| tally.deletions),
            substitutions: mean(|tally| tally.substitutions),
            transpositions: mean(|tally| tally.transpositions),
        })
    }
}
