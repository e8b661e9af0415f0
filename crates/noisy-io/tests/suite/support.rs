//! Helpers that read and build small documents.

use noisy_io::{DocumentOptions, Error, Input, Page};

pub const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/formats");

pub fn read(
    name: &str,
    text: &str,
    change: impl FnOnce(&mut DocumentOptions),
) -> Result<Page, Error> {
    let mut options = DocumentOptions::new();
    change(&mut options);
    Input::from_bytes(name, text).document(&options)
}

pub fn page_of(source: &str) -> Page {
    read("a", source, |_| {}).unwrap()
}

pub fn text_of(source: &str) -> String {
    page_of(source).text().into()
}

/// Returns each segment as `text page [left, top, right, bottom]`.
pub fn boxes_of(page: &Page) -> Vec<String> {
    let describe = |segment: &noisy_io::Segment| {
        let edges = segment.bounding_box.unwrap().edges().map(|edge| edge as i64);
        format!("{} {} {edges:?}", &page.text()[segment.range.clone()], segment.page)
    };
    page.segments().iter().map(describe).collect()
}

/// Returns an ALTO `String` that is 20 high, and 10 wide for each character.
pub fn string(text: &str, left: usize) -> String {
    let width = 10 * text.chars().count();
    format!(r#"<String CONTENT="{text}" HPOS="{left}" VPOS="0" WIDTH="{width}" HEIGHT="20"/>"#)
}

pub fn reading(text: &str) -> String {
    format!("<TextEquiv><Unicode>{text}</Unicode></TextEquiv>")
}

/// Returns a PAGE element with a box from `left` to `right`, its `children`, and its own `text`.
pub fn element(
    name: &str,
    id: &str,
    [left, right]: [usize; 2],
    children: &str,
    text: &str,
) -> String {
    let coords = format!(r#"<Coords points="{left},0 {right},0 {right},20 {left},20"/>"#);
    format!(r#"<{name} id="{id}">{coords}{children}{}</{name}>"#, reading(text))
}

/// Returns a PAGE file of the schema of `year`, with one line of `words` whose text is at all four levels.
pub fn page_xml(year: u32, words: &[&str]) -> String {
    let mut left = 0;
    let mut children = String::new();
    for (index, word) in words.iter().enumerate() {
        let start = left;
        let glyphs = String::from_iter(word.chars().map(|c| {
            left += 10;
            element("Glyph", &format!("g{left}"), [left - 10, left], "", &c.to_string())
        }));
        children += &element("Word", &format!("w{index}"), [start, left], &glyphs, word);
        left += 10;
    }
    let text = words.join(" ");
    let line = element("TextLine", "l", [0, left], &children, &text);
    let region = element("TextRegion", "r", [0, left], &line, &text);
    let namespace = format!("http://schema.primaresearch.org/PAGE/gts/pagecontent/{year}-07-15");
    let page = r#"<Page imageFilename="a.png" imageWidth="400" imageHeight="30">"#;
    format!(r#"<PcGts xmlns="{namespace}">{page}{region}</Page></PcGts>"#)
}
