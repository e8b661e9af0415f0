//! The public items that the release adds to `hier-align`.

use std::fmt::Debug;

use hier_align::{Difference, ErrorRate, Evaluator, Normalization, Rates, Scores, Words};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn pieces<'a>(truth: &'a str, observed: &'a str) -> Vec<(&'a str, &'a str)> {
    hier_align::pieces(truth, observed)
}

mod difference_type {
    use super::*;

    fn fields(this: Difference) {
        let _: f64 = this.difference;
        let _: Option<(f64, f64)> = this.interval;
        let _: Option<f64> = this.p;
    }
    implements!(Difference: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync);
    fn new(pages: impl IntoIterator<Item = (ErrorRate, ErrorRate)>) -> Option<Difference> {
        Difference::new(pages)
    }
}

mod error_rate_type {
    use super::*;

    fn fields(this: ErrorRate) {
        let _: usize = this.substitutions;
        let _: usize = this.deletions;
        let _: usize = this.insertions;
    }
}

mod evaluator_type {
    use super::*;

    fn rates(this: &Evaluator, truth: &str, observed: &str) -> Rates {
        this.rates(truth, observed)
    }
    fn wer<T: AsRef<str> + Sync>(this: &Evaluator, pairs: &[(T, T)]) -> Option<f64> {
        this.wer(pairs)
    }
    fn cer<T: AsRef<str> + Sync>(this: &Evaluator, pairs: &[(T, T)]) -> Option<f64> {
        this.cer(pairs)
    }
}

mod normalization_type {
    use super::*;

    fn equivalent_words(
        this: Normalization,
        from: impl Into<String>,
        to: impl Into<String>,
    ) -> Normalization {
        this.equivalent_words(from, to)
    }
}

mod rates_type {
    use super::*;

    fn fields(this: Rates) {
        let _: Scores = this.scores;
        let _: bool = this.upper_bounds;
    }
    implements!(Rates: Clone + Copy + Debug + PartialEq + Send + Sync);
}

mod words_type {
    use super::*;

    const _: Words = Words::Mixed;
}
