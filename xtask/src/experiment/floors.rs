//! The floors that keep each accuracy from getting worse unnoticed.
//!
//! A claim such as "beats the baseline" would still hold after a large loss. So every [`Figure`] of a
//! report also has a line in `floors.tsv`, just short of its present value. Where lower is better, that
//! line is a ceiling.

use anyhow::{Context, Result, bail, ensure};

use super::options::DEFAULT_SEED;
use crate::report::{Cell, Figure, Finding, Report, Table};

const PATH: &str = "xtask/src/experiment/floors.tsv";

/// One line of the file.
struct Floor<'a> {
    experiment: &'a str,
    /// True if the figure is measured only with `--data`.
    needs_data: bool,
    figure: &'a str,
    /// True for "at least", and false for "at most".
    higher_is_better: bool,
    value: f64,
}

impl<'a> Floor<'a> {
    fn parse(line: &'a str) -> Result<Self> {
        let cells = Vec::from_iter(line.split('\t'));
        let [
            experiment,
            data @ ("embedded" | "outside"),
            figure,
            side @ ("at least" | "at most"),
            value,
        ] = cells[..]
        else {
            bail!(
                "expected an experiment, \"embedded\" or \"outside\", a figure, \"at least\" or \
                 \"at most\", and a number, with tabs between them"
            );
        };
        let value = value.parse().with_context(|| format!("{value:?} is not a number"))?;
        let (needs_data, higher_is_better) = (data == "outside", side == "at least");
        Ok(Self { experiment, needs_data, figure, higher_is_better, value })
    }

    fn admits(&self, value: f64) -> bool {
        if self.higher_is_better { value >= self.value } else { value <= self.value }
    }

    fn describe(&self) -> String {
        format!("at {} {}", if self.higher_is_better { "least" } else { "most" }, self.value)
    }
}

fn parse(file: &str) -> Result<Vec<Floor<'_>>> {
    let mut floors: Vec<Floor> = Vec::new();
    for (number, line) in (1..).zip(file.lines()).skip(1) {
        let floor = Floor::parse(line).with_context(|| format!("{PATH}:{number}"))?;
        let is_repeated = floors
            .iter()
            .any(|old| (old.experiment, old.figure) == (floor.experiment, floor.figure));
        ensure!(!is_repeated, "{PATH}:{number}: {:?} already has a floor", floor.figure);
        floors.push(floor);
    }
    Ok(floors)
}

/// Adds a table of the report's figures beside their floors, and the claim that all are within them.
///
/// The floors are too close to hold for other samples, so another seed or `--full` adds nothing.
pub fn check(report: &mut Report) -> Result<()> {
    if report.seed == DEFAULT_SEED && !report.full {
        check_against(&parse(include_str!("floors.tsv"))?, report);
    }
    Ok(())
}

fn check_against(floors: &[Floor], report: &mut Report) {
    let floors = Vec::from_iter(floors.iter().filter(|floor| floor.experiment == report.name));
    let mut table = Table::new("Each accuracy, and its floor", ["Figure", "Here", "Floor"]);
    let mut faults = Vec::new();
    for Figure { name, value } in &report.figures {
        let floor = floors.iter().find(|floor| floor.figure == name);
        let described = floor.map_or(format!("missing from {PATH}"), |floor| floor.describe());
        if !floor.is_some_and(|floor| floor.admits(*value)) {
            faults.push(format!("{name} is {value:.3}, and its floor is {described}"));
        }
        let here = Cell::Number { value: *value, decimals: 3 };
        table.rows.push(vec![name.as_str().into(), here, Cell::Text(described)]);
    }
    for floor in floors.iter().filter(|floor| !floor.needs_data) {
        if report.figures.iter().all(|figure| figure.name != floor.figure) {
            faults.push(format!("{} was not measured", floor.figure));
        }
    }
    if table.rows.is_empty() && faults.is_empty() {
        return;
    }
    report.findings.push(Finding {
        claim: "No accuracy is worse than its floor, which is just short of its documented value."
            .into(),
        paper: String::new(),
        holds: faults.is_empty(),
        measured: match faults[..] {
            [] => format!("0 of {} are worse", table.rows.len()),
            _ => faults.join("; "),
        },
    });
    report.tables.push(table);
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "header\n\
        a\tembedded\tremoved\tat least\t42\n\
        a\toutside\tchanged\tat most\t0.1\n\
        b\tembedded\tother\tat least\t1\n";

    fn holds(figures: &[(&str, f64)]) -> bool {
        let figures = figures.iter().map(|&(name, value)| Figure::new(name, value)).collect();
        let mut report = Report { name: "a", figures, ..Report::default() };
        check_against(&parse(FILE).unwrap(), &mut report);
        report.findings[0].holds
    }

    #[test]
    fn a_worse_unlisted_or_missing_figure_fails() {
        assert!(holds(&[("removed", 42.0)]) && holds(&[("removed", 43.0), ("changed", 0.1)]));
        assert!(!holds(&[("removed", 13.0)]) && !holds(&[("removed", f64::NAN)]));
        assert!(!holds(&[("removed", 43.0), ("changed", 0.2)]));
        assert!(!holds(&[("removed", 43.0), ("new", 1.0)]));
        assert!(!holds(&[("changed", 0.0)]));
    }

    #[test]
    fn a_bad_line_is_named_and_the_real_file_has_none() {
        for line in [
            "a\tembedded\tx\tover\t1",
            "a\tembedded\tx\tat least\tone",
            FILE.lines().nth(1).unwrap(),
        ] {
            let error = parse(&format!("{FILE}{line}")).err().unwrap();
            assert!(error.to_string().contains("floors.tsv:5"), "{error}");
        }
        assert!(!parse(include_str!("floors.tsv")).unwrap().is_empty());
    }
}
