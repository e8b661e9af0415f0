//! The public items that the release adds to `edit-core`.

use std::fmt::Debug;
use std::hash::Hash;

use edit_core::ndarray::Array2;
use edit_core::{
    AsText, By, Dictionary, Jaro, JaroWinkler, Metric, NearDuplicate, Text, TokenSet, TokenSort,
    Unit,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

mod dictionary_type {
    use super::*;

    fn matrix_within<S: Text + ?Sized, T: Clone + Default + Send>(
        this: &Dictionary<S>,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
        max_cost: f64,
        convert: impl Fn(f64) -> T + Send + Sync,
    ) -> Array2<T> {
        this.matrix_within(queries, max_cost, convert)
    }
    fn near_duplicates<S: Text + ?Sized>(
        this: &Dictionary<S>,
        max_cost: f64,
    ) -> Vec<NearDuplicate> {
        this.near_duplicates(max_cost)
    }
}

mod jaro_type {
    use super::*;

    fn implements_metric<S: Text + ?Sized>(this: Jaro) -> impl Metric<S> {
        this
    }
    implements!(Jaro: Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync);
    fn similarity<A: AsText>(this: Jaro, truth: A, observed: impl AsText<Text = A::Text>) -> f64 {
        this.similarity(truth, observed)
    }
    fn by(this: Jaro, unit: Unit) -> By<Jaro> {
        this.by(unit)
    }
}

mod jaro_winkler_type {
    use super::*;

    fn implements_metric<S: Text + ?Sized>(this: JaroWinkler) -> impl Metric<S> {
        this
    }
    implements!(JaroWinkler: Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync);
    fn similarity<A: AsText>(
        this: JaroWinkler,
        truth: A,
        observed: impl AsText<Text = A::Text>,
    ) -> f64 {
        this.similarity(truth, observed)
    }
    fn by(this: JaroWinkler, unit: Unit) -> By<JaroWinkler> {
        this.by(unit)
    }
}

mod near_duplicate_type {
    use super::*;

    fn fields(this: NearDuplicate) {
        let _: usize = this.left;
        let _: usize = this.right;
        let _: f64 = this.cost;
    }
    implements!(NearDuplicate: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);
}

mod token_set_type {
    use super::*;

    implements!(TokenSet: Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Metric + Send + Sync);
    fn similarity(
        this: TokenSet,
        truth: impl AsText<Text = str>,
        observed: impl AsText<Text = str>,
    ) -> f64 {
        this.similarity(truth, observed)
    }
}

mod token_sort_type {
    use super::*;

    implements!(TokenSort: Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Metric + Send + Sync);
    fn similarity(
        this: TokenSort,
        truth: impl AsText<Text = str>,
        observed: impl AsText<Text = str>,
    ) -> f64 {
        this.similarity(truth, observed)
    }
}
