//! `noisy text`, the places of hits, and warnings about files.

use serde_json::json;

use crate::support::Sandbox;

const HOCR: &str = "<div class='ocr_page'></div><div class='ocr_page'>
    <p class='ocr_line'><span class='ocrx_word' title='bbox 1 2 3 4; x_wconf 90'>&lt;the</span>
    <span class='ocrx_word' title='bbox 5 2 7 4'>har-</span></p>
    <p class='ocr_line' title='bbox 1 6 9 8'>bonr wall</p></div>";

#[test]
fn text_prints_each_file_or_its_layout() {
    let sandbox =
        Sandbox::with_files(&[("in/a.hocr", HOCR), ("in/b.txt", "plain"), ("in/c.json", "{}")]);
    let outcome = sandbox.run("text in");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(2), "<the har-\nbonr wall\nplain\n"));
    assert!(outcome.stderr.contains("c.json: this is JSON"));
    assert_eq!(sandbox.stdout("text in/a.hocr --dehyphenate"), "<the harbonr wall\n");
    assert!(
        sandbox
            .stdout("text in/a.hocr --layout")
            .starts_with("in/a.hocr\t2\t<the\t1 2 3 4\t0.9\t0\t4\n")
    );
    let line = &sandbox.json("text in/a.hocr --layout")[2];
    assert_eq!((&line["level"], &line["box"]), (&json!("line"), &json!([1, 6, 9, 8])));
}

#[test]
fn a_hit_has_its_context_and_where_the_file_has_them_its_page_and_boxes() {
    let sandbox =
        Sandbox::with_files(&[("a.hocr", HOCR), ("b.txt", "a harbour"), ("words.txt", "wall")]);
    let hits = sandbox.json("find a.hocr b.txt --word harbour --html hits.html");
    assert_eq!(hits[0]["context"], "<the har-\nbonr wall");
    assert_eq!(
        (&hits[0]["page"], &hits[0]["boxes"]),
        (&json!(2), &json!([[5, 2, 7, 4], [1, 6, 9, 8]]))
    );
    assert_eq!((hits[1].get("page"), hits[1].get("boxes")), (None, None));
    let page = sandbox.read("hits.html");
    assert!(
        page.contains("&lt;the <mark>har-↵bonr</mark> wall") && page.contains("no image was found")
    );

    let rows = sandbox.stdout("find a.hocr --word harbour --word the --words words.txt");
    assert!(
        rows.lines().nth(1).unwrap().ends_with("\t2\t5 2 7 4; 1 6 9 8")
            && rows.lines().count() == 3
    );
    for (arguments, advice) in [
        ("find a.hocr", "--word"),
        ("find a.hocr --word=", "--word is empty"),
        ("find a.hocr --word a --html a.hocr", "overwrite an input"),
        ("find a.hocr --word a --html h --images gone", "no such folder"),
    ] {
        assert!(sandbox.run(arguments).stderr.contains(advice), "{arguments}");
    }
}

#[test]
fn ignoring_case_applies_the_costs_of_capitals_in_any_case() {
    let sandbox =
        Sandbox::with_files(&[("a.txt", "Rnoor rnoor RNOOR"), ("costs.tsv", "M\tRn\t0.25\n")]);
    let search = "find a.txt --word Moor --costs costs.tsv --max-cost 0.5";
    assert_eq!(sandbox.json(search).len(), 1);
    assert_eq!(sandbox.json(&format!("{search} -i")).len(), 3);
}

#[test]
fn warnings_of_one_kind_are_summed_up() {
    let sandbox = Sandbox::with_files(&[("t/0.txt", "a"), ("t/mets.xml", "<mets/>")]);
    for page in 0..30 {
        sandbox.write(&format!("o/{page}.txt"), b"caf\xe9 noir");
    }
    let warnings = sandbox.run("eval t o --html report.html").stderr;
    assert_eq!(warnings.matches("has no partner").count(), 6);
    assert!(warnings.contains("24 more like this: this file has no partner"));
    assert!(warnings.contains("mets.xml: this is metadata"));
    assert_eq!(sandbox.read("report.html").matches("has no partner").count(), 6);
    assert!(sandbox.run("text o").stderr.contains("25 more like this: this is not UTF-8"));
}

#[test]
fn each_way_of_reading_names_a_guessed_encoding() {
    let sandbox = Sandbox::with_files(&[("words.txt", "café"), ("pairs.tsv", "the\ttbe\n")]);
    sandbox.write("old.txt", b"caf\xe9\tcafe\n");
    sandbox.stdout("train pairs.tsv -o model");
    for arguments in [
        "distance --pairs old.txt",
        "match old.txt --dict words.txt",
        "find old.txt --word a",
        "corrupt old.txt --model model",
    ] {
        let outcome = sandbox.run(arguments);
        assert!(
            outcome.status == Some(0) && outcome.stderr.contains("read as windows-1252"),
            "{arguments}"
        );
    }
}

#[test]
fn a_picture_is_not_written_under_the_name_of_another_format() {
    let sandbox = Sandbox::with_files(&[("pairs.tsv", "the\ttbe\n")]);
    sandbox.stdout("train pairs.tsv -o model");
    let outcome = sandbox.run("inspect model --picture a.PNG");
    assert!(outcome.status == Some(2) && outcome.stderr.contains("name it a.svg"));
    assert!(!sandbox.path("a.PNG").exists());
}
