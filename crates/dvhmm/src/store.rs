//! Models and counts outside the process. `docs/model-file.md` describes the formats.
//!
//! The file and the JSON have the same fields. A side is a list of symbols: of their numbers in
//! the file, and of their texts in JSON.

use std::borrow::Borrow;
use std::path::Path;

use edit_core::{Alphabet, Symbol, Text};
use ndarray::Array2;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use transducer_em::engine::store::{self, VERSION};
use transducer_em::engine::too_many_symbols;

use crate::emissions::{Emissions, Listed, RANDOM, Row};
use crate::gram::{self, Gram};
use crate::{Counts, Dvhmm, Error, MAX_LENGTH, MAX_SYMBOLS, Objective, State, Topology};

const KIND: &str = "dvhmm";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<T> {
    objective: Objective,
    topology: Topology,
    transitions: Vec<Vec<f64>>,
    states: Vec<StoredState<T>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredState<T> {
    backoff: f64,
    commonness: Vec<f64>,
    sources: Vec<Vec<f64>>,
    random: Vec<f64>,
    rows: Vec<StoredRow<T>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRow<T> {
    from: Vec<T>,
    backoff: f64,
    listed: Vec<StoredEmission<T>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredEmission<T> {
    to: Vec<T>,
    weight: f64,
    count: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Json<T> {
    version: u32,
    kind: String,
    unit: String,
    symbols: Vec<T>,
    model: Stored<T>,
}

fn invalid<T>(problem: String) -> Result<T, Error> {
    Err(Error::InvalidModel(problem))
}

fn rows_of(square: &Array2<f64>) -> Vec<Vec<f64>> {
    square.rows().into_iter().map(|row| row.to_vec()).collect()
}

fn square_of(rows: &[Vec<f64>], states: usize) -> Result<Array2<f64>, Error> {
    if rows.len() != states + 1 || rows.iter().any(|row| row.len() != states + 1) {
        return invalid(format!("{states} states need {0} rows of {0} transitions", states + 1));
    }
    Ok(Array2::from_shape_fn((states + 1, states + 1), |(from, to)| rows[from][to]))
}

/// The gram of a stored side, which must have `len` symbols that `number` knows.
fn side_of<T>(
    side: &[T],
    len: usize,
    state: usize,
    number: impl Fn(&T) -> Option<Symbol>,
) -> Result<Gram, Error> {
    match side.iter().map(number).collect::<Option<Vec<Symbol>>>() {
        Some(symbols) if symbols.len() == len => Ok(gram::pack(&symbols)),
        Some(symbols) => invalid(format!(
            "state {state} (from 0) has a side of {} symbols, not {len}",
            symbols.len()
        )),
        None => {
            invalid(format!("state {state} (from 0) has a symbol that is not among the symbols"))
        }
    }
}

impl<T> StoredState<T> {
    fn of(emissions: &Emissions, symbol: impl Fn(Symbol) -> T) -> Self {
        let ((i, j), side) =
            (emissions.state.lengths(), |gram, len| gram::unpack(gram, len).map(&symbol).collect());
        let listed = |&Listed { to, weight, count }: &Listed| StoredEmission {
            to: side(to, j),
            weight,
            count,
        };
        let row = |(from, row): (Gram, &Row)| StoredRow {
            from: side(from, i),
            backoff: row.backoff,
            listed: row.listed.iter().map(listed).collect(),
        };
        Self {
            backoff: emissions.backoff,
            commonness: emissions.commonness.clone(),
            sources: emissions.sources[..j]
                .iter()
                .map(|all| [&all[..i], &[all[RANDOM]]].concat())
                .collect(),
            random: emissions.random.clone(),
            rows: emissions.sorted_rows().into_iter().map(row).collect(),
        }
    }

    fn emissions(
        self,
        (at, &state): (usize, &State),
        number: impl Fn(&T) -> Option<Symbol>,
    ) -> Result<Emissions, Error> {
        let ((i, j), mut sources) = (state.lengths(), [[0.0; MAX_LENGTH + 1]; MAX_LENGTH]);
        if self.sources.len() != j || self.sources.iter().any(|stored| stored.len() != i + 1) {
            return invalid(format!("state {at} (from 0) needs {j} lists of {} sources", i + 1));
        }
        for (all, stored) in sources.iter_mut().zip(&self.sources) {
            all[..i].copy_from_slice(&stored[..i]);
            all[RANDOM] = stored[i];
        }
        let mut rows = foldhash::HashMap::default();
        for row in self.rows {
            let listed = row.listed.iter().map(|&StoredEmission { ref to, weight, count }| {
                Ok(Listed { to: side_of(to, j, at, &number)?, weight, count })
            });
            let listed = listed.collect::<Result<_, Error>>()?;
            if rows
                .insert(side_of(&row.from, i, at, &number)?, Row::new(row.backoff, listed))
                .is_some()
            {
                return invalid(format!("state {at} (from 0) has two rows for one truth side"));
            }
        }
        Ok(Emissions {
            state,
            rows,
            backoff: self.backoff,
            commonness: self.commonness,
            sources,
            random: self.random,
        })
    }
}

impl<S: Text + ?Sized> Dvhmm<S> {
    fn stored<T>(&self, symbol: impl Fn(Symbol) -> T) -> Stored<T> {
        Stored {
            objective: self.objective,
            topology: self.topology.clone(),
            transitions: rows_of(self.transitions()),
            states: self
                .machine()
                .states
                .iter()
                .map(|state| StoredState::of(state, &symbol))
                .collect(),
        }
    }

    fn from_stored<T>(
        alphabet: &Alphabet<S>,
        stored: Stored<T>,
        number: impl Fn(&T) -> Option<Symbol>,
    ) -> Result<Self, Error> {
        too_many_symbols(alphabet.len(), MAX_SYMBOLS)?;
        let Stored { objective, topology, transitions, states } = stored;
        if states.len() != topology.states.len() {
            return invalid(format!(
                "there are {} states, and emissions for {}",
                topology.states.len(),
                states.len()
            ));
        }
        let transitions = square_of(&transitions, states.len())?;
        let states = states.into_iter().zip(topology.states.iter().enumerate());
        let states = states
            .map(|(stored, state)| stored.emissions(state, &number))
            .collect::<Result<_, _>>()?;
        Self::new(alphabet.clone(), topology, objective, states, transitions)
    }
}

/// The model file, which is that of `transducer-em`, and JSON.
impl<S: Text<Owned: Serialize + DeserializeOwned> + ?Sized> Dvhmm<S> {
    /// Writes the model file. Whatever was at `path` stays whole until the new file is complete.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        store::about(path, self.to_bytes().and_then(|bytes| store::write(path, &bytes)))
    }

    /// Reads a model file. The error's [inner error](Error::without_file) says whether it is truncated,
    /// damaged, from a later release or of another type.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        store::about(path, store::read(path).and_then(|bytes| Self::from_bytes(&bytes)))
    }

    /// The contents of the model file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        store::to_bytes(KIND, self.alphabet(), &self.stored(|symbol| symbol))
    }

    /// The model in the contents of a model file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (alphabet, stored) = store::from_bytes(KIND, bytes)?;
        Self::from_stored(&alphabet, stored, |&symbol: &Symbol| {
            alphabet.symbol(symbol).map(|_| symbol)
        })
    }

    /// The model as one line of JSON, without loss.
    pub fn to_json(&self) -> Result<String, Error> {
        let (symbols, unit) =
            (store::symbols_of(self.alphabet()), store::unit_name(self.alphabet()).into());
        let model = self.stored(|symbol| symbols[symbol as usize].clone());
        store::to_json(&Json {
            version: VERSION,
            kind: self.topology.kind().into(),
            unit,
            symbols,
            model,
        })
    }

    /// The model that [`to_json`](Self::to_json) wrote. A byte-order mark is ignored.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let (unit, json): (_, Json<S::Owned>) = store::from_json::<S, _>(KIND, json)?;
        let alphabet = store::alphabet_of::<S>(unit, &json.symbols)?;
        Self::from_stored(&alphabet, json.model, |symbol| alphabet.lookup(symbol.borrow()))
    }
}

/// A truth side, an observed side, and a count. An exposure has an empty observed side.
type Sums = Vec<(Vec<Symbol>, Vec<Symbol>, f64)>;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Counts")]
struct StoredCounts<T> {
    version: u32,
    unit: String,
    symbols: Vec<T>,
    objective: Objective,
    states: Vec<State>,
    /// Counts, then exposures.
    transitions: [Vec<Vec<f64>>; 2],
    emissions: Vec<[Sums; 2]>,
    log_likelihood: f64,
    weight: f64,
}

impl<S: Text<Owned: Serialize> + ?Sized> Serialize for Counts<S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let tally = &self.tally;
        let emissions = self.states.iter().zip(&tally.states).map(|(state, tally)| {
            let side = |gram, len| gram::unpack(gram, len).collect();
            let emitted = tally
                .emitted
                .iter()
                .map(|(&(a, b), &n)| (side(a, state.truth), side(b, state.observed), n));
            let exposed =
                tally.exposed.iter().map(|(&a, &n)| (side(a, state.truth), Vec::new(), n));
            [emitted.collect(), exposed.collect()].map(|mut sums: Sums| {
                sums.sort_unstable_by(|a, b| (&a.0, &a.1).cmp(&(&b.0, &b.1)));
                sums
            })
        });
        let stored = StoredCounts {
            version: VERSION,
            unit: store::unit_name(&self.alphabet).into(),
            symbols: store::symbols_of(&self.alphabet),
            objective: self.objective,
            states: self.states.clone(),
            transitions: [&tally.taken, &tally.exposed].map(rows_of),
            emissions: emissions.collect(),
            log_likelihood: tally.log_likelihood,
            weight: tally.weight,
        };
        stored.serialize(serializer)
    }
}

impl<'de, S: Text<Owned: Deserialize<'de>> + ?Sized> Deserialize<'de> for Counts<S> {
    fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
        counts_from(StoredCounts::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

fn counts_from<S: Text + ?Sized>(stored: StoredCounts<S::Owned>) -> Result<Counts<S>, Error> {
    store::check_version(stored.version)?;
    too_many_symbols(stored.symbols.len(), MAX_SYMBOLS)?;
    let alphabet = store::alphabet_of(store::unit_named::<S>(&stored.unit)?, &stored.symbols)?;
    let states = Topology::new(stored.states)?.states;
    let sums = stored.emissions.iter().flatten().flatten().map(|sum| &sum.2);
    let mut numbers =
        stored.transitions.iter().flatten().flatten().chain(sums).chain([&stored.weight]);
    if let Some(count) = numbers.find(|count| !(0.0..f64::INFINITY).contains(*count)) {
        return invalid(format!("one of the counts is {count}"));
    } else if stored.emissions.len() != states.len() {
        return invalid(format!(
            "there are {} states, and counts for {}",
            states.len(),
            stored.emissions.len()
        ));
    }
    let mut counts = Counts::new(alphabet, &states, stored.objective);
    let (tally, [taken, exposed]) = (&mut counts.tally, &stored.transitions);
    (tally.taken, tally.exposed) =
        (square_of(taken, states.len())?, square_of(exposed, states.len())?);
    (tally.log_likelihood, tally.weight) = (stored.log_likelihood, stored.weight);
    for (at, [emitted, exposed]) in stored.emissions.iter().enumerate() {
        let (tally, (i, j)) = (&mut tally.states[at], states[at].lengths());
        let side = |side: &[Symbol], len| {
            side_of(side, len, at, |&s| ((s as usize) < stored.symbols.len()).then_some(s))
        };
        for (from, to, count) in emitted {
            *tally.emitted.entry((side(from, i)?, side(to, j)?)).or_default() += count;
        }
        for (from, _, count) in exposed {
            *tally.exposed.entry(side(from, i)?).or_default() += count;
        }
    }
    Ok(counts)
}
