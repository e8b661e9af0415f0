//! The pages, boxes, confidences and source ranges of words, in each OCR format.

use noisy_io::{Format, Level, Page};

use crate::support::{boxes_of, page_of, page_xml, read, string};

const TSV_HEADER: &str =
    "level page_num block_num par_num line_num word_num left top width height conf text";

fn sources<'a>(page: &Page, source: &'a str) -> Vec<&'a str> {
    page.segments().iter().map(|segment| &source[segment.source.clone()]).collect()
}

fn confidences(page: &Page) -> Vec<Option<f64>> {
    page.segments().iter().map(|segment| segment.confidence).collect()
}

#[test]
fn hocr_has_words_or_else_lines() {
    let word = "<span class='ocrx_word' title='x_wconf 50; bbox 1 2 3 4'><b>&eacute;</b>t</span>";
    let source = format!(
        "\u{feff}<div class='ocr_page' title='image \"a;b.png\"; bbox 0 0 80 90'>\r\n{word}</div>\r\n\
         <div class='ocr_page'><span class='ocr_line' title='bbox 5 6 7 8'>whole line</span></div>"
    );
    let page = page_of(&source);
    assert_eq!(boxes_of(&page), ["ét 1 [1, 2, 3, 4]", "whole line 2 [5, 6, 7, 8]"]);
    assert_eq!(sources(&page, &source), [word, "whole line"]);
    assert_eq!(confidences(&page), [Some(0.5), None]);
    assert_eq!(page.segments()[1].level, Level::Line);
    let scan = &page.scans()[0];
    assert_eq!((scan.image.as_deref(), scan.size), (Some("a;b.png"), Some((80.0, 90.0))));
    assert_eq!([0..3, 3..4, 2..5].map(|range| page.segments_in(range).len()), [1, 0, 2]);
}

#[test]
fn alto_segments_follow_their_words_through_dehyphenation() {
    let strings =
        [string("har-", 0), string("bour", 0), string("wall", 50).replace("/>", " WC='0.25'/>")];
    let [a, b, c] = &strings;
    let source = format!(
        "<alto><Layout><Page><TextLine>{a}</TextLine></Page><Page><TextLine/><TextLine>{b}<SP/>{c}</TextLine></Page></Layout></alto>"
    );
    let page = read("a", &source, |options| options.dehyphenate = true).unwrap();
    assert_eq!(page.text(), "harbour wall");
    assert_eq!(
        boxes_of(&page),
        ["har 1 [0, 0, 40, 20]", "bour 2 [0, 0, 40, 20]", "wall 2 [50, 0, 90, 20]"]
    );
    assert_eq!(sources(&page, &source), strings);
    assert_eq!(confidences(&page), [None, None, Some(0.25)]);
}

#[test]
fn page_has_the_boxes_of_the_lowest_level_that_agrees_with_the_text() {
    let source = page_xml(2019, &["old", "barn", ","]);
    let words = ["old 1 [0, 0, 30, 20]", "barn 1 [40, 0, 80, 20]", ", 1 [90, 0, 100, 20]"];
    assert_eq!(boxes_of(&page_of(&source)), words);
    assert_eq!(boxes_of(&page_of(&source.replace("barn ,", "barn,"))), words);
    assert_eq!(
        boxes_of(&page_of(&source.replace("barn ,", "house"))),
        ["old house 1 [0, 0, 110, 20]"]
    );
    assert_eq!(page_of(&source).scans()[0].image.as_deref(), Some("a.png"));
}

#[test]
fn abbyy_characters_make_words_without_their_variants() {
    let character = |left: usize, text: &str| {
        let right = left + 9;
        format!(
            "<charParams l='{left}' t='1' r='{right}' b='8' charConfidence='{}'>{text}</charParams>",
            10 * left
        )
    };
    let variants = "&amp;\n <charRecVariants><charRecVariant>8</charRecVariant></charRecVariants>";
    let source = format!(
        "<document xmlns='http://www.abbyy.com/FineReader_xml/FineReader10-schema-v1.xml'><page width='9' height='9'><block><text><par>
        <line><formatting>{}</formatting><formatting>\n{}<charParams> </charParams>
        <wordRecVariants><wordRecVariant><variantText>x{}</variantText></wordRecVariant></wordRecVariants>{}</formatting></line></par></text></block></page>
        <page><line l='1' t='2' r='3' b='4'><formatting>plain </formatting><formatting>text</formatting></line></page></document>",
        character(0, "a"), character(10, "b"), character(20, "x"), character(30, variants)
    );
    let page = page_of(&source);
    assert_eq!((page.format, page.text()), (Format::Abbyy, "ab &\nplain text"));
    assert_eq!(
        boxes_of(&page),
        ["ab 1 [0, 1, 19, 8]", "& 1 [30, 1, 39, 8]", "plain text 2 [1, 2, 3, 4]"]
    );
    assert_eq!(confidences(&page), [Some(0.5), None, None]);
}

#[test]
fn tesseract_rows_make_lines_and_pages() {
    let rows = [
        TSV_HEADER,
        "1 1 0 0 0 0 0 0 90 80 -1 ",
        "5 1 1 1 1 1 1 2 3 4 50 \"Go",
        "5 1 1 1 1 2 5 2 3 4 25.0 on\"",
        "5 1 1 1 1 3 9 2 3 4 95 ",
        "5 1 1 2 1 1 1 9 3 4 -1 1,5",
        "5 2 1 2 1 1 1 9 3 4 100 end",
    ]
    .map(|row| row.replace(' ', "\t"));
    let source = rows.join("\r\n");
    let page = page_of(&source);
    assert_eq!((page.format, page.text()), (Format::TesseractTsv, "\"Go on\"\n1,5\nend"));
    assert_eq!(boxes_of(&page)[2..], ["1,5 1 [1, 9, 4, 13]", "end 2 [1, 9, 4, 13]"]);
    assert_eq!(confidences(&page), [Some(0.5), Some(0.25), None, Some(1.0)]);
    assert_eq!(sources(&page, &source), [2, 3, 5, 6].map(|row| &rows[row]));
    assert_eq!(page.scans()[0].size, Some((90.0, 80.0)));
    assert_eq!(page_of(&rows[1..].join("\n")).text(), page.text());

    assert_eq!(page_of(&source.replace("page_num", "Page Num")).text(), page.text());
    let error = read("a", &source.replace("\tconf", ""), |_| {}).unwrap_err();
    assert!(error.problem.contains("lacks the column conf"), "{error}");

    let csv = format!("{}\n5;1;1;1;1;1;1;2;3;4;9,5;\"a;\"\"\"", TSV_HEADER.replace(' ', ";"));
    assert_eq!(page_of(&csv).text(), "a;\"");
    for (bad, problem) in
        [("5\t1\t1", "this has 3"), (&rows[2].replace("50", "x"), "conf is \"x\"")]
    {
        let error = read("a", &format!("{source}\n{bad}"), |_| {}).unwrap_err();
        assert!(error.line == Some(8) && error.problem.contains(problem), "{error}");
    }
}
