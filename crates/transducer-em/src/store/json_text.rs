//! Detection and decoding of a JSON model in the bytes of a file.

use std::borrow::Cow;

use crate::error::Error;

/// Decodes `bytes` as text if they start like a JSON object, and otherwise returns `None`.
///
/// It accepts UTF-8, and UTF-16 with a byte-order mark, which PowerShell writes when output is
/// redirected.
///
/// # Errors
///
/// The inner result is [`Error::Json`] if the bytes are not valid in their encoding.
pub fn as_json(bytes: &[u8]) -> Option<Result<Cow<'_, str>, Error>> {
    let decode_unit = match bytes {
        [0xff, 0xfe, b'{', 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, 0, b'{', ..] => u16::from_be_bytes,
        _ => {
            let bytes =
                bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii_start();
            let not_utf8 = |error| Error::Json(format!("save it as UTF-8: {error}"));
            return bytes
                .starts_with(b"{")
                .then(|| str::from_utf8(bytes).map(Cow::from).map_err(not_utf8));
        }
    };
    let (units, odd_byte) = bytes[2..].as_chunks();
    let text: Result<String, _> =
        char::decode_utf16(units.iter().copied().map(decode_unit)).collect();
    let text = text.ok().filter(|_| odd_byte.is_empty()).map(Cow::from);
    Some(text.ok_or_else(|| {
        Error::Json("it starts as UTF-16 but is not valid UTF-16: save it as UTF-8".into())
    }))
}
