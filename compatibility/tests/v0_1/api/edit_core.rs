//! The public items of `edit-core`.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Index, Range};
use std::rc::Rc;
use std::sync::Arc;

use edit_core::ndarray::Array2;
use edit_core::{
    Alphabet, AsText, By, Classic, CostTable, CostTableBuilder, Dictionary, Edit, EditKind, Error,
    Find, Keep, Match, Metric, Normalized, Occurrence, Scaled, Script, Symbol, Text, Unit,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

mod reexports {
    use edit_core::{Damerau, Hamming, Indel, Lcs, Levenshtein, Osa, ndarray};
}

fn symbol(this: Symbol) -> u32 {
    this
}

fn damerau<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    edit_core::damerau(truth, observed)
}

fn hamming<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> Option<usize> {
    edit_core::hamming(truth, observed)
}

fn indel<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    edit_core::indel(truth, observed)
}

fn lcs<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    edit_core::lcs(truth, observed)
}

fn levenshtein<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    edit_core::levenshtein(truth, observed)
}

fn osa<A: AsText>(truth: A, observed: impl AsText<Text = A::Text>) -> usize {
    edit_core::osa(truth, observed)
}

mod alphabet_type {
    use super::*;

    fn default_parameters(this: Alphabet) -> Alphabet<str> {
        this
    }
    fn implements_default<S: Text + ?Sized>(
        this: Alphabet<S>,
    ) -> impl Default + Clone + PartialEq + Debug {
        this
    }
    implements!(Alphabet: Send + Sync);
    fn new<S: Text + ?Sized>(unit: Unit) -> Alphabet<S> {
        Alphabet::<S>::new(unit)
    }
    fn unit<S: Text + ?Sized>(this: &Alphabet<S>) -> Unit {
        this.unit()
    }
    fn len<S: Text + ?Sized>(this: &Alphabet<S>) -> usize {
        this.len()
    }
    fn is_empty<S: Text + ?Sized>(this: &Alphabet<S>) -> bool {
        this.is_empty()
    }
    fn get<S: Text + ?Sized>(this: &Alphabet<S>, symbol: impl AsText<Text = S>) -> Option<Symbol> {
        this.get(symbol)
    }
    fn symbol<S: Text + ?Sized>(this: &Alphabet<S>, number: Symbol) -> Option<&S> {
        this.symbol(number)
    }
    fn iter<S: Text + ?Sized>(this: &Alphabet<S>) -> impl ExactSizeIterator<Item = &S> {
        this.iter()
    }
    fn intern<S: Text + ?Sized>(
        this: &mut Alphabet<S>,
        text: impl AsText<Text = S>,
    ) -> Vec<Symbol> {
        this.intern(text)
    }
    fn decode<S: Text + ?Sized>(this: &Alphabet<S>, symbols: &[Symbol]) -> Option<S::Owned> {
        this.decode(symbols)
    }
}

mod as_text_trait {
    use super::*;

    fn text_type<M: AsText + ?Sized>(value: &M::Text) {}
    fn as_text<M: AsText + ?Sized>(this: &M) -> &M::Text {
        this.as_text()
    }
    implements!(str: AsText<Text = str>);
    implements!(String: AsText<Text = str>);
    fn for_slice<T: Hash + Eq + Clone>(this: &[T]) -> &(impl AsText<Text = [T]> + ?Sized) {
        this
    }
    fn for_vec<T: Hash + Eq + Clone>(this: &Vec<T>) -> &(impl AsText<Text = [T]> + ?Sized) {
        this
    }
    fn for_array<T: Hash + Eq + Clone, const N: usize>(
        this: &[T; N],
    ) -> &(impl AsText<Text = [T]> + ?Sized) {
        this
    }
    fn for_box<S: Text + ?Sized>(this: &Box<S>) -> &(impl AsText<Text = S> + ?Sized) {
        this
    }
    fn for_rc<S: Text + ?Sized>(this: &Rc<S>) -> &(impl AsText<Text = S> + ?Sized) {
        this
    }
    fn for_arc<S: Text + ?Sized>(this: &Arc<S>) -> &(impl AsText<Text = S> + ?Sized) {
        this
    }
    fn for_cow<'a, S: Text + ?Sized>(this: Cow<'a, S>) -> impl AsText<Text = S> {
        this
    }
    fn for_reference<A: AsText + ?Sized>(this: &A) -> impl AsText<Text = A::Text> {
        this
    }
}

mod by_type {
    use super::*;

    fn implements_clone<M: Clone>(this: By<M>) -> impl Clone {
        this
    }
    fn implements_copy<M: Copy>(this: By<M>) -> impl Copy {
        this
    }
    fn implements_debug<M: Debug>(this: By<M>) -> impl Debug {
        this
    }
    fn implements_partial_eq<M: PartialEq>(this: By<M>) -> impl PartialEq {
        this
    }
    fn implements_eq<M: Eq>(this: By<M>) -> impl Eq {
        this
    }
    fn implements_hash<M: Hash>(this: By<M>) -> impl Hash {
        this
    }
    fn implements_metric<M: Metric>(this: By<M>) -> impl Metric {
        this
    }
    fn implements_find<M: Find>(this: By<M>) -> impl Find {
        this
    }
    fn implements_send<M: Send + Sync>(this: By<M>) -> impl Send + Sync {
        this
    }
    fn scaled(this: By<Classic>) -> By<Scaled> {
        this.scaled()
    }
    fn similarity(
        this: By<Classic>,
        truth: impl AsText<Text = str>,
        observed: impl AsText<Text = str>,
    ) -> f64 {
        this.similarity(truth, observed)
    }
}

mod classic_type {
    use super::*;

    fn variants(this: Classic) {
        match this {
            Classic::Levenshtein
            | Classic::Osa
            | Classic::Damerau
            | Classic::Indel
            | Classic::Lcs
            | Classic::Hamming => {}
            _ => {}
        }
    }
    implements!(Classic: Serialize + DeserializeOwned + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync);
    fn implements_metric<S: Text + ?Sized>(this: Classic) -> impl Metric<S> + Find<S> {
        this
    }
    fn by(this: Classic, unit: Unit) -> By<Classic> {
        this.by(unit)
    }
    fn scaled(this: Classic) -> Scaled {
        this.scaled()
    }
    fn similarity<A: AsText>(
        this: Classic,
        truth: A,
        observed: impl AsText<Text = A::Text>,
    ) -> f64 {
        this.similarity(truth, observed)
    }
}

mod cost_table_type {
    use super::*;

    fn default_parameters(this: CostTable) -> CostTable<str> {
        this
    }
    fn implements_metric<S: Text + ?Sized>(
        this: CostTable<S>,
    ) -> impl Metric<S> + Find<S> + Default + Clone + Debug {
        this
    }
    implements!(CostTable: Send + Sync);
    fn builder<S: Text + ?Sized>() -> CostTableBuilder<S> {
        CostTable::<S>::builder()
    }
    fn from_array<S: Text + ?Sized>(
        alphabet: Alphabet<S>,
        costs: &Array2<f64>,
        other_match: f64,
    ) -> Result<CostTable<S>, Error> {
        CostTable::<S>::from_array(alphabet, costs, other_match)
    }
    fn alphabet<S: Text + ?Sized>(this: &CostTable<S>) -> &Alphabet<S> {
        this.alphabet()
    }
    fn cost<S: Text + ?Sized>(
        this: &CostTable<S>,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
    ) -> Option<f64> {
        this.cost(from, to)
    }
    fn normalized<S: Text + ?Sized>(this: &CostTable<S>) -> Normalized<S> {
        this.normalized()
    }
}

mod cost_table_builder_type {
    use super::*;

    fn default_parameters(this: CostTableBuilder) -> CostTableBuilder<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: CostTableBuilder<S>) -> impl Clone + Debug {
        this
    }
    implements!(CostTableBuilder: Send + Sync);
    fn unit<S: Text + ?Sized>(this: CostTableBuilder<S>, unit: Unit) -> CostTableBuilder<S> {
        this.unit(unit)
    }
    fn cost<S: Text + ?Sized>(
        this: CostTableBuilder<S>,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
        cost: f64,
    ) -> CostTableBuilder<S> {
        this.cost(from, to, cost)
    }
    fn costs<S: Text + ?Sized, A: AsText<Text = S>, B: AsText<Text = S>>(
        this: CostTableBuilder<S>,
        costs: impl IntoIterator<Item = (A, B, f64)>,
    ) -> CostTableBuilder<S> {
        this.costs(costs)
    }
    fn insertion<S: Text + ?Sized>(this: CostTableBuilder<S>, cost: f64) -> CostTableBuilder<S> {
        this.insertion(cost)
    }
    fn deletion<S: Text + ?Sized>(this: CostTableBuilder<S>, cost: f64) -> CostTableBuilder<S> {
        this.deletion(cost)
    }
    fn substitution<S: Text + ?Sized>(this: CostTableBuilder<S>, cost: f64) -> CostTableBuilder<S> {
        this.substitution(cost)
    }
    fn osa_transposition<S: Text + ?Sized>(
        this: CostTableBuilder<S>,
        cost: f64,
    ) -> CostTableBuilder<S> {
        this.osa_transposition(cost)
    }
    fn damerau_transposition<S: Text + ?Sized>(
        this: CostTableBuilder<S>,
        cost: f64,
    ) -> CostTableBuilder<S> {
        this.damerau_transposition(cost)
    }
    fn closed<S: Text + ?Sized>(this: CostTableBuilder<S>, closed: bool) -> CostTableBuilder<S> {
        this.closed(closed)
    }
    fn build<S: Text + ?Sized>(this: &CostTableBuilder<S>) -> Result<CostTable<S>, Error> {
        this.build()
    }
}

mod dictionary_type {
    use super::*;

    fn default_parameters(this: Dictionary) -> Dictionary<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: Dictionary<S>) -> impl Clone + Debug {
        this
    }
    implements!(Dictionary: Send + Sync);
    fn len<S: Text + ?Sized>(this: &Dictionary<S>) -> usize {
        this.len()
    }
    fn is_empty<S: Text + ?Sized>(this: &Dictionary<S>) -> bool {
        this.is_empty()
    }
    fn nearest<S: Text + ?Sized>(
        this: &Dictionary<S>,
        query: impl AsText<Text = S>,
    ) -> Option<Match> {
        this.nearest(query)
    }
    fn best<S: Text + ?Sized>(
        this: &Dictionary<S>,
        query: impl AsText<Text = S>,
        count: usize,
    ) -> Vec<Match> {
        this.best(query, count)
    }
    fn within<S: Text + ?Sized>(
        this: &Dictionary<S>,
        query: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Vec<Match> {
        this.within(query, max_cost)
    }
    fn search<S: Text + ?Sized>(
        this: &Dictionary<S>,
        query: impl AsText<Text = S>,
        keep: Keep,
    ) -> Vec<Match> {
        this.search(query, keep)
    }
    fn search_many<S: Text + ?Sized>(
        this: &Dictionary<S>,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        keep: Keep,
    ) -> Vec<Vec<Match>> {
        this.search_many(queries, keep)
    }
    fn matrix<S: Text + ?Sized>(
        this: &Dictionary<S>,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Array2<f64> {
        this.matrix(queries)
    }
    fn matrix_with<S: Text + ?Sized, T: Clone + Default + Send>(
        this: &Dictionary<S>,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        convert: impl Fn(f64) -> T + Send + Sync,
    ) -> Array2<T> {
        this.matrix_with(queries, convert)
    }
}

mod edit_type {
    use super::*;

    fn fields(this: Edit) {
        let _: EditKind = this.kind;
        let _: Range<usize> = this.truth;
        let _: Range<usize> = this.observed;
        let _: f64 = this.cost;
    }
    implements!(Edit: Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync);
}

mod edit_kind_type {
    use super::*;

    fn variants(this: EditKind) {
        match this {
            EditKind::Match
            | EditKind::Substitute
            | EditKind::Insert
            | EditKind::Delete
            | EditKind::Transpose
            | EditKind::Replace => {}
            _ => {}
        }
    }
    implements!(EditKind: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync);
}

mod error_type {
    use super::*;

    fn variants(this: Error) {
        match this {
            Error::InvalidCost { edit, cost, .. } => drop::<(String, f64)>((edit, cost)),
            Error::ConflictingCosts { edit, first, second, .. } => {
                drop::<(String, f64, f64)>((edit, first, second))
            }
            Error::EmptyEdit { index, .. } => drop::<usize>(index),
            Error::CheapTransposition { transposition, gaps, .. } => {
                drop::<(f64, f64)>((transposition, gaps))
            }
            Error::TooLargeToClose { sides, most, .. } => drop::<(usize, usize)>((sides, most)),
            Error::Shape { symbols, rows, columns, .. } => {
                drop::<(usize, usize, usize)>((symbols, rows, columns))
            }
            _ => {}
        }
    }
    implements!(Error: Clone + Debug + PartialEq + std::error::Error + Display + Send + Sync);
}

mod find_trait {
    use super::*;

    fn supertraits<M: Find<S> + ?Sized, S: Text + ?Sized>(this: &M) -> &(impl Metric<S> + ?Sized) {
        this
    }
    fn find<M: Find<S>, S: Text + ?Sized>(
        this: &M,
        pattern: impl AsText<Text = S>,
        text: impl AsText<Text = S>,
    ) -> Option<Occurrence> {
        this.find(pattern, text)
    }
    fn find_within<M: Find<S>, S: Text + ?Sized>(
        this: &M,
        pattern: impl AsText<Text = S>,
        text: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Option<Occurrence> {
        this.find_within(pattern, text, max_cost)
    }
    fn for_reference<S: Text + ?Sized, M: Find<S> + ?Sized>(this: &M) -> impl Find<S> {
        this
    }
    fn for_box<S: Text + ?Sized, M: Find<S> + ?Sized>(this: &Box<M>) -> &(impl Find<S> + ?Sized) {
        this
    }
    fn for_arc<S: Text + ?Sized, M: Find<S> + ?Sized>(this: &Arc<M>) -> &(impl Find<S> + ?Sized) {
        this
    }
}

mod keep_type {
    use super::*;

    implements!(Keep: Clone + Copy + Debug + PartialEq + Send + Sync);
    fn all() -> Keep {
        Keep::all()
    }
    fn best(this: Keep, count: usize) -> Keep {
        this.best(count)
    }
    fn within(this: Keep, max_cost: f64) -> Keep {
        this.within(max_cost)
    }
}

mod match_type {
    use super::*;

    fn fields(this: Match) {
        let _: usize = this.index;
        let _: f64 = this.cost;
    }
    implements!(Match: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Send + Sync);
}

mod metric_trait {
    use super::*;

    fn distance<M: Metric<S>, S: Text + ?Sized>(
        this: &M,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<f64> {
        this.distance(truth, observed)
    }
    fn distance_within<M: Metric<S>, S: Text + ?Sized>(
        this: &M,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
        max_cost: f64,
    ) -> Option<f64> {
        this.distance_within(truth, observed, max_cost)
    }
    fn align<M: Metric<S>, S: Text + ?Sized>(
        this: &M,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<Script> {
        this.align(truth, observed)
    }
    fn dictionary<M: Metric<S>, S: Text + ?Sized>(
        this: &M,
        entries: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Dictionary<S> {
        this.dictionary(entries)
    }
    fn matrix<M: Metric<S>, S: Text + ?Sized>(
        this: &M,
        truths: impl IntoIterator<Item: AsText<Text = S>>,
        observed: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Array2<f64> {
        this.matrix(truths, observed)
    }
    fn for_reference<S: Text + ?Sized, M: Metric<S> + ?Sized>(this: &M) -> impl Metric<S> {
        this
    }
    fn for_box<S: Text + ?Sized, M: Metric<S> + ?Sized>(
        this: &Box<M>,
    ) -> &(impl Metric<S> + ?Sized) {
        this
    }
    fn for_arc<S: Text + ?Sized, M: Metric<S> + ?Sized>(
        this: &Arc<M>,
    ) -> &(impl Metric<S> + ?Sized) {
        this
    }
}

mod normalized_type {
    use super::*;

    fn default_parameters(this: Normalized) -> Normalized<str> {
        this
    }
    fn implements_metric<S: Text + ?Sized>(this: Normalized<S>) -> impl Metric<S> + Clone + Debug {
        this
    }
    implements!(Normalized: Send + Sync);
}

mod occurrence_type {
    use super::*;

    fn fields(this: Occurrence) {
        let _: Range<usize> = this.range;
        let _: f64 = this.cost;
    }
    implements!(Occurrence: Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync);
}

mod scaled_type {
    use super::*;

    implements!(Scaled: Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync);
    fn implements_metric<S: Text + ?Sized>(this: Scaled) -> impl Metric<S> {
        this
    }
    fn cutoff(similarity: f64) -> f64 {
        Scaled::cutoff(similarity)
    }
    fn by(this: Scaled, unit: Unit) -> By<Scaled> {
        this.by(unit)
    }
}

mod script_type {
    use super::*;

    implements!(Script: Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync);
    fn edits(this: &Script) -> &[Edit] {
        this.edits()
    }
    fn errors(this: &Script) -> impl Iterator<Item = &Edit> {
        this.errors()
    }
    fn cost(this: &Script) -> f64 {
        this.cost()
    }
    fn end_cost(this: &Script) -> f64 {
        this.end_cost()
    }
    fn divisor(this: &Script) -> f64 {
        this.divisor()
    }
}

mod text_trait {
    use super::*;

    fn supertraits<M: Text + ?Sized>(
        this: &M,
    ) -> &(
         impl AsText<Text = M>
         + ToOwned<Owned: Clone + Hash + Eq>
         + Hash
         + Eq
         + Index<Range<usize>, Output = M>
         + ?Sized
     ) {
        this
    }
    implements!(str: Text);
    fn for_slice<T: Hash + Eq + Clone>(this: &[T]) -> &(impl Text + ?Sized) {
        this
    }
}

mod unit_type {
    use super::*;

    fn variants(this: Unit) {
        match this {
            Unit::Char | Unit::Grapheme | Unit::Word => {}
            _ => {}
        }
    }
    implements!(Unit: Serialize + DeserializeOwned + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync);
}
