//! What OCR errors do to a text pipeline (Lopresti's Tables 1 and 2, and Figures 1 and 2).

mod figures;
mod sets;

use anyhow::Result;
use dvhmm::Dvhmm;
use hier_align::{Agreement, Evaluation, Evaluator, Scores, Summary};

pub use self::sets::FILES;
use self::sets::Set;
use super::{Options, correction};
use crate::report::{Finding, Report, Table};

/// Precision and recall in the paper: of all symbols, punctuation, white space, sentences, tokens
/// and tags, for clean, light, dark and fax pages.
const PAPER: [[f64; 12]; 4] = [
    [0.982, 0.988, 0.843, 0.973, 0.974, 0.996, 0.939, 0.985, 0.975, 0.994, 0.953, 0.975],
    [0.646, 0.747, 0.193, 0.648, 0.589, 0.965, 0.648, 0.906, 0.646, 0.877, 0.307, 0.500],
    [0.411, 0.575, 0.090, 0.686, 0.391, 0.884, 0.321, 0.995, 0.388, 0.691, 0.097, 0.210],
    [0.584, 0.644, 0.201, 0.625, 0.608, 0.890, 0.442, 0.987, 0.494, 0.674, 0.203, 0.303],
];

const LEVELS: [&str; 6] = ["Symbols", "Punctuation", "White space", "Sentences", "Tokens", "Tags"];

struct Scored {
    name: &'static str,
    /// By the raw text, and by the pipeline's output.
    text: Summary,
    pages: Vec<Evaluation>,
}

impl Scored {
    fn new(set: &Set) -> Result<Self> {
        let evaluator = Evaluator::new();
        let text = Summary::new(
            set.pages.iter().map(|[truth, observed]| evaluator.compare(truth, observed).scores),
        );
        let pages = set
            .documents
            .iter()
            .cloned()
            .map(|[truth, observed]| evaluator.evaluate_documents(truth, observed));
        Ok(Self { name: set.name, text, pages: pages.collect::<Result<_, _>>()? })
    }

    fn pipeline(&self) -> Scores {
        self.pages.iter().map(|page| page.scores).sum()
    }

    fn levels(&self) -> [Option<Agreement>; 6] {
        let (a, b) = (self.text.pooled(), self.pipeline());
        [
            Some(a.symbols),
            Some(a.punctuation),
            Some(a.white_space),
            Some(b.sentences),
            Some(b.tokens),
            b.tags,
        ]
    }
}

fn tables(scored: &[Scored]) -> Vec<Table> {
    let title = "Error rates in percent: pooled, its 95% interval over pages, and the mean";
    let mut rates =
        Table::new(title, ["Pages", "CER", "From", "To", "Mean CER", "WER", "Order-free"]);
    let mut changes = Table::new(
        "Splits and merges",
        ["Pages", "Sentences split", "Merged", "Tokens split", "Merged"],
    );
    for set in scored {
        let (cer, pooled) =
            (set.text.estimate(|scores| scores.characters.rate()), set.text.pooled());
        let (from, to) = cer.pooled_interval.unzip();
        let figures =
            [cer.pooled, from, to, cer.mean, pooled.words.rate(), pooled.unordered_words.rate()];
        rates.push(set.name, 1, figures.map(|figure| 100.0 * figure.unwrap_or(f64::NAN)));
        let Scores { sentence_changes: a, token_changes: b, .. } = set.pipeline();
        changes.push(
            set.name,
            0,
            [a.splits, a.merges, b.splits, b.merges].map(|count| count as f64),
        );
    }
    let mut tables = vec![rates, changes];
    for (level, name) in LEVELS.into_iter().enumerate() {
        let title = format!("Table {}: {}, pooled", 1 + level / 3, name.to_lowercase());
        let mut table = Table::new(
            title,
            ["Pages", "Precision", "Recall", "F1", "Paper's precision", "Paper's recall"],
        );
        for (number, set) in scored.iter().enumerate() {
            let Some(ours) = set.levels()[level] else { continue };
            table.push(
                set.name,
                3,
                [ours.precision(), ours.recall(), ours.f1()].map(|ratio| ratio.unwrap_or(0.0)),
            );
            match PAPER.get(number) {
                Some(paper) => table.extend_row(3, [paper[2 * level], paper[2 * level + 1]]),
                None => table
                    .rows
                    .last_mut()
                    .into_iter()
                    .for_each(|row| row.extend(["".into(), "".into()])),
            }
        }
        tables.push(table);
    }
    tables
}

fn findings(scored: &[Scored]) -> Vec<Finding> {
    let f1 = |set: &Scored, level: usize| {
        set.levels()[level].and_then(|counts| counts.f1()).unwrap_or(0.0)
    };
    let worn = &scored[..PAPER.len()];
    let gaps = |a, b| worn.iter().map(|set| f1(set, a) - f1(set, b)).fold(f64::MAX, f64::min);
    let below = |claim: &str, paper: &str, gap: f64| Finding {
        claim: claim.into(),
        paper: paper.into(),
        measured: format!("F1 is lower by {gap:.2} or more"),
        holds: gap > 0.0,
    };
    vec![
        below(
            "Punctuation suffers more than other symbols, on every kind of page.",
            "Table 1.",
            gaps(0, 1),
        ),
        below("Tags suffer more than the tokens that carry them.", "Table 2.", gaps(4, 5)),
    ]
}

/// Trains on pairs cut from the raw pages of the training books, and on their prepared lines.
fn cut_pairs(folder: &std::path::Path) -> Result<Finding> {
    let (pages, set) = (sets::scans(folder, 'a'..='e')?, correction::tesseract(folder)?);
    let compared: Vec<_> =
        pages.iter().map(|[truth, observed]| Evaluator::new().compare(truth, observed)).collect();
    let models = [
        Dvhmm::train(compared.iter().flat_map(|page| page.pairs().pairs))?,
        Dvhmm::train(&set.train)?,
    ];
    let [cut, prepared] = models.map(|model| correction::accuracy(model, &set.words, &set.test));
    Ok(Finding {
        claim: "Pairs cut from raw pages train a model to within 2 points of prepared lines."
            .into(),
        paper: "It trains nothing.".into(),
        measured: format!("{cut:.1}% against {prepared:.1}% of Tesseract's test words"),
        holds: cut >= prepared - 2.0,
    })
}

pub fn run(options: &Options) -> Result<Report> {
    let mut sets = if options.full { sets::moby_dick()? } else { sets::embedded()? };
    let folder = options.data.as_deref().filter(|folder| folder.join(FILES[0]).exists());
    sets.extend(folder.map(sets::real).transpose()?);
    let scored = sets.iter().map(Scored::new).collect::<Result<Vec<_>>>()?;
    let mut data: Vec<String> =
        sets.iter().map(|set| format!("{} pages of: {}", set.pages.len(), set.credit)).collect();
    data.dedup();
    let method = "Pages in 12-point Times at 300 dpi are worn in four ways and read by gocr. \
                  Lingua::EN::Tagger then splits, tokenises and tags both the truth and what was read. \
                  Table 1 compares the texts, and Table 2 the tagger's outputs. Real scans have no \
                  tags, and are split by our own tokeniser.";
    Ok(Report {
        method: method.into(),
        data,
        findings: findings(&scored).into_iter().chain(folder.map(cut_pairs).transpose()?).collect(),
        tables: tables(&scored),
        diagrams: figures::both(&scored[1].pages, &scored[2].pages),
        ..Report::default()
    })
}
