//! Renders reports as one self-contained HTML page.

use anyhow::Result;
use minijinja::Environment;
use minijinja::value::Serde;
use serde_json::json;

use super::content::{Cell, Report, Table};

pub fn page(reports: &[Report]) -> Result<String> {
    let sections = reports.iter().map(|report| {
        let plots = report.plots.iter().map(|plot| {
            Ok(json!({ "title": plot.title, "svg": plot.svg()?, "legend": plot.legend() }))
        });
        let tables: Vec<_> = report.tables.iter().map(table_context).collect();
        let plots = plots.collect::<Result<Vec<_>>>()?;
        Ok(json!({ "report": report, "verdicts": report.verdicts(), "tables": tables, "plots": plots }))
    });
    let context = json!({ "sections": sections.collect::<Result<Vec<_>>>()? });
    // The `.html` extension of the template's name turns on HTML escaping.
    Ok(Environment::new().render_named_str(
        "page.html",
        include_str!("page.html"),
        Serde(context),
    )?)
}

/// Returns a table in the form that the template reads, with its cells formatted.
fn table_context(table: &Table) -> serde_json::Value {
    let format_row = |row: &Vec<Cell>| row.iter().map(Cell::to_string).collect::<Vec<_>>();
    let align = |column| if table.is_numeric(column) { "number" } else { "text" };
    json!({
        "title": table.title,
        "columns": table.columns,
        "align": (0..table.columns.len()).map(align).collect::<Vec<_>>(),
        "rows": table.rows.iter().map(format_row).collect::<Vec<_>>(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::{Agreement, Finding, Headline, Plot, Series};

    #[test]
    fn the_page_escapes_its_text_and_links_to_nothing_outside() {
        let mut table = Table::new("Errors", ["From", "Rate"]);
        table.push("<b>", 1, [0.26]);
        let series = vec![Series::new("a<b", &[1, 2], [3.0, 4.0])];
        let plots = vec![Plot { title: "Plot".into(), x: "x", y: "y", series, ..Plot::default() }];
        let page = page(&[Report { tables: vec![table], plots, ..Report::default() }]).unwrap();
        for part in ["&lt;b&gt;", "a&lt;b", ">0.3<", "<svg", "<polyline"] {
            assert!(page.contains(part), "{part}");
        }
        assert!(!page.contains("src=") && !page.contains("href=\"http"));
    }

    #[test]
    fn the_page_opens_with_the_headlines_and_shows_a_known_failure() {
        let headline = Headline {
            source: "Author",
            paper: "theirs",
            measured: "ours".into(),
            agreement: Agreement::of([true, false]),
            differences: "the data".into(),
        };
        let text = String::new;
        let failure = Finding { claim: text(), paper: text(), measured: text(), holds: false };
        let report =
            Report { headline: Some(headline), known_failures: vec![failure], ..Report::default() };
        let page = page(&[report]).unwrap();
        let places = [">in part<", "<section", ">known failure<"].map(|part| page.find(part));
        assert!(places[0].is_some() && places.is_sorted(), "{places:?}");
    }
}
