//! Fuzz targets for the parsers and writers. Each passes arbitrary bytes to one parser, and then uses the result if the
//! parser accepts them. Errors are ignored: only a panic or a hang is a failure.

#![no_main]

use std::sync::LazyLock;

use constrained_gt::CountSet;
use edit_core::Keep;
use noisy_io::{DocumentOptions, Format, Input, Layout, Level, Page};
use noisy_kit::{
    AnyModel, EditConstraints, FinderOptions, MetricOptions, Pairing, PairingOptions, Source,
};

/// Computes a distance, an alignment, a dictionary search and a text search with `options`.
fn use_metric(options: &MetricOptions) {
    if let Ok(metric) = options.clone().build() {
        _ = metric.distance("corné", "com", f64::INFINITY);
        _ = metric.align("hello", "he11o");
        _ = metric
            .dictionary(&["corn", "", "old"], None)
            .map(|dictionary| dictionary.search(&["com"], Keep::all()));
    }
    _ = FinderOptions::default()
        .build(options, &["corn"])
        .map(|finder| finder.find("a com é").len());
}

/// Fuzzes the model readers, and checks that an accepted model survives a round trip through JSON.
fn model(bytes: &[u8]) {
    if let Ok(model) = AnyModel::from_bytes(bytes)
        && !matches!(model, AnyModel::Corrector(_))
    {
        assert_eq!(AnyModel::from_bytes(model.to_json().unwrap().as_bytes()).unwrap(), model);
        noisy_report::confusion_matrix_svg("", &model.errors(100)).unwrap();
        use_metric(&MetricOptions { model: Some(model.into()), ..MetricOptions::default() });
    }
}

/// Returns a model file with the length and the checksums of its header corrected. Random bytes would otherwise
/// never reach the decoder of the body.
fn with_valid_header(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    if let Some((header, body)) = bytes.split_at_mut_checked(52) {
        header[36..44].copy_from_slice(&(body.len() as u64).to_le_bytes());
        header[44..48].copy_from_slice(&crc32fast::hash(body).to_le_bytes());
        let checksum = crc32fast::hash(&header[..48]);
        header[48..].copy_from_slice(&checksum.to_le_bytes());
    }
    bytes
}

/// Fuzzes the binary model file.
fn model_file(bytes: &[u8]) {
    _ = AnyModel::from_bytes(bytes);
    model(&with_valid_header(bytes));
}

/// Fuzzes the file of a corrector. One that is accepted must keep a text's lines, and give finite figures.
fn corrector(bytes: &[u8]) {
    let Ok(AnyModel::Corrector(corrector)) = AnyModel::from_bytes(&with_valid_header(bytes)) else {
        return;
    };
    let text = "Her motber tumed to “the” café,\n fromthe nor-\ntbern barn in 1848";
    assert_eq!(corrector.correct(text).matches('\n').count(), 2);
    assert!(corrector.changes(text).iter().all(|change| change.confidence <= 1.0));
    assert!(corrector.quality(text).errors.is_finite());
}

/// Fuzzes the parser of allowed edit counts. The input holds up to four sets, separated by `|`.
fn constraints(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let mut sets = text.split('|').map(|counts| counts.parse::<CountSet>().ok());
    let [insertions, deletions, substitutions, transpositions] = [(); 4].map(|()| sets.next()?);
    if let Some(set) = &insertions {
        assert_eq!(set.to_string().parse::<CountSet>().as_ref(), Ok(set));
    }
    let constraints = EditConstraints {
        insertions,
        deletions,
        substitutions,
        transpositions,
        ..EditConstraints::default()
    };
    use_metric(&MetricOptions { constraints, ..MetricOptions::default() });
}

/// Fuzzes the reader of cost files.
fn costs(bytes: &[u8]) {
    if let Ok(table) = Input::from_bytes("-", bytes).costs() {
        let costs = table.rows.into_iter().map(|row| (row.from, row.to, row.cost)).collect();
        use_metric(&MetricOptions { costs: Some(costs), ..MetricOptions::default() });
    }
}

/// Fuzzes the readers of pairs, lists and lines. The options are derived from the input's length and not from
/// a prefix, so that an ordinary file can serve as a seed without being changed.
fn pairs(bytes: &[u8]) {
    let choice = bytes.len();
    let mut layout = Layout::new();
    layout.header = [None, Some(true), Some(false)][choice % 3];
    layout.truth = ["", "", "2", "truth", "9"][choice % 5].parse().ok().filter(|_| choice % 5 > 1);
    layout.weight = "3".parse().ok().filter(|_| choice.is_multiple_of(7));
    let input = || Input::from_bytes(["-", "a.csv", "a.tsv", "a.jsonl"][choice % 4], bytes);
    _ = input().pairs(&layout);
    _ = input().labeled_pairs(&layout, layout.weight.as_ref());
    _ = input().keyed_table(&layout, layout.truth.as_slice());
    _ = input().encoding("auto".parse().unwrap()).list(&layout);
    let mut input = input();
    while let Ok(Some(_)) = input.lines() {}
}

/// Fuzzes the document readers, and evaluates a short document that they accept. As in [`pairs`], the options
/// are derived from the input's length.
fn documents(bytes: &[u8]) {
    let choice = bytes.len();
    let mut options = DocumentOptions::new();
    options.format = [None, None, None, Some(Format::Tagged), Some(Format::Hocr)][choice % 5];
    options.level = [None, Some(Level::Line), Some(Level::Glyph)][choice % 3];
    options.dehyphenate = choice.is_multiple_of(2);
    options.like_dinglehopper = choice.is_multiple_of(7);
    let Ok(page) = Input::from_bytes("-", bytes).document(&options) else { return };
    check_layout(&page);
    if page.text().len() < 300 {
        let other = hier_align::Document::from_text("A harbour. It begins, its day");
        let found = hier_align::Evaluator::new().evaluate_documents(other, page.into_document());
        let found = found.unwrap();
        _ = (
            noisy_report::side_by_side_sections(&found),
            found.confusions(),
            found.comparison.pairs(),
        );
    }
}

/// Fuzzes the reader of one format, and checks the layout that it gives.
fn reader(bytes: &[u8], format: Format) {
    let mut options = DocumentOptions::new();
    options.format = Some(format);
    options.dehyphenate = bytes.len().is_multiple_of(2);
    if let Ok(page) = Input::from_bytes("-", bytes).document(&options) {
        check_layout(&page);
    }
}

/// Fuzzes the readers of transcripts and subtitles, and pairs what they accept with itself.
fn transcripts(bytes: &[u8]) {
    let mut options = DocumentOptions::new();
    let named = [Format::Kaldi, Format::Trn, Format::Ctm, Format::Srt, Format::Vtt].map(Some);
    for format in named.into_iter().chain([None]) {
        options.format = format;
        if let Ok(page) = Input::from_bytes("text", bytes).document(&options) {
            let source =
                Source { name: "text".into(), page, format_was_detected: format.is_none() };
            _ = Pairing::new("", [source.clone(), source], PairingOptions::default());
        }
    }
}

/// Checks that the segments are in order, and that each is a part of the text and of one page.
fn check_layout(page: &Page) {
    assert!(page.segments().is_sorted_by(|a, b| a.range.end <= b.range.start));
    for segment in page.segments() {
        assert!(!page.text()[segment.range.clone()].is_empty());
        assert!((1..=page.scans().len()).contains(&segment.page));
    }
}

/// Fuzzes the writer of one format. With no change, the bytes must stay the same. The changes are derived from
/// the input's checksum. The writer itself checks that its result reads back, and may refuse malformed markup.
fn writer(bytes: &[u8], format: Format) {
    let mut options = DocumentOptions::new();
    options.format = Some(format);
    options.level = [None, None, Some(Level::Line), Some(Level::Glyph)][bytes.len() % 4];
    let Ok(file) = Input::from_bytes("-", bytes).editable(&options) else { return };
    check_layout(file.page());
    let text = file.page().text();
    assert!(file.rewrite(text).unwrap() == bytes || bytes.starts_with(b"\x1f\x8b"));
    let mut state = crc32fast::hash(bytes);
    let mut changed = String::new();
    for c in text.chars() {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        match ["", " ", "é", "rn", "<&\"'", "-"].get(state as usize >> 27) {
            Some(replacement) if c != '\n' => changed += replacement,
            _ => changed.push(c),
        }
    }
    _ = file.rewrite(&changed);
}

/// The target that the environment variable `TARGET` names.
static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("TARGET").as_deref() {
    Ok("model-file") => model_file,
    Ok("corrector") => corrector,
    Ok("model-json") => model,
    Ok("constraints") => constraints,
    Ok("costs") => costs,
    Ok("pairs") => pairs,
    Ok("documents") => documents,
    Ok("transcripts") => transcripts,
    Ok("abbyy") => |bytes| reader(bytes, Format::Abbyy),
    Ok("tesseract-tsv") => |bytes| reader(bytes, Format::TesseractTsv),
    Ok("write-hocr") => |bytes| writer(bytes, Format::Hocr),
    Ok("write-alto") => |bytes| writer(bytes, Format::Alto),
    Ok("write-page") => |bytes| writer(bytes, Format::Page),
    other => panic!("{other:?} is not a target: see fuzz/run"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
