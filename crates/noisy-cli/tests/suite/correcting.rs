//! `noisy train --kind corrector` and `noisy correct`.

use std::fs;
use std::sync::LazyLock;

use crate::support::{ROOT, Sandbox};

const OBSERVED: &str = "  She wrote that the ice had\r\n\r\nmoved with tts own weight in 1848";
const CORRECTED: &str = "  She wrote that the ice had\r\n\r\nmoved with its own weight in 1848";

/// The pairs of the tutorial, and the corrector that is trained on them.
static TRAINED: LazyLock<(String, Vec<u8>)> = LazyLock::new(|| {
    let sandbox = Sandbox::with_files(&[]);
    let mut command = sandbox.command("pairs");
    let pairs =
        command.args(["truth", "alto"].map(|side| format!("{ROOT}/examples/{side}"))).output();
    sandbox.write("pairs.tsv", pairs.unwrap().stdout);
    let summary = &sandbox.json("train pairs.tsv --kind corrector -o model")[0];
    assert_eq!(summary["kind"], "corrector");
    assert!(
        summary["held_out"]["errors_after"].as_u64()
            < summary["held_out"]["errors_before"].as_u64()
    );
    (sandbox.read("pairs.tsv"), fs::read(sandbox.path("model")).unwrap())
});

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_files(&[
        ("in/a.txt", OBSERVED),
        ("in/sub/b.txt", ""),
        ("pairs.tsv", &TRAINED.0),
    ]);
    sandbox.write("model", &TRAINED.1);
    sandbox
}

#[test]
fn text_is_printed_with_its_layout_and_changes_are_listed() {
    let sandbox = sandbox();
    assert_eq!(sandbox.stdout("correct in/a.txt --model model"), CORRECTED);
    assert_eq!(sandbox.stdout("correct in in/a.txt --model model").lines().count(), 6);
    let changes = sandbox.json("correct in --model model");
    let start = OBSERVED.find("tts").unwrap();
    for (field, expected) in serde_json::json!({ "line": 3, "start": start, "end": start + 3, "observed": "tts", "corrected": "its" }).as_object().unwrap() {
        assert_eq!(&changes[0][field], expected);
    }
    assert!(changes[0]["confidence"].is_f64() && changes[0]["alternatives"].is_array());
    assert!(
        sandbox
            .stdout("correct in/a.txt --model model --changes")
            .starts_with("in/a.txt\t3\ttts\tits\t")
    );
}

#[test]
fn a_threshold_of_1_or_a_protected_word_leaves_every_byte() {
    let sandbox = sandbox();
    let text = format!("\u{feff}{OBSERVED}");
    sandbox.write("marked.txt", &text);
    sandbox.write("keep.txt", "TTS\n");
    assert_eq!(sandbox.stdout("correct marked.txt --model model --min-confidence 1"), text);
    sandbox.stdout("correct marked.txt --model model --keep keep.txt -o out.txt");
    assert_eq!(sandbox.read("out.txt"), text);
}

#[test]
fn a_folder_is_mirrored_and_a_bad_file_gets_no_output() {
    let sandbox = sandbox();
    sandbox.write("in/<b>.bad", [" ".repeat(700_000).as_bytes(), b"\x81\n"].concat());
    sandbox.write(
        "in/<b>.xml",
        r#"<alto><TextLine><String CONTENT="the ice had moved"/></TextLine></alto>"#,
    );
    let outcome = sandbox.run("correct in --model model -o out/new --html changes.html");
    assert_eq!(outcome.status, Some(2));
    assert!(outcome.stderr.contains("<b>.bad:1"), "{}", outcome.stderr);
    assert_eq!(sandbox.read("out/new/a.txt"), CORRECTED);
    assert_eq!(sandbox.read("out/new/sub/b.txt"), "");
    assert_eq!(sandbox.read("out/new/<b>.xml"), sandbox.read("in/<b>.xml"));
    assert_eq!(fs::read_dir(sandbox.path("out/new")).unwrap().count(), 3);
    let page = sandbox.read("changes.html");
    assert!(page.contains("<del>tts</del> <ins>its</ins>"));
    assert!(page.contains("&lt;b&gt;.bad") && !page.contains("<b>."));
}

#[test]
fn markup_is_written_back_where_its_format_and_the_name_of_the_output_allow() {
    let sandbox = sandbox();
    let line = "the ice had moved with tts own weight";
    let hocr = format!("<p class='ocr_line' title='bbox 1 2 3 4'>{line}</p>\r\n");
    let corrected = line.replace("tts", "its") + "\n";
    sandbox.write("ocr/a.hocr", &hocr);
    let abbyy = format!("<page><line><formatting>{line}</formatting></line></page>");
    sandbox.write("ocr/b.xml", format!("<document producer='FineReader'>{abbyy}</document>"));
    let outcome = sandbox.run("correct ocr --model model -o out");
    assert!(
        outcome.stderr.contains("b.xml was written, without their markup"),
        "{}",
        outcome.stderr
    );
    assert_eq!(sandbox.read("out/a.hocr"), hocr.replace("tts", "its"));
    assert_eq!(sandbox.read("out/b.txt"), corrected);

    sandbox.stdout("correct ocr/a.hocr --model model -o a.txt");
    assert_eq!(sandbox.read("a.txt"), corrected);
    sandbox.stdout("correct ocr/a.hocr --model model -o a.hocr.gz");
    assert!(fs::read(sandbox.path("a.hocr.gz")).unwrap().starts_with(b"\x1f\x8b"));
    assert_eq!(sandbox.json("text a.hocr.gz")[0]["format"], "hocr");
    assert_eq!(sandbox.stdout("text a.hocr.gz"), corrected);
}

#[test]
fn no_input_is_replaced_and_mistakes_get_advice() {
    let sandbox = sandbox();
    sandbox.write("other/a.txt", "text");
    sandbox.write("few.tsv", "the\ttbe\n");
    sandbox.stdout("train few.tsv -o errors.model");
    for (arguments, advice) in [
        ("correct in/a.txt --model model -o in/a.txt", "overwrite an input"),
        ("correct in/a.txt --model model -o in", "overwrite an input"),
        ("correct in/a.txt --model model -o model", "overwrite an input"),
        ("correct in --model model -o in/../in/out", "outside in"),
        ("correct in --model model --html in/a.txt", "overwrite an input"),
        ("correct in/a.txt --model model -o out --html out", "written there too"),
        ("correct in/a.txt other/a.txt --model model -o out", "would both be written"),
        ("correct in --model errors.model", "kind corrector"),
        ("correct in --model model --min-confidence 90", "from 0 to 1"),
        ("train few.tsv --kind corrector -o new", "Give more pairs"),
        ("train pairs.tsv --kind dvhmm --text in -o new", "only a corrector"),
        ("train pairs.tsv --text in --unit word -o new", "leave out --unit"),
        ("train pairs.tsv --text missing -o new", "missing"),
        ("train pairs.tsv --text in -o in/a.txt", "overwrite an input"),
    ] {
        let outcome = sandbox.run(arguments);
        assert_eq!(outcome.status, Some(2), "{arguments}");
        assert!(outcome.stderr.contains(advice), "{arguments}: {}", outcome.stderr);
    }
    assert_eq!(sandbox.read("in/a.txt"), OBSERVED);
    assert!(!sandbox.path("new").exists() && !sandbox.path("out").exists());
}

#[test]
fn the_other_commands_use_a_correctors_channel() {
    let sandbox = sandbox();
    sandbox.write("words.txt", "its\nown\n");
    sandbox.write("query.txt", "tts\n");
    sandbox.write("channel.json", sandbox.stdout("inspect model --json"));
    for command in [
        "find in --words words.txt --model",
        "match query.txt --dict words.txt --model",
        "distance its tts --model",
        "corrupt in/a.txt --model",
        "inspect",
    ] {
        let output = sandbox.stdout(&format!("{command} model"));
        assert!(!output.is_empty());
        assert_eq!(output, sandbox.stdout(&format!("{command} channel.json")), "{command}");
    }
}

#[test]
fn swapped_sides_and_replaced_files_are_pointed_out() {
    let sandbox = Sandbox::with_files(&[]);
    let examples = format!("{}/examples", crate::support::ROOT);
    for file in noisy_io::files_under(&examples).unwrap() {
        let name = file.strip_prefix(&examples).unwrap().to_str().unwrap();
        sandbox.write(name, std::fs::read(&file).unwrap());
    }
    for (sides, is_swapped) in [("alto truth", true), ("truth alto", false)] {
        let outcome = sandbox.run(&format!("train {sides} --text clean.txt -o model"));
        assert_eq!(outcome.stderr.contains("swapped"), is_swapped, "{}", outcome.stderr);
    }
    let command = "correct archive --model model -o new --html new/changes.html";
    assert!(sandbox.run(command).stderr.ends_with("wrote new\n"));
    assert!(sandbox.run(command).stderr.ends_with("replacing 2 existing files\n"));
}
