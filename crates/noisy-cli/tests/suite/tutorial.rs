//! The tutorial's commands print what it shows. In it, `…` stands for the rest of a line or of the output.

use std::fs;

use crate::support::{Desk, ROOT};

#[test]
fn the_tutorial_runs() {
    let (desk, examples) = (Desk::with(&[]), format!("{ROOT}/examples"));
    for file in noisy_io::files_under(&examples).unwrap() {
        desk.write(
            file.strip_prefix(&examples).unwrap().to_str().unwrap(),
            fs::read(&file).unwrap(),
        );
    }
    let tutorial = fs::read_to_string(format!("{ROOT}/docs/tutorial.md")).unwrap();
    let blocks = tutorial.split("```").filter_map(|block| block.strip_prefix("console"));
    let steps: Vec<&str> = blocks.flat_map(|block| block.split("\n$ noisy ").skip(1)).collect();
    assert_eq!(steps.len(), 6);
    for step in steps {
        let mut shown = step.lines();
        let command = shown.next().unwrap();
        if let Some((command, file)) = command.split_once(" > ") {
            desk.write(file, desk.out(command));
            continue;
        }
        let out = desk.out(command);
        assert!(step.ends_with("\n…\n") || out.lines().count() == shown.clone().count(), "{out}");
        for (line, shown) in out.lines().zip(shown) {
            assert!(
                shown.strip_suffix('…').map_or(line == shown, |start| line.starts_with(start)),
                "{out}"
            );
        }
    }
    assert!(desk.read("report.html").contains("Side by side"));
}
