//! Models and counts outside the process. `docs/model-file.md` describes the formats.

mod file;
mod json;
pub mod parts;

use std::path::Path;

use edit_core::Text;
use ndarray::Array2;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::parts::{VERSION, alphabet_of, check_version, symbols_of, unit_name, unit_named};
use crate::error::too_many_symbols;
use crate::kind::Kind;
use crate::table::Table;
use crate::{Counts, Error, MAX_SYMBOLS, Transducer};

fn table_from(symbols: usize, cells: Vec<f64>, other_match: f64) -> Result<Table, Error> {
    too_many_symbols(symbols, MAX_SYMBOLS)?;
    let found = cells.len();
    let cells = Array2::from_shape_vec((symbols + 2, symbols + 2), cells).map_err(|_| {
        Error::InvalidModel(format!("a table of {found} cells does not fit {symbols} symbols"))
    })?;
    Ok(Table { cells, other_match })
}

fn cells_of(table: &Table) -> &[f64] {
    table.cells.as_slice().expect("tables are row-major")
}

/// The model file.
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
    /// Writes the model file. Whatever was at `path` stays whole until the new file is complete.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        file::about(path, self.to_bytes().and_then(|bytes| file::write(path, &bytes)))
    }

    /// Reads a model file. The error's [inner error](Error::without_file) says whether it is truncated, damaged, from a later release
    /// or of another type.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        file::about(path, file::read(path).and_then(|bytes| Self::from_bytes(&bytes)))
    }

    /// The contents of the model file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let numbers = (cells_of(self.table()), self.table().other_match);
        parts::to_bytes(K::NAME, self.alphabet(), &numbers)
    }

    /// The model in the contents of a model file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (alphabet, (cells, other_match)) = parts::from_bytes(K::NAME, bytes)?;
        let table = table_from(alphabet.len(), cells, other_match)?;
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
            cells: cells_of(&self.table),
            log_likelihood: self.log_likelihood,
        };
        stored.serialize(serializer)
    }
}

impl<'de, S: Text<Owned: Deserialize<'de>> + ?Sized> Deserialize<'de> for Counts<S> {
    fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
        counts_from(StoredCounts::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

fn counts_from<S: Text + ?Sized>(
    stored: StoredCounts<S::Owned, Vec<f64>>,
) -> Result<Counts<S>, Error> {
    check_version(stored.version)?;
    let alphabet = alphabet_of(unit_named::<S>(&stored.unit)?, &stored.symbols)?;
    let table = table_from(alphabet.len(), stored.cells, 0.0)?;
    for ((row, column), &count) in table.cells.indexed_iter() {
        let most = if row.max(column) == table.other() { 0.0 } else { f64::MAX };
        if !(0.0..=most).contains(&count) {
            return Err(Error::InvalidModel(format!("the count at [{row}, {column}] is {count}")));
        }
    }
    Ok(Counts { alphabet, table, log_likelihood: stored.log_likelihood })
}
