//! Oommen and Loke's recognition of noisy subsequences (their Tables IV to VI, and Figure I).
//!
//! `Kt` is the paper's weight on the substitutions inside a generalized transposition.

mod accuracy;
mod claims;
mod datasets;
mod fit;

use anyhow::Result;
use dvhmm::Dvhmm;

use self::accuracy::{PAPER_ACCURACY_BY_ALGORITHM, PAPER_ACCURACY_BY_KT, Results};
pub use self::datasets::FILES;
use self::fit::Fit;
use super::options::Options;
use super::progress::Progress;
use crate::report::{Plot, Report, Series, Table};

/// The figures for generated strings are the means over this many consecutive seeds.
const SEEDS: u64 = 3;

const METHOD_DESCRIPTION: &str = "A line of 40 to 80 letters loses about half of them, in runs, and \
    the remainder is typed with insertions, deletions, substitutions and transpositions. The nearest \
    of 100 lines is the answer. The constrained distance allows 1 to 3 insertions and 4 to 6 \
    transpositions. The paper gives neither those ranges nor its generator. Ours has runs of Poisson \
    length, and is fitted to the paper's Tables III and IV. The generated figures are means over three \
    seeds. Kt weights the substitutions inside a transposition. The paper's Kt = 4 is the best on its \
    own test strings, so Kt is also chosen on generated training strings from other lines.";

pub fn run(options: &Options) -> Result<Report> {
    let with_seed = |offset| Options { seed: options.seed.wrapping_add(offset), ..options.clone() };
    let generated = (0..SEEDS).map(|offset| datasets::generated(&with_seed(offset)));
    let (generated, samples): (Vec<_>, Vec<_>) = generated.collect::<Result<_>>()?;
    let fit = Fit::new(&samples.concat());
    let test_lines = Vec::from_iter(generated.iter().flat_map(|dataset| dataset.lines.clone()));
    let training_pairs = datasets::training_pairs(options, &test_lines);
    let mut test_sets = vec![generated];
    if let Some(folder) = &options.data {
        test_sets.extend(datasets::from_paper(folder)?.map(|printed| vec![printed]));
    }
    let progress = Progress::new("subsequences", 1 + test_sets.len());

    // Of several equally accurate values of Kt, the smallest is chosen.
    let training_curve = datasets::tuning_set(&training_pairs)?.accuracy_by_kt()?;
    let tuned_index = (0..training_curve.len())
        .min_by(|&a, &b| training_curve[b].total_cmp(&training_curve[a]))
        .unwrap_or(0);
    let model = Dvhmm::train(&training_pairs)?;
    progress.advance(1, "training".into());

    let mut results = Vec::new();
    for datasets in test_sets {
        results.push(Results::new(&datasets, tuned_index, &model)?);
        progress.advance(1, datasets[0].name.into());
    }

    let mut series = vec![Series::of_points("Paper", PAPER_ACCURACY_BY_KT)];
    for result in &results {
        let kts = PAPER_ACCURACY_BY_KT.iter().map(|point| point.0);
        series.push(Series::of_points(result.name, kts.zip(result.by_kt.iter().copied())));
    }
    let mut report = Report {
        method: METHOD_DESCRIPTION.into(),
        data: results.iter().map(|result| result.credit.clone()).collect(),
        findings: fit.findings().into(),
        tables: tables(&results, PAPER_ACCURACY_BY_KT[tuned_index].0),
        plots: vec![Plot {
            title: "Figure I: accuracy of the constrained distance".into(),
            x: "Kt",
            y: "Percent",
            series,
            ..Plot::default()
        }],
        ..Report::default()
    };
    report.tables.extend(fit.tables());
    claims::add_to_report(&results, &mut report);
    Ok(report)
}

fn tables(results: &[Results], tuned_kt: f64) -> Vec<Table> {
    let columns =
        |first| [first, "Paper"].into_iter().chain(results.iter().map(|result| result.name));

    let mut algorithms = Table::new("Table VI: accuracy, percent", columns("Algorithm"));
    for (row, (name, paper)) in PAPER_ACCURACY_BY_ALGORITHM.into_iter().enumerate() {
        algorithms.push(name, 1, [paper]);
        algorithms.extend_row(1, results.iter().map(|result| result.by_algorithm[row]));
    }
    let tuned_label = format!("Constrained, Kt = {tuned_kt} chosen on training strings");
    algorithms.rows.push(vec![tuned_label.as_str().into(), "".into()]);
    algorithms.extend_row(1, results.iter().map(|result| result.tuned));
    algorithms.rows.push(vec!["Learned DVHMM".into(), "".into()]);
    algorithms.extend_row(1, results.iter().map(|result| result.dvhmm));

    let mut by_kt =
        Table::new("Table V: accuracy of the constrained distance, percent", columns("Kt"));
    for (row, (kt, paper)) in PAPER_ACCURACY_BY_KT.into_iter().enumerate() {
        by_kt.push(&*format!("{kt:.1}"), 1, [paper]);
        by_kt.extend_row(1, results.iter().map(|result| result.by_kt[row]));
    }
    vec![algorithms, by_kt]
}
