//! The layout, the transcripts and the writing back of `noisy-io`.

use std::fs;

use noisy_io::{DocumentOptions, Format, Input, Level, Page};

use crate::{STORED, assert_close};

/// Each of these files has the words `Her motber turned`, with the same boxes and confidences.
const PAGES: [(&str, Format); 5] = [
    ("page.hocr", Format::Hocr),
    ("page.alto.xml", Format::Alto),
    ("page.page.xml", Format::Page),
    ("page.abbyy.xml", Format::Abbyy),
    ("page.tsv", Format::TesseractTsv),
];

fn open(name: &str) -> Input {
    Input::open(format!("{STORED}/{name}")).unwrap()
}

fn parse(name: &str, contents: impl Into<Vec<u8>>, format: Option<Format>) -> Page {
    let mut options = DocumentOptions::new();
    options.format = format;
    Input::from_bytes(name, contents).document(&options).unwrap()
}

#[test]
fn formats_have_their_names() {
    use Format::{Abbyy, Alto, Ctm, Hocr, Kaldi, Srt, TesseractTsv, Trn, Vtt};

    let names = ["abbyy", "tesseract-tsv", "kaldi", "trn", "ctm", "srt", "vtt"];
    for (format, name) in [Abbyy, TesseractTsv, Kaldi, Trn, Ctm, Srt, Vtt].into_iter().zip(names) {
        assert_eq!((format.name(), name.parse()), (name, Ok(format)));
        assert_eq!(format.is_transcript(), ![Abbyy, TesseractTsv].contains(&format));
    }
    assert!([Hocr, Alto, Format::Page].into_iter().all(Format::is_rewritable));
}

#[test]
fn words_have_their_places_boxes_and_confidences() {
    for (name, format) in PAGES {
        println!("{name}");
        let page = open(name).document(&DocumentOptions::new()).unwrap();
        assert_eq!((page.format, page.segments().len()), (format, 3));
        assert_eq!(page.utterances(), None);

        let word = &page.segments()[1];
        assert_eq!((word.level, word.range.clone(), word.page), (Level::Word, 4..10, 1));
        assert_eq!(word.bounding_box.unwrap().edges(), [40.0, 10.0, 100.0, 30.0]);
        assert_close(word.confidence.unwrap(), 0.5);
        assert_eq!(page.segments_in(5..12), &page.segments()[1..]);

        let source = &fs::read_to_string(format!("{STORED}/{name}")).unwrap()[word.source.clone()];
        let scan = &page.scans()[0];
        assert_eq!((scan.size, scan.origin_at_bottom), (Some((200.0, 40.0)), false));
        if format != Format::Abbyy {
            assert!(source.contains("motber") && !source.contains("turned"), "{source}");
        }
        if ![Format::Abbyy, Format::TesseractTsv].contains(&format) {
            assert_eq!(scan.image.as_deref(), Some("scan.png"));
        }
        assert_eq!(page.into_text().trim_end(), "Her motber turned");
    }
}

#[test]
fn boxes_are_measured_and_united() {
    let page = open("page.hocr").document(&DocumentOptions::new()).unwrap();
    let [first, second] = [0, 1].map(|index| page.segments()[index].bounding_box.unwrap());
    assert_eq!((second.left, second.top, second.right, second.bottom), (40.0, 10.0, 100.0, 30.0));
    assert_eq!((second.width(), second.height()), (60.0, 20.0));
    assert_eq!(first.union(second).edges(), [0.0, 10.0, 100.0, 30.0]);
}

#[test]
fn corrected_text_is_written_back() {
    for (name, format) in &PAGES[..3] {
        let file = open(name).editable(&DocumentOptions::new()).unwrap();
        let text = file.page().text();
        assert_eq!(file.rewrite(text).unwrap(), fs::read(format!("{STORED}/{name}")).unwrap());

        // The last two split a word and merge two.
        for words in ["Her mother turned", "Her mot her turned", "Hermother turned"] {
            let corrected = text.replace("Her motber turned", words);
            let page = parse(name, file.rewrite(&corrected).unwrap(), None);
            assert_eq!((page.format, page.text()), (*format, &corrected[..]));
            assert_eq!(page.segments().len(), words.split(' ').count());
            let last = page.segments().last().unwrap();
            assert_eq!(last.bounding_box.unwrap().edges(), [110.0, 10.0, 170.0, 30.0]);
        }
    }
}

#[test]
fn alto_keeps_the_earlier_reading() {
    let alto = r#"<alto><TextLine><String CONTENT="tbe" WC="0.4"/></TextLine></alto>"#;
    let file = Input::from_bytes("a.xml", alto).editable(&DocumentOptions::new()).unwrap();
    assert_close(file.page().segments()[0].confidence.unwrap(), 0.4);
    let written = String::from_utf8(file.rewrite("the").unwrap()).unwrap();
    assert!(written.contains("<ALTERNATIVE>tbe</ALTERNATIVE>"));
}

#[test]
fn transcripts_have_utterances() {
    let ctm = "u1 A 0.5 0.2 mill\nu1 A 0.1 0.2 the\nu2 A 0.0 0.4 burned\n";
    let files = [
        (parse("text", "u1 the mill\nu2 burned\n", Some(Format::Kaldi)), Format::Kaldi, 2, None),
        (parse("a.trn", "the mill (u1)\nburned (u2)\n", None), Format::Trn, 2, None),
        (parse("a.ctm", ctm, None), Format::Ctm, 3, Some("A")),
    ];
    for (page, format, line, channel) in files {
        let [first, second] = page.utterances().unwrap() else { panic!("{page:?}") };
        assert_eq!((page.format, &first.id[..], &first.text[..]), (format, "u1", "the mill"));
        assert_eq!((&second.id[..], second.line, second.channel.as_deref()), ("u2", line, channel));
        assert_eq!(page.text().trim_end(), "the mill\nburned");
    }
}

#[test]
fn subtitles_give_the_text_of_their_cues() {
    let srt = parse("a.srt", "1\n00:00:00,000 --> 00:00:01,000\nthe <i>mill</i>\n", None);
    let vtt = parse("a.vtt", "WEBVTT\n\n00:00.000 --> 00:01.000\n<v Ann>the mill\n", None);
    assert_eq!((srt.format, srt.text().trim_end()), (Format::Srt, "the mill"));
    assert_eq!((vtt.format, vtt.text().trim_end()), (Format::Vtt, "the mill"));
}

#[test]
fn a_byte_order_mark_is_not_text() {
    for (contents, has_mark) in [("\u{feff}mill", true), ("mill", false)] {
        let mut input = Input::from_bytes("a.txt", contents);
        assert_eq!(input.text().unwrap(), "mill");
        assert_eq!(input.has_byte_order_mark(), has_mark);
        assert!(input.take_notes().is_empty());
    }
}

#[test]
fn a_listing_leaves_out_metadata() {
    let folder = tempfile::tempdir().unwrap();
    let mets = r#"<?xml version="1.0"?><mets:mets xmlns:mets="http://www.loc.gov/METS/"/>"#;
    for (name, contents) in [("b.txt", "mill"), ("a.txt", "barn"), ("mets.xml", mets)] {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    let listing = noisy_io::documents_under(folder.path()).unwrap();
    assert_eq!(listing.files, ["a.txt", "b.txt"].map(|name| folder.path().join(name)));
}
