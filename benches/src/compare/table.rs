//! Results as Markdown, which reads well on a terminal and goes into the docs as it is.

use comfy_table::{Table, presets};

use crate::measure::{Memory, Row};

/// Three significant digits, or all that come before the point.
fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 { rounded(1e3 * seconds) + " ms" } else { rounded(seconds) + " s" }
}

fn rate(row: &Row) -> String {
    let rate = row.size as f64 / row.seconds;
    let prefixes = [(1e9, "G "), (1e6, "M "), (1e3, "k ")];
    let (scale, prefix) =
        prefixes.into_iter().find(|(scale, _)| rate >= *scale).unwrap_or((1.0, ""));
    format!("{} {prefix}{}/s", rounded(rate / scale), row.unit)
}

pub fn ratios(rows: &[Row]) -> Table {
    let mut table = Table::new();
    table.load_preset(presets::ASCII_MARKDOWN);
    table.set_header(["Workload", "Ours", "Rate", "Against", "Theirs", "Ratio", "Target"]);
    for row in rows {
        let mut ours = [row.name.clone(), time(row.seconds), rate(row)];
        if let Some(Memory { megabytes, working, target }) = row.memory {
            let missed = if megabytes > f64::from(target) { " MISSED" } else { "" };
            ours[1] += &format!(", {megabytes:.0} MB ({working:.0} working)");
            let rest =
                [String::new(), String::new(), String::new(), format!("{target} MB{missed}")];
            table.add_row(std::mem::take(&mut ours).into_iter().chain(rest));
        } else if row.rivals.is_empty() {
            table.add_row(ours.clone());
        }
        for rival in &row.rivals {
            let ratio = rival.seconds / row.seconds;
            let verdict =
                |target| format!("{target}{}", if ratio < target { " MISSED" } else { "" });
            let target = rival.target.map_or(String::new(), verdict);
            let theirs = [rival.name.clone(), time(rival.seconds), rounded(ratio), target];
            table.add_row(std::mem::take(&mut ours).into_iter().chain(theirs));
        }
    }
    table
}
