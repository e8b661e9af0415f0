//! The transducer beside other stochastic aligners. Their models differ from ours, so each side's
//! answer has a check of its own.

use anyhow::Result;
use edit_core::Metric;
use serde_json::json;
use transducer_em::{Conditional, Corpus, Counts, DEFAULT_SMOOTHING};

use super::{cells, numbers};
use crate::inputs::{Lists, noisy};
use crate::{Case, Runner, Tolerance, Workload, pair_hmm, peers};

pub const CASES: &[Case] = &[
    Case { name: "transducer/forward", prepare: forward },
    Case { name: "transducer/em-pass", prepare: em_pass },
];

const ROUNDING: Tolerance = Tolerance::Relative(1e-9);

fn forward() -> Result<Workload> {
    let lists = Lists::strings().first(10);
    let model = Conditional::train(noisy(&lists.entries[..200], pair_hmm::ERRORS, 8))?;
    let expected = lists.spot_checks(|x, y| Some(-model.forward(x, y).last()? - model.stop().ln()));
    let size = cells(&lists.entries, &lists.queries);
    let Lists { entries, queries } = lists.clone();
    let ours = Runner::new(move || model.matrix(&entries, &queries), |m| numbers(m.t()));

    // `bio` approximates its sums in log space, so it needs a wider tolerance.
    let check = (Tolerance::Relative(1e-3), lists.spot_checks(|x, y| Some(pair_hmm::plain(x, y))));
    let theirs = Runner::new(move || lists.each_pair(pair_hmm::bio()), |costs| costs);
    Ok(Workload::new(size, ours, ROUNDING, expected).against_with_own_oracle(
        "bio",
        Some(200.0),
        theirs,
        check,
    ))
}

/// Both steps of EM on 1,000 words with 15% errors. The answer is the expected counts.
fn em_pass() -> Result<Workload> {
    let pairs = noisy(&Lists::words().queries, 0.15, 26);
    let corpus = Corpus::from_pairs(&pairs)?;
    let model = Conditional::trainer().max_passes(3).train(&corpus)?.0;
    let tabulate = |counts: Counts| -> Vec<f64> {
        let sides = || counts.alphabet().iter().chain([""]);
        sides()
            .flat_map(|from| sides().map(move |to| (from, to)))
            .map(|(a, b)| counts.get(a, b))
            .collect()
    };
    let expected = tabulate(model.reference_counts(&corpus)?.0).into_iter().enumerate();
    let work = move || {
        let (counts, _) = model.expected_counts(&corpus).ok()?;
        Some((Conditional::from_counts(&counts, DEFAULT_SMOOTHING).ok()?, counts))
    };
    let ours = Runner::new(work, move |pass| pass.map_or(Vec::new(), |pass| tabulate(pass.1)));

    let theirs = peers::python("phonetisaurus", json!({ "pairs": pairs, "longest": 1 }));
    let all_aligned = (Tolerance::Exact, (0..pairs.len()).map(|pair| (pair, 1.0)).collect());
    let workload = Workload::new((pairs.len() as u64, "pairs"), ours, ROUNDING, expected);
    Ok(workload.against_with_own_oracle("Phonetisaurus 1:1", Some(100.0), theirs, all_aligned))
}
