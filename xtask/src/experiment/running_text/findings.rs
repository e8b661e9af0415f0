//! Claims that must hold of every data set.

use crate::report::Finding;

/// Checks that `holds` is true of every one of `values`, which are in the given `unit`.
pub fn finding(
    claim: &str,
    values: impl IntoIterator<Item = f64>,
    unit: &str,
    holds: fn(f64) -> bool,
) -> Finding {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    let measured = match values[..] {
        [least, .., greatest] => format!("from {least:.2} to {greatest:.2}{unit}"),
        _ => values.iter().map(|value| format!("{value:.2}{unit}")).collect(),
    };
    Finding {
        claim: claim.into(),
        paper: String::new(),
        measured,
        holds: values.into_iter().all(holds),
    }
}
