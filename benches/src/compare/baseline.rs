//! Saves results as a baseline, and detects regressions against one.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use noisy_data::files;

use crate::measure::Row;

/// The percentage of extra time or memory that counts as a regression by default.
pub const DEFAULT_TOLERANCE: u32 = 20;

pub fn path(name: &str) -> Result<PathBuf> {
    let valid = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    ensure!(valid, "{name:?} cannot name a baseline: use letters, digits, '-', '_' and '.'");
    Ok(files::target().join(format!("bench/{name}.json")))
}

pub fn save(name: &str, rows: &[Row]) -> Result<()> {
    files::write(&path(name)?, serde_json::to_string_pretty(rows)?)
}

pub fn load(name: &str) -> Result<Vec<Row>> {
    let path = path(name)?;
    let text = files::read(&path).with_context(|| format!("make it with --save {name}"))?;
    serde_json::from_str(&text).with_context(|| format!("{} is no baseline", path.display()))
}

/// How `row` compares with `baseline`, and whether it is worse by more than `tolerance` percent.
///
/// A busy machine slows the rivals too. So if both runs have the same rival, our slowdown is
/// divided by that rival's.
pub fn compare(row: &Row, baseline: &[Row], tolerance: f64) -> (String, bool) {
    let Some(before) = baseline.iter().find(|old| old.name == row.name && old.size == row.size)
    else {
        return (format!("{}: not in the baseline", row.name), false);
    };
    let time = row.seconds / before.seconds;
    let machine = row.rivals.iter().find_map(|rival| {
        Some(rival.seconds / before.rivals.iter().find(|old| old.name == rival.name)?.seconds)
    });
    let memory = row.memory.zip(before.memory).map(|(now, then)| now.megabytes / then.megabytes);
    let percent = |ratio: f64| 100.0 * (ratio - 1.0);
    let mut line = format!("{}: time {:+.0}%", row.name, percent(time));
    for (what, ratio) in [("the rival's", machine), ("memory", memory)] {
        line.extend(ratio.map(|ratio| format!(", {what} {:+.0}%", percent(ratio))));
    }
    let worst = (time / machine.unwrap_or(1.0).max(1.0)).max(memory.unwrap_or(0.0));
    let regressed = percent(worst) > tolerance;
    (line + if regressed { "  REGRESSION" } else { "" }, regressed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::{Memory, RivalTime};

    fn row(seconds: f64, theirs: Option<f64>, megabytes: f64) -> Row {
        let rival = |seconds| RivalTime { name: "peer".into(), seconds, target: None };
        let memory = Some(Memory { megabytes, working: 0.0, target: 200 });
        let rivals = theirs.map(rival).into_iter().collect();
        Row { name: "a/b".into(), size: 1, unit: "pairs".into(), seconds, rivals, memory }
    }

    #[test]
    fn a_slower_or_larger_run_is_flagged_unless_the_machine_is_slower() {
        let regressed = |now: Row| compare(&now, &[row(1.0, Some(4.0), 50.0)], 20.0).1;
        assert!(regressed(row(1.3, Some(4.0), 50.0)));
        assert!(regressed(row(1.3, None, 50.0)));
        assert!(regressed(row(1.0, Some(4.0), 70.0)));
        assert!(!regressed(row(1.1, Some(2.0), 50.0)));
        assert!(!regressed(row(1.5, Some(6.0), 50.0)));
    }
}
