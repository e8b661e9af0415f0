//! Takasu's search for many words: its speed, and what the paper leaves out, its accuracy.

mod accuracy;
mod speed;

use anyhow::Result;

pub use self::accuracy::FILES;
use super::Options;
use crate::report::Report;

pub fn run(options: &Options) -> Result<Report> {
    let method = "Both models learn from text with equally many random insertions, deletions and \
                  substitutions, and score as in the paper. Unless it is what varies, a search has \
                  500 words, 856 characters, 5% noise and the threshold 0.01, and reports every \
                  match up to 4 characters longer than its word. Times are on one thread and include \
                  building both trees. The naive search runs DVHMM4 for each word from each place. \
                  For precision and recall, a word is relevant to a line if the line's truth has it.";
    let mut report = Report { method: method.into(), ..Report::default() };
    speed::add(options, &mut report)?;
    accuracy::add(options, &mut report)?;
    Ok(report)
}
