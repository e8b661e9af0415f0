//! Renders a report as plain text.

use comfy_table::{CellAlignment, presets};

use super::content::{Report, Table};

pub fn terminal(report: &Report) -> String {
    let mut text = format!("\n== {}: {}\n", report.name, report.title);
    for data in &report.data {
        text += &format!("Data: {data}.\n");
    }
    for table in &report.tables {
        text += &format!("\n{}\n\n{}\n", table.title, grid(table));
    }
    for finding in &report.findings {
        let verdict = if finding.holds { "holds" } else { "FAILS" };
        text += &format!("\n[{verdict}] {}\n", finding.claim);
        text += &format!("    here:  {}\n    paper: {}\n", finding.measured, finding.paper);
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
