//! The parts of serialisation that all kinds of model share: the version, the kind, the symbol unit
//! and the alphabet. Each model supplies its own parameters as a serde value.

use std::borrow::Borrow;

use edit_core::{Alphabet, Text, Unit};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::binary;
pub use super::file::{AtomicFile, about, read, write};
pub use super::json_text::as_json;
pub use super::sections::{SectionReader, SectionWriter};
pub use super::version::{VERSION, check_version};
use crate::error::Error;

/// The unit name that is stored for a model over slices of tokens.
const TOKEN: &str = "token";
const UNITS: [(Unit, &str); 3] =
    [(Unit::Char, "char"), (Unit::Grapheme, "grapheme"), (Unit::Word, "word")];

/// Returns the name under which the symbol unit of `alphabet` is stored.
pub fn unit_name<S: Text + ?Sized>(alphabet: &Alphabet<S>) -> &'static str {
    let named = UNITS.iter().find(|(unit, _)| S::IS_STRING && *unit == alphabet.unit());
    named.map_or(TOKEN, |(_, name)| name)
}

/// Returns the symbol unit that is stored as `name`.
///
/// # Errors
///
/// Returns [`Error::WrongType`] if the name is unknown or does not suit the text type `S`. Strings
/// have the units `char`, `grapheme` and `word`, and slices have `token`.
pub fn unit_named<S: Text + ?Sized>(name: &str) -> Result<Unit, Error> {
    let unit = match UNITS.iter().find(|(_, known)| *known == name) {
        Some(&(unit, _)) => Some(unit).filter(|_| S::IS_STRING),
        None => Some(Unit::default()).filter(|_| name == TOKEN && !S::IS_STRING),
    };
    let expected = if S::IS_STRING { "the unit char, grapheme or word" } else { "the unit token" };
    unit.ok_or_else(|| Error::WrongType { expected: expected.into(), found: format!("{name:?}") })
}

/// Checks that the stored kind `name` is the `expected` kind of model.
pub(super) fn check_kind(expected: &str, name: &str) -> Result<(), Error> {
    // In JSON, a DVHMM's kind may be the name of its preset topology.
    if name == expected || (expected == "dvhmm" && ["dvhmm4", "dvhmm6"].contains(&name)) {
        return Ok(());
    }
    Err(Error::WrongType { expected: format!("the kind {expected:?}"), found: format!("{name:?}") })
}

/// Returns the symbols of `alphabet`, in the order of their numbers.
pub fn symbols_of<S: Text + ?Sized>(alphabet: &Alphabet<S>) -> Vec<S::Owned> {
    alphabet.iter().map(S::to_owned).collect()
}

/// Returns the string that represents `symbol` in a binary model file.
///
/// A token is written as JSON, which is self-describing. In bincode, integers of one type could be
/// decoded without error as different values of another type.
fn encode_symbol<S: Text<Owned: Serialize> + ?Sized>(symbol: &S) -> Result<String, Error> {
    let json = || serde_json::to_string(&symbol.to_owned());
    let text = symbol.as_string().map_or_else(json, |text| Ok(text.into()));
    text.map_err(|error| Error::InvalidModel(format!("a token cannot be serialised: {error}")))
}

/// Parses a symbol written by [`encode_symbol`].
fn decode_symbol<S: Text<Owned: DeserializeOwned> + ?Sized>(text: &str) -> Result<S::Owned, Error> {
    let symbol = match S::IS_STRING {
        true => serde_json::from_value(text.into()),
        false => serde_json::from_str(text),
    };
    symbol.map_err(|_| Error::WrongType {
        expected: format!("symbols of {}", std::any::type_name::<S>()),
        found: text.into(),
    })
}

/// Builds the alphabet that numbers `symbols` in the given order.
///
/// # Errors
///
/// Returns [`Error::InvalidModel`] if an entry is repeated or is not exactly one symbol of `unit`.
pub fn alphabet_of<S: Text + ?Sized>(
    unit: Unit,
    symbols: &[S::Owned],
) -> Result<Alphabet<S>, Error> {
    let mut alphabet = Alphabet::new(unit);
    for (number, symbol) in symbols.iter().enumerate() {
        // Grapheme boundaries change between Unicode versions, so a stored grapheme is accepted
        // even if this version would split it.
        let symbol_count = S::spans(symbol.borrow(), unit).count();
        let problem = if symbol_count == 0 || (symbol_count > 1 && unit != Unit::Grapheme) {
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

/// Returns the bytes of a binary model file with the given kind, alphabet and parameters.
///
/// # Errors
///
/// Returns [`Error::InvalidModel`] if a token or the parameters cannot be serialised, or if the
/// symbols take more than 4 MB.
pub fn to_bytes<S: Text<Owned: Serialize> + ?Sized>(
    kind: &str,
    alphabet: &Alphabet<S>,
    parameters: &impl Serialize,
) -> Result<Vec<u8>, Error> {
    let symbols = alphabet.iter().map(encode_symbol).collect::<Result<Vec<_>, _>>()?;
    binary::encode(kind, unit_name(alphabet), &symbols, parameters)
}

/// Returns the alphabet and the parameters in a file written by [`to_bytes`]. The caller must
/// validate the parameters.
///
/// # Errors
///
/// - [`Error::NotAModel`] if the magic bytes are missing, or [`Error::Json`] if the data is JSON.
/// - [`Error::Truncated`], [`Error::Damaged`] or [`Error::Newer`] if the length, a checksum or the
///   version is wrong.
/// - [`Error::WrongType`] if the kind is not `kind`, or the symbols are not of type `S`.
/// - [`Error::InvalidModel`] if the body cannot be decoded or the alphabet is invalid.
pub fn from_bytes<S: Text<Owned: DeserializeOwned> + ?Sized, T: DeserializeOwned>(
    kind: &str,
    bytes: &[u8],
) -> Result<(Alphabet<S>, T), Error> {
    let contents = binary::parse(bytes)?;
    check_kind(kind, contents.kind)?;
    let unit = unit_named::<S>(contents.unit)?;
    let (symbols, parameters): (Vec<String>, T) = contents.decode()?;
    let symbols = symbols.iter().map(|text| decode_symbol::<S>(text));
    Ok((alphabet_of(unit, &symbols.collect::<Result<Vec<_>, _>>()?)?, parameters))
}

/// The fields that every model's JSON has. They are parsed first, because they determine the schema
/// of the other fields.
#[derive(Deserialize)]
struct JsonHeader {
    version: u32,
    kind: String,
    unit: String,
}

/// Returns the kind of the model in `bytes`, which may be a binary model file or JSON.
///
/// # Errors
///
/// Returns [`Error::Json`] for JSON that is malformed or lacks `version`, `kind` or `unit`. For
/// other data, returns [`Error::NotAModel`], [`Error::Truncated`], [`Error::Damaged`] or
/// [`Error::Newer`] if the header or the length is wrong.
pub fn kind_of(bytes: &[u8]) -> Result<String, Error> {
    match as_json(bytes) {
        Some(json) => Ok(serde_json::from_str::<JsonHeader>(&json?)
            .map_err(|error| Error::Json(error.to_string()))?
            .kind),
        None => Ok(binary::parse(bytes)?.kind.into()),
    }
}

/// Parses a model's JSON as `T`, and returns it with its symbol unit. A byte-order mark is ignored.
///
/// # Errors
///
/// Returns [`Error::Json`] if parsing fails, [`Error::WrongType`] if the kind is not `kind` or the
/// unit does not suit `S`, and the errors of [`check_version`].
pub fn from_json<S: Text + ?Sized, T: DeserializeOwned>(
    kind: &str,
    json: &str,
) -> Result<(Unit, T), Error> {
    let json = json.strip_prefix('\u{feff}').unwrap_or(json);
    let malformed = |error: serde_json::Error| Error::Json(error.to_string());
    let header: JsonHeader = serde_json::from_str(json).map_err(malformed)?;
    check_version(header.version)?;
    check_kind(kind, &header.kind)?;
    Ok((unit_named::<S>(&header.unit)?, serde_json::from_str(json).map_err(malformed)?))
}

/// Serialises `model` as one line of JSON.
///
/// # Errors
///
/// Returns [`Error::Json`] if `model` cannot be represented in JSON.
pub fn to_json(model: &impl Serialize) -> Result<String, Error> {
    serde_json::to_string(model).map_err(|error| Error::Json(error.to_string()))
}
