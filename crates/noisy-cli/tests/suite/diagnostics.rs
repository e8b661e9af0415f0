//! Only the command spells its flags, and no code depends on the wording of a message.

use std::fs;
use std::path::Path;

use crate::support::{ROOT, Sandbox};

/// The ends of the names of variables, fields and calls that hold the text of a message.
const MESSAGE_NAMES: [&str; 10] = [
    "problem",
    "message",
    "statement",
    "warning",
    "note",
    "NOTE",
    "hint",
    "advice",
    "error.to_string()",
    "str(error)",
];

/// The starts of the names of the methods that search, cut or rewrite a string, in Rust and in Python.
const PARSING_METHODS: [&str; 13] = [
    "contains",
    "starts",
    "ends",
    "find",
    "rfind",
    "match",
    "split",
    "rsplit",
    "partition",
    "rpartition",
    "strip",
    "replace",
    "truncate",
];

/// Returns the path under `crates` and the text of each source file, without its unit tests.
fn sources() -> Vec<(String, String)> {
    let crates = Path::new(ROOT).join("crates");
    let mut sources = Vec::new();
    for file in noisy_io::files_under(&crates).unwrap() {
        let path = file.strip_prefix(&crates).unwrap().to_string_lossy().replace('\\', "/");
        if matches!(path.split('/').nth(1), Some("src" | "python"))
            && let Ok(text) = fs::read_to_string(&file)
        {
            sources.push((path, text.split("#[cfg(test)]\nmod tests {").next().unwrap().into()));
        }
    }
    assert!(sources.iter().any(|(path, _)| path.ends_with(".html")));
    sources
}

/// Returns `true` if `line` has a long flag, or quotes a subcommand.
fn names_the_command(line: &str) -> bool {
    let has_flag = line.match_indices("--").any(|(at, _)| {
        !line[..at].ends_with(|c: char| c.is_alphanumeric() || "-!".contains(c))
            && line[at + 2..].starts_with(|c: char| c.is_ascii_lowercase())
    });
    has_flag || line.contains("`noisy ") || line.contains("<code>noisy ")
}

#[test]
fn no_flag_is_spelled_below_the_command() {
    assert!(names_the_command("\"pass --skip 1\"") && !names_the_command("00:01 --> 00:02"));
    // The docstrings of the Python package, which is a front end too, may compare a call with the command.
    let is_front_end =
        |path: &str| path.starts_with("noisy-cli/") || path.starts_with("noisy-py/python/");
    for (path, text) in sources().iter().filter(|(path, _)| !is_front_end(path)) {
        assert_eq!(text.lines().find(|line| names_the_command(line)), None, "{path}");
    }
}

#[test]
fn no_message_is_searched_cut_or_rewritten() {
    for (path, text) in sources() {
        let code = String::from_iter(text.split_whitespace());
        for name in MESSAGE_NAMES {
            for call in PARSING_METHODS.map(|method| format!("{name}.{method}")) {
                assert!(
                    !code.contains(&call),
                    "{path} has {call}: test the kind of the diagnostic instead"
                );
            }
        }
    }
}

#[test]
fn a_hint_names_the_flags_that_apply_to_its_file() {
    let sandbox = Sandbox::with_files(&[
        ("titled.tsv", "Title\na\tb\n"),
        ("wide.tsv", "1\ta\tb\n"),
        ("mixed.csv", "a,b;c\n"),
        ("rows.jsonl", "{\"text\": \"a\"}\n"),
        ("a.rtf", "{\\rtf1 a}"),
        ("a.txt", "a"),
    ]);
    sandbox.write("latin.txt", b"caf\xc3\xa9 caf\xe9");
    let page = "<PcGts><Page><TextRegion><TextLine><TextEquiv><Unicode>a</Unicode></TextEquiv></TextLine></TextRegion></Page></PcGts>";
    sandbox.write("page.xml", page);
    for (arguments, ending) in [
        ("distance --pairs titled.tsv", "if this is a title, pass --skip 1"),
        ("distance --pairs wide.tsv", "or pass --truth-column and --observed-column"),
        ("distance --pairs mixed.csv", "pass --delimiter, give it a header, or use tabs"),
        ("match a.txt --dict mixed.csv", "cells: give it a header, or use tabs"),
        ("match rows.jsonl --dict a.txt", "name its field with --query-column"),
        ("match a.txt --dict rows.jsonl", "name its field with --dict-column"),
        ("join a.txt rows.jsonl", "name the column to compare with --on"),
        ("text latin.txt", "if the file is windows-1252, pass --encoding windows-1252"),
        ("text page.xml --level word", "pass --level line"),
        ("text a.rtf", "or pass --format text to read it with its markup"),
        ("train --noisy a.txt --text a.rtf -o m", "convert it to plain text, ALTO, PAGE or hOCR"),
        ("eval rows.jsonl a.txt", "give it as --pairs"),
    ] {
        let stderr = sandbox.run(arguments).stderr;
        assert!(stderr.trim_end().ends_with(ending), "{arguments}: {stderr}");
    }
}
