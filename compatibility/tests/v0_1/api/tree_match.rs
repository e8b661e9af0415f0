//! The public items of `tree-match`.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::ops::Range;
use std::sync::Arc;

use dvhmm::{Dvhmm, Scorer};
use edit_core::{Classic, CostTable, Script};
use serde::Serialize;
use transducer_em::{Transducer, kind};
use tree_match::{
    Bag, Error, Finder, FinderBuilder, Occurrence, Overlap, Scoring, Stream, Term, TextIndex,
};

mod reexports {
    use tree_match::{
        CostTable, Dvhmm, Edit, EditKind, Levenshtein, Metric, Osa, Script, dvhmm, edit_core,
    };
}

mod bag_type {
    use super::*;

    fn implements_clone<'a>(
        this: Bag<'a>,
    ) -> impl Clone + Debug + Default + Extend<Occurrence<'a>> {
        this
    }
    implements!(Bag<'static>: Send + Sync);
    fn terms<'a>(this: Bag<'a>) -> Vec<Term<'a>> {
        this.terms()
    }
}

mod error_type {
    use super::*;

    fn variants(this: Error) {
        match this {
            Error::OtherIndex => {}
            Error::EmptyWord { index, .. } => drop::<usize>(index),
            Error::LongWord { index, length, most, .. } => {
                drop::<(usize, usize, usize)>((index, length, most))
            }
            Error::ImpossibleWord { index, word, .. } => drop::<(usize, String)>((index, word)),
            Error::InvalidOption { name, value, expected, .. } => {
                drop::<(&'static str, f64, &'static str)>((name, value, expected))
            }
            Error::Unsupported(value) => drop::<&'static str>(value),
            Error::LongText { bytes, .. } => drop::<usize>(bytes),
            _ => {}
        }
    }
    implements!(Error: Clone + Debug + PartialEq + std::error::Error + Display + Send + Sync);
}

mod finder_type {
    use super::*;

    implements!(Finder: Clone + Debug + Send + Sync);
    fn bag<'a>(this: &'a Finder, document: &'a str) -> Bag<'a> {
        this.bag(document)
    }
    const _: usize = Finder::MAX_WORD;
    fn new(
        words: impl IntoIterator<Item: AsRef<str>>,
        scoring: &(impl Scoring + ?Sized),
    ) -> Result<Finder, Error> {
        Finder::new(words, scoring)
    }
    fn builder() -> FinderBuilder {
        Finder::builder()
    }
    fn words(this: &Finder) -> &[String] {
        this.words()
    }
    fn find<'a>(this: &'a Finder, text: &'a str) -> Vec<Occurrence<'a>> {
        this.find(text)
    }
    fn align(this: &Finder, occurrence: &Occurrence<'_>) -> Option<Script> {
        this.align(occurrence)
    }
    fn index(this: &Finder, text: impl Into<String>) -> Result<TextIndex, Error> {
        this.index(text)
    }
    fn find_in<'a>(this: &'a Finder, index: &'a TextIndex) -> Result<Vec<Occurrence<'a>>, Error> {
        this.find_in(index)
    }
    fn stream(this: &Finder) -> Stream<'_> {
        this.stream()
    }
}

mod finder_builder_type {
    use super::*;

    implements!(FinderBuilder: Clone + Copy + Debug + Send + Sync);
    fn max_cost(this: FinderBuilder, cost: f64) -> FinderBuilder {
        this.max_cost(cost)
    }
    fn threshold(this: FinderBuilder, share: f64) -> FinderBuilder {
        this.threshold(share)
    }
    fn cost_per_character(this: FinderBuilder, cost: f64) -> FinderBuilder {
        this.cost_per_character(cost)
    }
    fn max_growth(this: FinderBuilder, characters: usize) -> FinderBuilder {
        this.max_growth(characters)
    }
    fn overlap(this: FinderBuilder, overlap: Overlap) -> FinderBuilder {
        this.overlap(overlap)
    }
    fn whole_words(this: FinderBuilder, whole_words: bool) -> FinderBuilder {
        this.whole_words(whole_words)
    }
    fn ignore_case(this: FinderBuilder, ignore_case: bool) -> FinderBuilder {
        this.ignore_case(ignore_case)
    }
    fn join_lines(this: FinderBuilder, join_lines: bool) -> FinderBuilder {
        this.join_lines(join_lines)
    }
    fn normalize(this: FinderBuilder, normalize: bool) -> FinderBuilder {
        this.normalize(normalize)
    }
    fn build(
        this: &FinderBuilder,
        words: impl IntoIterator<Item: AsRef<str>>,
        scoring: &(impl Scoring + ?Sized),
    ) -> Result<Finder, Error> {
        this.build(words, scoring)
    }
}

mod occurrence_type {
    use super::*;

    fn fields<'a>(this: Occurrence<'a>) {
        let _: usize = this.index;
        let _: &'a str = this.word;
        let _: Cow<'a, str> = this.text;
        let _: Range<usize> = this.range;
        let _: usize = this.line;
        let _: f64 = this.cost;
    }
    fn implements_extend<'a>(this: Bag<'a>) -> impl Extend<Occurrence<'a>> {
        this
    }
    fn implements_serialize<'a>(
        this: Occurrence<'a>,
    ) -> impl Serialize + Clone + Debug + PartialEq {
        this
    }
    implements!(Occurrence<'static>: Send + Sync);
}

mod overlap_type {
    use super::*;

    fn variants(this: Overlap) {
        match this {
            Overlap::Best | Overlap::All => {}
            _ => {}
        }
    }
    implements!(Overlap: Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
}

mod scoring_trait {
    use super::*;

    implements!(CostTable: Scoring);
    implements!(Classic: Scoring);
    fn for_transducer<K: kind::Kind>(this: &Transducer<K>) -> &(impl Scoring + ?Sized) {
        this
    }
    implements!(Scorer: Scoring);
    implements!(Dvhmm: Scoring);
    fn for_reference<T: Scoring + ?Sized>(this: &T) -> impl Scoring {
        this
    }
    fn for_box<T: Scoring + ?Sized>(this: &Box<T>) -> &(impl Scoring + ?Sized) {
        this
    }
    fn for_arc<T: Scoring + ?Sized>(this: &Arc<T>) -> &(impl Scoring + ?Sized) {
        this
    }
}

mod stream_type {
    use super::*;

    fn implements_debug(this: Stream<'_>) -> impl Debug {
        this
    }
    implements!(Stream<'static>: Send + Sync);
    fn push<'a>(this: &mut Stream<'a>, text: &str) -> Vec<Occurrence<'a>> {
        this.push(text)
    }
    fn finish<'a>(this: Stream<'a>) -> Vec<Occurrence<'a>> {
        this.finish()
    }
}

mod term_type {
    use super::*;

    fn fields<'a>(this: Term<'a>) {
        let _: usize = this.index;
        let _: &'a str = this.word;
        let _: usize = this.count;
        let _: f64 = this.score;
    }
    fn implements_serialize<'a>(
        this: Term<'a>,
    ) -> impl Serialize + Clone + Copy + Debug + PartialEq {
        this
    }
    implements!(Term<'static>: Send + Sync);
}

mod text_index_type {
    use super::*;

    implements!(TextIndex: Clone + Debug + Send + Sync);
    fn text(this: &TextIndex) -> &str {
        this.text()
    }
}
