//! The inline view of a page's word errors: the truth struck out, followed by what was observed.

use noisy_kit::AlignedWords;
use serde_json::{Value, json};

use crate::escape::escape_controls;

/// The view ends after this many errors and runs of correct words.
const MAX_RUNS: usize = 1000;

/// A long run of correct words is shortened to this many at each end.
const CONTEXT_WORDS: usize = 12;

fn shortened(run: &str) -> String {
    let head_end = run.match_indices(' ').nth(CONTEXT_WORDS - 1);
    let tail_start = run.rmatch_indices(' ').nth(CONTEXT_WORDS - 1);
    match head_end.zip(tail_start) {
        Some(((head_end, _), (tail_start, _))) if head_end < tail_start => {
            format!("{} …{}", &run[..head_end], &run[tail_start..])
        }
        _ => run.into(),
    }
}

/// Returns the argument of the macro in `word_errors.html`: a list of `[correct, truth, observed]` texts. The
/// words of consecutive errors are joined.
pub(super) fn word_errors(words: &AlignedWords) -> Value {
    let shown = &words.runs()[..words.runs().len().min(MAX_RUNS)];
    let mut spans = Vec::new();
    for runs in shown.chunk_by(|a, b| a.observed.is_some() && b.observed.is_some()) {
        let join = |words: Vec<&str>| escape_controls(words.join(" ").trim()).into_owned();
        let truth = join(runs.iter().map(|run| &run.truth[..]).collect());
        let observed = join(runs.iter().filter_map(|run| run.observed.as_deref()).collect());
        spans.push(match runs[0].observed {
            None => [shortened(&truth), String::new(), String::new()],
            Some(_) => [String::new(), truth, observed],
        });
    }
    if shown.len() < words.runs().len() {
        spans.push(["… (the rest is not shown)".into(), String::new(), String::new()]);
    }
    json!(spans)
}
