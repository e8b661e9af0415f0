//! The JSON form of a transducer, which people and other programs can read.

use std::borrow::Borrow;

use edit_core::{Alphabet, Text};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

use super::common::{self, VERSION, alphabet_of, symbols_of, unit_name};
use crate::error::Error;
use crate::kind::Kind;
use crate::model::{Transducer, invalid_operation, table_from_cells};
use crate::table::{EPSILON, OperationTable};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct JsonModel<T, Operations = Vec<JsonOperation<T>>> {
    version: u32,
    kind: String,
    unit: String,
    stop: f64,
    symbols: Vec<T>,
    operations: Operations,
    #[serde(default)]
    unseen: Option<UnseenOperations>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct JsonOperation<T> {
    from: T,
    to: T,
    probability: f64,
}

/// Serialises the iterator that `F` returns without collecting it, since a large alphabet has
/// millions of operations.
struct StreamedList<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for StreamedList<F> {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        writer.collect_seq(self.0())
    }
}

/// The probabilities of the operations that involve a symbol outside the alphabet.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct UnseenOperations {
    inserted: f64,
    deleted: f64,
    kept: f64,
    read_as_other_unseen: f64,
    /// For each symbol of the alphabet, the probability that an unseen symbol is observed as it.
    read_as: Vec<f64>,
    /// For each symbol of the alphabet, the probability that it is observed as an unseen symbol.
    read_for: Vec<f64>,
}

impl UnseenOperations {
    fn from_table(table: &OperationTable) -> Self {
        let cells = &table.cells;
        let unseen = table.unseen_index();
        Self {
            inserted: cells[[EPSILON, unseen]],
            deleted: cells[[unseen, EPSILON]],
            kept: table.unseen_match,
            read_as_other_unseen: cells[[unseen, unseen]],
            read_as: (1..unseen).map(|column| cells[[unseen, column]]).collect(),
            read_for: (1..unseen).map(|row| cells[[row, unseen]]).collect(),
        }
    }

    fn write_to(self, table: &mut OperationTable) -> Result<(), Error> {
        let unseen = table.unseen_index();
        if [self.read_as.len(), self.read_for.len()] != [unseen - 1; 2] {
            let problem = "unseen.read_as and unseen.read_for need one number for each symbol";
            return Err(Error::InvalidModel(problem.into()));
        }
        table.cells[[EPSILON, unseen]] = self.inserted;
        table.cells[[unseen, EPSILON]] = self.deleted;
        table.cells[[unseen, unseen]] = self.read_as_other_unseen;
        table.unseen_match = self.kept;
        for (index, (read_as, read_for)) in (1..).zip(self.read_as.into_iter().zip(self.read_for)) {
            table.cells[[unseen, index]] = read_as;
            table.cells[[index, unseen]] = read_for;
        }
        Ok(())
    }
}

fn empty_text<S: Text + ?Sized>(alphabet: &Alphabet<S>) -> S::Owned {
    S::from_symbols(std::iter::empty(), alphabet.unit())
}

/// JSON.
impl<K: Kind, S: Text<Owned: Serialize + DeserializeOwned> + ?Sized> Transducer<K, S> {
    /// Returns the model as one line of JSON, without loss of precision.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Json`] if the model is over tokens that cannot be represented in JSON.
    pub fn to_json(&self) -> Result<String, Error> {
        let side =
            |symbol: Option<&S>| symbol.map_or_else(|| empty_text(self.alphabet()), S::to_owned);
        let operations = || {
            self.operations().map(|operation| JsonOperation {
                from: side(operation.from),
                to: side(operation.to),
                probability: operation.probability,
            })
        };
        let model = JsonModel {
            version: VERSION,
            kind: K::NAME.into(),
            unit: unit_name(self.alphabet()).into(),
            stop: self.stop(),
            symbols: symbols_of(self.alphabet()),
            operations: StreamedList(operations),
            unseen: Some(UnseenOperations::from_table(self.table())),
        };
        common::to_json(&model)
    }

    /// Parses a model in the format of [`to_json`](Self::to_json). A byte-order mark is ignored.
    ///
    /// # Errors
    ///
    /// - [`Error::Json`] if the text is malformed, or a field is missing or unknown.
    /// - [`Error::Newer`] if the format version is too new, and [`Error::Damaged`] if it is 0.
    /// - [`Error::WrongType`] if the model is of another kind, or its unit does not suit `S`.
    /// - [`Error::InvalidModel`] or [`Error::TooManySymbols`] if the symbols or the probabilities
    ///   are invalid.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let (unit, model): (_, JsonModel<S::Owned>) = common::from_json::<S, _>(K::NAME, json)?;
        let alphabet = alphabet_of::<S>(unit, &model.symbols)?;
        let epsilon = empty_text(&alphabet);
        let cells = model.operations.iter().enumerate().map(|(number, operation)| {
            let index = |side: &S::Owned| match alphabet.lookup(side.borrow()) {
                Some(symbol) => Ok(symbol as usize + 1),
                None if *side == epsilon => Ok(EPSILON),
                None => {
                    let side = serde_json::to_string(side).unwrap_or_default();
                    Err(invalid_operation(
                        number,
                        &format!("has {side}, which is not among the symbols"),
                    ))
                }
            };
            Ok(([index(&operation.from)?, index(&operation.to)?], operation.probability))
        });
        let mut table =
            table_from_cells(alphabet.len(), model.stop, cells.collect::<Result<_, Error>>()?)?;
        if let Some(unseen) = model.unseen {
            unseen.write_to(&mut table)?;
        }
        Self::new(alphabet, table)
    }
}
