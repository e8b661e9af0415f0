//! Applies replacements to the bytes of a file, in the file's own encoding.

use std::collections::HashSet;
use std::ops::Range;

use encoding_rs::{Decoder, UTF_8, UTF_16BE, UTF_16LE};

use crate::encoding::Charset;

/// The contents of a file, as text and as bytes.
#[derive(Clone, Debug)]
pub(super) struct Source {
    /// The decoded text, without a byte-order mark.
    pub text: String,
    pub charset: Charset,
    pub has_byte_order_mark: bool,
    /// The file's bytes, if it is not in UTF-8.
    pub encoded: Option<Vec<u8>>,
}

/// Maps increasing offsets in a text to offsets in its encoded bytes, by decoding one byte at a time.
struct OffsetMap<'a> {
    decoder: Decoder,
    bytes: &'a [u8],
    read: usize,
    decoded: usize,
}

impl OffsetMap<'_> {
    fn byte_offset(&mut self, text_offset: usize) -> usize {
        while self.decoded < text_offset && self.read < self.bytes.len() {
            let byte = &self.bytes[self.read..=self.read];
            self.decoded +=
                self.decoder.decode_to_utf8_without_replacement(byte, &mut [0; 16], false).2;
            self.read += 1;
        }
        self.read
    }
}

impl Source {
    /// Encodes `markup`. In a legacy encoding, a character that is not among those `known` to be in the file is
    /// written as a reference: readers disagree on what a label such as ISO-8859-1 covers.
    fn encode(&self, markup: &str, known: &HashSet<char>) -> Vec<u8> {
        if self.charset == UTF_16LE {
            return markup.encode_utf16().flat_map(u16::to_le_bytes).collect();
        } else if self.charset == UTF_16BE {
            return markup.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }
        let escape = |c: char| match c.is_ascii() || known.contains(&c) {
            true => String::from(c),
            false => format!("&#{};", u32::from(c)),
        };
        self.charset.encode(&String::from_iter(markup.chars().map(escape))).0.into()
    }

    /// Returns the file's bytes with the `patches` made, which must be in order.
    pub fn apply(&self, patches: &[(Range<usize>, String)]) -> Vec<u8> {
        let mut output = Vec::new();
        let mut copied = 0;
        let Some(bytes) = &self.encoded else {
            output.extend(if self.has_byte_order_mark { "\u{feff}" } else { "" }.as_bytes());
            for (range, markup) in patches {
                output.extend([&self.text[copied..range.start], markup].concat().as_bytes());
                copied = range.end;
            }
            output.extend(&self.text.as_bytes()[copied..]);
            return output;
        };
        debug_assert_ne!(self.charset, UTF_8);
        let known = self.text.chars().filter(|c| !c.is_ascii()).collect();
        let decoder = self.charset.new_decoder_with_bom_removal();
        let mut offsets = OffsetMap { decoder, bytes, read: 0, decoded: 0 };
        for (range, markup) in patches {
            output.extend(&bytes[copied..offsets.byte_offset(range.start)]);
            output.extend(self.encode(markup, &known));
            copied = offsets.byte_offset(range.end);
        }
        output.extend(&bytes[copied..]);
        output
    }
}
