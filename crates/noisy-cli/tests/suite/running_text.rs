//! The warning that `noisy match` gives when its queries look like running text.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use crate::support::Sandbox;

const WORDS: &str = "harbour\ndawn\n";
const SENTENCE: &str = "The harbour begins its day well before dawn\n";

#[test]
fn mostly_long_queries_give_one_warning_and_are_still_answered() {
    // The long file is read in several chunks, and searched in several batches.
    let sandbox = Sandbox::with_files(&[
        ("words.txt", WORDS),
        ("line.txt", SENTENCE.trim_end()),
        ("long.txt", &SENTENCE.repeat(7000)),
        ("table.csv", &format!("id,text\n1,{SENTENCE}2,dawn\n3,{SENTENCE}")),
    ]);
    for (queries, count) in
        [("line.txt", 1), ("long.txt", 7000), ("table.csv --query-column text", 3)]
    {
        let outcome = sandbox.run(&format!("match {queries} --dict words.txt"));
        assert_eq!((outcome.status, outcome.stdout.lines().count()), (Some(0), count));
        assert_eq!(outcome.stderr.lines().count(), 1, "{queries}: {}", outcome.stderr);
        for text in ["running text", "one word on each line", "noisy find"] {
            assert!(outcome.stderr.contains(text), "{queries}: {}", outcome.stderr);
        }
    }
}

#[test]
fn a_few_long_queries_or_a_dictionary_of_sentences_give_no_warning() {
    let sandbox = Sandbox::with_files(&[
        ("words.txt", WORDS),
        ("sentences.txt", SENTENCE),
        ("titled.txt", &format!("{SENTENCE}harbonr\ndavvn\n")),
    ]);
    for arguments in
        ["match titled.txt --dict words.txt", "match sentences.txt --dict sentences.txt"]
    {
        assert_eq!(sandbox.run(arguments).stderr, "", "{arguments}");
    }
}

#[test]
fn the_warning_comes_while_the_input_is_still_open() {
    let sandbox = Sandbox::with_files(&[("words.txt", WORDS)]);
    let mut child = sandbox
        .command("match - --dict words.txt")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let stderr = BufReader::new(child.stderr.take().unwrap());
    let (sender, warnings) = mpsc::channel();
    std::thread::spawn(move || {
        for line in stderr.lines() {
            _ = sender.send(line.unwrap());
        }
    });

    stdin.write_all(SENTENCE.as_bytes()).unwrap();
    let first_warning = warnings.recv_timeout(Duration::from_secs(60));
    stdin.write_all(SENTENCE.as_bytes()).unwrap();
    drop(stdin);
    assert!(child.wait().unwrap().success());
    assert!(first_warning.unwrap().contains("running text"));
    assert_eq!(warnings.iter().count(), 0);
}
