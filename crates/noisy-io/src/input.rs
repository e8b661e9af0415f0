//! Streaming decoding of a file into text.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::UTF_8;
use flate2::read::MultiGzDecoder;
use hier_align::edit_core::engine::lines::{complete_lines_len, normalize_line_ends};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::decoder::Decoder;
use crate::diagnostic::{Diagnostic, Kind, to_notes};
use crate::encoding::Encoding;
use crate::error::{Error, ParseError};
use crate::limits::MAX_FILE;
use crate::signatures::GZIP;

/// The number of bytes that one read asks for.
const CHUNK_BYTES: usize = 1 << 18;

/// The number of bytes of text that format detection needs to see.
const PEEK_BYTES: usize = 4096;

/// Returns `text` in Unicode Normalization Form C (NFC).
pub fn nfc(text: impl Into<String>) -> String {
    let text = text.into();
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() }
}

/// A file, standard input or a byte buffer, which is decoded to text as it is read. If it is compressed with
/// gzip, it is decompressed.
pub struct Input {
    pub(crate) name: String,
    source: Box<dyn Read + Send>,
    pub(crate) decoder: Decoder,
    /// True if `source` decompresses the file.
    is_compressed: bool,
    /// True once the source has no more bytes.
    ended: bool,
    /// The bytes of a file that is not UTF-8, for rewriting it. It is `None` once the file is streamed.
    pub(crate) encoded: Option<Vec<u8>>,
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
            decoder: Decoder::default(),
            is_compressed: false,
            ended: false,
            encoded: Some(Vec::new()),
            buffer: String::new(),
        }
    }

    /// Sets the fallback for input that is not UTF-8.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.decoder.fallback = encoding;
        self
    }

    /// Returns `true` if the input starts with a byte-order mark, which is not part of its text. That is
    /// known once anything has been read.
    pub fn has_byte_order_mark(&self) -> bool {
        self.decoder.has_byte_order_mark
    }

    /// Returns the extension of the input's name in lower case, or an empty string. A final `.gz` is ignored.
    pub(crate) fn extension(&self) -> String {
        let name = self.name.to_lowercase();
        let name = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
        name.extension().unwrap_or_default().to_string_lossy().into()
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
            if self.decoder.charset().is_some() || can_detect || len == chunk.len() {
                break;
            }
        }
        chunk.truncate(len);
        Ok(chunk)
    }

    /// Reads the next chunk. If the file starts as gzip does, it is decompressed from then on.
    fn read_decompressed_chunk(&mut self) -> Result<Vec<u8>, Error> {
        let mut chunk = self.read_chunk();
        if !self.decoder.started
            && let Ok(start) = &mut chunk
            && start.starts_with(GZIP)
        {
            let rest = std::mem::replace(&mut self.source, Box::new(io::empty()));
            let compressed = io::Cursor::new(std::mem::take(start)).chain(rest);
            self.source = Box::new(MultiGzDecoder::new(compressed));
            self.is_compressed = true;
            self.ended = false;
            chunk = self.read_chunk();
        }
        chunk.map_err(|error| match self.is_compressed && error.raw_os_error().is_none() {
            true => {
                ParseError::new(None, format!("this gzip file is damaged or truncated: {error}"))
                    .in_file(&self.name)
            }
            false => Error::io(&self.name, &error),
        })
    }

    /// Reads and decodes one chunk, and appends it to the buffer.
    fn fill_buffer(&mut self) -> Result<(), Error> {
        let chunk = self.read_decompressed_chunk()?;
        let text =
            self.decoder.decode(&chunk, self.ended).map_err(|error| error.in_file(&self.name))?;
        if let Some(encoded) = &mut self.encoded
            && self.decoder.charset().is_some_and(|charset| charset != UTF_8)
        {
            if encoded.is_empty() {
                // All earlier chunks were ASCII.
                encoded.extend(self.buffer.as_bytes());
            }
            encoded.extend(chunk);
        }
        if self.buffer.len() + text.len() > MAX_FILE {
            let problem = format!("over {} MiB cannot be read at once", MAX_FILE >> 20);
            return Err(self.error(Diagnostic::new(Kind::Limit, problem).remedy("split it")));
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
        self.encoded = None;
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
        self.encoded = None;
        let mut searched = 0;
        let complete_len = loop {
            match complete_lines_len(&self.buffer[searched..]) {
                _ if self.ended => break self.buffer.len(),
                // The last character is searched again, because it may be the CR of a CR LF.
                0 => searched = self.buffer.char_indices().next_back().map_or(0, |(at, _)| at),
                len => break searched + len,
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
        self.encoded = None;
        self.source_text().map(normalize_line_ends)
    }

    /// Returns all the remaining text, with its own line ends.
    pub(crate) fn source_text(&mut self) -> Result<String, Error> {
        while !self.ended {
            self.fill_buffer()?;
        }
        Ok(std::mem::take(&mut self.buffer))
    }

    /// Returns the warnings that reading has given since the last call, such as that the encoding was guessed.
    /// A table or a document has them among its own notes.
    pub fn take_notes(&mut self) -> Vec<String> {
        to_notes(&self.take_warnings())
    }

    /// Returns what [`take_notes`](Self::take_notes) does, as data.
    #[doc(hidden)]
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.place_warnings(Vec::new())
    }

    /// Returns the input's own warnings and then `others`, each with the input's name as its place.
    pub(crate) fn place_warnings(&mut self, others: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let warnings = self.decoder.warning.take().into_iter().chain(others);
        warnings.map(|warning| warning.at(&self.name)).collect()
    }

    /// Returns `diagnostic` as an error about this input.
    pub(crate) fn error(&self, diagnostic: Diagnostic) -> Error {
        ParseError::from(diagnostic).in_file(&self.name)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
