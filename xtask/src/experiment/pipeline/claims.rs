//! The claims about OCR errors in a text pipeline.

use std::path::Path;

use anyhow::Result;
use dvhmm::Dvhmm;
use hier_align::Evaluator;

use super::datasets;
use super::results::{
    LEVELS, PAPER_RESULTS, PUNCTUATION, Results, SENTENCES, SYMBOLS, TAGS, TOKENS, WHITE_SPACE,
};
use crate::experiment::correction;
use crate::report::{Agreement, Figure, Finding, Headline, Report};

/// A precision or a recall agrees with the paper's if they differ by at most this.
const TOLERANCE: f64 = 0.1;

/// One precision or recall, beside the paper's.
struct Comparison {
    name: String,
    ours: f64,
    paper: f64,
}

impl Comparison {
    fn difference(&self) -> f64 {
        (self.ours - self.paper).abs()
    }

    fn agrees(&self) -> bool {
        self.difference() <= TOLERANCE
    }
}

/// Returns the precision and the recall of `pages` at one of [`LEVELS`].
fn ratios(pages: &Results, level: usize) -> [f64; 2] {
    let counts = pages.levels()[level].unwrap_or_default();
    [counts.precision(), counts.recall()].map(|ratio| ratio.unwrap_or(0.0))
}

fn comparisons((pages, paper): (&Results, &[f64; 12])) -> Vec<Comparison> {
    let compare = |at: usize| Comparison {
        name: format!(
            "{} of {} on {} pages",
            ["precision", "recall"][at % 2],
            LEVELS[at / 2],
            pages.name
        )
        .to_lowercase(),
        ours: ratios(pages, at / 2)[at % 2],
        paper: paper[at],
    };
    (0..paper.len()).map(compare).collect()
}

fn describe_furthest(comparisons: &[Comparison]) -> String {
    let furthest = comparisons.iter().max_by(|a, b| a.difference().total_cmp(&b.difference()));
    furthest.map_or(String::new(), |Comparison { name, ours, paper }| {
        format!("the {name}, {ours:.2} against {paper:.2}")
    })
}

/// Adds the headline and the findings. `results` starts with the clean, light, dark and fax pages.
pub fn add_to_report(results: &[Results], report: &mut Report) {
    let rendered = &results[..PAPER_RESULTS.len()];
    let mut by_pages = rendered.iter().zip(&PAPER_RESULTS).map(comparisons);
    let clean = by_pages.next().unwrap_or_default();
    let worn = Vec::from_iter(by_pages.flatten());

    let f1 = |pages: &Results, level: usize| {
        pages.levels()[level].and_then(|counts| counts.f1()).unwrap_or(0.0)
    };
    let lower_f1 = |claim: &str, paper: &str, lower: usize, higher: usize| {
        let gaps = rendered.iter().map(|pages| f1(pages, higher) - f1(pages, lower));
        let gap = gaps.fold(f64::MAX, f64::min);
        Finding {
            claim: claim.into(),
            paper: paper.into(),
            measured: format!("F1 is lower by {gap:.2} or more"),
            holds: gap > 0.0,
        }
    };
    let precision_below_recall = |claim: &str, paper: &str, level: usize| {
        let all = Vec::from_iter(rendered[1..].iter().map(|pages| ratios(pages, level)));
        let described =
            all.iter().map(|[precision, recall]| format!("{precision:.2} against {recall:.2}"));
        Finding {
            claim: claim.into(),
            paper: paper.into(),
            measured: Vec::from_iter(described).join(", "),
            holds: all.iter().all(|[precision, recall]| precision < recall),
        }
    };
    let findings = [
        Finding {
            claim: format!(
                "On clean pages, each precision and recall is within {TOLERANCE} of the paper's."
            ),
            paper: "Tables 1 and 2.".into(),
            measured: format!("the furthest is {}", describe_furthest(&clean)),
            holds: clean.iter().all(Comparison::agrees),
        },
        precision_below_recall(
            "Worn pages gain spaces: the precision of white space is below its recall.",
            "Table 1: 0.59 against 0.97, 0.39 against 0.88, 0.61 against 0.89.",
            WHITE_SPACE,
        ),
        precision_below_recall(
            "Worn pages gain sentence boundaries.",
            "Table 2: 0.65 against 0.91, 0.32 against 1.00, 0.44 against 0.99.",
            SENTENCES,
        ),
        lower_f1(
            "Punctuation has a lower F1 than symbols as a whole, on every kind of page.",
            "Table 1.",
            PUNCTUATION,
            SYMBOLS,
        ),
        lower_f1("Tags have a lower F1 than token boundaries.", "Table 2.", TAGS, TOKENS),
    ];

    let tag_precisions = Vec::from_iter(rendered.iter().map(|pages| ratios(pages, TAGS)[0]));
    let agreeing = |all: &[Comparison]| all.iter().filter(|one| one.agrees()).count();
    report.headline = Some(Headline {
        source: "Lopresti: noisy text processing",
        paper: "OCR errors cascade. The precision of tags is 0.95 on clean pages, and 0.31, 0.10 and \
                0.20 on light, dark and faxed ones.",
        measured: format!(
            "{:.2}, and {:.2}, {:.2} and {:.2}. Within {TOLERANCE} of the paper's are {} of the {} \
             figures for clean pages, and {} of the {} for worn ones.",
            tag_precisions[0],
            tag_precisions[1],
            tag_precisions[2],
            tag_precisions[3],
            agreeing(&clean),
            clean.len(),
            agreeing(&worn),
            worn.len()
        ),
        agreement: Agreement::of(
            findings.iter().map(|finding| finding.holds).chain(worn.iter().map(Comparison::agrees)),
        ),
        differences: format!(
            "Our wear is simulated and fitted to the paper's Table 1, and our tagger is another. The \
             furthest figure is {}.",
            describe_furthest(&worn)
        ),
    });
    report.findings.extend(findings);
}

/// Compares two DVHMMs on the correction experiment's Tesseract test. One is trained on pairs that
/// `hier-align` extracts from the raw pages of the training books, and one on the prepared line pairs.
pub fn add_extracted_pairs(folder: &Path, report: &mut Report) -> Result<()> {
    let pages = datasets::read_book_pages(folder, 'a'..='e')?;
    let dataset = correction::tesseract(folder)?;
    let compared: Vec<_> =
        pages.iter().map(|[truth, observed]| Evaluator::new().compare(truth, observed)).collect();
    let models = [
        Dvhmm::train(compared.iter().flat_map(|page| page.pairs().pairs))?,
        Dvhmm::train(&dataset.train)?,
    ];
    let [extracted, prepared] = models.map(|model| correction::accuracy(model, &dataset));
    report
        .figures
        .push(Figure::new("Words corrected after training on extracted pairs", extracted));
    report.findings.push(Finding {
        claim: "A model trained on pairs extracted from raw pages is within 2 points of one \
                trained on prepared lines."
            .into(),
        paper: "It trains no model.".into(),
        measured: format!("{extracted:.1}% against {prepared:.1}% of Tesseract's test words"),
        holds: extracted >= prepared - 2.0,
    });
    Ok(())
}
