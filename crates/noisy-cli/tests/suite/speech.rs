//! `eval`, `pairs` and `train` on utterances and lines.

use serde_json::{Value, json};

use crate::support::{ROOT, Sandbox};

const REFERENCE: &str = "ann-1 the mill burned\nbob-1 nobody was hurt\n";
const HYPOTHESIS: &str = "bob-1 nobody was hurt\nann-1 the mill turned\n";

/// Returns the word errors, the words of the truth, and the warnings.
#[track_caller]
fn word_errors(sandbox: &Sandbox, arguments: &str) -> (u64, u64, String) {
    let outcome = sandbox.run(&format!("eval {arguments} --json"));
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    let words = &serde_json::from_str::<Value>(&outcome.stdout).unwrap()["words"];
    (words["errors"].as_u64().unwrap(), words["truth"].as_u64().unwrap(), outcome.stderr)
}

#[test]
fn utterances_are_paired_by_id_in_any_format() {
    let sandbox = Sandbox::with_files(&[
        ("ref.text", REFERENCE),
        ("hyp.text", HYPOTHESIS),
        ("hyp.trn", "nobody was hurt (bob-1)\nthe mill turned (ann-1)\n"),
        (
            "hyp.ctm",
            "ann-1 1 0.5 0.1 mill\nann-1 1 0.1 0.1 the\nann-1 1 0.9 0.1 burned\ncy-1 1 0 1 x\n",
        ),
        ("twice.text", "ann-1 a\nbob-1 b\nann-1 c\n"),
        ("other.text", "u1 a\nu2 b\n"),
    ]);
    assert_eq!(word_errors(&sandbox, "ref.text hyp.text"), (1, 6, String::new()));
    assert_eq!(word_errors(&sandbox, "ref.text hyp.trn"), (1, 6, String::new()));
    let (errors, _, warnings) = word_errors(&sandbox, "ref.text hyp.ctm");
    assert!(
        errors == 3
            && warnings.contains("deletions (1: bob-1)")
            && warnings.contains("left out (1: cy-1)")
    );
    let run = &sandbox.json("eval ref.text hyp.ctm --pages")[0];
    assert_eq!(run["unpaired"], json!(["bob-1", "cy-1"]));
    assert_eq!(run["utterances"], json!({"truth": 2, "errors": 1, "rate": 0.5}));
    assert_eq!(
        (&run["pages"][1]["empty"], &run["words"]["deletions"]),
        (&json!("observed"), &json!(3))
    );
    for (file, message) in
        [("twice", "twice.text:3: the id \"ann-1\" is repeated"), ("other", "no id in common")]
    {
        let outcome = sandbox.run(&format!("eval ref.text {file}.text"));
        assert!(
            outcome.status == Some(2) && outcome.stderr.contains(message),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn a_doubt_between_ids_and_prose_gives_a_warning() {
    let sandbox = Sandbox::with_files(&[
        ("ref.txt", REFERENCE),
        ("hyp.txt", HYPOTHESIS),
        ("verses.txt", "1 in the beginning\n2 and the earth\n"),
        ("prose.txt", "the mill burned\nnobody was hurt\n"),
        ("a.trn", "the mill burned (u1)\nnobody was hurt (u2)\n"),
        ("a.srt", "1\n00:00:00,000 --> 00:00:01,000\nthe mill burned nobody was hurt\n"),
        ("clips.txt", "a.wav the mill\nb.wav it fell\n"),
        ("plates.txt", "AB123CD\nXY987ZT\n"),
        ("numbered.txt", "the mill (1)\nit fell (2)\n"),
        ("ids.txt", "it fell (u2)\nthe mill (u1)\n"),
        ("a.csv", "id,text\nu1,the mill\n"),
        ("console.txt", "[00:00.000 --> 00:02.000] hello\n"),
        ("two.ctm", "sw A 0 1 yes\nsw B 0 1 no\n"),
        ("one.ctm", "sw A 0 1 yes\n"),
        ("a.stm", "call A ann 0.0 1.5 the mill burned\n"),
    ]);
    for (arguments, errors, words, warning) in [
        ("ref.txt hyp.txt", 1, 6, "--format text"),
        ("ref.txt hyp.txt --format kaldi", 1, 6, ""),
        ("ref.txt hyp.txt --format text", 8, 8, ""),
        ("ref.txt ref.txt --lines", 0, 8, "--format kaldi"),
        ("verses.txt verses.txt", 0, 8, "--format kaldi"),
        ("ref.txt prose.txt", 2, 8, "--format kaldi"),
        ("ref.txt a.srt", 2, 8, "--format kaldi"),
        ("prose.txt prose.txt", 0, 6, ""),
        ("prose.txt a.srt", 0, 6, ""),
        ("prose.txt a.trn", 0, 6, "prose.txt: this file has no utterance ids"),
        ("clips.txt clips.txt", 0, 4, "--format text"),
        ("plates.txt plates.txt", 0, 2, ""),
        ("numbered.txt numbered.txt", 0, 6, "--format trn"),
        ("ids.txt ids.txt", 0, 4, "--format text"),
        ("a.trn ids.txt --format trn --lines", 6, 6, "different ids"),
        ("a.csv a.csv", 0, 3, "looks like a table"),
        ("console.txt console.txt", 0, 4, "times"),
        ("two.ctm one.ctm", 1, 2, "(1: sw-B)"),
        ("a.stm a.stm", 0, 8, "stm"),
    ] {
        let found = word_errors(&sandbox, arguments);
        assert_eq!((found.0, found.1), (errors, words), "{arguments}");
        assert!(
            found.2.contains(warning) && found.2.is_empty() == warning.is_empty(),
            "{arguments}: {}",
            found.2
        );
    }
}

#[test]
fn lines_are_paired_by_number_and_like_jiwer() {
    let sandbox = Sandbox::with_files(&[
        ("t.txt", "the mill\nburned down\nI\n"),
        ("o.txt", "the mill burned\ndown\n\n\n"),
        ("short.txt", "the mill burned town\n"),
    ]);
    assert_eq!(word_errors(&sandbox, "t.txt o.txt").0, 1);
    assert_eq!(word_errors(&sandbox, "t.txt o.txt --lines"), (3, 5, String::new()));
    let (errors, words, warning) = word_errors(&sandbox, "t.txt o.txt --like jiwer");
    assert!((errors, words) == (2, 4) && warning.contains("one character"));
    let (errors, words, warning) = word_errors(&sandbox, "t.txt short.txt --like jiwer");
    assert!((errors, words) == (1, 4) && warning.contains("as by jiwer's global alignment"));
    assert!(
        sandbox
            .run("eval t.txt short.txt --lines")
            .stderr
            .contains("t.txt has 3 lines and short.txt has 1")
    );
}

#[test]
fn rows_groups_and_aligned_lines_are_printed() {
    let sandbox = Sandbox::with_files(&[
        ("ref.text", REFERENCE),
        ("hyp.text", "ann-1 mill turned down\nbob-1\n"),
        ("utt2spk", "ann-1 all\nbob-1 all\n"),
        ("m.tsv", "id\tspeaker\treference\thypothesis\nu1\tann\ta b\ta c\nu2\tann\ta b\ta b\n"),
    ]);
    let rows = sandbox.stdout("eval ref.text hyp.text --pages");
    assert!(
        rows.ends_with("bob-1\t1\t15\t15\t1\t3\t3\t0\t3\t0\t0\t15\t0\tempty observed text\n"),
        "{rows}"
    );
    let names = |arguments: &str| {
        let run = &sandbox.json(arguments)[0];
        Vec::from_iter(
            run["groups"].as_array().unwrap().iter().map(|group| group["name"].to_string()),
        )
    };
    assert_eq!(names("eval ref.text hyp.text --by speaker"), ["\"ann\"", "\"bob\""]);
    for name in ["all/a.text", "all/b.text", "same/a.text", "same/b.text"] {
        sandbox.write(name, REFERENCE);
    }
    assert_eq!(names("eval all same --by speaker"), ["\"ann\"", "\"bob\""]);
    assert_eq!(names("eval ref.text hyp.text --groups utt2spk"), ["\"all\""]);
    assert!(
        sandbox
            .stdout("eval --pairs m.tsv --by speaker")
            .starts_with("ann\t0.16666666666666666\t1\t6\t0.25\t")
    );
    let aligned = sandbox.stdout("eval --pairs m.tsv --align");
    assert!(
        aligned.starts_with("u1 (words 2, S 1, D 0, I 0)\nREF: a b\nHYP: a c\n       S\n\ncer\t"),
        "{aligned}"
    );
    assert!(aligned.contains("\nser\t0.5\n"));

    sandbox.stdout("eval ref.text hyp.text --by speaker --html r.html");
    let report = sandbox.read("r.html");
    assert!(
        report.contains("<del>nobody was hurt</del>") && report.contains("empty observed text")
    );
    assert!(report.contains("score only where the text is divided"));
}

#[test]
fn the_rates_alone_have_no_figures_for_tokens() {
    let sandbox = Sandbox::with_files(&[("t", "The old barn."), ("o", "The old bam.")]);
    let [whole, rates] =
        ["", " --rates-only"].map(|flag| sandbox.json(&format!("eval t o{flag}")).remove(0));
    assert_eq!((&whole["characters"], &whole["words"]), (&rates["characters"], &rates["words"]));
    assert!(
        rates.get("tokens").is_none() && !sandbox.stdout("eval t o --rates-only").contains("token")
    );
}

#[test]
fn words_without_spaces_and_word_equivalences() {
    let sandbox = Sandbox::with_files(&[
        ("t", "我们明天去 meeting 讨论预算"),
        ("o", "我们今天去 meeting 讨论预算"),
        ("split", "我们 明天 去 讨论 预算"),
        ("drum", "the drum"),
        ("um", "um the dr"),
        ("fillers.tsv", "from\tto\num\t\n"),
    ]);
    assert!(word_errors(&sandbox, "t o").2.contains("--split-words mixed"));
    assert_eq!(word_errors(&sandbox, "t o --split-words mixed"), (1, 10, String::new()));
    assert_eq!(word_errors(&sandbox, "split split").2, "");
    assert_eq!(
        word_errors(&sandbox, "drum um --word-equivalences fillers.tsv"),
        (1, 2, String::new())
    );
}

#[test]
fn a_long_text_has_the_scores_of_its_parts() {
    let sentence = |n| format!("Sentence number {n} is written here.\n");
    let truth = String::from_iter((0..32_000).map(sentence));
    let observed = truth.replace("777 is written", "777 is wri tten");
    let sandbox = Sandbox::with_files(&[("t", &truth), ("o", &observed)]);
    let run = &sandbox.json("eval t o")[0];
    assert_eq!(
        (&run["characters"]["errors"], &run["characters"]["truth"]),
        (&json!(32), &json!(truth.len() - 1))
    );
    assert_eq!(
        (&run["token_changes"]["splits"], &run["sentences"]["correct"]),
        (&json!(32), &json!(32_000))
    );
}

#[test]
fn pairs_and_train_take_utterances_and_find_keeps_the_lines_of_the_file() {
    let sandbox = Sandbox::with_files(&[
        ("ref.text", REFERENCE),
        ("hyp.text", HYPOTHESIS),
        ("m.jsonl", r#"{"text": "a mill", "pred_text": "a mile"}"#),
        ("a.srt", "1\n00:00:00,000 --> 00:00:01,000\nthe mill\n"),
    ]);
    let pairs = "the mill burned\tthe mill turned\nnobody was hurt\tnobody was hurt\n";
    assert_eq!(sandbox.stdout("pairs ref.text hyp.text"), pairs);
    assert_eq!(sandbox.stdout("pairs --pairs m.jsonl"), "a mill\ta mile\n");
    assert_eq!(sandbox.json("train ref.text hyp.text -o m")[0]["pairs"], 2);
    assert_eq!(sandbox.json("train m.jsonl -o m")[0]["pairs"], 1);
    assert_eq!(sandbox.run("train m.jsonl --lines -o m").status, Some(2));
    assert_eq!(sandbox.stdout("text a.srt").trim(), "the mill");
    assert_eq!(sandbox.json("find a.srt --word mill")[0]["line"], 3);
}

#[test]
#[ignore = "needs the earnings calls in ../shared/data"]
fn earnings_calls_have_the_counts_of_jiwer() {
    let sandbox = Sandbox::with_files(&[]);
    let [reference, a, b] = ["reference", "microsoft", "speechmatics"]
        .map(|name| format!("{ROOT}/../shared/data/speech/{name}.text"));
    let run = &sandbox.json(&format!("compare {reference} {a} {b} --rates-only"))[0];
    for (system, errors) in [(0, [12_262, 39_683]), (1, [11_200, 38_269])] {
        let counts = |field| {
            ["words", "characters"]
                .map(|level| run["systems"][system][level][field].as_u64().unwrap())
        };
        assert_eq!((counts("errors"), counts("truth")), (errors, [75_707, 416_899]));
    }
}

#[cfg(unix)]
#[test]
fn a_colon_in_a_file_name_is_no_part_of_a_speaker() {
    let text = "hello there (ann_1)\nhello again (ann_2)\n";
    let sandbox = Sandbox::with_files(&[("ref/10:30.trn", text), ("hyp/10:30.trn", text)]);
    assert_eq!(sandbox.json("eval ref hyp --by speaker")[0]["groups"][0]["name"], "ann");
}

#[test]
fn a_report_has_the_warnings_about_its_files() {
    let sandbox =
        Sandbox::with_files(&[("ref.trn", "{ a / b } c (u1)\n"), ("hyp.trn", "a c (u1)\n")]);
    sandbox.stdout("eval ref.trn hyp.trn --html report.html");
    assert!(sandbox.read("report.html").contains("braces"));
}
