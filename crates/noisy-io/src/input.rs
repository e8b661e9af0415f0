//! Streaming decoding of a file into text.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, UTF_8};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::encoding::{Charset, Encoding, guess_charset, unreadable_file_type};
use crate::error::{Error, ParseError, fail};
use crate::limits::MAX_FILE;

/// The number of bytes that one read asks for.
const CHUNK_BYTES: usize = 1 << 18;

/// The number of bytes of text that format detection needs to see.
const PEEK_BYTES: usize = 4096;

/// Returns `text` in Unicode Normalization Form C (NFC).
pub fn nfc(text: impl Into<String>) -> String {
    let text = text.into();
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() }
}

/// Replaces each CR LF and each lone CR by LF.
fn normalize_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Counts LF, CR and CR LF line ends across chunks, so that a decoding error can give its line.
#[derive(Default)]
struct LineCounter {
    line_ends: usize,
    after_carriage_return: bool,
}

impl LineCounter {
    fn feed(&mut self, text: &str) {
        if self.after_carriage_return || text.contains('\r') {
            for byte in text.bytes() {
                let ends_line = byte == b'\r' || (byte == b'\n' && !self.after_carriage_return);
                self.line_ends += usize::from(ends_line);
                self.after_carriage_return = byte == b'\r';
            }
        } else {
            self.line_ends += text.bytes().filter(|&byte| byte == b'\n').count();
        }
    }
}

/// A file, standard input or a byte buffer, which is decoded to text as it is read.
pub struct Input {
    pub(crate) name: String,
    source: Box<dyn Read + Send>,
    encoding: Encoding,
    /// `None` until the encoding is known. ASCII bytes alone do not determine it.
    decoder: Option<Decoder>,
    /// True once the first chunk has been decoded.
    started: bool,
    /// True if the source starts with a byte-order mark, which decoding removes.
    has_byte_order_mark: bool,
    /// True once the source has no more bytes.
    ended: bool,
    line_counter: LineCounter,
    /// Text that has been decoded but not yet returned to the caller.
    buffer: String,
}

impl Input {
    /// Opens the file at `path`, or standard input if `path` is `-`.
    ///
    /// # Errors
    ///
    /// Fails if `path` is a folder or cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Ok(Self::new("-", io::stdin()));
        }
        if path.is_dir() {
            let message = "this is a folder, and a file is needed";
            let error = io::Error::new(io::ErrorKind::IsADirectory, message);
            return Err(Error::io(path.display(), &error));
        }
        let file = File::open(path).map_err(|error| Error::io(path.display(), &error))?;
        Ok(Self::new(path.display().to_string(), file))
    }

    /// Reads from bytes in memory. `name` appears in errors, and its extension helps to detect the format.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(name, io::Cursor::new(bytes.into()))
    }

    /// Reads from any `source`. `name` is used as in [`from_bytes`](Self::from_bytes).
    pub fn new(name: impl Into<String>, source: impl Read + Send + 'static) -> Self {
        Self {
            name: name.into(),
            source: Box::new(source),
            encoding: Encoding::default(),
            decoder: None,
            started: false,
            has_byte_order_mark: false,
            ended: false,
            line_counter: LineCounter::default(),
            buffer: String::new(),
        }
    }

    /// Sets the fallback for input that is not UTF-8.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    /// Returns `true` if the input starts with a byte-order mark, which is not part of its text. That is
    /// known once anything has been read.
    pub fn has_byte_order_mark(&self) -> bool {
        self.has_byte_order_mark
    }

    /// Returns the extension of the input's name in lower case, or an empty string.
    pub(crate) fn extension(&self) -> String {
        Path::new(&self.name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Reads the bytes that the source has available, so that a slow pipe is processed as it arrives.
    ///
    /// While the encoding is unknown, it waits until the chunk ends in a line feed, or has 8 bytes and ends
    /// in an ASCII byte. Detection then sees a whole signature and whole characters. A full chunk is extended
    /// by at most 8 bytes for that purpose.
    fn read_chunk(&mut self) -> io::Result<Vec<u8>> {
        let mut chunk = vec![0; CHUNK_BYTES + 8];
        let mut len = 0;
        while !self.ended {
            let limit = if len < CHUNK_BYTES { CHUNK_BYTES } else { len + 1 };
            let count = match self.source.read(&mut chunk[len..limit]) {
                Ok(count) => count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            };
            self.ended = count == 0;
            len += count;
            let last = chunk[..len].last().copied().unwrap_or(0);
            let can_detect = last == b'\n' || (len >= 8 && last.is_ascii());
            if self.decoder.is_some() || can_detect || len == chunk.len() {
                break;
            }
        }
        chunk.truncate(len);
        Ok(chunk)
    }

    /// Decodes the next chunk, and detects the encoding if that is still unknown.
    fn decode(&mut self, chunk: &[u8]) -> Result<String, ParseError> {
        let is_first = !std::mem::replace(&mut self.started, true);
        self.has_byte_order_mark |= is_first && encoding_rs::Encoding::for_bom(chunk).is_some();
        if is_first && let Some(file_type) = unreadable_file_type(chunk) {
            return fail(
                None,
                format!(
                    "this is {file_type}, which is not supported: save its contents as UTF-8 text"
                ),
            );
        }
        if self.decoder.is_none() {
            let new_decoder = |charset: Charset| match is_first {
                true => charset.new_decoder_with_bom_removal(),
                false => charset.new_decoder_without_bom_handling(),
            };
            self.decoder = self.encoding.detect(chunk, is_first).map(new_decoder);
        }
        let mut ascii_decoder = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut ascii_decoder);
        let capacity = decoder.max_utf8_buffer_length_without_replacement(chunk.len());
        let mut text = String::with_capacity(capacity.unwrap_or(0));
        let (result, _) =
            decoder.decode_to_string_without_replacement(chunk, &mut text, self.ended);
        let first_zero = text.find('\0');
        self.line_counter.feed(&text[..first_zero.unwrap_or(text.len())]);
        let line = self.line_counter.line_ends + 1;
        if first_zero.is_some() {
            return fail(
                line,
                "there is a zero byte here: this is not text, or it needs --encoding utf-16le",
            );
        }
        if result != DecoderResult::InputEmpty {
            let tried = decoder.encoding().name();
            let guess = guess_charset(chunk).name();
            return fail(
                line,
                format!(
                    "this is not valid {tried}; if the file is {guess}, pass --encoding {guess}"
                ),
            );
        }
        Ok(text)
    }

    /// Reads and decodes one chunk, and appends it to the buffer.
    fn fill_buffer(&mut self) -> Result<(), Error> {
        let chunk = self.read_chunk().map_err(|error| Error::io(&self.name, &error))?;
        let text = self.decode(&chunk).map_err(|error| error.in_file(&self.name))?;
        if self.buffer.len() + text.len() > MAX_FILE {
            let message = format!("over {} MiB cannot be read at once: split it", MAX_FILE >> 20);
            return Err(ParseError::new(None, message).in_file(&self.name));
        }
        self.buffer += &text;
        Ok(())
    }

    /// Returns at least the next [`PEEK_BYTES`] of the text, or all that is left, without consuming it.
    pub(crate) fn peek(&mut self) -> Result<&str, Error> {
        while self.buffer.len() < PEEK_BYTES && !self.ended {
            self.fill_buffer()?;
        }
        Ok(&self.buffer)
    }

    /// Returns the next chunk of the text, or `None` at the end. Neither its line ends nor its Unicode form
    /// is normalised.
    ///
    /// # Errors
    ///
    /// Fails if the source cannot be read, is a known binary format, is not valid in its encoding, or
    /// contains a zero byte.
    pub fn piece(&mut self) -> Result<Option<String>, Error> {
        while self.buffer.is_empty() && !self.ended {
            self.fill_buffer()?;
        }
        Ok(Some(std::mem::take(&mut self.buffer)).filter(|piece| !piece.is_empty()))
    }

    /// Returns the next batch of complete lines, in NFC and without their line ends, or `None` at the end.
    /// It waits only until one line is complete.
    ///
    /// # Errors
    ///
    /// Fails as [`piece`](Self::piece) does, or if one line exceeds [`MAX_FILE`].
    pub fn lines(&mut self) -> Result<Option<Vec<String>>, Error> {
        let mut searched = 0;
        let complete_len = loop {
            // A final CR is not yet a line end, because an LF may follow in the next chunk.
            let unsearched = &self.buffer[searched..];
            let unsearched = unsearched.strip_suffix('\r').unwrap_or(unsearched);
            match unsearched.rfind(['\n', '\r']) {
                _ if self.ended => break self.buffer.len(),
                Some(line_end) => break searched + line_end + 1,
                None => searched += unsearched.len(),
            }
            self.fill_buffer()?;
        };
        let text = nfc(normalize_line_ends(self.buffer.drain(..complete_len).collect()));
        Ok((complete_len > 0).then(|| text.lines().map(String::from).collect()))
    }

    /// Returns all the remaining text, with every line end converted to a line feed.
    ///
    /// # Errors
    ///
    /// Fails as [`piece`](Self::piece) does, or if the text exceeds [`MAX_FILE`].
    pub fn text(&mut self) -> Result<String, Error> {
        while !self.ended {
            self.fill_buffer()?;
        }
        Ok(normalize_line_ends(std::mem::take(&mut self.buffer)))
    }

    /// Prefixes each note with the input's name.
    pub(crate) fn label_notes(&self, notes: Vec<String>) -> Vec<String> {
        notes.into_iter().map(|note| format!("{}: {note}", self.name)).collect()
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
