//! `noisy train --noisy` and `noisy quality`.

use std::fs;
use std::sync::LazyLock;

use crate::support::{ROOT, Sandbox};

const GOOD: &str = "She wrote that the ice had moved with its own weight.\n";
const JUNK: &str = "x;l ~~ r1t ,,. iIl|l wq# ee 3a/\n";

/// Returns a sandbox with the truth of the first pages of the tutorial in `clean`, and the OCR of the others
/// in `ocr`.
fn archive() -> Sandbox {
    let sandbox = Sandbox::with_files(&[]);
    for (source, target) in [("truth", "clean"), ("alto", "ocr")] {
        let mut files = Vec::from_iter(
            fs::read_dir(format!("{ROOT}/examples/{source}"))
                .unwrap()
                .map(|entry| entry.unwrap().path()),
        );
        files.sort();
        let (first, others) = files.split_at(files.len() / 2);
        for file in if target == "clean" { first } else { others } {
            sandbox.write(
                &format!("{target}/{}", file.file_name().unwrap().display()),
                fs::read(file).unwrap(),
            );
        }
    }
    sandbox
}

static MODEL: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let sandbox = archive();
    let summary = &sandbox.json("train --noisy ocr --text clean -o model")[0];
    assert_eq!((&summary["kind"], &summary["pairs"]), (&"corrector".into(), &0.into()));
    assert!(summary["held_out"].is_null() && summary["noisy"]["characters"].as_u64() > Some(1000));
    fs::read(sandbox.path("model")).unwrap()
});

#[test]
fn files_and_lines_are_rated_and_an_empty_file_is_named() {
    let mixed = format!("{GOOD}\n{JUNK}");
    let sandbox =
        Sandbox::with_files(&[("in/a.txt", GOOD), ("in/b.txt", " \n"), ("in/c.txt", &mixed)]);
    sandbox.write("model", &*MODEL);
    let files = sandbox.json("quality in --model model");
    assert_eq!((&files[0]["file"], &files[0]["characters"]), (&"in/a.txt".into(), &53.into()));
    assert!(files[0]["cer"].as_f64() < files[2]["cer"].as_f64());
    assert!(files[1]["cer"].is_null() && files[1]["characters"] == 0);
    assert!(sandbox.stdout("quality in --model model").contains("in/b.txt\t0\t\tempty\n"));

    let lines = sandbox.json("quality in/c.txt --model model --lines");
    assert_eq!(Vec::from_iter(lines.iter().map(|line| &line["line"])), [1, 3]);
    assert!(lines[1]["text"] == JUNK.trim() && lines[1]["cer"].as_f64() > Some(0.3));
}

#[test]
fn a_bad_file_is_reported_and_the_others_are_rated() {
    let sandbox = Sandbox::with_files(&[("a.txt", GOOD)]);
    sandbox.write("model", &*MODEL);
    let outcome = sandbox.run("quality missing.txt a.txt --model model");
    assert_eq!(outcome.status, Some(2));
    assert!(outcome.stderr.contains("missing.txt") && outcome.stdout.starts_with("a.txt\t53\t"));
}

#[test]
fn another_language_gets_a_warning_and_a_model_that_changes_nothing() {
    let sandbox = archive();
    let german =
        "Im Nu war die Menge wieder auf den Beinen, nnd niemand wollte nach Hause gehen.\n";
    sandbox.write("german.txt", german);
    let outcome = sandbox.run("train --noisy german.txt --text clean -o model");
    assert!(outcome.stderr.contains("another language"), "{}", outcome.stderr);
    assert_eq!(sandbox.stdout("correct german.txt --model model"), german);
}

#[test]
fn mistakes_get_advice() {
    let sandbox = archive();
    sandbox.write("blank.txt", "\n");
    for (arguments, advice) in [
        ("train -o new", "<PAIRS>"),
        ("train --noisy ocr -o new", "--text"),
        ("train --noisy blank.txt --text clean -o new", "is blank"),
        ("train --noisy missing --text clean -o new", "missing"),
        ("train --noisy ocr --text clean --kind dvhmm -o new", "only a corrector"),
        ("train --noisy blank.txt --text clean -o blank.txt", "overwrite an input"),
    ] {
        let outcome = sandbox.run(arguments);
        assert_eq!(outcome.status, Some(2), "{arguments}");
        assert!(outcome.stderr.contains(advice), "{arguments}: {}", outcome.stderr);
    }
    assert!(!sandbox.path("new").exists());
}
