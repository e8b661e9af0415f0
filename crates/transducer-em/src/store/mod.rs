//! Models and counts outside the process. `docs/model-file.md` describes the formats.

mod file;
mod json;

use std::borrow::Borrow;
use std::path::Path;

use edit_core::{Alphabet, Text, Unit};
use ndarray::Array2;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::kind::Kind;
use crate::table::Table;
use crate::{Counts, Error, MAX_SYMBOLS, Transducer};

/// The latest format of both the file and the JSON.
const VERSION: u32 = 1;

fn check_version(version: u32) -> Result<(), Error> {
    match version {
        0 => Err(Error::Damaged("there is no format version 0".into())),
        1..=VERSION => Ok(()),
        _ => Err(Error::Newer { version, supported: VERSION }),
    }
}

/// The stored name of a slice's unit.
const TOKEN: &str = "token";
const UNITS: [(Unit, &str); 3] =
    [(Unit::Char, "char"), (Unit::Grapheme, "grapheme"), (Unit::Word, "word")];

fn unit_name<S: Text + ?Sized>(alphabet: &Alphabet<S>) -> &'static str {
    let named = UNITS.iter().find(|(unit, _)| S::IS_STRING && *unit == alphabet.unit());
    named.map_or(TOKEN, |(_, name)| name)
}

fn unit_named<S: Text + ?Sized>(name: &str) -> Result<Unit, Error> {
    let unit = match UNITS.iter().find(|(_, known)| *known == name) {
        Some(&(unit, _)) => Some(unit).filter(|_| S::IS_STRING),
        None => Some(Unit::default()).filter(|_| name == TOKEN && !S::IS_STRING),
    };
    let expected = if S::IS_STRING { "the unit char, grapheme or word" } else { "the unit token" };
    unit.ok_or_else(|| Error::WrongType { expected: expected.into(), found: format!("{name:?}") })
}

fn check_kind<K: Kind>(name: &str) -> Result<(), Error> {
    if name == K::NAME {
        return Ok(());
    }
    Err(Error::WrongType {
        expected: format!("the kind {:?}", K::NAME),
        found: format!("{name:?}"),
    })
}

fn symbols_of<S: Text + ?Sized>(alphabet: &Alphabet<S>) -> Vec<S::Owned> {
    alphabet.iter().map(S::to_owned).collect()
}

/// A symbol as the model file holds it. A token is written as JSON, which says what type it is:
/// in bincode, the bytes of one integer type would pass for other numbers of another.
fn symbol_text<S: Text<Owned: Serialize> + ?Sized>(symbol: &S) -> Result<String, Error> {
    let json = || serde_json::to_string(&symbol.to_owned());
    let text = symbol.as_string().map_or_else(json, |text| Ok(text.into()));
    text.map_err(|error| Error::InvalidModel(format!("a token cannot be serialised: {error}")))
}

fn symbol_from<S: Text<Owned: DeserializeOwned> + ?Sized>(text: &str) -> Result<S::Owned, Error> {
    let symbol = match S::IS_STRING {
        true => serde_json::from_value(text.into()),
        false => serde_json::from_str(text),
    };
    symbol.map_err(|_| Error::WrongType {
        expected: format!("symbols of {}", std::any::type_name::<S>()),
        found: text.into(),
    })
}

fn alphabet_of<S: Text + ?Sized>(unit: Unit, symbols: &[S::Owned]) -> Result<Alphabet<S>, Error> {
    if symbols.len() > MAX_SYMBOLS {
        return Err(Error::TooManySymbols { symbols: symbols.len() });
    }
    let mut alphabet = Alphabet::new(unit);
    for (number, symbol) in symbols.iter().enumerate() {
        // Where graphemes break depends on the version of Unicode, and a file must outlive that.
        let pieces = S::spans(symbol.borrow(), unit).count();
        let problem = if pieces == 0 || (pieces > 1 && unit != Unit::Grapheme) {
            "is not exactly one symbol"
        } else if alphabet.insert(symbol.borrow()) as usize != number {
            "repeats an earlier one"
        } else {
            continue;
        };
        return Err(Error::InvalidModel(format!(
            "entry {number} (from 0) of the symbols {problem}"
        )));
    }
    Ok(alphabet)
}

fn table_from(symbols: usize, cells: Vec<f64>, other_match: f64) -> Result<Table, Error> {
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

    /// Reads a model file. The error's [`cause`](Error::cause) says whether it is truncated, damaged, from a later release
    /// or of another type.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        file::about(path, file::read(path).and_then(|bytes| Self::from_bytes(&bytes)))
    }

    /// The contents of the model file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let numbers = (cells_of(self.table()), self.table().other_match);
        let symbols = self.alphabet().iter().map(symbol_text).collect::<Result<Vec<_>, _>>()?;
        file::encode(K::NAME, unit_name(self.alphabet()), &symbols, &numbers)
    }

    /// The model in the contents of a model file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let contents = file::open(bytes)?;
        check_kind::<K>(contents.kind)?;
        let unit = unit_named::<S>(contents.unit)?;
        let (symbols, (cells, other_match)): (Vec<String>, _) = contents.decode()?;
        let symbols = symbols.iter().map(|text| symbol_from::<S>(text));
        let symbols = symbols.collect::<Result<Vec<_>, _>>()?;
        Self::new(alphabet_of(unit, &symbols)?, table_from(symbols.len(), cells, other_match)?)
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
