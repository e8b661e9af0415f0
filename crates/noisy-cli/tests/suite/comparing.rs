//! `noisy compare`.

use serde_json::json;

use crate::support::Sandbox;

/// Makes 20 pages. System `a` misreads one word of four on each, and `b` is right but lacks the last page.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_files(&[]);
    for page in 0..20 {
        sandbox.write(&format!("truth/{page}.gt.txt"), "the old <b>barn</b> stood");
        sandbox.write(&format!("a/{page}.txt"), "the old <b>bam</b> stood");
        if page < 19 {
            sandbox.write(&format!("b/{page}.txt"), "the old <b>barn</b> stood");
        }
    }
    sandbox
}

#[test]
fn systems_are_compared_on_the_pages_that_all_have() {
    let sandbox = sandbox();
    assert!(sandbox.run("compare truth a b").stderr.contains("left out for all (1, such as 19)"));
    let run = &sandbox.json("compare truth a b --html c.html")[0];
    assert_eq!(
        (&run["systems"][0]["name"], &run["systems"][0]["words"]["truth"]),
        (&json!("a"), &json!(76))
    );
    assert_eq!(run["systems"][1]["tokens"]["f1"], 1.0);
    let expected = json!({
        "a": "a", "b": "b", "figure": "wer", "difference": 0.25, "interval": [0.25, 0.25], "p": 2.0 / 10_001.0
    });
    assert_eq!(run["differences"][1], expected);
    assert_eq!(run["largest_differences"][0]["word_errors"], json!([1, 0]));
    let report = sandbox.read("c.html");
    assert!(report.contains("b is better") && report.contains("<ins>&lt;b&gt;bam"));
}

#[test]
fn a_system_does_not_differ_from_itself() {
    assert_eq!(
        sandbox().stdout("compare truth a a").lines().last(),
        Some("a\ta\twer\t0\t0\t0\t1\t0.25\t0.25")
    );
}

#[test]
fn one_page_is_not_tested_and_different_truths_are_refused() {
    let sandbox = sandbox();
    let outcome = sandbox.run("compare truth/0.gt.txt a/0.txt b/0.txt");
    assert!(
        outcome.stderr.contains("too few")
            && outcome.stdout.ends_with("wer\t0.25\t\t\t\t0.25\t0\n")
    );
    sandbox.write("ref.text", "u1 a b\nu2 c d\n");
    let outcome = sandbox.run("compare ref.text ref.text a/0.txt");
    assert!(outcome.status == Some(2) && outcome.stderr.contains("cannot be compared"));
}

#[test]
fn manifests_are_compared_by_id_and_few_utterances_give_a_warning() {
    let sandbox = Sandbox::with_files(&[
        ("a.tsv", "id\tref\thyp\nu1\ta b\ta x\nu2\tc\tc\n"),
        ("b.tsv", "id\tref\thyp\nu2\tc\tc\nu1\ta b\ta b\n"),
    ]);
    let outcome = sandbox.run("compare --pairs a.tsv b.tsv");
    assert!(
        outcome.stdout.contains("wer\t0.333")
            && outcome.stderr.contains("2 utterances are too few")
    );
}

#[test]
fn rows_without_ids_are_paired_by_their_order_in_any_format() {
    let sandbox = Sandbox::with_files(&[
        ("a.csv", "truth,observed\none,one\nthree,tree\n"),
        ("b.tsv", "one\tone\nthree\tthree\n"),
    ]);
    let run = &sandbox.json("compare --pairs a.csv b.tsv")[0];
    assert_eq!(run["differences"][1]["difference"], 0.5);
}

#[test]
fn groups_are_resampled_whole() {
    // The second system is better for two speakers of three, and worse for the third.
    let file = |wrong: &[usize]| {
        let word = |speaker| if wrong.contains(&speaker) { "hollow" } else { "hello" };
        String::from_iter((0..90).map(|at| format!("{} there (s{}_{at})\n", word(at % 3), at % 3)))
    };
    let sandbox = Sandbox::with_files(&[
        ("ref.trn", &file(&[])),
        ("a.trn", &file(&[0, 1])),
        ("b.trn", &file(&[2])),
    ]);
    let command = "compare ref.trn a.trn b.trn";
    assert!(sandbox.run(command).stderr.contains("their ids name 3 speakers"));
    let [plain, grouped] =
        ["", " --by speaker"].map(|option| sandbox.json(&format!("{command}{option}")).remove(0));
    let p = |run: &serde_json::Value| run["differences"][1]["p"].as_f64().unwrap();
    assert!(p(&plain) < 0.01 && p(&grouped) > 0.4);
    assert_eq!(plain["differences"][1]["difference"], grouped["differences"][1]["difference"]);
    assert_eq!(grouped["systems"][1]["groups"][2]["words"]["errors"], 30);
}
