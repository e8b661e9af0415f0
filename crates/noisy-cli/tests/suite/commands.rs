//! The output of each subcommand.

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn distance_applies_costs_metrics_and_constraints() {
    let sandbox =
        Sandbox::with_files(&[("c.csv", "rn;m;0,5"), ("p.tsv", "ab\tba\n\"e\u{301}\té\n")]);
    let edits = [
        json!({"from": "a", "to": "a", "cost": 0.0}),
        json!({"from": "rn", "to": "m", "cost": 0.5}),
    ];
    assert_eq!(
        sandbox.json("distance arn am --costs c.csv --align"),
        [json!({"truth": "arn", "observed": "am", "cost": 0.5, "edits": edits})]
    );
    assert_eq!(sandbox.stdout("distance --pairs p.tsv --metric osa"), "ab\tba\t1\n\"é\té\t1\n");
    for (options, cost) in [
        ("--max-cost 2", json!(2.0)),
        ("--max-cost 1.5", json!(null)),
        ("--transposition-cost 0.25", json!(0.25)),
        ("--insertions 2-", json!(4.0)),
        ("--insertions 0 --substitutions 1", json!(null)),
    ] {
        assert_eq!(
            sandbox.json(&format!("distance ab ba {options}"))[0]["cost"],
            cost,
            "{options}"
        );
    }
}

#[test]
fn match_ranks_entries_for_lines_and_table_columns() {
    let sandbox = Sandbox::with_files(&[
        ("q.txt", "cut\n\nzzzzz"),
        ("d.txt", "dog\n\ncat\ncot\n"),
        ("q.csv", "id,text\n1,dig\n"),
    ]);
    assert_eq!(
        sandbox.stdout("match q.txt --dict d.txt --top 2 --max-cost 1"),
        "cut\tcat\t1\t1\ncut\tcot\t1\t2\n\t\t\t\nzzzzz\t\t\t\n"
    );
    let expected = json!({"query": "dig", "matches": [{"entry": "dog", "index": 0, "cost": 1.0}]});
    assert_eq!(
        sandbox.json("match q.csv --query-column text --dict d.txt --deletions 0"),
        [expected]
    );
}

#[test]
fn every_kind_of_model_is_trained_exported_and_used() {
    let pairs = "hello\the11o\nold\to1d\nhand\thand\nlend\t1end\n".repeat(9);
    let sandbox = Sandbox::with_files(&[
        ("p.tsv", &pairs),
        ("w.txt", "head\nheld"),
        ("t.txt", "he1d\n\nhello"),
    ]);
    for kind in ["conditional", "joint", "dvhmm4", "dvhmm6", "dvhmm"] {
        assert!(
            sandbox
                .run(&format!("train p.tsv -o m --kind {kind}"))
                .stderr
                .contains("too little data")
        );
        let exported = &sandbox.json("inspect m --picture m.svg")[0];
        assert_eq!(
            (&exported["kind"], exported["operations"].is_array()),
            (&json!(kind), !kind.starts_with("dv"))
        );
        sandbox.write("m.json", exported.to_string());
        assert_eq!(
            sandbox.stdout("distance held he1d --model m.json"),
            sandbox.stdout("distance held he1d --model m")
        );
        assert!(
            sandbox.stdout("inspect m").starts_with("l\t1\t")
                && sandbox.read("m.svg").starts_with("<svg")
        );
        assert!(sandbox.stdout("match t.txt --dict w.txt --model m").starts_with("he1d\theld\t"));
        assert_eq!(
            sandbox.json("find t.txt --words w.txt --model m --whole-words")[0]["text"],
            "he1d"
        );
        let noisy = sandbox.stdout("corrupt t.txt --model m --seed 3");
        assert!(
            noisy.lines().count() == 3
                && noisy == sandbox.stdout("corrupt t.txt --model m --seed 3")
        );
    }
    sandbox.write("f.tsv", "head\t1e15\nheld\t1");
    assert!(
        sandbox
            .stdout("match t.txt --dict f.tsv --frequency-column 2 --model m")
            .starts_with("he1d\thead\t")
    );
}

#[test]
fn find_reports_byte_offsets_and_bags_of_words() {
    let alto = r#"<alto><TextLine><String CONTENT="café"/></TextLine></alto>"#;
    let sandbox = Sandbox::with_files(&[
        ("w.txt", "café\ncafé"),
        ("d/a.txt", "\u{feff}é\r\nca-\r\nfe\u{301} cafés"),
        ("d/b.xml", alto),
    ]);
    let expected = json!({"file": "d/a.txt", "word": "café", "text": "ca-\r\nfe\u{301}", "line": 2, "start": 4, "end": 13, "cost": 0.0, "context": "é\r\nca-\r\nfe\u{301} cafés"});
    assert_eq!(sandbox.json("find d/a.txt --words w.txt --whole-words"), [expected]);
    assert_eq!(
        sandbox.stdout("find d --words w.txt --bag"),
        "d/a.txt\tcafé\t2\t2\nd/b.xml\tcafé\t1\t1\n"
    );
}

#[test]
fn eval_and_pairs_continue_after_a_bad_file() {
    let sandbox = Sandbox::with_files(&[
        ("t/a.gt.txt", "one two"),
        ("o/a.hocr", "<span class=ocr_line>one tvvo</span>"),
        ("t/b.txt", "x"),
        ("o/b.xml", "<alto>\n<Page>"),
        ("t/c.txt", ""),
        ("o/c.txt", "ab"),
        ("t/lone.txt", "x"),
    ]);
    let outcome = sandbox.run("eval t o --json");
    assert!(
        outcome.status == Some(2)
            && outcome.stderr.contains("o/b.xml:2: ")
            && outcome.stderr.contains("t/lone.txt: this file has no partner")
    );
    let found: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(
        found["characters"],
        json!({"truth": 7, "observed": 10, "errors": 4, "rate": 4.0 / 7.0,
            "substitutions": 1, "deletions": 0, "insertions": 3})
    );
    assert_eq!(
        (&found["files"][1]["words"]["rate"], &found["exact"], found.get("tags")),
        (&json!(null), &json!(true), None)
    );
    assert_eq!(sandbox.run("pairs t o").stdout, "one two\tone tvvo\n");

    sandbox.write("e.tsv", "vv\tw");
    assert_eq!(
        sandbox.json("eval t/a.gt.txt o/a.hocr --equivalences e.tsv")[0]["words"]["errors"],
        0
    );
    sandbox.write("long.txt", "x".repeat(30_000));
    assert_eq!(sandbox.json("eval long.txt t/b.txt")[0]["characters"]["errors"], 29_999);
}

#[test]
fn an_empty_cell_is_a_query() {
    let sandbox = Sandbox::with_files(&[("q.csv", "id,text\n1,\n2,ab\n"), ("w", "abc")]);
    assert_eq!(
        sandbox.stdout("match q.csv --query-column text --dict w"),
        "\tabc\t3\t0\nab\tabc\t1\t0\n"
    );
}

#[test]
fn corrupt_keeps_form_feeds_and_strips_markup() {
    let sandbox = Sandbox::with_files(&[
        ("p.tsv", "one\x0ctwo\tone\x0ctwo\t1000000"),
        ("t.txt", "one\n\x0ctwo\n"),
        ("t.hocr", "<span class=ocr_line>two</span>"),
    ]);
    sandbox.stdout("train p.tsv -o m --kind conditional --weight-column 3");
    assert_eq!(sandbox.stdout("corrupt t.txt --model m"), sandbox.read("t.txt"));
    assert_eq!(sandbox.stdout("corrupt t.hocr --model m"), "two\n");
}
