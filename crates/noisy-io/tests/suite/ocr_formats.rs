//! The text of OCR files: spaces, hyphens, reading order, and what is refused.

use noisy_io::Format;

use crate::support::{SAMPLES, page_of, read, reading, string, text_of};

fn alto_line(strings: &[&str]) -> String {
    format!("<alto><TextLine>{}</TextLine></alto>", strings.concat())
}

/// Returns a block of one word, which is also its ID.
fn block(id: &str, next: &str) -> String {
    format!(
        "<TextBlock ID='{id}' IDNEXT='{next}'><TextLine><String CONTENT='{id}'/></TextLine></TextBlock>"
    )
}

#[test]
fn alto_strings_with_no_space_between_them_are_one_word_unless_their_boxes_disagree() {
    let joined = |second: &str, left| {
        text_of(&alto_line(&[
            &string("a", 0),
            "<SP/>",
            &string("well", 100),
            &string(second, left),
        ]))
    };
    assert_eq!(joined("come", 141), "a wellcome");
    assert_eq!(joined(",", 150), "a well,");
    assert_eq!(joined("done", 150), "a well done");
    assert_eq!(joined("(done)", 300), "a well (done)");
    assert_eq!(joined("we11", 100), "a well we11");
    assert_eq!(
        text_of(&alto_line(&["<SP/>", &string("well,", 0), &string("sir", 50)])),
        "well, sir"
    );

    assert_eq!(text_of(&alto_line(&[&string("no", 0), &string("SP", 20)])), "no SP");
    let file = alto_line(&[&string("a", 0), "<SP/>", &string("b", 20), &string(",", 30)]);
    assert_eq!(
        read("a", &file, |options| options.like_dinglehopper = true).unwrap().text(),
        "a b ,"
    );
}

#[test]
fn alto_follows_idnext_through_circles_and_dangling_links() {
    let page =
        |blocks: &[String]| page_of(&format!("<alto><Page>{}</Page></alto>", blocks.concat()));
    let picture = "<Illustration ID='i' IDNEXT='b'/>".into();
    let linked = page(&[block("c", ""), block("a", "i"), picture, block("b", "c"), block("z", "")]);
    assert_eq!((linked.text(), linked.notes.len()), ("a\nb\nc\nz", 0));

    let circle = page(&[block("a", "b"), block("c", "a"), block("b", "c"), block("z", "gone")]);
    assert_eq!(circle.text(), "a\nb\nc\nz");
    assert!(circle.notes[0].contains("circle") && circle.notes[1].contains("\"gone\""));

    let composed = format!(
        "<ComposedBlock ID='x' IDNEXT='c'>{}{}</ComposedBlock>",
        block("a", "b"),
        block("b", "")
    );
    assert_eq!(page(&[block("c", ""), composed]).text(), "a\nb\nc");
}

#[test]
fn alto_margins_are_read_around_the_body() {
    let parts = ["TopMargin", "LeftMargin", "RightMargin", "BottomMargin", "PrintSpace"]
        .map(|name| format!("<{name}>{}</{name}>", block(&name[..1], "")));
    assert_eq!(text_of(&format!("<alto><Page>{}</Page></alto>", parts.concat())), "T\nL\nP\nR\nB");
}

#[test]
fn a_hyphenated_alto_word_is_read_once_with_its_punctuation() {
    let joined = |between: &str, second: &str, after: &str| {
        let file = format!(
            "<alto><TextLine><String CONTENT='(har' SUBS_TYPE='HypPart1' SUBS_CONTENT='harbour'/><HYP/></TextLine>{between}
            <TextLine><String CONTENT='{second}' SUBS_TYPE='HypPart2' SUBS_CONTENT='harbour'/>{after}<SP/><String CONTENT='wall'/></TextLine></alto>"
        );
        read("a", &file, |options| options.dehyphenate = true).unwrap().text().to_owned()
    };
    assert_eq!(joined("", "bour),", ""), "(harbour),\nwall");
    assert_eq!(joined("", "bour", "<String CONTENT=')'/>"), "(harbour)\nwall");
    assert_eq!(
        joined("<TextLine><String CONTENT='7'/></TextLine>", "bour", ""),
        "(harbour\n7\nwall"
    );
}

#[test]
fn hocr_has_no_rejected_choices_and_prints_its_soft_hyphens() {
    let choices = "<span class='ocrx_word'>on\n <span class='ocrx_cinfo' id='lstm_choices_1'>
        <span class='ocrx_cinfo' id='choice_1'>o</span><span class='ocrx_cinfo' id='choice_2'>0</span></span></span>
        <span class='ocrx_word'>it <span class='ocr_symbol'><span class='ocrx_cinfo' id='timestep1'>l</span></span></span>";
    assert_eq!(text_of(&format!("<p class='ocr_line'>{choices}</p>")), "on it");

    let broken = "<p class=ocr_line><span class=ocrx_word>har</span>&shy;<br><span class=ocrx_word>bour</span>, a</p>";
    assert_eq!(text_of(broken), "har-\nbour, a");
    assert_eq!(
        read("a", broken, |options| options.dehyphenate = true).unwrap().text(),
        "harbour, a"
    );
}

#[test]
fn hocr_that_is_cut_anywhere_in_its_page_gives_a_warning() {
    let whole = "<html><div class='ocr_page'><p><span class='ocr_line'>one two</span></div>";
    assert!(page_of(whole).notes.is_empty());
    for end in whole.find("<p>").unwrap()..whole.len() {
        assert!(page_of(&whole[..end]).notes[0].contains("truncated"), "{}", &whole[..end]);
    }
}

#[test]
fn page_is_ordered_by_groups_custom_indices_and_table_cells() {
    let region = |attributes: &str, content: &str| {
        format!("<TextRegion {attributes}>{content}</TextRegion>")
    };
    let page = |content: String| page_of(&format!("<PcGts><Page>{content}</Page></PcGts>"));

    let order = "<ReadingOrder><OrderedGroup><RegionRefIndexed index='2' regionRef='gone'/><RegionRefIndexed index='1' regionRef='z'/>
        <OrderedGroupIndexed index='0' regionRef='outer'><RegionRefIndexed index='0' regionRef='inner'/></OrderedGroupIndexed></OrderedGroup></ReadingOrder>";
    let outer = region("id='outer'", &(region("id='inner'", &reading("one")) + &reading("one")));
    let grouped = page(format!("{order}{}{outer}", region("id='z'", &reading("two"))));
    assert_eq!((grouped.text(), grouped.notes.len()), ("one\ntwo", 1));
    assert!(grouped.notes[0].contains("\"gone\""));

    let lines = [10, 9].map(|index| {
        let custom = format!("structure {{type:a;}} readingOrder {{index:{index};}}");
        format!("<TextLine custom='{custom}'>{}</TextLine>", reading(&index.to_string()))
    });
    assert_eq!(page(region("", &lines.concat())).text(), "9\n10");

    let cells = [(1, 0, "c"), (0, 1, "b"), (0, 0, "a")];
    let by_role = cells.map(|(row, column, text)| {
        region(
            "",
            &format!(
                "<Roles><TableCellRole rowIndex='{row}' columnIndex='{column}'/></Roles>{}",
                reading(text)
            ),
        )
    });
    let by_attribute = cells.map(|(row, column, text)| {
        format!("<TableCell row='{row}' col='{column}'>{}</TableCell>", reading(text))
    });
    for cells in [by_role, by_attribute] {
        assert_eq!(
            page(format!("<TableRegion><Coords/>{}</TableRegion>", cells.concat())).text(),
            "a\nb\nc"
        );
    }
}

#[test]
fn a_page_region_that_disagrees_with_its_lines_gives_a_warning() {
    let notes = |own| {
        let lines = ["a b", "c"].map(|text| format!("<TextLine>{}</TextLine>", reading(text)));
        page_of(&format!(
            "<PcGts><TextRegion>{}{}</TextRegion></PcGts>",
            lines.concat(),
            reading(own)
        ))
        .notes
    };
    assert!(notes("a b c").is_empty());
    assert!(notes("a h\nc")[0].contains("`DocumentOptions::level = Line`"));
}

#[test]
fn conllu_keeps_no_space_between_sentences_of_one_paragraph() {
    let sentence = "1\t好\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n\n";
    assert_eq!(text_of(&format!("{sentence}{sentence}# newpar\n{sentence}")), "好好\n好");
}

#[test]
fn structured_files_are_named_and_refused_unless_they_are_to_be_read_as_text() {
    let long = format!("[{}", "\"word\", ".repeat(1000));
    for (source, name) in [
        ("{\"text\": \"a\"}\n{\"text\": \"b\"}\n", "JSON"),
        (" [{\"text\": \"cut", "JSON"),
        (&long, "JSON"),
        ("{\\rtf1 a}", "RTF"),
        ("<TEI><text>a</text></TEI>", "TEI"),
        ("<w:document xmlns:w='x'>a", "<document>"),
        ("<book><p>a</p></book>\n", "<book>"),
    ] {
        let problem = read("a.txt", source, |_| {}).unwrap_err().problem;
        assert!(
            problem.contains(name) && problem.contains("`DocumentOptions::format = Text`"),
            "{problem}"
        );
        let as_text = read("a.txt", source, |options| options.format = Some(Format::Text));
        assert_eq!(as_text.unwrap().text(), source);
    }
    for text in [
        "[1] A note",
        "[\"Come,\" he said]",
        "{sic} \"a\"",
        "<s> a </s>\n<s> b </s>",
        "<unk> a",
        "[12]",
    ] {
        assert_eq!(page_of(text).format, Format::Text, "{text}");
    }
}

#[test]
#[ignore = "reads ../shared/data"]
fn real_alto_files_have_their_words_whole() {
    for (name, expected) in [
        ("alto_concat_421/007.xml", &["Daten.", "worden,"][..]),
        ("alto_semantics.xml", &["Mubarak-Regimes"]),
        ("alto_hyphen.xml", &["Cameren, ex-secretary"]),
    ] {
        let text = text_of(
            &std::fs::read_to_string(format!("{SAMPLES}/solr-ocrhighlighting/{name}")).unwrap(),
        );
        assert!(expected.iter().all(|words| text.contains(words)), "{name}");
    }
}
