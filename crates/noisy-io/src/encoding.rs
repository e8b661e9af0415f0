//! Detection of a file's character encoding, and of files that are not text.

use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(crate) type Charset = &'static encoding_rs::Encoding;

/// The fallback for a file that is not UTF-8 and does not identify its own encoding.
///
/// It is parsed from a label such as `windows-1252`, or from `auto`, which guesses the encoding. The
/// default is to refuse such a file with an error that names the guess.
///
/// A byte-order mark always takes precedence. So does the encoding declaration of an XML or HTML file,
/// unless the fallback is a named encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding(Fallback);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Fallback {
    #[default]
    Refuse,
    Guess,
    Named(Charset),
}

/// Looks up a label of the WHATWG Encoding Standard. Also accepts `macroman`, and labels with extra hyphens
/// or underscores, such as `latin-1`.
fn charset_for_label(label: &[u8]) -> Option<Charset> {
    let bare: Vec<u8> = label.iter().copied().filter(|byte| !b"-_".contains(byte)).collect();
    let bare = if bare.eq_ignore_ascii_case(b"macroman") { b"macintosh".into() } else { bare };
    [label, &bare].into_iter().find_map(encoding_rs::Encoding::for_label_no_replacement)
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        match charset_for_label(label.as_bytes()) {
            Some(charset) => Ok(Self(Fallback::Named(charset))),
            None if label == "auto" => Ok(Self(Fallback::Guess)),
            None => Err(format!(
                "{label:?} is not a supported encoding: try auto, windows-1252, utf-16le or shift_jis"
            )),
        }
    }
}

/// Guesses the legacy encoding of bytes that are not UTF-8.
pub(crate) fn guess_charset(bytes: &[u8]) -> Charset {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Detects UTF-16 without a byte-order mark. Its spaces and Latin letters have a zero high byte, so zero
/// bytes are frequent, and nearly all of them are at even offsets or nearly all at odd offsets.
fn detect_utf16_without_bom(start: &[u8]) -> Option<Charset> {
    let units = start.as_chunks::<2>().0;
    let [even_zeros, odd_zeros] =
        [0, 1].map(|offset| units.iter().filter(|unit| unit[offset] == 0).count());
    let high_zeros = even_zeros.max(odd_zeros);
    let low_zeros = even_zeros.min(odd_zeros);
    // Non-Latin text in UTF-16 also has few zeros, but it contains control bytes or is invalid as UTF-8.
    let is_utf8_with_stray_zeros = 2 * high_zeros < units.len()
        && start.iter().all(|byte| *byte >= b' ' || b"\0\t\n\r".contains(byte))
        && !str::from_utf8(start).is_err_and(|error| error.error_len().is_some());
    let is_utf16 = !is_utf8_with_stray_zeros
        && !units.contains(&[0, 0])
        && 16 * high_zeros > units.len()
        && high_zeros > 4 * low_zeros;
    is_utf16.then_some(if odd_zeros > even_zeros { UTF_16LE } else { UTF_16BE })
}

/// Returns the encoding that an XML or HTML file declares in its first 1,024 bytes.
fn declared_charset(start: &[u8]) -> Option<Charset> {
    let head = WINDOWS_1252
        .decode_without_bom_handling(&start[..start.len().min(1024)])
        .0
        .to_ascii_lowercase();
    let head = Some(head.trim_start()).filter(|head| head.starts_with('<'))?;
    let (_, value) = head.split_once("encoding=").or_else(|| head.split_once("charset="))?;
    let label = value.trim_start_matches(['"', '\'']).split(['"', '\'', '>', ' ', ';']).next()?;
    // A declaration that is readable as ASCII cannot be in UTF-16. `output_encoding` maps that to UTF-8.
    charset_for_label(label.as_bytes()).map(encoding_rs::Encoding::output_encoding)
}

/// If `start` begins with the signature of a known unreadable file type, describes that type for a message.
pub(crate) fn unreadable_file_type(start: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 10] = [
        (b"%PDF-", "a PDF file"),
        (b"PK\x03\x04", "a ZIP archive, such as a spreadsheet or a Word file"),
        (b"\x1f\x8b", "compressed with gzip"),
        (b"\x89PNG", "an image"),
        (b"\xff\xd8\xff", "an image"),
        (b"II*\0", "an image"),
        (b"MM\0*", "an image"),
        (b"NOISYMDL", "a model file"),
        (b"\xff\xfe\0\0", "UTF-32"),
        (b"\0\0\xfe\xff", "UTF-32"),
    ];
    let found = SIGNATURES.into_iter().find(|(signature, _)| start.starts_with(signature));
    found.map(|(_, description)| description)
}

impl Encoding {
    /// Decides a file's encoding from one chunk of its bytes, given that all earlier chunks were ASCII.
    /// Returns `None` if this chunk is ASCII too, and leaves the question open.
    pub(crate) fn detect(self, chunk: &[u8], is_first_chunk: bool) -> Option<Charset> {
        if is_first_chunk {
            let by_bom = encoding_rs::Encoding::for_bom(chunk).map(|(charset, _)| charset);
            if let Some(charset) = by_bom.or_else(|| detect_utf16_without_bom(chunk)) {
                return Some(charset);
            }
        }
        // The chunk may end in the middle of a character. That still counts as UTF-8, but only if a
        // complete multi-byte character came before it.
        let is_utf8 = match str::from_utf8(chunk) {
            Ok(_) => true,
            Err(error) => error.error_len().is_none() && !chunk[..error.valid_up_to()].is_ascii(),
        };
        let is_ascii = chunk.is_ascii();
        if is_utf8 && !is_ascii {
            return Some(UTF_8);
        }
        if let Fallback::Named(charset) = self.0 {
            return (!is_ascii || !charset.is_ascii_compatible()).then_some(charset);
        }
        if is_first_chunk && let Some(charset) = declared_charset(chunk) {
            return Some(charset);
        }
        match self.0 {
            _ if is_ascii => None,
            Fallback::Guess => Some(guess_charset(chunk)),
            // Decoding will fail, and report the line of the first invalid byte.
            _ => Some(UTF_8),
        }
    }
}
