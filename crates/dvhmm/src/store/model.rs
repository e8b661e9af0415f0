//! Serialisation of a model, as a binary model file or as JSON.
//!
//! Both have the same fields. The type parameter `T` is a stored symbol: its index in the alphabet in the
//! binary file, and its text in JSON.

use std::borrow::Borrow;
use std::path::Path;

use edit_core::{Alphabet, Symbol, Text};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use transducer_em::Error;
use transducer_em::engine::store::{self, VERSION};
use transducer_em::engine::too_many_symbols;

use super::convert::{invalid, matrix_from_rows, matrix_to_rows, pack_side};
use crate::emissions::{EmissionRow, Emissions, ListedEmission};
use crate::gram::{self, Gram};
use crate::limits::{MAX_LENGTH, MAX_SYMBOLS};
use crate::mixture::UNIGRAM;
use crate::model::Dvhmm;
use crate::objective::Objective;
use crate::topology::{State, Topology};

/// The kind of model, as the header of a model file names it.
const KIND: &str = "dvhmm";

/// A model without its alphabet.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<T> {
    objective: Objective,
    topology: Topology,
    transitions: Vec<Vec<f64>>,
    states: Vec<StoredState<T>>,
}

/// The stored form of [`Emissions`].
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredState<T> {
    backoff: f64,
    #[serde(rename = "commonness")]
    truth_unigram: Vec<f64>,
    /// For each observed position, one weight for each truth position and then the unigram's weight.
    #[serde(rename = "sources")]
    mixtures: Vec<Vec<f64>>,
    #[serde(rename = "random")]
    observed_unigram: Vec<f64>,
    rows: Vec<StoredRow<T>>,
}

/// The stored form of an [`EmissionRow`], with its truth side.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRow<T> {
    from: Vec<T>,
    backoff: f64,
    listed: Vec<StoredEmission<T>>,
}

/// The stored form of a [`ListedEmission`].
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredEmission<T> {
    to: Vec<T>,
    weight: f64,
    count: f64,
}

/// The top-level object of a model's JSON.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Json<T> {
    version: u32,
    kind: String,
    unit: String,
    symbols: Vec<T>,
    model: Stored<T>,
}

impl<T> StoredState<T> {
    /// Converts `emissions`. `encode` returns the stored form of a symbol.
    fn new(emissions: &Emissions, encode: impl Fn(Symbol) -> T) -> Self {
        let (truth_len, observed_len) = emissions.state.lengths();
        let store_side = |side, len| gram::unpack(side, len).map(&encode).collect();
        let store_emission = |&ListedEmission { to, weight, count }: &ListedEmission| {
            StoredEmission { to: store_side(to, observed_len), weight, count }
        };
        let store_row = |(from, row): (Gram, &EmissionRow)| StoredRow {
            from: store_side(from, truth_len),
            backoff: row.backoff,
            listed: row.listed.iter().map(store_emission).collect(),
        };
        Self {
            backoff: emissions.backoff,
            truth_unigram: emissions.truth_unigram.clone(),
            mixtures: emissions.mixtures[..observed_len]
                .iter()
                .map(|mixture| [&mixture[..truth_len], &[mixture[UNIGRAM]]].concat())
                .collect(),
            observed_unigram: emissions.observed_unigram.clone(),
            rows: emissions.sorted_rows().into_iter().map(store_row).collect(),
        }
    }

    /// Converts back to the emissions of `state`, which is number `index` of its topology. `lookup` finds a
    /// stored symbol in the alphabet. This checks lengths and symbols, and leaves the weights to [`Dvhmm::new`].
    fn into_emissions(
        self,
        index: usize,
        state: State,
        lookup: impl Fn(&T) -> Option<Symbol>,
    ) -> Result<Emissions, Error> {
        let (truth_len, observed_len) = state.lengths();
        let components = truth_len + 1;
        if self.mixtures.len() != observed_len
            || self.mixtures.iter().any(|stored| stored.len() != components)
        {
            return invalid(format!(
                "state {index} (from 0) needs {observed_len} lists of {components} probabilities in `sources`"
            ));
        }
        let mut mixtures = [[0.0; MAX_LENGTH + 1]; MAX_LENGTH];
        for (mixture, stored) in mixtures.iter_mut().zip(&self.mixtures) {
            mixture[..truth_len].copy_from_slice(&stored[..truth_len]);
            mixture[UNIGRAM] = stored[truth_len];
        }
        let mut rows = foldhash::HashMap::default();
        for row in self.rows {
            let listed = row.listed.iter().map(|&StoredEmission { ref to, weight, count }| {
                Ok(ListedEmission {
                    to: pack_side(to, observed_len, index, &lookup)?,
                    weight,
                    count,
                })
            });
            let listed = listed.collect::<Result<_, Error>>()?;
            let from = pack_side(&row.from, truth_len, index, &lookup)?;
            if rows.insert(from, EmissionRow::new(row.backoff, listed)).is_some() {
                return invalid(format!(
                    "state {index} (from 0) has two rows with the same `from`"
                ));
            }
        }
        let Self { backoff, truth_unigram, observed_unigram, .. } = self;
        Ok(Emissions { state, rows, backoff, truth_unigram, mixtures, observed_unigram })
    }
}

impl<S: Text + ?Sized> Dvhmm<S> {
    fn to_stored<T>(&self, encode: impl Fn(Symbol) -> T) -> Stored<T> {
        let states = self.hmm().states.iter();
        Stored {
            objective: self.objective,
            topology: self.topology.clone(),
            transitions: matrix_to_rows(self.transitions()),
            states: states.map(|emissions| StoredState::new(emissions, &encode)).collect(),
        }
    }

    fn from_stored<T>(
        alphabet: &Alphabet<S>,
        stored: Stored<T>,
        lookup: impl Fn(&T) -> Option<Symbol>,
    ) -> Result<Self, Error> {
        too_many_symbols(alphabet.len(), MAX_SYMBOLS)?;
        let Stored { objective, topology, transitions, states } = stored;
        if states.len() != topology.states.len() {
            return invalid(format!(
                "the topology has {} states, but there are emissions for {}",
                topology.states.len(),
                states.len()
            ));
        }
        let transitions = matrix_from_rows(&transitions, states.len())?;
        let states = (states.into_iter().enumerate())
            .map(|(index, stored)| stored.into_emissions(index, topology.states[index], &lookup))
            .collect::<Result<_, _>>()?;
        Self::new(alphabet.clone(), topology, objective, states, transitions)
    }
}

/// Saving and loading. The binary model file has the same header as that of `transducer-em`.
impl<S: Text<Owned: Serialize + DeserializeOwned> + ?Sized> Dvhmm<S> {
    /// Writes the model file. An existing file at `path` is replaced only once the new one is complete.
    ///
    /// # Errors
    ///
    /// Returns [`Error::File`], which wraps an [`Error::Io`] or an error of [`to_bytes`](Self::to_bytes).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        store::about(path, self.to_bytes().and_then(|bytes| store::write(path, &bytes)))
    }

    /// Reads a model file.
    ///
    /// # Errors
    ///
    /// Returns [`Error::File`] if the file cannot be read, has over 1 GiB, or is refused by
    /// [`from_bytes`](Self::from_bytes). [`Error::without_file`] gives the cause.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        store::about(path, store::read(path).and_then(|bytes| Self::from_bytes(&bytes)))
    }

    /// Returns the contents of the model file.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if a symbol cannot be serialised, or if the symbols take over 4 MB.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        store::to_bytes(KIND, self.alphabet(), &self.to_stored(|symbol| symbol))
    }

    /// Reads a model from the contents of a model file.
    ///
    /// # Errors
    ///
    /// - [`Error::NotAModel`] if the bytes are not a model file, or [`Error::Json`] if they are JSON.
    /// - [`Error::Truncated`] or [`Error::Damaged`] if the file was cut short or changed.
    /// - [`Error::Newer`] if it has the format of a later release.
    /// - [`Error::WrongType`] if it holds another kind of model, or symbols of another type than `S`.
    /// - [`Error::InvalidModel`] or [`Error::TooManySymbols`] if its contents are not a valid model.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (alphabet, stored) = store::from_bytes(KIND, bytes)?;
        Self::from_stored(&alphabet, stored, |&symbol: &Symbol| {
            alphabet.symbol(symbol).map(|_| symbol)
        })
    }

    /// Returns the model as one line of JSON, with no loss of precision.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Json`] if a symbol cannot be serialised as JSON.
    pub fn to_json(&self) -> Result<String, Error> {
        let symbols = store::symbols_of(self.alphabet());
        let model = self.to_stored(|symbol| symbols[symbol as usize].clone());
        store::to_json(&Json {
            version: VERSION,
            kind: self.topology.kind().into(),
            unit: store::unit_name(self.alphabet()).into(),
            symbols,
            model,
        })
    }

    /// Reads a model from the output of [`to_json`](Self::to_json). A byte-order mark is ignored.
    ///
    /// # Errors
    ///
    /// - [`Error::Json`] if the text is not JSON with the fields of a model.
    /// - [`Error::Newer`] if it has the format of a later release, or [`Error::Damaged`] if its version is 0.
    /// - [`Error::WrongType`] if it holds another kind of model, or symbols of another type than `S`.
    /// - [`Error::InvalidModel`] or [`Error::TooManySymbols`] if its contents are not a valid model.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let (unit, json): (_, Json<S::Owned>) = store::from_json::<S, _>(KIND, json)?;
        let alphabet = store::alphabet_of::<S>(unit, &json.symbols)?;
        Self::from_stored(&alphabet, json.model, |symbol| alphabet.lookup(symbol.borrow()))
    }
}
