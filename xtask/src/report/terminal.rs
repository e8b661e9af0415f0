//! Renders a report as plain text.

use comfy_table::{CellAlignment, presets};

use super::content::{Headline, Report, Table};

pub fn terminal(report: &Report) -> String {
    let mut text = format!("\n== {}: {}\n", report.name, report.title);
    for data in &report.data {
        text += &format!("Data: {data}.\n");
    }
    for table in &report.tables {
        text += &format!("\n{}\n\n{}\n", table.title, grid(table));
    }
    for (verdict, finding) in report.verdicts() {
        let verdict = if finding.holds { verdict.into() } else { verdict.to_uppercase() };
        text += &format!("\n[{verdict}] {}\n", finding.claim);
        text += &format!("    here:  {}\n", finding.measured);
        if !finding.paper.is_empty() {
            text += &format!("    paper: {}\n", finding.paper);
        }
    }
    text
}

/// Returns the main result of each paper beside ours.
pub fn headlines(reports: &[Report]) -> String {
    let mut text = String::new();
    for headline in reports.iter().filter_map(|report| report.headline.as_ref()) {
        let Headline { source, paper, measured, agreement, differences } = headline;
        let agreement: &str = (*agreement).into();
        text += &format!("== {source}\n    paper:   {paper}\n    here:    {measured}\n");
        text += &format!("    agrees:  {agreement}\n    differs: {differences}\n\n");
    }
    text
}

fn grid(table: &Table) -> String {
    let mut grid = comfy_table::Table::new();
    grid.load_preset(presets::NOTHING).set_header(&table.columns).add_rows(&table.rows);
    for (number, column) in grid.column_iter_mut().enumerate() {
        if table.is_numeric(number) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    grid.trim_fmt()
}
