//! Runs the tutorial's commands and compares their output with what the tutorial shows, where `…`
//! stands for the remainder of a line or of the output. The README's sample is from the same run.

use std::fs;

use crate::support::{ROOT, Sandbox};

#[test]
fn the_tutorial_runs() {
    let sandbox = Sandbox::with_files(&[]);
    let examples = format!("{ROOT}/examples");
    for file in noisy_io::files_under(&examples).unwrap() {
        sandbox.write(
            file.strip_prefix(&examples).unwrap().to_str().unwrap(),
            fs::read(&file).unwrap(),
        );
    }
    let tutorial = fs::read_to_string(format!("{ROOT}/docs/tutorial.md")).unwrap();
    let blocks = tutorial.split("```").filter_map(|block| block.strip_prefix("console"));
    let steps: Vec<&str> = blocks.flat_map(|block| block.split("\n$ noisy ").skip(1)).collect();
    assert_eq!(steps.len(), 8);
    for step in steps {
        let mut shown = step.lines();
        let command = shown.next().unwrap();
        let out = sandbox.stdout(command);
        assert!(
            step.trim_end().ends_with("\n…") || out.lines().count() == shown.clone().count(),
            "{out}"
        );
        for (line, shown) in out.lines().zip(shown) {
            assert!(
                shown.strip_suffix('…').map_or(line == shown, |start| line.starts_with(start)),
                "{out}"
            );
        }
    }
    let readme = fs::read_to_string(format!("{ROOT}/README.md")).unwrap();
    let sample = readme.split("```").find_map(|block| block.strip_prefix("diff\n")).unwrap();
    for line in sample.lines() {
        let folder = if line.starts_with('+') { "corrected" } else { "archive" };
        let page = sandbox.read(&format!("{folder}/page6.txt"));
        // Another platform's rounding can tip a doubtful change.
        assert!(page.lines().any(|own| edit_core::levenshtein(own, &line[2..]) <= 3), "{line}");
    }
    let report = sandbox.read("report.html");
    for text in ["Side by side", "<td>Token boundaries</td>", "<td>Sentence boundaries</td>"] {
        assert!(report.contains(text), "{text}");
    }
}
