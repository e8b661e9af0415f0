//! The public items of `hier-align`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::Sum;
use std::ops::{AddAssign, Range};

use edit_core::{CostTable, Edit, Script, Unit};
use hier_align::{
    Agreement, Aligner, Alignment, Changes, Comparison, Confusion, Confusions, Document, Error,
    ErrorRate, Estimate, Evaluation, Evaluator, Form, Method, Normalization, Pairs, Scores,
    SentenceGroup, Shape, Summary, Tally, Token, TokenGroup, WhiteSpace, Words,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

mod reexports {
    use hier_align::{CostTable, Edit, EditKind, Script, Unit, edit_core};
}

fn evaluate(truth: &str, observed: &str) -> Result<Evaluation, Error> {
    hier_align::evaluate(truth, observed)
}

mod agreement_type {
    use super::*;

    fn fields(this: Agreement) {
        let _: usize = this.truth;
        let _: usize = this.observed;
        let _: usize = this.correct;
    }
    implements!(Agreement: DeserializeOwned + Clone + Copy + Debug + Default + PartialEq + Eq + AddAssign + Serialize + Send + Sync);
    fn precision(this: &Agreement) -> Option<f64> {
        this.precision()
    }
    fn recall(this: &Agreement) -> Option<f64> {
        this.recall()
    }
    fn f1(this: &Agreement) -> Option<f64> {
        this.f1()
    }
}

mod aligner_type {
    use super::*;

    implements!(Aligner: Clone + Debug + Default + Send + Sync);
    const _: usize = Aligner::MAX_TOKEN;
    fn new() -> Aligner {
        Aligner::new()
    }
    fn sentences(this: Aligner, truth: usize, observed: usize) -> Aligner {
        this.sentences(truth, observed)
    }
    fn tokens(this: Aligner, truth: usize, observed: usize) -> Aligner {
        this.tokens(truth, observed)
    }
    fn characters(this: Aligner, truth: usize, observed: usize) -> Aligner {
        this.characters(truth, observed)
    }
    fn costs(this: Aligner, costs: CostTable) -> Aligner {
        this.costs(costs)
    }
    fn match_reward(this: Aligner, reward: f64) -> Aligner {
        this.match_reward(reward)
    }
    fn method(this: Aligner, method: Method) -> Aligner {
        this.method(method)
    }
    fn unit(this: Aligner, unit: Unit) -> Aligner {
        this.unit(unit)
    }
    fn align(this: &Aligner, truth: &Document, observed: &Document) -> Result<Alignment, Error> {
        this.align(truth, observed)
    }
}

mod alignment_type {
    use super::*;

    fn fields(this: Alignment) {
        let _: Vec<SentenceGroup> = this.sentences;
        let _: f64 = this.cost;
        let _: bool = this.exact;
    }
    implements!(Alignment: Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync);
    fn tokens(this: &Alignment) -> impl Iterator<Item = &TokenGroup> {
        this.tokens()
    }
}

mod changes_type {
    use super::*;

    fn fields(this: Changes) {
        let _: usize = this.splits;
        let _: usize = this.merges;
        let _: usize = this.regroupings;
        let _: usize = this.insertions;
        let _: usize = this.deletions;
    }
    implements!(Changes: Serialize + DeserializeOwned + Clone + Copy + Debug + Default + PartialEq + Eq + AddAssign + Send + Sync);
}

mod comparison_type {
    use super::*;

    fn fields(this: Comparison) {
        let _: String = this.truth;
        let _: String = this.observed;
        let _: Script = this.characters;
        let _: Script = this.words;
        let _: Scores = this.scores;
    }
    implements!(Comparison: Serialize + Clone + Debug + PartialEq + Send + Sync);
    fn pairs(this: &Comparison) -> Pairs<'_> {
        this.pairs()
    }
}

mod confusion_type {
    use super::*;

    fn fields<'a>(this: Confusion<'a>) {
        let _: &'a str = this.from;
        let _: &'a str = this.to;
        let _: usize = this.count;
    }
    fn implements_serialize<'a>(
        this: Confusion<'a>,
    ) -> impl Serialize + Clone + Copy + Debug + PartialEq + Eq {
        this
    }
    implements!(Confusion<'static>: Send + Sync);
}

mod confusions_type {
    use super::*;

    fn fields(this: Confusions) {
        let _: Tally = this.characters;
        let _: Tally = this.tokens;
        let _: Tally = this.tags;
    }
    implements!(Confusions: Serialize + DeserializeOwned + Clone + Debug + Default + PartialEq + Eq + AddAssign + Send + Sync);
}

mod document_type {
    use super::*;

    implements!(Document: Serialize + Clone + Debug + Default + PartialEq + Eq + Send + Sync);
    fn from_text(text: impl Into<String>) -> Document {
        Document::from_text(text)
    }
    fn from_tokens(
        sentences: impl IntoIterator<Item: IntoIterator<Item: Into<Token>>>,
    ) -> Result<Document, Error> {
        Document::from_tokens(sentences)
    }
    fn new(
        text: impl Into<String>,
        sentences: impl IntoIterator<Item: IntoIterator<Item = Token>>,
    ) -> Result<Document, Error> {
        Document::new(text, sentences)
    }
    fn text(this: &Document) -> &str {
        this.text()
    }
    fn tokens(this: &Document) -> &[Token] {
        this.tokens()
    }
    fn sentences(this: &Document) -> &[Range<usize>] {
        this.sentences()
    }
    fn sentence(this: &Document, number: usize) -> &[Token] {
        this.sentence(number)
    }
}

mod error_type {
    use super::*;

    fn variants(this: Error) {
        match this {
            Error::TooLarge | Error::Infeasible => {}
            Error::InvalidToken { sentence, token, problem, .. } => {
                drop::<(usize, usize, &'static str)>((sentence, token, problem))
            }
            Error::InvalidOption { name, expected, .. } => {
                drop::<(&'static str, &'static str)>((name, expected))
            }
            Error::LongToken { side, byte, length, most, .. } => {
                drop::<(&'static str, usize, usize, usize)>((side, byte, length, most))
            }
            _ => {}
        }
    }
    implements!(Error: Clone + Debug + PartialEq + std::error::Error + Display + Send + Sync);
}

mod error_rate_type {
    use super::*;

    fn fields(this: ErrorRate) {
        let _: usize = this.truth;
        let _: usize = this.observed;
        let _: usize = this.errors;
    }
    implements!(ErrorRate: DeserializeOwned + Clone + Copy + Debug + Default + PartialEq + Eq + AddAssign + Serialize + Send + Sync);
    fn rate(this: &ErrorRate) -> Option<f64> {
        this.rate()
    }
}

mod estimate_type {
    use super::*;

    fn fields(this: Estimate) {
        let _: Option<f64> = this.pooled;
        let _: Option<(f64, f64)> = this.pooled_interval;
        let _: Option<f64> = this.mean;
        let _: Option<(f64, f64)> = this.mean_interval;
    }
    implements!(Estimate: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Send + Sync);
}

mod evaluation_type {
    use super::*;

    fn fields(this: Evaluation) {
        let _: Scores = this.scores;
        let _: Comparison = this.comparison;
        let _: Document = this.truth;
        let _: Document = this.observed;
        let _: Alignment = this.alignment;
    }
    implements!(Evaluation: Serialize + Clone + Debug + PartialEq + Send + Sync);
    fn confusions(this: &Evaluation) -> Confusions {
        this.confusions()
    }
}

mod evaluator_type {
    use super::*;

    implements!(Evaluator: Clone + Debug + Default + Send + Sync);
    fn new() -> Evaluator {
        Evaluator::new()
    }
    fn like_jiwer() -> Evaluator {
        Evaluator::like_jiwer()
    }
    fn like_dinglehopper() -> Evaluator {
        Evaluator::like_dinglehopper()
    }
    fn normalization(this: Evaluator, normalization: Normalization) -> Evaluator {
        this.normalization(normalization)
    }
    fn adjust(this: Evaluator, change: impl FnOnce(Normalization) -> Normalization) -> Evaluator {
        this.adjust(change)
    }
    fn unit(this: Evaluator, unit: Unit) -> Evaluator {
        this.unit(unit)
    }
    fn words(this: Evaluator, words: Words) -> Evaluator {
        this.words(words)
    }
    fn aligner(this: Evaluator, aligner: Aligner) -> Evaluator {
        this.aligner(aligner)
    }
    fn compare(this: &Evaluator, truth: &str, observed: &str) -> Comparison {
        this.compare(truth, observed)
    }
    fn evaluate(this: &Evaluator, truth: &str, observed: &str) -> Result<Evaluation, Error> {
        this.evaluate(truth, observed)
    }
    fn evaluate_documents(
        this: &Evaluator,
        truth: Document,
        observed: Document,
    ) -> Result<Evaluation, Error> {
        this.evaluate_documents(truth, observed)
    }
}

mod form_type {
    use super::*;

    fn variants(this: Form) {
        match this {
            Form::Unchanged | Form::Nfc | Form::Nfd | Form::Nfkc => {}
            _ => {}
        }
    }
    implements!(Form: Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
}

mod method_type {
    use super::*;

    fn variants(this: Method) {
        match this {
            Method::Auto | Method::Exact | Method::Book => {}
            _ => {}
        }
    }
    implements!(Method: Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
}

mod normalization_type {
    use super::*;

    implements!(Normalization: Clone + Debug + Default + PartialEq + Eq + Send + Sync);
    fn new() -> Normalization {
        Normalization::new()
    }
    fn form(this: Normalization, form: Form) -> Normalization {
        this.form(form)
    }
    fn white_space(this: Normalization, white_space: WhiteSpace) -> Normalization {
        this.white_space(white_space)
    }
    fn ignore_case(this: Normalization, ignore_case: bool) -> Normalization {
        this.ignore_case(ignore_case)
    }
    fn ignore_punctuation(this: Normalization, ignore_punctuation: bool) -> Normalization {
        this.ignore_punctuation(ignore_punctuation)
    }
    fn equivalent(
        this: Normalization,
        from: impl Into<String>,
        to: impl Into<String>,
    ) -> Normalization {
        this.equivalent(from, to)
    }
    fn apply(this: &Normalization, text: &str) -> String {
        this.apply(text)
    }
}

mod pairs_type {
    use super::*;

    fn fields<'a>(this: Pairs<'a>) {
        let _: Vec<(&'a str, &'a str)> = this.pairs;
        let _: Vec<(&'a str, &'a str)> = this.left_out;
    }
    fn implements_serialize<'a>(
        this: Pairs<'a>,
    ) -> impl Serialize + Clone + Debug + Default + PartialEq + Eq {
        this
    }
    implements!(Pairs<'static>: Send + Sync);
}

mod scores_type {
    use super::*;

    fn fields(this: Scores) {
        let _: ErrorRate = this.characters;
        let _: ErrorRate = this.words;
        let _: ErrorRate = this.unordered_words;
        let _: Agreement = this.symbols;
        let _: Agreement = this.punctuation;
        let _: Agreement = this.white_space;
        let _: Agreement = this.sentences;
        let _: Agreement = this.tokens;
        let _: Option<Agreement> = this.tags;
        let _: Changes = this.sentence_changes;
        let _: Changes = this.token_changes;
    }
    implements!(Scores: Serialize + DeserializeOwned + Clone + Copy + Debug + Default + PartialEq + Eq + AddAssign + Sum + Send + Sync);
}

mod sentence_group_type {
    use super::*;

    fn fields(this: SentenceGroup) {
        let _: Range<usize> = this.truth;
        let _: Range<usize> = this.observed;
        let _: Shape = this.shape;
        let _: f64 = this.cost;
        let _: Vec<TokenGroup> = this.tokens;
    }
    implements!(SentenceGroup: Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync);
}

mod shape_type {
    use super::*;

    fn variants(this: Shape) {
        match this {
            Shape::OneToOne
            | Shape::Deleted
            | Shape::Inserted
            | Shape::Split
            | Shape::Merged
            | Shape::Regrouped => {}
            _ => {}
        }
    }
    implements!(Shape: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync);
}

mod summary_type {
    use super::*;

    implements!(Summary: Clone + Debug + Send + Sync);
    fn new(pages: impl IntoIterator<Item = Scores>) -> Summary {
        Summary::new(pages)
    }
    fn pooled(this: &Summary) -> Scores {
        this.pooled()
    }
    fn estimate(this: &Summary, figure: impl Fn(&Scores) -> Option<f64>) -> Estimate {
        this.estimate(figure)
    }
}

mod tally_type {
    use super::*;

    implements!(Tally: Clone + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
    fn commonest(this: &Tally) -> Vec<Confusion<'_>> {
        this.commonest()
    }
}

mod token_type {
    use super::*;

    fn fields(this: Token) {
        let _: String = this.text;
        let _: Range<usize> = this.range;
        let _: Option<String> = this.tag;
    }
    implements!(Token: Serialize + Clone + Debug + PartialEq + Eq + for<'a> From<&'a str> + for<'a> From<(&'a str, &'a str)> + Send + Sync);
    fn new(text: impl Into<String>) -> Token {
        Token::new(text)
    }
    fn tagged(this: Token, tag: impl Into<String>) -> Token {
        this.tagged(tag)
    }
    fn at(this: Token, range: Range<usize>) -> Token {
        this.at(range)
    }
}

mod token_group_type {
    use super::*;

    fn fields(this: TokenGroup) {
        let _: Range<usize> = this.truth;
        let _: Range<usize> = this.observed;
        let _: Shape = this.shape;
        let _: f64 = this.cost;
        let _: Vec<Edit> = this.errors;
    }
    implements!(TokenGroup: Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync);
}

mod white_space_type {
    use super::*;

    fn variants(this: WhiteSpace) {
        match this {
            WhiteSpace::Collapse | WhiteSpace::Trim | WhiteSpace::Remove | WhiteSpace::Keep => {}
            _ => {}
        }
    }
    implements!(WhiteSpace: Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
}

mod words_type {
    use super::*;

    fn variants(this: Words) {
        match this {
            Words::WhiteSpace | Words::Spaces | Words::Unicode => {}
            _ => {}
        }
    }
    implements!(Words: Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
}
