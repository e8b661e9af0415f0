//! Similarities, case, frequencies and joins.

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn every_metric_has_a_cost_and_a_similarity() {
    let sandbox =
        Sandbox::with_files(&[("chain.tsv", "B\t8\t0.25\n8\t\t0.125\n"), ("p", "b a\ta b c\n")]);
    for (arguments, field, expected) in [
        ("kitten sitting --metric indel", "cost", 5.0),
        ("kitten sitting --metric lcs", "cost", 3.0),
        ("karolin kathrin --metric hamming", "cost", 3.0),
        ("a ab --metric hamming --similarity", "similarity", 0.0),
        ("Smith smyth -i --min-similarity 0.8", "similarity", 0.8),
        ("martha marhta --metric jaro --similarity", "similarity", 17.0 / 18.0),
        ("martha marhta --metric jaro_winkler", "cost", 0.7 / 18.0),
        ("--pairs p --metric token_sort --similarity", "similarity", 0.75),
        ("--pairs p --metric token_set --similarity", "similarity", 1.0),
        ("İSTANBUL istanbul -i", "cost", 0.0),
        ("AB A --costs chain.tsv", "cost", 1.0),
        ("AB A --costs chain.tsv --closed", "cost", 0.375),
        ("ab a --costs chain.tsv --closed -i", "cost", 0.375),
        ("abcd abcx --normalized", "cost", 0.25),
    ] {
        let found = sandbox.json(&format!("distance {arguments}"))[0][field].as_f64().unwrap();
        assert!((found - expected).abs() < 1e-12, "{arguments}: {found}");
    }
    assert_eq!(sandbox.stdout("distance Smith Jones --min-similarity 0.5"), "Smith\tJones\t\n");
    assert_eq!(sandbox.stdout("distance İAb iac -i --align"), "İAb\tiac\t1\tb→c\n");
    for arguments in [
        "--costs chain.tsv --similarity",
        "--metric jaro --align",
        "--metric token_set --unit word",
    ] {
        assert_eq!(
            sandbox.run(&format!("distance a b {arguments}")).status,
            Some(2),
            "{arguments}"
        );
    }
}

#[test]
fn frequencies_break_ties_and_a_list_with_counts_is_noticed() {
    let sandbox = Sandbox::with_files(&[
        ("q", "cxt\n"),
        ("spaces.txt", "cat 5\ncot 900\nnew york 7\n"),
        ("tabs.tsv", "cat\t5\ncot\t900\n"),
        ("uniq.txt", "      5 cat\n    900 cot\n"),
    ]);
    for (file, columns) in [("spaces.txt", [1, 2]), ("tabs.tsv", [1, 2]), ("uniq.txt", [2, 1])] {
        let options = format!("--dict-column {} --frequency-column {}", columns[0], columns[1]);
        assert_eq!(sandbox.stdout(&format!("match q --dict {file} {options}")), "cxt\tcot\t1\t1\n");
        let warning = sandbox.run(&format!("match q --dict {file}")).stderr;
        assert!(
            warning.contains(if file == "tabs.tsv" { "--dict-column" } else { &options }),
            "{warning}"
        );
    }
}

#[test]
fn advice_names_an_option_of_the_same_command() {
    let sandbox = Sandbox::with_files(&[
        ("q", "a\n"),
        ("wide.csv", "a,b,c\nd,e,f\n"),
        ("titled.tsv", "title\na\tb\n"),
        ("a.json", "{\"a\": 1}"),
    ]);
    for arguments in [
        "match q --dict wide.csv",
        "match wide.csv --dict q",
        "match q --dict titled.tsv --dict-column 2",
        "find q --words wide.csv",
        "join wide.csv",
        "eval q q --equivalences titled.tsv",
        "eval --pairs wide.csv",
        "train --noisy q --text q --words wide.csv -o m",
        "train --noisy q --text a.json -o m",
    ] {
        let outcome = sandbox.run(arguments);
        assert_eq!(outcome.status, Some(2), "{arguments}");
        let help = sandbox.stdout(&format!("help {}", arguments.split(' ').next().unwrap()));
        let words = outcome.stderr.split(|c: char| c != '-' && !c.is_alphanumeric());
        for option in words.filter(|word| word.starts_with("--")) {
            let is_usable =
                help.contains(option) && !(arguments.starts_with("train") && option == "--format");
            assert!(is_usable, "{arguments}: {}", outcome.stderr);
        }
    }
}

fn tables() -> Sandbox {
    Sandbox::with_files(&[
        (
            "left.csv",
            "id,name,town\n1,Ann Smith,\"Bath, Avon\"\n2,,York\n3,Bob Jones,Hull\n4,Ann Smyth\n",
        ),
        ("right.tsv", "name\tyear\nann smith\t1901\nBob Jomes\t1902\n\t1903\n"),
        ("right.jsonl", "{\"who\": \"Bob Jomes\", \"age\": 40}\n{\"who\": null, \"x\": [1]}\n"),
        ("names.txt", "barn\nbam\nbarn\n"),
        ("costs.tsv", "m\trn\t0.5\n"),
    ])
}

#[test]
fn a_join_has_all_the_columns_and_the_score() {
    let sandbox = tables();
    let outcome = sandbox.run("join left.csv right.tsv --on name");
    assert_eq!(outcome.stdout, "3\tBob Jones\tHull\tBob Jomes\t1902\t1\n");
    assert!(
        outcome.stderr.contains("left.csv: rows with an empty cell")
            && outcome.stderr.contains("up to 1")
    );
    assert_eq!(
        sandbox.stdout("join left.csv right.tsv --on name -i --min-similarity 0.95 --csv"),
        "\u{feff}id,name_left,town,name_right,year,similarity\n1,Ann Smith,\"Bath, Avon\",ann smith,1901,1\n"
    );
    let expected = json!({
        "left": {"id": "3", "name": "Bob Jones", "town": "Hull"},
        "right": {"who": "Bob Jomes", "age": 40, "x": null},
        "left_index": 2, "right_index": 0, "cost": 1.0
    });
    assert_eq!(
        sandbox.json("join left.csv right.jsonl --on name --right-on who --top 1"),
        [expected]
    );
    assert!(
        sandbox
            .run("join left.csv right.tsv --on id")
            .stderr
            .contains(r#"no column is called "id": the first row has "name""#)
    );
}

#[test]
fn near_duplicates_are_listed_once_in_their_cheaper_direction() {
    let sandbox = tables();
    assert_eq!(
        sandbox.stdout("join left.csv --on name"),
        "1\tAnn Smith\tBath, Avon\t4\tAnn Smyth\t\t1\n"
    );
    let indices = |arguments: &str| {
        let pairs = sandbox.json(&format!("join names.txt {arguments}"));
        Vec::from_iter(
            pairs
                .iter()
                .map(|pair| ["left_index", "right_index"].map(|side| pair[side].as_u64().unwrap())),
        )
    };
    assert_eq!(indices("--max-cost 2"), [[0, 2], [0, 1], [1, 2]]);
    assert_eq!(indices("--costs costs.tsv --max-cost 0.5"), [[0, 2], [1, 0], [1, 2]]);
    assert_eq!(indices("--top 1"), [[0, 1], [0, 2]]);
}

#[test]
fn a_join_loses_no_cell_and_takes_no_header_for_data_in_silence() {
    let sandbox = Sandbox::with_files(&[
        ("twice.csv", "name,name,sum\nann,x,-5\nanne,y,-A1\n"),
        ("towns.csv", "surname,town\nann,Hull\n"),
        ("one.tsv", "name\nSmith, Ann\nSmith, Anne\n"),
        ("big.jsonl", r#"{"id": 12345678901234567890123, "name": "ann"}"#),
    ]);
    assert_eq!(
        sandbox.json("join twice.csv --on 1 --header")[0]["left"],
        json!({"name": "ann", "name_2": "x", "sum": "-5"})
    );
    assert!(
        sandbox
            .stdout("join twice.csv --on 1 --header --csv")
            .ends_with("\nann,x,-5,anne,y,'-A1,1\n")
    );
    assert!(sandbox.run("join towns.csv --on 1").stderr.contains("the first row is read as data"));
    assert_eq!(sandbox.stdout("join one.tsv --on name"), "Smith, Ann\tSmith, Anne\t1\n");
    assert!(
        sandbox
            .run("join big.jsonl --on name")
            .stderr
            .contains("big.jsonl:1: a number here is too large")
    );
}

#[test]
fn a_join_compares_in_nfc_and_copies_cells_as_they_are() {
    let sandbox = Sandbox::with_files(&[
        ("a.csv", "name,id\nJose\u{301},1\n"),
        ("b.csv", "name,id\nJos\u{e9},2\n"),
    ]);
    assert_eq!(sandbox.stdout("join a.csv b.csv --on name"), "Jose\u{301}\t1\tJos\u{e9}\t2\t0\n");
}
