//! Tests on public data sets and other tools' sample files, which are not part of the repository.

use serde_json::Value;

use crate::support::{ROOT, Sandbox};

fn sandbox_with_data() -> Sandbox {
    let sandbox = Sandbox::with_files(&[]);
    let data = std::path::absolute(format!("{ROOT}/../shared/data")).unwrap();
    for file in ["formats", "old-books"]
        .into_iter()
        .flat_map(|folder| noisy_io::files_under(data.join(folder)).unwrap())
    {
        sandbox.write(
            file.strip_prefix(&data).unwrap().to_str().unwrap(),
            std::fs::read(&file).unwrap(),
        );
    }
    sandbox
}

/// Returns the character and word error counts, each as `errors/length`.
fn counts(found: &Value) -> [String; 2] {
    ["characters", "words"]
        .map(|level| format!("{}/{}", found[level]["errors"], found[level]["truth"]))
}

#[test]
#[ignore = "reads ../shared/data"]
fn like_dinglehopper_reproduces_dinglehoppers_counts() {
    let sandbox = sandbox_with_data();
    let expected = sandbox.read("formats/EXPECTED.md").replace('`', "");
    let rows: Vec<Vec<&str>> = expected
        .lines()
        .filter(|row| row.starts_with("| ") && row.contains('/'))
        .map(|row| row.split('|').map(str::trim).collect())
        .collect();
    assert_eq!(rows.len(), 8);
    for row in rows {
        let folder = row[1].rsplit_once('/').unwrap().0;
        assert_eq!(
            counts(
                &sandbox.json(&format!(
                    "eval formats/{} formats/{folder}/{} --like dinglehopper",
                    row[1], row[2]
                ))[0]
            ),
            row[3..5]
        );
    }
    // dinglehopper's own test expects one more character error and one more word error. Decoding
    // the files as windows-1252, as the second case simulates, gives those counts.
    let lines = "formats/dinglehopper/line_dirs/basic";
    let eval =
        || counts(&sandbox.json(&format!("eval {lines}/gt {lines}/ocr --like dinglehopper"))[0]);
    assert_eq!(eval(), ["2/28", "2/6"]);
    sandbox.write(&format!("{lines}/ocr/b.some-ocr.txt"), "AnÃ–ther test.");
    assert_eq!(eval(), ["3/28", "3/6"]);
}

#[test]
#[ignore = "reads ../shared/data"]
fn the_tutorials_workflow_works_on_scanned_books() {
    let sandbox = sandbox_with_data();
    let pages = "old-books/pages/truth old-books/pages/ocropus";
    assert_eq!(
        sandbox.json(&format!("eval {pages} --html r.html"))[0]["files"].as_array().unwrap().len(),
        322
    );
    sandbox.write("p.tsv", sandbox.stdout(&format!("pairs {pages}")));
    sandbox.stdout("train p.tsv -o m --max-passes 4");
    let found =
        sandbox.json("find old-books/pages/ocropus --words old-books/search-words.txt --model m");
    assert!(found.iter().filter(|hit| hit["text"] != hit["word"]).count() > 100);
}
