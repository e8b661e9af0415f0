//! Invalid input, pipes, failed writes, and the escaping of untrusted text.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::Sandbox;

#[test]
fn bad_input_has_status_2_and_a_cause() {
    let sandbox = Sandbox::with_files(&[
        ("p.tsv", "a\tb\nc\n"),
        ("w.txt", "word"),
        ("empty", ""),
        ("m", "earlier"),
    ]);
    for (arguments, cause) in [
        ("train p.tsv -o m", "p.tsv:2: "),
        ("train empty -o m", "nothing to learn from"),
        ("train p.tsv -o p.tsv", "would overwrite an input"),
        ("eval . . --html w.txt", "would overwrite an input"),
        ("eval m m --equivalences empty --html empty", "would overwrite an input"),
        ("eval m m --html -", "name a file"),
        ("train p.tsv -o no/m", "no folder"),
        ("inspect m", "m: this is not a model file"),
        ("find missing --words w.txt", "missing: "),
        ("find w.txt --words w.txt --metric damerau", "levenshtein, osa"),
        ("match - --dict -", "standard input"),
        ("distance a b --insertions 3-1", "1-3"),
        ("distance a b --max-cost -1", "non-negative"),
        ("distance a b --metric osa --deletions 1", "transposition cost"),
        ("eval . w.txt", "two files or two folders"),
        ("eval w.txt w.txt --encoding klingon", "not a supported encoding"),
    ] {
        let outcome = sandbox.run(arguments);
        assert!(
            outcome.status == Some(2) && outcome.stderr.contains(cause),
            "{arguments}: {}",
            outcome.stderr
        );
    }
    assert_eq!(sandbox.read("m"), "earlier");
}

#[test]
fn a_guess_about_a_table_gives_a_warning_that_an_option_silences() {
    let sandbox = Sandbox::with_files(&[
        ("p.tsv", "ist\tsoll\nbam\tbarn"),
        ("w.tsv", "truth\tobserved\tWeight\nbarn\tbam\t5"),
        ("w.jsonl", r#"{"truth": "barn", "observed": "bam", "count": 5}"#),
        ("n.csv", "name\nJones"),
    ]);
    for (arguments, warning, explicit_option) in [
        (
            "distance --pairs p.tsv --header",
            "\"ist\" is taken for \"truth\"",
            "--truth-column 2 --observed-column 1",
        ),
        ("train w.tsv -o m", "--weight-column Weight", "--weight-column weight"),
        ("train w.jsonl -o m", "--weight-column count", "--weight-column count"),
        ("find p.tsv --words n.csv", "first row is read as data", "--words-column name"),
    ] {
        assert!(sandbox.run(arguments).stderr.contains(warning), "{arguments}");
        let outcome = sandbox.run(&format!("{arguments} {explicit_option}"));
        assert!(outcome.status == Some(0) && !outcome.stderr.contains(warning), "{arguments}");
    }
}

#[test]
fn each_help_has_an_example() {
    let sandbox = Sandbox::with_files(&[]);
    for command in [
        "eval",
        "pairs",
        "train",
        "correct",
        "inspect",
        "find",
        "text",
        "match",
        "distance",
        "corrupt",
        "completions",
    ] {
        assert!(
            sandbox
                .stdout(&format!("{command} --help"))
                .contains(&format!("Example:\n  noisy {command} "))
        );
    }
    assert!(sandbox.stdout("completions zsh").contains("--whole-words"));
}

#[test]
fn match_answers_each_line_as_it_comes_and_ends_quietly_on_a_closed_pipe() {
    let sandbox = Sandbox::with_files(&[("w.txt", "word")]);
    let mut child = sandbox
        .command("match - --dict w.txt")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answer = String::new();
    input.write_all(b"ward\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut answer).unwrap();
    assert_eq!(answer, "ward\tword\t1\t0\n");
    input.write_all(b"wood\n").unwrap();
    drop(input);
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn control_characters_formulas_and_markup_are_escaped() {
    let hostile = r#"["=1+1\t\n\u001b[2J\u009b", "<script>&\""]"#;
    let sandbox = Sandbox::with_files(&[
        ("p.jsonl", &format!("{hostile}\n").repeat(5)),
        ("<i>.txt", "a <script>x</script> b"),
        ("b", "a <img> c"),
    ]);
    assert!(
        sandbox.stdout("distance --pairs p.jsonl").starts_with("=1+1␉␊␛[2J\\u{9b}\t<script>&\"\t")
    );
    assert!(sandbox.stdout("distance --pairs p.jsonl --csv").contains("\n'=1+1"));
    assert!(sandbox.stdout("distance --pairs p.jsonl --json").contains(r"\u001b[2J\u009b"));

    sandbox.stdout("eval b <i>.txt --html r.html");
    assert!(["<script", "<img", "<i>"].iter().all(|tag| !sandbox.read("r.html").contains(tag)));
    sandbox.stdout("train p.jsonl -o <m>");
    sandbox.stdout("inspect <m> --picture m.svg");
    assert!(sandbox.read("m.svg").contains("&lt;m&gt;") && !sandbox.read("m.svg").contains('\x1b'));
}

/// A file size limit simulates a full disk. If its signal, `SIGXFSZ`, is ignored, the write fails;
/// otherwise the signal kills the command in the middle of the write.
#[cfg(unix)]
#[test]
fn a_full_disk_or_a_kill_leaves_the_existing_model_intact() {
    let sandbox = Sandbox::with_files(&[
        ("p.tsv", "the quick brown fox\tthe qnick brovvn fox"),
        ("m", "earlier"),
    ]);
    for (signal, status) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let script = format!("{signal} ulimit -c 0; ulimit -f 1; exec \"$0\" train p.tsv -o m");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_noisy")])
            .current_dir(sandbox.path(""))
            .output()
            .unwrap();
        assert_eq!((output.status.code(), &sandbox.read("m")[..]), (status, "earlier"));
    }
}

#[test]
fn a_text_too_long_for_a_model_is_rejected_with_its_line_number() {
    let long = format!("a\tb\n{}\tb", "a".repeat(20_001));
    let sandbox = Sandbox::with_files(&[("p.tsv", "a\tb"), ("long", &long)]);
    sandbox.stdout("train p.tsv -o m");
    for arguments in
        ["train long -o n", "distance --pairs long --model m", "match p.tsv --dict long --model m"]
    {
        assert!(sandbox.run(arguments).stderr.contains("long:2: a text of 2000"), "{arguments}");
    }
}
