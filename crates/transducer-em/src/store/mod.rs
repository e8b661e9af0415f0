//! Serialisation of models and counts. `docs/model-file.md` describes the formats.

mod binary;
pub mod common;
mod file;
mod json;
mod json_text;
mod sections;
mod version;

use std::path::Path;

use edit_core::Text;
use ndarray::Array2;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::common::{VERSION, alphabet_of, check_version, symbols_of, unit_name, unit_named};
use crate::counts::Counts;
use crate::error::{Error, too_many_symbols};
use crate::kind::Kind;
use crate::model::Transducer;
use crate::table::{MAX_SYMBOLS, OperationTable};

fn table_from_row_major(
    symbols: usize,
    cells: Vec<f64>,
    unseen_match: f64,
) -> Result<OperationTable, Error> {
    too_many_symbols(symbols, MAX_SYMBOLS)?;
    let found = cells.len();
    let cells = Array2::from_shape_vec((symbols + 2, symbols + 2), cells).map_err(|_| {
        Error::InvalidModel(format!("a table of {found} cells does not fit {symbols} symbols"))
    })?;
    Ok(OperationTable { cells, unseen_match })
}

fn row_major_cells(table: &OperationTable) -> &[f64] {
    table.cells.as_slice().expect("tables are row-major")
}

/// Saving and loading in the binary format.
///
/// ```
/// use transducer_em::Conditional;
///
/// let model = Conditional::train([("old", "o1d")])?;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("ocr.model");
/// model.save(&path)?;
/// assert_eq!(Conditional::load(&path)?, model);
/// # Ok::<(), transducer_em::Error>(())
/// ```
impl<K: Kind, S: Text<Owned: Serialize + DeserializeOwned> + ?Sized> Transducer<K, S> {
    /// Writes the model to a binary model file. An existing file at `path` is replaced atomically.
    ///
    /// # Errors
    ///
    /// Returns [`Error::File`], which wraps [`Error::Io`] or an error of
    /// [`to_bytes`](Self::to_bytes).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        file::about(path, self.to_bytes().and_then(|bytes| file::write(path, &bytes)))
    }

    /// Reads a binary model file.
    ///
    /// # Errors
    ///
    /// Returns [`Error::File`], which wraps [`Error::Io`] or an error of
    /// [`from_bytes`](Self::from_bytes). [`Error::without_file`] unwraps it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        file::about(path, file::read(path).and_then(|bytes| Self::from_bytes(&bytes)))
    }

    /// Returns the bytes that [`save`](Self::save) would write.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidModel`] if a token cannot be serialised, or if the symbols take more
    /// than 4 MB.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let parameters = (row_major_cells(self.table()), self.table().unseen_match);
        common::to_bytes(K::NAME, self.alphabet(), &parameters)
    }

    /// Reads a model from the bytes of a binary model file.
    ///
    /// # Errors
    ///
    /// - [`Error::NotAModel`] if the bytes are not a model file, or [`Error::Json`] if they are
    ///   JSON.
    /// - [`Error::Truncated`] or [`Error::Damaged`] if the file is incomplete or corrupted.
    /// - [`Error::Newer`] if a later release wrote it in a newer format.
    /// - [`Error::WrongType`] if it holds another kind of model or another type of symbol.
    /// - [`Error::InvalidModel`] or [`Error::TooManySymbols`] if the symbols or the probabilities
    ///   are invalid.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (alphabet, (cells, unseen_match)) = common::from_bytes(K::NAME, bytes)?;
        let table = table_from_row_major(alphabet.len(), cells, unseen_match)?;
        Self::new(alphabet, table)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Counts")]
struct StoredCounts<Symbol, Cells> {
    version: u32,
    unit: String,
    symbols: Vec<Symbol>,
    cells: Cells,
    log_likelihood: f64,
}

impl<S: Text<Owned: Serialize> + ?Sized> Serialize for Counts<S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let stored = StoredCounts {
            version: VERSION,
            unit: unit_name(&self.alphabet).into(),
            symbols: symbols_of(&self.alphabet),
            cells: row_major_cells(&self.table),
            log_likelihood: self.log_likelihood,
        };
        stored.serialize(serializer)
    }
}

impl<'de, S: Text<Owned: Deserialize<'de>> + ?Sized> Deserialize<'de> for Counts<S> {
    fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
        validate_counts(StoredCounts::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

fn validate_counts<S: Text + ?Sized>(
    stored: StoredCounts<S::Owned, Vec<f64>>,
) -> Result<Counts<S>, Error> {
    check_version(stored.version)?;
    let alphabet = alphabet_of(unit_named::<S>(&stored.unit)?, &stored.symbols)?;
    let table = table_from_row_major(alphabet.len(), stored.cells, 0.0)?;
    for ((row, column), &count) in table.cells.indexed_iter() {
        // Counts have a row and a column for every symbol counted, so the unseen class is empty.
        let max_count = if row.max(column) == table.unseen_index() { 0.0 } else { f64::MAX };
        if !(0.0..=max_count).contains(&count) {
            return Err(Error::InvalidModel(format!(
                "the count at [{row}, {column}] is {count}, which is out of range"
            )));
        }
    }
    Ok(Counts { alphabet, table, log_likelihood: stored.log_likelihood })
}
