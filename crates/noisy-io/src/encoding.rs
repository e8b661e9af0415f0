//! Detection of a file's character encoding.

use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::guess::{guess_charset, is_doubtful};

pub(crate) type Charset = &'static encoding_rs::Encoding;

/// The fallback for a file that is not UTF-8 and does not identify its own encoding.
///
/// It is parsed from a label such as `windows-1252`, or from `auto`, which accepts any guess. The
/// default is to guess, and to refuse the file if the guess is doubtful. A note names an accepted guess.
///
/// A byte-order mark always takes precedence. So does the encoding declaration of an XML or HTML file,
/// unless the fallback is a named encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding(Fallback);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Fallback {
    #[default]
    GuessUnlessDoubtful,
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
pub(crate) fn declared_charset(start: &[u8]) -> Option<Charset> {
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

/// What one chunk of a file says about its encoding.
pub(crate) enum Detection {
    /// The chunk is ASCII, and leaves the question open.
    Undecided,
    Known(Charset),
    Guessed(Charset),
}

impl Encoding {
    /// Decides a file's encoding from one chunk of its bytes, given that all earlier chunks were ASCII.
    pub(crate) fn detect(self, chunk: &[u8], is_first_chunk: bool) -> Detection {
        if is_first_chunk {
            let by_bom = encoding_rs::Encoding::for_bom(chunk).map(|(charset, _)| charset);
            if let Some(charset) = by_bom.or_else(|| detect_utf16_without_bom(chunk)) {
                return Detection::Known(charset);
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
            return Detection::Known(UTF_8);
        }
        if let Fallback::Named(charset) = self.0 {
            let is_decided = !is_ascii || !charset.is_ascii_compatible();
            return if is_decided { Detection::Known(charset) } else { Detection::Undecided };
        }
        if is_first_chunk && let Some(charset) = declared_charset(chunk) {
            return Detection::Known(charset);
        }
        if is_ascii {
            return Detection::Undecided;
        }
        let guess = guess_charset(chunk);
        if self.0 == Fallback::Guess || !is_doubtful(guess, chunk) {
            return Detection::Guessed(guess);
        }
        // Decoding will fail, and report the line of the first invalid byte.
        Detection::Known(UTF_8)
    }
}
