//! Formats numbers and tables. Markdown reads well on a terminal, and goes into the docs as it is.

use comfy_table::{Table, presets};

/// Three significant digits, or all that come before the point.
pub fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

pub fn time(seconds: f64) -> String {
    if seconds < 1.0 { rounded(1e3 * seconds) + " ms" } else { rounded(seconds) + " s" }
}

pub fn markdown<'a>(columns: &[&str], rows: impl Iterator<Item = &'a Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_preset(presets::ASCII_MARKDOWN).set_header(columns).add_rows(rows);
    table.to_string()
}
