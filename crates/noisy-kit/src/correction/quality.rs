//! Estimates the quality of each line of a text that arrives in pieces.

use edit_core::engine::lines::{
    ends_with_line_end, lines_with_ends, normalize_line_ends, split_line_end,
};
use noisy_correct::{Corrector, Quality};
use noisy_io::diagnostic::{Diagnostic, Kind};

use crate::error::Result;
use crate::input_files::Buffering;

/// A streamed text is rated in parts, which end at the first line end after this many bytes.
const PART_BYTES: usize = 1 << 20;

/// The most bytes of one line of a streamed text. A line is held whole.
const MAX_LINE_BYTES: usize = 64 << 20;

/// Passes each line of the text that `pieces` make up to `consume`, without its line end and with its quality.
/// Returns the quality of the whole text.
///
/// # Errors
///
/// Returns the first error among `pieces`. Also fails if a streamed text has a line of over 64 MiB.
pub fn rate_lines(
    corrector: &Corrector,
    pieces: impl IntoIterator<Item = Result<impl AsRef<str>>>,
    buffering: Buffering,
    mut consume: impl FnMut(&str, Quality),
) -> Result<Quality> {
    let is_streamed = buffering == Buffering::Streamed;
    let mut total = Quality::default();
    let mut rate_part = |part: String| {
        let part = if is_streamed { normalize_line_ends(part) } else { part };
        for (line, quality) in lines_with_ends(&part).zip(corrector.line_qualities(&part)) {
            total = [total, quality].into_iter().sum();
            consume(split_line_end(line).0, quality);
        }
    };
    let mut pending = String::new();
    for piece in pieces {
        for line in lines_with_ends(piece?.as_ref()) {
            // A lone LF may complete the CR LF that the previous piece began.
            let starts_line = ends_with_line_end(&pending) && line != "\n";
            if is_streamed && starts_line && pending.len() > PART_BYTES {
                rate_part(std::mem::take(&mut pending));
            }
            pending += line;
            if is_streamed && pending.len() > PART_BYTES + MAX_LINE_BYTES {
                let problem =
                    format!("a line of over {} MiB cannot be rated", MAX_LINE_BYTES >> 20);
                return Err(Diagnostic::new(Kind::Limit, problem).remedy("split it").into());
            }
        }
    }
    rate_part(pending);
    Ok(total)
}
