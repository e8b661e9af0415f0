//! Decoding of a file's bytes, one chunk at a time, with detection of their encoding.

use encoding_rs::{DecoderResult, UTF_8};
use hier_align::edit_core::engine::lines::LineCounter;

use crate::diagnostic::{Diagnostic, Kind, Remedy, Setting};
use crate::encoding::{Charset, Detection, Encoding};
use crate::error::ParseError;
use crate::guess::guess_charset;
use crate::signatures::unreadable_file_type;

#[derive(Default)]
pub(crate) struct Decoder {
    pub fallback: Encoding,
    /// `None` until the encoding is known. ASCII bytes alone do not determine it.
    inner: Option<encoding_rs::Decoder>,
    /// True once the first chunk has been decoded.
    pub started: bool,
    /// True if the source starts with a byte-order mark, which decoding removes.
    pub has_byte_order_mark: bool,
    /// A warning that the encoding was guessed.
    pub warning: Option<Diagnostic>,
    line_counter: LineCounter,
}

impl Decoder {
    /// Returns the encoding, or `None` if all bytes so far were ASCII and none was declared.
    pub fn charset(&self) -> Option<Charset> {
        self.inner.as_ref().map(encoding_rs::Decoder::encoding)
    }

    fn detect(&mut self, chunk: &[u8], is_first: bool) {
        let charset = match self.fallback.detect(chunk, is_first) {
            Detection::Undecided => return,
            Detection::Known(charset) => charset,
            Detection::Guessed(charset) => {
                let name = charset.name();
                let problem = format!("this is not UTF-8, and is read as {name}, which is a guess");
                let warning = Diagnostic::new(Kind::Encoding, problem)
                    .remedy(Remedy::pass(Setting::Encoding(name)).words("to confirm it"))
                    .remedy("name the right one");
                self.warning = Some(warning);
                charset
            }
        };
        self.inner = Some(match is_first {
            true => charset.new_decoder_with_bom_removal(),
            false => charset.new_decoder_without_bom_handling(),
        });
    }

    /// Decodes the next chunk, and detects the encoding if that is still unknown.
    pub fn decode(&mut self, chunk: &[u8], is_last: bool) -> Result<String, ParseError> {
        let is_first = !std::mem::replace(&mut self.started, true);
        self.has_byte_order_mark |= is_first && encoding_rs::Encoding::for_bom(chunk).is_some();
        if is_first && let Some((file_type, advice)) = unreadable_file_type(chunk) {
            let problem = format!("this is {file_type}, which is not supported");
            return Err(Diagnostic::new(Kind::UnsupportedFormat, problem).remedy(advice).into());
        }
        if self.inner.is_none() {
            self.detect(chunk, is_first);
        }
        let mut ascii_decoder = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.inner.as_mut().unwrap_or(&mut ascii_decoder);
        let capacity = decoder.max_utf8_buffer_length_without_replacement(chunk.len());
        let mut text = String::with_capacity(capacity.unwrap_or(0));
        let (result, _) = decoder.decode_to_string_without_replacement(chunk, &mut text, is_last);
        let first_zero = text.find('\0');
        self.line_counter.push(&text[..first_zero.unwrap_or(text.len())]);
        let line = self.line_counter.line();
        if first_zero.is_some() {
            let error = Diagnostic::new(
                Kind::Encoding,
                "there is a zero byte here, so this may not be text",
            )
            .when("if the file is UTF-16")
            .remedy(Setting::Encoding("utf-16le"));
            return Err(error.on_line(line).into());
        }
        if result != DecoderResult::InputEmpty {
            let tried = decoder.encoding().name();
            let guess = guess_charset(chunk).name();
            let error = Diagnostic::new(Kind::Encoding, format!("this is not valid {tried}"))
                .when(format!("if the file is {guess}"))
                .remedy(Setting::Encoding(guess));
            return Err(error.on_line(line).into());
        }
        Ok(text)
    }
}
