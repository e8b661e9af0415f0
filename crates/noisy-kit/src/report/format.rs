//! Formatting of ratios for display.

/// Formats a ratio as a percentage, such as `8.08%`, or as a dash if it is undefined.
pub fn format_percent(ratio: Option<f64>) -> String {
    ratio.map_or("–".into(), |ratio| format!("{:.2}%", 100.0 * ratio))
}

/// Formats a confidence interval, such as `7.50–8.61%`, or a dash if it is undefined.
pub fn format_interval(interval: Option<(f64, f64)>) -> String {
    interval.map_or("–".into(), |(low, high)| format!("{:.2}–{:.2}%", 100.0 * low, 100.0 * high))
}
