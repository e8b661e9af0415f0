//! The markup that writing a correction back gives.

use noisy_io::{DocumentOptions, Editable, Input, Level};

use crate::support::{boxes_of, page_of, page_xml, read, reading, string};

fn editable(source: impl Into<Vec<u8>>) -> Editable {
    Input::from_bytes("a", source).editable(&DocumentOptions::new()).unwrap()
}

fn rewritten(source: &str, text: &str) -> String {
    String::from_utf8(editable(source).rewrite(text).unwrap()).unwrap()
}

fn hocr_word(id: &str, [left, right]: [usize; 2], text: &str) -> String {
    format!(
        "<span class='ocrx_word' id='{id}' title='bbox {left} 0 {right} 20; x_wconf 7'><em>{text}</em></span>"
    )
}

fn hocr_line(words: &[String]) -> String {
    format!("<p class='ocr_line'>\r\n {}\r\n</p>", words.join("\r\n "))
}

#[test]
fn hocr_changes_only_in_the_changed_characters() {
    let source = "<P CLASS=ocr_line>Tbe  caf&#233;\r\n <i>&quot;ol</i>cl<!-- x --> &amp c.</P>";
    assert_eq!(
        rewritten(source, "The café \"old & <c>"),
        "<P CLASS=ocr_line>The  caf&#233;\r\n <i>&quot;ol</i>d<!-- x --> &amp &lt;c&gt;</P>"
    );
}

#[test]
fn hocr_words_are_split_merged_and_deleted_with_their_boxes() {
    let words = [
        ("a", [0, 60], "ofthe"),
        ("b", [70, 90], "ba"),
        ("c", [95, 120], "rn"),
        ("d", [130, 140], "~"),
    ];
    let source = hocr_line(&words.map(|(id, edges, text)| hocr_word(id, edges, text)));
    let words = [("a", [0, 20], "of"), ("a_part2", [30, 60], "the"), ("b", [70, 120], "barn")];
    let mut expected = Vec::from(words.map(|(id, edges, text)| hocr_word(id, edges, text)));
    expected.extend([String::new(), String::new()]);
    let once = rewritten(&source, "of the barn");
    assert_eq!(once, hocr_line(&expected));
    assert!(rewritten(&once, "o f the barn").contains("id='a_part_2'"));

    let hebrew = rewritten(&hocr_line(&[hocr_word("a", [0, 50], "אבגד")]), "אב גד");
    assert_eq!(boxes_of(&page_of(&hebrew)), ["אב 1 [30, 0, 50, 20]", "גד 1 [0, 0, 20, 20]"]);
}

#[test]
fn alto_keeps_the_earlier_reading_and_its_own_use_of_spaces() {
    let line = |strings: &[&str]| format!("<alto><TextLine>{}</TextLine></alto>", strings.concat());
    let changed = |text, left, earlier| {
        string(text, left).replace("/>", &format!("><ALTERNATIVE>{earlier}</ALTERNATIVE></String>"))
    };
    let source = line(&[&string("tbe", 0), "<SP/>", &string("ba", 40), "<SP/>", &string("n", 70)]);
    assert_eq!(
        rewritten(&source, "the barn"),
        line(&[&changed("the", 0, "tbe"), "<SP/>", &changed("barn", 40, "ba n")])
    );
    let split =
        [&changed("t", 0, "tbe")[..], r#"<SP HPOS="10" VPOS="0" WIDTH="10"/>"#, &string("e", 20)]
            .concat();
    assert_eq!(rewritten(&source, "t e ba n"), source.replace(&string("tbe", 0), &split));
    assert!(rewritten(&source, "tbe <\"&'> n").contains(r#"CONTENT="&lt;&quot;&amp;'&gt;""#));
    assert!(rewritten(&source, "tbe n").contains("<ALTERNATIVE>ba</ALTERNATIVE>"));

    let without_spaces = line(&[&string("ofthe", 0), &string("barn", 60)]);
    assert!(!rewritten(&without_spaces, "of the barn").contains("<SP"));
}

#[test]
fn alto_keeps_hyphenated_words_glyphs_and_references_consistent() {
    let source = "<a:alto xmlns:a='x'><a:ReadingOrder><a:ElementRef REF='l s2'/></a:ReadingOrder><a:TextLine ID='l'>\
        <a:String ID='s1' CONTENT='i' CC='1'><a:Glyph CONTENT='i'/></a:String><a:SP/><a:String ID='s2' CONTENT='n'/><a:SP/>\
        <a:String CONTENT='thehar' SUBS_TYPE='HypPart1' SUBS_CONTENT='theharbonr'/><a:HYP CONTENT='-'/></a:TextLine>\
        <a:TextLine><a:String CONTENT='bonr,' SUBS_TYPE='HypPart2' SUBS_CONTENT='theharbonr'/></a:TextLine></a:alto>";
    let written = rewritten(source, "in the har-\nbour,");
    assert_eq!(
        read("a", &written, |options| options.dehyphenate = true).unwrap().text(),
        "in the harbour,"
    );
    assert_eq!(written.matches("SUBS_CONTENT='harbour'").count(), 2);
    assert!(written.contains("REF='l s1'") && written.contains("<a:ALTERNATIVE>i n<"), "{written}");
    assert!(written.contains("HYP") && !written.contains("Glyph") && !written.contains("CC="));
    assert!(rewritten(source, "I n thehar-\nbonr,").contains("<a:Glyph CONTENT='I'/>"));
    assert!(!rewritten(source, "i n thehar\nbonr,").contains("HYP"));
}

#[test]
fn page_levels_stay_consistent_and_keep_the_earlier_reading_as_their_version_allows() {
    let text = "of the old barn";
    for (year, earlier) in [
        (2019, r#"<TextEquiv index="2"><Unicode>ba m</Unicode>"#),
        (2013, r#"id="w3" comments="earlier reading: ba m""#),
        (2010, "<!-- earlier reading: ba m -->"),
    ] {
        let written = rewritten(&page_xml(year, &["ofthe", "olcl", "~", "ba", "m"]), text);
        for level in [Level::Region, Level::Line, Level::Word, Level::Glyph] {
            assert_eq!(
                read("a", &written, |options| options.level = Some(level)).unwrap().text(),
                text
            );
        }
        let boxes = [
            "of 1 [0, 0, 17, 20]",
            "the 1 [25, 0, 50, 20]",
            "old 1 [60, 0, 100, 20]",
            "barn 1 [130, 0, 170, 20]",
        ];
        assert_eq!(boxes_of(&page_of(&written)), boxes);
        assert!(written.contains(earlier), "{written}");
        assert_eq!(written.contains("index="), year == 2019);
    }
}

#[test]
fn a_page_level_that_disagreed_gets_only_the_changes_that_fit_it() {
    let line = format!("<TextLine>{}</TextLine>", reading("the old bam"));
    let source = format!("<PcGts><TextRegion>{line}{}</TextRegion></PcGts>", reading("th old bam"));
    let written = rewritten(&source, "the old barn");
    let lines = read("a", &written, |options| options.level = Some(Level::Line)).unwrap();
    assert_eq!(lines.text(), "the old barn");
}

#[test]
fn annotations_in_page_move_with_their_words() {
    let custom = |offset, length| {
        format!("readingOrder {{index:0;}} place {{offset:{offset}; length:{length};}}")
    };
    let line = format!("<TextLine custom='{}'>{}</TextLine>", custom(5, 4), reading("𝔞to Bemx é"));
    let written =
        rewritten(&format!("<PcGts><TextRegion>{line}</TextRegion></PcGts>"), "𝔞 go to Bernx é");
    assert!(written.contains(&custom(9, 5)), "{written}");
}

#[test]
fn the_encoding_stays() {
    let source = |declared, text| {
        format!(
            "<?xml version='1.0' encoding='{declared}'?>\r\n<html><p class='ocr_line'>{text}</p></html>"
        )
    };
    let latin1 = |text: String| Vec::from_iter(text.chars().map(|c| c as u8));
    let file = editable(latin1(source("ISO-8859-1", "été a ete")));
    assert_eq!(file.rewrite("été ’ été").unwrap(), latin1(source("ISO-8859-1", "été &#8217; été")));

    let utf16 = |text| {
        Vec::from_iter(
            format!("\u{feff}{}", source("UTF-16", text)).encode_utf16().flat_map(u16::to_be_bytes),
        )
    };
    assert_eq!(editable(utf16("𝔞 é b")).rewrite("𝔞 é ’").unwrap(), utf16("𝔞 é ’"));

    let with_mark = |text| format!("\u{feff}{}", source("UTF-8", text));
    assert_eq!(rewritten(&with_mark("a"), "é"), with_mark("é"));

    // Shift_JIS has two codes for this character, and an encoder would write the other.
    let duplicate = |text: &[u8]| {
        [b"<meta charset='shift_jis'><p class='ocr_line'>\x87\x90", text, b"</p>"].concat()
    };
    assert_eq!(editable(duplicate(b"a")).rewrite("≒b").unwrap(), duplicate(b"b"));
}

#[test]
fn text_that_a_file_cannot_hold_is_refused() {
    let alto = editable("<alto><TextLine><String CONTENT='a'/></TextLine><TextLine/></alto>");
    for (text, problem) in
        [("a", "has 1 lines, and must have 2"), ("\u{1}\n", "'\\u{1}'"), ("a\nb", "line 2")]
    {
        assert!(alto.rewrite(text).unwrap_err().problem.contains(problem), "{text}");
    }
    assert!(editable("plain").rewrite("plain").unwrap_err().problem.contains("only hOCR"));
}
