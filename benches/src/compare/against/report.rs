//! The results of `--against`, as rows of a table and of a chart.

use super::measure::{Comparison, Outcome, Row};
use crate::page::{Bar, Line, Page};
use crate::table::time;

fn line(row: &Row, limit: f64) -> Line {
    let name = row.name.to_owned();
    match &row.outcome {
        Outcome::NotCompared { not_compared } => {
            let blanks = [(); 5].map(|()| String::new());
            let verdict = format!("not compared: {not_compared}");
            let cells = [name].into_iter().chain(blanks).chain([verdict]).collect();
            Line { cells, bar: None, is_failure: false }
        }
        Outcome::Compared(comparison) => {
            let Comparison { ratio, interval: [low, high], regressed, .. } = *comparison;
            let verdict = if regressed { "REGRESSION" } else { "ok" };
            let remark = if comparison.same_answer { "" } else { "; the answers differ" };
            let cells = vec![
                name,
                time(comparison.base_seconds),
                time(comparison.seconds),
                format!("{ratio:.3}"),
                format!("{low:.2} to {high:.2}"),
                comparison.instruction_ratio.map_or(String::new(), |ratio| format!("{ratio:.3}")),
                format!("{verdict}{remark}"),
            ];
            let bar = Bar { ratio, interval: Some([low, high]), limit: Some(limit) };
            Line { cells, bar: Some(bar), is_failure: regressed }
        }
    }
}

pub fn page(rows: &[Row], commit: &str, limit: f64) -> Page {
    Page {
        title: format!("This tree against {}", &commit[..7]),
        summary: format!(
            "The ratio is this tree's time divided by the other commit's, so above 1 this tree is \
             slower. A line spans its interval, and the upright mark is the limit of {limit:.2}. \
             Where the interval includes the limit, the ratio of instructions decides."
        ),
        columns: &["Workload", "Before", "Now", "Ratio", "Interval", "Instructions", "Verdict"],
        lines: rows.iter().map(|row| line(row, limit)).collect(),
    }
}
