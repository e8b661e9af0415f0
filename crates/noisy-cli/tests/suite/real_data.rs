//! Other tools' files and figures, which are not part of the repository.

use serde_json::Value;

use crate::support::{Desk, ROOT};

fn desk() -> Desk {
    let desk = Desk::with(&[]);
    let data = std::path::absolute(format!("{ROOT}/../shared/data")).unwrap();
    for file in ["formats", "old-books"]
        .into_iter()
        .flat_map(|folder| noisy_io::files_under(data.join(folder)).unwrap())
    {
        desk.write(
            file.strip_prefix(&data).unwrap().to_str().unwrap(),
            std::fs::read(&file).unwrap(),
        );
    }
    desk
}

fn counts(found: &Value) -> [String; 2] {
    ["characters", "words"]
        .map(|level| format!("{}/{}", found[level]["errors"], found[level]["truth"]))
}

#[test]
#[ignore = "reads ../shared/data"]
fn like_dinglehopper_gives_its_counts() {
    let desk = desk();
    let expected = desk.read("formats/EXPECTED.md").replace('`', "");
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
                &desk.json(&format!(
                    "eval formats/{} formats/{folder}/{} --like dinglehopper",
                    row[1], row[2]
                ))[0]
            ),
            row[3..5]
        );
    }
    // Its own test of these has one error more in each, which is what reading them as windows-1252 gives.
    let lines = "formats/dinglehopper/line_dirs/basic";
    let eval =
        || counts(&desk.json(&format!("eval {lines}/gt {lines}/ocr --like dinglehopper"))[0]);
    assert_eq!(eval(), ["2/28", "2/6"]);
    desk.write(&format!("{lines}/ocr/b.some-ocr.txt"), "AnÃ–ther test.");
    assert_eq!(eval(), ["3/28", "3/6"]);
}

#[test]
#[ignore = "reads ../shared/data"]
fn the_tutorials_loop_works_on_scanned_books() {
    let (desk, pages) = (desk(), "old-books/pages/truth old-books/pages/ocropus");
    assert_eq!(
        desk.json(&format!("eval {pages} --html r.html"))[0]["files"].as_array().unwrap().len(),
        322
    );
    desk.write("p.tsv", desk.out(&format!("pairs {pages}")));
    desk.out("train p.tsv -o m --max-passes 4");
    let found =
        desk.json("find old-books/pages/ocropus --words old-books/search-words.txt --model m");
    assert!(found.iter().filter(|hit| hit["text"] != hit["word"]).count() > 100);
}
