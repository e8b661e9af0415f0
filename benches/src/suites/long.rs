//! One long pair with 5% errors.

use anyhow::Result;
use edit_core::{EditKind, Levenshtein, Metric, Script};
use rapidfuzz::distance::levenshtein as theirs;
use serde_json::json;

use crate::{Case, Runner, Tolerance, Workload, inputs, peers};

pub const CASES: &[Case] = &[
    Case { name: "long/distance-100kB", prepare: || against_peers(false) },
    Case { name: "long/script-100kB", prepare: || against_peers(true) },
    Case {
        name: "long/script-1MB",
        prepare: || Ok(Pair::new(1_000_000).ours(true).with_memory_target(200)),
    },
];

#[derive(Clone)]
struct Pair {
    truth: String,
    observed: String,
    distance: usize,
}

impl Pair {
    fn new(len: usize) -> Self {
        let mut rng = inputs::rng(3);
        let truth = inputs::text(&mut rng, len, 26);
        let observed = noisy_data::noise::corrupt(&mut rng, &truth, 0.05, 26);
        // A full matrix would be too large, so the oracle is the rapidfuzz crate's banded distance.
        let hint = theirs::Args::default().score_hint(len / 19);
        let distance = theirs::distance_with_args(truth.bytes(), observed.bytes(), &hint);
        Self { truth, observed, distance }
    }

    /// Counts the script's errors. Returns NaN unless it turns the truth into the observed text.
    fn replay(&self, script: &Script) -> f64 {
        let (mut truth, mut observed) = (String::new(), String::new());
        for edit in script.edits() {
            let (from, to) =
                (&self.truth[edit.truth.clone()], &self.observed[edit.observed.clone()]);
            truth += from;
            observed += if edit.kind == EditKind::Match { from } else { to };
        }
        let single =
            script.edits().iter().all(|edit| edit.truth.len().max(edit.observed.len()) == 1);
        let valid = single && truth == self.truth && observed == self.observed;
        if valid { script.errors().count() as f64 } else { f64::NAN }
    }

    fn ours(&self, script: bool) -> Workload {
        let Self { truth, observed, .. } = self.clone();
        let pair = self.clone();
        let ours = match script {
            true => Runner::new(
                move || Levenshtein.align(&truth, &observed),
                move |script| script.iter().map(|script| pair.replay(script)).collect(),
            ),
            false => {
                Runner::new(move || edit_core::levenshtein(&truth, &observed), |n| vec![n as f64])
            }
        };
        let size = (self.truth.len() as u64, "symbols");
        Workload::new(size, ours, Tolerance::Exact, [(0, self.distance as f64)])
    }
}

/// The peers are given the distance, or a little more, as a hint. Our code gets no hint.
fn against_peers(script: bool) -> Result<Workload> {
    let pair = Pair::new(100_000);
    let Pair { truth, observed, distance } = &pair;
    let hints = [*distance, distance + distance / 16];
    let workload =
        json!({ "truth": truth, "observed": observed, "script": script, "hints": hints });
    Ok(pair
        .ours(script)
        .against("Python rapidfuzz", Some(1.5), peers::python("rapidfuzz_pair", workload.clone()))
        .against("edlib", None, peers::python("edlib_pair", workload)))
}
