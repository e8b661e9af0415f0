//! Tables of pairs, costs and entries.

use noisy_io::{Error, Input, Layout};

fn pairs(name: &str, text: &str, layout: &Layout) -> Result<Vec<[String; 2]>, Error> {
    Ok(Input::from_bytes(name, text)
        .pairs(layout)?
        .rows
        .into_iter()
        .map(|pair| [pair.truth, pair.observed])
        .collect())
}

#[test]
fn every_layout_gives_the_same_pairs() {
    for (name, text) in [
        ("-", "\"Né, a\tNe; a\nb\t\n"),
        ("a.txt", "Page 1\n\nGround truth\tOCR\t\r\n\"Ne\u{301}, a\tNe; a\t\r\n\t\t\r\nb\t\t"),
        ("a.tsv", "ocr_text\tGT text\nNe; a\t\"Né, a\n\tb"),
        ("a.csv", "\"\"\"Né, a\",Ne; a\n\nb,\n"),
        ("a.csv", "Results, batch 3\nobserved,truth\nNe; a,\"\"\"Né, a\"\n,b"),
        ("a.csv", "sep=;\nMy list;;\nid;observed;truth\n1;\"Ne; a\";\"\"\"Né, a\"\n2;;b\n"),
        ("-", "{\"observed\": \"Ne; a\", \"truth\": \"\\\"Ne\\u0301, a\"}\n\n[\"b\", \"\"]\n"),
    ] {
        assert_eq!(
            pairs(name, text, &Layout::new()).unwrap(),
            [["\"Né, a", "Ne; a"], ["b", ""]],
            "{text}"
        );
    }
    let mut layout = Layout::new();
    (layout.truth, layout.observed) = (Some("Soll".parse().unwrap()), Some("1".parse().unwrap()));
    assert_eq!(pairs("a", "ist,nr,soll\nb,1,a\n", &layout).unwrap(), [["a", "b"]]);
}

#[test]
fn malformed_and_ambiguous_tables_are_reported() {
    for (name, text, expected) in [
        ("a.tsv", "a\tb\n\nc\n", "a.tsv:3: expected 2 cells with tabs between them, and found 1"),
        ("a.tsv", "a\tb\nc\td\te\n", "a.tsv:2: expected 2 cells"),
        ("a.tsv", "Title\na\tb\n", "`Layout::skip = 1`"),
        ("a.tsv", "1\ta\tb\n", "`Layout::truth`"),
        ("a.csv", "a,b\n\n\nc,\"d\ne,f\n", "a.csv:4: a cell opens with a quotation mark"),
        ("a.csv", "a,b;c\n", "`Layout::delimiter`"),
        (
            "a.jsonl",
            "[\"a\", \"b\"]\n{\"truth\": \"a\"}",
            "a.jsonl:2: this object has no field \"observed\"",
        ),
        ("a.jsonl", "[\"a\", 1.50]", "is not a string"),
        ("a.jsonl", "[\"a\", null]", "a.jsonl:1: \"observed\" is missing"),
    ] {
        let error = pairs(name, text, &Layout::new()).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_csv_file_of_pairs_with_no_header_gives_a_warning_unless_that_is_confirmed() {
    let notes =
        |layout| Input::from_bytes("a.csv", "soll,ist\nbarn,bam").pairs(layout).unwrap().notes;
    let (detected, mut confirmed) = (Layout::new(), Layout::new());
    confirmed.header = Some(false);
    assert!(notes(&detected)[0].starts_with("a.csv: the first row is read as a pair"));
    assert!(notes(&confirmed).is_empty());
}

#[test]
fn cost_files_and_word_lists_are_read() {
    let costs = |text: &str| {
        Input::from_bytes("c", text).costs().map(|table| {
            table.rows.into_iter().map(|row| (row.from, row.to, row.cost)).collect::<Vec<_>>()
        })
    };
    for text in
        ["rn\tm\t0.5\n \t\tinf\n", "rn;m;0,5\n ;;inf\n", "Cost,From,To\n\"0,5\",rn,m\ninf, ,\n"]
    {
        assert_eq!(
            costs(text).unwrap(),
            [("rn".into(), "m".into(), 0.5), (" ".into(), "".into(), f64::INFINITY)],
            "{text}"
        );
    }
    for bad in ["a\tb\t1\na\tc\t-1", "a\tb\t1\na\tb\t2", "a\tb\t1\n\t\t1", "a\tb\t1\na\tc\tNaN"] {
        assert_eq!(costs(bad).unwrap_err().line, Some(2));
    }
    for (name, text) in [("w.txt", " a, b \r\n\r\nc"), ("w.csv", "Word\n\"a, b\"\nc\n")] {
        let list = Input::from_bytes(name, text).list(&Layout::new()).unwrap();
        assert_eq!(list.rows.iter().map(|entry| &entry.text).collect::<Vec<_>>(), ["a, b", "c"]);
    }
}
