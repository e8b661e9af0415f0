//! The results beside the rivals, as rows of a table and of a chart.

use crate::measure::{Memory, Row};
use crate::page::{Bar, Line, Page};
use crate::table::{rounded, time};

fn rate(row: &Row) -> String {
    let rate = row.size as f64 / row.seconds;
    let prefixes = [(1e9, "G "), (1e6, "M "), (1e3, "k ")];
    let (scale, prefix) =
        prefixes.into_iter().find(|(scale, _)| rate >= *scale).unwrap_or((1.0, ""));
    format!("{} {prefix}{}/s", rounded(rate / scale), row.unit)
}

fn verdict(target: String, is_missed: bool) -> String {
    if is_missed { target + " MISSED" } else { target }
}

/// Returns a line for the workload's memory and for each rival. Only the first has our figures.
fn lines(row: &Row) -> Vec<Line> {
    let mut ours = [row.name.clone(), time(row.seconds), rate(row)];
    if let Some(Memory { megabytes, working, .. }) = row.memory {
        ours[1] += &format!(", {megabytes:.0} MB ({working:.0} working)");
    }
    let mut line = |theirs: [String; 4], bar, is_failure| Line {
        cells: std::mem::take(&mut ours).into_iter().chain(theirs).collect(),
        bar,
        is_failure,
    };
    let mut lines = Vec::new();
    if let Some(Memory { megabytes, target, .. }) = row.memory {
        let is_missed = megabytes > f64::from(target);
        let target = verdict(format!("{target} MB"), is_missed);
        lines.push(line([String::new(), String::new(), String::new(), target], None, is_missed));
    } else if row.rivals.is_empty() {
        lines.push(line(Default::default(), None, false));
    }
    for rival in &row.rivals {
        let ratio = rival.seconds / row.seconds;
        let is_missed = rival.target.is_some_and(|target| ratio < target);
        let target =
            rival.target.map_or(String::new(), |target| verdict(target.to_string(), is_missed));
        let theirs = [rival.name.clone(), time(rival.seconds), rounded(ratio), target];
        lines.push(line(
            theirs,
            Some(Bar { ratio, interval: None, limit: rival.target }),
            is_missed,
        ));
    }
    lines
}

pub fn page(rows: &[Row]) -> Page {
    Page {
        title: "noisy-text beside its peers".into(),
        summary: "The ratio is the rival's time divided by ours, so above 1 we are faster. The upright \
                  mark is the target. Where the rival is our own code on a smaller input, the ratio \
                  shows how the time grows."
            .into(),
        columns: &["Workload", "Ours", "Rate", "Against", "Theirs", "Ratio", "Target"],
        lines: rows.iter().flat_map(lines).collect(),
    }
}
