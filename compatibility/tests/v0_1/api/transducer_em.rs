//! The public items of `transducer-em`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use edit_core::ndarray::Array2;
use edit_core::{Alphabet, AsText, CostTable, Match, Metric, Text, Unit};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use transducer_em::{
    Classifier, Conditional, Corpus, Counts, Error, Joint, Marginal, Operation, Pair, Pairing,
    Pass, Report, Sampler, SkipReason, Skipped, Stop, Trainer, Transducer, Vote, kind,
};

mod reexports {
    use transducer_em::{
        Alphabet, Dictionary, Edit, EditKind, Keep, Match, Metric, Script, Unit, edit_core,
    };
}

const _: f64 = transducer_em::DEFAULT_SMOOTHING;
const _: usize = transducer_em::MAX_SYMBOLS;

fn conditional<S: Text + ?Sized>(this: Conditional<S>) -> Transducer<kind::Conditional, S> {
    this
}

fn conditional_of_text(this: Conditional) -> Conditional<str> {
    this
}

fn joint<S: Text + ?Sized>(this: Joint<S>) -> Transducer<kind::Joint, S> {
    this
}

fn joint_of_text(this: Joint) -> Joint<str> {
    this
}

mod classifier_type {
    use super::*;

    fn default_parameters<L>(this: Classifier<L>) -> Classifier<L, str> {
        this
    }
    fn implements_clone<L: Clone, S: Text + ?Sized>(this: Classifier<L, S>) -> impl Clone {
        this
    }
    fn implements_debug<L, S: Text + ?Sized>(this: Classifier<L, S>) -> impl Debug {
        this
    }
    fn implements_send<L: Send + Sync>(this: Classifier<L>) -> impl Send + Sync {
        this
    }
    fn new<L: PartialEq, S: Text + ?Sized, A: AsText<Text = S>>(
        metric: impl Metric<S>,
        examples: impl IntoIterator<Item = (A, L)>,
    ) -> Classifier<L, S> {
        Classifier::<L, S>::new(metric, examples)
    }
    fn vote<L: PartialEq, S: Text + ?Sized>(
        this: Classifier<L, S>,
        vote: Vote,
    ) -> Classifier<L, S> {
        this.vote(vote)
    }
    fn classify<L: PartialEq, S: Text + ?Sized>(
        this: &Classifier<L, S>,
        query: impl AsText<Text = S>,
    ) -> Option<&L> {
        this.classify(query)
    }
    fn classify_many<L: PartialEq, S: Text + ?Sized>(
        this: &Classifier<L, S>,
        queries: impl IntoIterator<Item: AsText<Text = S>>,
    ) -> Vec<Option<&L>> {
        this.classify_many(queries)
    }
}

mod corpus_type {
    use super::*;

    fn default_parameters(this: Corpus) -> Corpus<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: Corpus<S>) -> impl Clone + Debug {
        this
    }
    implements!(Corpus: Send + Sync);
    fn new<S: Text + ?Sized>(unit: Unit) -> Corpus<S> {
        Corpus::<S>::new(unit)
    }
    fn from_pairs<S: Text + ?Sized>(
        pairs: impl IntoIterator<Item: Pair<Text = S>>,
    ) -> Result<Corpus<S>, Error> {
        Corpus::<S>::from_pairs(pairs)
    }
    fn push<S: Text + ?Sized>(
        this: &mut Corpus<S>,
        pair: impl Pair<Text = S>,
    ) -> Result<(), Error> {
        this.push(pair)
    }
    fn len<S: Text + ?Sized>(this: &Corpus<S>) -> usize {
        this.len()
    }
    fn is_empty<S: Text + ?Sized>(this: &Corpus<S>) -> bool {
        this.is_empty()
    }
    fn alphabet<S: Text + ?Sized>(this: &Corpus<S>) -> &Alphabet<S> {
        this.alphabet()
    }
}

mod counts_type {
    use super::*;

    fn default_parameters(this: Counts) -> Counts<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: Counts<S>) -> impl Clone + PartialEq + Debug {
        this
    }
    fn implements_serialize<S: Text<Owned: Serialize> + ?Sized>(this: Counts<S>) -> impl Serialize {
        this
    }
    fn implements_deserialize_owned<S: Text<Owned: DeserializeOwned> + ?Sized>(
        this: Counts<S>,
    ) -> impl DeserializeOwned {
        this
    }
    implements!(Counts: Send + Sync);
    fn alphabet<S: Text + ?Sized>(this: &Counts<S>) -> &Alphabet<S> {
        this.alphabet()
    }
    fn get<S: Text + ?Sized>(
        this: &Counts<S>,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
    ) -> f64 {
        this.get(from, to)
    }
    fn weight<S: Text + ?Sized>(this: &Counts<S>) -> f64 {
        this.weight()
    }
    fn log_likelihood<S: Text + ?Sized>(this: &Counts<S>) -> f64 {
        this.log_likelihood()
    }
    fn add<S: Text + ?Sized>(this: &mut Counts<S>, other: &Counts<S>) -> Result<(), Error> {
        this.add(other)
    }
}

mod error_type {
    use super::*;

    fn variants(this: Error) {
        match this {
            Error::EmptyCorpus | Error::NotAModel => {}
            Error::NothingUsable { pairs, reason, .. } => {
                drop::<(usize, SkipReason)>((pairs, reason))
            }
            Error::InvalidWeight { index, weight, .. } => drop::<(usize, f64)>((index, weight)),
            Error::InvalidFrequency { index, frequency, .. } => {
                drop::<(usize, f64)>((index, frequency))
            }
            Error::InvalidOption { name, value, expected, .. } => {
                drop::<(&'static str, f64, &'static str)>((name, value, expected))
            }
            Error::TooManySymbols { symbols, most, .. } => drop::<(usize, usize)>((symbols, most)),
            Error::UnitMismatch { expected, found, .. } => drop::<(Unit, Unit)>((expected, found)),
            Error::InvalidModel(value) => drop::<String>(value),
            Error::Truncated { expected, found, .. } => drop::<(u64, u64)>((expected, found)),
            Error::Damaged(value) => drop::<String>(value),
            Error::Newer { version, supported, .. } => drop::<(u32, u32)>((version, supported)),
            Error::WrongType { expected, found, .. } => drop::<(String, String)>((expected, found)),
            Error::Json(value) => drop::<String>(value),
            Error::Io(value) => drop::<std::io::Error>(value),
            Error::File { path, error, .. } => drop::<(PathBuf, Box<Error>)>((path, error)),
            _ => {}
        }
    }
    implements!(Error: Debug + std::error::Error + Display + From<std::io::Error> + Send + Sync);
    fn without_file(this: &Error) -> &Error {
        this.without_file()
    }
}

mod marginal_type {
    use super::*;

    fn default_parameters(this: Marginal) -> Marginal<str> {
        this
    }
    fn implements_clone<S: Text + ?Sized>(this: Marginal<S>) -> impl Clone + Debug {
        this
    }
    implements!(Marginal: Send + Sync);
    fn stop<S: Text + ?Sized>(this: &Marginal<S>) -> f64 {
        this.stop()
    }
    fn symbol<S: Text + ?Sized>(this: &Marginal<S>, symbol: impl AsText<Text = S>) -> f64 {
        this.symbol(symbol)
    }
    fn cost<S: Text + ?Sized>(this: &Marginal<S>, text: impl AsText<Text = S>) -> Option<f64> {
        this.cost(text)
    }
}

mod operation_type {
    use super::*;

    fn default_parameters<'a>(this: Operation<'a>) -> Operation<'a, str> {
        this
    }
    fn fields<'a, S: ?Sized>(this: Operation<'a, S>) {
        let _: Option<&'a S> = this.from;
        let _: Option<&'a S> = this.to;
        let _: f64 = this.probability;
    }
    fn implements_debug<'a, S: Debug + ?Sized>(this: Operation<'a, S>) -> impl Debug {
        this
    }
    fn implements_partial_eq<'a, S: PartialEq + ?Sized>(this: Operation<'a, S>) -> impl PartialEq {
        this
    }
    fn implements_clone<S: ?Sized>(this: Operation<'_, S>) -> impl Clone + Copy {
        this
    }
    implements!(Operation<'static>: Send + Sync);
}

mod pair_trait {
    use super::*;

    fn text_type<M: Pair + ?Sized>(value: &M::Text) {}
    fn parts<M: Pair + ?Sized>(this: &M) -> (&M::Text, &M::Text, f64) {
        this.parts()
    }
    fn for_pair<A: AsText, B: AsText<Text = A::Text>>(
        this: &(A, B),
    ) -> &(impl Pair<Text = A::Text> + ?Sized) {
        this
    }
    fn for_triple<A: AsText, B: AsText<Text = A::Text>>(
        this: &(A, B, f64),
    ) -> &(impl Pair<Text = A::Text> + ?Sized) {
        this
    }
    fn for_reference<P: Pair>(this: &P) -> impl Pair<Text = P::Text> {
        this
    }
}

mod pairing_type {
    use super::*;

    implements!(Pairing: Clone + Copy + Debug + PartialEq + Eq + Default + Send + Sync);
    fn new() -> Pairing {
        Pairing::new()
    }
    fn paper() -> Pairing {
        Pairing::paper()
    }
    fn neighbours(this: Pairing, neighbours: usize) -> Pairing {
        this.neighbours(neighbours)
    }
    fn rounds(this: Pairing, rounds: usize) -> Pairing {
        this.rounds(rounds)
    }
    fn pairs<A: AsText, L: Hash + Eq>(
        this: Pairing,
        examples: &[(A, L)],
        metric: impl Metric<A::Text>,
    ) -> Vec<(usize, usize)> {
        this.pairs(examples, metric)
    }
}

mod pass_type {
    use super::*;

    fn fields(this: Pass) {
        let _: usize = this.number;
        let _: f64 = this.log_likelihood;
        let _: Option<f64> = this.held_out;
        let _: usize = this.skipped;
    }
    implements!(Pass: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Send + Sync);
}

mod report_type {
    use super::*;

    fn fields(this: Report) {
        let _: Vec<Pass> = this.passes;
        let _: Vec<Skipped> = this.skipped;
        let _: Stop = this.stop;
    }
    implements!(Report: Serialize + DeserializeOwned + Clone + Debug + PartialEq + Send + Sync);
}

mod sampler_type {
    use super::*;

    fn default_parameters<'a, K: kind::Kind>(this: Sampler<'a, K>) -> Sampler<'a, K, str> {
        this
    }
    fn implements_debug<K: kind::Kind, S: Text + ?Sized>(this: Sampler<'_, K, S>) -> impl Debug {
        this
    }
    fn implements_send<K: kind::Kind + Send + Sync>(this: Sampler<'static, K>) -> impl Send + Sync {
        this
    }
    fn sample<K: kind::Kind, S: Text + ?Sized>(
        this: &mut Sampler<'_, K, S>,
        truth: impl AsText<Text = S>,
    ) -> Option<S::Owned> {
        this.sample(truth)
    }
    fn sample_pair<S: Text + ?Sized>(
        this: &mut Sampler<'_, kind::Joint, S>,
    ) -> (S::Owned, S::Owned) {
        this.sample_pair()
    }
}

mod skip_reason_type {
    use super::*;

    fn variants(this: SkipReason) {
        match this {
            SkipReason::ZeroWeight | SkipReason::Impossible | SkipReason::NoNeighbour => {}
            _ => {}
        }
    }
    implements!(SkipReason: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + Display + Send + Sync);
}

mod skipped_type {
    use super::*;

    fn fields(this: Skipped) {
        let _: usize = this.index;
        let _: SkipReason = this.reason;
    }
    implements!(Skipped: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
}

mod stop_type {
    use super::*;

    fn variants(this: Stop) {
        match this {
            Stop::Converged | Stop::HeldOut | Stop::MaxPasses | Stop::Interrupted => {}
            _ => {}
        }
    }
    implements!(Stop: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
}

mod trainer_type {
    use super::*;

    fn default_parameters<'a, K: kind::Kind>(this: Trainer<'a, K>) -> Trainer<'a, K, str> {
        this
    }
    fn implements_debug<K: kind::Kind, S: Text + ?Sized>(this: Trainer<'_, K, S>) -> impl Debug {
        this
    }
    fn implements_send<K: kind::Kind + Send + Sync>(this: Trainer<'static, K>) -> impl Send {
        this
    }
    fn train_on_classes<K: kind::Kind, S: Text + ?Sized, A: AsText<Text = S>, L: Hash + Eq>(
        this: &mut Trainer<'_, K, S>,
        examples: impl IntoIterator<Item = (A, L)>,
        metric: impl Metric<S>,
        pairing: Pairing,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        this.train_on_classes(examples, metric, pairing)
    }
    fn smoothing<'a, K: kind::Kind, S: Text + ?Sized>(
        this: Trainer<'a, K, S>,
        strength: f64,
    ) -> Trainer<'a, K, S> {
        this.smoothing(strength)
    }
    fn max_passes<'a, K: kind::Kind, S: Text + ?Sized>(
        this: Trainer<'a, K, S>,
        passes: usize,
    ) -> Trainer<'a, K, S> {
        this.max_passes(passes)
    }
    fn tolerance<'a, K: kind::Kind, S: Text + ?Sized>(
        this: Trainer<'a, K, S>,
        share: f64,
    ) -> Trainer<'a, K, S> {
        this.tolerance(share)
    }
    fn start_from<'a, K: kind::Kind, S: Text + ?Sized>(
        this: Trainer<'a, K, S>,
        model: &Transducer<K, S>,
    ) -> Trainer<'a, K, S> {
        this.start_from(model)
    }
    fn on_pass<'a, K: kind::Kind, S: Text + ?Sized>(
        this: Trainer<'a, K, S>,
        callback: impl FnMut(&Pass) -> ControlFlow<()> + Send + 'a,
    ) -> Trainer<'a, K, S> {
        this.on_pass(callback)
    }
    fn train<'a, K: kind::Kind, S: Text + ?Sized>(
        this: &mut Trainer<'a, K, S>,
        corpus: &Corpus<S>,
    ) -> Result<(Transducer<K, S>, Report), Error> {
        this.train(corpus)
    }
}

mod transducer_type {
    use super::*;

    fn default_parameters<K: kind::Kind>(this: Transducer<K>) -> Transducer<K, str> {
        this
    }
    fn implements_metric<K: kind::Kind, S: Text + ?Sized>(
        this: Transducer<K, S>,
    ) -> impl Metric<S> + Clone + PartialEq + Debug {
        this
    }
    fn implements_send<K: kind::Kind + Send + Sync>(this: Transducer<K>) -> impl Send + Sync {
        this
    }
    fn truth_marginal<S: Text + ?Sized>(this: &Transducer<kind::Joint, S>) -> Marginal<S> {
        this.truth_marginal()
    }
    fn observed_marginal<S: Text + ?Sized>(this: &Transducer<kind::Joint, S>) -> Marginal<S> {
        this.observed_marginal()
    }
    fn to_conditional<S: Text + ?Sized>(this: &Transducer<kind::Joint, S>) -> Conditional<S> {
        this.to_conditional()
    }
    fn train<K: kind::Kind, S: Text + ?Sized>(
        pairs: impl IntoIterator<Item: Pair<Text = S>>,
    ) -> Result<Transducer<K, S>, Error> {
        Transducer::<K, S>::train(pairs)
    }
    fn trainer<'a, K: kind::Kind, S: Text + ?Sized>() -> Trainer<'a, K, S> {
        Transducer::<K, S>::trainer()
    }
    fn untrained<K: kind::Kind, S: Text + ?Sized>(
        alphabet: &Alphabet<S>,
    ) -> Result<Transducer<K, S>, Error> {
        Transducer::<K, S>::untrained(alphabet)
    }
    fn from_counts<K: kind::Kind, S: Text + ?Sized>(
        counts: &Counts<S>,
        smoothing: f64,
    ) -> Result<Transducer<K, S>, Error> {
        Transducer::<K, S>::from_counts(counts, smoothing)
    }
    fn from_operations<
        K: kind::Kind,
        S: Text + ?Sized,
        A: AsText<Text = S>,
        B: AsText<Text = S>,
    >(
        unit: Unit,
        stop: f64,
        operations: impl IntoIterator<Item = (A, B, f64)>,
    ) -> Result<Transducer<K, S>, Error> {
        Transducer::<K, S>::from_operations(unit, stop, operations)
    }
    fn alphabet<K: kind::Kind, S: Text + ?Sized>(this: &Transducer<K, S>) -> &Alphabet<S> {
        this.alphabet()
    }
    fn stop<K: kind::Kind, S: Text + ?Sized>(this: &Transducer<K, S>) -> f64 {
        this.stop()
    }
    fn operation<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
    ) -> f64 {
        this.operation(from, to)
    }
    fn operations<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
    ) -> impl Iterator<Item = Operation<'_, S>> {
        this.operations()
    }
    fn cost_table<K: kind::Kind, S: Text + ?Sized>(this: &Transducer<K, S>) -> CostTable<S> {
        this.cost_table()
    }
    fn probability<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> f64 {
        this.probability(truth, observed)
    }
    fn best_path_distance<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Option<f64> {
        this.best_path_distance(truth, observed)
    }
    fn forward<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Array2<f64> {
        this.forward(truth, observed)
    }
    fn backward<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
        truth: impl AsText<Text = S>,
        observed: impl AsText<Text = S>,
    ) -> Array2<f64> {
        this.backward(truth, observed)
    }
    fn swapped<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
    ) -> impl Metric<S> + Clone + Debug + use<K, S> {
        this.swapped()
    }
    fn expected_counts<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
        corpus: &Corpus<S>,
    ) -> Result<(Counts<S>, Vec<Skipped>), Error> {
        this.expected_counts(corpus)
    }
    fn sampler<K: kind::Kind, S: Text + ?Sized>(
        this: &Transducer<K, S>,
        seed: u64,
    ) -> Sampler<'_, K, S> {
        this.sampler(seed)
    }
    fn to_json<K: kind::Kind, S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        this: &Transducer<K, S>,
    ) -> Result<String, Error> {
        this.to_json()
    }
    fn from_json<K: kind::Kind, S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        json: &str,
    ) -> Result<Transducer<K, S>, Error> {
        Transducer::<K, S>::from_json(json)
    }
    fn save<K: kind::Kind, S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        this: &Transducer<K, S>,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        this.save(path)
    }
    fn load<K: kind::Kind, S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        path: impl AsRef<Path>,
    ) -> Result<Transducer<K, S>, Error> {
        Transducer::<K, S>::load(path)
    }
    fn to_bytes<K: kind::Kind, S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        this: &Transducer<K, S>,
    ) -> Result<Vec<u8>, Error> {
        this.to_bytes()
    }
    fn from_bytes<K: kind::Kind, S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        bytes: &[u8],
    ) -> Result<Transducer<K, S>, Error> {
        Transducer::<K, S>::from_bytes(bytes)
    }
}

mod vote_type {
    use super::*;

    fn variants(this: Vote) {
        match this {
            Vote::Majority(value) => drop::<usize>(value),
            Vote::Weighted(value) => drop::<usize>(value),
            _ => {}
        }
    }
    implements!(Vote: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
    fn decide<'a, L: PartialEq>(
        this: Vote,
        neighbours: &[Match],
        labels: &'a [L],
    ) -> Option<&'a L> {
        this.decide(neighbours, labels)
    }
}

mod kind_conditional_type {
    use super::*;

    implements!(kind::Conditional: Debug + kind::Kind + Send + Sync);
}

mod kind_joint_type {
    use super::*;

    implements!(kind::Joint: Debug + kind::Kind + Send + Sync);
}

mod kind_trait {
    use super::*;

    fn name<M: kind::Kind + ?Sized>() -> &'static str {
        M::NAME
    }
}
