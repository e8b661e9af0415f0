//! Formatting of ratios for display.

/// Formats a ratio as a percentage, such as `8.08%`, or as a dash if it is undefined.
pub fn format_percent(ratio: Option<f64>) -> String {
    ratio.map_or("–".into(), |ratio| format!("{:.2}%", 100.0 * ratio))
}

/// Formats a confidence interval, such as `7.50–8.61%`, or a dash if it is undefined.
pub fn format_interval(interval: Option<(f64, f64)>) -> String {
    interval.map_or("–".into(), |(low, high)| format!("{:.2}–{:.2}%", 100.0 * low, 100.0 * high))
}

/// Formats a difference of two ratios in percentage points, such as `+1.40`.
pub fn format_points(difference: f64) -> String {
    if difference == 0.0 { "0.00".into() } else { format!("{:+.2}", 100.0 * difference) }
}

/// Formats the confidence interval of a difference, such as `-0.10 to +1.72`, or a dash if it is undefined.
pub fn format_points_interval(interval: Option<(f64, f64)>) -> String {
    interval.map_or("–".into(), |(low, high)| {
        format!("{} to {}", format_points(low), format_points(high))
    })
}

/// Formats a p-value, such as `0.031` or `<0.001`, or a dash if it is undefined.
pub fn format_p_value(p: Option<f64>) -> String {
    p.map_or("–".into(), |p| if p < 0.001 { "<0.001".into() } else { format!("{p:.3}") })
}
