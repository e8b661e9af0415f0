//! Lists of words with counts that a space separates, as SymSpell's dictionaries and the output of `uniq -c`.

/// Splits a line into its two fields, if the last of its words, or with `count_first` the first, is a number.
fn split_line(line: &str, count_first: bool) -> Option<(&str, &str)> {
    let line = line.trim();
    let (left, right) = if count_first { line.split_once(' ')? } else { line.rsplit_once(' ')? };
    let count = if count_first { left } else { right };
    // With a comma or a semicolon before the space, it is CSV.
    let is_count = count.starts_with(|c: char| c.is_ascii_digit()) && count.parse::<f64>().is_ok();
    (is_count && !left.ends_with([',', ';'])).then_some((left.trim_end(), right.trim_start()))
}

/// Returns `text` with a tab between each entry and its count, if every line has both and none has a tab. The
/// number is the column of the counts.
pub(super) fn as_tsv(text: &str) -> Option<(String, usize)> {
    if text.contains('\t') {
        return None;
    }
    [(false, 2), (true, 1)].into_iter().find_map(|(count_first, column)| {
        let mut tsv = String::new();
        for line in text.lines() {
            if !line.trim().is_empty() {
                let (left, right) = split_line(line, count_first)?;
                tsv.extend([left, "\t", right]);
            }
            tsv.push('\n');
        }
        Some((tsv, column))
    })
}
