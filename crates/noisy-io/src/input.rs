//! A file as a stream of text.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, UTF_8};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::decode::{binary, guess};
use crate::error::{Problem, refuse};
use crate::{Encoding, Error, MAX_FILE};

const PIECE: usize = 1 << 18;

/// `text` in Unicode's composed form.
pub fn nfc(text: impl Into<String>) -> String {
    let text = text.into();
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() }
}

pub(crate) fn with_line_feeds(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// A file, standard input or bytes, decoded as it is read.
pub struct Input {
    pub(crate) name: String,
    source: Box<dyn Read + Send>,
    encoding: Encoding,
    /// There is none while all has been ASCII.
    decoder: Option<Decoder>,
    started: bool,
    ended: bool,
    /// The line ends so far, and whether the last character was a carriage return.
    lines: (usize, bool),
    /// Decoded, and not yet handed out.
    ahead: String,
}

impl Input {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Ok(Self::new("-", io::stdin()));
        } else if path.is_dir() {
            return Err(Error::io(
                path.display(),
                &io::Error::new(
                    io::ErrorKind::IsADirectory,
                    "this is a folder, and a file is needed",
                ),
            ));
        }
        Ok(Self::new(
            path.display().to_string(),
            File::open(path).map_err(|error| Error::io(path.display(), &error))?,
        ))
    }

    /// The contents of a file. Its name goes into errors, and its extension hints at its format.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(name, io::Cursor::new(bytes.into()))
    }

    /// Any other source.
    pub fn new(name: impl Into<String>, source: impl Read + Send + 'static) -> Self {
        let (name, source, encoding) = (name.into(), Box::new(source), Encoding::default());
        Self {
            name,
            source,
            encoding,
            decoder: None,
            started: false,
            ended: false,
            lines: (0, false),
            ahead: String::new(),
        }
    }

    /// What to do if it is not UTF-8.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding, ..self }
    }

    pub(crate) fn extension(&self) -> String {
        Path::new(&self.name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// What the source has at hand, without waiting for more than it takes to tell its encoding.
    fn bytes(&mut self) -> io::Result<Vec<u8>> {
        let (mut bytes, mut len) = (vec![0; PIECE + 8], 0);
        while !self.ended {
            let room = if len < PIECE { PIECE } else { len + 1 };
            match self.source.read(&mut bytes[len..room]) {
                Ok(count) => (self.ended, len) = (count == 0, len + count),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            }
            let last = bytes[..len].last().copied().unwrap_or(0);
            if self.decoder.is_some()
                || last == b'\n'
                || (len >= 8 && last.is_ascii())
                || len == bytes.len()
            {
                break;
            }
        }
        bytes.truncate(len);
        Ok(bytes)
    }

    fn count_lines(&mut self, text: &str) {
        let (ends, after_return) = &mut self.lines;
        if *after_return || text.contains('\r') {
            for byte in text.bytes() {
                *ends += usize::from(byte == b'\r' || (byte == b'\n' && !*after_return));
                *after_return = byte == b'\r';
            }
        } else {
            *ends += text.bytes().filter(|&byte| byte == b'\n').count();
        }
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<String, Problem> {
        let first = !std::mem::replace(&mut self.started, true);
        if let Some(kind) = binary(bytes).filter(|_| first) {
            return refuse(
                None,
                format!("this is {kind}, which is not read: save its contents as UTF-8 text"),
            );
        } else if self.decoder.is_none() {
            let decoder = |charset: &'static encoding_rs::Encoding| match first {
                true => charset.new_decoder_with_bom_removal(),
                false => charset.new_decoder_without_bom_handling(),
            };
            self.decoder = self.encoding.choose(bytes, first).map(decoder);
        }
        let mut ascii = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut ascii);
        let mut text = String::with_capacity(
            decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0),
        );
        let (result, _) =
            decoder.decode_to_string_without_replacement(bytes, &mut text, self.ended);
        let (charset, zero) = (decoder.encoding(), text.find('\0'));
        self.count_lines(&text[..zero.unwrap_or(text.len())]);
        match result {
            _ if zero.is_some() => refuse(
                self.lines.0 + 1,
                "there is a zero byte here: this is not text, or it needs --encoding utf-16le",
            ),
            DecoderResult::InputEmpty => Ok(text),
            _ => refuse(
                self.lines.0 + 1,
                format!(
                    "this is not valid {}; if the file is {1}, pass --encoding {1}",
                    charset.name(),
                    guess(bytes).name()
                ),
            ),
        }
    }

    fn check_size(&self, bytes: usize) -> Result<(), Error> {
        let problem = || {
            Problem(None, format!("over {} MiB cannot be read at once: split it", MAX_FILE >> 20))
        };
        if bytes > MAX_FILE { Err(problem().in_file(&self.name)) } else { Ok(()) }
    }

    fn read_more(&mut self) -> Result<(), Error> {
        let bytes = self.bytes().map_err(|error| Error::io(&self.name, &error))?;
        let text = self.decode(&bytes).map_err(|problem| problem.in_file(&self.name))?;
        self.check_size(self.ahead.len() + text.len())?;
        self.ahead += &text;
        Ok(())
    }

    /// The start of the text, which is left to be read.
    pub(crate) fn start(&mut self) -> Result<&str, Error> {
        while self.ahead.len() < 4096 && !self.ended {
            self.read_more()?;
        }
        Ok(&self.ahead)
    }

    /// The next piece of the text, just as it is in the file, or `None` at the end.
    pub fn piece(&mut self) -> Result<Option<String>, Error> {
        while self.ahead.is_empty() && !self.ended {
            self.read_more()?;
        }
        Ok(Some(std::mem::take(&mut self.ahead)).filter(|piece| !piece.is_empty()))
    }

    /// The lines that have arrived, in NFC and without their ends, or `None` at the end.
    pub fn lines(&mut self) -> Result<Option<Vec<String>>, Error> {
        let mut seen = 0;
        let whole = loop {
            // A carriage return at the very end may be half of a line end.
            let fresh = self.ahead[seen..].strip_suffix('\r').unwrap_or(&self.ahead[seen..]);
            match fresh.rfind(['\n', '\r']) {
                _ if self.ended => break self.ahead.len(),
                Some(end) => break seen + end + 1,
                None => seen += fresh.len(),
            }
            self.read_more()?;
        };
        let text = nfc(with_line_feeds(self.ahead.drain(..whole).collect()));
        Ok((whole > 0).then(|| text.lines().map(String::from).collect()))
    }

    /// All of the text, with each line end as a line feed.
    pub fn text(&mut self) -> Result<String, Error> {
        while !self.ended {
            self.read_more()?;
        }
        Ok(with_line_feeds(std::mem::take(&mut self.ahead)))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
