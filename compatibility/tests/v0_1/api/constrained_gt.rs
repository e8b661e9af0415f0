//! The public items of `constrained-gt`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use std::str::FromStr;

use constrained_gt::{
    ConfusionMatrix, Constrained, ConstrainedBuilder, ConstrainedDictionary, Constraints, CountSet,
    Counted, EditCounts, Error, Expected, Infeasible, Noise, Noisy,
};
use edit_core::ndarray::Array2;
use edit_core::{Alphabet, AsText, CostTable, Keep, Match, Script, Text};
use serde::Serialize;
use serde::de::DeserializeOwned;

mod reexports {
    use constrained_gt::{
        Alphabet, CostTable, Edit, EditKind, Keep, Match, Script, Unit, edit_core,
    };
}

const _: usize = constrained_gt::DEFAULT_MEMORY_LIMIT;

mod confusion_matrix_type {
    use super::*;

    fn default_parameters(this: ConfusionMatrix) -> ConfusionMatrix<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: ConfusionMatrix<S>) -> impl Clone + Debug {
        this
    }
    implements!(ConfusionMatrix: Send + Sync);
    fn qwerty() -> ConfusionMatrix {
        ConfusionMatrix::qwerty()
    }
    fn new<S: Text + ?Sized>(
        alphabet: Alphabet<S>,
        matrix: Array2<f64>,
        deletion: f64,
    ) -> Result<ConfusionMatrix<S>, Error> {
        ConfusionMatrix::<S>::new(alphabet, matrix, deletion)
    }
    fn alphabet<S: Text + ?Sized>(this: &ConfusionMatrix<S>) -> &Alphabet<S> {
        this.alphabet()
    }
    fn insertion_weight<S: Text + ?Sized>(this: &ConfusionMatrix<S>) -> f64 {
        this.insertion_weight()
    }
    fn costs<S: Text + ?Sized>(
        this: &ConfusionMatrix<S>,
        insertion_weight: f64,
    ) -> Result<CostTable<S>, Error> {
        this.costs(insertion_weight)
    }
}

mod constrained_type {
    use super::*;

    fn default_parameters(this: Constrained) -> Constrained<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: Constrained<S>) -> impl Clone + Debug {
        this
    }
    implements!(Constrained: Send + Sync);
    fn estimate<S: Text + ?Sized, A: AsText<Text = S>, B: AsText<Text = S>>(
        this: &Constrained<S>,
        pairs: impl IntoIterator<Item = (A, B)>,
    ) -> Result<Expected, Error> {
        this.estimate(pairs)
    }
    fn builder<S: Text + ?Sized>(costs: &CostTable<S>) -> ConstrainedBuilder<S> {
        Constrained::<S>::builder(costs)
    }
    fn constraints<S: Text + ?Sized>(this: &Constrained<S>) -> &Constraints {
        this.constraints()
    }
    fn distance<S: Text + ?Sized>(
        this: &Constrained<S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<f64>, Error> {
        this.distance(truth, observed)
    }
    fn distance_within<S: Text + ?Sized>(
        this: &Constrained<S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Result<Option<f64>, Error> {
        this.distance_within(truth, observed, max_cost)
    }
    fn align<S: Text + ?Sized>(
        this: &Constrained<S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<Script>, Error> {
        this.align(truth, observed)
    }
    fn costs_by_counts<S: Text + ?Sized>(
        this: &Constrained<S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Array2<f64>, Error> {
        this.costs_by_counts(truth, observed)
    }
    fn why_infeasible<S: Text + ?Sized>(
        this: &Constrained<S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Result<Option<Infeasible>, Error> {
        this.why_infeasible(truth, observed)
    }
    fn dictionary<S: Text + ?Sized>(
        this: &Constrained<S>,
        entries: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> ConstrainedDictionary<S> {
        this.dictionary(entries)
    }
}

mod constrained_builder_type {
    use super::*;

    fn default_parameters(this: ConstrainedBuilder) -> ConstrainedBuilder<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: ConstrainedBuilder<S>) -> impl Clone + Debug {
        this
    }
    implements!(ConstrainedBuilder: Send + Sync);
    fn constraints<S: Text + ?Sized>(
        this: ConstrainedBuilder<S>,
        constraints: Constraints,
    ) -> ConstrainedBuilder<S> {
        this.constraints(constraints)
    }
    fn transposition_cost<S: Text + ?Sized>(
        this: ConstrainedBuilder<S>,
        base: f64,
        weight: f64,
    ) -> ConstrainedBuilder<S> {
        this.transposition_cost(base, weight)
    }
    fn transposition_fn<S: Text + ?Sized>(
        this: ConstrainedBuilder<S>,
        cost: impl Fn([&S; 2], [&S; 2]) -> f64 + Send + Sync + 'static,
    ) -> ConstrainedBuilder<S> {
        this.transposition_fn(cost)
    }
    fn nearest_feasible<S: Text + ?Sized>(
        this: ConstrainedBuilder<S>,
        nearest: bool,
    ) -> ConstrainedBuilder<S> {
        this.nearest_feasible(nearest)
    }
    fn memory_limit<S: Text + ?Sized>(
        this: ConstrainedBuilder<S>,
        bytes: usize,
    ) -> ConstrainedBuilder<S> {
        this.memory_limit(bytes)
    }
    fn build<S: Text + ?Sized>(this: &ConstrainedBuilder<S>) -> Result<Constrained<S>, Error> {
        this.build()
    }
}

mod constrained_dictionary_type {
    use super::*;

    fn default_parameters(this: ConstrainedDictionary) -> ConstrainedDictionary<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: ConstrainedDictionary<S>) -> impl Clone + Debug {
        this
    }
    implements!(ConstrainedDictionary: Send + Sync);
    fn len<S: Text + ?Sized>(this: &ConstrainedDictionary<S>) -> usize {
        this.len()
    }
    fn is_empty<S: Text + ?Sized>(this: &ConstrainedDictionary<S>) -> bool {
        this.is_empty()
    }
    fn nearest<S: Text<Owned: Sync> + Sync + ?Sized>(
        this: &ConstrainedDictionary<S>,
        query: impl AsText<Text = S>,
    ) -> Result<Option<Match>, Error> {
        this.nearest(query)
    }
    fn best<S: Text<Owned: Sync> + Sync + ?Sized>(
        this: &ConstrainedDictionary<S>,
        query: impl AsText<Text = S>,
        count: usize,
    ) -> Result<Vec<Match>, Error> {
        this.best(query, count)
    }
    fn within<S: Text<Owned: Sync> + Sync + ?Sized>(
        this: &ConstrainedDictionary<S>,
        query: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Result<Vec<Match>, Error> {
        this.within(query, max_cost)
    }
    fn search<S: Text<Owned: Sync> + Sync + ?Sized>(
        this: &ConstrainedDictionary<S>,
        query: impl AsText<Text = S>,
        keep: Keep,
    ) -> Result<Vec<Match>, Error> {
        this.search(query, keep)
    }
    fn search_many<S: Text<Owned: Sync> + Sync + ?Sized>(
        this: &ConstrainedDictionary<S>,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        keep: Keep,
    ) -> Result<Vec<Vec<Match>>, Error> {
        this.search_many(queries, keep)
    }
}

mod constraints_type {
    use super::*;

    implements!(Constraints: Serialize + Clone + Debug + PartialEq + Eq + Hash + Default + Send + Sync);
    implements!(Constraints: DeserializeOwned);
    fn new() -> Constraints {
        Constraints::new()
    }
    fn insertions(this: Constraints, counts: impl Into<CountSet>) -> Constraints {
        this.insertions(counts)
    }
    fn deletions(this: Constraints, counts: impl Into<CountSet>) -> Constraints {
        this.deletions(counts)
    }
    fn transpositions(this: Constraints, counts: impl Into<CountSet>) -> Constraints {
        this.transpositions(counts)
    }
    fn aligned_pairs(this: Constraints, counts: impl Into<CountSet>) -> Constraints {
        this.aligned_pairs(counts)
    }
    fn substitutions(this: Constraints, counts: impl Into<CountSet>) -> Constraints {
        this.substitutions(counts)
    }
    fn allowed(this: &Constraints, operation: Counted) -> &CountSet {
        this.allowed(operation)
    }
    fn allow(this: &Constraints, tally: &EditCounts) -> bool {
        this.allow(tally)
    }
}

mod count_set_type {
    use super::*;

    implements!(CountSet: Serialize + DeserializeOwned + Clone + PartialEq + Eq + Hash + FromIterator<usize> + From<usize> + From<RangeInclusive<usize>> + From<Range<usize>> + From<RangeFrom<usize>> + From<RangeToInclusive<usize>> + From<RangeTo<usize>> + From<RangeFull> + FromStr<Err = Error> + Display + Debug + TryFrom<String, Error = Error> + Send + Sync);
    fn implements_from<const N: usize>(this: CountSet) -> impl From<[usize; N]> {
        this
    }
    implements!(String: From<CountSet>);
    fn or(this: CountSet, other: impl Into<CountSet>) -> CountSet {
        this.or(other)
    }
    fn contains(this: &CountSet, count: usize) -> bool {
        this.contains(count)
    }
    fn is_empty(this: &CountSet) -> bool {
        this.is_empty()
    }
    fn iter(this: &CountSet) -> impl Iterator<Item = usize> {
        this.iter()
    }
}

mod counted_type {
    use super::*;

    fn variants(this: Counted) {
        match this {
            Counted::Insertion
            | Counted::Deletion
            | Counted::Transposition
            | Counted::AlignedPair
            | Counted::Substitution => {}
            _ => {}
        }
    }
    implements!(Counted: Clone + Copy + Debug + PartialEq + Eq + Hash + Display + Send + Sync);
}

mod edit_counts_type {
    use super::*;

    fn fields(this: EditCounts) {
        let _: usize = this.insertions;
        let _: usize = this.deletions;
        let _: usize = this.substitutions;
        let _: usize = this.transpositions;
        let _: usize = this.matches;
    }
    implements!(EditCounts: Serialize + DeserializeOwned + Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
    fn of(script: &Script) -> EditCounts {
        EditCounts::of(script)
    }
}

mod error_type {
    use super::*;

    fn variants(this: Error) {
        match this {
            Error::UnsupportedTable | Error::NoExamples => {}
            Error::TooLarge { truth, observed, needed, limit, .. } => {
                drop::<(usize, usize, usize, usize)>((truth, observed, needed, limit))
            }
            Error::InvalidCounts { text, problem, .. } => drop::<(String, String)>((text, problem)),
            Error::InvalidOption { name, value, expected, .. } => {
                drop::<(String, f64, &'static str)>((name, value, expected))
            }
            Error::Shape { symbols, rows, columns, .. } => {
                drop::<(usize, usize, usize)>((symbols, rows, columns))
            }
            Error::ImpossibleExample { index, .. } => drop::<usize>(index),
            _ => {}
        }
    }
    implements!(Error: Clone + Debug + PartialEq + std::error::Error + Display + Send + Sync);
}

mod expected_type {
    use super::*;

    fn fields(this: Expected) {
        let _: f64 = this.insertions;
        let _: f64 = this.deletions;
        let _: f64 = this.substitutions;
        let _: f64 = this.transpositions;
    }
    implements!(Expected: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Send + Sync);
    fn constraints(this: &Expected, spread: usize) -> Constraints {
        this.constraints(spread)
    }
}

mod infeasible_type {
    use super::*;

    fn variants(this: Infeasible) {
        match this {
            Infeasible::Symbols => {}
            Infeasible::Counts { operation, possible, allowed, .. } => {
                drop::<(Counted, CountSet, CountSet)>((operation, possible, allowed))
            }
            _ => {}
        }
    }
    implements!(Infeasible: Clone + Debug + PartialEq + Display + Send + Sync);
}

mod noise_type {
    use super::*;

    fn default_parameters(this: Noise) -> Noise<str> {
        this
    }
    fn implements_debug<S: Text + ?Sized>(this: Noise<S>) -> impl Debug {
        this
    }
    implements!(Noise: Send + Sync);
    fn new<S: Text + ?Sized>(confusions: &ConfusionMatrix<S>, seed: u64) -> Noise<S> {
        Noise::<S>::new(confusions, seed)
    }
    fn lost<S: Text + ?Sized>(this: Noise<S>, share: f64, run: f64) -> Result<Noise<S>, Error> {
        this.lost(share, run)
    }
    fn insertion<S: Text + ?Sized>(this: Noise<S>, chance: f64) -> Result<Noise<S>, Error> {
        this.insertion(chance)
    }
    fn transposition<S: Text + ?Sized>(this: Noise<S>, chance: f64) -> Result<Noise<S>, Error> {
        this.transposition(chance)
    }
    fn sample<S: Text + ?Sized>(
        this: &mut Noise<S>,
        truth: impl AsText<Text = S>,
    ) -> Noisy<S::Owned> {
        this.sample(truth)
    }
}

mod noisy_type {
    use super::*;

    fn default_parameters(this: Noisy) -> Noisy<String> {
        this
    }
    fn fields<T>(this: Noisy<T>) {
        let _: T = this.subsequence;
        let _: T = this.observed;
        let _: usize = this.insertions;
        let _: usize = this.deletions;
        let _: usize = this.substitutions;
        let _: usize = this.transpositions;
    }
    fn implements_clone<T: Clone>(this: Noisy<T>) -> impl Clone {
        this
    }
    fn implements_debug<T: Debug>(this: Noisy<T>) -> impl Debug {
        this
    }
    fn implements_partial_eq<T: PartialEq>(this: Noisy<T>) -> impl PartialEq {
        this
    }
    implements!(Noisy: Send + Sync);
}
