//! OCR and NLP formats.

use noisy_io::{DocumentOptions, Format, Input, Level, files_under};

use crate::support::{SAMPLES, read};

#[test]
fn alto_keeps_or_joins_its_hyphens() {
    let alto = r#"<?xml version="1.0"?><a:alto xmlns:a="x"><a:TextLine><a:String CONTENT="A&amp;B"/><a:SP/>
        <a:String CONTENT="Zuk" SUBS_TYPE="HypPart1" SUBS_CONTENT="Zucker"/><a:HYP CONTENT="&#173;"/></a:TextLine>
        <a:TextLine><a:String CONTENT="ker" SUBS_TYPE="HypPart2"/><a:SP/><a:String CONTENT="da"/></a:TextLine></a:alto>"#;
    assert_eq!(read("a", alto, |_| {}).unwrap().text(), "A&B Zuk-\nker da");
    assert_eq!(
        read("a", alto, |options| options.dehyphenate = true).unwrap().text(),
        "A&B Zucker\nda"
    );
    assert_eq!(
        read("a", "exam-\n\n ple 1-\n2", |options| options.dehyphenate = true).unwrap().text(),
        "example 1-\n2"
    );
}

#[test]
fn page_follows_its_reading_order_and_says_which_level_has_text() {
    let region = |id, text| {
        format!(
            r#"<TextRegion id="{id}"><TextLine><TextEquiv index="2"><Unicode>no</Unicode></TextEquiv><TextEquiv index="1"><Unicode>{text}</Unicode></TextEquiv></TextLine></TextRegion>"#
        )
    };
    let order = r#"<ReadingOrder><OrderedGroup><RegionRefIndexed index="10" regionRef="b"/><RegionRefIndexed index="9" regionRef="c"/></OrderedGroup></ReadingOrder>"#;
    let page = format!(
        "<PcGts><Page>{order}{}{}{}</Page></PcGts>",
        region("a", "head"),
        region("b", "x &lt; y"),
        region("c", "<![CDATA[one]]>")
    );
    let found = read("a", &page, |_| {}).unwrap();
    assert_eq!((found.text(), found.notes.len()), ("head\none\nx < y", 2));
    assert_eq!(
        read("a", &page, |options| options.like_dinglehopper = true).unwrap().text(),
        "one\nx < y"
    );
    assert!(
        read("a", &page, |options| options.level = Some(Level::Word))
            .unwrap_err()
            .problem
            .contains("`DocumentOptions::level = Line`")
    );
}

#[test]
fn nested_elements_follow_the_reading_order_of_their_table_or_block() {
    let line = |text| {
        format!(
            "<TextLine><String CONTENT='{text}'/><TextEquiv><Unicode>{text}</Unicode></TextEquiv></TextLine>"
        )
    };
    let [one, two, three] = ["one", "two", "three"].map(line);
    let order = "<ReadingOrder><UnorderedGroup><RegionRef regionRef='a'/><RegionRef regionRef='t'/><RegionRef regionRef='b'/></UnorderedGroup></ReadingOrder>";
    let page = format!(
        "<PcGts>{order}<TextRegion id='a'>{one}</TextRegion><TextRegion id='b'>{three}</TextRegion><TableRegion id='t'><TableCell>{two}</TableCell></TableRegion></PcGts>"
    );
    let alto = format!(
        "<alto><ReadingOrder><ElementRef REF='b a'/></ReadingOrder><TextBlock ID='a'>{three}</TextBlock><TextBlock ID='b'>{one}{two}</TextBlock></alto>"
    );
    assert_eq!(
        [page, alto].map(|xml| read("a", &xml, |_| {}).unwrap().text().to_owned()),
        ["one\ntwo\nthree"; 2]
    );
}

#[test]
fn hocr_may_be_xhtml_or_malformed_html() {
    let hocr = "<!DOCTYPE html><HTML><head><title/></head><body>Viewer<div class=ocr_page><p><span class='x ocr_line'>
        <span class=ocrx_word><span class=ocrx_cinfo>a</span>\n <span class=ocrx_cinfo>&eacute;</span></span><span class=ocrx_word><b>b</b><del>d</del></span></span>
        <span class=ocr_header>c &amp d<br>e</div></i>";
    assert_eq!(read("a", hocr, |_| {}).unwrap().text(), "aé b\nc & d\ne");
}

#[test]
fn conllu_and_tagged_text_keep_their_own_tokens() {
    let rows = ["1-2 du _ _ _", "1 de _ ADP P", "2 le _ DET D", "2.1 x _ X X", "3 vin _ NOUN N"];
    let conllu = rows.map(|row| row.replace(' ', "\t") + "\t_\t_\t_\t_\t_\n").concat();
    let document =
        read("a", &format!("# text = du vin\n{conllu}\n{conllu}"), |_| {}).unwrap().into_document();
    assert_eq!((document.text(), document.sentences()), ("du vin\ndu vin", &[0..3, 3..6][..]));
    assert_eq!(
        (document.tokens()[1].range.clone(), document.tokens()[1].tag.as_deref()),
        (0..2, Some("DET"))
    );
    assert_eq!(read("a", &conllu.repeat(2), |_| {}).unwrap_err().line, Some(6));

    let tagged = |text| read("a", text, |options| options.format = Some(Format::Tagged));
    assert_eq!(tagged("a_b_NN __SYM").unwrap().text(), "a_b _");
    assert_eq!(tagged("a_NN\nb").unwrap_err().line, Some(2));
}

#[test]
fn malformed_and_unsupported_xml_is_refused() {
    let external_entity = "<!DOCTYPE alto [<!ENTITY x SYSTEM \"secret.txt\">]>\n<alto><TextLine>";
    for (text, expected) in [
        (
            format!("{external_entity}<String CONTENT=\"&x;\"/></TextLine></alto>"),
            "a.xml:2: bad XML",
        ),
        (format!("{external_entity}&x;</TextLine></alto>"), "no other is loaded"),
        ("<alto>\n<TextLine>".into(), "a.xml:2: bad XML"),
        ("<alto>".repeat(100_000), "nested"),
        ("<TEI></TEI>".into(), "<TEI>, which is not supported"),
        ("<html><p>text".into(), "no hOCR element"),
    ] {
        let error = read("a.xml", &text, |_| {}).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    assert_eq!(read("a.txt", "<he said", |_| {}).unwrap().format, Format::Text);
}

#[test]
#[ignore = "reads ../shared/data"]
fn sample_files_of_other_tools_are_read() {
    let open = |path: &std::path::Path| Input::open(path)?.document(&DocumentOptions::new());
    let refused: Vec<String> = files_under(SAMPLES)
        .unwrap()
        .iter()
        .filter_map(|path| Some(open(path).err()?.problem))
        .collect();
    assert!(refused.is_empty(), "{refused:?}");

    let page = |name: &str| open(format!("{SAMPLES}/{name}").as_ref()).unwrap();
    let digits =
        ["order-0001", "region", "unordered", "order-0002", "no-reading-order"].map(|name| {
            page(&format!("dinglehopper/table-order/table-{name}.xml")).text().replace('\n', "")
        });
    assert_eq!(digits, ["123456789", "123456789", "123456789", "147258369", "567891234"]);
    assert_eq!(page("hocr-tools/tess.hocr").text().lines().count(), 37);
    assert_eq!(
        page("ud-english-pud/en_pud-ud-test.conllu").into_document().sentences().len(),
        1000
    );
}
