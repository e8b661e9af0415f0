//! The binary container of every kind of model: a checksummed header and a bincode body. This is
//! the only module that depends on bincode.

use bincode::config::standard;
use bincode::serde::{decode_from_slice, encode_into_std_write};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::version::{VERSION, check_version};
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

/// A model file whose header and length have been verified. [`Self::decode`] verifies the body.
pub(super) struct Contents<'a> {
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
    let unwritable = |error| Error::InvalidModel(format!("it cannot be serialised: {error}"));
    let mut bytes = vec![0; HEADER_BYTES];
    // bincode's decoding limit counts a one-byte integer as eight bytes. The stricter limit here
    // ensures that every file that is written can be read back.
    if encode_into_std_write(symbols, &mut bytes, standard()).map_err(unwritable)?
        > MAX_SYMBOL_BYTES / 16
    {
        return Err(Error::InvalidModel("its symbols take more than 4 MB".into()));
    }
    encode_into_std_write(parameters, &mut bytes, standard()).map_err(unwritable)?;

    let body = &bytes[HEADER_BYTES..];
    let mut header = [&MAGIC[..], &VERSION.to_le_bytes()].concat();
    header.extend(format!("{kind:NAME_BYTES$}{unit:NAME_BYTES$}").bytes());
    header.extend((body.len() as u64).to_le_bytes());
    header.extend(crc32fast::hash(body).to_le_bytes());
    header.extend(crc32fast::hash(&header).to_le_bytes());
    bytes[..HEADER_BYTES].copy_from_slice(&header);
    Ok(bytes)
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
    check_version(version)?;
    if (body.len() as u64) < length {
        return Err(truncated(length.saturating_add(HEADER_BYTES as u64)));
    } else if body.len() as u64 > length {
        return Err(Error::Damaged("there are bytes after its end".into()));
    }
    let [kind, unit] = names.map(|name| str::from_utf8(name).map_or("?", str::trim_end));
    Ok(Contents { kind, unit, body, checksum })
}

impl Contents<'_> {
    /// Verifies the body's checksum, and returns the symbols and the parameters.
    pub fn decode<A: DeserializeOwned, B: DeserializeOwned>(&self) -> Result<(A, B), Error> {
        if crc32fast::hash(self.body) != self.checksum {
            return Err(Error::Damaged("its body fails its checksum".into()));
        }
        let unreadable =
            |error| Error::InvalidModel(format!("its body cannot be decoded: {error}"));
        let limited = standard().with_limit::<MAX_SYMBOL_BYTES>();
        let (symbols, symbol_bytes) = decode_from_slice(self.body, limited).map_err(unreadable)?;
        let limited = standard().with_limit::<MAX_BODY_BYTES>();
        let (parameters, parameter_bytes) =
            decode_from_slice(&self.body[symbol_bytes..], limited).map_err(unreadable)?;
        if symbol_bytes + parameter_bytes != self.body.len() {
            return Err(Error::InvalidModel("its body has bytes left over".into()));
        }
        Ok((symbols, parameters))
    }
}
