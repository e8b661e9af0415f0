//! The claims about the recognition of noisy subsequences.

use super::accuracy::{CONSTRAINED, PAPER_ACCURACY_BY_ALGORITHM, Results, WAGNER_FISCHER};
use crate::report::{Agreement, Figure, Finding, Headline, Report};

/// Adds the headline, the findings and the figures. `results` has the generated strings first, and then
/// the paper's if they are present.
pub fn add_to_report(results: &[Results], report: &mut Report) {
    let generated = &results[0];
    let [wagner_fischer, constrained] =
        [WAGNER_FISCHER, CONSTRAINED].map(|algorithm| generated.by_algorithm[algorithm]);
    let best_baseline = generated.by_algorithm[..CONSTRAINED].iter().copied().fold(0.0, f64::max);
    let main_findings = [
        Finding {
            claim:
                "With the paper's Kt = 4, the constrained distance recognises at least 90% of the \
                    generated strings."
                    .into(),
            paper: "Table VI: 94.0%.".into(),
            measured: format!("{constrained:.1}%"),
            holds: constrained >= 90.0,
        },
        Finding {
            claim:
                "They are as hard as the paper's: Wagner and Fischer's distance is within 6 points \
                    of its accuracy there."
                    .into(),
            paper: "Table VI: 64.2%.".into(),
            measured: format!("{wagner_fischer:.1}%"),
            holds: (wagner_fischer - PAPER_ACCURACY_BY_ALGORITHM[WAGNER_FISCHER].1).abs() <= 6.0,
        },
        Finding {
            claim:
                "With Kt chosen on training strings, the constrained distance beats the paper's \
                    three baselines."
                    .into(),
            paper: "Table VI: 94.0% against 75.6%.".into(),
            measured: format!("{:.1}% against {best_baseline:.1}%", generated.tuned),
            holds: generated.tuned > best_baseline,
        },
    ];
    report.headline = Some(Headline {
        source: "Oommen and Loke: noisy subsequences",
        paper: "The constrained distance recognises 94.0% of the strings, and Wagner and Fischer's \
                64.2%.",
        measured: format!("{constrained:.1}% and {wagner_fischer:.1}%."),
        agreement: Agreement::of(main_findings.iter().map(|finding| finding.holds)),
        differences:
            "The paper gives neither its generator nor its ranges of counts. Ours are fitted \
                      to its strings and its mean errors, and our lines are other text."
                .into(),
    });
    report.findings.extend(main_findings);
    report.findings.extend(results.get(1).map(printed_strings_finding));
    report.findings.push(Finding {
        claim: "A DVHMM trained on other lines from the same generator reaches 97%.".into(),
        paper: "It trains no model.".into(),
        measured: format!("{:.1}%", generated.dvhmm),
        holds: generated.dvhmm >= 97.0,
    });
    for result in results {
        let figures = [
            ("constrained, Kt = 4", result.by_algorithm[CONSTRAINED]),
            ("constrained, tuned Kt", result.tuned),
            ("DVHMM", result.dvhmm),
        ];
        let named = |(method, value)| Figure::new(format!("{}: {method}", result.name), value);
        report.figures.extend(figures.map(named));
    }
}

fn printed_strings_finding(printed: &Results) -> Finding {
    let total = printed.strings;
    let count = |percent: f64| (percent * total as f64 / 100.0).round() as usize;
    let correct = count(printed.by_algorithm[CONSTRAINED]);
    Finding {
        claim: "With the paper's Kt, the constrained distance misses at most 2 of the strings that the \
                paper prints."
            .into(),
        paper: "Table III has the strings, but not the results for them.".into(),
        measured: format!(
            "{correct} of {total} are correct; {} with our Kt; {} for Wagner and Fischer",
            count(printed.tuned),
            count(printed.by_algorithm[WAGNER_FISCHER])
        ),
        holds: correct + 2 >= total,
    }
}
