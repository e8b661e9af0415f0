//! Takasu's search for many words at once: its speed, and its accuracy, which the paper omits.

mod accuracy;
mod speed;

use anyhow::Result;

pub use self::accuracy::FILES;
use super::options::Options;
use crate::report::Report;

const METHOD_DESCRIPTION: &str = "For the timings, DVHMM4 and DVHMM6 are trained on text with equal \
    numbers of random insertions, deletions and substitutions, and score as in the paper. Each figure \
    varies one setting of a search for 500 words in 856 characters, with 5% noise and the threshold \
    0.01. A search reports every match up to 4 characters longer than its word. Times are on one \
    thread and include building both trees. The naive search runs DVHMM4 for each word from each \
    position. The unpruned trees are the paper's algorithm, with the same model and the same inner \
    loop; the pruned trees are this project's search. The compression is the number of table cells \
    that the naive search computes for each one of the unpruned trees. For precision and recall, a \
    word is relevant to a line if the line's truth contains it. A tuned bound is the loosest whose \
    precision on training lines, searched for their own words, is two standard errors above 0.95; n \
    is the length of the word. The DVHMM with no truth is \
    learned from clean text and the observed side of the test lines.";

pub fn run(options: &Options) -> Result<Report> {
    let mut report = Report { method: METHOD_DESCRIPTION.into(), ..Report::default() };
    speed::add_to_report(options, &mut report)?;
    accuracy::add_to_report(options, &mut report)?;
    Ok(report)
}
