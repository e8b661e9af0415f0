//! Property tests of writing back: with no changes the bytes are identical, and with random changes the file
//! reads back as the changed text.

use std::collections::HashSet;

use noisy_io::{DocumentOptions, Input, Level, files_under};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{SAMPLES, page_xml, string};

/// Returns `text` with characters substituted, inserted and deleted at `rate`. It has the same lines, and a line
/// that changes has single spaces between its words and is not blank.
fn with_random_changes(text: &str, rate: f64, random: &mut ChaCha8Rng) -> String {
    let replacements =
        ["", "", " ", " ", "e", "rn", "-", ",", "é", "語", "<", "&", "\"", "'", "]]>", "&amp;"];
    let mut change_line = |line: &str| {
        let mut changed = String::new();
        for c in line.chars() {
            let is_changed = random.random_bool(rate);
            changed += if is_changed { replacements.choose(random).unwrap() } else { "" };
            changed.extend((!is_changed || random.random_bool(0.3)).then_some(c));
        }
        let words = Vec::from_iter(changed.split_whitespace());
        let is_kept = changed == line || words.is_empty() || line.trim().is_empty();
        if is_kept { line.into() } else { words.join(" ") }
    };
    Vec::from_iter(text.split('\n').map(&mut change_line)).join("\n")
}

fn words_by_line(text: &str) -> Vec<Vec<&str>> {
    text.lines().map(|line| line.split_whitespace().collect()).collect()
}

/// Returns the number of IDs that an earlier element has too.
fn repeated_ids(source: &[u8]) -> usize {
    let source = String::from_utf8_lossy(source).replace(" ID=", " id=").replace('\'', "\"");
    let ids = Vec::from_iter(source.split(" id=\"").skip(1).map(|rest| rest.split('"').next()));
    ids.len() - HashSet::<_>::from_iter(&ids).len()
}

/// Checks the properties with `rounds` sets of changes. Returns `false` if the file cannot be written back.
fn check_round_trips(name: &str, source: &[u8], rounds: usize, random: &mut ChaCha8Rng) -> bool {
    let file = Input::from_bytes(name, source).editable(&DocumentOptions::new()).unwrap();
    if !file.page().format.is_rewritable() {
        return false;
    }
    let text = file.page().text();
    assert!(file.rewrite(text).unwrap() == source, "{name}");
    let text_at = |bytes: &[u8], level| {
        let mut options = DocumentOptions::new();
        options.level = level;
        Input::from_bytes(name, bytes).document(&options).map(|page| page.text().to_owned()).ok()
    };
    let levels = [Level::Region, Level::Line, Level::Word, Level::Glyph].map(Some);
    let agrees = |level: &Option<Level>| text_at(source, *level).as_deref() == Some(text);
    let is_page = file.page().format == noisy_io::Format::Page;
    let levels =
        Vec::from_iter(levels.into_iter().filter(|level| is_page && agrees(level)).chain([None]));
    for round in 0..rounds {
        let changed = with_random_changes(text, [0.01, 0.1, 0.4][round % 3], random);
        let written = file.rewrite(&changed).unwrap_or_else(|error| panic!("{error}"));
        for &level in &levels {
            let found = text_at(&written, level).unwrap();
            assert_eq!(words_by_line(&found), words_by_line(&changed), "{name} at {level:?}");
        }
        assert!(repeated_ids(source) > 0 || repeated_ids(&written) == 0, "{name}");
    }
    true
}

#[test]
fn small_files_of_each_kind_read_back_as_their_changed_text() {
    let hocr = "<html><div class='ocr_page'>\r\n<span class='ocr_line' title='bbox 0 0 99 9'>A whole &quot;line&quot;\r\n of <i>te</i>xt</span>
        <p class=ocr_line><span class=ocrx_word id=w1 title='bbox 0 0 40 9'><b>Words</b></span><span class='ocrx_word' id='w2'>in</span>,
        <span class='ocrx_word' id='w3'>\n <span class='ocrx_cinfo'>o</span>\n <span class='ocrx_cinfo'>f<span class='ocrx_cinfo' id='choice_1'>t</span></span></span>
        <span class='ocrx_word' id='w4'>har</span>&shy;<br><span class='ocrx_word' id='w5'>bour</span></p></div></html>";
    let alto = format!(
        "<alto><TextLine>{}<SP/>{}{}{}{}{}<SP/>\r\n<String ID='a' CONTENT='h&#228;r' SUBS_TYPE='HypPart1' SUBS_CONTENT='härbour'/><HYP CONTENT='¬'/></TextLine>
        <TextLine><String ID='b' CONTENT='bour' SUBS_TYPE='HypPart2' SUBS_CONTENT='härbour'><Shape/><Glyph CONTENT='b'/></String><SP/>{}</TextLine>
        <TextLine>{}</TextLine><TextLine><String CONTENT='a'/><SP/><String CONTENT='b'/><SP/></TextLine></alto>",
        string("The", 0), string("well", 40), string("-", 88), string("known", 105), string("old", 165), string(",", 200),
        string("wall", 50), string("a whole line", 0)
    );
    let words = ["The", "old", "harbour", ",", "a", "wall"];
    let mut random = ChaCha8Rng::seed_from_u64(17);
    for source in
        [hocr.into(), alto, page_xml(2019, &words), page_xml(2013, &words), page_xml(2010, &words)]
    {
        assert!(check_round_trips("a", source.as_bytes(), 300, &mut random));
    }
}

#[test]
#[ignore = "reads ../shared/data"]
fn sample_files_of_other_tools_read_back_as_their_changed_text() {
    let mut random = ChaCha8Rng::seed_from_u64(17);
    let mut files = files_under(SAMPLES).unwrap();
    files.retain(|path| {
        check_round_trips(&path.to_string_lossy(), &std::fs::read(path).unwrap(), 6, &mut random)
    });
    assert_eq!(files.len(), 37);
}
