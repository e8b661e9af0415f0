//! Runs sassy for `cargo xtask bench`, and follows the protocol of `serve.py`.

use std::error::Error;
use std::io::{self, Write};
use std::time::Instant;

use sassy::Searcher;
use sassy::profiles::Ascii;

/// The answer is the word, the end and the cost of each match.
fn main() -> Result<(), Box<dyn Error>> {
    let mut lines = io::stdin().lines();
    let workload = lines.next().ok_or("there is no workload")??;
    let (words, text, edits): (Vec<String>, String, usize) = serde_json::from_str(&workload)?;
    for _ in lines {
        let start = Instant::now();
        let mut searcher = Searcher::<Ascii>::new_fwd().without_trace();
        let search = |word: &String| searcher.search_all(word.as_bytes(), text.as_bytes(), edits);
        let found: Vec<_> = words.iter().map(search).collect();
        let mut numbers = vec![start.elapsed().as_secs_f64(), 0.0];
        for (word, mut found) in found.into_iter().enumerate() {
            found.sort_by_key(|hit| hit.text_end);
            numbers.extend(
                found.iter().flat_map(|hit| [word as f64, hit.text_end as f64, hit.cost.into()]),
            );
        }
        numbers[1] = (numbers.len() - 2) as f64;
        io::stdout()
            .write_all(&numbers.into_iter().flat_map(f64::to_le_bytes).collect::<Vec<_>>())?;
        io::stdout().flush()?;
    }
    Ok(())
}
