//! The public items of `dvhmm`.

use std::fmt::Debug;
use std::ops::ControlFlow;
use std::path::Path;

use dvhmm::{Confusion, Counts, Dvhmm, Objective, Sampler, Scorer, State, Topology, Trainer};
use edit_core::ndarray::Array2;
use edit_core::{Alphabet, AsText, CostTable, Dictionary, Metric, Text, Unit};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use transducer_em::{Corpus, Error, Pair, Pass, Report, Skipped};

mod reexports {
    use dvhmm::{
        Alphabet, Corpus, Dictionary, Edit, EditKind, Error, Keep, Match, Metric, Pair, Pass,
        Report, Script, SkipReason, Skipped, Stop, Unit, edit_core, transducer_em,
    };
}

const _: f64 = dvhmm::DEFAULT_SMOOTHING;
const _: usize = dvhmm::MAX_LENGTH;
const _: usize = dvhmm::MAX_STATES;
const _: usize = dvhmm::MAX_SYMBOLS;

mod confusion_type {
    use super::*;

    fn default_parameters(this: Confusion) -> Confusion<String> {
        this
    }
    fn fields<T>(this: Confusion<T>) {
        let _: T = this.from;
        let _: T = this.to;
        let _: f64 = this.probability;
        let _: f64 = this.count;
    }
    fn implements_serialize<T>(this: Confusion<T>) -> impl Serialize
    where
        T: Serialize,
    {
        this
    }
    fn implements_deserialize_owned<T>(this: Confusion<T>) -> impl DeserializeOwned
    where
        T: DeserializeOwned,
    {
        this
    }
    fn implements_clone<T: Clone>(this: Confusion<T>) -> impl Clone {
        this
    }
    fn implements_debug<T: Debug>(this: Confusion<T>) -> impl Debug {
        this
    }
    fn implements_partial_eq<T: PartialEq>(this: Confusion<T>) -> impl PartialEq {
        this
    }
    implements!(Confusion: Send + Sync);
}

mod counts_type {
    use super::*;

    fn default_parameters(this: Counts) -> Counts<str> {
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
    fn implements_clone<S: Text + ?Sized>(this: Counts<S>) -> impl Clone + PartialEq + Debug {
        this
    }
    implements!(Counts: Send + Sync);
    fn weight<S: Text + ?Sized>(this: &Counts<S>) -> f64 {
        this.weight()
    }
    fn log_likelihood<S: Text + ?Sized>(this: &Counts<S>) -> f64 {
        this.log_likelihood()
    }
    fn get<S: Text + ?Sized>(
        this: &Counts<S>,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
    ) -> f64 {
        this.get(from, to)
    }
    fn add<S: Text + ?Sized>(this: &mut Counts<S>, other: &Counts<S>) -> Result<(), Error> {
        this.add(other)
    }
}

mod dvhmm_type {
    use super::*;

    fn default_parameters(this: Dvhmm) -> Dvhmm<str> {
        this
    }
    fn implements_metric<S: Text + ?Sized>(
        this: Dvhmm<S>,
    ) -> impl Metric<S> + Clone + PartialEq + Debug {
        this
    }
    implements!(Dvhmm: Send + Sync);
    fn errors<S: Text + ?Sized>(this: &Dvhmm<S>) -> Vec<Confusion<S::Owned>> {
        this.errors()
    }
    fn cost_table<S: Text + ?Sized>(this: &Dvhmm<S>) -> CostTable<S> {
        this.cost_table()
    }
    fn train<S: Text + ?Sized>(
        pairs: impl IntoIterator<Item: Pair<Text = S>>,
    ) -> Result<Dvhmm<S>, Error> {
        Dvhmm::<S>::train(pairs)
    }
    fn trainer<'a, S: Text + ?Sized>() -> Trainer<'a, S> {
        Dvhmm::<S>::trainer()
    }
    fn from_parts<S: Text + ?Sized, A: AsText<Text = S>, B: AsText<Text = S>>(
        topology: &Topology,
        unit: Unit,
        transitions: Array2<f64>,
        emissions: impl IntoIterator<Item = (usize, A, B, f64)>,
    ) -> Result<Dvhmm<S>, Error> {
        Dvhmm::<S>::from_parts(topology, unit, transitions, emissions)
    }
    fn channel<S: Text + ?Sized>(this: &Dvhmm<S>) -> Scorer<S> {
        this.channel()
    }
    fn joint<S: Text + ?Sized>(this: &Dvhmm<S>) -> Option<Scorer<S>> {
        this.joint()
    }
    fn takasu<S: Text + ?Sized>(this: &Dvhmm<S>) -> Scorer<S> {
        this.takasu()
    }
    fn dictionary_with_frequencies<S: Text + ?Sized, A: AsText<Text = S>>(
        this: &Dvhmm<S>,
        entries: impl IntoIterator<Item = (A, f64)>,
    ) -> Result<Dictionary<S>, Error> {
        this.dictionary_with_frequencies(entries)
    }
    fn alphabet<S: Text + ?Sized>(this: &Dvhmm<S>) -> &Alphabet<S> {
        this.alphabet()
    }
    fn topology<S: Text + ?Sized>(this: &Dvhmm<S>) -> &Topology {
        this.topology()
    }
    fn objective<S: Text + ?Sized>(this: &Dvhmm<S>) -> Objective {
        this.objective()
    }
    fn transitions<S: Text + ?Sized>(this: &Dvhmm<S>) -> &Array2<f64> {
        this.transitions()
    }
    fn emission<S: Text + ?Sized>(
        this: &Dvhmm<S>,
        state: usize,
        from: impl AsText<Text = S>,
        to: impl AsText<Text = S>,
    ) -> f64 {
        this.emission(state, from, to)
    }
    fn sampler<S: Text + ?Sized>(this: &Dvhmm<S>, seed: u64) -> Sampler<'_, S> {
        this.sampler(seed)
    }
    fn save<S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        this: &Dvhmm<S>,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        this.save(path)
    }
    fn load<S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        path: impl AsRef<Path>,
    ) -> Result<Dvhmm<S>, Error> {
        Dvhmm::<S>::load(path)
    }
    fn to_bytes<S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        this: &Dvhmm<S>,
    ) -> Result<Vec<u8>, Error> {
        this.to_bytes()
    }
    fn from_bytes<S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        bytes: &[u8],
    ) -> Result<Dvhmm<S>, Error> {
        Dvhmm::<S>::from_bytes(bytes)
    }
    fn to_json<S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        this: &Dvhmm<S>,
    ) -> Result<String, Error> {
        this.to_json()
    }
    fn from_json<S: Text<Owned: Serialize + DeserializeOwned> + ?Sized>(
        json: &str,
    ) -> Result<Dvhmm<S>, Error> {
        Dvhmm::<S>::from_json(json)
    }
    fn expected_counts<S: Text + ?Sized>(
        this: &Dvhmm<S>,
        corpus: &Corpus<S>,
    ) -> Result<(Counts<S>, Vec<Skipped>), Error> {
        this.expected_counts(corpus)
    }
    fn reestimated<S: Text + ?Sized>(
        this: &Dvhmm<S>,
        counts: &Counts<S>,
        smoothing: f64,
    ) -> Result<Dvhmm<S>, Error> {
        this.reestimated(counts, smoothing)
    }
    fn untrained<S: Text + ?Sized>(
        topology: &Topology,
        objective: Objective,
        alphabet: &Alphabet<S>,
    ) -> Result<Dvhmm<S>, Error> {
        Dvhmm::<S>::untrained(topology, objective, alphabet)
    }
}

mod objective_type {
    use super::*;

    fn variants(this: Objective) {
        match this {
            Objective::Conditional | Objective::Joint => {}
            _ => {}
        }
    }
    implements!(Objective: Serialize + DeserializeOwned + Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
}

mod sampler_type {
    use super::*;

    fn default_parameters<'a>(this: Sampler<'a>) -> Sampler<'a, str> {
        this
    }
    fn implements_debug<S: Text + ?Sized>(this: Sampler<'_, S>) -> impl Debug {
        this
    }
    implements!(Sampler<'static>: Send + Sync);
    fn sample<S: Text + ?Sized>(
        this: &mut Sampler<'_, S>,
        truth: impl AsText<Text = S>,
    ) -> Option<S::Owned> {
        this.sample(truth)
    }
    fn sample_pair<S: Text + ?Sized>(this: &mut Sampler<'_, S>) -> Option<(S::Owned, S::Owned)> {
        this.sample_pair()
    }
}

mod scorer_type {
    use super::*;

    fn default_parameters(this: Scorer) -> Scorer<str> {
        this
    }
    fn implements_metric<S: Text + ?Sized>(this: Scorer<S>) -> impl Metric<S> + Clone + Debug {
        this
    }
    implements!(Scorer: Send + Sync);
    fn best_path<S: Text + ?Sized>(this: Scorer<S>) -> Scorer<S> {
        this.best_path()
    }
    fn all_paths<S: Text + ?Sized>(this: Scorer<S>) -> Scorer<S> {
        this.all_paths()
    }
    fn in_text<S: Text + ?Sized>(this: Scorer<S>) -> Scorer<S> {
        this.in_text()
    }
    fn dictionary_with_frequencies<S: Text + ?Sized, A: AsText<Text = S>>(
        this: &Scorer<S>,
        entries: impl IntoIterator<Item = (A, f64)>,
    ) -> Result<Dictionary<S>, Error> {
        this.dictionary_with_frequencies(entries)
    }
}

mod state_type {
    use super::*;

    implements!(State: Serialize + DeserializeOwned + Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
    const _: State = State::MATCH;
    const _: State = State::SUBSTITUTE;
    const _: State = State::SWAP;
    const fn new(truth: usize, observed: usize) -> State {
        State::new(truth, observed)
    }
    fn lengths(this: &State) -> (usize, usize) {
        this.lengths()
    }
}

mod topology_type {
    use super::*;

    implements!(Topology: Serialize + DeserializeOwned + Clone + Debug + PartialEq + Eq + Default + Send + Sync);
    fn new(states: impl IntoIterator<Item = State>) -> Result<Topology, Error> {
        Topology::new(states)
    }
    fn dvhmm4() -> Topology {
        Topology::dvhmm4()
    }
    fn dvhmm6() -> Topology {
        Topology::dvhmm6()
    }
    fn with_transitions(
        this: Topology,
        allowed: impl Fn(Option<usize>, Option<usize>) -> bool,
    ) -> Result<Topology, Error> {
        this.with_transitions(allowed)
    }
    fn tied(this: Topology) -> Topology {
        this.tied()
    }
    fn states(this: &Topology) -> &[State] {
        this.states()
    }
    fn kind(this: &Topology) -> &'static str {
        this.kind()
    }
}

mod trainer_type {
    use super::*;

    fn default_parameters<'a>(this: Trainer<'a>) -> Trainer<'a, str> {
        this
    }
    fn implements_debug<S: Text + ?Sized>(this: Trainer<'_, S>) -> impl Debug {
        this
    }
    implements!(Trainer<'static>: Send);
    fn topology<'a, S: Text + ?Sized>(this: Trainer<'a, S>, topology: Topology) -> Trainer<'a, S> {
        this.topology(topology)
    }
    fn objective<'a, S: Text + ?Sized>(
        this: Trainer<'a, S>,
        objective: Objective,
    ) -> Trainer<'a, S> {
        this.objective(objective)
    }
    fn smoothing<'a, S: Text + ?Sized>(this: Trainer<'a, S>, smoothing: f64) -> Trainer<'a, S> {
        this.smoothing(smoothing)
    }
    fn held_out<'a, S: Text + ?Sized>(this: Trainer<'a, S>, held_out: f64) -> Trainer<'a, S> {
        this.held_out(held_out)
    }
    fn exact<'a, S: Text + ?Sized>(this: Trainer<'a, S>, exact: bool) -> Trainer<'a, S> {
        this.exact(exact)
    }
    fn max_passes<'a, S: Text + ?Sized>(this: Trainer<'a, S>, passes: usize) -> Trainer<'a, S> {
        this.max_passes(passes)
    }
    fn tolerance<'a, S: Text + ?Sized>(this: Trainer<'a, S>, share: f64) -> Trainer<'a, S> {
        this.tolerance(share)
    }
    fn start_from<'a, S: Text + ?Sized>(this: Trainer<'a, S>, model: &Dvhmm<S>) -> Trainer<'a, S> {
        this.start_from(model)
    }
    fn on_pass<'a, S: Text + ?Sized>(
        this: Trainer<'a, S>,
        callback: impl FnMut(&Pass) -> ControlFlow<()> + Send + 'a,
    ) -> Trainer<'a, S> {
        this.on_pass(callback)
    }
    fn train<'a, S: Text + ?Sized>(
        this: &mut Trainer<'a, S>,
        corpus: &Corpus<S>,
    ) -> Result<(Dvhmm<S>, Report), Error> {
        this.train(corpus)
    }
}
