//! hOCR. It is read as a stream of HTML tokens, because a browser's tree would misread XHTML such
//! as `<title/>`, and an XML parser would refuse loose HTML.

use std::collections::HashMap;

use html5gum::{StartTag, Token, Tokenizer};

use crate::error::{Problem, refuse};

const VOID: [&[u8]; 8] = [b"br", b"hr", b"img", b"meta", b"link", b"input", b"wbr", b"base"];
const BLOCKS: [&[u8]; 12] =
    [b"p", b"div", b"br", b"li", b"td", b"tr", b"h1", b"h2", b"h3", b"h4", b"h5", b"h6"];
/// `del` holds the readings that an engine rejected.
const HIDDEN: [&[u8]; 4] = [b"title", b"script", b"style", b"del"];

/// What stands before the next character. The greatest that is asked for wins.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    Line,
}

/// An open element, with what it inherits.
#[derive(Clone, Copy, Default)]
struct Open {
    in_ocr: bool,
    in_word: bool,
    hidden: bool,
    gap: Gap,
}

pub(super) fn has_class(text: &str) -> bool {
    ["ocr_page", "ocr_line", "ocrx_word"].iter().any(|class| text.contains(class))
}

fn enter(parent: Open, tag: &StartTag<()>) -> Open {
    let classes = tag
        .attributes
        .get(&b"class"[..])
        .map(|classes| String::from_utf8_lossy(classes))
        .unwrap_or_default();
    let kind = classes
        .split_whitespace()
        .find_map(|class| class.strip_prefix("ocr_").or_else(|| class.strip_prefix("ocrx_")));
    let gap = match kind {
        Some("word") => Gap::Space,
        Some("cinfo" | "dropcap" | "glyph" | "glyphs" | "symbol" | "math" | "chem") => Gap::None,
        Some(_) => Gap::Line,
        None if BLOCKS.contains(&&tag.name[..]) => Gap::Line,
        None => Gap::None,
    };
    Open {
        in_ocr: parent.in_ocr || kind.is_some(),
        in_word: gap == Gap::Space || (parent.in_word && gap == Gap::None),
        hidden: parent.hidden || HIDDEN.contains(&&tag.name[..]),
        gap,
    }
}

pub(super) fn text(html: &str) -> Result<String, Problem> {
    let (mut text, mut gap, mut is_ocr) = (String::new(), Gap::None, false);
    let (mut open, mut counts) = (Vec::<(Vec<u8>, Open)>::new(), HashMap::<Vec<u8>, usize>::new());
    for Ok(token) in Tokenizer::new(html) {
        let here = open.last().map_or_else(Open::default, |last| last.1);
        match token {
            Token::StartTag(tag) => {
                let entered = enter(here, &tag);
                (gap, is_ocr) = (gap.max(entered.gap), is_ocr || entered.in_ocr);
                if !tag.self_closing && !VOID.contains(&&tag.name[..]) {
                    *counts.entry(tag.name.to_vec()).or_default() += 1;
                    open.push((tag.name.to_vec(), entered));
                }
            }
            Token::EndTag(tag) if counts.get(&tag.name[..]).is_some_and(|&count| count > 0) => {
                while let Some((name, left)) = open.pop() {
                    gap = gap.max(left.gap);
                    *counts.entry(name.clone()).or_default() -= 1;
                    if name == tag.name[..] {
                        break;
                    }
                }
            }
            Token::String(piece) if here.in_ocr && !here.hidden => {
                let piece = String::from_utf8_lossy(&piece);
                // Between the boxes of a word's characters, white space is only indentation.
                for c in piece.chars().filter(|_| !here.in_word || !piece.trim_ascii().is_empty()) {
                    if c.is_ascii_whitespace() {
                        gap = gap.max(Gap::Space);
                    } else {
                        text.extend(
                            [None, Some(' '), Some('\n')][std::mem::take(&mut gap) as usize]
                                .filter(|_| !text.is_empty()),
                        );
                        text.push(c);
                    }
                }
            }
            _ => {}
        }
    }
    if is_ocr {
        Ok(text)
    } else {
        refuse(
            None,
            "this HTML has no hOCR element, such as ocr_page or ocr_line, and other HTML is not read",
        )
    }
}
