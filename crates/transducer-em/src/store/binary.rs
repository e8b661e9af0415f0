//! The binary container of every kind of model: a checksummed header and a body. This is
//! the only module that depends on bincode.

use bincode::config::standard;
use bincode::serde::{decode_from_slice, encode_into_std_write};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::version::{VERSION, check_file_version};
use crate::error::Error;

pub(super) const MAGIC: &[u8; 8] = b"NOISYMDL";
/// The width of the header's kind and unit fields, which are padded with spaces.
const NAME_BYTES: usize = 12;
/// The size of the header: the magic bytes, the version, the kind, the unit, the body's length, the
/// body's checksum and the header's own checksum.
pub(super) const HEADER_BYTES: usize = 8 + 4 + 2 * NAME_BYTES + 8 + 4 + 4;

// bincode allocates a string at its declared length before reading it, so decoding needs a size
// limit. The parameters can have a larger one, since lists of numbers grow only as they are read.
const MAX_SYMBOL_BYTES: usize = 1 << 26;
pub(super) const MAX_BODY_BYTES: usize = 1 << 30;

/// A model file whose header and length have been verified. [`Self::body`] verifies the body.
pub(super) struct Contents<'a> {
    pub version: u32,
    pub kind: &'a str,
    pub unit: &'a str,
    body: &'a [u8],
    checksum: u32,
}

/// Returns the bytes of a model file whose body is `symbols` followed by `parameters`.
pub(super) fn encode(
    kind: &str,
    unit: &str,
    symbols: &impl Serialize,
    parameters: &impl Serialize,
) -> Result<Vec<u8>, Error> {
    let mut bytes = vec![0; HEADER_BYTES];
    // bincode's decoding limit counts a one-byte integer as eight bytes. The stricter limit here
    // ensures that every file that is written can be read back.
    if append(&mut bytes, symbols)? > MAX_SYMBOL_BYTES / 16 {
        return Err(Error::InvalidModel("its symbols take more than 4 MB".into()));
    }
    append(&mut bytes, parameters)?;
    write_header(&mut bytes, VERSION, kind, unit);
    Ok(bytes)
}

/// Appends the encoding of `value` to `bytes`, and returns its length.
pub(super) fn append(bytes: &mut Vec<u8>, value: &impl Serialize) -> Result<usize, Error> {
    encode_into_std_write(value, bytes, standard())
        .map_err(|error| Error::InvalidModel(format!("it cannot be serialised: {error}")))
}

/// Decodes a value that takes all of `bytes`. `name` says in an error what they are.
pub(super) fn decode_whole<T: DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T, Error> {
    match decode_from_slice(bytes, standard().with_limit::<MAX_BODY_BYTES>()) {
        Ok((value, len)) if len == bytes.len() => Ok(value),
        Ok(_) => Err(Error::InvalidModel(format!("{name} has bytes left over"))),
        Err(error) => Err(Error::InvalidModel(format!("{name} cannot be decoded: {error}"))),
    }
}

/// Fills in the first [`HEADER_BYTES`] of `bytes`, which the body follows.
pub(super) fn write_header(bytes: &mut [u8], version: u32, kind: &str, unit: &str) {
    let body = &bytes[HEADER_BYTES..];
    let mut header = [&MAGIC[..], &version.to_le_bytes()].concat();
    header.extend(format!("{kind:NAME_BYTES$}{unit:NAME_BYTES$}").bytes());
    header.extend((body.len() as u64).to_le_bytes());
    header.extend(crc32fast::hash(body).to_le_bytes());
    header.extend(crc32fast::hash(&header).to_le_bytes());
    bytes[..HEADER_BYTES].copy_from_slice(&header);
}

/// Removes the next `N` bytes from `header`, whose length has already been checked.
fn take_field<'a, const N: usize>(header: &mut &'a [u8]) -> &'a [u8; N] {
    let (field, remainder) = header.split_first_chunk().expect("the header has all its fields");
    *header = remainder;
    field
}

/// Parses and verifies the header of a model file.
///
/// The header's checksum is verified first, so that a corrupted version or length field is reported
/// as damage, and not as a newer or a truncated file.
pub(super) fn parse(bytes: &[u8]) -> Result<Contents<'_>, Error> {
    let truncated = |expected| Error::Truncated { expected, found: bytes.len() as u64 };
    if !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
        let json = bytes.starts_with(b"{");
        return Err(if json {
            Error::Json("this is JSON: read it with from_json".into())
        } else {
            Error::NotAModel
        });
    }
    let (header_bytes, body) =
        bytes.split_at_checked(HEADER_BYTES).ok_or(truncated(HEADER_BYTES as u64))?;
    let header = &mut &header_bytes[MAGIC.len()..];
    let version = u32::from_le_bytes(*take_field(header));
    let names = [take_field::<NAME_BYTES>(header), take_field(header)];
    let length = u64::from_le_bytes(*take_field(header));
    let checksum = u32::from_le_bytes(*take_field(header));
    if u32::from_le_bytes(*take_field(header)) != crc32fast::hash(&header_bytes[..HEADER_BYTES - 4])
    {
        return Err(Error::Damaged("its header fails its checksum".into()));
    }
    let [kind, unit] = names.map(|name| str::from_utf8(name).map_or("?", str::trim_end));
    check_file_version(kind, version)?;
    if (body.len() as u64) < length {
        return Err(truncated(length.saturating_add(HEADER_BYTES as u64)));
    } else if body.len() as u64 > length {
        return Err(Error::Damaged("there are bytes after its end".into()));
    }
    Ok(Contents { version, kind, unit, body, checksum })
}

impl<'a> Contents<'a> {
    /// Verifies the body's checksum, and returns the body.
    pub fn body(&self) -> Result<&'a [u8], Error> {
        if crc32fast::hash(self.body) != self.checksum {
            return Err(Error::Damaged("its body fails its checksum".into()));
        }
        Ok(self.body)
    }

    /// Returns the symbols and the parameters of a file of format version 1.
    pub fn decode<A: DeserializeOwned, B: DeserializeOwned>(&self) -> Result<(A, B), Error> {
        let body = self.body()?;
        let (symbols, symbol_bytes) =
            decode_from_slice(body, standard().with_limit::<MAX_SYMBOL_BYTES>()).map_err(
                |error| Error::InvalidModel(format!("its body cannot be decoded: {error}")),
            )?;
        Ok((symbols, decode_whole("its body", &body[symbol_bytes..])?))
    }
}
