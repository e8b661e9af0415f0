//! The claims about the classification of digits.

use edit_core::ndarray::Array2;

use super::classifiers::{
    CLASSIFIERS, CORRECTED_RULE, FIXED_COSTS, JOINT, PRINTED_RULE, REVERSED_PAIRS, TUNED,
};
use crate::report::{Agreement, Figure, Finding, Headline, Report};

/// Returns a report with the headline, the findings and the figures.
///
/// `mean` is the accuracy at `[training size, classifier]`. `joint_equals_printed` is the lowest
/// percentage of the test digits to which the joint model and the printed rule gave the same class.
pub fn report(sizes: &[usize], mean: &Array2<f64>, joint_equals_printed: f64) -> Report {
    // Checks that at every size, each of `better` is more accurate than each of `worse`.
    let lead_finding = |claim: &str, paper: &str, better: &[usize], worse: &[usize]| {
        let leads = mean.rows().into_iter().map(|row| {
            let leads = better.iter().flat_map(|&a| worse.iter().map(move |&b| row[a] - row[b]));
            leads.fold(f64::MAX, f64::min)
        });
        let (smallest, largest) =
            leads.fold((f64::MAX, f64::MIN), |(low, high), lead| (low.min(lead), high.max(lead)));
        Finding {
            claim: claim.into(),
            paper: paper.into(),
            measured: format!("ahead by {smallest:.1} to {largest:.1} points"),
            holds: smallest > 0.0,
        }
    };
    let order_of_methods = [
        lead_finding(
            "With the paper's training pairs and the corrected rule, the conditional model beats \
             both fixed cost tables at every size.",
            "Figure 6: it does, by less as the set grows.",
            &[CORRECTED_RULE],
            &FIXED_COSTS,
        ),
        lead_finding(
            "Both fixed cost tables beat the joint model at every size.",
            "Figure 6: they do.",
            &FIXED_COSTS,
            &[JOINT],
        ),
    ];
    let headline = Headline {
        source: "Oncina and Sebban: stochastic edit distance",
        paper: "On handwritten digits, the conditional model beats fixed costs, and they beat the \
                joint model.",
        measured: format!(
            "With {} prototypes: conditional {:.1}%, the better fixed costs {:.1}%, joint {:.1}%.",
            sizes[0],
            mean[[0, CORRECTED_RULE]],
            FIXED_COSTS.map(|costs| mean[[0, costs]]).into_iter().fold(0.0, f64::max),
            mean[[0, JOINT]]
        ),
        agreement: Agreement::of(order_of_methods.iter().map(|finding| finding.holds)),
        differences: format!(
            "We exchange the arguments of the decision rule, which is probably misprinted: as \
             printed it gives {:.1}%. The digits are MNIST's.",
            mean[[0, PRINTED_RULE]]
        ),
    };
    let other_findings = [
        Finding {
            claim:
                "The printed rule and the joint model give the same class to at least 99% of the \
                    test digits, with every training set."
                    .into(),
            paper: "Figure 6 has them far apart, so it cannot come from the printed rule.".into(),
            measured: format!("{joint_equals_printed:.2}% or more"),
            holds: joint_equals_printed >= 99.0,
        },
        lead_finding(
            "With reversed pairs, tuned or not, the conditional model also beats both fixed cost \
             tables at every size.",
            "It suggests other pairings, and tries none.",
            &[REVERSED_PAIRS, TUNED],
            &FIXED_COSTS,
        ),
    ];
    let figures = [CORRECTED_RULE, REVERSED_PAIRS, TUNED].into_iter().flat_map(|classifier| {
        [0, sizes.len() - 1].map(|step| {
            let name = format!("{}, {} strings", CLASSIFIERS[classifier], sizes[step]);
            Figure::new(name, mean[[step, classifier]])
        })
    });
    Report {
        headline: Some(headline),
        findings: order_of_methods.into_iter().chain(other_findings).collect(),
        figures: figures.collect(),
        ..Report::default()
    }
}
