//! Sends the hits of a search to standard output, and to the page of hits.

use std::io;
use std::path::Path;

use noisy_io::Scan;
use noisy_kit::Hit;
use noisy_report::HitsPage;
use serde::Serialize;
use serde_json::{Value, json};
use tree_match::{Bag, Occurrence, Term};

use crate::boxes::{box_json, boxes_cell};
use crate::output::Cell::{Count, Number, Text};
use crate::output::{Output, OutputFormat};

const COLUMNS: [&str; 10] =
    ["File", "Line", "Word", "Text", "Cost", "Start", "End", "Context", "Page", "Boxes"];

/// One line of JSON output.
#[derive(Serialize)]
struct JsonHit<'a> {
    file: &'a str,
    word: &'a str,
    text: &'a str,
    line: usize,
    start: usize,
    end: usize,
    cost: f64,
    context: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    boxes: Vec<Value>,
}

/// Returns how many of the [`COLUMNS`] are printed. A terminal has no room for the page and the boxes.
fn column_count(out: &Output) -> usize {
    COLUMNS.len() - if out.format == OutputFormat::Terminal { 2 } else { 0 }
}

fn print_hit(out: &mut Output, file: &str, hit: &Hit) -> io::Result<()> {
    let Occurrence { word, ref text, ref range, line, cost, .. } = hit.occurrence;
    let Hit { context, page, .. } = hit;
    if out.is_json() {
        let boxes = hit.boxes.iter().copied().map(box_json).collect();
        let (start, end) = (range.start, range.end);
        return out.json(&JsonHit {
            file,
            word,
            text,
            line,
            start,
            end,
            cost,
            context,
            page: *page,
            boxes,
        });
    }
    let boxes = boxes_cell(&hit.boxes);
    let cells = [
        Text(file),
        Count(line),
        Text(word),
        Text(text),
        Number(Some(cost)),
        Count(range.start),
        Count(range.end),
        Text(context),
        page.map_or(Text(""), Count),
        Text(&boxes),
    ];
    out.row(&cells[..column_count(out)])
}

pub struct HitPrinter<'a> {
    /// With `--bag`, the hits in the current file, whose totals are printed at its end.
    bag: Option<Bag<'a>>,
    pub page: Option<HitsPage>,
}

impl<'a> HitPrinter<'a> {
    /// Starts the table.
    pub fn new(out: &mut Output, is_bag: bool, page: Option<HitsPage>) -> io::Result<Self> {
        out.header(if is_bag {
            &["File", "Word", "Count", "Score"]
        } else {
            &COLUMNS[..column_count(out)]
        })?;
        Ok(Self { bag: is_bag.then(Bag::default), page })
    }

    /// Takes some of the hits in the file at `path`.
    pub fn add(
        &mut self,
        out: &mut Output,
        path: &Path,
        scans: &[Scan],
        hits: Vec<Hit<'a>>,
    ) -> io::Result<()> {
        if let Some(page) = &mut self.page {
            page.add(path, scans, &hits);
        }
        if let Some(bag) = &mut self.bag {
            bag.extend(hits.into_iter().map(|hit| hit.occurrence));
            return Ok(());
        }
        let file = path.to_string_lossy();
        hits.iter().try_for_each(|hit| print_hit(out, &file, hit))
    }

    pub fn end_file(&mut self, out: &mut Output, path: &Path) -> io::Result<()> {
        let Some(bag) = &mut self.bag else { return Ok(()) };
        let file = path.to_string_lossy();
        for Term { word, count, score, .. } in std::mem::take(bag).terms() {
            if out.is_json() {
                out.json(&json!({ "file": file, "word": word, "count": count, "score": score }))?;
            } else {
                out.row(&[Text(&file), Text(word), Count(count), Number(Some(score))])?;
            }
        }
        Ok(())
    }
}
